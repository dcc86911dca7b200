"""Lays technicians' working time out as tables, up to a horizon."""

import math
from collections.abc import Sequence
from datetime import UTC, datetime, timedelta
from functools import lru_cache
from typing import NamedTuple
from zoneinfo import ZoneInfo

import numpy as np

from wrenchtime.domain import spans
from wrenchtime.domain.calendars import WEEKDAYS, Window, lay_out
from wrenchtime.domain.site import Site
from wrenchtime.domain.spans import Span
from wrenchtime.domain.technicians import Technician
from wrenchtime.domain.times import DAY, WEEK, YEAR, Clock
from wrenchtime.engine.arrays import ALWAYS, NEVER, NOT_GRANTED, ROSTER, WINDOW, Calendars

SHORTEST_HORIZON = 3 * WEEK
FURTHEST_HORIZON = 250 * YEAR
WHOLE_WEEK = (1 << int(WEEK)) - 1

_MOST_BUCKETS = 4096
_BUCKET_MINUTES = 20
_INSTANT = 1e-6
_ENDLESS = (math.inf, math.inf, math.inf)
_A_MONDAY = Clock(datetime(2024, 1, 1, tzinfo=UTC), ZoneInfo("UTC"))


class UsualWeek(NamedTuple):
    """What shifts come to with no absence, holiday, overtime or change of the clocks."""

    working: tuple[Span, ...]
    on_site: tuple[Span, ...]
    longest: tuple[float, float, float]
    """The most work that fits, for each kind of split."""
    minutes: int
    """One bit for each minute of the week at work."""


class Extras(NamedTuple):
    """The rosters that follow the technicians', in this order."""

    access: Sequence[tuple[Window, ...]] = ()
    shift_starts: Sequence[tuple[Window, ...]] = ()
    """Windows that are open for an instant when these are first."""
    time_off: int = 0
    """How many have one gap each, which every plan places for itself."""


@lru_cache(maxsize=1024)
def usual_week(shifts: tuple[Window, ...]) -> UsualWeek:
    if not shifts:
        return UsualWeek((), (), _ENDLESS, WHOLE_WEEK)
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


def lay_out_calendars(site: Site, now: float, horizon: float, extras: Extras) -> Calendars:
    """Exact up to the horizon. Past it all who stay are always at work, so a finish there asks for a longer table."""
    rosters = np.zeros(len(site.technicians) + len(extras.access) + len(extras.shift_starts) + extras.time_off, ROSTER)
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

    within, reopens = (now, now + horizon), horizon if horizon < FURTHEST_HORIZON else NEVER
    rows = iter(range(len(site.technicians), len(rosters)))
    for windows in extras.access:
        exact, usual = number(lay_out(windows, site.clock, within), now, reopens), usual_week(windows)
        rosters[next(rows)] = ([exact] * 2 + [number(usual.working, 0, NEVER)] * 2, usual.longest)
    for windows in extras.shift_starts:
        instants = [(start, start + _INSTANT) for start in shift_starts(site, windows, within)]
        rosters[next(rows)] = ([number(instants, now, reopens)] * 4, _ENDLESS)
    tables = list(numbers)
    for row in rows:
        rosters[row] = ([len(tables)] * 2 + [ALWAYS] * 2, _ENDLESS)
        tables.append(((-math.inf, NOT_GRANTED), (NOT_GRANTED, math.inf)))
    return _indexed(rosters, tables, horizon if len(tables) > 1 else NEVER)


def shift_starts(site: Site, shifts: tuple[Window, ...], within: Span) -> list[float]:
    """With no shifts, each day is one."""
    first, last = (site.clock.instant(edge).date() for edge in within)
    days = [first + timedelta(days=count) for count in range((last - first).days + 1)]
    if shifts:
        workdays = [(day, WEEKDAYS[day.weekday()]) for day in days if day not in site.holidays]
        starts = {site.clock.wall(day, each.start) for day, name in workdays for each in shifts if name in each.days}
    else:
        starts = {site.clock.wall(day) for day in days}
    return sorted(start for start in starts if within[0] <= start < within[1] - _INSTANT)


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
