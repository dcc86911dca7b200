"""Tries a task at every position of every able crew, and puts it at the cheapest.

This is the proactive insertion of Marmier, Varnier and Zerhouni. A position is a cut across the resources
concerned, at one value of the keys: what is below it comes before the task, and the rest after. Keys rise along
every link, so no cut can make a task wait for itself.
"""

import math
from typing import Any

import numpy as np

from wrenchtime.engine.compiling import inlined, routine
from wrenchtime.engine.corners import Four, any_below, exactly, greatest, load, mean
from wrenchtime.engine.graph.arrays import GHOST, PLACED, Choices, Diligence, Graph
from wrenchtime.engine.graph.linking import give_crew, head_of, link, shift_load, unlink
from wrenchtime.engine.graph.retiming import enqueue, remember, retime, roll_back, settle
from wrenchtime.engine.randomness import uniform

_FORMER = -1
"""In place of a crew's number: the one that a task had. Tried first, it gives the others a tight bound to beat."""


@routine
def insert(graph: Graph, choices: Choices, number: int, bound: float, diligence: Diligence) -> float:
    """Returns the change in price. If no place is cheaper than `bound`, that is infinite and the ghost stays."""
    task, choice, mark = graph.model.tasks[number], choices.tasks[number], graph.tally[0].journalled
    floor, ceiling = _key_range(graph, choices, number)
    ready, best = load(graph.nodes[number].start), bound
    remember(graph, number)
    first, end = _FORMER if diligence.skip_chance > 0 else 0, choice.crews + 0
    if diligence.only_crew >= 0:
        first, end = diligence.only_crew, diligence.only_crew + 1
    for crew in range(first, end):
        if not _seat_crew(graph, choices, number, crew, diligence):
            continue
        give_crew(graph, number, graph.nodes[number])
        load_price = shift_load(graph, number, 1.0)
        shift_load(graph, number, -1.0)
        cheapest = _sweep(graph, choices, number, (floor, ceiling), ready, best - load_price, diligence)
        best = min(best, cheapest + load_price)
    if not best < bound:
        roll_back(graph, mark)
        return math.inf
    for slot in range(task.first_slot, task.slot_end):
        graph.holders[slot] = graph.links[slot].chosen_holder
        link(graph, slot, graph.links[slot].chosen)
    give_crew(graph, number, graph.nodes[number])
    _enqueue_first(graph, number)
    return shift_load(graph, number, 1.0) + settle(graph)


@inlined
def _enqueue_first(graph: Graph, number: int) -> None:
    """A ghost's key says nothing of its new place. With the lowest, it is retimed before those that follow it."""
    graph.nodes[number].key = -1.0
    enqueue(graph, number)


@inlined
def _seat_crew(graph: Graph, choices: Choices, number: int, crew: int, diligence: Diligence) -> bool:
    """Fills a task's slots with one of its crews. False if that crew is passed over.

    A better place is seldom found with technicians from whom the ruin took nothing, so few of those are tried.
    """
    task, links = graph.model.tasks[number], graph.links
    member = choices.tasks[number].first_member + crew * (np.int64(task.crew_end) - task.first_slot)
    chance, as_before = 1.0, True
    for slot in range(task.first_slot, task.crew_end):
        holder = graph.holders[slot] = links[slot].former_holder if crew == _FORMER else choices.members[member]
        as_before &= holder == links[slot].former_holder
        if links[head_of(graph, holder)].ruined != graph.tally[0].ruins:
            chance *= diligence.elsewhere_chance
        member += 1
    if crew == _FORMER or diligence.skip_chance == 0:
        return True
    return not as_before and (chance == 1 or uniform(choices.random) < chance)


@inlined
def _key_range(graph: Graph, choices: Choices, number: int) -> tuple[float, float]:
    """The highest key of a task's predecessors, and the lowest of the placed tasks that wait for it."""
    tasks, related, found = graph.model.tasks, graph.model.related, choices.scratch
    floor, ceiling = 0.0, math.inf
    for index in range(tasks[number].first_predecessor, tasks[number].predecessor_end):
        floor = max(floor, graph.nodes[related[index]].key)
    found[0], count, seen = number, 1, 0
    while seen < count:
        task = tasks[found[seen]]
        seen += 1
        for index in range(task.first_successor, task.successor_end):
            node = graph.nodes[related[index]]
            if node.state == PLACED:
                ceiling = min(ceiling, node.key)
            elif node.state == GHOST and not node.queued:
                node.queued, found[count] = True, related[index]
                count += 1
    for seen in range(count):
        graph.nodes[found[seen]].queued = False
    return floor, ceiling


