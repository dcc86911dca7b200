"""Guesses a move's price without making it: exactly for its own tasks, and by their slopes for those that follow.

Most moves are refused on this guess. As on the queues, it can be too high when work is pulled ahead of a pause,
so a good move may be missed.
"""

import math
from typing import Any

from wrenchtime.engine.compiling import inlined
from wrenchtime.engine.corners import Four, exactly, greatest, load, mean, store
from wrenchtime.engine.exchanges.arrays import Exchanges
from wrenchtime.engine.exchanges.clocks import clocked_span, on_clock
from wrenchtime.engine.exchanges.staging import staying_before
from wrenchtime.engine.graph.arrays import Graph
from wrenchtime.engine.graph.linking import give_crew
from wrenchtime.engine.pricing import earliness, price_of


@inlined
def guess_price(graph: Graph, exchanges: Exchanges) -> float:
    """Of a located move. A task that goes later on its own ring would wait for times that change, so gets no guess."""
    move, links, guess, is_blind = exchanges.move[0], graph.links, 0.0, False
    for index in range(move.count):
        number = move.tasks[index]
        for slot in range(graph.model.tasks[number].first_slot, graph.model.tasks[number].slot_end):
            store(exchanges.free[links[slot].chosen_holder], exactly(0.0))
            is_blind |= (links[slot].chosen_holder == graph.holders[slot]) & (
                graph.nodes[links[links[slot].chosen].task].key > graph.nodes[number].key
            )
    if is_blind:
        return -math.inf
    for index in range(move.count):
        guess += _price_of_moved(graph, exchanges, move.tasks[index])
    for index in range(move.touched):
        guess += _price_of_follower(graph, exchanges, exchanges.listed[index])
    move.touched = 0
    return guess


@inlined
def _price_of_moved(graph: Graph, exchanges: Exchanges, number: int) -> float:
    task, terms, node, links = graph.model.tasks[number], graph.prices.terms[number], graph.nodes[number], graph.links
    ready, trial = _ready_by_relations(graph, exchanges, task), graph.journal[0]
    for slot in range(task.first_slot, task.slot_end):
        own = links[slot]
        ready = greatest(ready, greatest(_finish_of(graph, own.chosen), load(exchanges.free[own.chosen_holder])))
        own.former_holder, graph.holders[slot] = graph.holders[slot], own.chosen_holder
    give_crew(graph, number, trial)
    start, finish, _ = clocked_span(graph, exchanges, task, trial, ready)
    for slot in range(task.first_slot, task.slot_end):
        own = links[slot]
        graph.holders[slot] = own.former_holder
        store(exchanges.free[own.chosen_holder], finish)
        _leave_free(graph, exchanges, links[own.next].task, _finish_of(graph, staying_before(graph, exchanges, slot)))
        following = links[own.chosen].next
        while exchanges.marks[links[following].task].moved:
            following = links[following].next
        _leave_free(graph, exchanges, links[following].task, finish)
    for place in range(task.first_successor, task.successor_end):
        _leave_free(graph, exchanges, graph.model.related[place], finish)
    price = trial.fee + price_of(task, terms, start, finish) + earliness(terms, start)
    return float(price - node.price - node.earliness)


@inlined
def _leave_free(graph: Graph, exchanges: Exchanges, number: int, time: Four) -> None:
    mark, move = exchanges.marks[number], exchanges.move[0]
    if not (mark.moved | (number == len(graph.nodes) - 1)):
        store(mark.ready, greatest(time, load(mark.ready) * exactly(1.0 * mark.touched)))
        exchanges.listed[move.touched] = number
        move.touched += not mark.touched
        mark.touched = True


@inlined
def _price_of_follower(graph: Graph, exchanges: Exchanges, number: int) -> float:
    task, node, mark, links = graph.model.tasks[number], graph.nodes[number], exchanges.marks[number], graph.links
    ready, mark.touched = greatest(load(mark.ready), _ready_by_relations(graph, exchanges, task)), False
    for slot in range(task.first_slot, task.slot_end):
        stays = not exchanges.marks[links[links[slot].previous].task].moved
        ready = greatest(ready, _finish_of(graph, links[slot].previous) * exactly(1.0 * stays))
    return mean(load(mark.slope) * (on_clock(graph, exchanges, task, node, ready) - load(node.clocked)))


@inlined
def _ready_by_relations(graph: Graph, exchanges: Exchanges, task: Any) -> Four:
    ready = load(task.release)
    for place in range(task.first_predecessor, task.predecessor_end):
        if not exchanges.marks[graph.model.related[place]].moved:
            ready = greatest(ready, load(graph.nodes[graph.model.related[place]].finish))
    return ready


@inlined
def _finish_of(graph: Graph, slot: int) -> Four:
    return load(graph.nodes[graph.links[slot].task].finish)
