"""When people can work, alone and together, and when an asset lets them. It shares no code with the engine."""

import math
from bisect import bisect_right
from collections.abc import Collection, Iterable, Iterator
from datetime import UTC, datetime
from functools import cache, cached_property, reduce

from wrenchtime.domain import spans
from wrenchtime.domain.access import Access
from wrenchtime.domain.calendars import Period
from wrenchtime.domain.site import Site
from wrenchtime.domain.spans import Span
from wrenchtime.domain.tasks import Task
from wrenchtime.domain.technicians import Technician
from wrenchtime.domain.time_off import TimeOff
from wrenchtime.domain.times import DAY, WEEK

ROUNDING = 1e-7
LOOK_AHEAD = 30 * WEEK
"""What does not happen within this is taken never to happen, and is given the time `math.inf`."""

_USUAL_SITE = Site.model_validate({"site": "usual", "origin": datetime(2024, 1, 1, tzinfo=UTC)})
_USUAL_WEEKS = (0.0, 3 * WEEK)


def from_on(time: list[Span], moment: float) -> Iterator[Span]:
    for index in range(bisect_right(time, moment + ROUNDING, key=lambda span: span[1]), len(time)):
        yield max(time[index][0], moment), time[index][1]


class Calendar:
    """The time in which all of some people are at work, or on call if `called`, and have `access` if that is given."""

    def __init__(
        self, site: Site, people: list[Technician], access: Access | None, within: Span, called: Collection[str] = ()
    ) -> None:
        self._site, self._people, self._access, self._within, self._called = site, people, access, within, called
        self.longest = cache(self._longest)

    @cached_property
    def working(self) -> list[Span]:
        return self._shared(lambda each: [*self._site.working_time(each, self._within), *self._call_time(each)])

    @cached_property
    def on_site(self) -> list[Span]:
        return self._shared(lambda each: [*self._site.shift_time(each, self._within), *self._call_time(each)])

    def _shared(self, time_of) -> list[Span]:
        access = self._access.time(self._site.clock, self._within) if self._access else [self._within]
        return reduce(spans.intersection, (spans.union(time_of(each)) for each in self._people), access)

    def _call_time(self, person: Technician) -> list[Span]:
        """It takes their notice to come in, unless they are there already or the window is open now."""
        if person.id not in self._called:
            return []
        on_site = self._site.shift_time(person, self._within)
        at_once = {self._within[0], *(end for _, end in on_site)}
        windows = spans.without(self._site.on_call_time(person, self._within), on_site)
        return [(start if start in at_once else start + person.on_call.notice, end) for start, end in windows]

    def stay_after(self, closes: float) -> float:
        """For how long after a window work may go on, if that ends it."""
        if not any(each.stay_on for each in self._people):
            return 0.0
        opens, until = next(from_on(self._with_stays, closes), (math.inf, math.inf))
        return min(until, self.first_start(closes)) - closes if opens <= closes else 0.0

    @cached_property
    def _with_stays(self) -> list[Span]:
        def time_of(person: Technician) -> list[Span]:
            on_site, stay = (
                self._site.shift_time(person, self._within),
                0 if person.id in self._called else person.stay_on,
            )
            after = spans.union((end, end + stay) for _, end in on_site)
            after = spans.without(after, [*on_site, *(each.span for each in person.absences)])
            return [*self._site.working_time(person, self._within), *self._call_time(person), *after]

        return self._shared(time_of)

    def shift_end(self, moment: float) -> float:
        return next(from_on(self.on_site, moment))[1]

    def stretches(self, split: str) -> list[Span]:
        """The stretches that work with a rule of `split` must stay inside."""
        return self.working if split == "never" else self.on_site

    def _longest(self, split: str) -> float:
        """The most work that fits in one such stretch, in weeks with nothing but shifts in them."""
        people = [each.model_copy(update={"absences": (), "overtime": (), "roster": None}) for each in self._people]
        usual = Calendar(_USUAL_SITE.with_(shift_types=self._site.shift_types), people, self._access, _USUAL_WEEKS)
        if usual.stretches(split) == [_USUAL_WEEKS]:
            return math.inf
        return max((usual.room(usual.between(*each)) for each in usual.stretches(split)), default=0.0)

    def room(self, parts: list[Span]) -> float:
        """The most work that can be finished in some windows."""
        return spans.length(parts) + self.stay_after(parts[-1][1]) if parts else 0.0

    def worked(self, start: float, finish: float) -> list[Span]:
        """The working time between two moments, with that for which its people stay on until the second."""
        parts = self.between(start, finish)
        if parts and parts[-1][1] < finish <= parts[-1][1] + self.stay_after(parts[-1][1]) + 1000 * ROUNDING:
            parts[-1] = (parts[-1][0], finish)
        return parts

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
        return next((part[0][0] for part in parts if part and self.room(part) >= unbroken - ROUNDING), math.inf)

    def after(self, start: float, minutes: float, *, staying: bool = False) -> float:
        """When that much working time has passed. With `staying`, its people stay on to get there."""
        if not minutes:
            return start
        for opens, closes in from_on(self.working, start):
            if minutes <= closes + (self.stay_after(closes) if staying else 0.0) - opens + ROUNDING:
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

    def _of(self, people: tuple[str, ...], access: Access | None = None, called: Collection[str] = ()) -> Calendar:
        known = [self._people[name] for name in people if name in self._people]
        return Calendar(self._site, known, access, self._within, called)

    def joint(self, way: Task, people: tuple[str, ...], called: Collection[str] = ()) -> Calendar:
        """When work on a task goes on. With a `wait`, access no longer binds it once it has started."""
        access = self.access_of(way)
        return self.of(people, access if access and access.wait is None else None, called or ())

    def gate(self, way: Task) -> Calendar | None:
        """The windows outside which a task must wait before it starts, if it has any."""
        access = self.access_of(way)
        return self.of((), access) if access and access.wait is not None else None

    def access_of(self, way: Task) -> Access | None:
        return self._site.access_of(way, self._within[0]) if way.crew_size != 0 else None

    def _next_shift(self, name: str, moment: float) -> float:
        """When a technician's next shift begins, at a moment or after it. With no hours, that is at midnight."""
        site, person = self._site, self._people[name]
        if person.has_hours:
            openings = [start for start, _ in site.shifts_of(person, (moment - DAY, moment + 2 * WEEK))]
        else:
            openings = [site.clock.wall(site.clock.instant(moment).date(), midnight) for midnight in (0, DAY)]
        return min((each for each in openings if each >= moment - 10 * ROUNDING), default=math.inf)
