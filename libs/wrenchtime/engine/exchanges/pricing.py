"""Retimes the graph after a move, and gives up as soon as the slopes say that it will cost too much."""

import math
from typing import Any

from wrenchtime.engine.arrays import NEVER
from wrenchtime.engine.compiling import inlined
from wrenchtime.engine.corners import (
    MOST,
    Four,
    corner,
    differ,
    exactly,
    greatest,
    least,
    load,
    mean,
    store,
    where_above,
)
from wrenchtime.engine.exchanges.arrays import Exchanges
from wrenchtime.engine.exchanges.clocks import clocked_span
from wrenchtime.engine.exchanges.slopes import SLIVER, follows_twice
from wrenchtime.engine.graph.arrays import Graph
from wrenchtime.engine.graph.retiming import NUDGE, dequeue, enqueue, ready_for, remember
from wrenchtime.engine.pricing import earliness, price_of


@inlined
def price_move(graph: Graph, exchanges: Exchanges, bound: float) -> float:
    """The exact change in price by a move that has been made, or infinity if it looks like being above `bound`."""
    tally, move, change, expected = graph.tally[0], exchanges.move[0], 0.0, 0.0
    while tally.queued:
        number = dequeue(graph)
        task, terms = graph.model.tasks[number], graph.prices.terms[number]
        node, mark = graph.nodes[number], exchanges.marks[number]
        ready, key = ready_for(graph, task, node)
        start, finish, clocked = clocked_span(graph, exchanges, task, node, ready)
        price, key = node.fee + price_of(task, terms, start, finish), max(key + NUDGE, mean(finish))
        early = earliness(terms, start)
        change += price + early - node.price - node.earliness
        expected -= mark.credit
        # The followers of a moved task are all queued at first.
        is_news = not (mark.moved & mark.touched) and (key != node.key or differ(finish, load(node.finish)))
        move.touched -= mark.touched
        mark.credit, mark.touched = 0.0, False
        if is_news:
            expected += _pass_on(graph, exchanges, task, load(node.finish), finish, clocked - load(node.clocked))
        is_hopeless = corner(finish, MOST) >= NEVER or tally.journalled == len(graph.journal)
        if is_hopeless or (not move.touched and change + expected > bound):
            _give_up(graph, exchanges)
            return math.inf
        remember(graph, number)
        node.key, node.price, node.earliness = key, price, early
        store(node.start, start)
        store(node.finish, finish)
        store(node.clocked, clocked)
    return change


@inlined
def _pass_on(graph: Graph, exchanges: Exchanges, task: Any, before: Four, finish: Four, delay: Four) -> float:
    """Queues a task's followers. Returns what its `delay`, in working minutes, is expected to cost them."""
    expected = 0.0
    for index in range(task.first_successor, task.successor_end):
        expected += _hold_up(graph, exchanges, graph.model.related[index], before, finish, delay)
    for slot in range(task.first_slot, task.slot_end):
        following = graph.links[graph.links[slot].next].task
        if following < len(graph.nodes) - 1 and not follows_twice(graph, task, slot):
            expected += _hold_up(graph, exchanges, following, before, finish, delay)
    return expected


@inlined
def _hold_up(graph: Graph, exchanges: Exchanges, number: int, before: Four, finish: Four, delay: Four) -> float:
    start, mark, nothing = load(graph.nodes[number].start), exchanges.marks[number], exactly(0.0)
    lost = greatest(least(delay, finish - start), nothing)
    gained = where_above(before + exactly(SLIVER), start, least(delay, nothing))
    credit = mean((lost + gained) * load(mark.slope))
    mark.credit += credit
    enqueue(graph, number)
    return credit


@inlined
def _give_up(graph: Graph, exchanges: Exchanges) -> None:
    for place in range(graph.tally[0].queued):
        number = graph.queue[place].task
        graph.nodes[number].queued = exchanges.marks[number].touched = False
        exchanges.marks[number].credit = 0.0
    graph.tally[0].queued = exchanges.move[0].touched = 0
