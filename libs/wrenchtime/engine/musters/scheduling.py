"""Serial schedule generation in which a task starts only when there are people for it."""

from wrenchtime.engine.compiling import inlined, routine
from wrenchtime.engine.musters.arrays import Muster
from wrenchtime.engine.musters.seating import seat
from wrenchtime.engine.projects.scheduling import Bench, Project, first_room, occupy, ready_at
from wrenchtime.engine.randomness import Generator

_LOOKS_IN_A_MOVE = 32


@routine
def schedule_crews(project: Project, bench: Bench, muster: Muster, evictions: int, random: Generator) -> int:
    """A forward pass over the order. Returns the makespan."""
    makespan = 0
    for task in range(len(bench.order)):
        muster.crews[task] = 0
    for placed in range(len(bench.order)):
        task = bench.order[placed]
        start = ready_at(project.predecessors, bench, task, project.release[task])
        while True:
            start = first_room(project, bench, task, start)
            muster.effort[0] += 1 + placed // _LOOKS_IN_A_MOVE
            next_finish = _meet(project, bench, muster, placed, start)
            if seat(muster, task, evictions, random):
                break
            _part(muster, task)
            start = next_finish
        occupy(project, bench, task, start)
        makespan = max(makespan, bench.finish[task])
    for step in range(makespan):
        bench.free[step] = project.capacity
    return makespan


@inlined
def _meet(project: Project, bench: Bench, muster: Muster, placed: int, start: int) -> int:
    """Puts the next task of the order beside those that it would share time with. Returns when the first ends."""
    task = bench.order[placed]
    finish, next_finish, count = start + project.duration[task], len(bench.free), 1
    muster.beside[task, 0] = task
    for index in range(placed):
        other = bench.order[index]
        if bench.finish[other] > start and bench.finish[other] - project.duration[other] < finish:
            muster.beside[task, count] = other
            muster.beside[other, muster.beside_count[other]] = task
            muster.beside_count[other] += 1
            count += 1
            next_finish = min(next_finish, bench.finish[other])
    muster.beside_count[task] = count
    return next_finish


@inlined
def _part(muster: Muster, task: int) -> None:
    """Undoes the latest meeting."""
    for index in range(1, muster.beside_count[task]):
        muster.beside_count[muster.beside[task, index]] -= 1
