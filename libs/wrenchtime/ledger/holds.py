"""How work is held and released, and which work a running site holds."""

import math

from wrenchtime.domain.events import ProgressEvent
from wrenchtime.domain.holds import Holds, holds_of
from wrenchtime.domain.tasks import Task
from wrenchtime.ledger import progress, retraction, stock
from wrenchtime.ledger.outputs import RefusedError
from wrenchtime.ledger.records import CORRECTION, Mark, Stamp, TaskRecord
from wrenchtime.ledger.state import SiteState
from wrenchtime.ledger.turn import Turn

NO_REASON = "no reason given"


def apply_hold(turn: Turn, record: TaskRecord, event: ProgressEvent) -> None:
    """Of `task.held` and `task.released`, the newer counts, whichever came first."""
    data, held = event.data, event.type == "task.held"
    if record.closed and not record.unconfirmed:
        raise RefusedError(f"{record.task.id} is already {record.progress}")
    if data.until is not None and data.until <= event.happened:
        raise RefusedError('its "until" had passed by the time of the event')
    reason = (data.reason or data.notes or "").strip()
    fields = {"hold": (reason or NO_REASON) if held else None, "hold_until": data.until}
    amended = record.amended(fields, Stamp(CORRECTION, record.time_of(event)))
    if amended is record:
        turn.note(record, event.type, f"{event.type.removeprefix('task.')} by {event.source}, but newer news stands")
        return
    until = "" if data.until is None else f" until {turn.site.clock.spoken(data.until)}"
    text = f"{'held' if held else 'released'} by {event.source}{until}"
    amended = turn.note(amended, event.type, f"{text}: {reason}" if reason else text)
    if held and data.remaining is not None and amended.progress in ("started", "paused"):
        pause = Mark(progress="paused", at=event.happened, stamp=event.time, basis="reported", remaining=data.remaining)
        progress.add_mark(turn, amended, pause)
    turn.need_plan(record.task.id)


def keep_to_hold(turn: Turn, task: str) -> None:
    """Held work does not go on. A start that is reported after the hold is believed, and ends the hold."""
    record = turn.state.record(task)
    if record is None or not record.task.hold or (record.closed and not record.unconfirmed):
        return
    since = record.stamp_of("hold").time
    if record.unconfirmed and record.progress != "cancelled":
        retraction.retract(turn, record, since=min(since, turn.now))
        record = turn.state.record(task) or record
    if record.unconfirmed and record.progress == "done":
        retraction.cut_short(turn, record, record.marks[-1].at, f"held: {record.task.hold}")
        record = turn.state.open[task]
    if record.started and record.marks[-1].basis == "reported" and record.marks[-1].stamp > since:
        _release(turn, record, Stamp(CORRECTION, record.marks[-1].stamp), "released, as it has been started")
    elif record.started:
        progress.infer(turn, record, "paused", min(since, turn.now), reason=f"held: {record.task.hold}")
        turn.freed.add(task)


def end_holds(turn: Turn) -> None:
    """Releases the work whose hold has run its time."""
    for record in [each for each in turn.state.open.values() if _end_of(each.task) <= turn.now]:
        _release(turn, record, record.stamp_of("hold"), "released, as its hold has ended")


def next_end(state: SiteState) -> float | None:
    end = min((_end_of(each.task) for each in state.open.values()), default=math.inf)
    return end if end < math.inf else None


def holds_now(state: SiteState, now: float) -> Holds:
    if not any(each.task.hold or each.task.parts for each in state.open.values()):
        return Holds({}, {}, {})
    return holds_of(state.site.with_(parts=stock.parts_now(state)), now, map(_still_waiting, state.open.values()))


def _still_waiting(record: TaskRecord) -> Task:
    """The task, less the parts that it has and the links that its start overruled."""
    changes: dict[str, object] = {"parts": {}} if record.task.parts and record.has_parts else {}
    if record.task.after and not record.still_binds("after"):
        changes["after"] = ()
    if record.task.parts and record.task.reported is None:
        changes["reported"] = record.reported
    return record.task.model_copy(update=changes) if changes else record.task


def _end_of(task: Task) -> float:
    return task.hold_until if task.hold and task.hold_until is not None else math.inf


def _release(turn: Turn, record: TaskRecord, stamp: Stamp, text: str) -> None:
    task = record.task.model_copy(update={"hold": None, "hold_until": None})
    stamps = record.stamps | {"hold": stamp, "hold_until": stamp}
    turn.note(record.with_(task=task, stamps=stamps), "task.released", text)
    turn.need_plan(task.id)
