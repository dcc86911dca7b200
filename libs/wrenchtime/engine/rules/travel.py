"""Travel: each technician comes from their last task, in their own working time."""

from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from wrenchtime.domain.times import SECOND
from wrenchtime.engine.kernels.jit import inlined
from wrenchtime.engine.kernels.lanes import (
    LIKELY,
)
from wrenchtime.engine.kernels.records import Ints, Record, Records, record
from wrenchtime.engine.problem.data import ProblemData
from wrenchtime.engine.rules.waits import Wait

if TYPE_CHECKING:
    from wrenchtime.engine.timing.schedule import Schedule, Timed


_NOWHERE = 0
LEG = record(minutes="f8", ends_at="i8")
"""By where a technician is and where a task is. After a task with no location they are still where they were."""


class Travel(NamedTuple):
    legs: Records
    starts: Ints
    """By technician, where they are now."""


def tabulate(data: ProblemData) -> Travel:
    site, numbers = data.site, dict[str | None, int]({None: _NOWHERE})
    if not site.travel:
        return Travel(np.zeros((1, 1), LEG), np.zeros(len(data.names), np.int32))
    data.arrays.tasks["location"] = [numbers.setdefault(site.location_of(task), len(numbers)) for task in data.tasks]
    destinations, positions = list(numbers), data.situation.positions
    starts = [positions[each.id].location if each.id in positions else each.base for each in site.technicians]
    rows = np.array([numbers.setdefault(each, len(numbers)) for each in starts], np.int32)
    legs = np.zeros((len(numbers), len(destinations)), LEG)
    for location, row in list(numbers.items())[1:]:
        reached = site.routes.starting_at(location or "")
        legs["minutes"][row, 1:] = [reached.get(each or "", 0.0) for each in destinations[1:]]
    legs["ends_at"] = np.arange(len(destinations))
    legs["ends_at"][:, _NOWHERE] = np.arange(len(numbers))
    # Whoever is on their way has a row of their own, which is nearer to where they are bound.
    for person, position in enumerate(map(positions.get, data.names)):
        if position and position.travelled and position.bound_for in destinations:
            own, goal = legs[rows[person]].copy(), numbers[position.bound_for]
            own["minutes"][goal] = max(0.0, own["minutes"][goal] - position.travelled)
            legs, rows[person] = np.vstack([legs, own]), len(legs)
    return Travel(legs, rows)


@inlined
def leg_to(s: Schedule, location: int, task: Record) -> Record:
    return s.travel.legs[location, task.location]


def wait_of(timed: Timed, task: int, ready: float) -> Wait | None:
    visits = timed.visits_of(task)
    furthest = visits.start + int(timed.travel[visits].argmax())
    if timed.travel[furthest] < timed.start[task, LIKELY] - ready - SECOND:
        return None
    return Wait("travel", timed.data.names[timed.solution.resources[furthest]])
