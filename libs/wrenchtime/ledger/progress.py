"""How a task starts, pauses and closes. Marks are kept in the order of their times, not of their arrival."""

from typing import Literal

from wrenchtime.domain.events import ProgressEvent
from wrenchtime.ledger import forecast, learning, presence, work
from wrenchtime.ledger.outputs import RefusedError
from wrenchtime.ledger.records import CORRECTION, Closing, Mark, Progress, Stamp, TaskRecord
from wrenchtime.ledger.turn import Turn, names

_PROGRESS: dict[str, Progress] = {
    "task.started": "started",
    "task.paused": "paused",
    "task.completed": "done",
    "task.cancelled": "cancelled",
}
_KIND = {progress: kind for kind, progress in _PROGRESS.items()}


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
    mark = Mark(
        progress=progress,
        at=event.happened,
        stamp=max([event.time, *earlier]),
        basis="assumed" if data.unless_started else "reported",
        technicians=_crew_meant(turn, record, event),
        remaining=data.remaining,
    )
    add_mark(turn, record, mark, data.reason or data.notes)


def add_mark(turn: Turn, record: TaskRecord, mark: Mark, reason: str | None = None) -> None:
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
    record = turn.note(record, _KIND[mark.progress], _describe(turn, mark, reason))
    if mark.basis == "reported" and mark.progress == "started":
        for technician in mark.technicians:
            presence.seen_at_work(turn, technician, mark.stamp)
    if record.closed:
        turn.closed.add(record.task.id)
    if record.started:
        _one_task_at_a_time(turn, record)
    if mark.basis != "assumed" or mark.progress != "started":
        turn.need_plan(record.task.id)


def infer(
    turn: Turn,
    record: TaskRecord,
    progress: Progress,
    at: float,
    *,
    basis: Literal["assumed", "planner"] = "planner",
    technicians: tuple[str, ...] = (),
    reason: str | None = None,
) -> None:
    """Adds a mark that nobody reported, after all that there are."""
    last = record.marks[-1] if record.marks else None
    at, stamp = (max(at, last.at), max(at, last.stamp)) if last else (at, at)
    add_mark(turn, record, Mark(progress=progress, at=at, stamp=stamp, basis=basis, technicians=technicians), reason)


def pause_work_of_the_absent(turn: Turn) -> None:
    """An absence that has begun pauses started work, and frees the rest of it for others."""
    started = [record for record in turn.state.open.values() if record.crew_at_work]
    site = presence.site_as_staffed(turn.state) if started else turn.site
    for record in started:
        for name in record.crew_at_work:
            left = presence.left_at(site, name, record.marks[-1].at, turn.now)
            if left is not None:
                infer(turn, record, "paused", left, reason=f"{name} is away")
                turn.freed.add(record.task.id)
                break


def expected_crew(turn: Turn, record: TaskRecord) -> tuple[str, ...]:
    """Who is meant by a report that names nobody."""
    if record.crew_at_work:
        return record.crew_at_work
    if record.order:
        return record.order.technicians
    schedule, proposal = turn.state.schedule, turn.state.proposal
    planned = (*schedule.option.assignments, *(proposal.options[0].assignments if proposal else ()))
    return next((each.technicians for each in planned if each.task == record.task.id), ())


def _crew_meant(turn: Turn, record: TaskRecord, event: ProgressEvent) -> tuple[str, ...]:
    """Who had the task at the event's time, unless it names others. Each of a crew may report for themselves."""
    named, at = event.data.technicians, event.happened
    at_work = next((stint.technicians for stint in record.stints() if stint.start <= at < stint.end), ())
    overtaken = record.handovers and at < record.handovers[-1].at
    sent = next((each.technicians for each in reversed(record.handovers) if each.at <= at), ()) if overtaken else ()
    expected = at_work or sent or expected_crew(turn, record)
    if len(named) >= record.task.crew and named:
        return named
    if set(named) <= set(expected):
        return expected
    return tuple(dict.fromkeys((*at_work, *named))) if len(at_work) < record.task.crew else named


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
    crew = set(record.crew_at_work)
    for other in [each for each in turn.state.open.values() if each.marks and each is not record]:
        if shared := sorted(crew.intersection(other.crew_at_work)):
            keeps_crew = not other.unconfirmed and other.marks[-1].stamp > record.marks[-1].stamp
            earlier, later = (record, other) if keeps_crew else (other, record)
            infer(turn, earlier, "paused", later.marks[-1].at, reason=f"{names(shared)} started {later.task.id}")
            if keeps_crew:
                return


def _learn_from(turn: Turn, before: TaskRecord, record: TaskRecord) -> None:
    """Once for each task, though the news of its start may come after that of its end."""
    site = presence.site_as_staffed(turn.state)
    if before.progress != "done":
        forecast.remember(turn.state, record)
    minutes = learning.minutes_taken(site, record)
    if minutes and not learning.minutes_taken(site, before):
        learning.learn(turn.state, record.task, next(record.stints()).technicians, minutes, turn.now)
    elif record.task.actual and before.progress != "done" and not any(record.stints()):
        learning.learn(turn.state, record.task, (), record.task.actual, turn.now)


def _closing(turn: Turn, record: TaskRecord) -> Closing:
    finish, site = record.marks[-1].at, presence.site_as_staffed(turn.state)
    due = work.due_of(turn.state, record)
    labour = sum(len(stint.technicians) * work.minutes_worked(site, stint, finish) for stint in record.stints())
    return Closing(late_by=max(0.0, finish - due.mean) if due else 0.0, labour=labour)


def _describe(turn: Turn, mark: Mark, reason: str | None) -> str:
    text = f"assumed {mark.progress}" if mark.basis == "assumed" else mark.progress
    if mark.progress == "started" and mark.technicians:
        text += f" by {names(mark.technicians)}"
    text += f" at {turn.site.clock.spoken(mark.at)}"
    return f"{text}: {reason}" if reason else text
