"""Insertion into a window, classical and robust (Marmier, Varnier and Zerhouni 2009, sections 5.2 and 5.3).

A window runs from one task's earliest finish to the next one's latest start. A new task fits it exactly when it
ends on time there and makes no other task later than it was, and that test also holds with shifts and crews.
"""

import math
from statistics import pstdev

import numpy as np

from wrenchtime.engine.kernels.records import Floats
from wrenchtime.engine.problem.arrays import EPSILON
from wrenchtime.strategies.shop import Order, Shop

RUNS = 100
VARIABLE_SHARE, DEVIATION = 0.35, 0.3
CLASSES = 10


def disturbances(shop: Shop, random: np.random.Generator) -> Floats:
    """By task and run, what its duration is multiplied by: a share of it follows a normal law."""
    variable = np.maximum(random.normal(1, DEVIATION, (len(shop.weight), RUNS)), 0)
    return 1 - VARIABLE_SHARE + VARIABLE_SHARE * variable


def classical(shop: Shop, order: Order, task: int, random: np.random.Generator) -> list[Order]:
    """Of the windows that fit, the one that leaves the loads most even."""
    return [_best_window(shop, order, task, np.ones((len(shop.weight), 1)))]


def robust(shop: Shop, order: Order, task: int, random: np.random.Generator) -> list[Order]:
    """The same, among the windows that fit most often when durations are disturbed."""
    return [_best_window(shop, order, task, disturbances(shop, random))]


def _best_window(shop: Shop, order: Order, task: int, factors: Floats) -> Order:
    """Where no window ever fits, on which the paper is silent, the task goes where it adds the least tardiness."""
    lateness = shop.lateness_with(factors)
    before, loads = lateness(order), shop.loads(order)
    spreads = {
        crew: pstdev([load + work * (member in crew) for member, load in enumerate(loads)] or [0.0])
        for crew, work in shop.work_by_crew(task).items()
    }

    def rank(crew: tuple[int, ...], candidate: Order) -> tuple[float, ...]:
        after = lateness(candidate)
        fits = int(np.count_nonzero((after <= before + EPSILON).all(axis=0)))
        if not fits:
            return 1, float((shop.weight @ after).mean())
        return -math.floor(CLASSES * fits / factors.shape[1]), spreads[crew]

    return min(shop.insertions(order, task), key=lambda each: rank(each[0].crew, each[1]))[1]
