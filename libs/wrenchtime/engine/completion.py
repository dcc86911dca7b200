"""Adds missing tasks to a draft, each at its best place."""

import heapq
from collections.abc import Collection

import numpy as np
from numpy.typing import NDArray

from wrenchtime.engine.arrays import NEVER, NO_DUE, NO_PIN, Draft
from wrenchtime.engine.carrying import workable
from wrenchtime.engine.graph.search import ENDS_ONLY, EVERY_PLACE, GraphSearch
from wrenchtime.engine.layout import Layout
from wrenchtime.engine.pins import honour_pins, with_ancestors
from wrenchtime.engine.prices import Stance, prices_for
from wrenchtime.engine.scores import Scored
from wrenchtime.engine.timing import exact_times

_MOST_POSITIONS = 300_000
"""When more positions than this would have to be tried, tasks go to the ends of the queues, for the search to sort."""


def complete(layout: Layout, current: Scored, wanted: Collection[int], stance: Stance) -> Draft:
    """Tasks stay out only if a predecessor does, or if no crew has the time left for them."""
    order = _insertion_order(layout, current.draft, wanted)
    if not order:
        return current.draft
    tasks = layout.model.tasks
    places = (len(current.draft.order) + len(order) / 2) * max(1, layout.first_slot[-1] / len(tasks))
    careful = len(order) if len(order) * places <= _MOST_POSITIONS else _count_pressing(layout, order)
    prices = prices_for(layout, stance, current)
    while True:
        search = GraphSearch(layout, prices)
        search.load(current.draft, order)
        search.insert(order[:careful], EVERY_PLACE)
        search.insert(order[careful:], ENDS_ONLY)
        draft, horizon = workable(layout, search.best()), layout.model.calendars.horizon
        exact_times(layout, draft)
        # If timing had to extend the calendars, the choice was made as if everybody worked round the clock there.
        if horizon == layout.model.calendars.horizon:
            return honour_pins(layout, draft)


def _is_pressing(layout: Layout) -> NDArray[np.bool_]:
    """By task, whether it must have first pick: its start is pinned, or time runs out for all its crews."""
    workforce, tasks = layout.workforce, layout.model.tasks
    leaving = np.array([not workforce.has_lasting_crew(trade) for trade in workforce.trades], np.bool_)
    return np.asarray((tasks["pin"] < NO_PIN) | leaving[tasks["trade"]])


def _count_pressing(layout: Layout, order: list[int]) -> int:
    """How many of the order it takes to include every pressing task."""
    return int(np.flatnonzero(_is_pressing(layout)[order]).max(initial=-1)) + 1


def _insertion_order(layout: Layout, draft: Draft, wanted: Collection[int]) -> list[int]:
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
