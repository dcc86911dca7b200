"""The order in which missing tasks are added to a plan."""

import heapq
from collections.abc import Collection

import numpy as np
from numpy.typing import NDArray

from wrenchtime.engine.kernels.lanes import LIKELY
from wrenchtime.engine.kernels.records import Floats
from wrenchtime.engine.problem.arrays import NEVER, NO_DUE, NO_PIN
from wrenchtime.engine.problem.calendars import ALWAYS
from wrenchtime.engine.problem.data import ProblemData
from wrenchtime.engine.search.pins import with_ancestors
from wrenchtime.engine.timing.schedule import Timed


def _is_pressing(data: ProblemData) -> NDArray[np.bool_]:
    """By task, whether it must have first pick: its start is pinned, or time runs out for all its crews."""
    workforce, modes = data.workforce, data.arrays.modes[data.first_mode[:-1]]
    leaving = np.array([not workforce.has_lasting_crew(each) for each in workforce.requirements], np.bool_)
    return np.asarray((data.pins < NO_PIN) | leaving[modes["requirement"]])


def count_pressing(data: ProblemData, order: list[int]) -> int:
    """How many of the order it takes to include every pressing task."""
    return int(np.flatnonzero(data.derived(_is_pressing)[order]).max(initial=-1)) + 1


def _last_chances(current: Timed) -> Floats:
    """Due dates, but work must be done by the end of the last access window before its own."""
    due, access = current.data.dues[:, LIKELY].copy(), current.data.arrays.tasks["access"]
    for calendar in set(access.tolist()) - {ALWAYS}:
        windows, own = current.calendar(calendar), (access == calendar) & (due < NO_DUE / 2)
        due[own] = np.minimum(
            due[own],
            np.r_[np.inf, windows["closes"][:-1], np.inf][np.searchsorted(windows["opens"], due[own])],
        )
    return due


def insertion_order(current: Timed, wanted: Collection[int]) -> list[int]:
    """Every task after its predecessors: the pressing first, and then by when the work must begin."""
    data, planned = current.data, set(current.solution.order.tolist())
    missing = [task for task in dict.fromkeys(wanted) if task not in planned]
    if not missing:
        return []
    pressing = with_ancestors(data, np.flatnonzero(data.derived(_is_pressing)).tolist())
    release, due = np.maximum(data.releases[:, LIKELY], data.arrays.tasks["not_before"]), _last_chances(current)
    keys = np.minimum(np.where(due < NO_DUE / 2, (release + due) / 2, NEVER + release), data.pins).tolist()
    unmet = {task: sum(before not in planned for before in data.predecessors[task]) for task in missing}
    free = sorted((task not in pressing, keys[task], task) for task in missing if not unmet[task])
    order = []
    while free:
        order.append(heapq.heappop(free)[-1])
        for task in data.successors[order[-1]]:
            if task in unmet:
                unmet[task] -= 1
                if not unmet[task]:
                    heapq.heappush(free, (task not in pressing, keys[task], task))
    return order
