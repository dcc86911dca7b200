"""A plan that is being changed. A move alters the trial sheet, which is then kept or copied back over."""

from typing import NamedTuple

import numpy as np

from wrenchtime.engine.arrays import CORNERS, Floats, Ints, Prices, Records
from wrenchtime.engine.rules.arrays import Frame, Sheet

TRIAL, KEPT = range(2)

REQUEST = np.dtype(
    [
        ("start", "f8", (2,)),  # in the trial, and kept
        ("end", "f8", (2,)),
        ("worth", "f8", (2,)),
        ("duration", "f8"),  # of leave
        ("person", "i4"),
        ("first_choice", "i4"),  # leave has one: its earliest and latest start
        ("choice_end", "i4"),
        ("is_leave", "?"),
    ],
    align=True,
)
CHOICE = np.dtype([("start", "f8"), ("end", "f8")])
GOAL = np.dtype([("target", "f8"), ("limit", "f8"), ("share", "f8"), ("criterion", "i8")])
STANDING = np.dtype(
    [
        ("makespan", *CORNERS),
        ("squares", "f8"),  # the integral of the squared workload
        ("price", "f8"),  # of all that belongs to no one task, but the makespan
    ]
)
TALLY = np.dtype(
    [
        ("excess", "f8"),  # how much dearer the plan is than the best one found
        ("usual_work", "f8"),
        ("reassign_cost", "f8"),
        ("weights", "f8"),  # of all tasks
        ("latest_finish", "f8"),  # for work that may be held back and has no due date
        ("open_minutes", "f8"),  # over which workload is levelled
        ("promises", "f8", (2,)),  # the worth and the number of all time off that is not the search's to decide
        ("training_lure", "f8"),
        ("haste_lure", "f8"),
        ("count", "i8"),  # of the tasks in the order
        ("underway", "i8"),
        ("noted", "i8"),
        ("first", "i8"),  # the places in the order that a move has touched
        ("end", "i8"),
        ("stamp", "i8"),
        ("tried", "i8"),
        ("faults", "i8"),
        ("sums_matter", "?"),
        ("levels", "?"),
        ("trains", "?"),
        ("time_off_moved", "?"),
    ],
    align=True,
)
ENTRY = np.dtype([("place", "i4"), ("stamp", "i4"), ("noted", "i4"), ("carried", "i4")])
"""A task's place in the order and its last stamp. The other two fields are lists of tasks."""


class Change(NamedTuple):
    price: float
    lure: float
    """What draws the search towards good plans while it is warm, in units of its temperature."""
    faults: int
    """Tasks that cannot stand, and leave that is not placed."""


class Walk(NamedTuple):
    frame: Frame
    trial: Sheet
    kept: Sheet
    prices: Prices
    entries: Records
    sums: Floats
    """For the trial and the kept plan: each part of the scores, each technician's load, and each kind's workload."""
    standing: Records
    requests: Records
    choices: Records
    goals: Records
    tally: Records


class Best(NamedTuple):
    order: Ints
    holders: Ints
    ways: Ints
    holds: Floats
    time_off: Floats
