"""A population of project schedules as Python uses it."""

import numpy as np

from wrenchtime.engine.kernels.randomness import Generator
from wrenchtime.engine.kernels.records import Ints
from wrenchtime.engine.problem.arrays import Solution
from wrenchtime.engine.problem.data import ProblemData
from wrenchtime.engine.search.makespan.rcpsp.breeding import UNBORN, Population, breed
from wrenchtime.engine.search.makespan.rcpsp.crews import MOST_TECHNICIANS
from wrenchtime.engine.search.makespan.rcpsp.pools import pools_of, project_of, solution_of
from wrenchtime.engine.search.makespan.rcpsp.scheduling import Project, Timetable
from wrenchtime.engine.search.state import Costs

_MEMBERS = 120
_SPACING = 0.03
"""At first, as a share of the makespan for each task. It falls to none."""
_MUTATIONS = 4
"""At most, for each child."""


class RcpspSearch:
    """Shortens the makespan of the mean durations."""

    def __init__(self, data: ProblemData, costs: Costs, random: Generator) -> None:
        pools = pools_of(data)
        assert pools is not None
        self._data, self._pools, self._random = data, pools, random
        self._project = project_of(data, pools)

    def start(self, solution: Solution, reheat: float) -> None:
        self._first, self._timetable = solution, timetable_for(self._project)
        self._population = unborn_population(solution.order, _MEMBERS, self._random)

    def advance(self, moves: int, share: float) -> int:
        spacing = spacing_for(self._population, share)
        return breed(self._project, self._timetable, self._population, moves, spacing, _MUTATIONS)

    def best(self) -> Solution:
        population = self._population
        best = int(population.makespans.argmin())
        if population.makespans[best] == UNBORN:
            return self._first
        finish = population.finishes[best].astype(np.int32)
        start, order = finish - self._project.duration, population.orders[best, 0]
        # A task that takes no time goes ahead of those that start with it, or it would have to wait for them.
        order = order[np.lexsort((finish[order], start[order]))]
        return solution_of(self._data, self._pools, self._first, order, start, finish, population.crews[best])


def timetable_for(project: Project) -> Timetable:
    steps = int(project.duration.sum() + project.release.max()) + 2
    order, finish, spare = np.zeros((3, len(project.duration)), np.int32)
    free, (busy, crews) = (
        np.full(steps, project.capacity, np.int64),
        (np.zeros(each, np.int64) for each in (steps, len(order))),
    )
    return Timetable(
        order, finish, free, busy, crews, np.zeros(3 * MOST_TECHNICIANS, np.int64), np.zeros(steps, np.int32), spare
    )


def unborn_population(order: Ints, members: int, random: Generator) -> Population:
    """Its first member will be made from that order."""
    orders = np.tile(np.array([order, order[::-1]], np.int32), (members, 1, 1))
    finishes, crews = (np.zeros((members, len(order)), kind) for kind in (np.int16, np.int64))
    return Population(orders, finishes, crews, np.full(members, UNBORN, np.int32), random)


def spacing_for(population: Population, share: float) -> int:
    return int(_SPACING * (1 - share) * int(population.makespans.min()) * population.finishes.shape[1])
