"""Holds a start back: to level the workload, to keep a work order's operations together, or to share a stop."""

import math

from wrenchtime.engine.kernels.jit import routine
from wrenchtime.engine.kernels.lanes import (
    LIKELY,
    exactly,
    lane,
)
from wrenchtime.engine.kernels.randomness import below, uniform
from wrenchtime.engine.problem.arrays import EPSILON, NEVER, NOBODY
from wrenchtime.engine.problem.calendars import (
    ALWAYS,
    clock_at,
    start_time,
    window_at,
)
from wrenchtime.engine.search.moves.relocation import drag_relations
from wrenchtime.engine.search.propagation import has_room, take_out, touch
from wrenchtime.engine.search.staffing import put_in, suggest_crew_of
from wrenchtime.engine.search.state import KEY_GAP, Search
from wrenchtime.engine.timing.schedule import Schedule


@routine
def may_be_held(x: Search, number: int) -> bool:
    s = x.schedule
    return bool(s.nodes[number].placed) and not (
        s.tasks[number].underway or x.costs.terms[number].pin > 0 or s.on_call.emergencies[number]
    )


@routine
def hold(x: Search, number: int, other: int) -> bool:
    """Lets a task go, or times it by another: to start or end as that one starts or ends. For a stop, it picks one."""
    s, random, terms, node = x.schedule, x.random, x.costs.terms[number], x.schedule.nodes[number]
    if not (may_be_held(x, number) and has_room(x, number)):
        return False
    if terms.stops and (len(x.costs.workloads) == 0 or below(random, 2)):
        other = _in_the_same_stop(x, number)
    theirs, dice, first = s.nodes[other], uniform(random), x.tally[0].moved
    start = lane(theirs.start if below(random, 3) else theirs.finish, LIKELY)
    if dice < 0.15:
        start = 0.0
    elif dice < 0.5:
        start = start_to_end_at(s, number, start)
    elif dice < 0.65:
        start = _after_a_closure(x, number)
    elif other == number or dice > 0.9:
        # In whole minutes, or the search would buy smoothness with a lateness too small for it to mind.
        spread = 4 * x.costs.weights[0].usual_work * (uniform(random) - 0.5) * uniform(random) ** 2
        start = math.floor(lane(node.start, LIKELY) + spread + 0.5)
    start = min(max(start, 0.0), terms.latest)
    if start == node.hold or start >= NEVER / 2:
        return False
    touch(x, number)
    node.hold = start
    if start == 0 or below(random, 3) == 0:
        return True
    if below(random, 2):
        suggest_crew_of(x, number, NOBODY)
    take_out(x, number)
    return put_in(x, number, node.mode, start + KEY_GAP * uniform(random), 0) and drag_relations(x, first)


@routine
def _in_the_same_stop(x: Search, number: int) -> int:
    """A task that keeps one of the same assets down. Half the time it is a successor."""
    s, table, task = x.schedule, x.schedule.downtime, x.schedule.tasks[number]
    if task.successor_end > task.first_successor and below(x.random, 2):
        return int(
            s.precedences[task.first_successor + below(x.random, task.successor_end - task.first_successor)].task
        )
    own = table.tasks[number]
    asset = table.assets[table.numbers[own.first_asset + below(x.random, own.asset_end - own.first_asset)]]
    stop = table.stops[table.numbers[asset.first_stop + below(x.random, asset.stop_end - asset.first_stop)]]
    return int(table.numbers[stop.first_task + below(x.random, stop.task_end - stop.first_task)])


@routine
def start_to_end_at(s: Schedule, number: int, finish: float) -> float:
    node = s.nodes[number]
    begin = lane(clock_at(s.calendars, node.calendar, exactly(finish)) - node.work, LIKELY)
    return lane(start_time(s.calendars, node.calendar, exactly(max(begin, 0.0))), LIKELY)


@routine
def _after_a_closure(x: Search, number: int) -> float:
    """When one of the task's next windows opens, or production next stops."""
    s, node, production = x.schedule, x.schedule.nodes[number], x.schedule.downtime.tasks[number].calendar
    start, ahead = (
        lane(node.start if below(x.random, 2) else node.ready, LIKELY) + EPSILON,
        int(6 * uniform(x.random) ** 3),
    )
    if production != ALWAYS and below(x.random, 2):
        return float(min(NEVER, s.calendars.windows[window_at(s.calendars, production, start) + ahead].closes))
    return float(s.calendars.windows[window_at(s.calendars, node.calendar, start) + ahead + 1].opens)
