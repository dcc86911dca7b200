"""What exchanges keep beside the graph."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from wrenchtime.engine.arrays import CORNERS, Floats, Ints, Records
from wrenchtime.engine.randomness import Generator

UNABLE, ABLE, PINNED = range(3)

MARK = np.dtype(
    [
        ("slope", *CORNERS),  # what each working minute of delay to a task adds to the price of the whole plan
        ("ready", *CORNERS),  # in a guess: when the move leaves this task's resources free
        ("credit", "f8"),  # how much of what is expected of a move's price stands for this task and those after it
        ("key", "f8"),  # where the move puts it on each of its rings
        ("awaited", "i4"),  # while slopes are found: its followers that have none yet
        ("moved", "?"),
        ("touched", "?"),  # whether the move changes what it waits for, and it has not been priced since
    ],
    align=True,
)
MOVE = np.dtype([("tasks", "u4", (8,)), ("count", "i8"), ("touched", "i8"), ("taken", "i8")], align=True)
"""The tasks of the move at hand by their new keys, how many are `touched`, and the moves since slopes were found."""
STRETCH = np.dtype([("opens", "f8"), ("closes", "f8"), ("idle", "f8"), ("clock_closes", "f8")])
"""A window, the time off before it, and its end less that time off."""


class Crews(NamedTuple):
    """Which crews a move may form."""

    roles: NDArray[np.uint8]
    """By trade and technician."""
    pinned: Ints
    """By trade, how many."""
    meet: NDArray[np.bool_]
    """By two technicians, whether they are ever at work together."""


class Exchanges(NamedTuple):
    marks: Records
    move: Records
    stretches: Records
    """By window."""
    crews: Crews
    tasks: Ints
    listed: NDArray[np.uint32]
    """Room for a list of tasks: in a guess the touched ones, and while slopes are found those whose turn has come."""
    free: Floats
    """In a guess: by resource, the finish of the last moved task that it has been given."""
    random: Generator
