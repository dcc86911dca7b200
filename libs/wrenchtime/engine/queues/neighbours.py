"""Which moves the queues are offered. Nearly all that are taken pair two tasks that run at about the same time."""

import numpy as np

from wrenchtime.engine.arrays import Ints
from wrenchtime.engine.corners import LOW
from wrenchtime.engine.queues.arrays import Neighbours, Queues
from wrenchtime.engine.queues.kernels import BETWEEN, TO_ANYBODY, WITHIN

BY_TIME, BY_TRADE, BY_LENGTH, NEAR, FAR = range(5)
"""Whom a task is paired with. Three are orders of all tasks, and two are distances down its own queue."""

# How often each shape is drawn: the kind, the length of a task's own run and of the other, and the pairing.
_BETWEEN = {
    (BETWEEN, 1, 1, BY_TIME): 2,
    (BETWEEN, 1, 1, BY_TRADE): 3,
    (BETWEEN, 1, 1, BY_LENGTH): 4,
    (BETWEEN, 1, 0, BY_TIME): 2,
    (BETWEEN, 1, 0, BY_TRADE): 2,
    (BETWEEN, 2, 1, BY_TRADE): 3,
    (BETWEEN, 2, 2, BY_TRADE): 1,
    (TO_ANYBODY, 1, 0, BY_TIME): 1,
}
_NEAR = {(WITHIN, 1, 1, NEAR): 1, (WITHIN, 1, 0, NEAR): 1, (WITHIN, 0, 1, NEAR): 1}
_FAR = {(WITHIN, 1, 1, FAR): 1, (WITHIN, 1, 0, FAR): 1, (WITHIN, 0, 1, FAR): 1}


def shapes_for(tasks: int, technicians: int) -> Ints:
    """Far moves within a queue are slow to price, and matter only where there are few other queues to go through."""
    shapes = (_BETWEEN if technicians > 1 else {}) | _NEAR | (_FAR if technicians < 5 and tasks > 8 else {})
    return np.repeat(np.array(list(shapes), np.int32), list(shapes.values()), axis=0)


def neighbours_of(queues: Queues, movable: Ints, stagger: int) -> Neighbours:
    """`stagger` shifts the bands of time within which tasks are sorted by length."""
    entries, count, technicians = queues.entries, len(movable), len(queues.staff)
    clocks, time = queues.clocks, (entries["finish"][:, LOW] + entries["ready"][:, LOW])[movable] / 2
    cells = np.minimum(time * clocks.cells_per_minute, clocks.idle.shape[1] - 1).astype(np.int64)
    time += clocks.idle[queues.staff["clock"][entries["technician"][movable]], cells]
    by_time = movable[np.argsort(time, kind="stable")]
    trades = entries["trade"][by_time]
    by_trade = by_time[np.argsort(trades, kind="stable")]
    bands = (np.arange(count) + stagger % (3 * technicians)) // (3 * technicians)
    by_length = by_time[np.lexsort((entries["duration"][:, LOW][by_time], trades, bands))]
    reach = [1.5 * technicians + 3, 0.6 * technicians + 3, 0.3 * technicians + 3, 3, count / technicians]
    orders = np.array([by_time, by_trade, by_length, by_time, by_time])
    return Neighbours(orders, np.minimum(reach, count - 1).astype(np.int32))
