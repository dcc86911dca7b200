"""Insertion at every position, then descents and jumps (Marmier, Varnier and Zerhouni).

Their multi-criteria paper keeps every plan that no other dominates (its algorithm 1). Their partial rescheduling
is the same search on weighted tardiness alone.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from wrenchtime.engine.results.scores import Scored
from wrenchtime.strategies.shop import Order, Shop

SEARCHES, DESCENTS, JUMPS = 5, 5, 5
"""The paper's nb_search_max, nb_descent_max and nb_jump_max."""
EXCHANGES_IN_A_JUMP = 3
MOST_TRIES = 200
"""Every find starts a loop's count again, so the paper's loops need not end."""

Criteria = Callable[[Scored], tuple[float, ...]]
"""Lower is better."""


def four_criteria(scored: Scored) -> tuple[float, ...]:
    return -scored.robustness, scored.late_tasks, scored.load_deviation, scored.reassigned


def tardiness(scored: Scored) -> tuple[float, ...]:
    return (float(scored.weighted_tardiness.mean()),)


class _Solution(NamedTuple):
    values: tuple[float, ...]
    tardiness: tuple[float, ...]
    order: Order

    def as_good_as(self, other: "_Solution") -> bool:
        return all(mine <= theirs for mine, theirs in zip(self.values, other.values, strict=True))


class _Front:
    """The solutions that no other dominates."""

    def __init__(self, shop: Shop, criteria: Criteria) -> None:
        self._shop, self._criteria = shop, criteria
        self.solutions: list[_Solution] = []

    def admit(self, order: Order) -> _Solution | None:
        scored = self._shop.score(order)
        new = _Solution(tuple(round(value, 9) for value in self._criteria(scored)), tardiness(scored), order)
        if any(each.as_good_as(new) for each in self.solutions):
            return None
        self.solutions = [*(each for each in self.solutions if not new.as_good_as(each)), new]
        return new


def kangaroo(
    shop: Shop, order: Order, task: int, random: np.random.Generator, criteria: Criteria = four_criteria
) -> list[Order]:
    """The plans that a manager would be shown, the best on the first criterion leading."""
    front = _Front(shop, criteria)
    for _, candidate in shop.insertions(order, task):
        front.admit(candidate)

    def wander(current: _Solution, exchanges: int, patience: int) -> _Solution:
        failures = 0
        for _ in range(MOST_TRIES):
            neighbour = current.order
            for first, second in random.integers(len(neighbour), size=(exchanges, 2)).tolist():
                neighbour = shop.exchanged(neighbour, first, second)
            found = front.admit(neighbour)
            failures = 0 if found else failures + 1
            if found and found.as_good_as(current):
                current = found
            if failures >= patience:
                break
        return current

    for _ in range(SEARCHES):
        start = front.solutions[random.integers(len(front.solutions))]
        wander(wander(start, 1, DESCENTS), EXCHANGES_IN_A_JUMP, JUMPS)
    return [each.order for each in sorted(front.solutions, key=lambda each: (each.values[0], each.tardiness))]


def partial_rescheduling(shop: Shop, order: Order, task: int, random: np.random.Generator) -> list[Order]:
    return kangaroo(shop, order, task, random, tardiness)
