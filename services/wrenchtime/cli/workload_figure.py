"""What a chart of the workload shows, whether it is drawn in a terminal or in a file."""

import math
from bisect import bisect_right
from collections.abc import Collection, Iterator
from itertools import pairwise

from wrenchtime.cli.workforce_report import levelling_in_words
from wrenchtime.domain import spans
from wrenchtime.domain.plans import Option
from wrenchtime.domain.site import Site
from wrenchtime.domain.times import DAY, HOUR
from wrenchtime.domain.workload import MOST_FORECAST, Kind, Load, loads_of
from wrenchtime.domain.workload.curves import Curve, above_zero, area, areas
from wrenchtime.domain.workload.hours import WorkClock

_TICK_MINUTES = (5, 15, 30, 60, 120, 240, 360, 720)
_SLIVER = 1e-4
"""Minutes. Rounded times may overlap by less."""


class Figure:
    """Its axis of time leaves out the nights and weekends in which nobody is at work."""

    def __init__(self, site: Site, option: Option, unlevelled: Option | None, kinds: Collection[Kind]) -> None:
        self.site, self.option, self.unlevelled = site, option, unlevelled
        finishes = [each.finish[3] for each in option.assignments]
        finishes += [each.likely_finish for each in (*option.assignments, *(unlevelled or option).assignments)]
        self.end = max([1.0, *finishes])
        forecast = site.occurrences_before(self.end, MOST_FORECAST)
        every = loads_of(site, option, until=self.end + _SLIVER, kinds={"team", *kinds}, forecast=forecast)
        self.loads = [each for each in every if each.kind in kinds]
        earlier = loads_of(site, unlevelled, kinds=kinds) if unlevelled else []
        self.before = {(each.kind, each.id): each.planned for each in earlier}
        """The planned load of the plan that was not levelled."""
        curves = [every[0].capacity, *(each.possible for each in every), *self.before.values()]
        busy = spans.union(span for curve in curves for span in above_zero(curve))
        self._axis = WorkClock(spans.intersection(busy, [(0.0, self.end)]) or [(0.0, self.end)])
        self._length = self._axis.worked_by(self.end)

    @property
    def title(self) -> str:
        clock = self.site.clock
        return f"The workload of {self.site.name}, {clock.spoken(0)} to {clock.spoken(self.end)}"

    def drawn(self) -> list[Load]:
        """Those with any work. The team's is left out where it would repeat that of the only skill."""
        busy = [each for each in self.loads if each.work > 0]
        skills = [each for each in busy if each.kind == "skill"]
        repeats = len(skills) == 1 and math.isclose(skills[0].work, busy[0].work)
        return [each for each in busy if not (repeats and each.kind == "team")]

    def notes(self) -> Iterator[str]:
        if self.unlevelled:
            yield levelling_in_words(self.option, self.unlevelled)
        elif (index := self.option.scores.levelling_index) is not None:
            yield f"Levelling index: {index:,.3f}"
        if not self.drawn():
            yield "No work is planned."
        if self._length < self.end - 1:
            yield "The time in which nobody is at work is left out of the chart."
        if count := len(self.option.unplanned):
            yield f"{count:,} of the tasks {'is' if count == 1 else 'are'} not planned, and in no load."

    def table(self) -> tuple[list[str], list[list[str]]]:
        """Headings, of which those for numbers start with `>`, and rows."""
        peaks = [">peak before", ">peak after"] if self.unlevelled else [">planned peak"]
        rows = []
        for load in self.drawn():
            available = areas(load.capacity, (0, self.end))[0]
            planned = [self.before.get((load.kind, load.id), [])] if self.unlevelled else []
            curves = (*planned, load.planned, load.necessary, load.possible, load.capacity)
            share = f"{area(load.likely) / available:.0%}" if available else ""
            rows.append(
                [name_of(load), f"{load.work / HOUR:,.1f} h", share, *(f"{round(peak(each), 1):g}" for each in curves)]
            )
        return ["load", ">work", ">used", *peaks, ">necessary peak", ">possible peak", ">capacity"], rows

    def columns(self, curve: Curve, count: int) -> list[float]:
        """Its exact average in each of so many equal parts of the axis."""
        width, cuts = self._length / count, []
        for opens, closes in self._axis.spans:
            first, last = self._axis.worked_by(opens), self._axis.worked_by(closes)
            inner = (
                opens + place * width - first for place in range(math.floor(first / width) + 1, math.ceil(last / width))
            )
            cuts += [opens, *(min(closes, max(opens, each)) for each in inner), closes]
        sums, opening = [0.0] * count, [start for start, _ in self._axis.spans]
        for part, (start, end) in zip(areas(curve, cuts), pairwise(cuts), strict=True):
            middle = (start + end) / 2
            if middle < self._axis.spans[bisect_right(opening, middle) - 1][1]:
                sums[min(count - 1, int(self._axis.worked_by(middle) / width))] += part
        return [max(0.0, each / width) for each in sums]

    def ticks(self, most: int) -> list[tuple[float, str]]:
        """Round times, each with its share of the axis. No two are closer than a `most`th of it."""
        gap = self._length / most
        step = next((each for each in _TICK_MINUTES if each >= gap), DAY)
        ticks, last_day, last = [], "", -math.inf
        for time in self._round_times(step):
            if (worked := self._axis.worked_by(time)) - last >= gap - _SLIVER:
                day, _, hour = self.site.clock.spoken(time).rpartition(" ")
                words = day if step == DAY else hour if day == last_day else f"{day[:3]} {hour}"
                ticks.append((worked / self._length, words))
                last_day, last = day, worked
        return ticks

    def _round_times(self, step: float) -> Iterator[float]:
        """One that the axis leaves out gives way to the moment at which work resumes."""
        clock, closing = self.site.clock, [end for _, end in self._axis.spans]
        first = clock.instant(0).date()
        for count in range(math.ceil((self.end + DAY) / step) + 1):
            time = clock.wall(first, count * step)
            if 0 <= time < closing[-1]:
                yield max(time, self._axis.spans[bisect_right(closing, time)][0])


def name_of(load: Load) -> str:
    if load.kind == "team":
        return "the whole team"
    if load.id is None:
        return "anybody"
    return load.id if load.kind == "skill" else f"{load.id} ({load.kind})"


def peak(curve: Curve) -> float:
    return max(
        (max(first, last) for (start, first), (end, last) in pairwise(curve) if end - start > _SLIVER), default=0
    )


def height_of(load: Load, before: Curve) -> int:
    """What its chart reaches up to. A capacity far above the load would flatten it."""
    most = max(peak(load.possible), peak(load.planned), peak(before))
    return max(1, math.ceil(max(most, min(peak(load.capacity), 3 * most)) - 1e-6))
