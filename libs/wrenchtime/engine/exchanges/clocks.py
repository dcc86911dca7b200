"""Times work on its crew's working clock, which stands still outside working hours.

Each search for a window takes its usual steps without a branch, as the processor could not predict them.
"""

from typing import Any

import numpy as np

from wrenchtime.engine.arrays import ALWAYS, EPSILON, WORKING, Calendars, Records
from wrenchtime.engine.compiling import inlined, routine
from wrenchtime.engine.corners import Four, corner, four, load
from wrenchtime.engine.exchanges.arrays import STRETCH, Exchanges
from wrenchtime.engine.graph.arrays import Graph
from wrenchtime.engine.graph.retiming import span_of
from wrenchtime.engine.working import MIXED


def stretches_of(calendars: Calendars) -> Records:
    windows = calendars.windows
    stretches = np.zeros(len(windows), STRETCH)
    stretches["opens"], stretches["closes"] = windows["opens"], windows["closes"]
    for own in np.split(stretches, np.flatnonzero(windows["closes"] == np.inf)[:-1] + 1):
        own["idle"][1:] = np.cumsum(own["opens"][1:] - own["closes"][:-1])
    stretches["clock_closes"] = stretches["closes"] - stretches["idle"]
    return stretches


@inlined
def clocked_span(graph: Graph, exchanges: Exchanges, task: Any, node: Any, ready: Four) -> tuple[Four, Four, Four]:
    """A task's start, its finish, and `ready` on its clock."""
    if node.calendar == ALWAYS:
        return ready, ready + load(node.work), ready
    if node.calendar == MIXED or node.unbroken > 0:
        return _awkward_span(graph, exchanges, task, node, ready)
    a = _corner_span(graph, exchanges, node.calendar, corner(ready, 0), node.work[0])
    b = _corner_span(graph, exchanges, node.calendar, corner(ready, 1), node.work[1])
    c = _corner_span(graph, exchanges, node.calendar, corner(ready, 2), node.work[2])
    d = _corner_span(graph, exchanges, node.calendar, corner(ready, 3), node.work[3])
    return four(a[0], b[0], c[0], d[0]), four(a[1], b[1], c[1], d[1]), four(a[2], b[2], c[2], d[2])


@routine
def _awkward_span(graph: Graph, exchanges: Exchanges, task: Any, node: Any, ready: Four) -> tuple[Four, Four, Four]:
    start, finish = span_of(graph, task, node, ready)
    return start, finish, on_clock(graph, exchanges, task, node, ready)


@inlined
def on_clock(graph: Graph, exchanges: Exchanges, task: Any, node: Any, time: Four) -> Four:
    """A crew whose members keep different hours goes by the first one's clock."""
    calendar = node.calendar + 0
    if calendar == ALWAYS:
        return time
    if calendar == MIXED:
        calendar = graph.model.calendars.rosters[graph.holders[task.first_slot]].calendar[WORKING] + 0
    return four(
        _corner_on_clock(graph, exchanges, calendar, corner(time, 0)),
        _corner_on_clock(graph, exchanges, calendar, corner(time, 1)),
        _corner_on_clock(graph, exchanges, calendar, corner(time, 2)),
        _corner_on_clock(graph, exchanges, calendar, corner(time, 3)),
    )


@inlined
def _corner_on_clock(graph: Graph, exchanges: Exchanges, calendar: int, time: float) -> float:
    stretch = exchanges.stretches[_stretch_at(graph, exchanges, calendar, time)]
    return float(max(time, stretch.opens) - stretch.idle)


@inlined
def _corner_span(
    graph: Graph, exchanges: Exchanges, calendar: int, ready: float, work: float
) -> tuple[float, float, float]:
    stretches, at = exchanges.stretches, _stretch_at(graph, exchanges, calendar, ready)
    start = max(ready, stretches[at].opens)
    clocked = start - stretches[at].idle
    done = clocked + work - EPSILON
    at += np.uint64(done > stretches[at].clock_closes)
    at += np.uint64(done > stretches[at].clock_closes)
    while done > stretches[at].clock_closes:
        at += np.uint64(1)
    return start, clocked + work + stretches[at].idle, clocked


@inlined
def _stretch_at(graph: Graph, exchanges: Exchanges, calendar: int, time: float) -> np.uint64:
    """Unsigned, so that numba need not ask whether it counts from the end."""
    calendars, stretches = graph.model.calendars, exchanges.stretches
    bucket = min(int(time * calendars.buckets_per_minute), calendars.first_window.shape[1] - 1)
    at = np.uint64(calendars.first_window[np.uint64(calendar), np.uint64(bucket)])
    at += np.uint64(stretches[at].closes <= time + EPSILON)
    while stretches[at].closes <= time + EPSILON:
        at += np.uint64(1)
    return at
