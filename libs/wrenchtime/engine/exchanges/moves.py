"""The moves. Each enlists a few tasks with new keys and holders, or says that it found none. `draw` is random bits."""

import numpy as np

from wrenchtime.engine.compiling import inlined, routine
from wrenchtime.engine.corners import load, mean
from wrenchtime.engine.exchanges.arrays import Exchanges
from wrenchtime.engine.exchanges.staging import enlist, hand_over, slot_at
from wrenchtime.engine.graph.arrays import Choices, Graph
from wrenchtime.engine.graph.linking import head_of
from wrenchtime.engine.randomness import below, bits, uniform

SWAP, JOIN, TWO_FOR_ONE, SWAP_ALL, JOIN_ALL, SWAP_TURNS, OVERTAKE, RECREW, REUNIT = range(9)

_STEP = 2e-6
"""Puts a key just before or after another. It is well within the nudge between linked tasks."""
_FURTHEST_OVERTAKE = 5


@inlined
def propose(graph: Graph, choices: Choices, exchanges: Exchanges, kind: int, one: int, other: int) -> bool:
    draw = bits(exchanges.random)
    if kind in (SWAP_TURNS, OVERTAKE):
        return _reorder(graph, exchanges, one, kind == SWAP_TURNS, draw)
    if kind == REUNIT:
        return _reunit(graph, exchanges, one, draw)
    if kind == RECREW:
        return _recrew(graph, choices, exchanges, one, draw)
    if one == other:
        return False
    if kind == SWAP_ALL:
        return _swap_all(graph, exchanges, one, other)
    if kind == JOIN_ALL:
        return _join_all(graph, exchanges, one, other, draw)
    if not (_crew_size(graph, one) and _crew_size(graph, other)):
        return False
    here, there = _seat(graph, one, draw), _seat(graph, other, draw >> 8)
    if kind == JOIN:
        return _join(graph, exchanges, here, there, draw >> 16)
    return _swap(graph, exchanges, here, there, kind == TWO_FOR_ONE)


@inlined
def _crew_size(graph: Graph, number: int) -> int:
    return int(np.int64(graph.model.tasks[number].crew_end) - graph.model.tasks[number].first_slot)


@inlined
def _seat(graph: Graph, number: int, draw: int) -> int:
    """One of the slots of a task's crew."""
    return int(graph.model.tasks[number].first_slot + (((draw & 255) * _crew_size(graph, number)) >> 8))


@inlined
def _beside(graph: Graph, number: int, draw: int) -> float:
    return float(graph.nodes[number].key + _STEP * (2 * (draw & 1) - 1))


@inlined
def _reorder(graph: Graph, exchanges: Exchanges, number: int, swaps: bool, draw: int) -> bool:
    """A task passes one a few places away on one of its rings, or changes turns with it."""
    task, links, forwards = graph.model.tasks[number], graph.links, draw & 1
    if task.slot_end == task.first_slot:
        return False
    slot = task.first_slot + (((draw >> 8 & 255) * (np.int64(task.slot_end) - task.first_slot)) >> 8)
    for _ in range(1 + ((draw >> 16 & 255) * (draw >> 24 & 255) * _FURTHEST_OVERTAKE >> 16)):
        slot = links[slot].next + 0 if forwards else links[slot].previous + 0
        if slot >= len(graph.holders):
            return False
    other = links[slot].task + 0
    if not enlist(graph, exchanges, number, graph.nodes[other].key if swaps else _beside(graph, other, forwards)):
        return False
    return not swaps or enlist(graph, exchanges, other, graph.nodes[number].key)


@inlined
def _join(graph: Graph, exchanges: Exchanges, here: int, there: int, draw: int) -> bool:
    """A slot goes to another's technician, just before or after it."""
    if not enlist(graph, exchanges, graph.links[here].task, _beside(graph, graph.links[there].task, draw)):
        return False
    hand_over(graph, here, there)
    return True


@inlined
def _swap(graph: Graph, exchanges: Exchanges, here: int, there: int, with_next: bool) -> bool:
    """Two slots change places. The first may take the one after it along."""
    links = graph.links
    key, other_key = graph.nodes[links[here].task].key, graph.nodes[links[there].task].key
    if not (enlist(graph, exchanges, links[here].task, other_key) and enlist(graph, exchanges, links[there].task, key)):
        return False
    hand_over(graph, here, there)
    hand_over(graph, there, here)
    if with_next:
        if not enlist(graph, exchanges, links[links[here].next].task, other_key + _STEP):
            return False
        hand_over(graph, links[here].next, there)
    return True


