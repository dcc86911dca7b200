"""A shop as Python uses it."""

import math

import numpy as np

from wrenchtime.engine.arrays import Draft, Floats, Prices
from wrenchtime.engine.layout import Layout
from wrenchtime.engine.networks import links_of
from wrenchtime.engine.randomness import Generator
from wrenchtime.engine.shops.paths import OPERATION, Shop
from wrenchtime.engine.shops.tabu import STATE, Memory, walk

MOST_TASKS = 1500
_TENURE = 4
"""The fewest steps for which a move may not be undone."""
_PATIENCE = 20_000
"""Steps without a better plan, after which the walk goes back to the best."""


def is_shop(layout: Layout) -> bool:
    one_slot_each = bool((np.diff(layout.first_slot) == 1).all())
    return one_slot_each and any(layout.predecessors) and max(len(layout.tasks), layout.resources) <= MOST_TASKS


class ShopSearch:
    """Shortens the makespan of the mean durations."""

    def __init__(self, layout: Layout, prices: Prices, random: Generator) -> None:
        count, work = len(layout.tasks), _mean_work(layout)
        operations = np.zeros(count, OPERATION)
        operations["release"] = layout.model.tasks["release"].mean(axis=1)
        operations["predecessors"] = [len(each) for each in layout.predecessors]
        able = links_of([np.flatnonzero(row < np.inf).tolist() for row in work])
        links = links_of(layout.predecessors), links_of(layout.successors)
        sequences, lengths = np.zeros((layout.resources, count), np.int32), np.zeros(layout.resources, np.int32)
        self._shop = Shop(operations, work, able, *links, sequences, lengths, *np.zeros((2, count + 1), np.int32))
        tabu = np.zeros((count, count), np.int64), np.zeros(work.shape, np.int64)
        best = np.zeros((2, count), np.int32)
        self._memory = Memory(*tabu, np.zeros(1, STATE), best[0], best[1], np.zeros(count), random)

    def start(self, draft: Draft, warmth: float) -> None:
        self._memory.best_order[:], self._memory.best_resources[:] = draft.order, draft.holders
        self._memory.state["best"] = math.inf
        self._go_back_to_best()

    def advance(self, moves: int, share: float) -> int:
        state = self._memory.state[0]
        if state["step"] > state["improved_at"] + _PATIENCE:
            state["improved_at"] = state["step"]
            self._go_back_to_best()
        return walk(self._shop, self._memory, moves, _TENURE)

    def best(self) -> Draft:
        return Draft(self._memory.best_order.copy(), self._memory.best_resources.copy())

    def _go_back_to_best(self) -> None:
        shop, order, resources = self._shop, self._memory.best_order, self._memory.best_resources
        shop.operations["resource"] = resources
        shop.operations["work"] = shop.work[np.arange(len(order)), resources]
        for resource in range(len(shop.lengths)):
            sequence = order[resources[order] == resource]
            shop.sequences[resource, : len(sequence)], shop.lengths[resource] = sequence, len(sequence)
            shop.operations["place"][sequence] = np.arange(len(sequence))


def _mean_work(layout: Layout) -> Floats:
    model = layout.model
    work = np.full((len(layout.tasks), layout.resources), np.inf)
    for number, task in enumerate(model.tasks):
        if layout.crew_size[number]:
            able = list(layout.trade_of(number).able)
            work[number, able] = (model.paces[model.pace_row[task["skill"], able]] * task["duration"]).mean(axis=1)
        else:
            (kind,) = layout.equipment[number]
            work[number, layout.units[kind]] = task["duration"].mean()
    return work
