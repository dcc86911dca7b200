"""Disturbance: taking a task from those who hold it, and on a running day, moving a start that people know."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from wrenchtime.engine.kernels.lanes import LIKELY
from wrenchtime.engine.kernels.records import Floats, Ints
from wrenchtime.engine.problem.arrays import EPSILON, NOBODY
from wrenchtime.engine.problem.data import ProblemData

if TYPE_CHECKING:
    from wrenchtime.engine.timing.schedule import Timed

_UNKNOWN = -2
"""A holder who is no longer on the site, and so cannot keep the task."""


class Disturbance:
    """Arrays are by task."""

    def __init__(self, data: ProblemData) -> None:
        situation, count, people = data.situation, len(data.tasks), data.workforce.number
        self.is_running = bool(situation.steady or situation.underway or situation.urgency)
        """Whether people are working to the plan, so that moving a task disturbs them."""
        held = ((data.number[name], crew) for name, crew in situation.held.items() if crew and name in data.number)
        self.holders = {task: [people.get(name, _UNKNOWN) for name in dict.fromkeys(crew)] for task, crew in held}
        self.tolerances = np.full(count, data.site.policy.tolerance, np.float64)
        self.start_prices, self.crew_prices, self._told = *np.zeros((2, count)), np.full(count, np.nan)
        for name, steady in situation.steady.items():
            if (task := data.number.get(name)) is not None:
                self.tolerances[task], self.start_prices[task] = steady.tolerance, steady.price
                self.crew_prices[task], self._told[task] = (
                    steady.crew_price,
                    np.nan if steady.start is None else steady.start - data.now,
                )
        self.is_told = ~np.isnan(self._told)
        pairs = [(task, holder) for task, holders in self.holders.items() for holder in holders]
        self._held = np.array(pairs, np.int64).reshape(-1, 2)

    def starts(self, current: Timed) -> Floats:
        """Those that people know."""
        return np.where(self.is_told, self._told, current.start[:, LIKELY])

    def keepers(self, current: Timed) -> tuple[Ints, Ints]:
        """Pairs, by task: those who hold it, or on a running day have it in the current plan."""
        pairs = np.column_stack(_crews_of(current))[: None if self.is_running else 0]
        pairs = np.concatenate([self._held, pairs[~np.isin(pairs[:, 0], self._held[:, 0], kind="table")]])
        tasks, people = pairs[np.argsort(pairs[:, 0], kind="stable")].T
        return tasks, people

    def reassigned(self, timed: Timed) -> NDArray[np.bool_]:
        return _has_lost_any(timed, *self._held.T)

    def surcharge(self, timed: Timed, current: Timed) -> tuple[float, int]:
        """The price of the changes from the current plan, and how many tasks have moved or changed hands."""
        placed, was_placed = timed.nodes["placed"][:-1], current.nodes["placed"][:-1]
        far = np.abs(timed.start[:, LIKELY] - self.starts(current)) > self.tolerances + EPSILON
        moved, lost = placed & (was_placed | self.is_told) & far, _has_lost_any(timed, *self.keepers(current))
        on_other_units = (timed.solution.resources != current.solution.resources) & (
            timed.solution.resources >= len(timed.data.names)
        )
        changed = moved | lost
        changed[timed.data.task_of_visit[on_other_units]] = True
        return float(self.start_prices @ moved + self.crew_prices @ lost), int(
            np.count_nonzero(changed & was_placed & placed)
        )


def _crews_of(timed: Timed) -> tuple[Ints, Ints]:
    """Each pair of a task and a member of one of its crews."""
    tasks, people = timed.data.task_of_visit, timed.solution.resources
    in_crew = (np.arange(len(tasks)) < timed.data.arrays.tasks["relief_end"][tasks]) & (people != NOBODY)
    return tasks[in_crew], people[in_crew]


def _has_lost_any(timed: Timed, tasks: Ints, people: Ints) -> NDArray[np.bool_]:
    """By task, whether it is planned without one of those whom some pairs give it."""
    lost, width = np.zeros(len(timed.data.tasks), np.bool_), len(timed.data.names) + 2
    if len(tasks):
        own_tasks, own_people = _crews_of(timed)
        pairs, wanted = (
            np.append(np.sort(own_tasks * width + own_people), np.iinfo(np.int64).max),
            tasks * width + people,
        )
        lost[tasks[pairs[np.searchsorted(pairs, wanted)] != wanted]] = True
    return np.asarray(lost & timed.nodes["placed"][:-1])