@routine
def _swap_all(graph: Graph, exchanges: Exchanges, one: int, other: int) -> bool:
    """Two tasks change places, with their whole crews and their units."""
    nodes = graph.nodes
    if not (enlist(graph, exchanges, one, nodes[other].key) and enlist(graph, exchanges, other, nodes[one].key)):
        return False
    _take_over(graph, one, other)
    _take_over(graph, other, one)
    return True


@routine
def _join_all(graph: Graph, exchanges: Exchanges, one: int, other: int, draw: int) -> bool:
    """A task goes just before or after another, on its crew and its units."""
    if not enlist(graph, exchanges, one, _beside(graph, other, draw)):
        return False
    _take_over(graph, one, other)
    if draw & 2:
        _evict(graph, exchanges, one, draw >> 2)
    return True


@routine
def _take_over(graph: Graph, number: int, other: int) -> None:
    """Gives a task as many of another's technicians and units as it has slots for."""
    task, theirs, slots = graph.model.tasks[number], graph.model.tasks[other], graph.model.slots
    for place in range(min(_crew_size(graph, number), _crew_size(graph, other))):
        hand_over(graph, task.first_slot + place, theirs.first_slot + place)
    for place in range(min(np.int64(task.slot_end) - task.crew_end, np.int64(theirs.slot_end) - theirs.crew_end)):
        if slots[task.crew_end + place].first_unit == slots[theirs.crew_end + place].first_unit:
            hand_over(graph, task.crew_end + place, theirs.crew_end + place)


@routine
def _reunit(graph: Graph, exchanges: Exchanges, number: int, draw: int) -> bool:
    """A task takes another unit, and may give its own to the task that is in its way there."""
    task, key = graph.model.tasks[number], graph.nodes[number].key
    if task.slot_end == task.crew_end or not enlist(graph, exchanges, number, key):
        return False
    slot = task.crew_end + below(exchanges.random, np.int64(task.slot_end) - task.crew_end)
    units = graph.model.slots[slot]
    unit = units.first_unit + below(exchanges.random, np.int64(units.unit_end) - units.first_unit)
    if unit == graph.holders[slot]:
        return False
    hand_over(graph, slot, head_of(graph, unit))
    if draw & 1:
        theirs = _in_the_way(graph, slot, key, draw >> 1)
        if enlist(graph, exchanges, graph.links[theirs].task, graph.nodes[graph.links[theirs].task].key):
            hand_over(graph, theirs, slot)
    return True


@routine
def _recrew(graph: Graph, choices: Choices, exchanges: Exchanges, number: int, draw: int) -> bool:
    """A task goes to any crew of its trade, at the same time or at any from its release to somewhat later."""
    task, choice, key = graph.model.tasks[number], choices.tasks[number], graph.nodes[number].key
    if draw & 1:
        soonest = mean(load(task.release) + load(task.duration))
        key = soonest + 1.5 * uniform(exchanges.random) * (key - soonest)
    if not (choice.crews and enlist(graph, exchanges, number, key)):
        return False
    size = _crew_size(graph, number)
    first = choice.first_member + size * below(exchanges.random, choice.crews)
    for place in range(size):
        hand_over(graph, task.first_slot + place, head_of(graph, choices.members[first + place]))
    if draw & 6:
        _evict(graph, exchanges, number, draw >> 3)
    return True


@routine
def _evict(graph: Graph, exchanges: Exchanges, number: int, draw: int) -> None:
    """Each technician who takes a task on hands the one that is in its way to whoever was relieved."""
    task, links = graph.model.tasks[number], graph.links
    for slot in range(task.first_slot, task.crew_end):
        if links[slot].chosen_holder != graph.holders[slot]:
            theirs = _in_the_way(graph, slot, exchanges.marks[number].key, draw)
            draw >>= 1
            if enlist(graph, exchanges, links[theirs].task, graph.nodes[number].key):
                hand_over(graph, theirs, slot)


@inlined
def _in_the_way(graph: Graph, slot: int, key: float, draw: int) -> int:
    """The link just before or just after where a slot of the move is going."""
    before = graph.links[slot].chosen = slot_at(graph, graph.links[slot].chosen, key)
    return int(graph.links[before].next + 0 if draw & 1 else before)