@inlined
def _sweep(
    graph: Graph,
    choices: Choices,
    number: int,
    keys: tuple[float, float],
    ready: Four,
    bound: float,
    diligence: Diligence,
) -> float:
    """Tries one crew's cuts from the earliest on. Returns the least change below `bound`, or infinity."""
    task, links, (floor, ceiling) = graph.model.tasks[number], graph.links, keys
    heads = _open_cursors(graph, choices, task, diligence.ends_only and ceiling == math.inf)
    cheapest = math.inf
    while True:
        head, key = _next_to_pass(graph, choices, heads)
        last = key >= ceiling
        worth_trying = last
        if not last and key > floor and not diligence.ends_only:
            # There is nothing to gain by going before a task that is over when this one is ready.
            worth_trying = any_below(ready, load(graph.nodes[links[links[links[head].cursor].next].task].finish))
        if worth_trying and (diligence.skip_chance == 0 or uniform(choices.random) >= diligence.skip_chance):
            change, too_late = _try_cut(graph, number, ready, min(bound, cheapest))
            cheapest, last = min(cheapest, change), last or too_late
        if last:
            return cheapest
        links[head].cursor = links[links[head].cursor].next
        # A task that holds several of the resources must be passed on all of them before the next cut.
        floor = max(floor, key)


@inlined
def _open_cursors(graph: Graph, choices: Choices, task: Any, at_the_ends: bool) -> int:
    """Lists in `scratch` the heads of the crew's rings and of every unit that could serve. Returns how many."""
    count, listed_kind = 0, -1
    for slot in range(task.first_slot, task.slot_end):
        first, end = graph.holders[slot] + 0, graph.holders[slot] + 1
        if slot >= task.crew_end:
            first, end = graph.model.slots[slot].first_unit, graph.model.slots[slot].unit_end
            if first == listed_kind:
                continue
            listed_kind = first
        for head in range(head_of(graph, first), head_of(graph, end)):
            graph.links[head].cursor = graph.links[head].previous if at_the_ends else head
            choices.scratch[count] = head
            count += 1
    return count


@inlined
def _next_to_pass(graph: Graph, choices: Choices, heads: int) -> tuple[int, float]:
    """The ring whose next task has the lowest key, and that key. Work underway counts as lowest."""
    links, soonest, lowest = graph.links, 0, math.inf
    for index in range(heads):
        head = choices.scratch[index]
        following = links[links[head].cursor].next
        if following != head:
            number = links[following].task
            key = -1.0 if graph.model.tasks[number].underway else graph.nodes[number].key
            if key < lowest:
                soonest, lowest = head, key
    return soonest, lowest


@inlined
def _try_cut(graph: Graph, number: int, ready: Four, bound: float) -> tuple[float, bool]:
    """The change in price if it is below `bound`, and whether the task's own price rules out this and later cuts."""
    task, links, tally = graph.model.tasks[number], graph.links, graph.tally[0]
    tally.tried += 1
    for slot in range(task.first_slot, task.slot_end):
        if slot >= task.crew_end:
            graph.holders[slot] = _best_unit(graph, number, slot, ready)
        previous = links[head_of(graph, graph.holders[slot])].cursor
        ready = greatest(ready, load(graph.nodes[links[previous].task].finish))
        link(graph, slot, previous)
    mark = tally.journalled
    _enqueue_first(graph, number)
    change = retime(graph, bound, load(tally.makespan))[0]
    too_late = tally.journalled == mark
    roll_back(graph, mark)
    for slot in range(task.first_slot, task.slot_end):
        unlink(graph, slot)
        if change < bound:
            links[slot].chosen, links[slot].chosen_holder = links[slot].previous, graph.holders[slot]
    return (change if change < bound else math.inf), too_late


@inlined
def _best_unit(graph: Graph, number: int, slot: int, ready: Four) -> int:
    """The unit that delays the task and that unit's next one least, and among those the one idle for least."""
    links, units = graph.links, graph.model.slots[slot]
    best, least_harm = 0, math.inf
    for head in range(head_of(graph, units.first_unit), head_of(graph, units.unit_end)):
        cursor = links[head].cursor
        following = links[links[cursor].next].task
        if following == number:
            continue
        free = load(graph.nodes[links[cursor].task].finish)
        start = greatest(ready, free)
        harm = mean(start - ready) + 1e-6 * mean(start - free)
        if links[cursor].next != head:
            overlap = start + load(graph.nodes[number].work) - load(graph.nodes[following].start)
            harm += mean(greatest(overlap, exactly(0.0)))
        if harm < least_harm:
            best, least_harm = head - len(graph.holders), harm
    return best
