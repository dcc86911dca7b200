"""When a task is ready: its release, its predecessors, its people's travel, its units and its people's teams."""

import math
from typing import Any

from wrenchtime.engine.arrays import ALWAYS, EPSILON, NOBODY, SPLIT_ANY, WORKING, Calendars, Floats, Ints
from wrenchtime.engine.compiling import inlined
from wrenchtime.engine.rules.arrays import FINISH, NO_ROW, NOWHERE, START, Frame, Rules, Sheet
from wrenchtime.engine.working import MIXED, Crew, crew_span, plain_span, shared_calendar


@inlined
def raise_to(values: Floats, floor: Floats, first_lane: int) -> None:
    for lane in range(first_lane, len(values)):
        values[lane] = values[lane] if values[lane] > floor[lane] else floor[lane]


@inlined
def await_tasks(frame: Frame, sheet: Sheet, number: int) -> None:
    """Sets a task's start to when its release and its predecessors let it go."""
    task, ready = frame.model.tasks[number], sheet.times[number, START]
    for lane in range(frame.first_lane, len(ready)):
        ready[lane] = frame.lanes.release[number, lane]
    for index in range(task.first_predecessor, task.predecessor_end):
        overlap = frame.rules.numbers[index]
        allowed = sheet.times[frame.model.related[index], FINISH] if overlap == NO_ROW else sheet.reached[overlap]
        raise_to(ready, allowed, frame.first_lane)


@inlined
def await_people(frame: Frame, sheet: Sheet, number: int) -> None:
    """Each comes from their last task, by way of `travel` in their own working time."""
    task, job, rules, ready = (
        frame.model.tasks[number],
        frame.rules.jobs[number],
        frame.rules,
        sheet.times[number, START],
    )
    for slot in range(task.first_slot, job.people_end):
        seat = sheet.seats[slot]
        seat.travel = 0.0
        if seat.holder == NOBODY:
            continue
        seat.previous = frame.bench.resources[seat.holder].last
        before, person = sheet.seats[seat.previous], rules.people[seat.holder]
        seat.place = before.place if job.place == NOWHERE else job.place
        if before.place != NOWHERE and not task.underway:
            on_the_way = before.task == len(rules.jobs) and seat.place == person.bound_for
            seat.travel = max(0.0, rules.travel[before.place, seat.place] - (person.travelled if on_the_way else 0.0))
        free = sheet.times[before.task, FINISH]
        if seat.travel == 0:
            raise_to(ready, free, frame.first_lane)
            continue
        alone = Crew(frame.bench.rosters, 0, add_rosters(rules, frame.bench.rosters, 0, seat.holder))
        calendar = shared_calendar(frame.model.calendars, alone, WORKING)
        for lane in range(frame.first_lane, len(ready)):
            arrival = span(frame.model.calendars, alone, calendar, free[lane], seat.travel, SPLIT_ANY, 0.0)[1]
            ready[lane] = max(ready[lane], arrival)


@inlined
def await_units(frame: Frame, sheet: Sheet, number: int) -> None:
    """An open slot gets the unit that delays the task least, and among those the one idle for least."""
    task, job, way = frame.model.tasks[number], frame.rules.jobs[number], frame.rules.ways[sheet.marks[number].way]
    ready, resources, numbers = sheet.times[number, START], frame.bench.resources, frame.rules.numbers
    for place in range(way.units):
        seat, kind, least_harm = sheet.seats[job.people_end + place], way.first_unit + 2 * place, math.inf
        for unit in range(int(numbers[kind]), numbers[kind + 1] if seat.holder == NOBODY else 0):
            idle = ready[-1] - sheet.times[sheet.seats[resources[unit].last].task, FINISH, -1]
            harm = max(-idle, 1e-6 * idle)
            if harm < least_harm and not is_seated(sheet, job.people_end, task.slot_end, unit):
                seat.holder, least_harm = unit, harm
        seat.previous = resources[seat.holder].last
        raise_to(ready, sheet.times[sheet.seats[seat.previous].task, FINISH], frame.first_lane)


@inlined
def is_seated(sheet: Sheet, first: int, end: int, resource: int) -> bool:
    seated = False
    for slot in range(first, end):
        seated |= sheet.seats[slot].holder == resource
    return seated


@inlined
def name_team(rules: Rules, sheet: Sheet, task: Any, job: Any) -> float:
    """Writes a task's team into its seats. Returns until when any of its people is bound to another."""
    team, size, bound_until = 0, 0, 0.0
    for slot in range(task.first_slot, job.people_end):
        if sheet.seats[slot].holder != NOBODY:
            team, size = team + rules.people[sheet.seats[slot].holder].tag, size + 1
    for slot in range(task.first_slot, job.people_end):
        seat = sheet.seats[slot]
        seat.team, seat.team_size = team, size
        if seat.holder != NOBODY and sheet.seats[seat.previous].team != team:
            bound_until = max(bound_until, sheet.seats[seat.previous].team_until)
    return bound_until if bound_until > EPSILON and not task.underway else 0.0


@inlined
def add_rosters(rules: Rules, rosters: Ints, count: int, person: int) -> int:
    """Lists a person's hours and time off after `count` other rosters. Returns the new count."""
    rosters[count] = person
    for roster in range(rules.people[person].first_time_off, rules.people[person].time_off_end):
        count += 1
        rosters[count] = roster
    return count + 1


@inlined
def add_hours(rules: Rules, sheet: Sheet, rosters: Ints, count: int, task: Any, job: Any) -> int:
    """Lists all the rosters that bind work on a task: its people's, and access that cannot be waited for."""
    for slot in range(task.first_slot, job.people_end):
        if sheet.seats[slot].holder != NOBODY:
            count = add_rosters(rules, rosters, count, sheet.seats[slot].holder)
    rosters[count] = job.access
    return count + int(job.access != NO_ROW and job.wait == NO_ROW)


@inlined
def span(
    calendars: Calendars, crew: Crew, calendar: int, ready: float, work: float, split: int, unbroken: float
) -> tuple[float, float]:
    """`calendar` is the crew's shared one."""
    if calendar == ALWAYS:
        return ready, ready + work
    if calendar != MIXED and unbroken == 0:
        return plain_span(calendars, calendar, ready, work)
    return crew_span(calendars, crew, ready, work, split, unbroken)
