"""When a crew is at work, and how far a piece of work gets in that time."""

import math
from collections.abc import Iterator
from functools import cache, reduce

from wrenchtime.domain import spans
from wrenchtime.domain.site import Site
from wrenchtime.domain.spans import Span
from wrenchtime.domain.times import WEEK, YEAR

ROUNDING = 1e-6
LONGEST_GAP = 2 * YEAR
"""A crew that does not meet for this long never will."""

Crew = tuple[str, ...]


class Hours:
    def __init__(self, site: Site) -> None:
        self._site = site
        self._week = cache(self._lay_out_week)

    def vary(self, crew: Crew) -> bool:
        """Whether the crew is ever not at work."""
        return any(each.shifts or each.absences for each in map(self._site.technician_by_id.__getitem__, crew))

    def at_work(self, crew: Crew, now: float) -> bool:
        if not self.vary(crew):
            return True
        return any(start <= now < end - ROUNDING for start, end in self._week(crew, math.floor(now / WEEK), True))

    def next_arrival(self, name: str, now: float) -> float:
        """When a technician next comes to work, or back from a break."""
        stretches = self._stretches((name,), now) if self.vary((name,)) else ()
        return next((start for start, _ in stretches if start > now), math.inf)

    def finish(self, crew: Crew, start: float, work: float) -> float:
        """Infinite if the crew has too few hours left."""
        if not self.vary(crew):
            return start + work
        for opens, closes in self._stretches(crew, start):
            if work <= closes - opens + ROUNDING:
                return opens + work
            work -= closes - opens
        return math.inf

    def worked(self, crew: Crew, start: float, end: float) -> float:
        weeks = range(math.floor(start / WEEK), math.floor(end / WEEK) + 1)
        return sum(spans.length(spans.intersection(self._week(crew, week, True), [(start, end)])) for week in weeks)

    def may_start(self, crew: Crew, now: float, work: float, split: str) -> bool:
        """Whether work that is thought to take so long may start now. What is too long for any window is split."""
        if not self.vary(crew):
            return True
        if not self.at_work(crew, now) or self.finish(crew, now, work) == math.inf:
            return False
        if split == "any":
            return True
        week = math.floor(now / WEEK)
        windows = spans.union(
            span for each in range(week, week + 3) for span in self._week(crew, each, split == "never")
        )
        room = [self.worked(crew, max(start, now), end) for start, end in windows if end > now + ROUNDING]
        return work <= room[0] + ROUNDING or work > max(room) + ROUNDING

    def _stretches(self, crew: Crew, start: float) -> Iterator[Span]:
        """The crew's working time from a moment on. A stretch is cut where one week meets the next."""
        week, last_seen = math.floor(start / WEEK), start
        while week * WEEK < last_seen + LONGEST_GAP:
            for opens, closes in self._week(crew, week, True):
                if closes > start + ROUNDING:
                    last_seen = closes
                    yield max(opens, start), closes
            week += 1

    def _lay_out_week(self, crew: Crew, week: int, less_breaks: bool) -> list[Span]:
        site, within = self._site, (week * WEEK, (week + 1) * WEEK)
        time_of = site.working_time if less_breaks else site.shift_time
        return reduce(spans.intersection, (time_of(site.technician_by_id[name], within) for name in crew), [within])
