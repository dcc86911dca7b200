"""A population of project schedules as Python uses it."""

import numpy as np

from wrenchtime.engine.arrays import Draft, Ints, Prices
from wrenchtime.engine.layout import Layout
from wrenchtime.engine.projects.breeding import UNBORN, Population, breed
from wrenchtime.engine.projects.pools import draft_of, pack, pools_of, project_of
from wrenchtime.engine.projects.scheduling import Bench, Project
from wrenchtime.engine.randomness import Generator

_MEMBERS = 120
_SPACING = 0.03
"""At first, as a share of the makespan for each task. It falls to none."""
_MUTATIONS = 4
"""At most, for each child."""


class ProjectSearch:
    """Shortens the makespan of the mean durations."""

    def __init__(self, layout: Layout, prices: Prices, random: Generator) -> None:
        pools = pools_of(layout)
        assert pools is not None
        self._layout, self._pools, self._random = layout, pools, random
        sizes = [len(pool) for pool in pools.units]
        self._project = project_of(layout, sizes, [pack(sizes, each.items()) for each in pools.needs], pools.work)

    def start(self, draft: Draft, warmth: float) -> None:
        self._first, self._bench = draft, bench_for(self._project)
        self._population = unborn_population(draft.order, _MEMBERS, self._random)

    def advance(self, moves: int, share: float) -> int:
        spacing = spacing_for(self._population, share)
        return breed(self._project, self._bench, self._population, moves, spacing, _MUTATIONS)

    def best(self) -> Draft:
        population = self._population
        best = int(population.makespans.argmin())
        if population.makespans[best] == UNBORN:
            return self._first
        finish = population.finishes[best].astype(np.int32)
        start, order = finish - self._project.duration, population.orders[best, 0]
        # A task that takes no time goes ahead of those that start with it, or it would have to wait for them.
        return draft_of(self._layout, self._pools, order[np.lexsort((finish[order], start[order]))], start, finish)


def bench_for(project: Project) -> Bench:
    steps = int(project.duration.sum() + project.release.max()) + 2
    order, finish, spare = np.zeros((3, len(project.duration)), np.int32)
    return Bench(order, finish, np.full(steps, project.capacity, np.int64), np.zeros(steps, np.int32), spare)


def unborn_population(order: Ints, members: int, random: Generator) -> Population:
    """Its first member will be made from that order."""
    orders = np.tile(np.array([order, order[::-1]], np.int32), (members, 1, 1))
    return Population(orders, np.zeros((members, len(order)), np.int16), np.full(members, UNBORN, np.int32), random)


def spacing_for(population: Population, share: float) -> int:
    return int(_SPACING * (1 - share) * int(population.makespans.min()) * population.finishes.shape[1])
