"""Plays plans against sampled futures.

Breakdowns push each technician's queue back. The engine's own timing then passes those delays on through crews,
equipment and precedence.
"""

import math
from collections.abc import Collection
from typing import NamedTuple

import numpy as np

from wrenchtime.domain.times import WEEK
from wrenchtime.engine.kernels.lanes import LIKELY
from wrenchtime.engine.kernels.records import Floats
from wrenchtime.engine.problem.arrays import NEVER
from wrenchtime.engine.problem.data import ProblemData
from wrenchtime.engine.timing.exact import look_further, time_solution
from wrenchtime.engine.timing.monte_carlo import draws_for, run
from wrenchtime.engine.timing.schedule import Timed
from wrenchtime.live.futures import Futures
from wrenchtime.live.slipping import ENTRY, TECHNICIAN, Runs, Team, play_futures

LAID_OUT = 8 * WEEK
"""Beyond it, breakdowns find everybody at work."""
GREATEST_SHARE = 0.9


class Played(NamedTuple):
    finish: Floats
    """By task and future, in minutes from now."""
    penalty: Floats
    """By future, the weighted tardiness of the planned tasks and the breakdowns together."""


class Rollout:
    def __init__(self, data: ProblemData, futures: Futures) -> None:
        self._data, self._futures = data, futures
        self._windows = [_windows_of(data, number) for number in range(len(data.names))]

    def play(self, plan: Timed, awaited: Collection[int] = ()) -> Played:
        """A future ends once the `awaited` tasks have started in it.

        If its breakdowns run out before that, the rest of the work is slowed by the share that they took.
        """
        data, order, count = self._data, plan.solution.order, len(self._data.tasks)
        values, penalty = draws_for(plan, self._futures.count, seed=0), np.zeros(self._futures.count)
        undisturbed = run(plan, values)
        team = self._team(plan, undisturbed.work, awaited)
        runs = Runs(undisturbed.start, undisturbed.work, values[:count], np.zeros(undisturbed.start.shape))
        play_futures(team, runs, self._futures.arrivals, penalty)
        if awaited and self._futures.arrivals.size:
            values[data.arrays.modes["duration"][plan.solution.modes]] /= (
                1 - runs.unreached * self._shares(team)[:, None]
            )
        while ((finish := run(plan, values).finish) >= NEVER).any() and look_further(data, plan.schedule):
            plan = time_solution(data, plan.solution)
        # Work that is pushed past its crew's last hours would go to others.
        finish = np.where(finish < NEVER, finish, undisturbed.finish)
        late = np.maximum(finish[order] - data.dues[order, LIKELY, None], 0)
        return Played(finish, penalty + data.weights[order] @ late)

    def _team(self, plan: Timed, work: Floats, awaited: Collection[int]) -> Team:
        data, situation = self._data, self._data.situation
        queues: list[list[int]] = [[] for _ in data.names]
        for task in plan.solution.order.tolist():
            for member in plan.crew_of(task):
                queues[member].append(task)
        numbers = [task for queue in queues for task in queue]
        entries = np.zeros(len(numbers), ENTRY)
        entries["task"], entries["likely_work"] = numbers, work.mean(axis=1)[numbers]
        entries["due"], entries["weight"] = data.dues[numbers, LIKELY], data.weights[numbers]
        entries["haste"] = situation.haste + situation.urgency * entries["weight"] * data.corrective[numbers]

        technicians = np.zeros(len(queues), TECHNICIAN)
        edges = np.cumsum([0, *map(len, queues)])
        technicians["first"], technicians["end"] = edges[:-1], edges[1:]
        technicians["waiting"] = edges[:-1] + [sum(task in data.underway for task in queue) for queue in queues]
        lengths = [max((place + 1 for place, task in enumerate(each) if task in awaited), default=0) for each in queues]
        technicians["awaited"] = edges[:-1] + lengths if any(lengths) else edges[1:] + 1
        technicians["first_window"] = np.cumsum([0, *map(len, self._windows)])[:-1]
        technicians["time_value"] = [situation.time_values.get(name, 0.0) for name in data.names]
        windows = np.concatenate([np.zeros((0, 2)), *self._windows])
        return Team(technicians, entries, windows, self._futures.breakdown_work)

    def _shares(self, team: Team) -> Floats:
        """By task, the share of its crew's working time that breakdowns took."""
        technicians, ends = team.technicians, self._futures.arrivals["at"][:, -1]
        worked = np.array([np.diff(np.minimum(windows, ends.mean())).sum() for windows in self._windows])
        lost = np.minimum(technicians["lost"] / len(ends) / np.maximum(worked, 1), GREATEST_SHARE)
        shares = np.zeros(len(self._data.tasks))
        np.maximum.at(shares, team.entries["task"], np.repeat(lost, technicians["end"] - technicians["first"]))
        return shares


def _windows_of(data: ProblemData, number: int) -> Floats:
    technician, now = data.site.technicians[number], data.now
    if technician.always_at_work:
        return np.array([[0, math.inf]])
    windows = [*data.site.working_time(technician, (now, now + LAID_OUT)), (now + LAID_OUT, math.inf)]
    return np.array([(opens - now, closes - now) for opens, closes in windows])
