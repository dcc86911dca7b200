"""Lays technicians' working time out as tables, up to a horizon."""

import math
from collections.abc import Sequence
from datetime import UTC, datetime
from functools import lru_cache
from typing import NamedTuple
from zoneinfo import ZoneInfo

import numpy as np

from wrenchtime.domain import spans
from wrenchtime.domain.calendars import Shift, lay_out
from wrenchtime.domain.site import Site
from wrenchtime.domain.spans import Span
from wrenchtime.domain.technicians import Technician
from wrenchtime.domain.times import DAY, WEEK, YEAR, Clock
from wrenchtime.engine.arrays import ALWAYS, NEVER, ROSTER, WINDOW, Calendars

SHORTEST_HORIZON = 3 * WEEK
FURTHEST_HORIZON = 250 * YEAR
WHOLE_WEEK = (1 << int(WEEK)) - 1

_MOST_BUCKETS = 4096
_BUCKET_MINUTES = 20
_A_MONDAY = Clock(datetime(2024, 1, 1, tzinfo=UTC), ZoneInfo("UTC"))


class UsualWeek(NamedTuple):
    """What shifts come to with no absence, holiday, overtime or change of the clocks."""

    working: tuple[Span, ...]
    on_site: tuple[Span, ...]
    longest: tuple[float, float, float]
    """The most work that fits, for each kind of split."""
    minutes: int
    """One bit for each minute of the week at work."""


@lru_cache(maxsize=1024)
def usual_week(shifts: tuple[Shift, ...]) -> UsualWeek:
    if not shifts:
        return UsualWeek((), (), (math.inf, math.inf, math.inf), WHOLE_WEEK)
    working = lay_out(shifts, _A_MONDAY, (0, SHORTEST_HORIZON), breaks=True)
    on_site = lay_out(shifts, _A_MONDAY, (0, SHORTEST_HORIZON))

    def most_work(stretches: list[Span]) -> float:
        if any(end - start > WEEK for start, end in stretches):
            return math.inf
        return max(spans.length(spans.intersection(working, [stretch])) for stretch in stretches)

    longest = (math.inf, most_work(on_site), most_work(working))
    return UsualWeek(tuple(working), tuple(on_site), longest, _bits(working))


def minutes_at_work(technician: Technician, clock: Clock, now: float) -> int:
    """The minutes of the week, as bits, in which a technician may be found at work from now on."""
    minutes = usual_week(technician.shifts).minutes
    for start, end in (extra.span for extra in technician.overtime if extra.span[1] > now):
        wall = clock.instant(max(start, now))
        opens = wall.weekday() * DAY + wall.hour * 60 + wall.minute
        minutes |= _bits([(opens, opens + min(end - max(start, now) + 1, WEEK))])
    return minutes


def _bits(stretches: Sequence[Span]) -> int:
    bits = 0
    for start, end in stretches:
        bits |= ((1 << math.ceil(end - start)) - 1) << int(start % WEEK)
    return (bits | bits >> int(WEEK)) & WHOLE_WEEK


def leaves_at(technician: Technician) -> float:
    """When a technician goes away with no return date."""
    if all(absence.end is not None for absence in technician.absences):
        return math.inf
    return spans.union(absence.span for absence in technician.absences)[-1][0]


def lay_out_calendars(site: Site, now: float, horizon: float) -> Calendars:
    """Exact up to the horizon. Past it all who stay are always at work, so a finish there asks for a longer table."""
    rosters = np.zeros(len(site.technicians), ROSTER)
    numbers: dict[tuple[Span, ...], int] = {((-math.inf, math.inf),): ALWAYS}

    def number(windows: Sequence[Span], zero: float, reopens: float) -> int:
        table = (*[(start - zero, end - zero) for start, end in windows], (reopens, math.inf))
        return numbers.setdefault(table, len(numbers))

    known: dict[object, tuple[object, object]] = {}
    for row, technician in enumerate(site.technicians):
        absences = tuple(absence.span for absence in technician.absences if absence.span[1] > now)
        key = (technician.shifts, absences, technician.overtime)
        if key not in known:
            usual, views = usual_week(technician.shifts), [ALWAYS] * 4
            if technician.shifts or absences:
                stays = leaves_at(technician) > now + horizon and horizon < FURTHEST_HORIZON
                within, reopens = (now, now + horizon), horizon if stays else NEVER
                working, on_site = site.working_time(technician, within), site.shift_time(technician, within)
                views[:2] = number(working, now, reopens), number(on_site, now, reopens)
            if technician.shifts:
                views[2:] = number(usual.working, 0, NEVER), number(usual.on_site, 0, NEVER)
            known[key] = (views, usual.longest)
        rosters[row] = known[key]
    return _indexed(rosters, list(numbers), horizon if len(numbers) > 1 else NEVER)


def _indexed(rosters: np.ndarray, tables: list[tuple[Span, ...]], horizon: float) -> Calendars:
    buckets = min(_MOST_BUCKETS, int(horizon / _BUCKET_MINUTES)) if len(tables) > 1 else 1
    edges = np.arange(buckets) * (horizon / buckets)
    windows = np.array([window for table in tables for window in table], WINDOW)
    index = np.empty((len(tables), buckets), np.uint32)
    first = 0
    for row, table in enumerate(tables):
        index[row] = first + np.searchsorted(windows["closes"][first : first + len(table)], edges)
        first += len(table)
    return Calendars(rosters, windows, index, buckets / horizon, float(horizon))
