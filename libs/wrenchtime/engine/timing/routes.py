"""Each resource's route: a ring of visits, in the order of their keys, that begins and ends at its head."""

from wrenchtime.engine.kernels.jit import inlined, routine
from wrenchtime.engine.kernels.lanes import LIKELY, lane
from wrenchtime.engine.kernels.records import Record
from wrenchtime.engine.problem.arrays import NEVER, NOBODY
from wrenchtime.engine.timing.schedule import Schedule

_IDLE_WEIGHT = 1e-6


@inlined
def link(s: Schedule, visit: int, before: int) -> None:
    own, earlier = s.links[visit], s.links[before]
    own.previous, own.next, own.resource = before, earlier.next, earlier.resource
    s.links[earlier.next].previous = visit
    earlier.next = visit


@inlined
def unlink(s: Schedule, visit: int) -> None:
    own = s.links[visit]
    s.links[own.previous].next, s.links[own.next].previous, own.resource = own.next, own.previous, NOBODY


@routine
def visit_before(s: Schedule, resource: int, key: float) -> int:
    """The last visit on a route whose key is not above one, or its head."""
    head = s.heads + resource
    visit: int = s.links[head].previous
    if s.visits[visit].key > key:
        visit = head
        while s.visits[s.links[visit].next].key <= key:
            visit = s.links[visit].next
    return visit


@routine
def rate_units(s: Schedule, demand: Record, key: float, start: float, finish: float) -> None:
    """Notes in `scratch` how much each unit would delay a task, or the next. Of equals, the least idle is best."""
    for unit in range(demand.first_unit, demand.unit_end):
        before = visit_before(s, unit, key)
        idle, after = start - lane(s.visits[before].ends, LIKELY), s.links[before].next
        overrun = max(0.0, finish - min(idle, 0.0) - s.visits[after].key) if after < s.heads else 0.0
        s.scratch[unit] = max(-idle, _IDLE_WEIGHT * idle) + overrun


@routine
def take_best_unit(s: Schedule, demand: Record) -> int:
    best: int = demand.first_unit
    for unit in range(demand.first_unit, demand.unit_end):
        if s.scratch[unit] < s.scratch[best]:
            best = unit
    s.scratch[best] = 2 * NEVER
    return best
