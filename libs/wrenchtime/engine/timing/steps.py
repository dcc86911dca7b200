"""Turns a plan's steps, in the site's own names, into a solution's arrays, and back."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from wrenchtime.domain.crews import crew_fault
from wrenchtime.domain.plans import Plan, Step, plain_step
from wrenchtime.domain.time_off import TimeOff
from wrenchtime.engine.kernels.records import Floats
from wrenchtime.engine.problem.arrays import NOBODY, Solution
from wrenchtime.engine.problem.data import RELIEFS, ProblemData
from wrenchtime.engine.problem.workforce import Requirement, skill_of
from wrenchtime.engine.rules import on_call, time_off
from wrenchtime.engine.timing.schedule import Timed


class StepReader:
    """Checks steps against their tasks, and puts their people and units into visits."""

    def __init__(self, data: ProblemData) -> None:
        self._data, count = data, len(data.tasks)
        self.resources: list[int] = [NOBODY] * data.first_visit[-1]
        self._modes, self._holds, self._called = data.first_mode[:-1], [0.0] * count, [False] * count
        self._busy = {member for crew in data.underway.values() for member in crew}
        """The resources of the work that is underway."""
        self._verdicts: dict[tuple[int, tuple[str, ...]], tuple[list[int], str | None]] = {}

    def solution(self, order: list[int], placed_time_off: Floats) -> Solution:
        tasks, resources, modes = (np.array(each, np.int32) for each in (order, self.resources, self._modes))
        holds, called = np.array(self._holds, np.float64), np.array(self._called, np.bool_)
        return Solution(tasks, resources, modes, holds, called, placed_time_off)

    def read_underway(self, task: int, step: Step | None) -> None:
        data = self._data
        self._fill(task, data.underway[task], step, self._busy)
        self._add_trainee(task, data.situation.trainees.get(data.ids[task], ()), self._busy)
        self._called[task] = on_call.may_go_on(data, task)
        if step and step.handovers:
            self._add_reliefs(task, step.handovers, self._busy)

    def read(self, task: int, step: Step) -> str | None:
        """Returns why the step cannot stand, if it cannot."""
        data = self._data
        if data.first_mode[task + 1] > self._modes[task] + 1:
            self._modes[task] = self._mode_for(task, step)
        crew, fault = self._verdict(self._modes[task], step.technicians)
        if not fault:
            self._fill(task, crew, step, set())
            if not step.is_plain:
                taken = set(crew)
                self._add_trainee(task, step.trainees if data.site.policy.training else (), taken)
                self._add_reliefs(task, step.handovers, taken)
                self._holds[task] = 0.0 if step.held_start is None else max(0.0, step.held_start - data.now)
                self._called[task] = bool(step.call_outs)
        return fault

    def _mode_for(self, task: int, step: Step) -> int:
        """The step's if its crew can do that, and else the quickest that it can."""

        def rank(mode: int) -> tuple[bool, bool, float]:
            own = self._data.modes[mode]
            return bool(self._verdict(mode, step.technicians)[1]), own.number != step.mode, own.task.duration.mean

        return min(self._data.modes_of(task), key=rank)

    def _verdict(self, mode: int, names: tuple[str, ...], *, is_first: bool = True) -> tuple[list[int], str | None]:
        data = self._data
        key = (data.modes[mode].requirement if is_first else ~data.modes[mode].requirement, names)
        if key not in self._verdicts:
            crew = [data.workforce.number.get(name, NOBODY) for name in names]
            self._verdicts[key] = crew, self._fault_of(data.requirement_of(mode), names, crew, is_first)
        return self._verdicts[key]

    def _fault_of(
        self, requirement: Requirement, names: tuple[str, ...], crew: list[int], is_first: bool
    ) -> str | None:
        workforce, task = self._data.workforce, requirement.example
        for name, member in zip(names, crew, strict=True):
            if member not in requirement.able:
                if member == NOBODY:
                    return f"is given to {name}, who is not known"
                if workforce.leaves_at[member] <= 0:
                    return f"is given to {name}, who is away with no return date"
                if requirement.size and member not in requirement.qualified:
                    return f"is given to {name}, who does not have {skill_of(task)}"
        for member in requirement.pinned if is_first else ():
            if member not in crew:
                return f"is pinned to {self._data.names[member]}, who is not in its crew"
        if len(crew) > requirement.size or (len(crew) < requirement.size and task.crew_size is not None):
            return f"needs a crew of {requirement.size}, and the plan gives it {len(crew)}"
        if len(set(crew)) < len(crew):
            return "has the same technician twice in its crew"
        if not workforce.shared_minutes(crew, task):
            never = "are never at work together" if len(crew) > 1 else "is never at work"
            return f"is given to {' and '.join(names)}, who {never}"
        return crew_fault(task, [workforce.technicians[member] for member in crew]) if task.needs else None

    def _fill(self, task: int, crew: list[int], step: Step | None, taken: set[int]) -> None:
        """Visits for which the step names no unit that exists and is not `taken` stay open, for the timing to fill."""
        data, first = self._data, self._data.first_visit[task]
        self.resources[first : first + len(crew)] = crew
        if equipment := data.modes[self._modes[task]].equipment:
            visit = int(data.arrays.tasks["people_end"][task])
            for kind, count in equipment.items():
                stock = data.stocks[kind]
                named = stock.resources_of(step.equipment.get(kind, ()) if step else ())
                kept = [unit for unit in named if unit not in taken][: stock.lots_for(count)]
                self.resources[visit : visit + len(kept)] = kept
                taken.update(kept)
                visit += stock.lots_for(count)

    def _add_trainee(self, task: int, names: tuple[str, ...], taken: set[int]) -> None:
        """Whether they may join depends on the levels at its start, so the timing judges that."""
        own = self._data.arrays.tasks[task]
        trainee = next((each for each in self._data.people(names) if each not in taken), None)
        if trainee is not None and own["people_end"] > own["relief_end"]:
            self.resources[own["relief_end"]] = trainee
            taken.add(trainee)

    def _add_reliefs(self, task: int, crews: tuple[tuple[str, ...], ...], taken: set[int]) -> None:
        own, size = self._data.arrays.tasks[task], self._data.crew_size[task]
        first = int(own["crew_end"])
        for names in crews:
            crew, fault = self._verdict(self._modes[task], names, is_first=False)
            if not fault and taken.isdisjoint(crew) and len(crew) <= size and first < own["relief_end"]:
                self.resources[first : first + len(crew)] = crew
                taken.update(crew)
                first += size


