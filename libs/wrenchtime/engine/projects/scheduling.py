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


@inlined
def schedule(project: Project, bench: Bench, forward: bool) -> int:
    """Starts each task of the order as early as it fits, in time that runs either way. Returns the makespan."""
    links = project.predecessors if forward else project.successors
    free, makespan = bench.free, 0
    for index in range(len(bench.order)):
        task = bench.order[index]
        ready = ready_at(links, bench, task, project.release[np.uint32(task)] * forward)
        occupy(project, bench, task, first_room(project, bench, task, ready))
        makespan = max(makespan, bench.finish[np.uint32(task)])
    for step in range(makespan):
        free[step] = project.capacity
    return makespan


@inlined
def ready_at(earlier: Links, bench: Bench, task: int, release: int) -> int:
    row = np.uint32(task)
    for edge in range(earlier.edges[row], earlier.edges[np.uint32(task + 1)]):
        release = max(release, bench.finish[earlier.tasks[edge]])
    return release


@inlined
def first_room(project: Project, bench: Bench, task: int, start: int) -> int:
    """The first step from `start` on at which the pools can spare what a task needs until it is done."""
    length, needs = project.duration[np.uint32(task)], project.needs[np.uint32(task)]
    # Looking from the end, a clash rules out every start up to it at once.
    step, checked = start + length - 1, start
    while step >= checked:
        if (bench.free[np.uint32(step)] - needs) & project.guards == project.guards:
            step -= 1
        else:
            checked, start = start + length, step + 1
            step = start + length - 1
    return start


@inlined
def occupy(project: Project, bench: Bench, task: int, start: int) -> None:
    finish, needs = start + project.duration[np.uint32(task)], project.needs[np.uint32(task)]
    for step in range(start, finish):
        bench.free[np.uint32(step)] -= needs
    bench.finish[np.uint32(task)] = finish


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
def sort_by_start(project: Project, bench: Bench, makespan: int) -> None:
    """Turns the order of a forward pass round for the second time. The finishes are lost."""
    for task in range(len(bench.order)):
        # Seen from the end, a start is a finish.
        bench.finish[task] = makespan - bench.finish[task] + project.duration[task]
    turn_round(bench, makespan)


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
