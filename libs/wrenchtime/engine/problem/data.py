"""The open tasks that can be done, numbered, with their modes and the arrays that describe them."""

import zlib
from collections.abc import Callable, Iterable, Sequence
from functools import cached_property
from itertools import chain
from typing import Any, NamedTuple, TypeVar, cast

import numpy as np

from wrenchtime.domain.estimates import Estimate
from wrenchtime.domain.holds import holds_of
from wrenchtime.domain.plans import Situation
from wrenchtime.domain.site import Site
from wrenchtime.domain.tasks import Task
from wrenchtime.domain.technicians import NORMAL_PACE
from wrenchtime.domain.times import WEEK
from wrenchtime.engine.kernels.lanes import LEAST, MOST, lanes_of
from wrenchtime.engine.kernels.records import Floats, Records, records
from wrenchtime.engine.problem.arrays import (
    ABLE,
    ANY_SKILL,
    DEMAND,
    ELIGIBILITY,
    ESTIMATE,
    MODE,
    NEED,
    NO_DUE,
    NO_PIN,
    NOBODY,
    PINNED,
    PRECEDENCE,
    REQUIREMENT,
    TASK,
    Arrays,
)
from wrenchtime.engine.problem.candidates import at_their_best, largest_team, may_train, narrow_to_shared_crews
from wrenchtime.engine.problem.equipment import stocks_of
from wrenchtime.engine.problem.hours import Hours
from wrenchtime.engine.problem.obstacles import find_obstacles, obstacle_to, ways_for_the_pinned
from wrenchtime.engine.problem.workforce import Requirement, Workforce

T = TypeVar("T")

RELIEFS = 2
"""How many other crews may take turns at a task that allows a handover."""

_NOT_DUE = Estimate.exactly(NO_DUE)


class Mode(NamedTuple):
    number: int | None
    """As the site file counts them."""
    task: Task
    """In that mode."""
    requirement: int
    equipment: dict[str, int]


