"""How a task starts, pauses and closes. Marks are kept in the order of their times, not of their arrival."""

from typing import Any, Literal

from wrenchtime.domain.events import ProgressEvent
from wrenchtime.ledger import forecast, learning, levels, presence, stock, whereabouts, work
from wrenchtime.ledger.outputs import RefusedError
from wrenchtime.ledger.practice import practice_in
from wrenchtime.ledger.records import CORRECTION, Closing, Mark, Progress, Stamp, TaskRecord
from wrenchtime.ledger.starts import Manning, manning_meant
from wrenchtime.ledger.turn import Turn, mode_in_words, names

_PROGRESS: dict[str, Progress] = {
    "task.started": "started",
    "task.paused": "paused",
    "task.completed": "done",
    "task.cancelled": "cancelled",
}
_KIND = {progress: kind for kind, progress in _PROGRESS.items()}
_NOBODY = Manning()


def apply_progress(turn: Turn, event: ProgressEvent) -> None:
    data, progress = event.data, _PROGRESS[event.type]
    record = turn.state.record(data.task)
    assert record is not None
    taken_up = record.marks or any(line.kind == "diagnosis.completed" for line in record.history)
    if data.unless_started and taken_up and not record.closed:
        raise RefusedError(f"{data.task} has been started or diagnosed, so it stays")
    if data.actual is not None:
        record = record.amended({"actual": data.actual}, Stamp(CORRECTION, event.time))
    # What is known to have happened since a mark was received is the newer, though that mark's clock ran ahead.
    earlier = (mark.stamp for mark in record.marks if mark.at <= event.time <= event.received)
    overtaken = record.reopened is not None and event.time < record.reopened and not event.undated
    if overtaken and progress in ("done", "cancelled"):
        raise RefusedError(f"{data.task} has been reopened since")
    mark = Mark(
        progress=progress,
        at=event.happened,
        stamp=max([event.time, *earlier]),
        basis="assumed" if data.unless_started else "reported",
        remaining=data.remaining,
        **_fields_of(manning_meant(turn, record, event)),
    )
    add_mark(turn, record, mark, ": ".join(filter(None, (data.reason, data.notes))))
    if data.notes and (done := turn.state.closed.get(data.task)) and done.closing and progress == "done":
        turn.state.put(done.with_(closing=done.closing.model_copy(update={"notes": data.notes})))


def apply_extension(turn: Turn, record: TaskRecord, event: ProgressEvent) -> None:
    """The crew says how much longer they need. It is kept at pace 1, like every estimate."""
    stints, remaining = [each for each in record.stints() if each.start <= event.happened], event.data.remaining
    if not stints or remaining is None:
        raise RefusedError(f"{record.task.id} has not been started")
    stint, site = stints[-1], turn.site
    if site.policy.learn:
        site = site.with_(technicians=tuple(learning.as_learned(turn.state, each) for each in site.technicians))
    goes_on = event.happened < stint.end or record.unconfirmed
    mark = Mark(
        progress="started" if goes_on else "paused",
        at=event.happened,
        stamp=event.time,
        basis="reported",
        remaining=remaining.scaled(1 / site.pace_of(stint.way, stint.technicians).mean),
        **_fields_of(Manning(stint.technicians, stint.trainees, record.mode)),
    )
    if record.unconfirmed:
        # The crew's word confirms the start that was assumed.
        begun = (each.model_copy(update={"basis": "reported"}) for each in record.marks if each.progress == "started")
        marks = (*(each for each in record.marks if each.basis != "assumed" and each.progress != "started"), *begun)
        turn.state.put(record.with_(marks=tuple(sorted(marks, key=lambda each: each.stamp)), closing=None))
        record = turn.state.open[record.task.id]
    add_mark(turn, record, mark, event.data.reason or event.data.notes, extends=True)


def add_mark(turn: Turn, record: TaskRecord, mark: Mark, reason: str | None = None, *, extends: bool = False) -> None:
    """Raises `RefusedError`, with nothing changed, if the mark would reopen a finished task."""
    marks = _without_contradicted(record.marks, mark) if mark.basis == "reported" else record.marks
    if marks and marks[-1].progress in ("done", "cancelled"):
        if mark.progress in ("done", "cancelled") or mark.stamp > marks[-1].stamp:
            raise RefusedError(f"{record.task.id} is already {marks[-1].progress}")
        # Late news of what led up to the end.
        marks = (*_in_order(marks[:-1], mark), marks[-1])
    elif mark.progress in ("done", "cancelled"):
        marks = (*(each for each in marks if each.basis == "reported" or each.at <= mark.at), mark)
    else:
        marks = _in_order(marks, mark)

    before, record = record, record.with_(marks=marks)
    if record.progress == "done":
        _learn_from(turn, before, record)
    record = record.with_(closing=_closing(turn, record) if record.progress == "done" else None)
    text = f"needs more time, as of {turn.site.clock.spoken(mark.at)}" if extends else _describe(turn, record, mark)
    record = turn.note(
        record, "task.extended" if extends else _KIND[mark.progress], f"{text}: {reason}" if reason else text
    )
    note_consequences(turn, before, record)
    if mark.basis == "reported" and mark.progress == "started":
        for technician in mark.technicians + mark.trainees:
            presence.seen_at_work(turn, technician, mark.stamp)
    if record.closed:
        turn.closed.add(record.task.id)
    if record.started:
        _one_task_at_a_time(turn, record)
    if mark.basis != "assumed" or mark.progress != "started":
        turn.need_plan(record.task.id)


