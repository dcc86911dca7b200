"""Who can do a task, and in which crews. Tasks that ask the same of their crew share one trade."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, reduce
from itertools import combinations
from operator import and_
from random import Random

from wrenchtime.domain.calendars import Window
from wrenchtime.domain.crews import crew_among, unmet_need
from wrenchtime.domain.site import Site
from wrenchtime.domain.tasks import Task
from wrenchtime.domain.technicians import Technician
from wrenchtime.domain.times import WEEK
from wrenchtime.engine.rosters import WHOLE_WEEK, leaves_at, minutes_at_work, usual_week

MOST_CREWS = 300
"""With more possible crews than this, a trade lists a sample."""


@dataclass(frozen=True)
class Trade:
    """Technicians are numbered by their place in the site."""

    size: int
    """With `needs` and no `crew`, the most."""
    qualified: tuple[int, ...]
    pinned: tuple[int, ...]
    others: tuple[int, ...]
    """Who may fill the places that the pin leaves open, fastest first."""
    groups: tuple[tuple[int, ...], ...]
    """Sets of `others` that are at work together, and with the pinned, and are large enough."""
    obstacle: str | None
    mixed_crews: tuple[tuple[int, ...], ...] = ()
    """With `needs`, a crew from each group. There are too many to list, so the search picks its own."""

    @property
    def first_crews(self) -> tuple[tuple[int, ...], ...]:
        """A crew from each group."""
        return self.mixed_crews or tuple(self.pinned + group[: self.size - len(self.pinned)] for group in self.groups)

    @cached_property
    def able(self) -> frozenset[int]:
        return frozenset((*self.pinned, *self.others))

    @cached_property
    def crews(self) -> list[tuple[int, ...]]:
        """The crews that insertion tries, each with the pinned first."""
        places = self.size - len(self.pinned)
        if self.mixed_crews or not places:
            return list(self.mixed_crews or [self.pinned])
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

    def __init__(self, site: Site, now: float, technicians: tuple[Technician, ...], largest_team: int = 0) -> None:
        """`technicians` are the site's, at the highest levels that they might reach. A crew of free size may be as
        large as the `largest_team`.
        """
        self.technicians, self.now, self._largest_team = technicians, now, largest_team
        self._fixed_teams = site.policy.fixed_teams
        self._access = {asset.id: asset.access for asset in site.assets if asset.access and asset.wait is None}
        self.number = {technician.id: number for number, technician in enumerate(site.technicians)}
        self.leaves_at = [leaves_at(technician) - now for technician in site.technicians]
        self._usual_minutes = [usual_week(technician.shifts).minutes for technician in site.technicians]
        self.minutes = [minutes_at_work(technician, site.clock, now) for technician in site.technicians]
        somebody_leaves = any(0 < minute < math.inf for minute in self.leaves_at)
        self.time_may_run_out = somebody_leaves or self.minutes != self._usual_minutes
        self.trades: list[Trade] = []
        self._known: dict[object, int] = {}

    def access_to(self, task: Task) -> tuple[Window, ...]:
        """The windows outside which a task cannot be worked, if there are any."""
        return self._access.get(task.asset, ()) if task.asset and task.crew_size != 0 else ()

    def trade_of(self, task: Task) -> int:
        """The task must be in one of its modes."""
        pinned = task.pin.technicians if task.pin else ()
        key: object = (task.skill, task.level, task.crew, pinned)
        if task.needs or self._access:
            key = (key, task.needs, task.one_skill_each, task.crew_size, self.access_to(task))
        if key not in self._known:
            self._known[key] = len(self.trades)
            self.trades.append(self._mixed_trade(task, pinned) if task.needs else self._trade(task, pinned))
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
        groups = self._groups(task, others, pinned, size - len(pinned))
        obstacle = self._pin_obstacle(task, pinned_names, qualified) or _shortage(task, size, qualified, present)
        if not obstacle and not groups:
            who = f"no crew of {size}" + (f" with {skill_of(task)}" if task.skill else "")
            obstacle = self._never_together(task, who, pinned_names)
        return Trade(size, qualified, pinned, tuple(others), groups, obstacle)

    def _mixed_trade(self, task: Task, pinned_names: tuple[str, ...]) -> Trade:
        people, size = self.technicians, task.crew_size
        everybody = tuple(range(len(people)))
        pinned = tuple(self.number[name] for name in pinned_names if name in self.number)
        useful = [any(each.has(need.skill, need.level) for need in task.needs) for each in people]
        present = [number for number in everybody if self.leaves_at[number] > 0]
        anybody_may_join = size is not None or self._fixed_teams
        others = [number for number in present if number not in pinned and (useful[number] or anybody_may_join)]
        # Those who stay come first, so that a crew which lasts is found if there is one.
        others.sort(key=lambda number: -self.leaves_at[number])
        crews = {}
        for group in self._groups(task, others, pinned, None):
            staying = [number for number in group if self.leaves_at[number] == math.inf]
            found = (
                crew_among(task, [people[at] for at in pinned], [people[at] for at in each])
                for each in (staying, group)
            )
            if (crew := next((each for each in found if each is not None), None)) is not None:
                crews[group] = tuple(self.number[each.id] for each in crew)
        obstacle = self._pin_obstacle(task, pinned_names, everybody)
        if not obstacle and not crews:
            here = [people[number] for number in others]
            obstacle = _unmet(task, people, [people[number] for number in pinned], here)
            obstacle = obstacle or self._never_together(task, "no crew that meets its needs", pinned_names)
        most = min(len(people), max(len(pinned) + sum(need.count for need in task.needs), self._largest_team))
        size = most if size is None else size
        return Trade(size, everybody, pinned, tuple(others), tuple(crews), obstacle, tuple(crews.values()))

    def _never_together(self, task: Task, who: str, pinned: tuple[str, ...]) -> str:
        including = f" that includes {' and '.join(pinned)}" if pinned else ""
        when = f" while there is access to {task.asset}" if self.access_to(task) else ""
        if task.crew_size == 1 and when:
            return f"{pinned[0] + ' is never' if pinned else 'nobody who could do it is ever'} at work{when}"
        return f"{who}{including} is ever at work together{when}"

    def _pin_obstacle(self, task: Task, pinned: tuple[str, ...], qualified: tuple[int, ...]) -> str | None:
        for name in pinned:
            if name not in self.number:
                return f"is pinned to {name}, who is not known"
            if self.number[name] not in qualified:
                return f"is pinned to {name}, who does not have {skill_of(task)}"
            if self.leaves_at[self.number[name]] <= 0:
                return f"is pinned to {name}, who is away with no return date"
        return None

    def _groups(
        self, task: Task, others: list[int], pinned: tuple[int, ...], places: int | None
    ) -> tuple[tuple[int, ...], ...]:
        within = self.shared_minutes(pinned) & usual_week(self.access_to(task)).minutes
        if places == 0 or (places == 1 and within == WHOLE_WEEK):
            return (tuple(others),) if within else ()
        # A crew that meets at all meets at the moment when its last member arrives.
        arrivals = 0
        for minutes in {self.minutes[number] & within for number in others}:
            arrivals |= minutes & ~(minutes << 1)
        groups: set[tuple[int, ...]] = {()} if within and places is None and not arrivals else set()
        while arrivals:
            moment = arrivals & -arrivals
            arrivals ^= moment
            groups.add(tuple(number for number in others if self.minutes[number] & moment))
        return tuple(sorted(group for group in groups if len(group) >= (places or 0)))


def skill_of(task: Task) -> str:
    return f"{task.skill} at level {task.level:g}"


def _unmet(
    task: Task, everybody: Sequence[Technician], pinned: list[Technician], others: list[Technician]
) -> str | None:
    """Why a task's needs could not be met even if all were at work together."""
    for need in task.needs:
        holders = sum(each.has(need.skill, need.level) for each in everybody)
        if holders < need.count:
            who = f"only {holders} {'has' if holders == 1 else 'have'}" if holders else "nobody has"
            return f"needs {need}, and {who} it"
    if unmet := unmet_need(task, everybody):
        return f"needs {unmet} beside its other needs, and too few are left, as each may cover only one"
    if unmet := unmet_need(task, [*pinned, *others]):
        return f"needs {unmet}, and too many who could be among them are away with no return date"
    if crew_among(task, pinned, others) is None:
        including = f" that includes {' and '.join(each.id for each in pinned)}" if pinned else ""
        return f"no crew of {task.crew}{including} can meet its needs: {', '.join(map(str, task.needs))}"
    return None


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
