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
from wrenchtime.engine.arrays import NOBODY, Draft, Floats, Lanes
from wrenchtime.engine.carrying import carry
from wrenchtime.engine.layout import Layout
from wrenchtime.engine.scores import Scored, score_draft
from wrenchtime.engine.steps import plan_of
from wrenchtime.engine.timing import LIKELY, blank_times, exact_lanes, time_draft

Crew = tuple[int, ...]


class Job(NamedTuple):
    task: int
    crew: Crew


Order = list[Job]
"""The work that has not started, every task after its predecessors."""


class Shop:
    def __init__(self, site: Site, situation: Situation) -> None:
        self._layout = layout = Layout(site, situation)
        self._lanes = exact_lanes(layout)
        self._underway = carry(layout, ()).draft
        self.tasks = [task for task in range(len(layout.tasks)) if task not in layout.underway]
        self.weight: Floats = layout.model.tasks["weight"].copy()
        self.due: Floats = layout.model.tasks["due"].mean(axis=1)
        self.release: list[float] = self._lanes.release[:, LIKELY].tolist()
        self.work_by_crew = cache(self._work_by_crew)
        """A task's likely working minutes with each crew that may do it."""

    def _work_by_crew(self, task: int) -> dict[Crew, float]:
        model = self._layout.model
        paces = self._lanes.pace[model.pace_row[model.tasks["skill"][task]], LIKELY].tolist()
        duration, crews = float(self._lanes.duration[task, LIKELY]), self._layout.trade_of(task).crews
        return {crew: duration * max((paces[member] for member in crew), default=1.0) for crew in crews}

    def loads(self, order: Order) -> list[float]:
        """Each technician's likely working minutes, with the rest of their work in progress."""
        loads = [0.0] * len(self._layout.names)
        for task, crew in self._layout.underway.items():
            names = [self._layout.names[member] for member in crew]
            rest = self._layout.tasks[task]
            for member in crew:
                loads[member] += rest.duration.mean * self._layout.site.pace_of(rest, names).mean
        for task, members in order:
            for member in members:
                loads[member] += self.work_by_crew(task)[members]
        return loads

    def order_of(self, plan: Plan) -> Order:
        layout, draft = self._layout, carry(self._layout, plan).draft
        holders, first = draft.holders.tolist(), layout.first_slot
        jobs = []
        for task in draft.order.tolist()[len(layout.underway) :]:
            crew = tuple(holders[first[task] : first[task] + layout.crew_size[task]])
            # The plan's crew may be one that the list of a large trade leaves out.
            rest, names = layout.tasks[task], [layout.names[member] for member in crew]
            self.work_by_crew(task).setdefault(crew, rest.duration.mean * layout.site.pace_of(rest, names).mean)
            jobs.append(Job(task, crew))
        return jobs

    def plan_of(self, order: Order) -> Plan:
        return plan_of(self._layout, self.score(order).draft)

    def score(self, order: Order) -> Scored:
        return score_draft(self._layout, self._draft(order))

    def lateness_with(self, factors: Floats) -> Callable[[Order], Floats]:
        """Gives an order's minutes late by task and run, when likely durations are multiplied by `factors`."""
        layout, runs = self._layout, factors.shape[1]
        release, duration, pace = (np.repeat(each[:, LIKELY:], runs, axis=1) for each in self._lanes)
        lanes, times = Lanes(release, duration * factors, pace), blank_times(layout, runs)

        def lateness(order: Order) -> Floats:
            times.finish.fill(-np.inf)
            time_draft(layout.model, self._draft(order), lanes, times)
            return np.maximum(times.finish - self.due[:, None], 0)

        return lateness

    def in_turn(self, tasks: Iterable[int], key: Callable[[int], float]) -> list[int]:
        """Tasks by rising key, but each after those of them that it waits for."""
        unmet = dict.fromkeys(tasks, 0)
        for task in unmet:
            unmet[task] = sum(before in unmet for before in self._layout.predecessors[task])
        free, ordered = sorted((key(task), task) for task, count in unmet.items() if not count), []
        while free:
            ordered.append(heapq.heappop(free)[1])
            for task in filter(unmet.__contains__, self._layout.successors[ordered[-1]]):
                unmet[task] -= 1
                if not unmet[task]:
                    heapq.heappush(free, (key(task), task))
        return ordered

    def insertions(self, order: Order, task: int) -> Iterator[tuple[Job, Order]]:
        """A new task with each of its crews, before each job of that crew and at the end."""
        predecessors = self._layout.predecessors[task]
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
        related = [*self._layout.successors[one.task], *self._layout.predecessors[other.task]]
        if not able or not between.isdisjoint(related):
            return order
        changed = order.copy()
        changed[first], changed[second] = Job(other.task, one.crew), Job(one.task, other.crew)
        return changed

    def _draft(self, order: Order) -> Draft:
        """Slots for equipment stay open, and the timing gives them the units that are free soonest."""
        holders, first = self._underway.holders.tolist(), self._layout.first_slot
        for task, crew in order:
            holders[first[task] : first[task + 1]] = crew + (NOBODY,) * (first[task + 1] - first[task] - len(crew))
        tasks = [*self._underway.order.tolist(), *(job.task for job in order)]
        return Draft(np.array(tasks, np.int32), np.array(holders, np.int32))