class StepWriter:
    def __init__(self, timed: Timed) -> None:
        self._timed, self._data, solution = timed, timed.data, timed.solution
        self._resources, self._modes = solution.resources.tolist(), solution.modes.tolist()
        tasks, nodes = self._data.arrays.tasks, timed.nodes[:-1]
        numbered = np.array([mode.number is not None for mode in self._data.modes], np.bool_)[solution.modes]
        self.has_choices: list[bool] = (
            numbered
            | (solution.holds > 0)
            | solution.called
            | nodes["is_relieved"]
            | (nodes["is_judged"] & (tasks["people_end"] > tasks["relief_end"]))
        ).tolist()
        """By task, whether its step may say more than its crew and units."""

    def plan(self) -> Plan:
        steps = []
        for task in self._timed.solution.order.tolist():
            name, crew, units = self._data.ids[task], self.crew(task), self.units(task)
            choices = self.choices(task) if self.has_choices[task] else None
            steps.append(
                Step(task=name, technicians=crew, equipment=units, **choices)
                if choices
                else plain_step(name, crew, units)
            )
        granted = (each for each in time_off_of(self._timed) if each.granted)
        return (*steps, *(Step(task="", time_off=each) for each in granted))

    def names(self, people: Iterable[int]) -> tuple[str, ...]:
        return tuple([self._data.names[person] for person in people if person != NOBODY])

    def crew(self, task: int) -> tuple[str, ...]:
        data, first = self._data, self._data.first_visit[task]
        if task in data.underway:
            return data.situation.underway[data.ids[task]]
        if data.crew_size[task] == 1 and self._resources[first] != NOBODY:
            return (data.names[self._resources[first]],)
        return self.names(self._resources[first : first + data.crew_size[task]])

    def units(self, task: int) -> dict[str, tuple[int, ...]]:
        data, numbers = self._data, {}
        if equipment := data.modes[self._modes[task]].equipment:
            visit = int(data.arrays.tasks["people_end"][task])
            for kind, count in equipment.items():
                lots = data.stocks[kind].lots_for(count)
                numbers[kind], visit = (
                    data.stocks[kind].numbers_of(self._resources[visit : visit + lots], count),
                    visit + lots,
                )
        return numbers

    def choices(self, task: int) -> dict[str, Any]:
        """Those of a step's mode, trainees, held start, handovers and call-outs that it has."""
        timed, hold = self._timed, float(self._timed.solution.holds[task])
        reliefs = (
            self.names(timed.crew_of(task, turn + 1))
            for turn in range(RELIEFS * bool(timed.nodes["is_relieved"][task]))
        )
        fields = {
            "mode": self._data.modes[self._modes[task]].number,
            "trainees": self.names(timed.trainees_of(task)) or None,
            "held_start": round(hold + self._data.now, 9) if hold > 0 else None,
            "handovers": tuple(filter(None, reliefs)) or None,
            "call_outs": self.names(on_call.called_in(timed, task)) or None,
        }
        return {name: value for name, value in fields.items() if value is not None}


def plan_of(timed: Timed) -> Plan:
    return StepWriter(timed).plan()


def time_off_of(timed: Timed, *, weighed: bool = True) -> list[TimeOff]:
    """What becomes of the leave and wishes that were still to be decided."""
    data = timed.data
    return list(
        time_off.outcomes(
            data.site, data.now, data.derived(time_off.requests_of), timed.solution.time_off.tolist(), weighed
        )
    )
