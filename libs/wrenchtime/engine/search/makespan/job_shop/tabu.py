"""Tabu search on the critical path.

A task moves within its block, the run of critical tasks on one resource, or to another resource. Heads and
tails give an estimate of each move without making it, after Balas and Vazacopoulos, and Mastrolilli and Gambardella.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from wrenchtime.engine.kernels.jit import inlined, kernel
from wrenchtime.engine.kernels.randomness import Generator, below, uniform
from wrenchtime.engine.kernels.records import Floats, Ints, Records
from wrenchtime.engine.search.makespan.job_shop.paths import (
    CLOSE,
    Shop,
    critical_path,
    find_paths,
    free_at,
    may_follow,
    may_precede,
    move,
    rest_from,
)

STATE = np.dtype(
    [
        ("step", "i8"),
        ("tried", "i8"),
        ("best", "f8"),
        ("improved_at", "i8"),
        ("estimate", "f8"),  # of the move chosen so far in this step, and that move:
        ("task", "i8"),
        ("resource", "i8"),
        ("place", "i8"),
    ]
)
_FORBIDDEN = 1e12
"""Added to the estimate of a tabu move, so that one is made only when all are tabu."""


class Memory(NamedTuple):
    ahead_until: NDArray[np.int64]
    """By two tasks, the step until which the first may not get ahead of the second again."""
    back_until: NDArray[np.int64]
    """By task and resource, the step until which it may not go back there."""
    state: Records
    best_order: Ints
    best_resources: Ints
    heads: Floats
    random: Generator


@kernel
def walk(shop: Shop, memory: Memory, moves: int, tenure: int) -> int:
    """Takes steps until that many moves have been estimated. Returns how many: 0 if the plan cannot be bettered."""
    state = memory.state[0]
    state.tried = 0
    while True:
        makespan = find_paths(shop)
        if makespan < state.best - CLOSE:
            state.best, state.improved_at = makespan, state.step
            for task in range(len(shop.operations)):
                memory.best_order[task], memory.best_resources[task] = shop.order[task], shop.operations[task].resource
        if state.tried >= moves:
            return int(state.tried)
        state.estimate = math.inf
        length, index = critical_path(shop, makespan, memory.random), 0
        while index < length:
            index = _weigh_block(shop, memory, index, length)
        if state.estimate == math.inf:
            return 0
        state.step += 1
        # A long path offers many changes of resource that lead nowhere, so it takes a longer memory to get out.
        steps = tenure + (length if state.resource != shop.operations[state.task].resource else 0)
        _forbid_return(shop, memory, state.step + steps + below(memory.random, steps + 1))
        move(shop, state.task, state.resource, state.place)


@inlined
def _weigh_block(shop: Shop, memory: Memory, index: int, length: int) -> int:
    """Weighs the moves of the block that ends at `path[index]`. Returns the index after it."""
    resource, last = shop.operations[shop.path[index]].resource, shop.operations[shop.path[index]].place + 0
    first = last + 1
    while index < length and first > 0 and shop.path[index] == shop.sequences[resource, first - 1]:
        _weigh_other_resources(shop, memory, shop.path[index])
        first, index = first - 1, index + 1
    # Only a move that changes the first or the last task of a block can shorten the path.
    for place in range(first, last + 1):
        for target in range(first, last + 1):
            if target != place and target != place - 1 and (place in (first, last) or target in (first, last)):
                _weigh_shift(shop, memory, resource, place, target)
    return index


@inlined
def _weigh_shift(shop: Shop, memory: Memory, resource: int, place: int, target: int) -> None:
    """Moving the task at `place` of a sequence to `target`."""
    sequence, operations, step = shop.sequences[resource], shop.operations, memory.state[0].step
    task, later = sequence[place], target > place
    if not (may_follow(shop, task, sequence[target]) if later else may_precede(shop, task, sequence[target])):
        return
    low, high, tabu = min(place, target), max(place, target), False
    time = free_at(shop, resource, low)
    for index in range(low, high + 1):
        each = task if index == target else sequence[index + 1 if later else index - 1]
        tabu |= (memory.ahead_until[each, task] if later else memory.ahead_until[task, each]) > step
        memory.heads[index] = max(time, operations[each].ready)
        time = memory.heads[index] + operations[each].work
    rest, estimate = rest_from(shop, resource, high + 1), 0.0
    for index in range(high, low - 1, -1):
        each = task if index == target else sequence[index + 1 if later else index - 1]
        rest = max(rest, operations[each].onward) + operations[each].work
        estimate = max(estimate, memory.heads[index] + rest)
    _offer(memory, estimate, tabu, task, resource, target)


@inlined
def _weigh_other_resources(shop: Shop, memory: Memory, task: int) -> None:
    own, state = shop.operations[task], memory.state[0]
    for edge in range(shop.able.edges[task], shop.able.edges[task + 1]):
        resource = shop.able.tasks[edge]
        if resource == own.resource:
            continue
        sequence, length = shop.sequences[resource], shop.lengths[resource]
        for place in range(length + 1):
            if place < length and free_at(shop, resource, place + 1) < own.ready:
                continue
            if place > 0 and not may_follow(shop, task, sequence[place - 1]):
                break
            rest = rest_from(shop, resource, place)
            if place == length or may_precede(shop, task, sequence[place]):
                start = max(own.ready, free_at(shop, resource, place))
                estimate = start + shop.work[task, resource] + max(own.onward, rest)
                _offer(memory, estimate, memory.back_until[task, resource] > state.step, task, resource, place)
                if rest <= own.onward:
                    break


@inlined
def _offer(memory: Memory, estimate: float, tabu: bool, task: int, resource: int, place: int) -> None:
    state = memory.state[0]
    state.tried += 1
    if tabu and estimate > state.best - CLOSE:
        estimate = _FORBIDDEN * (1 + uniform(memory.random))
    if estimate < state.estimate + CLOSE:
        estimate += CLOSE * uniform(memory.random)
        if estimate < state.estimate:
            state.estimate, state.task, state.resource, state.place = estimate, task, resource, place


@inlined
def _forbid_return(shop: Shop, memory: Memory, until: int) -> None:
    state = memory.state[0]
    own, sequence = shop.operations[state.task], shop.sequences[state.resource]
    if own.resource != state.resource:
        memory.back_until[state.task, own.resource] = until
        return
    for place in range(own.place + 1, state.place + 1):
        memory.ahead_until[state.task, sequence[place]] = until
    for place in range(state.place, own.place):
        memory.ahead_until[sequence[place], state.task] = until
