"""A shop's sequences, and the longest paths through them."""

from typing import NamedTuple

import numpy as np

from wrenchtime.engine.kernels.jit import inlined
from wrenchtime.engine.kernels.randomness import Generator, below
from wrenchtime.engine.kernels.records import Floats, Ints, Records
from wrenchtime.engine.search.makespan.network import Arcs

OPERATION = np.dtype(
    [
        ("release", "f8"),
        ("work", "f8"),
        ("ready", "f8"),  # when its release and its predecessors let it start
        ("head", "f8"),  # its earliest start
        ("onward", "f8"),  # the longest path from its finish through a successor
        ("tail", "f8"),  # the longest path from its finish
        ("resource", "u4"),
        ("place", "i4"),
        ("predecessors", "i4"),
        ("waiting", "i4"),
    ],
    align=True,
)
CLOSE = 1e-6


class Shop(NamedTuple):
    operations: Records
    work: Floats
    """By task and resource; infinite where the resource cannot serve."""
    able: Arcs
    predecessors: Arcs
    successors: Arcs
    sequences: Ints
    """By resource, its tasks in order."""
    lengths: Ints
    order: Ints
    """All tasks, each after those that it waits for."""
    path: Ints


@inlined
def find_paths(shop: Shop) -> float:
    """Sets every head and tail. Returns the makespan."""
    operations, order, count, makespan = shop.operations, shop.order, 0, 0.0
    for index in range(len(operations)):
        own = operations[index]
        own.waiting = own.predecessors + (own.place > 0)
        own.ready = own.head = own.release
        order[count] = index
        count += own.waiting == 0
    for index in range(len(operations)):
        task = np.uint32(order[index])
        own = operations[task]
        own.head = max(own.head, own.ready)
        finish = own.head + own.work
        makespan = max(makespan, finish)
        for edge in range(shop.successors.edges[task], shop.successors.edges[task + 1]):
            later = operations[shop.successors.tasks[edge]]
            later.ready, later.waiting, order[count] = (
                max(later.ready, finish),
                later.waiting - 1,
                shop.successors.tasks[edge],
            )
            count += later.waiting == 0
        if own.place + 1 < shop.lengths[own.resource]:
            order[count] = shop.sequences[own.resource, own.place + 1]
            later = operations[np.uint32(order[count])]
            later.head, later.waiting = finish, later.waiting - 1
            count += later.waiting == 0
    for index in range(len(operations) - 1, -1, -1):
        task = np.uint32(order[index])
        own = operations[task]
        own.onward = 0.0
        for edge in range(shop.successors.edges[task], shop.successors.edges[task + 1]):
            later = operations[shop.successors.tasks[edge]]
            own.onward = max(own.onward, later.work + later.tail)
        own.tail = max(own.onward, rest_from(shop, own.resource, own.place + 1))
    return makespan


@inlined
def free_at(shop: Shop, resource: int, place: int) -> float:
    """When the task before a place in a sequence ends."""
    if place == 0:
        return 0.0
    before = shop.operations[np.uint32(shop.sequences[resource, place - 1])]
    return float(before.head + before.work)


@inlined
def rest_from(shop: Shop, resource: int, place: int) -> float:
    """The longest path from the start of the task at a place in a sequence."""
    if place >= shop.lengths[resource]:
        return 0.0
    own = shop.operations[np.uint32(shop.sequences[resource, place])]
    return float(own.work + own.tail)


@inlined
def critical_path(shop: Shop, makespan: float, random: Generator) -> int:
    """Lists one longest path in `path`, chosen at random and from its end. Returns its length."""
    operations, task, ties, length = shop.operations, -1, 0, 0
    for last in range(len(operations)):
        if operations[last].head + operations[last].work > makespan - CLOSE:
            ties += 1
            task = last if below(random, ties) == 0 else task
    while task >= 0:
        shop.path[length], own, edges = task, operations[task], shop.predecessors.edges[task : task + 2]
        task, ties, length = -1, 0, length + 1
        if own.place > 0 and free_at(shop, own.resource, own.place) > own.head - CLOSE:
            task, ties = shop.sequences[own.resource, own.place - 1] + 0, 1
        for edge in range(edges[0], edges[1]):
            earlier = operations[shop.predecessors.tasks[edge]]
            if earlier.head + earlier.work > own.head - CLOSE:
                ties += 1
                task = shop.predecessors.tasks[edge] + 0 if below(random, ties) == 0 else task
    return length


@inlined
def _may_lead_to(shop: Shop, first: int, second: int) -> bool:
    """False if heads and tails rule out a path from one task to another."""
    source, target = shop.operations[first], shop.operations[second]
    by_heads: bool = source.head + source.work <= target.head + CLOSE
    return first == second or (by_heads and source.tail >= target.work + target.tail - CLOSE)


@inlined
def may_follow(shop: Shop, task: int, other: int) -> bool:
    """Whether a task can surely go after another: no path leads from one of its successors to the other."""
    cycle = False
    for edge in range(shop.successors.edges[task], shop.successors.edges[task + 1]):
        cycle |= _may_lead_to(shop, shop.successors.tasks[edge], other)
    return not cycle


@inlined
def may_precede(shop: Shop, task: int, other: int) -> bool:
    """Whether a task can surely go before another: no path leads from the other to one of its predecessors."""
    cycle = False
    for edge in range(shop.predecessors.edges[task], shop.predecessors.edges[task + 1]):
        cycle |= _may_lead_to(shop, other, shop.predecessors.tasks[edge])
    return not cycle


@inlined
def move(shop: Shop, task: int, resource: int, place: int) -> None:
    """Takes a task out of its sequence, and puts it at a place in that one or another."""
    own, sequences = shop.operations[task], shop.sequences
    shop.lengths[own.resource] -= 1
    for index in range(own.place, shop.lengths[own.resource]):
        sequences[own.resource, index] = sequences[own.resource, index + 1]
        shop.operations[sequences[own.resource, index]].place = index
    for index in range(shop.lengths[resource], place, -1):
        sequences[resource, index] = sequences[resource, index - 1]
        shop.operations[sequences[resource, index]].place = index
    shop.lengths[resource] += 1
    sequences[resource, place], own.resource, own.place, own.work = task, resource, place, shop.work[task, resource]
