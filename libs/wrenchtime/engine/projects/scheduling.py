"""Serial schedule generation and forward-backward improvement, on a grid of whole time steps.

What is free of all pools in one step is packed into one integer, with a guard bit above each pool's count. One
subtraction then takes a task's needs from every pool, and a guard bit that falls shows that one ran short.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from wrenchtime.engine.arrays import Ints
from wrenchtime.engine.compiling import inlined, routine
from wrenchtime.engine.networks import Links

Packed = NDArray[np.int64]


class Project(NamedTuple):
    duration: Ints
    release: Ints
    needs: Packed
    capacity: int
    """With its guard bits set."""
    guards: int
    predecessors: Links
    successors: Links


class Bench(NamedTuple):
    """Where one schedule is worked out."""

    order: Ints
    finish: Ints
    free: Packed
    """By step. It is all `capacity` between schedules."""
    counts: Ints
    spare: Ints


@routine
def schedule(project: Project, bench: Bench, forward: bool) -> int:
    """Starts each task of the order as early as it fits, in time that runs either way. Returns the makespan."""
    links = project.predecessors if forward else project.successors
    free, makespan = bench.free, 0
    for index in range(len(bench.order)):
        task = np.uint32(bench.order[index])
        start, length, needs = project.release[task] * forward, project.duration[task], project.needs[task]
        for edge in range(links.edges[task], links.edges[task + 1]):
            start = max(start, bench.finish[links.tasks[edge]])
        # Looking from the end, a clash rules out every start up to it at once.
        step, checked = start + length - 1, start
        while step >= checked:
            if (free[np.uint32(step)] - needs) & project.guards == project.guards:
                step -= 1
            else:
                checked, start = start + length, step + 1
                step = start + length - 1
        for step in range(start, start + length):
            free[np.uint32(step)] -= needs
        bench.finish[task] = start + length
        makespan = max(makespan, start + length)
    for step in range(makespan):
        free[step] = project.capacity
    return makespan


@routine
def turn_round(bench: Bench, makespan: int) -> None:
    """Orders the tasks by falling finish, for a pass the other way. Ties are reversed, so precedence holds."""
    counts, order = bench.counts, bench.order
    for step in range(makespan + 2):
        counts[step] = 0
    for index in range(len(order)):
        bench.spare[index] = order[index]
        counts[np.uint32(makespan - bench.finish[index] + 1)] += 1
    for step in range(makespan):
        counts[step + 1] += counts[step]
    for index in range(len(order) - 1, -1, -1):
        task = np.uint32(bench.spare[index])
        place = np.uint32(makespan - bench.finish[task])
        order[np.uint32(counts[place])] = task
        counts[place] += 1


@inlined
def justify(project: Project, bench: Bench, forward: bool) -> tuple[int, int]:
    """Schedules the order, then back and forth to close its gaps, and ends on a forward pass.

    Returns the makespan and the number of passes. The order is left turned round.
    """
    passes, makespan = 3 if forward else 2, 0
    for _ in range(passes):
        makespan = schedule(project, bench, forward)
        turn_round(bench, makespan)
        forward = not forward
    return makespan, passes
