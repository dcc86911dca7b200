"""What a little delay to each task would cost, with all that it holds up."""

from typing import Any

from wrenchtime.engine.compiling import inlined, routine
from wrenchtime.engine.corners import Four, exactly, load, store, where_above
from wrenchtime.engine.exchanges.arrays import Exchanges
from wrenchtime.engine.graph.arrays import Graph

SLIVER = 1e-5


@routine
def find_slopes(graph: Graph, exchanges: Exchanges) -> None:
    """Goes backwards through the graph, to each task once all its followers are done."""
    links, marks, listed, count, nobody = graph.links, exchanges.marks, exchanges.listed, 0, len(graph.nodes) - 1
    for number in exchanges.tasks:
        task = graph.model.tasks[number]
        marks[number].awaited = task.successor_end - task.first_successor
        for slot in range(task.first_slot, task.slot_end):
            marks[number].awaited += links[links[slot].next].task != nobody
        listed[count] = number
        count += marks[number].awaited == 0
    marks[nobody].awaited = -1
    for place in range(len(exchanges.tasks)):
        if place == count:
            break
        task = graph.model.tasks[listed[place]]
        store(marks[listed[place]].slope, _slope_of(graph, exchanges, listed[place]))
        for index in range(task.first_predecessor, task.predecessor_end):
            count = _release(exchanges, graph.model.related[index], count)
        for slot in range(task.first_slot, task.slot_end):
            count = _release(exchanges, links[links[slot].previous].task, count)


@inlined
def _release(exchanges: Exchanges, number: int, count: int) -> int:
    """Notes that one of a task's followers is done, and lists the task after the last. Returns the list's length."""
    exchanges.marks[number].awaited -= 1
    exchanges.listed[count] = number
    return int(count + (exchanges.marks[number].awaited == 0))


@inlined
def _slope_of(graph: Graph, exchanges: Exchanges, number: int) -> Four:
    task, terms, finish = graph.model.tasks[number], graph.prices.terms[number], load(graph.nodes[number].finish)
    slope = where_above(finish, load(task.due), exactly(terms.lateness)) + exactly(terms.haste)
    for index in range(task.first_successor, task.successor_end):
        slope = slope + _slope_if_held_up(graph, exchanges, graph.model.related[index], finish)
    for slot in range(task.first_slot, task.slot_end):
        if not follows_twice(graph, task, slot):
            slope = slope + _slope_if_held_up(graph, exchanges, graph.links[graph.links[slot].next].task, finish)
    return slope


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
