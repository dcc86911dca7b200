"""Loads as exact averages over periods of equal length, as the API and `--json` give them."""

import math
from collections.abc import Iterable, Sequence
from itertools import pairwise

from pydantic import Field

from wrenchtime.domain.fields import Record
from wrenchtime.domain.site import Site
from wrenchtime.domain.spans import Span
from wrenchtime.domain.times import DAY, WEEK
from wrenchtime.domain.workload.backlog import Kind
from wrenchtime.domain.workload.curves import Curve, areas
from wrenchtime.domain.workload.loads import Load

MOST_PERIODS = 2_000
MOST_VALUES = 250_000
"""Of periods times loads."""
_USUAL_PERIODS = 200
_ROUND_STEPS = (1, 5, 15, 30, 60, 120, 240, 480, DAY)


class Profile(Record):
    """Each list has the average number of people or units in each period."""

    kind: Kind
    id: str | None = Field(description="Null for the team, and for the work that needs no skill.")
    tasks: int = Field(description="How many may be worked on in these periods.")
    work: float = Field(description="The area of `likely`, in minutes of one person or unit.")
    corrective: float = Field(description="The part of `work` that is repairs.")
    forecast: float = Field(description="The part of `work` that is occurrences of routines which are not open yet.")
    unplanned: float = Field(description="Minutes of open work that has no place in the plan, and is not held.")
    held: float = Field(description="Minutes of work that is held.")
    short: float = Field(description="Minutes of work, not held, that is due by the last period and not done by then.")
    available: float = Field(description="The area of `capacity`.")
    necessary: list[float] = Field(description="At work however long the tasks take.")
    likely: list[float] = Field(description="The work content, spread over the times at which it may be done.")
    possible: list[float] = Field(description="At most at work.")
    planned: list[float] = Field(description="At work in the plan's likely times, which levelling smooths.")
    capacity: list[float] = Field(description="Units, or people who are at work and have the skill.")


class Workload(Record):
    site: str
    origin: str
    step: float = Field(description="The minutes of a period. The first and the last may be shorter.")
    edges: list[float] = Field(description="Where the periods begin and end, in minutes after the origin.")
    levelling_index: float | None
    loads: list[Profile]


def shortest_step(minutes: float, loads: int) -> float:
    """That keeps the periods of a time of so many minutes to a size that can be sent."""
    return minutes / max(1, min(MOST_PERIODS, MOST_VALUES // max(1, loads)))


def round_step(minutes: float, loads: int) -> float:
    """A length of period that suits a time of so many minutes."""
    least = max(minutes / _USUAL_PERIODS, shortest_step(minutes, loads))
    return next((each for each in _ROUND_STEPS if each >= least), WEEK * math.ceil(least / WEEK))


def in_periods(site: Site, loads: Iterable[Load], within: Span, step: float, index: float | None) -> Workload:
    """The periods are counted from the midnight before, so that they begin at round times."""
    start, end = within
    midnight = site.clock.wall(site.clock.instant(start).date())
    counts = range(math.floor((start - midnight) / step), math.ceil((end - midnight) / step))
    inner = (round(midnight + count * step, 6) for count in counts)
    edges = [start, *(edge for edge in inner if start + 1e-3 < edge < end - 1e-3), end]
    profiles = [_profile(load, edges) for load in loads]
    origin = site.clock.text(0)
    return Workload(site=site.name, origin=origin, step=step, edges=edges, levelling_index=index, loads=profiles)


def averages(curve: Curve, edges: Sequence[float]) -> list[float]:
    parts = zip(areas(curve, edges), pairwise(edges), strict=True)
    return [round(part / (end - start), 6) if part > 0 else 0.0 for part, (start, end) in parts]


def _profile(load: Load, edges: Sequence[float]) -> Profile:
    whole = (edges[0], edges[-1])
    likely = averages(load.likely, edges)
    return Profile(
        kind=load.kind,
        id=load.id,
        tasks=load.tasks,
        work=round(max(0.0, *areas(load.likely, whole)), 4),
        corrective=round(max(0.0, *areas(load.corrective, whole)), 4),
        forecast=round(max(0.0, *areas(load.forecast, whole)), 4),
        unplanned=round(load.backlog.unplanned, 4),
        held=round(load.backlog.held, 4),
        short=round(load.backlog.short, 4),
        available=round(max(0.0, *areas(load.capacity, whole)), 4),
        # Equal values may round apart.
        necessary=list(map(min, averages(load.necessary, edges), likely)),
        likely=likely,
        possible=list(map(max, averages(load.possible, edges), likely)),
        planned=averages(load.planned, edges),
        capacity=averages(load.capacity, edges),
    )
