"""Passes a change on to the tasks that depend on it, and undoes it."""

import math
from typing import Any

from wrenchtime.engine.arrays import ALWAYS, NEVER
from wrenchtime.engine.compiling import inlined, routine
from wrenchtime.engine.corners import MOST, Four, any_below, corner, differ, exactly, four, greatest, load, mean, store
from wrenchtime.engine.graph.arrays import ABSENT, PLACED, Graph
from wrenchtime.engine.pricing import earliness, price_of
from wrenchtime.engine.working import MIXED, Crew, crew_span, plain_span

NUDGE = 1e-5


@inlined
def enqueue(graph: Graph, number: int) -> None:
    node, queue = graph.nodes[number], graph.queue
    if node.queued or node.state == ABSENT:
        return
    node.queued = True
    place = graph.tally[0].queued
    graph.tally[0].queued = place + 1
    while place > 0 and queue[(place - 1) >> 1].key > node.key:
        queue[place] = queue[(place - 1) >> 1]
        place = (place - 1) >> 1
    queue[place].key, queue[place].task = node.key, number


@inlined
def dequeue(graph: Graph) -> int:
    queue, size = graph.queue, graph.tally[0].queued - 1
    graph.tally[0].queued = size
    first: int = queue[0].task
    place, child = 0, 1
    while child < size:
        child += child + 1 < size and queue[child + 1].key < queue[child].key
        if queue[child].key >= queue[size].key:
            break
        queue[place] = queue[child]
        place, child = child, 2 * child + 1
    if size:
        queue[place] = queue[size]
    graph.nodes[first].queued = False
    return first


@inlined
def remember(graph: Graph, number: int) -> None:
    tally = graph.tally[0]
    graph.journal[tally.journalled] = graph.nodes[number]
    graph.journal[tally.journalled].queued = False
    tally.journalled += 1


@inlined
def roll_back(graph: Graph, mark: int) -> None:
    """Gives the nodes the values that they had when the journal was `mark` entries long."""
    for entry in range(graph.tally[0].journalled - 1, mark - 1, -1):
        graph.nodes[graph.journal[entry].number] = graph.journal[entry]
    graph.tally[0].journalled = mark


@inlined
def retime(graph: Graph, bound: float, makespan: Four) -> tuple[float, Four]:
    """Retimes the queued tasks and all that they hold up. Returns the change in price and the new makespan.

    The change is infinite as soon as it is sure to reach `bound`. The makespan is only ever raised.
    """
    tally, change, refunded, before = graph.tally[0], 0.0, 0.0, mean(makespan)
    while tally.queued:
        number = dequeue(graph)
        task, terms, node = graph.model.tasks[number], graph.prices.terms[number], graph.nodes[number]
        ready, key = ready_for(graph, task, node)
        start, finish = span_of(graph, task, node, ready)
        price, key = node.fee + price_of(task, terms, start, finish), max(key + NUDGE, mean(finish))
        change += price - node.price
        makespan = greatest(makespan, finish)
        least_change = change + graph.prices.makespan * (mean(makespan) - before) - tally.refund
        if least_change >= bound or corner(finish, MOST) >= NEVER:
            _clear_queue(graph)
            return math.inf, makespan
        if key != node.key or differ(finish, load(node.finish)):
            _enqueue_followers(graph, task, node)
        remember(graph, number)
        early = earliness(terms, start) if node.state == PLACED else 0.0
        refunded += node.earliness - early
        node.key, node.price, node.earliness = key, price, early
        store(node.start, start)
        store(node.finish, finish)
    return change - refunded + graph.prices.makespan * (mean(makespan) - before), makespan


@routine
def settle(graph: Graph) -> float:
    """Retimes for good. Returns the change in price."""
    change, makespan = retime(graph, math.inf, load(graph.tally[0].makespan))
    store(graph.tally[0].makespan, makespan)
    return change


@inlined
def ready_for(graph: Graph, task: Any, node: Any) -> tuple[Four, float]:
    """When all that a task waits for is over, and the highest key among those."""
    ready, key = load(task.release), 0.0
    for index in range(task.first_predecessor, task.predecessor_end):
        earlier = graph.nodes[graph.model.related[index]]
        ready, key = greatest(ready, load(earlier.finish)), max(key, earlier.key)
    if node.state == PLACED:
        for slot in range(task.first_slot, task.slot_end):
            earlier = graph.nodes[graph.links[graph.links[slot].previous].task]
            ready, key = greatest(ready, load(earlier.finish)), max(key, earlier.key)
    return ready, key


@inlined
def span_of(graph: Graph, task: Any, node: Any, ready: Four) -> tuple[Four, Four]:
    calendars, calendar, work = graph.model.calendars, node.calendar, node.work
    if calendar == ALWAYS:
        return ready, ready + load(work)
    if calendar != MIXED and node.unbroken == 0:
        a = plain_span(calendars, calendar, corner(ready, 0), work[0])
        b = plain_span(calendars, calendar, corner(ready, 1), work[1])
        c = plain_span(calendars, calendar, corner(ready, 2), work[2])
        d = plain_span(calendars, calendar, corner(ready, 3), work[3])
    else:
        crew = Crew(graph.holders, task.first_slot, task.crew_end)
        a = crew_span(calendars, crew, corner(ready, 0), work[0], task.split, node.unbroken)
        b = crew_span(calendars, crew, corner(ready, 1), work[1], task.split, node.unbroken)
        c = crew_span(calendars, crew, corner(ready, 2), work[2], task.split, node.unbroken)
        d = crew_span(calendars, crew, corner(ready, 3), work[3], task.split, node.unbroken)
    return four(a[0], b[0], c[0], d[0]), four(a[1], b[1], c[1], d[1])


@inlined
def _enqueue_followers(graph: Graph, task: Any, node: Any) -> None:
    for index in range(task.first_successor, task.successor_end):
        enqueue(graph, graph.model.related[index])
    if node.state == PLACED:
        for slot in range(task.first_slot, task.slot_end):
            enqueue(graph, graph.links[graph.links[slot].next].task)


@inlined
def _clear_queue(graph: Graph) -> None:
    for place in range(graph.tally[0].queued):
        graph.nodes[graph.queue[place].task].queued = False
    graph.tally[0].queued = 0


@inlined
def lower_makespan(graph: Graph) -> float:
    """Finds the makespan afresh if a journalled task had set it. Returns the change in price."""
    tally, touched = graph.tally[0], False
    before = load(tally.makespan)
    for entry in range(tally.journalled):
        touched |= any_below(before - exactly(NUDGE), load(graph.journal[entry].finish))
    if not touched:
        return 0.0
    makespan = exactly(0.0)
    for number in range(len(graph.nodes)):
        makespan = greatest(makespan, load(graph.nodes[number].finish))
    store(tally.makespan, makespan)
    return graph.prices.makespan * (mean(makespan) - mean(before))
