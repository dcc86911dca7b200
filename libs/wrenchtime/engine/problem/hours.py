"""When technicians work: on the calendar, and in usual weeks, with no absence, holiday or change of clocks."""

import math
from collections.abc import Hashable, Iterable
from datetime import UTC, datetime, time, timedelta
from functools import cached_property, lru_cache

import numpy as np

from wrenchtime.domain import spans
from wrenchtime.domain.access import Access
from wrenchtime.domain.calendars import Period, Window, lay_out
from wrenchtime.domain.site import Site
from wrenchtime.domain.spans import Span
from wrenchtime.domain.technicians import Technician
from wrenchtime.domain.times import DAY, WEEK
from wrenchtime.engine.kernels.records import Floats
from wrenchtime.engine.problem.calendars import ALWAYS
from wrenchtime.engine.problem.horizon import Horizon, remembered, windows_of

_LONGEST_PERIOD = 26
"""In weeks. Rotas that meet more seldom than that are taken never to."""


def leaves_at(technician: Technician) -> float:
    """When a technician goes away with no return date."""
    if all(absence.end is not None for absence in technician.absences):
        return math.inf
    return spans.union(absence.span for absence in technician.absences)[-1][0]


class Hours:
    """Technicians are numbered by their place in the site. *Minutes* are a bit for each minute of the `period`."""

    def __init__(self, site: Site, now: float) -> None:
        self.site, self.now = site, now
        days = math.lcm(7, *(len(each.rota.days) for each in site.technicians if each.rota))
        self.period = min(days // 7, _LONGEST_PERIOD) * WEEK
        self.all_minutes = (1 << int(self.period)) - 1
        today = site.clock.instant(now).date()
        self.week = datetime.combine(today - timedelta(days=today.weekday()), time(), UTC)
        """The Monday from which usual weeks and minutes count."""
        self._site_key = (site.clock, site.holidays, tuple(site.shift_types.items()))
        self._keys: dict[Hashable, int] = {}
        self.kinds = [self._keys.setdefault(site.hours_key(each), len(self._keys)) for each in site.technicians]
        """By technician, a number that is the same for all who have the same hours."""
        self._examples = dict(zip(self.kinds, site.technicians, strict=True))
        self._dated = {kind: self._dated_work(each) for kind, each in self._examples.items()}
        self._access_minutes: dict[Access, int] = {}
        self.horizon = Horizon(now, self.period, self._last_change())

    def key_of(self, person: int) -> Hashable:
        """Stands for a technician's hours in any site."""
        return self._site_key, self._key_list[self.kinds[person]]

    @cached_property
    def _key_list(self) -> list[Hashable]:
        return list(self._keys)

    def calendars(self) -> list[int]:
        by_kind = {kind: self._calendar(person) for kind, person in self._first_of_each_kind.items()}
        return [by_kind[kind] for kind in self.kinds]

    def usual_calendars(self) -> list[int]:
        by_kind = {
            kind: self.usual_calendar(self.key_of(person), self.usual_windows(person))
            if self.site.technicians[person].has_hours
            else ALWAYS
            for kind, person in self._first_of_each_kind.items()
        }
        return [by_kind[kind] for kind in self.kinds]

    def usual_calendar(self, key: Hashable, windows: Floats) -> int:
        return self.horizon.fixed_calendar(("usual", key), windows, self._on_the_wall(self.now))

    @cached_property
    def _first_of_each_kind(self) -> dict[int, int]:
        return {kind: person for person, kind in reversed(list(enumerate(self.kinds)))}

    def _calendar(self, person: int) -> int:
        technician = self.site.technicians[person]
        if not technician.has_hours and all(absence.span[1] <= self.now for absence in technician.absences):
            return ALWAYS
        return self.horizon.calendar(self.key_of(person), lambda within: _windows(self.site, technician, within))

    @property
    def usual_span(self) -> Span:
        """In minutes on the wall clock, from this week's Monday."""
        return 0.0, self.period + 3 * WEEK

    @cached_property
    def _usual_site(self) -> Site:
        return self.site.with_(timezone="UTC", origin=self.week, holidays=())

    def usual_windows(self, person: int) -> Floats:
        """A roster counts only where there is no pattern beside it."""
        technician = self.site.technicians[person]
        roster = None if technician.shifts or technician.rota else technician.roster
        pattern = (technician.shifts, technician.rota, technician.stay_on, technician.has_hours)
        key = (self._site_key[2], self.week, self.period, pattern, frozenset((roster or {}).items()))

        def windows() -> Floats:
            usual = technician.model_copy(update={"absences": (), "overtime": (), "roster": roster})
            return _windows(self._usual_site, usual, self.usual_span)

        return remembered(key, windows)

    def usual_time(self, weekly: tuple[Window, ...], dated: Iterable[Span]) -> list[Span]:
        """Dated time counts as if it came in every period."""
        folded = [
            (start + turn * self.period, end + turn * self.period)
            for start, end in self._folded(dated)
            for turn in range(4)
        ]
        return spans.intersection(
            spans.union([*lay_out(weekly, self._usual_site.clock, self.usual_span), *folded]), [self.usual_span]
        )

    @cached_property
    def usual_minutes(self) -> list[int]:
        """By technician."""
        by_kind = {}
        for kind, person in self._first_of_each_kind.items():
            technician = self.site.technicians[person]
            repeats = technician.shifts or technician.rota
            by_kind[kind] = self._bits(self.usual_windows(person)[:, :2]) if repeats else 0
            by_kind[kind] = by_kind[kind] if technician.has_hours else self.all_minutes
        return [by_kind[kind] for kind in self.kinds]

    @cached_property
    def minutes(self) -> list[int]:
        """By technician, those in which they may be found at work from now on."""
        dated = {kind: self._bits(self._folded(each)) for kind, each in self._dated.items() if each}
        return [usual | dated.get(kind, 0) for kind, usual in zip(self.kinds, self.usual_minutes, strict=True)]

    def on_call_minutes(self, person: int) -> int:
        on_call = self.site.technicians[person].on_call
        if not on_call or not on_call.windows:
            return self.all_minutes if on_call else 0
        return self._bits(self.usual_time(*weekly_and_dated(on_call.windows)))

    def access_minutes(self, access: Access | None) -> int:
        if access and access not in self._access_minutes:
            self._access_minutes[access] = self._bits(self.usual_time(access.windows, access.dated))
        return self._access_minutes[access] if access else self.all_minutes

    def last_dated_work(self, person: int) -> float:
        """The end of their last overtime, or of their last shift that only a roster gives."""
        return max((end for _, end in self._dated[self.kinds[person]]), default=self.now)

    def _dated_work(self, technician: Technician) -> list[Span]:
        dated = [extra.span for extra in technician.overtime]
        if technician.roster:

            def rostered() -> Floats:
                days = sorted(technician.roster or ())
                only = technician.model_copy(update={"shifts": (), "rota": None, "absences": (), "overtime": ()})
                within = (self.site.clock.wall(days[0]), self.site.clock.wall(days[-1]) + 3 * DAY)
                return windows_of(self.site.working_time(only, within))

            dated += map(
                tuple, remembered((self._site_key, frozenset(technician.roster.items())), rostered)[:, :2].tolist()
            )
        return [each for each in dated if each[1] > self.now]

    def _last_change(self) -> float:
        people = self._examples.values()
        periods = [absence.span for each in people for absence in each.absences]
        periods += (span for dated in self._dated.values() for span in dated)
        periods += (span for each in people if each.on_call for span in weekly_and_dated(each.on_call.windows)[1])
        periods += (stop.span for asset in self.site.assets for stop in asset.stops)
        holidays = [self.site.clock.wall(max(self.site.holidays))] if self.site.holidays else []
        return max([self.now, *holidays, *(end if end < math.inf else start for start, end in periods)])

    def _on_the_wall(self, minute: float) -> float:
        return (self.site.clock.instant(minute).replace(tzinfo=UTC) - self.week) / timedelta(minutes=1)

    def _folded(self, dated: Iterable[Span]) -> list[Span]:
        ahead = ((max(start, self.now), end) for start, end in dated if end > self.now)
        starts = ((self._on_the_wall(start) % self.period, min(end - start, self.period)) for start, end in ahead)
        return [(start, start + length) for start, length in starts]

    def _bits(self, stretches: Floats | list[Span]) -> int:
        return _as_bits(np.array(stretches, np.float64).tobytes(), int(self.period))


@lru_cache(maxsize=1024)
def _as_bits(stretches: bytes, period: int) -> int:
    bits = 0
    for start, end in np.frombuffer(stretches).reshape(-1, 2).tolist():
        if start < period:
            bits |= ((1 << math.ceil(min(end, 2 * period)) - math.floor(start)) - 1) << math.floor(start)
    return (bits | bits >> period) & ((1 << period) - 1)


def weekly_and_dated(windows: Iterable[Window | Period]) -> tuple[tuple[Window, ...], list[Span]]:
    windows = tuple(windows)
    return tuple(x for x in windows if isinstance(x, Window)), [x.span for x in windows if isinstance(x, Period)]


def _windows(site: Site, technician: Technician, within: Span) -> Floats:
    working, on_site = site.working_time(technician, within), site.shift_time(technician, within)
    if not technician.stay_on:
        return windows_of(working, on_site)
    # They stay on after a shift, but not into an absence or the next shift.
    after = spans.union((end, end + technician.stay_on) for _, end in on_site if end < within[1])
    return windows_of(working, on_site, spans.without(after, [*on_site, *(x.span for x in technician.absences)]))
