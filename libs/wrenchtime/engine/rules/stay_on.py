"""Staying on: work that would end soon after a shift is finished, and not left for the next.

Each window of a calendar says for how long its people would stay (`problem/hours.py`).
"""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from wrenchtime.domain import spans
from wrenchtime.engine.kernels.jit import routine
from wrenchtime.engine.kernels.lanes import (
    LEAST,
    Lanes,
    anywhere,
    lane,
    where,
)
from wrenchtime.engine.problem.arrays import EPSILON
from wrenchtime.engine.problem.calendars import (
    Calendars,
    near_clock,
)

if TYPE_CHECKING:
    from wrenchtime.engine.timing.schedule import Timed


@routine
def finish_by_staying(table: Calendars, calendar: int, begin: Lanes, end: Lanes, finish: Lanes) -> tuple[Lanes, Lanes]:
    """The reading of the clock at which work ends, and its finish, given those that it would have if nobody stayed."""
    place = near_clock(table, calendar, lane(begin, LEAST))
    while anywhere(end > table.windows[place].worked + EPSILON):
        window = table.windows[place]
        past = end - window.worked
        stays = (begin < window.worked - EPSILON) & (past > EPSILON) & (past <= window.stay + EPSILON)
        end, finish, place = where(stays, window.worked, end), where(stays, end + window.idle, finish), place + 1
    return end, finish


def overtime_of(timed: Timed) -> float:
    """The likely minutes that technicians work on after their shifts."""
    data, minutes = timed.data, 0.0
    for task in np.flatnonzero(timed.nodes["stayed"][:-1] * timed.nodes["placed"][:-1]).tolist():
        end = data.now + timed.nodes["worked_until"][task]
        after_hours = (end - timed.nodes["stayed"][task], end)
        for person in timed.finishers_of(task):
            at_work = data.site.working_time(data.site.technicians[person], after_hours)
            minutes += spans.length(spans.without([after_hours], at_work))
    return minutes
