"""Crews for a project in which technicians hold several skills. A set of them is an integer, with a bit for each.

Each seat in a task's crew asks for one skill. Bits are ordered so that the lowest is whom other tasks will miss least.
"""

from collections import defaultdict
from functools import reduce
from operator import or_
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from wrenchtime.engine.kernels.jit import inlined
from wrenchtime.engine.kernels.records import Floats
from wrenchtime.engine.problem.data import ProblemData

MOST_TECHNICIANS = 63
Sets = NDArray[np.int64]


class Seats(NamedTuple):
    people: list[int]
    """By bit."""
    able: list[list[int]]
    """By task and seat, those with the least choice first."""


def seats_of(data: ProblemData, work: Floats) -> Seats | None:
    """None if there are too many technicians, any is pinned, or one member may have to cover several needs."""
    if len(data.names) > MOST_TECHNICIANS:
        return None
    seats, load = [], defaultdict[frozenset[int], float](float)
    for task, mode in enumerate(data.modes):
        requirement, own = data.requirement_of(task), data.arrays.requirements[mode.requirement]
        needs, meets = (
            data.arrays.needs[own["first_need"] : own["need_end"]],
            data.arrays.eligibility["meets"][mode.requirement],
        )
        if requirement.pinned or (len(needs) > 1 and not own["one_skill_each"]):
            return None
        holders = (frozenset(x for x in requirement.able if meets[x] >> place & 1) for place in range(len(needs)))
        seats.append([able for able, count in zip(holders, needs["count"].tolist(), strict=True) for _ in range(count)])
        seats[-1] += [requirement.able] * (0 if own["free_size"] else requirement.size - len(seats[-1]))
        for able in seats[-1]:
            load[able] += work[task] / len(able)
    # Squaring lets one scarce skill outweigh a few common ones.
    people = sorted(range(len(data.names)), key=lambda each: sum(x**2 for able, x in load.items() if each in able))
    as_bits = {able: sum(1 << bit for bit, each in enumerate(people) if each in able) for able in load}
    return Seats(people, [sorted((as_bits[able] for able in own), key=int.bit_count) for own in seats])


def bottlenecks(seats: Seats) -> list[int]:
    """Everybody, and the holders of each skill. No more seats that only a group can fill are ever taken than it has."""
    groups = sorted({able for own in seats.able for able in own}, key=int.bit_count)
    return list(dict.fromkeys([reduce(or_, groups, 0), *groups])) if groups else []


@inlined
def seat_crew(able: Sets, first: int, end: int, free: int, wished: int, seated: Sets) -> int:
    """A crew for some seats, of those who are free, and if it can of those who are `wished`. 0 if there is none."""
    crew = 0
    for seat in range(first, end):
        idle = able[seat] & free & ~crew
        seated[seat - first] = joined = _first_of(idle, wished)
        if not idle:
            joined = _by_chain(able, first, seat, free & ~crew, wished, seated)
        if not joined:
            return 0
        crew |= joined
    return crew


@inlined
def _first_of(people: int, wished: int) -> int:
    chosen = people & wished if people & wished else people
    return chosen & -chosen


@inlined
def _by_chain(able: Sets, first: int, vacancy: int, idle: int, wished: int, seated: Sets) -> int:
    """Breadth first: a seat takes somebody from a second, which takes from a third, until one finds somebody idle."""
    queue, takers, head, tail, seen = seated[MOST_TECHNICIANS:], seated[2 * MOST_TECHNICIANS :], 0, 1, 0
    queue[0] = vacancy - first
    while head < tail:
        seat, head = queue[head], head + 1
        if able[first + seat] & idle:
            joined = moving = _first_of(able[first + seat] & idle, wished)
            while seat != vacancy - first:
                displaced, seated[seat] = seated[seat], moving
                moving, seat = displaced, takers[seat]
            seated[seat] = moving
            return joined
        for other in range(vacancy - first):
            if seated[other] & able[first + seat] & ~seen:
                seen, queue[tail], takers[other], tail = seen | seated[other], other, seat, tail + 1
    return 0
