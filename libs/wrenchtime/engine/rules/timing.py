"""The forward pass under all the workforce rules. Like the plain one it is monotone, so every lane is a schedule."""

from typing import Any

from wrenchtime.engine.arrays import ALWAYS, EPSILON, NEVER, NOBODY, SPLIT_ANY, WORKING
from wrenchtime.engine.compiling import inlined, kernel, routine
from wrenchtime.engine.corners import LEAST
from wrenchtime.engine.rules.arrays import FINISH, NO_ROW, START, WORK, Frame, Sheet
from wrenchtime.engine.rules.levels import needs_met, practise, taught
from wrenchtime.engine.rules.mustering import is_qualified
from wrenchtime.engine.rules.readiness import (
    add_hours,
    await_people,
    await_tasks,
    await_units,
    name_team,
    raise_to,
    span,
)
from wrenchtime.engine.sharing import shared
from wrenchtime.engine.working import Crew, shared_calendar, unbroken_limit, window_at


@kernel
def time_sheet(whole_frame: Frame, whole_sheet: Sheet) -> None:
    frame, sheet = shared(whole_frame), shared(whole_sheet)
    rewind(frame, sheet)
    for number in sheet.order:
        time_task(frame, sheet, number)
        pass_on(frame, sheet, number)


@inlined
def rewind(frame: Frame, sheet: Sheet) -> None:
    """Puts every resource before its first task."""
    resources = frame.bench.resources
    for resource in range(len(resources)):
        resources[resource].last = len(sheet.seats) - len(resources) + resource


@inlined
def pass_on(frame: Frame, sheet: Sheet, number: int) -> None:
    """Makes a task the last of its resources."""
    for slot in range(frame.model.tasks[number].first_slot, frame.model.tasks[number].slot_end):
        if sheet.seats[slot].holder != NOBODY:
            frame.bench.resources[sheet.seats[slot].holder].last = slot


@routine
def time_task(frame: Frame, sheet: Sheet, number: int) -> None:
    """Times a task after the last of each of its resources. A trainee who may not join it is sent away."""
    task, job, mark = frame.model.tasks[number], frame.rules.jobs[number], sheet.marks[number]
    times, lessons = sheet.times[number], 0
    while True:
        await_tasks(frame, sheet, number)
        await_people(frame, sheet, number)
        await_units(frame, sheet, number)
        _work(frame, sheet, number)
        if not frame.judging or job.people_end == task.crew_end or sheet.seats[task.crew_end].holder == NOBODY:
            break
        lessons = taught(frame.rules, sheet, task, number)
        if task.underway or (lessons and times[FINISH, max(frame.first_lane, 3)] < NEVER):
            break
        sheet.seats[task.crew_end].holder = NOBODY

    mark.worked_until = times[FINISH, -1]
    for index in range(task.first_predecessor, task.predecessor_end):
        if frame.rules.numbers[index] != NO_ROW:
            raise_to(times[FINISH], sheet.times[frame.model.related[index], FINISH], frame.first_lane)
    for lane in range(frame.first_lane):
        for kind in range(len(times)):
            times[kind, lane] = times[kind, -1]
        for overlap in range(job.first_overlap, job.overlap_end):
            sheet.reached[overlap, lane] = sheet.reached[overlap, -1]
    if frame.judging and frame.rules.fixed_teams:
        _bind_team(frame, sheet, task, job, times[FINISH, -1])
    if frame.judging and frame.rules.learning:
        _learn(frame, sheet, number, lessons)


