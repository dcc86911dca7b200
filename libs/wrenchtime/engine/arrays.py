"""A site as kernels see it. Times are minutes after the situation's `now`.

Technicians and units of equipment are both *resources*, technicians first. A task has one *slot* for each
resource that it holds, its crew first.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int32]
Records = NDArray[Any]

NEVER = 2e9
"""A finish at or after this minute stands for work that its crew cannot complete."""
NO_DUE = 1e15
NO_PIN = 1e15
NOT_GRANTED = 1e15
NOBODY = -1
EPSILON = 1e-7
"""Minutes that count as none, so that rounding never pushes the end of a task over a night."""

SPLIT_ANY, SPLIT_BREAKS, SPLIT_NEVER = range(3)
WORKING, ON_SITE, USUALLY_WORKING, USUALLY_ON_SITE = range(4)
ALWAYS = 0
"""The calendar of one endless window."""
USUAL_WEEK = 7 * 1440.0

CORNERS = ("f8", (4,))

TASK = np.dtype(
    [
        ("release", *CORNERS),  # no earlier than now, nor than a pinned start
        ("duration", *CORNERS),
        ("due", *CORNERS),  # falling, so that each corner of a finish meets the opposite one
        ("weight", "f8"),
        ("pin", "f8"),
        ("first_slot", "u4"),
        ("crew_end", "u4"),
        ("slot_end", "u4"),
        ("first_predecessor", "u4"),
        ("predecessor_end", "u4"),
        ("first_successor", "u4"),
        ("successor_end", "u4"),
        ("first_held", "u4"),
        ("held_end", "u4"),
        ("skill", "u4"),
        ("trade", "u4"),
        ("split", "u1"),
        ("underway", "?"),
        ("off_the_clock", "?"),  # underway, though on paper its crew has no hours left for it
        ("corrective", "?"),
    ],
    align=True,
)
SLOT = np.dtype([("first_unit", "u4"), ("unit_end", "u4")])
"""The resources that can fill a slot for equipment."""
WINDOW = np.dtype([("opens", "f8"), ("closes", "f8")])
ROSTER = np.dtype([("calendar", "u4", (4,)), ("longest", "f8", (3,))], align=True)
"""A technician's calendar in each view, and for each kind of split the most work that fits in a usual week."""
TERMS = np.dtype(
    [
        ("lateness", "f8"),  # for each minute late
        ("haste", "f8"),  # for each minute until the finish
        ("risk", "f8"),  # for being possibly late
        ("pin", "f8"),  # for each minute after a pinned start
        ("settled", "f8"),  # the start in the current plan
        ("tolerance", "f8"),
        ("moving", "f8"),  # for a start further than the tolerance from the settled one
        ("reassigning", "f8"),
        ("leaving_home", "f8"),
        ("home", "i4"),  # its first technician in the current plan
        ("special", "?"),  # whether any of risk, pin and moving has a price
    ],
    align=True,
)


class Calendars(NamedTuple):
    rosters: Records
    windows: Records
    """Every calendar's windows. Each ends with an endless one, which opens at the horizon or NEVER."""
    first_window: NDArray[np.uint32]
    """For each calendar and each bucket of time, the first window still open in it."""
    buckets_per_minute: float
    horizon: float


class Model(NamedTuple):
    tasks: Records
    slots: Records
    related: Ints
    """The predecessors, the successors and the present holders that tasks point into."""
    pace_row: NDArray[np.uint32]
    """By skill and technician, the row of `paces`. Row 0 is pace 1."""
    paces: Floats
    calendars: Calendars


class Decisions(NamedTuple):
    """What a plan settles beside its order, its crews and its units."""

    ways: Ints
    """By task, the place among its ways."""
    holds: Floats
    """By task, the minute before which it does not start."""
    time_off: Floats
    """By leave or wish, its start and end, or NOT_GRANTED."""


class Draft(NamedTuple):
    """A plan as arrays."""

    order: Ints
    holders: Ints
    """The resource in each slot. Those of tasks that are not in `order` mean nothing."""
    decisions: Decisions | None = None
    """None in a plain plan, for which the workforce rules need not be consulted."""


class Lanes(NamedTuple):
    """A value of every estimate in each lane."""

    release: Floats
    duration: Floats
    pace: Floats


class Weights(NamedTuple):
    """The prices that only the search over lists knows."""

    wages: float = 0.0
    training: float = 0.0
    """What a trainee's minute is worth."""
    wishes: float = 0.0
    levelling: float = 0.0
    """For each minute and squared unit of workload."""
    goals: float = 0.0
    """For each unit by which the logarithm of the desirability falls."""


class Prices(NamedTuple):
    terms: Records
    """By task."""
    makespan: float
    balance: float
    time_values: Floats
    """By technician, for each working minute."""
    weights: Weights = Weights()
