"""The problem as kernels see it. Times are minutes after the situation's `now`.

Technicians and units of equipment are both *resources*, technicians first. A task has one *visit* for each resource
that it may hold: its crew, the crews that relieve it, its trainee, and then its units. They suit its largest mode,
so some may hold NOBODY.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from wrenchtime.engine.kernels.records import Floats, Ints, Records, record

NEVER = 2e9
"""A finish at or after this minute stands for work that its crew cannot complete."""
NO_DUE = NO_PIN = NOT_GRANTED = 1e15
NOBODY = -1
EPSILON = 1e-7
"""Minutes that count as none, so that rounding never pushes the end of a task over a night."""

UNABLE, ABLE, PINNED = range(3)

TASK = record(
    not_before="f8",  # now, or a pinned start
    first_visit="i4",
    crew_end="i4",
    relief_end="i4",
    people_end="i4",
    visit_end="i4",
    first_predecessor="i4",
    first_successor="i4",
    successor_end="i4",
    first_mode="i4",
    mode_end="i4",
    underway="?",
    # The rest is filled in by the rules.
    split="u1",
    overlaps="?",
    same_crew="?",
    waits="?",
    on_call="?",
    location="i4",
    access="i4",
)
PRECEDENCE = record(share="f8", task="i4", same_crew="?")
"""A task's predecessors, and then its successors. `share` is how much of the earlier one's work must be done."""
MODE = record(duration="i4", requirement="i4", first_demand="i4", demand_end="i4")
DEMAND = record(first_unit="i4", unit_end="i4", count="i4")
"""For so many of the resources that make up one kind of equipment."""
REQUIREMENT = record(
    size="i4",  # of its crew, or the most if that is free
    first_need="i4",
    need_end="i4",
    first_pinned="i4",  # the lists are in `numbers`
    pinned_end="i4",
    first_able="i4",
    able_end="i4",
    first_crew="i4",  # crews that are known to meet it, each filled up to `size` with NOBODY
    crew_end="i4",
    free_size="?",
    one_skill_each="?",
)
NEED = record(level="f8", skill="i4", count="i4")
ANY_SKILL = -1
ELIGIBILITY = record(meets="i8", pace="i4", role="u1")
"""By requirement and technician: a bit for each need that they could meet, and the estimate that is their pace."""
ESTIMATE = record(["value"])
"""The first are the tasks' releases, and the next their due dates."""


class Arrays(NamedTuple):
    tasks: Records
    precedences: Records
    modes: Records
    demands: Records
    requirements: Records
    needs: Records
    eligibility: Records
    numbers: Ints
    """The lists that records point into."""


class Solution(NamedTuple):
    """A plan as arrays. What they say of tasks that are not in `order` means nothing."""

    order: Ints
    """Each task after its predecessors, and after those before it on any of its resources."""
    resources: Ints
    """By visit. Units that are NOBODY are for the timing to choose."""
    modes: Ints
    holds: Floats
    """By task, the minute before which it does not start."""
    called: NDArray[np.bool_]
    """By task, whether its crew may be called in for it."""
    time_off: Floats
    """By leave or wish, its start and end, or NOT_GRANTED."""
