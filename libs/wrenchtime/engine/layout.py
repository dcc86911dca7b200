"""Turns a site into arrays."""

import math
from bisect import bisect_left
from collections.abc import Callable, Iterable
from functools import cached_property
from itertools import chain
from operator import add
from typing import TypeVar, cast

import numpy as np

from wrenchtime.domain.estimates import Estimate
from wrenchtime.domain.plans import Situation
from wrenchtime.domain.site import Site
from wrenchtime.domain.tasks import Task
from wrenchtime.domain.technicians import NORMAL_PACE
from wrenchtime.domain.times import WEEK
from wrenchtime.engine.arrays import (
    NO_DUE,
    NO_PIN,
    NOBODY,
    SLOT,
    SPLIT_ANY,
    SPLIT_BREAKS,
    SPLIT_NEVER,
    TASK,
    Floats,
    Ints,
    Model,
    Records,
)
from wrenchtime.engine.obstacles import find_obstacles, obstacle_to, ways_for_the_pinned
from wrenchtime.engine.rosters import FURTHEST_HORIZON, SHORTEST_HORIZON, Extras, lay_out_calendars
from wrenchtime.engine.time_off import requests_of, with_promises_kept
from wrenchtime.engine.trades import Trade, Workforce
from wrenchtime.engine.ways import Way, at_their_best, features_of, largest_team

T = TypeVar("T")

_SPLITS = {"any": SPLIT_ANY, "breaks": SPLIT_BREAKS, "never": SPLIT_NEVER}
_NOT_DUE = Estimate.exactly(NO_DUE)


