"""Serial schedule generation and forward-backward improvement, on a grid of whole time steps.

What is free of all pools in one step is packed into one integer, with a guard bit above each pool's count. One
subtraction then takes a task's needs from every pool, and a guard bit that falls shows that one ran short.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from wrenchtime.engine.kernels.jit import inlined, routine
from wrenchtime.engine.kernels.records import Ints
from wrenchtime.engine.search.makespan.network import Arcs
from wrenchtime.engine.search.makespan.rcpsp.crews import seat_crew

Packed = NDArray[np.int64]


class Project(NamedTuple):
    duration: Ints
    release: Ints
    needs: Packed
    capacity: int
    """With its guard bits set."""
    guards: int
    predecessors: Arcs
    successors: Arcs
    first_seat: Ints
    """By task, and one more for the end. There are none if technicians are pools too."""
    seats: Packed


class Timetable(NamedTuple):
    """Where one schedule is worked out."""

    order: Ints
    finish: Ints
    free: Packed
    """By step. It is all `capacity` between schedules."""
    busy: Packed
    """By step, the technicians. It is all 0 between schedules."""
    crews: Packed
    """By task. A pass keeps those of the one before where it can."""
    seated: Packed
    counts: Ints
    spare: Ints


@inlined
def schedule(project: Project, timetable: Timetable, forward: bool) -> int:
    """Starts each task of the order as early as it fits, in time that runs either way. Returns the makespan."""
    links = project.predecessors if forward else project.successors
    free, makespan = timetable.free, 0
    for index in range(len(timetable.order)):
        task = timetable.order[index]
        ready = ready_at(links, timetable, task, project.release[np.uint32(task)] * forward)
        start = first_room(project, timetable, task, ready)
        if len(project.seats) and project.first_seat[task + 1] > project.first_seat[task]:
            start = _with_a_crew(project, timetable, task, start)
        occupy(project, timetable, task, start)
        makespan = max(makespan, timetable.finish[np.uint32(task)])
    for step in range(makespan):
        free[step], timetable.busy[step] = project.capacity, 0
    return makespan


@inlined
def ready_at(earlier: Arcs, timetable: Timetable, task: int, release: int) -> int:
    row = np.uint32(task)
    for edge in range(earlier.edges[row], earlier.edges[np.uint32(task + 1)]):
        release = max(release, timetable.finish[earlier.tasks[edge]])
    return release


@inlined
def first_room(project: Project, timetable: Timetable, task: int, start: int) -> int:
    """The first step from `start` on at which the pools can spare what a task needs until it is done."""
    length, needs = project.duration[np.uint32(task)], project.needs[np.uint32(task)]
    # Looking from the end, a clash rules out every start up to it at once.
    step, checked = start + length - 1, start
    while step >= checked:
        if (timetable.free[np.uint32(step)] - needs) & project.guards == project.guards:
            step -= 1
        else:
            checked, start = start + length, step + 1
            step = start + length - 1
    return start


@inlined
def _with_a_crew(project: Project, timetable: Timetable, task: int, start: int) -> int:
    """The first step from `start` on at which a crew is free for the task too. It is booked."""
    first, end, length = project.first_seat[task], project.first_seat[task + 1], project.duration[task]
    while True:
        busy = 0
        for step in range(start, start + length):
            busy |= timetable.busy[np.uint32(step)]
        crew = seat_crew(project.seats, first, end, ~busy, timetable.crews[task], timetable.seated)
        if crew:
            break
        start += 1
        while not timetable.busy[np.uint32(start - 1)] & ~timetable.busy[np.uint32(start)]:
            start += 1
        start = first_room(project, timetable, task, start)
    timetable.crews[task] = crew
    for step in range(start, start + length):
        timetable.busy[np.uint32(step)] |= crew
    return start


@inlined
def occupy(project: Project, timetable: Timetable, task: int, start: int) -> None:
    finish, needs = start + project.duration[np.uint32(task)], project.needs[np.uint32(task)]
    for step in range(start, finish):
        timetable.free[np.uint32(step)] -= needs
    timetable.finish[np.uint32(task)] = finish


@routine
def turn_round(timetable: Timetable, makespan: int) -> None:
    """Orders the tasks by falling finish, for a pass the other way. Ties are reversed, so precedence holds."""
    counts, order = timetable.counts, timetable.order
    for step in range(makespan + 2):
        counts[step] = 0
    for index in range(len(order)):
        timetable.spare[index] = order[index]
        counts[np.uint32(makespan - timetable.finish[index] + 1)] += 1
    for step in range(makespan):
        counts[step + 1] += counts[step]
    for index in range(len(order) - 1, -1, -1):
        task = np.uint32(timetable.spare[index])
        place = np.uint32(makespan - timetable.finish[task])
        order[np.uint32(counts[place])] = task
        counts[place] += 1


@inlined
def sort_by_start(project: Project, timetable: Timetable, makespan: int) -> None:
    """Turns the order of a forward pass round for the second time. The finishes are lost."""
    for task in range(len(timetable.order)):
        # Seen from the end, a start is a finish.
        timetable.finish[task] = makespan - timetable.finish[task] + project.duration[task]
    turn_round(timetable, makespan)


@inlined
def justify(project: Project, timetable: Timetable, forward: bool) -> tuple[int, int]:
    """Schedules the order, then back and forth to close its gaps, and ends on a forward pass.

    Returns the makespan and the number of passes. The order is left turned round.
    """
    passes, makespan = 3 if forward else 2, 0
    for _ in range(passes):
        makespan = schedule(project, timetable, forward)
        turn_round(timetable, makespan)
        forward = not forward
    return makespan, passes
