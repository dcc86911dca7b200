"""A shop as Python uses it."""

import math

import numpy as np

from wrenchtime.engine.kernels.lanes import LIKELY
from wrenchtime.engine.kernels.randomness import Generator
from wrenchtime.engine.kernels.records import Floats
from wrenchtime.engine.problem.arrays import Solution
from wrenchtime.engine.problem.data import ProblemData
from wrenchtime.engine.search.makespan.job_shop.paths import OPERATION, Shop
from wrenchtime.engine.search.makespan.job_shop.tabu import STATE, Memory, walk
from wrenchtime.engine.search.makespan.network import arcs_of, mean_work, releases_of
from wrenchtime.engine.search.state import Costs

MOST_TASKS = 1500
_TENURE = 4
"""The fewest steps for which a move may not be undone."""
_PATIENCE = 20_000
"""Steps without a better plan, after which the walk goes back to the best."""


def is_a_job_shop(data: ProblemData) -> bool:
    one_visit_each = (np.diff(data.first_visit) == 1).all() and all(
        size or mode.equipment for size, mode in zip(data.crew_size, data.modes, strict=True)
    )
    return bool(one_visit_each) and any(data.predecessors) and max(len(data.tasks), data.resources) <= MOST_TASKS


class JobShopSearch:
    """Shortens the makespan of the mean durations."""

    def __init__(self, data: ProblemData, costs: Costs, random: Generator) -> None:
        count, work = len(data.tasks), _mean_work(data)
        operations = np.zeros(count, OPERATION)
        operations["release"] = releases_of(data)
        operations["predecessors"] = [len(each) for each in data.predecessors]
        able = arcs_of([np.flatnonzero(row < np.inf).tolist() for row in work])
        links = arcs_of(data.predecessors), arcs_of(data.successors)
        sequences, lengths = np.zeros((data.resources, count), np.int32), np.zeros(data.resources, np.int32)
        self._shop = Shop(operations, work, able, *links, sequences, lengths, *np.zeros((2, count + 1), np.int32))
        tabu = np.zeros((count, count), np.int64), np.zeros(work.shape, np.int64)
        best = np.zeros((2, count), np.int32)
        self._memory = Memory(*tabu, np.zeros(1, STATE), best[0], best[1], np.zeros(count), random)

    def start(self, solution: Solution, reheat: float) -> None:
        self._first = solution
        self._memory.best_order[:], self._memory.best_resources[:] = solution.order, solution.resources
        self._memory.state["best"] = math.inf
        self._go_back_to_best()

    def advance(self, moves: int, share: float) -> int:
        state = self._memory.state[0]
        if state["step"] > state["improved_at"] + _PATIENCE:
            state["improved_at"] = state["step"]
            self._go_back_to_best()
        return walk(self._shop, self._memory, moves, _TENURE)

    def best(self) -> Solution:
        return self._first._replace(order=self._memory.best_order.copy(), resources=self._memory.best_resources.copy())

    def _go_back_to_best(self) -> None:
        shop, order, resources = self._shop, self._memory.best_order, self._memory.best_resources
        shop.operations["resource"] = resources
        shop.operations["work"] = shop.work[np.arange(len(order)), resources]
        for resource in range(len(shop.lengths)):
            sequence = order[resources[order] == resource]
            shop.sequences[resource, : len(sequence)], shop.lengths[resource] = sequence, len(sequence)
            shop.operations["place"][sequence] = np.arange(len(sequence))


def _mean_work(data: ProblemData) -> Floats:
    work = np.full((len(data.tasks), data.resources), np.inf)
    for task, mode in enumerate(data.modes):
        if data.crew_size[task]:
            able = [
                each
                for each in data.requirement_of(task).able
                if data.arrays.eligibility["meets"][mode.requirement, each]
            ]
            work[task, able] = mean_work(data, task, able)
        else:
            (kind,) = mode.equipment
            work[task, data.stocks[kind].resources] = data.durations[task, LIKELY]
    return work
