"""What a little delay to each task would cost, with all that it holds up."""

from typing import Any

from wrenchtime.engine.compiling import inlined, routine
from wrenchtime.engine.corners import Four, exactly, load, store, where_above
from wrenchtime.engine.exchanges.arrays import Exchanges
from wrenchtime.engine.graph.arrays import Graph

SLIVER = 1e-5


@routine
def find_slopes(graph: Graph, exchanges: Exchanges) -> None:
    nodes, order = graph.nodes, exchanges.by_key
    for place in range(1, len(order)):
        number, at = order[place], place
        while at and nodes[order[at - 1]].key > nodes[number].key:
            order[at], at = order[at - 1], at - 1
        order[at] = number
    for place in range(len(order) - 1, -1, -1):
        number = order[place]
        task, terms, finish = graph.model.tasks[number], graph.prices.terms[number], load(nodes[number].finish)
        slope = where_above(finish, load(task.due), exactly(terms.lateness)) + exactly(terms.haste)
        for index in range(task.first_successor, task.successor_end):
            slope = slope + _slope_if_held_up(graph, exchanges, graph.model.related[index], finish)
        for slot in range(task.first_slot, task.slot_end):
            if not follows_twice(graph, task, slot):
                slope = slope + _slope_if_held_up(graph, exchanges, graph.links[graph.links[slot].next].task, finish)
        store(exchanges.marks[number].slope, slope)


@inlined
def _slope_if_held_up(graph: Graph, exchanges: Exchanges, number: int, finish: Four) -> Four:
    return where_above(finish + exactly(SLIVER), load(graph.nodes[number].start), load(exchanges.marks[number].slope))


@inlined
def follows_twice(graph: Graph, task: Any, slot: int) -> bool:
    """Whether the task after a slot also comes after an earlier slot of the same task."""
    links, repeated = graph.links, False
    for other in range(task.first_slot, slot):
        repeated |= links[links[other].next].task == links[links[slot].next].task
    return repeated