@inlined
def _work(frame: Frame, sheet: Sheet, number: int) -> None:
    """Turns the moments at which a task is ready into its starts and finishes, the likely ones first."""
    calendars, rules, rosters = frame.model.calendars, frame.rules, frame.bench.rosters
    task, job, mark, times = frame.model.tasks[number], rules.jobs[number], sheet.marks[number], sheet.times[number]
    crew = Crew(rosters, 0, add_hours(rules, sheet, rosters, 0, task, job))
    calendar = ALWAYS if task.off_the_clock else shared_calendar(calendars, crew, WORKING)
    least_work = _measure_work(frame, sheet, number)
    mark.unbroken, mark.too_long = (
        unbroken_limit(calendars, crew, task.split, least_work),
        least_work > job.longest + EPSILON,
    )
    bound_until, likely = 0.0, times.shape[1] - 1
    if frame.judging:
        mark.team_hold, mark.hold_binds = 0.0, mark.hold > times[START, likely] + EPSILON
        bound_until = name_team(rules, sheet, task, job) if rules.fixed_teams else 0.0
    lane = likely
    while lane >= frame.first_lane:
        start, finish, wait = _occupy(frame, crew, calendar, number, mark, lane, times)
        if start < bound_until - EPSILON and lane == likely:
            mark.team_hold, bound_until = bound_until, 0.0
            continue
        times[START, lane], times[FINISH, lane] = start, finish
        mark.wait = wait if lane == likely else mark.wait
        for overlap in range(job.first_overlap, job.overlap_end):
            share = rules.shares[overlap] * times[WORK, lane]
            sheet.reached[overlap, lane] = span(calendars, crew, calendar, start, share, SPLIT_ANY, 0.0)[1]
        lane -= 1


@inlined
def _occupy(
    frame: Frame, crew: Crew, calendar: int, number: int, mark: Any, lane: int, times: Any
) -> tuple[float, float, float]:
    """The start, the finish, and the wait for access before the start."""
    calendars, job, split = frame.model.calendars, frame.rules.jobs[number], frame.model.tasks[number].split
    ready, wait, may_wait = max(times[START, lane], mark.hold, mark.team_hold), 0.0, job.wait != NO_ROW
    while True:
        start, finish = span(calendars, crew, calendar, ready, times[WORK, lane], split, mark.unbroken)
        if not may_wait:
            return start, finish, wait
        opens = calendars.windows[window_at(calendars, calendars.rosters[job.access].calendar[WORKING], start)].opens
        wait = min(frame.lanes.duration[job.wait, lane] - job.waited, opens - start)
        if wait <= EPSILON:
            return start, finish, 0.0
        ready, may_wait = start + wait, False


@inlined
def _measure_work(frame: Frame, sheet: Sheet, number: int) -> float:
    """Sets a task's working time, at its crew's slowest pace. Returns the least that it can be."""
    model, row, work = frame.model, sheet.marks[number].way, sheet.times[number, WORK]
    task, way = model.tasks[number], frame.rules.ways[row]
    least_pace = 0.0 if task.crew_end > task.first_slot and sheet.seats[task.first_slot].holder != NOBODY else 1.0
    for lane in range(frame.first_lane, len(work)):
        work[lane] = least_pace
    for slot in range(task.first_slot, task.crew_end):
        if sheet.seats[slot].holder != NOBODY:
            pace = model.pace_row[way.skill, sheet.seats[slot].holder]
            least_pace = max(least_pace, model.paces[pace, LEAST])
            raise_to(work, frame.lanes.pace[pace], frame.first_lane)
    for lane in range(frame.first_lane, len(work)):
        work[lane] *= frame.lanes.duration[row, lane]
    least_work: float = least_pace * way.least
    return least_work


@inlined
def _bind_team(frame: Frame, sheet: Sheet, task: Any, job: Any, finish: float) -> None:
    calendars = frame.model.calendars
    for slot in range(task.first_slot, job.people_end):
        seat = sheet.seats[slot]
        if seat.holder != NOBODY:
            shifts = calendars.rosters[frame.rules.people[seat.holder].shift_starts].calendar[WORKING]
            seat.team_until = calendars.windows[window_at(calendars, shifts, finish)].opens


@inlined
def _learn(frame: Frame, sheet: Sheet, number: int, lessons: int) -> None:
    """Work for which the crew is not qualified cannot stand, so nobody learns from it."""
    rules, task, mark = frame.rules, frame.model.tasks[number], sheet.marks[number]
    mark.unqualified = not task.underway and not is_qualified(rules, sheet, frame.bench, task, number)
    way, start = rules.ways[mark.way], sheet.times[number, START, -1]
    for slot in range(task.first_slot, rules.jobs[number].people_end):
        seat, needs = sheet.seats[slot], lessons
        if seat.holder != NOBODY:
            if slot < task.crew_end:
                needs = needs_met(rules, sheet, way, seat.holder, seat.previous, start, 0.0)
            practise(rules, sheet, number, slot, 0 if mark.unqualified else needs)