def note_consequences(turn: Turn, before: TaskRecord, after: TaskRecord) -> None:
    """What a change in a task's marks says of its people and its parts."""
    stock.note_progress(turn, before, after)
    whereabouts.note_progress(turn.state, before, after)
    levels.note_progress(turn, before, after)


def infer(
    turn: Turn,
    record: TaskRecord,
    progress: Progress,
    at: float,
    *,
    basis: Literal["assumed", "planner"] = "planner",
    manning: Manning = _NOBODY,
    reason: str | None = None,
) -> None:
    """Adds a mark that nobody reported, after all that there are."""
    last = record.marks[-1] if record.marks else None
    at, stamp = (max(at, last.at), max(at, last.stamp)) if last else (at, at)
    add_mark(turn, record, Mark(progress=progress, at=at, stamp=stamp, basis=basis, **_fields_of(manning)), reason)


def pause_work_of_the_absent(turn: Turn) -> None:
    """An absence that has begun pauses started work, and frees the rest of it for others."""
    for record in [record for record in turn.state.open.values() if record.marks and record.crew_at_work]:
        for name in record.crew_at_work + record.trainees_at_work:
            left = presence.left_at(turn.state, name, record.marks[-1].at, turn.now)
            if left is not None and name in record.crew_at_work:
                infer(turn, record, "paused", left, reason=f"{name} is away")
                turn.freed.add(record.task.id)
                break
            if left is not None:
                _go_on_without(turn, turn.state.open[record.task.id], [name], left, f"{name} is away")


def _without_contradicted(marks: tuple[Mark, ...], report: Mark) -> tuple[Mark, ...]:
    """A report replaces what was assumed, except for a start that it follows from."""
    return tuple(
        mark
        for mark in marks
        if mark.basis != "assumed" or (mark.progress == "started" != report.progress and mark.at <= report.at)
    )


def _in_order(marks: tuple[Mark, ...], new: Mark) -> tuple[Mark, ...]:
    return tuple(sorted((*marks, new), key=lambda mark: mark.stamp))


def _one_task_at_a_time(turn: Turn, record: TaskRecord) -> None:
    """Of two started tasks that share a technician, the one started first is paused."""
    for other in [each for each in turn.state.open.values() if each.marks and each is not record]:
        people = {*record.crew_at_work, *record.trainees_at_work}
        if shared := sorted(people.intersection(other.crew_at_work + other.trainees_at_work)):
            keeps_crew = not other.unconfirmed and other.marks[-1].stamp > record.marks[-1].stamp
            earlier, later = (record, other) if keeps_crew else (other, record)
            at, reason = later.marks[-1].at, f"{names(shared)} started {later.task.id}"
            if set(shared).isdisjoint(earlier.crew_at_work):
                _go_on_without(turn, earlier, shared, at, reason)
            else:
                infer(turn, earlier, "paused", at, reason=reason)
            record = turn.state.open[record.task.id]


def _go_on_without(turn: Turn, record: TaskRecord, trainees: list[str], at: float, reason: str) -> None:
    start = record.marks[-1]
    start = start.model_copy(update={"left": start.left | dict.fromkeys(trainees, max(at, start.at))})
    after = turn.note(record.with_(marks=(*record.marks[:-1], start)), "trainee.left", f"goes on alone: {reason}")
    note_consequences(turn, record, after)
    turn.need_plan(record.task.id)


def _fields_of(manning: Manning) -> dict[str, Any]:
    """Those that are left out are not stored."""
    return {name: value for name, value in manning._asdict().items() if value not in (None, ())}


def _learn_from(turn: Turn, before: TaskRecord, record: TaskRecord) -> None:
    """Once for each task, though the news of its start may come after that of its end."""
    site = presence.site_as_staffed(turn.state)
    if before.progress != "done" and record.reopened is None:
        forecast.remember(turn.state, record)
    minutes = learning.minutes_taken(site, record)
    if minutes and not learning.minutes_taken(site, before):
        learning.learn(turn.state, record.way, next(record.stints()).technicians, minutes, turn.now)
    elif record.task.actual and before.progress != "done" and not any(record.stints()):
        learning.learn(turn.state, record.task.in_mode(record.marks[-1].mode), (), record.task.actual, turn.now)


def _closing(turn: Turn, record: TaskRecord) -> Closing:
    finish, site = record.marks[-1].at, presence.site_as_staffed(turn.state)
    due = work.due_of(turn.state, record)
    labour = sum(len(stint.people) * work.minutes_worked(site, stint, finish) for stint in record.stints())
    if record.task.actual and not any(record.stints()):
        last = record.marks[-1]
        labour = record.task.actual * (
            len(last.technicians + last.trainees) or record.task.in_mode(last.mode).least_crew
        )
    closing = Closing(late_by=max(0.0, finish - due.mean) if due else 0.0, labour=labour)
    if record.closing and record.closing.notes:
        closing = closing.model_copy(update={"notes": record.closing.notes})
    return closing.model_copy(update={"practice": practice_in(site, record)}) if turn.state.levels else closing


def _describe(turn: Turn, record: TaskRecord, mark: Mark) -> str:
    text = f"assumed {mark.progress}" if mark.basis == "assumed" else mark.progress
    if mark.progress == "started" and mark.technicians:
        text += f" by {names(mark.technicians)}"
    if mark.progress == "started" and mark.trainees:
        text += f" with {names(mark.trainees)} as trainee"
    if mark.progress == "started" and mark.mode is not None:
        text += f" in {mode_in_words(record.task, mark.mode)}"
    return f"{text} at {turn.site.clock.spoken(mark.at)}"
