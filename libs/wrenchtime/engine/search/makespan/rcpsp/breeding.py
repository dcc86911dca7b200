"""A steady-state genetic algorithm over orders of tasks, which keeps its members apart until late in the search."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from wrenchtime.engine.kernels.jit import inlined, kernel
from wrenchtime.engine.kernels.randomness import Generator, below, bits
from wrenchtime.engine.kernels.records import Ints
from wrenchtime.engine.search.makespan.network import Arcs
from wrenchtime.engine.search.makespan.rcpsp.scheduling import Project, Timetable, justify, sort_by_start

_MOST_AFRESH = 6
"""Of a child's crews."""
UNBORN = 2**30
"""The makespan of a place in the population that is still empty."""


class Population(NamedTuple):
    orders: Ints
    """By member: the tasks by rising start, and by falling finish."""
    finishes: NDArray[np.int16]
    crews: NDArray[np.int64]
    makespans: Ints
    random: Generator


@kernel
def breed(
    project: Project, timetable: Timetable, population: Population, moves: int, spacing: int, mutations: int
) -> int:
    """Members nearer than `spacing`, in steps summed over tasks, compete for one place. Returns the tasks placed."""
    placed = 0
    while placed < moves:
        forward = below(population.random, 2) == 0
        father, mother = conceive(project, timetable, population, forward, mutations)
        if len(project.seats):
            _inherit_crews(timetable, population, father, mother)
        makespan, passes = justify(project, timetable, forward)
        placed += passes * len(timetable.order)
        member = place_for(population, timetable, makespan, spacing)
        if member >= 0:
            admit(project, timetable, population, member, makespan)
    return placed


@inlined
def is_young(population: Population) -> bool:
    return bool(population.makespans[-1] == UNBORN)


@inlined
def conceive(
    project: Project, timetable: Timetable, population: Population, forward: bool, mutations: int
) -> tuple[int, int]:
    """Puts a child's order on the timetable, for a pass that way. Returns its parents."""
    random, young = population.random, is_young(population)
    father, mother = _parent(population), _parent(population)
    if young:
        father = mother = _worst(population) // 2
    way = 0 if forward else 1
    _cross(population.orders[father, way], population.orders[mother, way], timetable, random)
    shifts = (
        0 if population.makespans[0] == UNBORN else 3 * len(timetable.order) if young else below(random, mutations + 1)
    )
    for _ in range(shifts):
        _shift_one(project.predecessors if forward else project.successors, timetable, random)
    return father, mother


@inlined
def _inherit_crews(timetable: Timetable, population: Population, father: int, mother: int) -> None:
    """Those of one parent, or none, so that each task takes whom others will miss least. A few are drawn afresh."""
    random = population.random
    kept, parent = -below(random, 2), father if below(random, 2) else mother
    for task in range(len(timetable.crews)):
        timetable.crews[task] = population.crews[parent, task] & kept
    for _ in range(below(random, 1 + _MOST_AFRESH)):
        timetable.crews[below(random, len(timetable.crews))] = bits(random) * below(random, 2)


@inlined
def _parent(population: Population) -> int:
    first, second = (
        below(population.random, len(population.makespans)),
        below(population.random, len(population.makespans)),
    )
    return first if population.makespans[first] <= population.makespans[second] else second


@inlined
def _worst(population: Population) -> int:
    worst = 0
    for member in range(len(population.makespans)):
        if population.makespans[member] > population.makespans[worst]:
            worst = member
    return worst


@inlined
def _cross(father: Ints, mother: Ints, timetable: Timetable, random: Generator) -> None:
    """The father's order, with a stretch in the middle filled in the mother's."""
    count, taken = len(father), timetable.spare
    first, second = below(random, count + 1), below(random, count + 1)
    for index in range(count):
        taken[index] = 0
    filled = 0
    for parent, end in ((father, min(first, second)), (mother, max(first, second)), (father, count)):
        index = 0
        while filled < end:
            task = np.uint32(parent[index])
            timetable.order[filled] = task
            filled += 1 - taken[task]
            taken[task] = 1
            index += 1


@inlined
def _shift_one(earlier: Arcs, timetable: Timetable, random: Generator) -> None:
    """Brings a task forward in the order, but not past a task that it waits for."""
    order, place = timetable.order, below(random, len(timetable.order))
    task = order[place]
    for _ in range(1 + below(random, len(order) // 3 + 1)):
        blocked = place == 0
        for edge in range(earlier.edges[task], earlier.edges[task + 1]):
            blocked |= earlier.tasks[edge] == order[place - 1]
        if blocked:
            break
        order[place], place = order[place - 1], place - 1
    order[place] = task


@inlined
def place_for(population: Population, timetable: Timetable, makespan: int, spacing: int) -> int:
    """The member that a child replaces: a near one if there is any, else the worst. -1 if that one is better."""
    worst = _worst(population)
    if is_young(population):
        return worst
    if makespan > population.makespans[worst]:
        return -1
    rival = -1
    for member in range(len(population.makespans)):
        finishes, distance = population.finishes[member], np.int32(0)
        for task in range(len(finishes)):
            distance = np.int32(distance + np.int32(abs(np.int32(finishes[task] - timetable.finish[task]))))
        if distance <= spacing:
            if population.makespans[member] < makespan:
                return -1
            if rival < 0 or population.makespans[member] > population.makespans[rival]:
                rival = member
    return worst if rival < 0 else rival


@inlined
def admit(project: Project, timetable: Timetable, population: Population, member: int, makespan: int) -> None:
    population.makespans[member] = makespan
    for index in range(len(timetable.order)):
        population.orders[member, 1, index] = timetable.order[index]
        population.finishes[member, index], population.crews[member, index] = (
            timetable.finish[index],
            timetable.crews[index],
        )
    sort_by_start(project, timetable, makespan)
    for index in range(len(timetable.order)):
        population.orders[member, 0, index] = timetable.order[index]
