"""A site as the planning methods see it: numbered tasks, their possible crews, and what an order of them comes to.

The methods choose for themselves. Only times and scores come from the engine, so that all are judged alike.
"""

import heapq
from collections.abc import Callable, Iterable, Iterator
from functools import cache
from typing import NamedTuple

import numpy as np

from wrenchtime.domain.plans import Plan, Situation
from wrenchtime.domain.site import Site
from wrenchtime.engine.kernels.lanes import LIKELY
from wrenchtime.engine.kernels.records import Floats
from wrenchtime.engine.results.scores import Scored, score
from wrenchtime.engine.solver import Problem
from wrenchtime.engine.timing.carrying import carry
from wrenchtime.engine.timing.exact import time_solution
from wrenchtime.engine.timing.monte_carlo import run
from wrenchtime.engine.timing.schedule import Timed
from wrenchtime.engine.timing.steps import plan_of

Crew = tuple[int, ...]


class Job(NamedTuple):
    task: int
    crew: Crew


Order = list[Job]
"""The work that has not started, every task after its predecessors."""


class Shop:
    def __init__(self, site: Site, situation: Situation) -> None:
        problem = Problem(site, situation)
        self._data = data = problem.data
        self._underway = problem.timed(())
        self.tasks = [task for task in range(len(data.tasks)) if task not in data.underway]
        self.weight: Floats = data.weights
        self.due: Floats = data.dues[:, LIKELY]
        self.release: list[float] = np.maximum(data.releases[:, LIKELY], data.arrays.tasks["not_before"]).tolist()
        self.work_by_crew = cache(self._work_by_crew)
        """A task's likely working minutes with each crew that may do it."""

    def _work_by_crew(self, task: int) -> dict[Crew, float]:
        return {crew: self._work(task, crew) for crew in self._data.requirement_of(self._data.first_mode[task]).crews}

    def _work(self, task: int, crew: Crew) -> float:
        """The methods know no modes, so it is that of the first."""
        own, people = self._data.modes[self._data.first_mode[task]].task, self._data.site.technicians
        return own.duration.mean * max((people[member].pace(own.skill).mean for member in crew), default=1.0)

    def loads(self, order: Order) -> list[float]:
        """Each technician's likely working minutes, with the rest of their work in progress."""
        loads = [0.0] * len(self._data.names)
        for task, crew in self._data.underway.items():
            names = [self._data.names[member] for member in crew]
            rest = self._data.tasks[task]
            for member in crew:
                loads[member] += rest.duration.mean * self._data.site.pace_of(rest, names).mean
        for task, members in order:
            for member in members:
                loads[member] += self.work_by_crew(task)[members]
        return loads

    def order_of(self, plan: Plan) -> Order:
        timed = carry(self._data, plan).timed
        jobs = [
            Job(task, tuple(timed.crew_of(task))) for task in timed.solution.order.tolist()[len(self._data.underway) :]
        ]
        # The plan's crew may be one that the list of a large trade leaves out.
        for task, crew in jobs:
            self.work_by_crew(task).setdefault(crew, self._work(task, crew))
        return jobs

    def plan_of(self, order: Order) -> Plan:
        return plan_of(self._timed(order))

    def score(self, order: Order) -> Scored:
        return score(self._timed(order))

    def lateness_with(self, factors: Floats) -> Callable[[Order], Floats]:
        """Gives an order's minutes late by task and run, when likely durations are multiplied by `factors`."""
        data = self._data
        values = np.repeat(self._underway.schedule.estimates["value"][:, LIKELY, None], factors.shape[1], axis=1)
        values[data.arrays.modes["duration"][data.first_mode[:-1]]] *= factors

        def lateness(order: Order) -> Floats:
            timed = self._timed(order)
            late: Floats = np.maximum(run(timed, values).finish - self.due[:, None], 0)
            late[~timed.nodes["placed"][:-1]] = 0
            return late

        return lateness

    def in_turn(self, tasks: Iterable[int], key: Callable[[int], float]) -> list[int]:
        """Tasks by rising key, but each after those of them that it waits for."""
        unmet = dict.fromkeys(tasks, 0)
        for task in unmet:
            unmet[task] = sum(before in unmet for before in self._data.predecessors[task])
        free, ordered = sorted((key(task), task) for task, count in unmet.items() if not count), []
        while free:
            ordered.append(heapq.heappop(free)[1])
            for task in filter(unmet.__contains__, self._data.successors[ordered[-1]]):
                unmet[task] -= 1
                if not unmet[task]:
                    heapq.heappush(free, (key(task), task))
        return ordered

    def insertions(self, order: Order, task: int) -> Iterator[tuple[Job, Order]]:
        """A new task with each of its crews, before each job of that crew and at the end."""
        predecessors = self._data.predecessors[task]
        first = max((place + 1 for place, job in enumerate(order) if job.task in predecessors), default=0)
        for crew in self.work_by_crew(task):
            members, new = set(crew), Job(task, crew)
            places = [place for place in range(first, len(order)) if not members.isdisjoint(order[place].crew)]
            for place in (*places, len(order)):
                yield new, [*order[:place], new, *order[place:]]

    def exchanged(self, order: Order, first: int, second: int) -> Order:
        """Two tasks take each other's place and crew. The order stays as it is if skills or precedence forbid it."""
        first, second = sorted((first, second))
        one, other, between = order[first], order[second], {job.task for job in order[first : second + 1]}
        able = other.crew in self.work_by_crew(one.task) and one.crew in self.work_by_crew(other.task)
        related = [*self._data.successors[one.task], *self._data.predecessors[other.task]]
        if not able or not between.isdisjoint(related):
            return order
        changed = order.copy()
        changed[first], changed[second] = Job(other.task, one.crew), Job(one.task, other.crew)
        return changed

    def _timed(self, order: Order) -> Timed:
        """Visits for equipment stay open, and the timing gives them the units that suit best."""
        solution, first = self._underway.solution, self._data.first_visit
        resources = solution.resources.tolist()
        for task, crew in order:
            resources[first[task] : first[task] + len(crew)] = crew
        tasks = np.array([*solution.order.tolist(), *(job.task for job in order)], np.int32)
        return time_solution(self._data, solution._replace(order=tasks, resources=np.array(resources, np.int32)))
