"""What Python asks of a graph: load a draft, insert tasks, and anneal by ruin and recreate."""

import math
from typing import NamedTuple

from wrenchtime.engine.arrays import Floats, Ints
from wrenchtime.engine.compiling import inlined, kernel, routine
from wrenchtime.engine.corners import load, store
from wrenchtime.engine.graph.arrays import PLACED, Choices, Diligence, Graph
from wrenchtime.engine.graph.insertion import insert
from wrenchtime.engine.graph.linking import (
    give_crew,
    head_of,
    link,
    link_as_before,
    make_ghost,
    shift_load,
    take_out,
    unlink_task,
)
from wrenchtime.engine.graph.retiming import enqueue, lower_makespan, roll_back, settle
from wrenchtime.engine.graph.ruin import ruin, shuffle
from wrenchtime.engine.randomness import tolerance
from wrenchtime.engine.sharing import shared

LOAD, LOAD_GHOSTS, TAKE_OUT, INSERT, ANNEAL = range(5)


class Request(NamedTuple):
    action: int
    tasks: Ints
    diligence: Diligence
    tries: int = 0
    temperature: float = 0.0


class Best(NamedTuple):
    """The cheapest plan that annealing has come across."""

    keys: Floats
    holders: Ints


@kernel
def perform(whole: Graph, all_choices: Choices, request: Request, best: Best) -> float:
    """Returns the change in price. All requests enter here, so that what they share is compiled only once."""
    graph, choices, change = shared(whole), shared(all_choices), 0.0
    if request.action == ANNEAL:
        while graph.tally[0].tried < request.tries:
            change += _ruin_and_recreate(graph, choices, request, best)
        return change
    for number in request.tasks:
        graph.tally[0].journalled = 0
        if request.action == INSERT:
            inserted = insert(graph, choices, number, math.inf, request.diligence)
            change += inserted if inserted < math.inf else 0.0
        elif request.action == TAKE_OUT:
            graph.tally[0].refund = 0.0
            change += take_out(graph, choices, number) + _close_up(graph)
        else:
            change += _append(graph, choices, number, request.action == LOAD)
    keep(graph, best)
    return change


@inlined
def _append(graph: Graph, choices: Choices, number: int, placed: bool) -> float:
    """Adds a task after all others on its resources, or as a ghost."""
    task, change = graph.model.tasks[number], 0.0
    if placed:
        for slot in range(task.first_slot, task.slot_end):
            link(graph, slot, graph.links[head_of(graph, graph.holders[slot])].previous)
        give_crew(graph, number, graph.nodes[number])
        change = shift_load(graph, number, 1.0)
    else:
        make_ghost(graph, choices, number)
    enqueue(graph, number)
    return change + settle(graph)


@inlined
def _ruin_and_recreate(graph: Graph, choices: Choices, request: Request, best: Best) -> float:
    tally, half = graph.tally[0], len(request.tasks) // 2
    taken, returning = request.tasks[:half], request.tasks[half:]
    tally.journalled, tally.refund, makespan = 0, 0.0, load(tally.makespan)
    tally.tried += 1
    allowed = tolerance(choices.random, request.temperature) + 1e-11

    count, change = ruin(graph, choices, taken)
    change += _close_up(graph)
    shuffle(graph, choices, taken, returning, count)
    for index in range(count):
        change += insert(graph, choices, returning[index], allowed - change + tally.refund, request.diligence)
        if change == math.inf:
            break
    if change > allowed:
        _restore(graph, taken, count)
        store(tally.makespan, makespan)
        return 0.0
    tally.excess += change
    if tally.excess < -1e-10:
        keep(graph, best)
    return change


@routine
def _close_up(graph: Graph) -> float:
    """Retimes after tasks were taken out."""
    tally = graph.tally[0]
    mark = tally.journalled
    change = settle(graph) + lower_makespan(graph)
    for entry in range(mark, tally.journalled):
        before = graph.journal[entry]
        tally.refund += max(0.0, graph.nodes[before.number].earliness - before.earliness)
    return change


@inlined
def _restore(graph: Graph, taken: Ints, count: int) -> None:
    for index in range(count):
        if graph.nodes[taken[index]].state == PLACED:
            shift_load(graph, taken[index], -1.0)
            unlink_task(graph, taken[index])
    roll_back(graph, 0)
    for index in range(count - 1, -1, -1):
        link_as_before(graph, taken[index])
        shift_load(graph, taken[index], 1.0)


@inlined
def keep(graph: Graph, best: Best) -> None:
    graph.tally[0].excess = 0.0
    for number in range(len(best.keys)):
        best.keys[number] = graph.nodes[number].key
    for slot in range(len(best.holders)):
        best.holders[slot] = graph.holders[slot]
