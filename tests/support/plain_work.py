"""How long one task takes, and when it starts once it is ready. It shares no code with the engine."""

from collections.abc import Callable, Iterable

from tests.support.plain_calls import callable_in
from tests.support.plain_hours import ROUNDING, Calendar, Hours
from wrenchtime.domain import spans
from wrenchtime.domain.estimates import Estimate
from wrenchtime.domain.plans import Situation, Step
from wrenchtime.domain.site import Site
from wrenchtime.domain.tasks import Task

Reading = Callable[[Estimate], float]
"""Picks the value of an estimate for one pass."""

CORNERS: tuple[Reading, ...] = tuple(lambda estimate, k=k: estimate[k] for k in range(4))
PASSES: tuple[Reading, ...] = (*CORNERS, lambda estimate: estimate.mean)
LEAST, MOST, LIKELY = 0, 3, 4


def pace_of(site: Site, way: Task, crew: Iterable[str], reading: Reading) -> float:
    known = {} if way.needs else site.technician_by_id
    paces = [reading(known[name].pace(way.skill)) for name in crew if name in known]
    return max(paces, default=1.0)


def reliefs_of(step: Step) -> list[str]:
    return [name for crew in step.handovers for name in crew]


def resources_of(step: Step) -> list[object]:
    return [
        *step.people,
        *reliefs_of(step),
        *((kind, unit) for kind, units in step.equipment.items() for unit in units),
    ]


def links_of(task: Task) -> dict[str, float]:
    """The share of each predecessor's work that must be done first."""
    return dict((link, 1.0) if isinstance(link, str) else (link.task, link.done) for link in task.after)


class Work:
    """A task in one of its ways, in the hands of some people. A `lane` is the number of a pass."""

    def __init__(self, site: Site, situation: Situation, hours: Hours, way: Task, step: Step) -> None:
        self.way, self.step, self.underway = way, step, way.id in situation.underway
        self.minutes = [reading(way.duration) * pace_of(site, way, step.technicians, reading) for reading in PASSES]
        self.called = callable_in(site, situation, way, step)
        self.calendar: Calendar = hours.joint(way, step.people, self.called)
        self.gate = None if self.underway else hours.gate(way)
        if self.gate:
            waited = situation.waited.get(way.id, 0.0)
            self.waits = [max(0.0, reading(hours.access_of(way).wait) - waited) for reading in PASSES]
        if self.underway and self._outlasts_its_crew():
            self.calendar = hours.of(())
        self._access = hours.joint(way, ())
        self._people = hours.of(step.people)

    def _outlasts_its_crew(self) -> bool:
        return not self.calendar.working or spans.length(self.calendar.working) + ROUNDING < self.minutes[MOST]

    @property
    def too_long_for_access(self) -> bool:
        """Longer than every access window, or than those that its crew is there for though it fits their shift."""
        split, least = self.way.split, self.minutes[LEAST] - ROUNDING
        if split == "any" or self.underway:
            return False
        return least > self._access.longest(split) or 0 < self.calendar.longest(split) < least <= self._people.longest(
            split
        )

    def unbroken(self, lane: int) -> float:
        """How much of the work may not be split. Work that can never fit is split freely."""
        split = self.way.split
        if split == "any" or self.underway or self.minutes[LEAST] > self.calendar.longest(split) + ROUNDING:
            return 0.0
        return min(self.minutes[lane], self.calendar.longest(split))

    def first_chance(self, ready: float, lane: int) -> float:
        """When it would start if it did not have to wait for access."""
        return self.calendar.first_start(ready, self.way.split, self.unbroken(lane))

    def start(self, ready: float, lane: int) -> tuple[float, float]:
        """Its start, and the minutes for which its crew waits for access before that."""
        start = self.first_chance(ready, lane)
        if self.gate is None or (opens := self.gate.first_start(start)) <= start + ROUNDING:
            return start, 0.0
        admitted = min(start + self.waits[lane], opens)
        return self.first_chance(admitted, lane), admitted - start

    def done(self, start: float, lane: int, share: float = 1.0) -> float:
        return self.calendar.after(start, share * self.minutes[lane], staying=share == 1)
