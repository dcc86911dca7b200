"""Call-outs: a task that is *called* may also be worked in its people's on-call windows, at a price for each call.

They are called when the task is released, or when their window opens, and arrive after their notice. A task that
they go on to at once, still outside their hours, is part of the same call.
"""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from numpy.typing import NDArray

from wrenchtime.domain import spans
from wrenchtime.domain.site import Site
from wrenchtime.domain.spans import Span
from wrenchtime.domain.technicians import Technician
from wrenchtime.domain.times import SECOND
from wrenchtime.engine.kernels.jit import routine
from wrenchtime.engine.kernels.lanes import (
    LIKELY,
    Lanes,
    exactly,
    lane,
    maximum,
    minimum,
    where,
)
from wrenchtime.engine.kernels.records import Floats, Record, Records, record
from wrenchtime.engine.problem.arrays import EPSILON, NEVER, NOBODY
from wrenchtime.engine.problem.calendars import (
    clock_at,
    finish_time,
    joint,
    next_open,
    time_after,
)
from wrenchtime.engine.problem.data import ProblemData
from wrenchtime.engine.problem.horizon import windows_of
from wrenchtime.engine.rules.waits import Wait

if TYPE_CHECKING:
    from wrenchtime.engine.timing.schedule import Schedule, Timed


ON_CALL = record(notice="f8", cost="f8", called_at="f8", calendar="i4", for_any="?", available="?", is_contractor="?")
"""By technician. `calendar` has their working time too."""
NO_CALL, SAME_CALL, NEW_CALL = range(3)
OFF_CALL = -NEVER
"""As a visit's `call_lasts`: whatever follows it is a new call."""


class OnCall(NamedTuple):
    people: Records
    emergencies: NDArray[np.bool_]


def tabulate(data: ProblemData) -> OnCall:
    site, people = data.site, np.zeros(len(data.names), ON_CALL)
    for person, technician in enumerate(site.technicians):
        if given := technician.on_call:
            key = ("on call", data.hours.key_of(person))
            calendar = data.hours.horizon.calendar(key, partial(_windows, site, technician))
            called_at = data.situation.called.get(technician.id, data.now) - data.now
            is_contractor = not (technician.shifts or technician.rota or technician.roster or technician.overtime)
            people[person] = (
                given.notice,
                given.cost,
                called_at,
                calendar,
                given.called_for == "any",
                True,
                is_contractor,
            )
    data.arrays.tasks["on_call"] = people["for_any"].any() | (people["available"].any() & data.corrective)
    return OnCall(people, data.corrective)


def _windows(site: Site, technician: Technician, within: Span) -> Floats:
    assert technician.on_call
    on_site, notice = site.shift_time(technician, within), technician.on_call.notice
    called, shift_ends = spans.without(site.on_call_time(technician, within), on_site), {end for _, end in on_site}
    # Whoever is on site as their window opens needs no notice.
    called = spans.union(
        (start if start in shift_ends or start == within[0] else start + notice, end) for start, end in called
    )
    return windows_of(spans.union([*site.working_time(technician, within), *called]), spans.union([*on_site, *called]))


def calls_lasting(data: ProblemData, people: Records) -> Floats:
    """By technician, until when a call that has been made already covers the start of their first task."""
    was_called = np.array([name in data.situation.called for name in data.names], np.bool_)
    return np.where(was_called, np.maximum(people["called_at"] + people["notice"], 0), OFF_CALL)


def may_go_on(data: ProblemData, task: int) -> bool:
    """Whether work that is underway is a call-out, and so goes on in its crew's on-call windows."""
    site, moment = data.site, (data.now, data.now + SECOND)
    crew = (site.technicians[person] for person in data.underway[task])
    return any(x.on_call and (x.id in data.situation.called or not site.shift_time(x, moment)) for x in crew)


@routine
def may_call(s: Schedule, number: int, person: int) -> bool:
    own = s.on_call.people[person]
    return bool(own.available and (own.for_any or s.on_call.emergencies[number] or s.tasks[number].underway))


@routine
def calendar_of(s: Schedule, number: int, person: int) -> int:
    """The time in which somebody can work on a task that is called."""
    if not may_call(s, number, person):
        return int(s.people[person].calendar)
    return joint(s.calendars, s.on_call.people[person].calendar, s.people[person].not_on_leave)


@routine
def arrival(s: Schedule, number: int, visit: int) -> Lanes:
    """When somebody could be at a task that is called."""
    link, own = s.links[visit], s.visits[visit]
    before, free = s.visits[link.previous], s.nodes[s.links[link.previous].task].finish
    relieved_late = before.ends > clock_at(s.calendars, own.calendar, free) + EPSILON
    free = where(relieved_late, finish_time(s.calendars, own.calendar, before.ends), free)
    if may_call(s, number, link.resource) and not s.tasks[number].underway:
        person, ready = s.on_call.people[link.resource], maximum(s.nodes[number].ready, free)
        goes_on = lane(ready, LIKELY) <= before.call_lasts + own.travel + EPSILON
        own.call = SAME_CALL if goes_on else NEW_CALL
        release = s.estimates[number].value
        summoned = (exactly(person.called_at) if goes_on else maximum(release, person.called_at)) + person.notice
        if not person.is_contractor:
            summoned = minimum(summoned, next_open(s.calendars, own.calendar, ready))
        free = maximum(free, where(summoned > ready, summoned, 0.0))
    return time_after(s.calendars, calendar_of(s, number, link.resource), free, exactly(own.travel))


@routine
def settle(s: Schedule, number: int) -> bool:
    """Notes who of a called task's people are needed outside their hours. False if nobody is."""
    task, node, needed = s.tasks[number], s.nodes[number], False
    for place in range(task.first_visit, task.people_end):
        visit, person = s.visits[place], s.links[place].resource
        visit.call_lasts = OFF_CALL
        if person == NOBODY or not may_call(s, number, person):
            continue
        ends, is_contractor = clock_at(s.calendars, visit.calendar, node.finish), s.on_call.people[person].is_contractor
        in_hours = ends - clock_at(s.calendars, visit.calendar, node.start)
        if is_contractor or lane(in_hours - node.work, LIKELY) < -EPSILON:
            needed, visit.call = True, SAME_CALL if task.underway else visit.call
            if (
                is_contractor
                or lane(next_open(s.calendars, visit.calendar, node.finish) - node.finish, LIKELY) > EPSILON
            ):
                visit.call_lasts = lane(node.finish, LIKELY)
        else:
            visit.call = NO_CALL
    return needed or task.underway


@routine
def cost_of(s: Schedule, task: Record) -> float:
    cost = 0.0
    for visit in range(task.first_visit, task.people_end):
        if s.links[visit].resource != NOBODY and s.visits[visit].call == NEW_CALL:
            cost += s.on_call.people[s.links[visit].resource].cost
    return cost


def total_cost(timed: Timed) -> float:
    resources = timed.solution.resources
    called = resources[(timed.schedule.visits["call"][: len(resources)] == NEW_CALL) & (resources != NOBODY)]
    return float(timed.schedule.on_call.people["cost"][called].sum())


def called_in(timed: Timed, task: int) -> list[int]:
    visits = timed.visits_of(task)
    people = timed.solution.resources[visits][timed.schedule.visits["call"][visits] != NO_CALL]
    return [each for each in people.tolist() if each != NOBODY]


def wait_of(timed: Timed, task: int, ready: float) -> Wait | None:
    people = called_in(timed, task)
    return Wait("call_out", timed.data.names[people[0]]) if people else None
