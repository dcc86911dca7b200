"""When a task starts and finishes. The search, the scores and the Monte Carlo runs all go by `time_task`."""

from wrenchtime.engine.kernels.jit import inlined, routine
from wrenchtime.engine.kernels.lanes import (
    LEAST,
    LIKELY,
    MOST,
    Lanes,
    differ,
    exactly,
    lane,
    maximum,
    mean,
    minimum,
    where,
)
from wrenchtime.engine.kernels.records import Record
from wrenchtime.engine.problem.arrays import EPSILON, NEVER, NOBODY
from wrenchtime.engine.problem.calendars import (
    ALWAYS,
    Calendars,
    clock_at,
    finish_time,
    joint,
    on_other_clock,
    start_time,
)
from wrenchtime.engine.rules import (
    access,
    handover,
    on_call,
    precedence,
    same_crew,
    skills,
    splitting,
    stay_on,
    teams,
    travel,
)
from wrenchtime.engine.timing.schedule import (
    NEEDLESS_CALL,
    NO_LESSON,
    OTHER_CREW,
    OUT_OF_TIME,
    SOUND,
    TOO_LONG,
    UNQUALIFIED,
    Schedule,
)

KEY_STEP = 1e-3
"""A task's key is at least so much above those of the tasks that it waits for."""
_UNDERWAY_KEY = -1e3


@routine
def set_crew(s: Schedule, number: int) -> None:
    """Sets what follows from a task's mode and people, whenever it is done: its calendar, work and rules."""
    task, node = s.tasks[number], s.nodes[number]
    mode, calendar, pace = s.modes[node.mode], task.access, exactly(0.0)
    node.is_judged = node.is_relieved = False
    for place in range(task.first_visit, task.crew_end):
        person = s.links[place].resource
        if person != NOBODY:
            pace = maximum(pace, s.estimates[s.eligibility[mode.requirement, person].pace].value)
            if task.on_call and s.on_call.people[person].is_contractor and on_call.may_call(s, number, person):
                node.called = True
    node.work = s.estimates[mode.duration].value * (pace if lane(pace, LEAST) > 0 else exactly(1.0))
    for place in range(task.first_visit, task.people_end):
        visit, person = s.visits[place], s.links[place].resource
        visit.call, visit.call_lasts = on_call.NO_CALL, on_call.OFF_CALL
        if person != NOBODY:
            visit.calendar, visit.worked = s.people[person].calendar, mean(node.work)
            node.is_judged |= s.skills.people[person].is_judged or place == task.relief_end
            if _relieves(task, place):
                node.is_relieved = True
            else:
                own = on_call.calendar_of(s, number, person) if node.called else visit.calendar
                calendar = joint(s.calendars, calendar, own)
    node.calendar, node.team_hold, node.stayed, node.finished_by = (
        ALWAYS if node.off_the_clock else calendar,
        0.0,
        0.0,
        0,
    )
    resources = 0
    for place in range(task.first_visit, task.visit_end):
        resources += s.links[place].resource != NOBODY
    node.is_shared = resources > 1
    if task.split != splitting.ANY:
        splitting.set_limit(s, number)
    of_the_task = task.split != splitting.ANY or task.waits or task.overlaps or task.same_crew or len(s.teams) > 0
    node.has_rules = of_the_task or node.is_judged or node.is_relieved or node.called


@inlined
def _relieves(task: Record, visit: int) -> bool:
    return bool(task.crew_end <= visit < task.relief_end)


@routine
def set_ready(s: Schedule, number: int) -> float:
    """Sets when all but its people would let a task start. Returns the greatest key that it waits for."""
    task, node, key = s.tasks[number], s.nodes[number], -NEVER
    ready = maximum(s.estimates[number].value, max(task.not_before, node.hold))
    if task.first_successor > task.first_predecessor:
        ready, key = precedence.allowed_start(s, task, ready)
    for place in range(task.people_end, task.visit_end):
        if s.links[place].resource != NOBODY:
            before = s.visits[s.links[place].previous]
            ready, key = maximum(ready, before.ends), max(key, before.key)
    node.ready = ready
    return key


@routine
def time_task(s: Schedule, number: int) -> bool:
    """Times a task after those before it on its routes, and sets its fault. True if that bears on those after it."""
    task, node, calendars = s.tasks[number], s.nodes[number], s.calendars
    key, changed, old_finish = set_ready(s, number), False, node.finish
    # On the task's clock: when the last of all that it waits for is there, and the last but one.
    last = second = clock_at(calendars, node.calendar, node.ready)
    for place in range(task.first_visit, task.people_end):
        if s.links[place].resource != NOBODY:
            visit, before = s.visits[place], s.visits[s.links[place].previous]
            leg, key = travel.leg_to(s, before.location, task), max(key, before.key)
            changed |= visit.location != leg.ends_at
            visit.location, visit.travel = leg.ends_at, 0.0 if task.underway else leg.minutes
            visit.begins = arrival = before.ends + visit.travel
            if visit.calendar != node.calendar or node.has_rules:
                arrival = _on_its_clock(s, number, place)
            visit.floor = arrival
            last, second = maximum(last, arrival), maximum(second, minimum(last, arrival))

    begin = _begin_under_rules(s, number, last) if node.has_rules else last
    node.start = start = start_time(calendars, node.calendar, begin)
    end, finish = work_from(calendars, node.calendar, begin, node.work)
    if calendars.calendars[node.calendar].stays:
        node.stayed = max(0.0, lane(begin + node.work - end, LIKELY))
    node.finish, node.fault = maximum(finish, start), SOUND
    node.worked_until = lane(node.finish, LIKELY)
    if node.has_rules:
        changed |= _finish_under_rules(s, number)
        end = clock_at(calendars, node.calendar, node.finish) if task.overlaps or node.is_relieved else end
    if lane(node.finish, MOST) >= NEVER:
        node.fault, s.shortage[0].ran_out = OUT_OF_TIME, True
        s.shortage[0].would_go_on |= calendars.calendars[node.calendar].recurs

    key = max(key + KEY_STEP, _UNDERWAY_KEY if task.underway else lane(start, LIKELY))
    changed, node.key = changed or key > node.key or differ(node.finish, old_finish), key
    for place in range(task.first_visit, task.visit_end):
        visit = s.visits[place]
        visit.key = key
        if place >= task.people_end:
            visit.ends, visit.floor, visit.begins = node.finish, start, start
        elif s.links[place].resource != NOBODY:
            floor, ends = where(visit.floor >= last, second, last), end
            if visit.calendar != node.calendar:
                floor = on_other_clock(calendars, node.calendar, visit.calendar, floor)
                ends = clock_at(calendars, visit.calendar, node.finish)
            if _relieves(task, place):
                floor, ends = visit.begins, maximum(ends, visit.begins)
            visit.floor, visit.begins, visit.ends = floor, maximum(visit.begins, floor), ends
    return changed