class ProblemData:
    """Tasks, technicians and modes are numbered by their places in `tasks`, `names` and `modes`."""

    def __init__(self, site: Site, situation: Situation, previous: "ProblemData | None" = None) -> None:
        self.site, self.situation, self.now = site, situation, situation.now
        self._derived: dict[object, object] = {}
        self.hours = Hours(site, self.now)
        self.workforce: Workforce = Workforce(
            self.hours,
            at_their_best(site, situation),
            largest_team(site, situation),
            previous.workforce if previous else None,
        )
        self.holds = holds_of(site, self.now)
        self.obstacles = find_obstacles(site, self.workforce, situation.underway, self.holds.reasons)
        self.tasks = [task for task in site.tasks if task.status == "open" and task.id not in self.obstacles]
        self.ids = [task.id for task in self.tasks]
        self.number = {name: number for number, name in enumerate(self.ids)}
        self.names = [technician.id for technician in site.technicians]
        self.underway = {
            self.number[x]: self.people(crew) for x, crew in situation.underway.items() if x in self.number
        }
        self.predecessors = [self._predecessors_of(task) if task.after else [] for task in self.tasks]
        self.successors: list[list[int]] = [[] for _ in self.tasks]
        for number, predecessors in enumerate(self.predecessors):
            for predecessor in predecessors:
                self.successors[predecessor].append(number)

        self._units = {kind.id: kind.units for kind in site.equipment}
        own = [self._modes_of(task) for task in self.tasks]
        self.modes, self.first_mode = list(chain.from_iterable(own)), _edges(map(len, own))
        for place, requirement in narrow_to_shared_crews(self):
            self.modes[place] = self.modes[place]._replace(requirement=requirement)
        self.stocks = stocks_of(site, (mode.equipment for mode in self.modes if mode.equipment), len(self.names))
        self.resources = len(self.names) + sum(len(stock.resources) for stock in self.stocks.values())
        self.trains = may_train(site, situation)

        self.skills: dict[str, int] = {}
        self._numbers: list[int] = []
        self._estimates: list[Floats] = []
        self._owners: list[tuple[Sequence[str], int]] = []
        self.arrays = self._arrays()
        tasks = self.arrays.tasks
        self.first_visit: list[int] = [*tasks["first_visit"].tolist(), int(tasks["visit_end"].max(initial=0))]
        self.crew_size: list[int] = (tasks["crew_end"] - tasks["first_visit"]).tolist()
        self.task_of_visit = np.repeat(np.arange(len(self.tasks)), np.diff(self.first_visit))
        self._cover_the_work()

    def people(self, names: Iterable[str]) -> list[int]:
        """Those who are known, each once."""
        return [self.workforce.number[name] for name in dict.fromkeys(names) if name in self.workforce.number]

    def modes_of(self, task: int) -> range:
        return range(self.first_mode[task], self.first_mode[task + 1])

    def requirement_of(self, mode: int) -> Requirement:
        return self.workforce.requirements[self.modes[mode].requirement]

    def derived(self, derive: Callable[["ProblemData"], T]) -> T:
        """What a function makes of this problem, worked out once."""
        if derive not in self._derived:
            self._derived[derive] = derive(self)
        return cast(T, self._derived[derive])

    def add_estimates(self, estimates: Iterable[Estimate], owners: Sequence[str], kind: int) -> int:
        """Returns the row of the first. Its owner and kind decide an estimate's luck in Monte Carlo runs."""
        first = sum(map(len, self._estimates))
        self._estimates.append(np.fromiter(chain.from_iterable(estimates), np.float64).reshape(-1, 4))
        self._owners.append((owners, kind))
        return first

    def estimates(self) -> Records:
        corners = np.concatenate(self._estimates)
        corners[: 2 * len(self.tasks)] -= self.now
        estimates = records(len(corners), ESTIMATE)
        estimates["value"] = lanes_of(corners)
        return estimates

    def luck(self) -> np.ndarray:
        """By estimate, a number that does not change when others come and go."""
        keys = (
            np.array(list(map(zlib.crc32, map(str.encode, names))), np.int64) << 8 | kind
            for names, kind in self._owners
        )
        return np.concatenate(list(keys))

    @property
    def is_tiny(self) -> bool:
        """Whether a search is sure to have found the best plan long before any usual budget ends."""
        return len(self.tasks) <= 8

    @cached_property
    def wages(self) -> Floats:
        """By technician, for a minute."""
        return np.array([each.hourly_cost / 60 for each in self.site.technicians], np.float64)

    def _predecessors_of(self, task: Task) -> list[int]:
        after = () if task.id in self.situation.underway else task.predecessors
        return [self.number[name] for name in after if name in self.number]

    def _modes_of(self, task: Task) -> list[Mode]:
        if not task.modes:
            return [self._mode(None, task.in_mode(None) if task.needs and task.skill else task)]
        if task.id in self.situation.underway:
            crew = len(self.situation.underway[task.id])
            return [self._mode(*min(enumerate(task.ways()), key=lambda each: each[1].crew_size not in (crew, None)))]
        return [self._mode(*x) for x in ways_for_the_pinned(task) if not obstacle_to(self.site, self.workforce, x[1])]

    def _mode(self, number: int | None, task: Task) -> Mode:
        held = task.equipment
        if held:
            # Only work that is underway can ask for more than there is.
            held = {
                kind: min(count, self._units[kind]) for kind, count in held.items() if count and self._units.get(kind)
            }
        return Mode(number, task, self.workforce.requirement_of(task), held)

    def _list(self, numbers: Iterable[int]) -> tuple[int, int]:
        first = len(self._numbers)
        self._numbers += numbers
        return first, len(self._numbers)

    def _arrays(self) -> Arrays:
        self._add_dates()
        modes, demands = self._mode_records()
        requirements, needs, eligibility = self._requirement_records()
        tasks = self._task_records(modes, demands, requirements)
        related = [each for pair in zip(self.predecessors, self.successors, strict=True) for each in pair]
        precedences, edges = np.zeros(sum(map(len, related)), PRECEDENCE), _edges(map(len, related))
        precedences["task"], precedences["share"] = list(chain.from_iterable(related)), 1.0
        tasks["first_predecessor"], tasks["first_successor"] = edges[:-1:2], edges[1::2]
        tasks["successor_end"] = edges[2::2]
        numbers = np.array(self._numbers, np.int32)
        return Arrays(tasks, precedences, modes, demands, requirements, needs, eligibility, numbers)

    def _add_dates(self) -> None:
        site, count, now = self.site, len(self.tasks), Estimate.exactly(self.now)
        given = map(site.release_of, self.tasks) if site.projects else (task.release for task in self.tasks)
        releases = [each or now for each in given]
        for name, minute in self.holds.releases.items():
            if name in self.number:
                releases[self.number[name]] = Estimate(*(max(each, minute) for each in releases[self.number[name]]))
        for task in self.underway:
            releases[task] = now
        self.add_estimates(releases, self.ids, 0)
        self.add_estimates((site.due_of(task) or _NOT_DUE for task in self.tasks), self.ids, 2)
        self.add_estimates((mode.task.duration for mode in self.modes), [mode.task.id for mode in self.modes], 1)
        lanes = self.estimates()["value"]
        self.releases, self.dues, self.durations = lanes[:count], lanes[count : 2 * count], lanes[2 * count :]
        self.weights = np.array([site.weight_of(task) for task in self.tasks], np.float64)
        self.corrective = np.array([task.emergency for task in self.tasks], np.bool_)
        starts = (task.pin.start if task.pin else None for task in self.tasks)
        self.pins = np.array([NO_PIN if start is None else start - self.now for start in starts], np.float64)
        self.pins[list(self.underway)] = NO_PIN

    def _mode_records(self) -> tuple[Records, Records]:
        modes, demands = np.zeros(len(self.modes), MODE), []
        modes["duration"] = 2 * len(self.tasks) + np.arange(len(modes))
        modes["requirement"] = [mode.requirement for mode in self.modes]
        edges = _edges(len(mode.equipment) for mode in self.modes)
        modes["first_demand"], modes["demand_end"] = edges[:-1], edges[1:]
        for kind, count in (each for mode in self.modes if mode.equipment for each in mode.equipment.items()):
            stock = self.stocks[kind]
            demands.append((stock.resources.start, stock.resources.stop, stock.lots_for(count)))
        return modes, np.array(demands, DEMAND)

    def _requirement_records(self) -> tuple[Records, Records, Records]:
        people, given = self.workforce.technicians, self.workforce.requirements
        needs: list[tuple[float, int, int]] = []
        rows, eligibility = [], np.zeros((len(given), len(people)), ELIGIBILITY)
        paces: dict[str | None, Any] = {None: self.add_estimates([NORMAL_PACE], [""], 3)}
        holders = {}
        for requirement, row in zip(given, eligibility, strict=True):
            task, first_need = requirement.example, len(needs)
            asked: list[tuple[str | None, float, int]] = [(x.skill, x.level, x.count) for x in task.needs if x.count]
            asked += [(task.skill, task.level, requirement.size)] if requirement.size and not task.needs else []
            for place, (skill, level, count) in enumerate(asked):
                needs.append(
                    (level, ANY_SKILL if skill is None else self.skills.setdefault(skill, len(self.skills)), count)
                )
                if (skill, level) not in holders:
                    holders[skill, level] = np.array([each.has(skill, level) for each in people], np.int64)
                row["meets"] |= holders[skill, level] << place
            skill = None if task.needs else task.skill
            if skill not in paces:
                first = self.add_estimates([x.pace(skill) for x in people], [f"{x}\n{skill}" for x in self.names], 3)
                paces[skill] = first + np.arange(len(people))
            row["pace"] = paces[skill]
            row["role"][list(requirement.others)], row["role"][list(requirement.pinned)] = ABLE, PINNED
            crews = (x for crew in requirement.first_crews for x in (*crew, *[NOBODY] * (requirement.size - len(crew))))
            lists = (*self._list(requirement.pinned), *self._list(requirement.others), *self._list(crews))
            flags = (task.crew_size is None, bool(task.needs) and task.one_skill_each)
            rows.append((requirement.size, first_need, len(needs), *lists, *flags))
        return np.array(rows, REQUIREMENT), np.array(needs, NEED), eligibility

    def _task_records(self, modes: Records, demands: Records, requirements: Records) -> Records:
        tasks, firsts = records(len(self.tasks), TASK), self.first_mode[:-1]
        if not self.tasks:
            return tasks
        demanded = np.cumsum(np.append(0, demands["count"]))
        crew = np.maximum.reduceat(requirements["size"][modes["requirement"]], firsts)
        units = np.maximum.reduceat(demanded[modes["demand_end"]] - demanded[modes["first_demand"]], firsts)
        crew[list(self.underway)] = [len(each) for each in self.underway.values()]
        relief = RELIEFS * crew * [task.handover is not None and task.split == "any" for task in self.tasks]
        people = crew + relief + self.trains * (crew > 0)
        # Even a wait has one visit, which holds nobody.
        visits = np.maximum(people + units, 1)
        first = tasks["first_visit"] = np.cumsum(visits) - visits
        tasks["crew_end"], tasks["relief_end"] = first + crew, first + crew + relief
        tasks["people_end"], tasks["visit_end"] = first + people, first + visits
        tasks["first_mode"], tasks["mode_end"] = firsts, self.first_mode[1:]
        tasks["underway"][list(self.underway)] = True
        tasks["not_before"] = np.where(self.pins < NO_PIN, np.maximum(self.pins, 0), 0)
        return tasks

    def _cover_the_work(self) -> None:
        """A guess that is seldom too short."""
        work = float(self.durations[self.first_mode[:-1], MOST] @ np.array(self.crew_size, np.float64))
        length = max(self.hours.period + 2 * WEEK, WEEK + 3 * work / (self.workforce.full_timers or 1))
        ready = np.maximum(self.releases[:, [LEAST, MOST]], self.arrays.tasks["not_before"][:, None])
        far = ready[ready[:, 1] > length - WEEK].tolist()
        self.hours.horizon.cover([(0.0, length), *((first, last + 2 * WEEK) for first, last in far)])


def _edges(counts: Iterable[int]) -> list[int]:
    edges: list[int] = np.cumsum([0, *counts]).tolist()
    return edges
