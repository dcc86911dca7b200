"""Access: work pauses outside an asset's windows, or with a `wait`, waits that long before it starts there."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from wrenchtime.domain.access import Access
from wrenchtime.domain.times import SECOND
from wrenchtime.engine.kernels.jit import routine
from wrenchtime.engine.kernels.lanes import (
    Lanes,
    minimum,
    where,
)
from wrenchtime.engine.kernels.records import Records, record
from wrenchtime.engine.problem.arrays import EPSILON
from wrenchtime.engine.problem.calendars import (
    next_open,
)
from wrenchtime.engine.problem.data import ProblemData
from wrenchtime.engine.problem.horizon import windows_of
from wrenchtime.engine.rules.waits import Wait

if TYPE_CHECKING:
    from wrenchtime.engine.timing.schedule import Schedule, Timed


ACCESS_WAIT = record(waited="f8", calendar="i4", estimate="i4")
"""By task."""


def tabulate(data: ProblemData) -> Records:
    site, tasks, waits = data.site, data.arrays.tasks, np.zeros(len(data.tasks), ACCESS_WAIT)
    calendars: dict[int, tuple[Access, int]] = {}
    for number, task in enumerate(data.tasks if any(asset.access for asset in site.assets) else ()):
        access = site.access_of(task, data.now) if data.crew_size[number] else None
        if access is None or (access.wait is not None and number in data.underway):
            continue
        if id(access) not in calendars:
            calendars[id(access)] = access, _calendar_of(data, access)
        if access.wait is None:
            tasks["access"][number] = calendars[id(access)][1]
        else:
            estimate, tasks["waits"][number] = data.add_estimates([access.wait], [task.id], 4), True
            waits[number] = data.situation.waited.get(task.id, 0.0), calendars[id(access)][1], estimate
    return waits


def _calendar_of(data: ProblemData, access: Access) -> int:
    clock = data.site.clock
    key = (clock, access.windows, access.dated)
    return data.hours.horizon.calendar(key, lambda within: windows_of(access.time(clock, within)))


@routine
def wait_at(s: Schedule, number: int, start: Lanes) -> Lanes:
    """The minutes for which a crew that could start waits to be let in."""
    wait = s.access[number]
    minutes = minimum(
        s.estimates[wait.estimate].value - wait.waited, next_open(s.calendars, wait.calendar, start) - start
    )
    return where(minutes > EPSILON, minutes, 0.0)


def wait_of(timed: Timed, task: int, ready: float) -> Wait | None:
    data, moment = timed.data, ready + timed.data.now
    access = data.workforce.access_to(data.tasks[task])
    closed = access is not None and not access.time(data.site.clock, (moment, moment + SECOND))
    return Wait("access", data.tasks[task].asset) if closed or timed.nodes["wait"][task] else None