@inlined
def work_from(calendars: Calendars, calendar: int, begin: Lanes, work: Lanes) -> tuple[Lanes, Lanes]:
    """The reading of the clock at which some work ends, and the time."""
    end = begin + work
    finish = finish_time(calendars, calendar, end)
    if calendars.calendars[calendar].stays:
        return stay_on.finish_by_staying(calendars, calendar, begin, end, finish)
    return end, finish


@routine
def _on_its_clock(s: Schedule, number: int, place: int) -> Lanes:
    """A visit's arrival, as its task's clock has it. Those who relieve its crew do not hold it up."""
    task, node, visit = s.tasks[number], s.nodes[number], s.visits[place]
    if _relieves(task, place):
        return exactly(0.0)
    if node.called:
        return clock_at(s.calendars, node.calendar, on_call.arrival(s, number, place))
    if task.underway:
        return clock_at(s.calendars, node.calendar, s.nodes[s.links[s.links[place].previous].task].finish)
    if visit.calendar == node.calendar:
        return visit.begins  # type: ignore[no-any-return]
    return on_other_clock(s.calendars, visit.calendar, node.calendar, visit.begins)


@routine
def _begin_under_rules(s: Schedule, number: int, ready: Lanes) -> Lanes:
    node, begin = s.nodes[number], _admitted(s, number, ready)
    if len(s.teams):
        until, node.team_hold = teams.bound_until(s, s.tasks[number]), 0.0
        if lane(start_time(s.calendars, node.calendar, begin), LIKELY) < until - EPSILON:
            node.team_hold = until
            return _admitted(s, number, maximum(ready, clock_at(s.calendars, node.calendar, exactly(until))))
    return begin


@routine
def _admitted(s: Schedule, number: int, ready: Lanes) -> Lanes:
    task, node = s.tasks[number], s.nodes[number]
    begin = unsplit(s, task, node.calendar, ready, minimum(node.work, node.unbroken))
    if not task.waits:
        return begin
    start = start_time(s.calendars, node.calendar, begin)
    wait = access.wait_at(s, number, start)
    node.wait, begin = lane(wait, LIKELY), maximum(begin, clock_at(s.calendars, node.calendar, start + wait))
    return unsplit(s, task, node.calendar, begin, minimum(node.work, node.unbroken))


@inlined
def unsplit(s: Schedule, task: Record, calendar: int, begin: Lanes, unbroken: Lanes) -> Lanes:
    if task.split == splitting.ANY or calendar == ALWAYS:
        return begin
    return splitting.first_fit(s.calendars, calendar, task.split, begin, unbroken)


@routine
def _finish_under_rules(s: Schedule, number: int) -> bool:
    """Says whether more than its finish may bear on the tasks after it."""
    task, node = s.tasks[number], s.nodes[number]
    if node.is_relieved:
        node.finish = handover.finish_in_turns(s, number)
        node.worked_until = lane(node.finish, LIKELY)
    if task.overlaps:
        node.finish = precedence.allowed_finish(s, task, node.finish)
    if node.called and not on_call.settle(s, number):
        node.fault = NEEDLESS_CALL
    if node.is_judged:
        _judge(s, number)
    if task.same_crew and not same_crew.is_kept(s, number):
        node.fault = OTHER_CREW
    if node.too_long:
        node.fault = TOO_LONG
    in_other_team = len(s.teams) > 0 and teams.bind(s, task, lane(node.finish, LIKELY))
    return bool(in_other_team or node.is_judged or node.is_relieved or node.called or task.overlaps)


@inlined
def _judge(s: Schedule, number: int) -> None:
    task, node, taught = s.tasks[number], s.nodes[number], 0
    if task.people_end > task.relief_end and s.links[task.relief_end].resource != NOBODY:
        taught = skills.lessons(s, task)
        node.fault = node.fault if taught or task.underway else NO_LESSON
    size = task.crew_end - task.first_visit
    for first in range(task.crew_end if task.underway else task.first_visit, task.relief_end, max(size, 1)):
        if not skills.is_qualified(s, number, first, first + size):
            node.fault = UNQUALIFIED
    skills.practise(s, number, taught)
