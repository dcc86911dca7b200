"""Every strategy by its name."""

from collections.abc import Callable
from functools import partial

import numpy as np

from wrenchtime.strategies import dispatch, kangaroo, parallel, static, windows
from wrenchtime.strategies.shop import Order, Shop

Method = Callable[[Shop, Order, np.random.Generator], list[Order]]
"""From the current order, complete ones that hold the new tasks too. The method's own choice comes first."""
Insertion = Callable[[Shop, Order, int, np.random.Generator], list[Order]]

LIVE_PLANNER = "proactive"
EVERY_PARALLEL_RULE = "parallel"
"""Offline only: the best plan of the sixteen rules."""


def afresh(build: Callable[[Shop], Order]) -> Method:
    return lambda shop, order, random: [build(shop)]


def one_by_one(insert: Insertion) -> Method:
    """Insertion presumes a plan. With none, the static heuristic makes one of all tasks but the last."""

    def method(shop: Shop, order: Order, random: np.random.Generator) -> list[Order]:
        planned = {job.task for job in order}
        new = shop.in_turn((task for task in shop.tasks if task not in planned), shop.due.__getitem__)
        if not order:
            order, new = static.by_lower_bound(shop, static.weighted_shortest, new[:-1]), new[-1:]
        orders = [order]
        for task in new:
            orders = insert(shop, orders[0], task, random)
        return orders

    return method


METHODS: dict[str, Method] = {
    "kangaroo": one_by_one(kangaroo.kangaroo),
    "ect": afresh(static.earliest_completion),
    "h-edd": afresh(partial(static.by_lower_bound, presort=static.longest_first)),
    "edd-h-edd": afresh(partial(static.by_lower_bound, presort=static.earliest_due)),
    "wspt-h-edd": afresh(partial(static.by_lower_bound, presort=static.weighted_shortest)),
    "window": one_by_one(windows.classical),
    "robust-window": one_by_one(windows.robust),
    "partial": one_by_one(kangaroo.partial_rescheduling),
    "full": afresh(static.full_rescheduling),
}
PARALLEL_RULES = {f"{EVERY_PARALLEL_RULE}-{name}": parallel.rule(name) for name in parallel.RULES}
RULES: dict[str, dispatch.Rule] = {
    "priority": dispatch.always(dispatch.priority),
    "atc": dispatch.always(dispatch.apparent_tardiness_cost),
    "own-choice": dispatch.always(dispatch.own_choice),
    **PARALLEL_RULES,
}

FOR_REPLAYS = (LIVE_PLANNER, *METHODS, *RULES)
FOR_PLANS = (*FOR_REPLAYS, EVERY_PARALLEL_RULE)
