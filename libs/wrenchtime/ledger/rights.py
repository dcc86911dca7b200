"""What a technician may report of a task. The right follows whoever holds it now."""

import uuid

from wrenchtime.domain.events import Event, task_named_by
from wrenchtime.ledger.outputs import Notice, RefusedError
from wrenchtime.ledger.records import TaskRecord
from wrenchtime.ledger.turn import Turn, names

REFERRED = "tap.referred"


def holders_of(record: TaskRecord) -> set[str]:
    """Those who have its order, and those who are at work on it or have finished it."""
    ordered = set(record.order.people if record.order else ())
    stints = list(record.stints()) if record.progress in ("started", "done") else []
    workers = set(stints[-1].people if stints else ())
    return workers if workers and workers.isdisjoint(ordered) else workers | ordered


def was_made_while_held(record: TaskRecord, technician: str, event: Event) -> bool:
    """Whether it may be a tap that waited on a phone with no signal. Where the record is silent, it may."""
    if event.undated:
        return False
    if any(technician in each.people and each.start <= event.time <= each.end for each in record.stints()):
        return True
    crews = [each.technicians for each in record.handovers if each.at <= event.time]
    # Trainees are not among the handovers, and only the last few of those are kept.
    unrecorded = all(technician not in each.technicians for each in record.handovers)
    return technician in record.told and (unrecorded or bool(crews and technician in crews[-1]))


def require_holder(turn: Turn, event: Event) -> None:
    """Raises `RefusedError` for a technician's word on a task that is not theirs, and tells the managers of it.

    Intake has checked already, but the task may have gone to another since.
    """
    record = turn.state.record(task_named_by(event) or "") if event.by else None
    if record is None or event.by is None:
        return
    if event.type == "breakdown.reported":
        raise RefusedError(f"there is a task {record.task.id} already")
    if event.by not in (holders := holders_of(record)):
        now_with = f"has gone to {names(sorted(holders))}" if holders else "has been withdrawn"
        said = f"{event.by} reported {_in_words(event)} at {turn.site.clock.spoken(event.happened)}"
        _refer(turn, record, event, f"{said}, but it {now_with}, so nothing was changed")
        raise RefusedError(f"{record.task.id} {now_with}; the managers have been told of this report")


def _in_words(event: Event) -> str:
    word = event.type.removeprefix("task.").replace("diagnosis.completed", "diagnosed")
    remark = getattr(event.data, "reason", None) or getattr(event.data, "notes", None)
    return f'it {word} ("{remark}")' if remark else f"it {word}"


def _refer(turn: Turn, record: TaskRecord, event: Event, reason: str) -> None:
    site, task = turn.site, record.task
    identity = repr((site.name, site.origin.timestamp(), REFERRED, event.source, event.id))
    data = {"site": site.name, "task": task.id, "title": task.title, "technician": event.by, "event": event.type}
    notice = Notice(
        id=str(uuid.uuid5(uuid.NAMESPACE_URL, identity)),
        type=REFERRED,
        time=site.clock.text(turn.now),
        subject=task.id,
        technician=None,
        data=data | {"reason": reason},
        causes=turn.causes,
    )
    turn.notices.append(notice)
    turn.note(record, REFERRED, reason, by=event.by)
