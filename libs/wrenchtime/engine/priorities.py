"""The order in which missing tasks are added to a plan."""

import heapq
from bisect import bisect_left
from collections.abc import Collection

import numpy as np
from numpy.typing import NDArray

from wrenchtime.domain.calendars import lay_out
from wrenchtime.domain.times import WEEK
from wrenchtime.engine.arrays import NEVER, NO_DUE, NO_PIN, Draft, Floats
from wrenchtime.engine.layout import Layout
from wrenchtime.engine.pins import with_ancestors

_FURTHEST_DUE = 8 * WEEK
"""Beyond it, a few days make no difference to the order."""


def _is_pressing(layout: Layout) -> NDArray[np.bool_]:
    """By task, whether it must have first pick: its start is pinned, or time runs out for all its crews."""
    workforce, tasks = layout.workforce, layout.model.tasks
    leaving = np.array([not workforce.has_lasting_crew(trade) for trade in workforce.trades], np.bool_)
    return np.asarray((tasks["pin"] < NO_PIN) | leaving[tasks["trade"]])


def count_pressing(layout: Layout, order: list[int]) -> int:
    """How many of the order it takes to include every pressing task."""
    return int(np.flatnonzero(_is_pressing(layout)[order]).max(initial=-1)) + 1


def _bring_forward_for_access(layout: Layout, tasks: list[int], due: Floats) -> None:
    """Work must be done by the end of the last access window before its due date."""
    site, now, known = layout.site, layout.now, {}
    for task in tasks:
        if due[task] < _FURTHEST_DUE and (access := layout.workforce.access_to(layout.tasks[task])):
            if access not in known:
                known[access] = lay_out(access, site.clock, (now, now + _FURTHEST_DUE))
            if last := bisect_left(known[access], (now + due[task],)):
                due[task] = min(due[task], known[access][last - 1][1] - now)


def insertion_order(layout: Layout, draft: Draft, wanted: Collection[int]) -> list[int]:
    """Every task after its predecessors: the pressing first, and then by when the work must begin."""
    tasks, planned = layout.model.tasks, set(draft.order.tolist())
    missing = [task for task in dict.fromkeys(wanted) if task not in planned]
    pressing = with_ancestors(layout, np.flatnonzero(_is_pressing(layout)).tolist())
    release, due = tasks["release"].mean(axis=1), tasks["due"].mean(axis=1)
    if "access" in layout.uses:
        _bring_forward_for_access(layout, missing, due)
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
