"""Each technician's queue as a ring of entries, timed on that technician's working clock.

A working clock stands still outside working hours, so a queue is timed by sums alone, with shifts or without.
Only a price needs the real time of a finish, and that is one look-up.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from wrenchtime.engine.arrays import CORNERS, Floats, Ints, Records

ENTRY = np.dtype(
    [
        ("ready", *CORNERS),  # the finish of the entry before it
        ("finish", *CORNERS),
        ("slope", *CORNERS),  # what each minute added to `ready` adds to the price of the rest of the queue
        ("release", *CORNERS),  # on its technician's clock
        ("work", *CORNERS),
        ("due", *CORNERS),
        ("duration", *CORNERS),
        ("lateness", "f8"),
        ("haste", "f8"),
        ("price", "f8"),
        ("previous", "u4"),
        ("next", "u4"),
        ("technician", "u4"),
        ("trade", "u4"),
        ("split", "u1"),
        ("fixed", "?"),  # a head, or a coupled task, which keeps its place and is charged for any delay
        ("anchored", "?"),  # whether it pays for leaving the current plan
        ("padding", "u1", (21,)),
    ],
    align=True,
)
ANCHOR = np.dtype(
    [
        ("release", *CORNERS),  # in real time
        ("settled", "f8"),
        ("tolerance", "f8"),
        ("moving", "f8"),
        ("reassigning", "f8"),
        ("leaving_home", "f8"),
        ("holder", "i4"),
        ("home", "i4"),
    ],
    align=True,
)
"""What most moves never read of an entry."""
STAFF = np.dtype([("clock", "u4"), ("time_value", "f8"), ("longest", "f8", (3,))], align=True)
"""A technician's clock, the price of their time, and the most work that fits for each kind of split."""
TALLY = np.dtype([("excess", "f8"), ("since_kept", "i8")])
"""How much dearer the plan is than the one that was kept, and how many moves ago that was."""

REAL_TIME = 0
"""The clock of those who are always at work."""


class Clocks(NamedTuple):
    """Tables by clock and cell of time. A cell is a minute unless the plan is very long."""

    worked: Floats
    """The working time at the start of each cell of real time."""
    idle: Floats
    """What to add to a working time in each cell to get the real time."""
    stretch_end: Floats
    """By kind of split too: the working time at which the shift, or the time between two pauses, ends."""
    cells_per_minute: float
    lead: float
    """How long before now the first cell of real time begins, so that cells begin on whole minutes."""


class Queues(NamedTuple):
    entries: Records
    """The tasks, and then each technician's head."""
    anchors: Records
    staff: Records
    paces: Floats
    """By trade and technician; 0 for those who cannot do it."""
    clocks: Clocks
    tally: Records
    best_next: NDArray[np.uint32]
    """Each entry's `next` in the cheapest plan that was left for a dearer one."""


class Neighbours(NamedTuple):
    """The movable tasks in several orders. A move pairs two that stand near each other in one of them."""

    orders: Ints
    reach: Ints
    """By order, how near."""
