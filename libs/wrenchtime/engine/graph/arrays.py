"""A plan as a graph. Each resource's slots form a ring, and each task keeps its times and its price.

A task that is taken out stays behind as a *ghost*: it holds nothing and works at the best pace, but still waits
for its predecessors and holds up its successors. So the price of a partial plan is a lower bound on that of any
plan that completes it, and an insertion can be given up as soon as it has cost too much.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from wrenchtime.engine.arrays import CORNERS, Floats, Ints, Model, Prices, Records

ABSENT, GHOST, PLACED = range(3)

NODE = np.dtype(
    [
        ("finish", *CORNERS),
        ("start", *CORNERS),
        ("work", *CORNERS),
        ("clocked", *CORNERS),  # for exchanges: when it is ready, less its crew's time off until then
        ("key", "f8"),  # the mean finish, nudged so that it rises along every link
        ("price", "f8"),
        ("earliness", "f8"),
        ("fee", "f8"),  # what its crew adds to the price, whatever the times
        ("unbroken", "f8"),
        ("turn", "f8"),  # of a ghost: the highest returns first
        ("calendar", "i4"),
        ("number", "u4"),
        ("state", "u1"),
        ("queued", "?"),
    ],
    align=True,
)
LINK = np.dtype(
    [
        ("task", "u4"),
        ("previous", "u4"),
        ("next", "u4"),
        ("cursor", "u4"),  # of a ring's head: the slot after which an insertion is being tried
        ("ruined", "u4"),  # of a ring's head: the last ruin that took a task from it
        ("chosen", "u4"),  # the slot after which the best insertion so far puts this one
        ("chosen_holder", "i4"),
        ("former", "u4"),  # the slot that this one followed before its task was taken out
        ("former_holder", "i4"),
    ]
)
CHOICE = np.dtype([("fastest", *CORNERS), ("first_member", "u4"), ("crews", "u4")], align=True)
"""A task's best pace, and where its possible crews stand in `members`."""
QUEUED = np.dtype([("key", "f8"), ("task", "u4")], align=True)
TALLY = np.dtype(
    [
        ("makespan", *CORNERS),
        ("refund", "f8"),  # earliness that taking tasks out has caused, and that putting them back may undo
        ("excess", "f8"),  # how much dearer the plan is than the best one found
        ("ruins", "u4"),
        ("journalled", "i8"),
        ("queued", "i8"),
        ("tried", "i8"),
    ],
    align=True,
)


class Graph(NamedTuple):
    model: Model
    prices: Prices
    nodes: Records
    """One for each task, and a last one that the head of every ring points to."""
    links: Records
    """One for each slot, and then the head of each resource's ring."""
    holders: Ints
    loads: Floats
    journal: Records
    """Nodes as they were before a change, to undo it."""
    queue: Records
    """A heap of the tasks that await retiming."""
    tally: Records


class Choices(NamedTuple):
    """Where tasks may go."""

    tasks: Records
    members: Ints
    seeds: Ints
    """The tasks that a ruin may start from."""
    scratch: NDArray[np.uint32]
    random: NDArray[np.uint64]


class Diligence(NamedTuple):
    """How many of a task's possible places an insertion tries."""

    elsewhere_chance: float
    """For each member of a crew from whom the ruin took nothing."""
    skip_chance: float
    """For each position. With 0, every crew and position is tried."""
    ends_only: bool
    only_crew: int = -1
    """With 0 or more, the place among its trade's crews of the only one to try."""
