"""The order in which missing tasks are added to a plan."""

import heapq
from collections.abc import Collection

import numpy as np
from numpy.typing import NDArray

from wrenchtime.engine.arrays import NEVER, NO_DUE, NO_PIN, Draft
from wrenchtime.engine.layout import Layout
from wrenchtime.engine.pins import with_ancestors


def _is_pressing(layout: Layout) -> NDArray[np.bool_]:
    """By task, whether it must have first pick: its start is pinned, or time runs out for all its crews."""
    workforce, tasks = layout.workforce, layout.model.tasks
    leaving = np.array([not workforce.has_lasting_crew(trade) for trade in workforce.trades], np.bool_)
    return np.asarray((tasks["pin"] < NO_PIN) | leaving[tasks["trade"]])


def count_pressing(layout: Layout, order: list[int]) -> int:
    """How many of the order it takes to include every pressing task."""
    return int(np.flatnonzero(_is_pressing(layout)[order]).max(initial=-1)) + 1


def insertion_order(layout: Layout, draft: Draft, wanted: Collection[int]) -> list[int]:
    """Every task after its predecessors: the pressing first, and then by when the work must begin."""
    tasks, planned = layout.model.tasks, set(draft.order.tolist())
    missing = [task for task in dict.fromkeys(wanted) if task not in planned]
    pressing = with_ancestors(layout, np.flatnonzero(_is_pressing(layout)).tolist())
    release, due = tasks["release"].mean(axis=1), tasks["due"].mean(axis=1)
    urgency = np.where(due < NO_DUE / 2, (release + due) / 2, NEVER + release)
    keys = np.minimum(urgency, np.where(tasks["pin"] < NO_PIN, tasks["pin"], np.inf)).tolist()

    unmet = {task: sum(before not in planned for before in layout.predecessors[task]) for task in missing}
    free = sorted((task not in pressing, keys[task], task) for task in missing if not unmet[task])
    order = []
    while free:
        order.append(heapq.heappop(free)[-1])
        for task in layout.successors[order[-1]]:
            if task in unmet:
                unmet[task] -= 1
                if not unmet[task]:
                    heapq.heappush(free, (task not in pressing, keys[task], task))
    return order