class Layout:
    """The open tasks that can be done, numbered, with the arrays that describe them."""

    def __init__(self, site: Site, situation: Situation) -> None:
        self.site = site = with_promises_kept(site, situation)
        self.situation, self.now = situation, situation.now
        self._derived: dict[object, object] = {}
        self.workforce = Workforce(site, self.now, at_their_best(site, situation), largest_team(site, situation))
        self.obstacles = find_obstacles(site, self.workforce, situation.underway)
        self.tasks = [task for task in site.tasks if task.status == "open" and task.id not in self.obstacles]
        self.ids = [task.id for task in self.tasks]
        self.number = {name: number for number, name in enumerate(self.ids)}
        self.names = [technician.id for technician in site.technicians]
        self.underway = {
            self.number[name]: self._known(crew) for name, crew in situation.underway.items() if name in self.number
        }
        self.requests = requests_of(site, situation)
        self.time_off = [request for request in self.requests if request.is_possible]
        self.uses = features_of(site, situation, self.tasks, bool(self.time_off))
        self.predecessors = [self._predecessors_of(task) if task.after else [] for task in self.tasks]
        self.successors: list[list[int]] = [[] for _ in self.tasks]
        for number, predecessors in enumerate(self.predecessors):
            for predecessor in predecessors:
                self.successors[predecessor].append(number)

        self.units = self._number_units()
        self.resources = len(self.names) + sum(map(len, self.units.values()))
        self.trainee_slots = int("training" in self.uses)
        # Of a task with several ways, what is said of the task itself is that of the first.
        firsts = [ways[0].task for ways in self.ways] if self.uses else self.tasks
        self.trade_numbers = [self.workforce.trade_of(task) for task in firsts]
        self.equipment = [self._equipment_of(task) if task.equipment else {} for task in firsts]
        self.crew_size, counts = self._count_slots()
        self.first_slot: list[int] = np.cumsum([0, *counts]).tolist()
        self.task_of_slot = np.repeat(np.arange(len(self.tasks)), np.diff(self.first_slot))

        every_way = (way.task for ways in self.ways for way in ways) if self.uses else self.tasks
        self.skills = {skill: number for number, skill in enumerate(dict.fromkeys(task.skill for task in every_way))}
        self.pace_names = [""]
        releases = map(site.release_of, self.tasks) if site.projects else (task.release for task in self.tasks)
        self.releases = self._corners(each or Estimate.exactly(self.now) for each in releases) - self.now
        self.releases[list(self.underway)] = 0
        self.model = self._model(firsts)

    @property
    def is_plain(self) -> bool:
        """Whether the site's times follow without the workforce rules."""
        return not self.uses

    @cached_property
    def ways(self) -> list[list[Way]]:
        """By task, those in which it can be done."""
        return [self._ways_of(task) for task in self.tasks]

    @cached_property
    def extras(self) -> Extras:
        site, tasks = self.site, self.tasks if "access" in self.uses else ()
        access = dict.fromkeys(asset.access for task in tasks if (asset := site.asset_of(task)) and asset.access)
        shifts = dict.fromkeys(each.shifts for each in site.technicians if "teams" in self.uses)
        return Extras(list(access), list(shifts), len(self.time_off))

    def access_roster(self, task: int) -> int:
        """The roster of the windows that bear on a task, or NOBODY. Nothing waits for access once it is underway."""
        asset = self.site.asset_of(self.tasks[task]) if self.extras.access and self.crew_size[task] else None
        if asset is None or not asset.access or (task in self.underway and asset.wait is not None):
            return NOBODY
        return len(self.names) + self.extras.access.index(asset.access)

    def shift_roster(self, person: int) -> int:
        shifts = self.site.technicians[person].shifts
        place = self.extras.shift_starts.index(shifts) if self.extras.shift_starts else 0
        return len(self.names) + len(self.extras.access) + place

    def time_off_rosters(self, person: int) -> range:
        first = len(self.names) + len(self.extras.access) + len(self.extras.shift_starts)
        edges = (bisect_left(self.time_off, each, key=lambda request: request.person) for each in (person, person + 1))
        return range(*(first + edge for edge in edges))

    @cached_property
    def wages(self) -> Floats:
        """By technician, for a minute."""
        return np.array([each.hourly_cost / 60 for each in self.site.technicians], np.float64)

    @property
    def is_tiny(self) -> bool:
        """Whether a search is sure to have found the best plan long before any usual budget ends."""
        return len(self.tasks) <= 8

    @property
    def running(self) -> bool:
        """Whether people are working to the plan, so that moving a task disturbs them."""
        return bool(self.situation.steady or self.situation.underway or self.situation.urgency)

    @cached_property
    def steadiness(self) -> tuple[Floats, Floats]:
        """By task, how far its start may move unnoticed, and the price of moving it further."""
        tolerance, price = np.full(len(self.tasks), self.site.policy.tolerance, np.float64), np.zeros(len(self.tasks))
        for name, steady in self.situation.steady.items():
            if name in self.number:
                tolerance[self.number[name]], price[self.number[name]] = steady.tolerance, steady.price
        return tolerance, price

    @cached_property
    def held_slots(self) -> tuple[Ints, Ints]:
        """Every pair of a slot in a task's crew and a technician who holds that task, as two arrays."""
        pairs = [
            (slot, holder)
            for task, holders in enumerate(self._holding)
            for holder in holders
            for slot in range(self.first_slot[task], self.first_slot[task] + self.crew_size[task])
        ]
        slots, holders = np.array(pairs, np.int32).reshape(-1, 2).T
        return slots, holders

    @cached_property
    def time_values(self) -> Floats:
        return np.array([self.situation.time_values.get(name, 0.0) for name in self.names], np.float64)

    def derived(self, derive: Callable[["Layout"], T]) -> T:
        """What a function makes of this layout, worked out once. It must not depend on the calendars' horizon."""
        if derive not in self._derived:
            self._derived[derive] = derive(self)
        return cast(T, self._derived[derive])

    def trade_of(self, task: int) -> Trade:
        return self.workforce.trades[self.trade_numbers[task]]

    def reach(self, minute: float) -> bool:
        """Extends the calendars past a minute. False if they reach that far already, or can go no further."""
        horizon = self.model.calendars.horizon
        if minute < horizon or horizon >= FURTHEST_HORIZON:
            return False
        calendars = lay_out_calendars(self.site, self.now, _whole_weeks(2 * minute), self.extras)
        self.model = self.model._replace(calendars=calendars)
        return True

    def _known(self, crew: Iterable[str]) -> list[int]:
        return [self.workforce.number[name] for name in dict.fromkeys(crew) if name in self.workforce.number]

    def _ways_of(self, task: Task) -> list[Way]:
        ways: list[tuple[int | None, Task]] = [(None, task.in_mode(None))]
        if task.modes and task.id in self.situation.underway:
            crew = len(self.situation.underway[task.id])
            ways = [min(enumerate(task.ways()), key=lambda each: each[1].crew_size not in (crew, None))]
        elif task.modes:
            ways = [each for each in ways_for_the_pinned(task) if not obstacle_to(self.site, self.workforce, each[1])]
        return [Way(mode, way, self.workforce.trade_of(way), self._equipment_of(way)) for mode, way in ways]

    def _count_slots(self) -> tuple[list[int], list[int]]:
        """By task, those for its crew, and all."""
        trades = self.workforce.trades
        if self.uses:
            crews = [max(trades[way.trade].size for way in ways) for ways in self.ways]
            units = [max(sum(way.equipment.values()) for way in ways) + self.trainee_slots for ways in self.ways]
        else:
            crews = [trades[trade].size for trade in self.trade_numbers]
            units = [sum(held.values()) if held else 0 for held in self.equipment]
        for number, crew in self.underway.items():
            crews[number] = len(crew)
        return crews, list(map(add, crews, units))

    def _predecessors_of(self, task: Task) -> list[int]:
        after = () if task.id in self.situation.underway else task.predecessors
        return [self.number[name] for name in after if name in self.number]

    def _number_units(self) -> dict[str, range]:
        units, first = {}, len(self.names)
        for kind in self.site.equipment:
            units[kind.id] = range(first, first + kind.units)
            first += kind.units
        return units

    def _equipment_of(self, task: Task) -> dict[str, int]:
        """What a task holds. Only work that is underway can ask for more than there is."""
        held = {kind: min(count, len(self.units.get(kind, ()))) for kind, count in task.equipment.items()}
        return {kind: count for kind, count in held.items() if count}

    @staticmethod
    def _corners(estimates: Iterable[Estimate]) -> Floats:
        return np.fromiter(chain.from_iterable(estimates), np.float64).reshape(-1, 4)

    def _model(self, firsts: list[Task]) -> Model:
        tasks = self._task_records(firsts)
        numbers, held = self.workforce.number, self.situation.held
        holding = self._holding = [
            [numbers.get(name, NOBODY) for name in dict.fromkeys(held[task.id])] if task.id in held else []
            for task in self.tasks
        ]
        related: list[int] = []
        for name, lists in (("predecessor", self.predecessors), ("successor", self.successors), ("held", holding)):
            edges = np.cumsum([len(related), *map(len, lists)])
            tasks[f"first_{name}"], tasks[f"{name}_end"] = edges[:-1], edges[1:]
            related += chain.from_iterable(lists)
        calendars = lay_out_calendars(self.site, self.now, self._first_horizon(tasks), self.extras)
        return Model(tasks, self._slots(), np.array(related, np.int32), *self._paces(), calendars)

    def _task_records(self, tasks: list[Task]) -> Records:
        site, underway = self.site, list(self.underway)
        records = np.zeros(len(tasks), TASK)
        records["duration"] = self._corners(task.duration for task in tasks)
        records["due"] = self._corners(site.due_of(task) or _NOT_DUE for task in self.tasks)[:, ::-1] - self.now
        records["weight"] = [site.weight_of(task) for task in tasks]
        records["pin"] = [
            NO_PIN if not each.pin or each.pin.start is None else each.pin.start - self.now for each in tasks
        ]
        records["first_slot"], records["slot_end"] = self.first_slot[:-1], self.first_slot[1:]
        records["crew_end"] = records["first_slot"] + np.array(self.crew_size, np.uint32)
        records["skill"] = [self.skills[task.skill] for task in tasks]
        records["trade"] = self.trade_numbers
        records["split"] = [_SPLITS[task.split] for task in tasks]
        records["corrective"] = [task.corrective for task in tasks]
        records["underway"][underway] = True
        records["split"][underway] = SPLIT_ANY
        records["pin"][underway] = NO_PIN
        records["release"] = np.maximum(self.releases, earliest_starts(records)[:, None])
        return records

    def _slots(self) -> Records:
        slots = np.zeros(self.first_slot[-1], SLOT)
        for task, held in enumerate(self.equipment):
            slot = self.first_slot[task] + self.crew_size[task]
            for kind, count in held.items():
                slots[slot : slot + count] = (self.units[kind].start, self.units[kind].stop)
                slot += count
        return slots

    def _paces(self) -> tuple[np.ndarray, Floats]:
        rows, paces = np.zeros((len(self.skills), len(self.names)), np.uint32), [NORMAL_PACE]
        for number, technician in enumerate(self.site.technicians):
            for name, skill in technician.skills.items():
                if name in self.skills and skill.pace != NORMAL_PACE:
                    rows[self.skills[name], number] = len(paces)
                    paces.append(skill.pace)
                    self.pace_names.append(f"{technician.id}\n{name}")
        return rows, self._corners(paces)

    def _first_horizon(self, tasks: Records) -> float:
        """A guess that is seldom too short. It covers all overtime, which may be a crew's only time together."""
        weeks_at_work = self.workforce.full_timers
        work = float(tasks["duration"][:, -1] @ np.array(self.crew_size, np.float64))
        overtime = (extra.span for technician in self.site.technicians for extra in technician.overtime)
        last_overtime = max((end if end < math.inf else start for start, end in overtime), default=self.now)
        last_leave = max((request.spans[-1][1] for request in self.time_off if request.is_leave), default=0.0)
        last_event = max(float(tasks["release"].max(initial=0)), last_overtime - self.now, last_leave)
        return _whole_weeks(last_event + WEEK + 3 * work / (weeks_at_work or 1))


def earliest_starts(tasks: Records) -> Floats:
    """What holds each task back whatever its release comes to: the present, or a pinned start."""
    return np.where(tasks["pin"] < NO_PIN, np.maximum(tasks["pin"], 0), 0)


def _whole_weeks(minutes: float) -> float:
    """Rounded up, so that one event after another finds the same weeks already laid out."""
    return min(max(SHORTEST_HORIZON, math.ceil(minutes / WEEK) * WEEK), FURTHEST_HORIZON)
