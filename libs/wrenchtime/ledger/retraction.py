"""Takes back progress that was only assumed, once an event says that it cannot have been so."""

import math

from wrenchtime.domain.site import Site
from wrenchtime.domain.spans import Span
from wrenchtime.ledger import progress
from wrenchtime.ledger.records import Mark, TaskRecord
from wrenchtime.ledger.turn import Turn


def reconsider(turn: Turn, before: TaskRecord, after: TaskRecord) -> None:
    """Holds what was assumed of a task against its new fields."""
    start = next((mark for mark in after.marks if mark.basis == "assumed" and mark.progress == "started"), None)
    if start and after.progress != "cancelled" and _could_not_start(turn, before, after, start):
        retract(turn, after)
    elif after.closed and after.unconfirmed and after.task.duration.mean > before.task.duration.mean:
        _cut_short(turn, after, after.marks[-1].at, "there is more to it than was thought")


def retract_work_during(turn: Turn, name: str, absence: Span) -> None:
    start, end = absence
    for record in [each for each in (*turn.state.open.values(), *turn.state.closed.values()) if each.unconfirmed]:
        stint = next((each for each in record.stints() if name in each.technicians and each.end > start), None)
        if stint and start <= stint.start < end:
            retract(turn, record, since=stint.start)
        elif stint and stint.start < start and record.progress == "done":
            _cut_short(turn, record, start, f"{name} is away")


def retract(turn: Turn, record: TaskRecord, since: float = -math.inf) -> None:
    """Drops what was assumed of a task, and of those that come after it."""
    marks = tuple(mark for mark in record.marks if mark.basis != "assumed" or mark.at < since)
    if marks != record.marks and turn.state.record(record.task.id) is record:
        turn.note(record.with_(marks=marks, closing=None), "task.unassumed", "what was assumed has been taken back")
        turn.need_plan()
        _retract_successors(turn, record.task.id)


def _cut_short(turn: Turn, record: TaskRecord, at: float, reason: str) -> None:
    """It was taken to be over, and is not. Its crew may be on other work by now, so it counts as paused."""
    record = turn.note(record.with_(marks=record.marks[:-1], closing=None), "task.unassumed", f"not over: {reason}")
    if record.crew_at_work:
        progress.infer(turn, record, "paused", at, basis="assumed", reason=reason)
    turn.need_plan()
    _retract_successors(turn, record.task.id)


def _retract_successors(turn: Turn, task: str) -> None:
    for record in [
        each for each in (*turn.state.open.values(), *turn.state.closed.values()) if task in each.task.predecessors
    ]:
        if record.unconfirmed and record.progress != "cancelled":
            retract(turn, record)


def _could_not_start(turn: Turn, before: TaskRecord, after: TaskRecord, start: Mark) -> bool:
    old, new = before.task, after.task
    return any(
        (
            new.release != old.release and new.release is not None and new.release.mean > start.at,
            any(task in turn.state.open for task in new.predecessors if task not in old.predecessors),
            new.pin != old.pin and new.pin is not None,
            (new.skill, new.level, new.crew) != (old.skill, old.level, old.crew) and not _fits(turn.site, after, start),
        )
    )


def _fits(site: Site, record: TaskRecord, start: Mark) -> bool:
    task, known = record.task, site.technician_by_id
    able = (name in known and known[name].has(task.skill, task.level) for name in start.technicians)
    return len(start.technicians) == task.crew and all(able)
