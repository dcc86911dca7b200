"""The dates on which a routine falls by the calendar, and those that another routine covers."""

import itertools
import math
from collections.abc import Iterable, Iterator
from typing import NamedTuple, Self

from wrenchtime.domain.intervals import later, mean_minutes
from wrenchtime.domain.recurrence_rules import date_after
from wrenchtime.domain.routines import Routine
from wrenchtime.domain.tasks import Task
from wrenchtime.domain.times import SECOND, WEEK, Clock

TOGETHER = WEEK
"""Routines fall due together if their dates are nearer than this, and than half the covered one's interval."""
WITHIN_A_METER = WEEK
"""The time allowed for work that a meter calls for, unless the routine says."""
MOST_SKIPPED = 100
"""A routine of which so many dates in a row are covered is taken to be covered for good."""


class Series(NamedTuple):
    routine: Routine
    clock: Clock
    anchor: float
    """The date that its schedule counts from, so that the 31st is not lost in February."""

    @classmethod
    def of(cls, routine: Routine, clock: Clock, begun: float = 0.0) -> Self:
        """Without a `first` it counts from the minute `begun`, and a rule from the midnight before."""
        if routine.first is not None:
            return cls(routine, clock, routine.first)
        return cls(routine, clock, clock.wall(clock.instant(begun).date()) if routine.rule else begun)

    def first(self) -> float | None:
        """None if the calendar has no date for it. With a meter and no `first`, it counts as just done."""
        if self.routine.rule:
            return self.after(self.anchor - SECOND)
        return self.after(self.anchor) if self.routine.meter and self.routine.first is None else self.anchor

    def after(self, minute: float) -> float | None:
        """Its first date on the schedule that is later than a minute."""
        every, minute = self.routine.every, minute + SECOND / 1000
        if self.routine.rule:
            return date_after(self.routine.rule, self.clock, self.anchor, minute)
        if every is None:
            return None
        fewest = max(0, math.floor((minute - self.anchor) / mean_minutes(every)) - 1)
        dates = (later(self.clock, self.anchor, every, times) for times in itertools.count(fewest))
        return next(date for date in dates if date > minute)

    def following(self, date: float, closed: float) -> float | None:
        """The date after that of an occurrence which was closed at `closed`. Missed dates do not pile up."""
        if self.routine.on_schedule or self.routine.every is None:
            return self.after(max(date, closed))
        return later(self.clock, closed, self.routine.every)

    def dates_from(self, date: float | None) -> Iterator[float]:
        """One of its dates and all that follow, if each is done on its date."""
        series = self if self.routine.on_schedule or date is None else self._replace(anchor=date)
        while date is not None:
            yield date
            date = series.after(date)

    def due(self, date: float) -> float:
        """Without `within`, an occurrence is due when the next one is released."""
        if self.routine.within is not None:
            return later(self.clock, date, self.routine.within)
        following = self.following(date, date)
        if following is None or self.routine.meter:
            return min(later(self.clock, date, WITHIN_A_METER), math.inf if following is None else following)
        return following

    def occurrence(self, number: int, date: float) -> Task:
        return self.routine.occurrence(number, date, self.due(date))

    def uncovered(self, dates: Iterable[float], covering: Iterable[Iterable[float]]) -> Iterator[float]:
        """Those of its dates on which no routine that covers it falls due. All dates are in order."""
        others = [iter(each) for each in covering]
        heads, skipped = [next(each, math.inf) for each in others], 0
        for date in dates:
            following = self.following(date, date) if others else None
            near = TOGETHER if following is None else min(TOGETHER, (following - date) / 2)
            for place, each in enumerate(others):
                if heads[place] <= date - near:
                    heads[place] = next((other for other in each if other > date - near), math.inf)
            skipped = skipped + 1 if any(head < date + near for head in heads) else 0
            if not skipped:
                yield date
            elif skipped > MOST_SKIPPED:
                return


def covered_by(routines: Iterable[Routine]) -> dict[str, list[Routine]]:
    """By routine id, those that cover it, directly or by covering one that does."""
    direct: dict[str, list[Routine]] = {}
    for routine in routines:
        for name in routine.covers:
            direct.setdefault(name, []).append(routine)
    covering = {}
    for name, nearest in direct.items():
        found, stack = {}, list(nearest)
        while stack:
            if (routine := stack.pop()).id not in found and routine.id != name:
                found[routine.id] = routine
                stack += direct.get(routine.id, ())
        covering[name] = list(found.values())
    return covering


def occurrences(
    routine: Routine, covering: Iterable[Routine], clock: Clock, last: Task | None = None, until: float = math.inf
) -> Iterator[Task]:
    """Offline, a routine's tasks from its first, or those after `last`, if each is done on its date."""
    series, others = Series.of(routine, clock), [Series.of(each, clock) for each in covering]
    date = series.following(last.release.mean, max(0.0, last.release.mean)) if last and last.release else series.first()
    dates = itertools.takewhile(lambda each: each < until, series.dates_from(date))
    left = series.uncovered(dates, [each.dates_from(each.first()) for each in others])
    return map(series.occurrence, itertools.count(_number_of(last) + 1 if last else 1), left)


def latest_occurrences(tasks: Iterable[Task]) -> dict[str, Task]:
    """Of the tasks whose ids end in a number, the last for each stem."""
    numbered = (task for task in tasks if task.id.rpartition("-")[2].isdecimal())
    return {task.id.rpartition("-")[0]: task for task in sorted(numbered, key=_number_of)}


def _number_of(occurrence: Task) -> int:
    return int(occurrence.id.rpartition("-")[2])
