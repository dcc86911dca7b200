"""The workforce rules as arrays, and the sheet on which a plan is worked out under them.

A task's slots are its crew, then its trainee if the site trains, and then its units. They suit its largest way,
so some may hold NOBODY.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from wrenchtime.engine.arrays import Floats, Ints, Lanes, Model, Records

NOWHERE = ANY_SKILL = NO_ROW = -1
START, FINISH, WORK = range(3)
TARDINESS, RISK, LATE, REASSIGNED, LABOUR, TRAINING = range(6)
PARTS = 6

JOB = np.dtype(
    [
        ("first_way", "i4"),
        ("way_end", "i4"),
        ("people_end", "i4"),  # the end of its slots for crew and trainee
        ("first_overlap", "i4"),  # of the links on which others overlap it
        ("overlap_end", "i4"),
        ("first_pinned", "i4"),
        ("pinned_end", "i4"),
        ("place", "i4"),
        ("access", "i4"),  # the roster of its asset's windows
        ("wait", "i4"),  # the row of its wait among the durations
        ("waited", "f8"),
        ("longest", "f8"),  # the work that fits in an access window, if it may not be split
    ],
    align=True,
)
WAY = np.dtype(
    [
        ("least", "f8"),  # of its duration
        ("skill", "i4"),  # for its pace
        ("size", "i4"),  # of its crew, or the most if that is free
        ("first_need", "i4"),
        ("need_end", "i4"),
        (
            "first_unit",
            "i4",
        ),  # in `numbers`: for each unit that it holds, the first and the end of those that could serve
        ("units", "i4"),
        ("first_group", "i4"),  # in `numbers`: for each group, where it begins and ends. A crew that works leads it.
        ("groups", "i4"),
        ("first_able", "i4"),
        ("able_end", "i4"),
        ("first_trainee", "i4"),
        ("trainee_end", "i4"),
        ("first_load", "i4"),  # in `numbers`: pairs of a kind of workload and an amount
        ("load_end", "i4"),
        ("free_size", "?"),
        ("one_skill_each", "?"),
    ],
    align=True,
)
GROUP_FIELDS = 3
"""Where a group's members begin, where the crew that leads them ends, and where they end."""
NEED = np.dtype([("level", "f8"), ("skill", "i4"), ("count", "i4")])
PERSON = np.dtype(
    [
        ("gain", "f8"),  # levels a minute
        ("loss", "f8"),
        ("wage", "f8"),  # for a minute
        ("travelled", "f8"),
        ("tag", "i8"),  # a random number. A team is known by the sum of its members'.
        ("bound_for", "i4"),
        ("shift_starts", "i4"),  # the roster whose windows open when their shifts do
        ("first_time_off", "i4"),  # rosters with one gap each
        ("time_off_end", "i4"),
    ],
    align=True,
)

MARK = np.dtype(
    [
        ("hold", "f8"),
        ("team_hold", "f8"),
        ("unbroken", "f8"),
        ("wait", "f8"),  # for access, in the likely times
        ("worked_until", "f8"),  # likely. It may finish later, with a task that it overlaps.
        ("price", "f8"),
        ("lure", "f8"),
        ("parts", "f8", (PARTS,)),
        ("way", "i4"),
        ("open", "?"),  # its crew is to be picked, and those in its slots are only preferred
        ("hold_binds", "?"),
        ("unqualified", "?"),
        ("too_long", "?"),  # for any access window, at its crew's pace
        ("placed", "?"),
        ("faulty", "?"),
        ("noted", "?"),  # it differs from the kept sheet
        ("moved", "?"),  # in a way that matters to those after it
    ],
    align=True,
)
SEAT = np.dtype(
    [
        ("travel", "f8"),
        ("team", "i8"),
        ("team_until", "f8"),
        ("team_size", "i4"),
        ("place", "i4"),  # where the holder is afterwards
        ("holder", "i4"),
        ("task", "i4"),
        ("previous", "i4"),
    ],
    align=True,
)
RESOURCE = np.dtype([("last", "i4"), ("listed", "?"), ("stale", "?")], align=True)
CANDIDATE = np.dtype([("key", "f8"), ("ready", "f8"), ("holds", "i8"), ("person", "i4"), ("covers", "i4")])
"""`holds` has a bit for each need that the person could meet."""
COVER = np.dtype([("count", "i4"), ("via", "i4")])


class Rules(NamedTuple):
    jobs: Records
    """By task."""
    ways: Records
    needs: Records
    people: Records
    numbers: Ints
    """The lists that the records point into. It begins with the row of `shares` for each entry of `Model.related`."""
    shares: Floats
    """By overlap, how much of the earlier task's work must be done."""
    levels: Floats
    """By technician and skill, as the site gives them."""
    travel: Floats
    fixed_teams: bool
    learning: bool


class Sheet(NamedTuple):
    """A plan and all that follows from it."""

    order: Ints
    marks: Records
    """By task, and a last one that stands before all others."""
    seats: Records
    """By slot, and then one for each resource, as it is before its first task."""
    times: Floats
    """By task, then START, FINISH or WORK, and lane."""
    reached: Floats
    """By overlap and lane, when the later task may start."""
    levels: Floats
    """By seat and skill, at the likely finish. With no learning it has no columns."""


class Bench(NamedTuple):
    """Room to work in."""

    resources: Records
    candidates: Records
    cover: Records
    rosters: Ints
    random: NDArray[np.uint64]


class Frame(NamedTuple):
    """All that timing a task takes, but the sheet."""

    model: Model
    rules: Rules
    lanes: Lanes
    """Durations are by way, followed by the waits."""
    bench: Bench
    first_lane: int
    """Lanes before this one are copies of it."""
    judging: bool
    """Whether the last lane holds the likely times, by which teams and levels are judged."""
