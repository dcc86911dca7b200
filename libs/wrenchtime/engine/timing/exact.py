"""Times a whole solution, and leaves out what cannot stand."""

import numpy as np
from numpy.typing import NDArray

from wrenchtime.engine.kernels.jit import kernel, routine
from wrenchtime.engine.kernels.lanes import LEAST, LIKELY, MOST, lane
from wrenchtime.engine.kernels.records import Ints, Records, by_address
from wrenchtime.engine.problem.arrays import NEVER, NOBODY, Solution
from wrenchtime.engine.problem.calendars import add_given
from wrenchtime.engine.problem.data import ProblemData
from wrenchtime.engine.rules import downtime, time_off
from wrenchtime.engine.timing.routes import link, rate_units, take_best_unit, unlink
from wrenchtime.engine.timing.schedule import (
    NEEDLESS_CALL,
    OUT_OF_TIME,
    PREDECESSOR_MISSING,
    SOUND,
    Schedule,
    Timed,
    new_schedule,
)
from wrenchtime.engine.timing.times import set_crew, time_task


def time_solution(
    data: ProblemData, solution: Solution, room: int = 1, without_units: NDArray[np.bool_] | None = None
) -> Timed:
    """It chooses the units that are open, except for the tasks `without_units`, and extends the calendars as needed."""
    horizon = data.hours.horizon
    while True:
        schedule = new_schedule(data, solution, room)
        schedule.nodes["takes_units"][:-1] = True if without_units is None else ~without_units
        _load(schedule, solution.order, solution.resources)
        timed = Timed(data, schedule, solution)
        if schedule.calendars.usage["overflowed"][0]:
            horizon.room *= 2
            continue
        order = timed.solution.order
        if not horizon.cover_work(timed.nodes["waiting_since"][order], timed.finish[order, MOST]) and not look_further(
            data, schedule
        ):
            return timed


def look_further(data: ProblemData, schedule: Schedule) -> bool:
    """Extends the calendars if work has run past them that might be finished beyond. Says whether it did."""
    ran_out, would_go_on = schedule.shortage[0].item()
    horizon = data.hours.horizon
    return ran_out and (would_go_on or horizon.may_open_later()) and horizon.extend()


def legs_of(timed: Timed, task: int) -> Records:
    """Of a task that is handed over, by lane. They are good until the next call."""
    _load(timed.schedule, np.array([task], np.int32), timed.solution.resources)
    return timed.schedule.handover.legs


@kernel
def _load(whole: Schedule, order: Ints, resources: Ints) -> None:
    """A task that is placed already is only timed again."""
    s = by_address(whole)
    if s.calendars.usage[0].windows == 0:
        add_given(s.calendars)
        for person in range(len(s.people)):
            time_off.set_calendar(s, person)
    for number in order:
        task, node = s.tasks[number], s.nodes[number]
        if node.placed:
            time_task(s, number)
            continue
        for place in range(task.first_predecessor, task.first_successor):
            if not s.nodes[s.precedences[place].task].placed:
                node.fault = PREDECESSOR_MISSING
        if node.fault == SOUND:
            for visit in range(task.first_visit, task.visit_end):
                if resources[visit] != NOBODY:
                    link(s, visit, s.links[s.heads + resources[visit]].previous)
            _append(s, number)
    for place in range(len(s.downtime.assets)):
        s.downtime.assets[place].minutes = downtime.minutes_down(s, s.downtime.assets[place])


@routine
def _append(s: Schedule, number: int) -> None:
    """A task that cannot stand first gives up what it can do without."""
    task, node = s.tasks[number], s.nodes[number]
    while True:
        set_crew(s, number)
        time_task(s, number)
        if not (node.takes_units and _add_units(s, number)) and (node.fault == SOUND or not _simplify(s, number)):
            break
    node.placed, node.waiting_since = node.fault == SOUND or task.underway, lane(node.ready, LEAST)
    for visit in range(task.first_visit, task.visit_end):
        if s.links[visit].resource != NOBODY:
            before = s.nodes[s.links[s.links[visit].previous].task]
            if not task.crew_end <= visit < task.relief_end:
                node.waiting_since = max(node.waiting_since, lane(before.finish, LEAST))
            if not node.placed:
                unlink(s, visit)


@routine
def _add_units(s: Schedule, number: int) -> bool:
    task, node, added = s.tasks[number], s.nodes[number], False
    mode, first = s.modes[node.mode], task.people_end
    for place in range(mode.first_demand, mode.demand_end):
        demand = s.demands[place]
        if s.links[first + demand.count - 1].resource == NOBODY:
            rate_units(s, demand, 2 * NEVER, lane(node.start, LIKELY), 0.0)
            for visit in range(first, first + demand.count):
                if s.links[visit].resource == NOBODY:
                    link(s, visit, s.links[s.heads + take_best_unit(s, demand)].previous)
                else:
                    s.scratch[s.links[visit].resource] = 2 * NEVER
            added = True
        first += demand.count
    return added


@routine
def _simplify(s: Schedule, number: int) -> bool:
    task, node = s.tasks[number], s.nodes[number]
    if node.fault == NEEDLESS_CALL:
        node.called = False
        return True
    if task.underway and node.fault == OUT_OF_TIME:
        was_on_it, node.off_the_clock = not node.off_the_clock, True
        return bool(was_on_it)
    simpler = False
    for visit in range(task.crew_end, task.relief_end if task.underway else task.people_end):
        if s.links[visit].resource != NOBODY:
            unlink(s, visit)
            simpler = True
    return simpler
