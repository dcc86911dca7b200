"""When people can work, alone and together, and when an asset lets them. It shares no code with the engine."""

import math
from bisect import bisect_right
from collections.abc import Iterable, Iterator
from datetime import UTC, datetime, timedelta
from functools import cache, cached_property, reduce
from itertools import count

from wrenchtime.domain import spans
from wrenchtime.domain.calendars import WEEKDAYS, Period, Window, lay_out
from wrenchtime.domain.site import Site
from wrenchtime.domain.spans import Span
from wrenchtime.domain.tasks import Task
from wrenchtime.domain.technicians import Technician
from wrenchtime.domain.time_off import TimeOff
from wrenchtime.domain.times import WEEK

ROUNDING = 1e-7
LOOK_AHEAD = 30 * WEEK
"""What does not happen within this is taken never to happen, and is given the time `math.inf`."""

_USUAL_SITE = Site.model_validate({"site": "usual", "origin": datetime(2024, 1, 1, tzinfo=UTC)})
_USUAL_WEEKS = (0.0, 3 * WEEK)


def from_on(time: list[Span], moment: float) -> Iterator[Span]:
    for index in range(bisect_right(time, moment + ROUNDING, key=lambda span: span[1]), len(time)):
        yield max(time[index][0], moment), time[index][1]


class Calendar:
    """The time in which all of some people are at work, inside the `access` windows if there are any."""

    def __init__(self, site: Site, people: list[Technician], access: tuple[Window, ...], within: Span) -> None:
        self._site, self._people, self._access, self._within = site, people, access, within
        self.longest = cache(self._longest)

    @cached_property
    def working(self) -> list[Span]:
        return self._shared(self._site.working_time)

    @cached_property
    def on_site(self) -> list[Span]:
        return self._shared(self._site.shift_time)

    def _shared(self, time_of) -> list[Span]:
        access = lay_out(self._access, self._site.clock, self._within) if self._access else [self._within]
        return reduce(spans.intersection, (time_of(each, self._within) for each in self._people), access)

    def stretches(self, split: str) -> list[Span]:
        """The stretches that work with a rule of `split` must stay inside."""
        return self.working if split == "never" else self.on_site

    def _longest(self, split: str) -> float:
        """The most work that fits in one such stretch, in weeks with nothing but shifts in them."""
        people = [each.model_copy(update={"absences": (), "overtime": ()}) for each in self._people]
        usual = Calendar(_USUAL_SITE, people, self._access, _USUAL_WEEKS)
        if usual.stretches(split) == [_USUAL_WEEKS]:
            return math.inf
        return max((spans.length(usual.between(*each)) for each in usual.stretches(split)), default=0.0)

    def between(self, start: float, finish: float) -> list[Span]:
        parts = []
        for opens, closes in from_on(self.working, start):
            if opens >= finish:
                break
            parts.append((opens, min(closes, finish)))
        return parts

    def first_start(self, ready: float, split: str = "any", unbroken: float = 0.0) -> float:
        """The first working moment from which `unbroken` minutes fit in one stretch."""
        if not unbroken:
            return next(from_on(self.working, ready), (math.inf,))[0]
        parts = (self.between(*stretch) for stretch in from_on(self.stretches(split), ready))
        return next((part[0][0] for part in parts if part and spans.length(part) >= unbroken - ROUNDING), math.inf)

    def after(self, start: float, minutes: float) -> float:
        """When that much working time has passed."""
        if not minutes:
            return start
        for opens, closes in from_on(self.working, start):
            if minutes <= closes - opens + ROUNDING:
                return opens + minutes
            minutes -= closes - opens
        return math.inf


class Hours:
    """The calendars of a site from a minute on, with granted time off as absences."""

    def __init__(self, site: Site, now: float, time_off: Iterable[TimeOff] = ()) -> None:
        self._site, self._within = site, (now, now + LOOK_AHEAD)
        self._people = dict(site.technician_by_id)
        for each in time_off:
            if each.granted and each.technician in self._people and each.start < each.end:
                person = self._people[each.technician]
                absences = (*person.absences, Period.of(each.start, each.end))
                self._people[each.technician] = person.model_copy(update={"absences": absences})
        self.of, self.next_shift = cache(self._of), cache(self._next_shift)

    def _of(self, people: tuple[str, ...], asset: str | None = None) -> Calendar:
        known = [self._people[name] for name in people if name in self._people]
        return Calendar(self._site, known, self._site.asset_by_id[asset].access if asset else (), self._within)

    def joint(self, way: Task, people: tuple[str, ...]) -> Calendar:
        """When work on a task goes on. With a `wait`, access no longer binds it once it has started."""
        asset = self._guarded_asset(way)
        return self.of(people, asset.id if asset and asset.wait is None else None)

    def gate(self, way: Task) -> Calendar | None:
        """The windows outside which a task must wait before it starts, if it has any."""
        asset = self._guarded_asset(way)
        return self.of((), asset.id) if asset and asset.wait is not None else None

    def _guarded_asset(self, way: Task):
        asset = self._site.asset_of(way)
        return asset if asset and asset.access and way.crew_size != 0 else None

    def _next_shift(self, name: str, moment: float) -> float:
        """When a technician's next shift begins, at a moment or after it."""
        site, shifts = self._site, self._people[name].shifts
        yesterday = site.clock.instant(moment).date() - timedelta(days=1)
        for day in (yesterday + timedelta(days=days) for days in count()):
            held = [each.start for each in shifts if WEEKDAYS[day.weekday()] in each.days and day not in site.holidays]
            openings = [site.clock.wall(day, start) for start in (held if shifts else [0])]
            if later := [each for each in openings if each >= moment - 10 * ROUNDING]:
                return min(later)
        raise AssertionError("every shift has a day")
