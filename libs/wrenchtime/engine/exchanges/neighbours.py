"""Which exchanges are offered. Nearly all that are taken pair two tasks that run at about the same time."""

import numpy as np

from wrenchtime.engine.arrays import Ints
from wrenchtime.engine.corners import LOW
from wrenchtime.engine.exchanges.moves import (
    JOIN,
    JOIN_ALL,
    OVERTAKE,
    RECREW,
    REUNIT,
    SWAP,
    SWAP_ALL,
    SWAP_TURNS,
    TWO_FOR_ONE,
)
from wrenchtime.engine.layout import Layout
from wrenchtime.engine.queues.building import lone_tasks

BY_TIME, BY_TRADE, BY_LENGTH, BY_HOURS, ALIKE, EQUIPPED = range(6)
"""Whom a task is paired with. The last two are orders of the coupled tasks alone, by their crew and equipment."""
_REACH_FOR_EACH_TECHNICIAN = np.array([0.85, 0.28, 0.2, 0.14, 0, 0])
_LEAST_REACH = np.array([2, 2, 2, 2, 4, 2])
_BAND = 3
"""In tasks for each technician: the stretch of time within which tasks are sorted by length."""

# How often each kind of move is drawn, with each pairing.
_SHAPES = {
    (SWAP, BY_TIME): 10,
    (SWAP, BY_TRADE): 15,
    (SWAP, BY_LENGTH): 18,
    (SWAP, BY_HOURS): 9,
    (SWAP, ALIKE): 1,
    (JOIN, BY_TIME): 3,
    (JOIN, BY_TRADE): 5,
    (TWO_FOR_ONE, BY_TIME): 2,
    (TWO_FOR_ONE, BY_TRADE): 9,
    (SWAP_TURNS, BY_TIME): 3,
    (OVERTAKE, BY_TIME): 3,
    (OVERTAKE, ALIKE): 1,
    (SWAP_ALL, ALIKE): 2,
    (SWAP_ALL, EQUIPPED): 2,
    (JOIN_ALL, ALIKE): 2,
    (JOIN_ALL, EQUIPPED): 2,
    (RECREW, BY_TIME): 3,
    (RECREW, ALIKE): 5,
    (REUNIT, EQUIPPED): 1,
}
_KINDS, _PAIRINGS = np.repeat(np.array(list(_SHAPES)), list(_SHAPES.values()), axis=0).T


def neighbours_of(layout: Layout, by_time: Ints, holders: Ints, stagger: int) -> tuple[Ints, Ints]:
    """The shapes of moves, and the orders that they point into. `stagger` shifts the bands of time."""
    tasks, technicians = layout.model.tasks, max(len(layout.names), 1)
    first, crew_end, end, trades = (tasks[name][by_time] for name in ("first_slot", "crew_end", "slot_end", "trade"))
    lengths, crewed, equipped = tasks["duration"][by_time, LOW], crew_end > first, end > crew_end
    equipment, hours = np.zeros((2, len(by_time)), np.int64)
    equipment[equipped] = 1 + layout.model.slots["first_unit"][crew_end[equipped]]
    hours[crewed] = layout.derived(hours_of)[holders[first[crewed]]]
    bands = (np.arange(len(by_time)) + stagger % (_BAND * technicians)) // (_BAND * technicians)
    alike = np.lexsort((equipment, crew_end - first))
    places = [
        np.arange(len(by_time)),
        np.argsort(trades, kind="stable"),
        np.lexsort((lengths, trades, bands)),
        np.lexsort((lengths, hours, bands)),
        alike[~layout.derived(lone_tasks)[by_time[alike]]],
        np.argsort(equipment, kind="stable")[np.count_nonzero(~equipped) :],
    ]
    counts = np.array([len(each) for each in places])
    reach = np.minimum(_LEAST_REACH + _REACH_FOR_EACH_TECHNICIAN * technicians, counts - 1)
    parts = np.column_stack([np.cumsum(counts) - counts, counts, reach])
    shapes = np.column_stack([_KINDS, parts[_PAIRINGS]])[counts[_PAIRINGS] > 0]
    return shapes.astype(np.int32), by_time[np.concatenate(places)]


def hours_of(layout: Layout) -> Ints:
    """By technician, a number that is the same for all who keep the same hours of the week."""
    numbers: dict[int, int] = {}
    return np.array([numbers.setdefault(each, len(numbers)) for each in layout.workforce.minutes], np.int32)
