"""Turns a site into arrays, and arrays back into a plan."""

import math
from collections.abc import Callable, Iterable, Sequence
from functools import cached_property
from itertools import chain
from typing import TypeVar, cast

import numpy as np

from wrenchtime.domain.estimates import Estimate
from wrenchtime.domain.plans import Plan, Situation, Step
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
    Draft,
    Floats,
    Ints,
    Model,
    Records,
)
from wrenchtime.engine.obstacles import find_obstacles
from wrenchtime.engine.rosters import FURTHEST_HORIZON, SHORTEST_HORIZON, lay_out_calendars
from wrenchtime.engine.trades import Trade, Workforce

T = TypeVar("T")

_SPLITS = {"any": SPLIT_ANY, "breaks": SPLIT_BREAKS, "never": SPLIT_NEVER}
_NOT_DUE = Estimate.exactly(NO_DUE)


class Layout:
    """The open tasks that can be done, numbered, with the arrays that describe them."""

    def __init__(self, site: Site, situation: Situation) -> None:
        self.site, self.situation, self.now = site, situation, situation.now
        self._derived: dict[object, object] = {}
        self.workforce = Workforce(site, self.now)
        self.obstacles = find_obstacles(site, self.workforce, situation.underway)
        self.tasks = [task for task in site.tasks if task.status == "open" and task.id not in self.obstacles]
        self.ids = [task.id for task in self.tasks]
        self.number = {name: number for number, name in enumerate(self.ids)}
        self.names = [technician.id for technician in site.technicians]
        self.underway = {
            self.number[name]: self._known(crew) for name, crew in situation.underway.items() if name in self.number
        }
        self.trade_numbers = [self.workforce.trade_of(task) for task in self.tasks]
        self.predecessors = [self._predecessors_of(task) if task.after else [] for task in self.tasks]
        self.successors: list[list[int]] = [[] for _ in self.tasks]
        for number, predecessors in enumerate(self.predecessors):
            for predecessor in predecessors:
                self.successors[predecessor].append(number)

        self.units = self._number_units()
        self.resources = len(self.names) + sum(map(len, self.units.values()))
        self.equipment = [self._equipment_of(task) if task.equipment else {} for task in self.tasks]
        self.crew_size = [self.workforce.trades[trade].size for trade in self.trade_numbers]
        for number, crew in self.underway.items():
            self.crew_size[number] = len(crew)
        counts = (
            size + sum(held.values()) if held else size
            for size, held in zip(self.crew_size, self.equipment, strict=True)
        )
        self.first_slot: list[int] = np.cumsum([0, *counts]).tolist()
        self.task_of_slot = np.repeat(np.arange(len(self.tasks)), np.diff(self.first_slot))

        self.skills = list(dict.fromkeys(task.skill for task in self.tasks))
        self.pace_names = [""]
        self.releases = self._corners(task.release or Estimate.exactly(self.now) for task in self.tasks) - self.now
        self.releases[list(self.underway)] = 0
        self.model = self._model()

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
        calendars = lay_out_calendars(self.site, self.now, _whole_weeks(2 * minute))
        self.model = self.model._replace(calendars=calendars)
        return True

    def plan_of(self, draft: Draft, like: Plan = ()) -> Plan:
        """Steps that are the same as in the plan `like` are shared with it, which is quicker than making them."""
        holders, known, steps = draft.holders.tolist(), {step.task: step for step in like}, []
        for task in draft.order.tolist():
            name, crew, units = self.ids[task], self.crew_names(task, holders), self.unit_numbers(task, holders)
            step = known.get(name)
            same = step is not None and step.technicians == crew and step.equipment == units
            steps.append(step if step and same else Step(task=name, technicians=crew, equipment=units))
        return tuple(steps)

    def crew_names(self, task: int, holders: Sequence[int]) -> tuple[str, ...]:
        if task in self.underway:
            return self.situation.underway[self.tasks[task].id]
        first = self.first_slot[task]
        if self.crew_size[task] == 1:
            return (self.names[holders[first]],)
        return tuple([self.names[member] for member in holders[first : first + self.crew_size[task]]])

    def unit_numbers(self, task: int, holders: Sequence[int]) -> dict[str, tuple[int, ...]]:
        if not self.equipment[task]:
            return {}
        numbers, slot = {}, self.first_slot[task] + self.crew_size[task]
        for kind, count in self.equipment[task].items():
            numbers[kind] = tuple(sorted(unit - self.units[kind].start + 1 for unit in holders[slot : slot + count]))
            slot += count
        return numbers

    def _known(self, crew: Iterable[str]) -> list[int]:
        return [self.workforce.number[name] for name in dict.fromkeys(crew) if name in self.workforce.number]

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

    def _model(self) -> Model:
        tasks = self._task_records()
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
        calendars = lay_out_calendars(self.site, self.now, self._first_horizon(tasks))
        return Model(tasks, self._slots(), np.array(related, np.int32), *self._paces(), calendars)

    def _task_records(self) -> Records:
        site, tasks, underway = self.site, self.tasks, list(self.underway)
        skill_number = {skill: number for number, skill in enumerate(self.skills)}
        records = np.zeros(len(tasks), TASK)
        records["duration"] = self._corners(task.duration for task in tasks)
        records["due"] = self._corners(site.due_of(task) or _NOT_DUE for task in tasks)[:, ::-1] - self.now
        records["weight"] = [site.weight_of(task) for task in tasks]
        records["pin"] = [
            NO_PIN if not each.pin or each.pin.start is None else each.pin.start - self.now for each in tasks
        ]
        records["first_slot"], records["slot_end"] = self.first_slot[:-1], self.first_slot[1:]
        records["crew_end"] = records["first_slot"] + np.array(self.crew_size, np.uint32)
        records["skill"] = [skill_number[task.skill] for task in tasks]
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
        skill_number = {skill: number for number, skill in enumerate(self.skills)}
        rows, paces = np.zeros((len(self.skills), len(self.names)), np.uint32), [NORMAL_PACE]
        for number, technician in enumerate(self.site.technicians):
            for name, skill in technician.skills.items():
                if name in skill_number and skill.pace != NORMAL_PACE:
                    rows[skill_number[name], number] = len(paces)
                    paces.append(skill.pace)
                    self.pace_names.append(f"{technician.id}\n{name}")
        return rows, self._corners(paces)

    def _first_horizon(self, tasks: Records) -> float:
        """A guess that is seldom too short. It covers all overtime, which may be a crew's only time together."""
        weeks_at_work = self.workforce.full_timers
        work = float(tasks["duration"][:, -1] @ np.array(self.crew_size, np.float64))
        overtime = (extra.span for technician in self.site.technicians for extra in technician.overtime)
        last_overtime = max((end if end < math.inf else start for start, end in overtime), default=self.now)
        last_event = max(float(tasks["release"].max(initial=0)), last_overtime - self.now)
        return _whole_weeks(last_event + WEEK + 3 * work / (weeks_at_work or 1))


def earliest_starts(tasks: Records) -> Floats:
    """What holds each task back whatever its release comes to: the present, or a pinned start."""
    return np.where(tasks["pin"] < NO_PIN, np.maximum(tasks["pin"], 0), 0)


def _whole_weeks(minutes: float) -> float:
    """Rounded up, so that one event after another finds the same weeks already laid out."""
    return min(max(SHORTEST_HORIZON, math.ceil(minutes / WEEK) * WEEK), FURTHEST_HORIZON)
