"""Who can do a task, and in which crews. Tasks that ask the same of their crew share one trade."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property, reduce
from itertools import combinations
from operator import and_
from random import Random

from wrenchtime.domain.site import Site
from wrenchtime.domain.tasks import Task
from wrenchtime.domain.times import WEEK
from wrenchtime.engine.rosters import WHOLE_WEEK, leaves_at, minutes_at_work, usual_week

MOST_CREWS = 300
"""With more possible crews than this, a trade lists a sample."""


@dataclass(frozen=True)
class Trade:
    """Technicians are numbered by their place in the site."""

    size: int
    qualified: tuple[int, ...]
    pinned: tuple[int, ...]
    others: tuple[int, ...]
    """Who may fill the places that the pin leaves open, fastest first."""
    groups: tuple[tuple[int, ...], ...]
    """Sets of `others` that are at work together, and with the pinned, and are large enough."""
    obstacle: str | None

    @cached_property
    def able(self) -> frozenset[int]:
        return frozenset((*self.pinned, *self.others))

    @cached_property
    def crews(self) -> list[tuple[int, ...]]:
        """The crews that insertion tries, each with the pinned first."""
        places = self.size - len(self.pinned)
        if not places:
            return [self.pinned]
        every = places == 1 or sum(math.comb(len(group), places) for group in self.groups) <= MOST_CREWS
        if every:
            crews = (crew for group in self.groups for crew in combinations(group, places))
        else:
            crews = (crew for group in self.groups for crew in _sample(group, places, MOST_CREWS // len(self.groups)))
        chosen = {tuple(sorted(crew)) for crew in crews}
        return [self.pinned + crew for crew in sorted(chosen)]


def _sample(group: tuple[int, ...], places: int, count: int) -> Iterator[tuple[int, ...]]:
    """Every crew of like pace, since the slowest member sets it, and `count` others."""
    for first in range(len(group) - places + 1):
        yield group[first : first + places]
    random = Random(places)
    for _ in range(count):
        yield tuple(random.sample(group, places))


class Workforce:
    """A site's technicians from one moment on, and the trades that its tasks ask for."""

    def __init__(self, site: Site, now: float) -> None:
        self.technicians, self.now = site.technicians, now
        self.number = {technician.id: number for number, technician in enumerate(site.technicians)}
        self.leaves_at = [leaves_at(technician) - now for technician in site.technicians]
        self._usual_minutes = [usual_week(technician.shifts).minutes for technician in site.technicians]
        self.minutes = [minutes_at_work(technician, site.clock, now) for technician in site.technicians]
        somebody_leaves = any(0 < minute < math.inf for minute in self.leaves_at)
        self.time_may_run_out = somebody_leaves or self.minutes != self._usual_minutes
        self.trades: list[Trade] = []
        self._known: dict[object, int] = {}

    def trade_of(self, task: Task) -> int:
        pinned = task.pin.technicians if task.pin else ()
        key = (task.skill, task.level, task.crew, pinned)
        if key not in self._known:
            self._known[key] = len(self.trades)
            self.trades.append(self._trade(task, pinned))
        return self._known[key]

    @property
    def full_timers(self) -> float:
        """How many who worked round the clock would have the same hours between them."""
        return sum(minutes.bit_count() for minutes in self.minutes) / WEEK

    def time_left(self, crew: tuple[int, ...]) -> float:
        """Minutes until a crew loses a member for good, or the last overtime that brings it together is over."""
        members = [self.technicians[member] for member in crew]
        left = min((self.leaves_at[member] for member in crew), default=math.inf)
        if len(crew) > 1 and not reduce(and_, (self._usual_minutes[member] for member in crew)):
            ends = (extra.span[1] - self.now for each in members for extra in each.overtime)
            return min(left, max(ends, default=0.0))
        return left

    def has_lasting_crew(self, trade: Trade) -> bool:
        if trade.obstacle:
            return False
        return not self.time_may_run_out or any(self.time_left(crew) == math.inf for crew in trade.crews)

    def shared_minutes(self, crew: Iterable[int]) -> int:
        """The minutes of the week, as bits, in which a whole crew may be at work."""
        return reduce(and_, (self.minutes[member] for member in crew), WHOLE_WEEK)

    def _trade(self, task: Task, pinned_names: tuple[str, ...]) -> Trade:
        size = max(task.crew, len(pinned_names))
        everybody = enumerate(self.technicians if size else ())
        qualified = tuple(number for number, each in everybody if each.has(task.skill, task.level))
        pinned = tuple(self.number[name] for name in pinned_names if name in self.number)
        present = [number for number in qualified if self.leaves_at[number] > 0]
        others = [number for number in present if number not in pinned and len(pinned) < size]
        others.sort(key=lambda number: self.technicians[number].pace(task.skill).mean)
        groups = self._groups(others, pinned, size - len(pinned))
        obstacle = self._pin_obstacle(task, pinned_names, qualified) or _shortage(task, size, qualified, present)
        if not obstacle and not groups:
            who = f"no crew of {size}" + (f" with {skill_of(task)}" if task.skill else "")
            including = f" that includes {' and '.join(pinned_names)}" if pinned else ""
            obstacle = f"{who}{including} is ever at work together"
        return Trade(size, qualified, pinned, tuple(others), groups, obstacle)

    def _pin_obstacle(self, task: Task, pinned: tuple[str, ...], qualified: tuple[int, ...]) -> str | None:
        for name in pinned:
            if name not in self.number:
                return f"is pinned to {name}, who is not known"
            if self.number[name] not in qualified:
                return f"is pinned to {name}, who does not have {skill_of(task)}"
            if self.leaves_at[self.number[name]] <= 0:
                return f"is pinned to {name}, who is away with no return date"
        return None

    def _groups(self, others: list[int], pinned: tuple[int, ...], places: int) -> tuple[tuple[int, ...], ...]:
        within = self.shared_minutes(pinned)
        if not places or (places == 1 and not pinned):
            return (tuple(others),) if within else ()
        # A crew that meets at all meets at the moment when its last member arrives.
        arrivals = 0
        for minutes in {self.minutes[number] & within for number in others}:
            arrivals |= minutes & ~(minutes << 1)
        groups = set()
        while arrivals:
            moment = arrivals & -arrivals
            arrivals ^= moment
            groups.add(tuple(number for number in others if self.minutes[number] & moment))
        return tuple(sorted(group for group in groups if len(group) >= places))


def skill_of(task: Task) -> str:
    return f"{task.skill} at level {task.level:g}"


def _shortage(task: Task, size: int, qualified: tuple[int, ...], present: list[int]) -> str | None:
    if len(present) >= size:
        return None
    if not qualified:
        return f"nobody has {skill_of(task)}" if task.skill else "the site has no technicians"
    if not present:
        return f"everybody {f'with {skill_of(task)} ' if task.skill else ''}is away with no return date"
    needs = f"needs {size} with {skill_of(task)}" if task.skill else f"needs a crew of {size}"
    if len(qualified) >= size:
        return f"{needs}, and all but {len(present)} are away with no return date"
    if task.skill:
        return f"{needs}, and only {len(qualified)} {'has' if len(qualified) == 1 else 'have'} it"
    return f"{needs}, and the site has only {len(qualified)}"
