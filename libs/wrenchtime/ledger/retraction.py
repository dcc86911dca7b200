"""Takes back progress that was only assumed, once an event says that it cannot have been so."""

import math

from wrenchtime.domain.links import Overlap, task_of
from wrenchtime.domain.spans import Span
from wrenchtime.domain.tasks import Task
from wrenchtime.ledger import progress, work
from wrenchtime.ledger.presence import site_as_staffed
from wrenchtime.ledger.records import Mark, TaskRecord
from wrenchtime.ledger.starts import makes_a_crew
from wrenchtime.ledger.turn import Turn


def reconsider(turn: Turn, before: TaskRecord, after: TaskRecord) -> None:
    """Holds what was assumed of a task against its new fields."""
    start = next((mark for mark in after.marks if mark.basis == "assumed" and mark.progress == "started"), None)
    if start and after.progress != "cancelled" and _could_not_start(turn, before, after, start):
        retract(turn, after)
    elif after.closed and after.unconfirmed and after.way.duration.mean > before.way.duration.mean:
        cut_short(turn, after, after.marks[-1].at, "there is more to it than was thought")


def retract_work_during(turn: Turn, name: str, absence: Span) -> None:
    start, end = absence
    for record in [each for each in (*turn.state.open.values(), *turn.state.closed.values()) if each.unconfirmed]:
        stint = next((each for each in record.stints() if name in each.technicians and each.end > start), None)
        if stint and start <= stint.start < end:
            retract(turn, record, since=stint.start)
        elif stint and stint.start < start and record.progress == "done":
            cut_short(turn, record, start, f"{name} is away")


def retract(turn: Turn, record: TaskRecord, since: float = -math.inf) -> None:
    """Drops what was assumed of a task, and of those that come after it."""
    marks = tuple(mark for mark in record.marks if mark.basis != "assumed" or mark.at < since)
    if marks != record.marks and turn.state.record(record.task.id) is record:
        text = "what was assumed has been taken back"
        after = turn.note(record.with_(marks=marks, closing=None), "task.unassumed", text)
        progress.note_consequences(turn, record, after)
        turn.need_plan()
        retract_successors(turn, record.task.id)


def cut_short(turn: Turn, record: TaskRecord, at: float, reason: str) -> None:
    """It was taken to be over, and is not. Its crew may be on other work by now, so it counts as paused."""
    before, marks = record, record.marks[:-1]
    record = turn.note(record.with_(marks=marks, closing=None), "task.unassumed", f"not over: {reason}")
    progress.note_consequences(turn, before, record)
    if record.crew_at_work:
        progress.infer(turn, record, "paused", at, basis="assumed", reason=reason)
    turn.need_plan()
    retract_successors(turn, record.task.id)


def retract_successors(turn: Turn, task: str) -> None:
    for record in [
        each for each in (*turn.state.open.values(), *turn.state.closed.values()) if task in each.task.predecessors
    ]:
        if record.unconfirmed and record.progress != "cancelled":
            retract(turn, record)


def _could_not_start(turn: Turn, before: TaskRecord, after: TaskRecord, start: Mark) -> bool:
    old, new, site = before.task, after.task, site_as_staffed(turn.state)
    release, way = site.release_of(new), new.in_mode(start.mode)
    return any(
        (
            release != site.release_of(old) and release is not None and release.mean > start.at,
            any(_holds_back(turn, link, start) for link in new.after if link not in old.after),
            new.parts != old.parts and bool(new.parts),
            new.pin != old.pin and new.pin is not None,
            _asks_for(way) != _asks_for(old.in_mode(start.mode)) and not makes_a_crew(site, way, start.technicians),
        )
    )


def _holds_back(turn: Turn, link: str | Overlap, start: Mark) -> bool:
    other = turn.state.open.get(task_of(link))
    if other is None or isinstance(link, str):
        return other is not None
    return work.used_up(site_as_staffed(turn.state), other, start.at) < link.done * other.way.duration.mean


def _asks_for(way: Task) -> tuple[object, ...]:
    return way.skill, way.level, way.needs, way.one_skill_each, way.crew_size
