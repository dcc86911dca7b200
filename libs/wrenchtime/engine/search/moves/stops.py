"""Packs the work of a stop together: as early as its last task can end, and the rest as late as that allows."""

from wrenchtime.engine.kernels.jit import routine
from wrenchtime.engine.kernels.lanes import LIKELY, lane
from wrenchtime.engine.kernels.randomness import below
from wrenchtime.engine.problem.arrays import EPSILON, NEVER, NOBODY
from wrenchtime.engine.search.moves.holds import may_be_held, start_to_end_at
from wrenchtime.engine.search.propagation import checkpoint, has_room, propagate, touch
from wrenchtime.engine.search.state import REFUSED, Search

_MOST_PACKED = 24


@routine
def pack_stop(x: Search, number: int, with_others: bool, reach: float) -> float:
    """That of a task's work order, `with_others` on the same asset that are within `reach` minutes of it.

    Returns the change in price.
    """
    s, count, point = x.schedule, _list_tasks(x, number, with_others, reach), checkpoint(x)
    for place in range(count):
        if s.nodes[x.picked[place]].hold > 0:
            touch(x, x.picked[place])
            s.nodes[x.picked[place]].hold = 0.0
    change, end = propagate(x, point, REFUSED), 0.0
    for place in range(count):
        end = max(end, lane(s.nodes[x.picked[place]].finish, LIKELY))
    for place in range(count):
        each = x.picked[place]
        if change == REFUSED or not has_room(x, each):
            return REFUSED
        start = start_to_end_at(s, each, min(end, _needed_by(x, each, place)))
        if may_be_held(x, each) and start > lane(s.nodes[each].start, LIKELY) + EPSILON:
            point = checkpoint(x)
            touch(x, each)
            s.nodes[each].hold = start
            change = propagate(x, point, REFUSED)
    return change


@routine
def _list_tasks(x: Search, number: int, with_others: bool, reach: float) -> int:
    """In `picked`, the last first."""
    s, table, node, count = x.schedule, x.schedule.downtime, x.schedule.nodes[number], 0
    own = table.tasks[number]
    asset = table.assets[table.numbers[own.first_asset + below(x.random, own.asset_end - own.first_asset)]]
    for place in range(asset.first_stop, asset.stop_end):
        stop, joins = table.stops[table.numbers[place]], False
        for each in range(stop.first_task, stop.task_end):
            other = s.nodes[table.numbers[each]]
            apart = max(lane(other.start - node.finish, LIKELY), lane(node.start - other.finish, LIKELY))
            joins |= table.numbers[each] == number or (with_others and apart <= reach)
        for each in range(stop.first_task, stop.task_end if joins else 0):
            task, at = table.numbers[each], count
            if s.nodes[task].placed and count < _MOST_PACKED:
                while at and s.nodes[x.picked[at - 1]].key < s.nodes[task].key:
                    x.picked[at], at = x.picked[at - 1], at - 1
                x.picked[at], count = task, count + 1
    return count


@routine
def _needed_by(x: Search, number: int, packed: int) -> float:
    """When a task must end so as not to delay those that are packed already."""
    s, task, limit = x.schedule, x.schedule.tasks[number], 2 * NEVER
    for index in range(packed):
        later = x.picked[index]
        for place in range(task.first_successor, task.successor_end):
            if s.precedences[place].task == later:
                limit = min(limit, lane(s.nodes[later].start, LIKELY))
        for visit in range(task.first_visit, task.visit_end):
            following = s.links[visit].next
            if s.links[visit].resource != NOBODY and s.links[following].task == later:
                limit = min(limit, lane(s.nodes[later].start, LIKELY) - s.visits[following].travel)
    return limit
