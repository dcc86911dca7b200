"""A steady-state genetic algorithm over orders of tasks, which keeps its members apart until late in the search."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from wrenchtime.engine.arrays import Ints
from wrenchtime.engine.compiling import inlined, kernel
from wrenchtime.engine.networks import Links
from wrenchtime.engine.projects.scheduling import Bench, Project, justify, sort_by_start
from wrenchtime.engine.randomness import Generator, below

UNBORN = 2**30
"""The makespan of a place in the population that is still empty."""


class Population(NamedTuple):
    orders: Ints
    """By member: the tasks by rising start, and by falling finish."""
    finishes: NDArray[np.int16]
    makespans: Ints
    random: Generator


@kernel
def breed(project: Project, bench: Bench, population: Population, moves: int, spacing: int, mutations: int) -> int:
    """Members nearer than `spacing`, in steps summed over tasks, compete for one place. Returns the tasks placed."""
    placed = 0
    while placed < moves:
        forward = below(population.random, 2) == 0
        conceive(project, bench, population, forward, mutations)
        makespan, passes = justify(project, bench, forward)
        placed += passes * len(bench.order)
        member = place_for(population, bench, makespan, spacing)
        if member >= 0:
            admit(project, bench, population, member, makespan)
    return placed


@inlined
def is_young(population: Population) -> bool:
    return bool(population.makespans[-1] == UNBORN)


@inlined
def conceive(project: Project, bench: Bench, population: Population, forward: bool, mutations: int) -> tuple[int, int]:
    """Puts a child's order on the bench, for a pass that way. Returns its parents."""
    random, young = population.random, is_young(population)
    father, mother = _parent(population), _parent(population)
    if young:
        father = mother = _worst(population) // 2
    way = 0 if forward else 1
    _cross(population.orders[father, way], population.orders[mother, way], bench, random)
    shifts = 0 if population.makespans[0] == UNBORN else 3 * len(bench.order) if young else below(random, mutations + 1)
    for _ in range(shifts):
        _shift_one(project.predecessors if forward else project.successors, bench, random)
    return father, mother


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
def _cross(father: Ints, mother: Ints, bench: Bench, random: Generator) -> None:
    """The father's order, with a stretch in the middle filled in the mother's."""
    count, taken = len(father), bench.spare
    first, second = below(random, count + 1), below(random, count + 1)
    for index in range(count):
        taken[index] = 0
    filled = 0
    for parent, end in ((father, min(first, second)), (mother, max(first, second)), (father, count)):
        index = 0
        while filled < end:
            task = np.uint32(parent[index])
            bench.order[filled] = task
            filled += 1 - taken[task]
            taken[task] = 1
            index += 1


@inlined
def _shift_one(earlier: Links, bench: Bench, random: Generator) -> None:
    """Brings a task forward in the order, but not past a task that it waits for."""
    order, place = bench.order, below(random, len(bench.order))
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
def place_for(population: Population, bench: Bench, makespan: int, spacing: int) -> int:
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
            distance = np.int32(distance + np.int32(abs(np.int32(finishes[task] - bench.finish[task]))))
        if distance <= spacing:
            if population.makespans[member] < makespan:
                return -1
            if rival < 0 or population.makespans[member] > population.makespans[rival]:
                rival = member
    return worst if rival < 0 else rival


@inlined
def admit(project: Project, bench: Bench, population: Population, member: int, makespan: int) -> None:
    population.makespans[member] = makespan
    for index in range(len(bench.order)):
        population.orders[member, 1, index] = bench.order[index]
        population.finishes[member, index] = bench.finish[index]
    sort_by_start(project, bench, makespan)
    for index in range(len(bench.order)):
        population.orders[member, 0, index] = bench.order[index]
