"""What the searches for a short makespan share: mean durations, and precedence as plain arrays."""

from itertools import chain
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from wrenchtime.engine.kernels.lanes import LEAST, LIKELY, MOST, means
from wrenchtime.engine.kernels.records import Floats
from wrenchtime.engine.problem.data import ProblemData
from wrenchtime.engine.timing.schedule import empty_schedule


class Arcs(NamedTuple):
    """Task `t` is linked to `tasks[edges[t] : edges[t + 1]]`."""

    edges: NDArray[np.uint32]
    tasks: NDArray[np.uint32]


def arcs_of(lists: list[list[int]]) -> Arcs:
    return Arcs(np.cumsum([0, *map(len, lists)]).astype(np.uint32), np.fromiter(chain(*lists), np.uint32))


def is_certain(data: ProblemData) -> bool:
    values = np.delete(
        data.derived(empty_schedule).estimates["value"], np.s_[len(data.tasks) : 2 * len(data.tasks)], axis=0
    )
    return bool((values[:, LEAST] == values[:, MOST]).all())


def releases_of(data: ProblemData) -> Floats:
    return np.asarray(np.maximum(data.releases[:, LIKELY], 0))


def mean_work(data: ProblemData, task: int, people: list[int]) -> Floats:
    """At the pace of each of some technicians."""
    paces = data.derived(empty_schedule).estimates["value"][
        data.arrays.eligibility["pace"][data.modes[task].requirement, people]
    ]
    return means(paces * data.durations[task])
