"""The work that the plan does not show: routines to come, tasks with no place, and what will not be done in time."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import Literal, NamedTuple

from wrenchtime.domain import spans
from wrenchtime.domain.plans import Option
from wrenchtime.domain.site import Site
from wrenchtime.domain.spans import Span
from wrenchtime.domain.tasks import Task
from wrenchtime.domain.times import DAY

Kind = Literal["team", "skill", "equipment", "technician"]
Subject = tuple[Kind, str | None]


class Backlog(NamedTuple):
    """In likely minutes of one person or unit, at pace 1."""

    unplanned: float = 0.0
    held: float = 0.0
    short: float = 0.0


def needs_of(task: Task) -> Iterator[tuple[Subject, int]]:
    """How many people or units a task takes that has no crew yet, in its first mode."""
    way = task.in_mode(None)
    if way.least_crew:
        yield ("team", None), way.least_crew
    if way.least_crew and not way.needs:
        yield ("skill", way.skill), way.crew
    for skill in way.skills if way.needs else ():
        counts = [need.count for need in way.needs if need.skill == skill]
        yield ("skill", skill), sum(counts) if way.one_skill_each else max(counts)
    yield from ((("equipment", kind), units) for kind, units in way.equipment.items() if units)


def backlogs(site: Site, option: Option, until: float) -> dict[Subject, Backlog]:
    """`short` is the work that is due by `until`, is not held, and is not likely to be done by then."""
    finishes = {each.task: each.likely_finish for each in option.assignments}
    held = {each.task for each in option.unplanned if each.held}
    found: dict[Subject, Backlog] = defaultdict(Backlog)
    for task in (each for each in site.tasks if each.status == "open"):
        finish, is_held = finishes.get(task.id), task.id in held
        if finish is not None and finish <= until:
            continue
        due = site.due_of(task)
        parts = (finish is None and not is_held, is_held, not is_held and due is not None and due.mean <= until)
        for subject, count in needs_of(task) if any(parts) else ():
            minutes = count * task.in_mode(None).duration.mean
            found[subject] = Backlog(*(was + minutes * part for was, part in zip(found[subject], parts, strict=True)))
    return dict(found)


def time_for(task: Task, hours: Iterable[Span], now: float) -> list[Span]:
    """The hours over which a routine's occurrence is spread: its first day, or as long as it takes."""
    start, minutes = max(now, task.release.mean if task.release else now), task.in_mode(None).duration.mean
    later = [(max(start, opens), closes) for opens, closes in hours if closes > start]
    first_day = min(start + DAY, task.due.mean if task.due else start + DAY)
    end = spans.reach(later, minutes)
    return [(start, start + minutes)] if end is None else spans.intersection(later, [(start, max(end, first_day))])
