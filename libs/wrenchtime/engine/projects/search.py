"""A population of project schedules as Python uses it."""

import numpy as np

from wrenchtime.engine.arrays import Draft, Prices
from wrenchtime.engine.layout import Layout
from wrenchtime.engine.projects.breeding import UNBORN, Population, breed
from wrenchtime.engine.projects.pools import draft_of, pools_of, project_of
from wrenchtime.engine.projects.scheduling import Bench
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
        self._project = project_of(layout, pools)

    def start(self, draft: Draft, warmth: float) -> None:
        project, count, self._first = self._project, len(draft.order), draft
        steps = int(project.duration.sum() + project.release.max()) + 2
        order, finish, spare = np.zeros((3, count), np.int32)
        self._bench = Bench(order, finish, np.full(steps, project.capacity, np.int64), np.zeros(steps, np.int32), spare)
        orders = np.tile(np.array([draft.order, draft.order[::-1]], np.int32), (_MEMBERS, 1, 1))
        finishes, makespans = np.zeros((_MEMBERS, count), np.int16), np.full(_MEMBERS, UNBORN, np.int32)
        self._population = Population(orders, finishes, makespans, self._random)

    def advance(self, moves: int, share: float) -> int:
        makespan = int(self._population.makespans.min())
        spacing = int(_SPACING * (1 - share) * makespan * len(self._bench.order))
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
