"""Sees a site as a project: pools of like units, and tasks that each need some of them for a while."""

from collections.abc import Iterable, Sequence
from itertools import accumulate, chain
from typing import NamedTuple

import numpy as np

from wrenchtime.engine.kernels.lanes import LIKELY
from wrenchtime.engine.kernels.records import Floats, Ints
from wrenchtime.engine.problem.arrays import NOBODY, Solution
from wrenchtime.engine.problem.data import ProblemData
from wrenchtime.engine.search.makespan.network import arcs_of, mean_work, releases_of
from wrenchtime.engine.search.makespan.rcpsp.crews import Seats, Sets, bottlenecks, seats_of
from wrenchtime.engine.search.makespan.rcpsp.scheduling import Project

WORD_BITS = 63
_MOST_STEPS = 30_000
"""For all tasks one after another. A finish then fits in 16 bits."""
_STEPS_FOR_EACH_TASK = 60
_MOST_TASKS = 2000


class Pools(NamedTuple):
    units: list[tuple[int, ...]]
    """The resources in each pool."""
    needs: list[dict[int, int]]
    """By task, how many it needs of each pool, in the order of its visits."""
    work: Floats
    """By task, its mean working time."""
    seats: Seats | None
    """Unless technicians are pools too."""


def pools_of(data: ProblemData) -> Pools | None:
    """None if those who can do a task differ in pace, or there are too many tasks or pools."""
    if len(data.tasks) > _MOST_TASKS:
        return None
    work, stocks, crews = data.durations[:, LIKELY].copy(), data.stocks, []
    for task in range(len(data.tasks)):
        requirement = data.requirement_of(task)
        able = sorted(requirement.able)
        minutes = mean_work(data, task, able) if able else work[task : task + 1]
        if (minutes != minutes[0]).any():
            return None
        work[task] = minutes[0]
        crews.append([(tuple(able), requirement.size)] * bool(requirement.size))
    teams = {able for own in crews for able, _ in own}
    are_pools = sum(map(len, teams)) == len(set().union(*teams)) and not any(
        mode.task.needs or (data.requirement_of(task).pinned and data.requirement_of(task).others)
        for task, mode in enumerate(data.modes)
    )
    seats = None if are_pools else seats_of(data, work)
    if not are_pools and seats is None:
        return None
    numbers: dict[tuple[int, ...], int] = {}
    needs = []
    for own, mode in zip(crews, data.modes, strict=True):
        units = [
            (tuple(stocks[kind].resources), stocks[kind].lots_for(count)) for kind, count in mode.equipment.items()
        ]
        needs.append({numbers.setdefault(pool, len(numbers)): count for pool, count in own * are_pools + units})
    spare_bits = WORD_BITS - sum(bits_for(len(pool)) for pool in numbers)
    return Pools(list(numbers), needs, work, seats) if spare_bits >= 0 else None


def bits_for(units: int) -> int:
    """What a pool takes of the word: its count, and a guard bit."""
    return units.bit_length() + 1


def pack(sizes: Sequence[int], counts: Iterable[tuple[int, int]]) -> int:
    """Pairs of a pool and a count as one word, where the pools have those sizes."""
    shifts = [0, *accumulate(map(bits_for, sizes))]
    return sum(count << shifts[pool] for pool, count in counts)


def project_of(data: ProblemData, pools: Pools) -> Project:
    sizes, counts = [len(pool) for pool in pools.units], [dict(each) for each in pools.needs]
    seats = pools.seats.able if pools.seats else [[] for _ in counts]
    for group in bottlenecks(pools.seats) if pools.seats else ():
        if sum(map(bits_for, [*sizes, group.bit_count()])) <= WORD_BITS:
            for own, able in zip(counts, seats, strict=True):
                own[len(sizes)] = sum(each & ~group == 0 for each in able)
            sizes.append(group.bit_count())
    needs, work = [pack(sizes, each.items()) for each in counts], pools.work
    guards = pack(sizes, enumerate(1 << size.bit_length() for size in sizes))
    duration, release = _in_steps(work, releases_of(data))
    # Even a task that takes no time must find its people and units free.
    duration[(duration == 0) & np.array([bool(need or own) for need, own in zip(needs, seats, strict=True)])] = 1
    links = arcs_of(data.predecessors), arcs_of(data.successors)
    first_seat = np.cumsum([0, *map(len, seats)]).astype(np.int32)
    return Project(
        duration,
        release,
        np.array(needs, np.int64),
        guards + pack(sizes, enumerate(sizes)),
        guards,
        *links,
        first_seat,
        np.array(list(chain(*seats)), np.int64),
    )


def _in_steps(work: Floats, release: Floats) -> tuple[Ints, Ints]:
    """Exact if a step of reasonable length divides all times, and otherwise rounded up."""
    exact = int(np.gcd.reduce(np.round(np.append(work, release) * 1000).astype(np.int64))) / 1000
    steps = min(_MOST_STEPS - len(work) - 1, _STEPS_FOR_EACH_TASK * len(work))
    step = max(exact, (work.sum() + release.max()) / steps) or 1.0
    return np.ceil(work / step - 1e-9).astype(np.int32), np.ceil(release / step - 1e-9).astype(np.int32)


def solution_of(
    data: ProblemData, pools: Pools, first: Solution, order: Ints, start: Ints, finish: Ints, crews: Sets
) -> Solution:
    """Gives each task, by rising start, the units of its pools that came free last before it."""
    resources, free = np.full(data.first_visit[-1], NOBODY, np.int32), [0] * data.resources
    starts, finishes = start.tolist(), finish.tolist()
    for task in order.tolist():
        visit, begins = data.first_visit[task], starts[task]
        if pools.seats:
            crew = [person for bit, person in enumerate(pools.seats.people) if crews[task] >> bit & 1]
            resources[visit : visit + len(crew) * bool(pools.seats.able[task])] = crew if pools.seats.able[task] else []
            visit += data.crew_size[task]
        for pool, count in pools.needs[task].items():
            idle = sorted(pools.units[pool], key=lambda unit: (free[unit] > begins, abs(free[unit] - begins)))
            for unit in idle[:count]:
                resources[visit], free[unit] = unit, max(free[unit], finishes[task])
                visit += 1
    return first._replace(order=order.copy(), resources=resources)
