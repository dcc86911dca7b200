"""Who can do a task, and in which crews. Tasks that ask the same of their crew share one requirement."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache, reduce
from itertools import chain, combinations
from operator import and_, or_
from random import Random

import numpy as np

from wrenchtime.domain.access import Access
from wrenchtime.domain.crews import crew_among, unmet_need
from wrenchtime.domain.tasks import Task
from wrenchtime.domain.technicians import Technician
from wrenchtime.engine.problem.hours import Hours, leaves_at

MOST_CREWS = 300
"""With more possible crews than this, a requirement lists a sample."""


@dataclass(frozen=True)
class Requirement:
    """Technicians are numbered by their place in the site."""

    example: Task
    """A task that has it, in one of its modes."""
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
        """All its crews or a sample of them, each with the pinned first."""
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
    """A site's technicians from one moment on, and what its tasks require of them."""

    def __init__(
        self, hours: Hours, technicians: tuple[Technician, ...], largest_team: int, previous: "Workforce | None"
    ) -> None:
        """`technicians` are the site's, at the highest levels that they might reach. A crew of free size may be as
        large as the `largest_team`. What a `previous` one found is kept if the people are as they were.
        """
        self.hours, self.site, self.now = hours, hours.site, hours.now
        self.technicians, self._largest_team = technicians, largest_team
        self.number = {technician.id: number for number, technician in enumerate(technicians)}
        self.leaves_at = [leaves_at(technician) - self.now for technician in technicians]
        somebody_leaves = any(0 < minute < math.inf for minute in self.leaves_at)
        self.time_may_run_out = somebody_leaves or hours.minutes != hours.usual_minutes
        self._on_call = {number: hours.on_call_minutes(number) for number, x in enumerate(technicians) if x.on_call}
        self._has_access = any(asset.access for asset in self.site.assets)
        self.requirements: list[Requirement] = []
        self._known: dict[object, int] = {}
        self._by_task: dict[int, tuple[Task, int]] = {}
        self._accesses: dict[int, tuple[Access | None, int]] = {}
        self._access_keys: dict[Access | None, int] = {}
        self._lasting: dict[int, bool] = {}
        self._basis = (
            technicians,
            hours.minutes,
            self._on_call,
            [left > 0 for left in self.leaves_at],
            largest_team,
            self.site.policy.fixed_teams,
        )
        is_alike = previous is not None and previous._basis == self._basis and previous.hours.week == hours.week
        self._earlier = previous._found if previous and is_alike else {}
        self._found: dict[object, Requirement] = {}

    def access_to(self, task: Task) -> Access | None:
        """The windows outside which a task cannot be worked, if there are any."""
        access = self.site.access_of(task, self.now) if self._has_access else None
        return access if access and access.wait is None and task.crew_size != 0 else None

    def may_call(self, person: int, task: Task) -> bool:
        on_call = self.technicians[person].on_call
        return on_call is not None and (task.emergency or on_call.called_for == "any")

    def requirement_of(self, task: Task, among: frozenset[int] | None = None) -> int:
        """The task must be in one of its modes. `among` narrows those from whom its crew is chosen."""
        if among is None and id(task) in self._by_task:
            return self._by_task[id(task)][1]
        pinned, access = task.pin.technicians if task.pin else (), self.access_to(task)
        if id(access) not in self._accesses:
            self._accesses[id(access)] = access, self._access_keys.setdefault(access, len(self._access_keys))
        mixed = task.needs and (task.needs, task.one_skill_each, task.crew_size)
        key = (task.skill, task.level, task.crew, pinned, mixed, bool(self._on_call) and task.emergency, among)
        number = self._known.setdefault((key, self._accesses[id(access)][1]), len(self.requirements))
        if number == len(self.requirements):
            found = self._earlier.get((key, access))
            if found is None or found.obstacle:
                present = [n for n, left in enumerate(self.leaves_at) if left > 0 and (among is None or n in among)]
                found = (self._mixed_crew if task.needs else self._like_crew)(task, pinned, present)
            self._found[key, access] = found
            self.requirements.append(found)
        if among is None:
            self._by_task[id(task)] = task, number
        return number

    @property
    def full_timers(self) -> float:
        """How many who worked round the clock would have the same hours between them."""
        return sum(minutes.bit_count() for minutes in self.hours.minutes) / self.hours.period

    def time_left(self, crew: tuple[int, ...]) -> float:
        """Minutes until a crew loses a member for good, or the last dated work that brings it together is over."""
        left = min((self.leaves_at[member] for member in crew), default=math.inf)
        usual = (self.hours.usual_minutes[member] | self._on_call.get(member, 0) for member in crew)
        if crew and not reduce(and_, usual):
            return min(left, max(map(self.hours.last_dated_work, crew)) - self.now)
        return left

    def has_lasting_crew(self, requirement: Requirement) -> bool:
        if requirement.obstacle:
            return False
        if self.time_may_run_out and id(requirement) not in self._lasting:
            crews = chain(requirement.first_crews, _lazily(requirement))
            self._lasting[id(requirement)] = any(self.time_left(crew) == math.inf for crew in crews)
        return self._lasting.get(id(requirement), True)

    def minutes_for(self, person: int, task: Task) -> int:
        """Those in which a technician may be found at work on a task."""
        return self.hours.minutes[person] | (self._on_call[person] if self.may_call(person, task) else 0)

    def shared_minutes(self, crew: Iterable[int], task: Task) -> int:
        return reduce(and_, (self.minutes_for(member, task) for member in crew), self.hours.all_minutes)

    def _like_crew(self, task: Task, pinned_names: tuple[str, ...], present: list[int]) -> Requirement:
        size = max(task.crew, len(pinned_names))
        everybody = enumerate(self.technicians if size else ())
        qualified = tuple(number for number, each in everybody if each.has(task.skill, task.level))
        pinned = tuple(self.number[name] for name in pinned_names if name in self.number)
        present = sorted(set(present).intersection(qualified))
        others = [number for number in present if number not in pinned and len(pinned) < size]
        others.sort(key=lambda number: self.technicians[number].pace(task.skill).mean)
        groups = self._groups(task, others, pinned, size - len(pinned))
        obstacle = self._pin_obstacle(task, pinned_names, qualified) or _shortage(task, size, qualified, present)
        if not obstacle and not groups:
            who = f"no crew of {size}" + (f" with {skill_of(task)}" if task.skill else "")
            obstacle = self._never_together(task, who, pinned_names)
        return Requirement(task, size, qualified, pinned, _in_any(groups, others), groups, obstacle)

    def _mixed_crew(self, task: Task, pinned_names: tuple[str, ...], present: list[int]) -> Requirement:
        people, size = self.technicians, task.crew_size
        everybody = tuple(range(len(people)))
        pinned = tuple(self.number[name] for name in pinned_names if name in self.number)
        useful = [any(each.has(need.skill, need.level) for need in task.needs) for each in people]
        anybody_may_join = size is not None or self.site.policy.fixed_teams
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
        able = _in_any(crews, others)
        return Requirement(task, size, everybody, pinned, able, tuple(crews), obstacle, tuple(crews.values()))

    def _never_together(self, task: Task, who: str, pinned: tuple[str, ...]) -> str:
        including = f" that includes {' and '.join(pinned)}" if pinned else ""
        when = f" while there is access to {task.asset}" if self.access_to(task) else ""
        if task.crew_size == 1:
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
        within = self.shared_minutes(pinned, task) & self.hours.access_minutes(self.access_to(task))
        if places == 0:
            return (tuple(others),) if within else ()
        alike = defaultdict(set)
        for number in others:
            alike[self.minutes_for(number, task) & within].add(number)
        alike.pop(0, None)
        if places == 1:
            return (_in_any(alike.values(), others),) if alike else ()
        people = list(alike.values())
        meetings = _meetings(tuple(alike), int(self.hours.period)) if alike else [()] * bool(within and places is None)
        groups = (_in_any((people[place] for place in meeting), others) for meeting in meetings)
        return tuple(sorted(group for group in groups if len(group) >= (places or 0)))


def _lazily(requirement: Requirement) -> Iterator[tuple[int, ...]]:
    yield from requirement.crews


@lru_cache(maxsize=256)
def _meetings(minutes: tuple[int, ...], period: int) -> list[tuple[int, ...]]:
    """The largest sets of some patterns of minutes, by their places, that have a minute in common."""
    # A crew that meets at all meets at the moment when its last member arrives.
    arrivals = reduce(or_, (each & ~(each << 1) for each in minutes))
    rows = np.array([np.frombuffer(each.to_bytes(period // 8, "little"), np.uint8) for each in (arrivals, *minutes)])
    rows = np.unpackbits(rows[:, rows[0] > 0], axis=1)
    sets = {frozenset(np.flatnonzero(column).tolist()) for column in np.unique(rows[1:, rows[0] > 0].T, axis=0)}
    return [tuple(sorted(each)) for each in sets if not any(each < other for other in sets)]


def _in_any(groups: Iterable[Iterable[int]], people: list[int]) -> tuple[int, ...]:
    members = set().union(*groups)
    return tuple(each for each in people if each in members)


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
