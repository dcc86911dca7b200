"""Moves for people rather than tasks: a trainee joins or leaves, and time off gets other dates."""

import math
from typing import NamedTuple

from wrenchtime.engine.kernels.jit import inlined, routine
from wrenchtime.engine.kernels.lanes import (
    LEAST,
    LIKELY,
    MOST,
    exactly,
    lane,
)
from wrenchtime.engine.kernels.randomness import below, uniform
from wrenchtime.engine.kernels.records import Record
from wrenchtime.engine.problem.arrays import NOBODY, NOT_GRANTED
from wrenchtime.engine.problem.calendars import (
    clock_at,
    finish_time,
    start_time,
    window_at,
)
from wrenchtime.engine.search.moves.relocation import add_trainee, restaff
from wrenchtime.engine.search.propagation import detach, has_room, touch
from wrenchtime.engine.search.state import Search
from wrenchtime.engine.timing.routes import visit_before
from wrenchtime.engine.timing.schedule import Schedule

_MOST_IN_THE_WAY = 4
_ROUND_MINUTES = 15
_ROUNDING = 1e-5


class Dates(NamedTuple):
    start: float
    end: float
    worth: float


@routine
def change_trainee(x: Search, visit: int, beside: int) -> bool:
    """One leaves, or one joins, perhaps with another crew in the hope of a trainer."""
    s, number = x.schedule, x.schedule.links[visit].task
    task, trainees = s.tasks[number], s.skills.trainees
    if task.people_end == task.relief_end or task.underway or not s.nodes[number].placed or not has_room(x, number):
        return False
    if below(x.random, 3) == 0 and not restaff(x, visit, beside, False):
        return False
    touch(x, number)
    if s.links[task.relief_end].resource != NOBODY:
        detach(x, task.relief_end)
        if below(x.random, 2):
            return True
    return len(trainees) > 0 and add_trainee(x, number, trainees[below(x.random, len(trainees))])


@routine
def propose_dates(x: Search, request: Record) -> Dates:
    choices, count = x.schedule.time_off.choices, request.choice_end - request.first_choice
    if request.is_leave:
        return _for_leave(x, request)
    rank = below(x.random, count + 1)
    if rank == count or choices[request.first_choice + rank].start < 0:
        return Dates(NOT_GRANTED, NOT_GRANTED, 0.0)
    return Dates(choices[request.first_choice + rank].start, choices[request.first_choice + rank].end, 1 - rank / count)


@inlined
def _for_leave(x: Search, request: Record) -> Dates:
    """At either end of its dates, as one of their tasks or other time off ends, or at any round time."""
    s, random, dates = x.schedule, x.random, x.schedule.time_off.choices[request.first_choice]
    calendar, dice = s.people[request.person].hours, uniform(random)
    start = dates.start + uniform(random) * (dates.end - dates.start)
    if dice < 0.2:
        start = dates.start if dice < 0.1 else dates.end
    elif dice < 0.5:
        start = lane(s.nodes[s.links[visit_before(s, request.person, start)].task].finish, below(random, LIKELY + 1))
    elif dice < 0.6:
        other = s.time_off.requests[below(random, len(s.time_off.requests))]
        start = other.end if dice < 0.55 else other.start - request.duration
    elif dice < 0.7:
        start = s.calendars.windows[window_at(s.calendars, calendar, start)].opens
    else:
        start = dates.start + _ROUND_MINUTES * math.floor((start - dates.start) / _ROUND_MINUTES)
    begin = clock_at(s.calendars, calendar, exactly(min(max(start, dates.start), dates.end)))
    end = finish_time(s.calendars, calendar, begin + request.duration)
    return Dates(lane(start_time(s.calendars, calendar, begin), LIKELY), lane(end, LIKELY), 1.0)


@routine
def clashing(s: Schedule, index: int, dates: Dates) -> int:
    """Another of the technician's requests that overlaps some dates, or NOBODY."""
    requests = s.time_off.requests
    for place in range(len(requests)):
        other = requests[place]
        overlaps = other.start < dates.end - _ROUNDING and other.end > dates.start + _ROUNDING
        if overlaps and other.person == requests[index].person and place != index:
            return place
    return NOBODY


@routine
def grant(x: Search, request: Record, dates: Dates) -> Dates:
    """Returns the dates that it had. The undo log does not hold them."""
    before, tally = Dates(request.start, request.end, request.worth), x.tally[0]
    if request.is_leave:
        tally.missing += int(request.worth - dates.worth)
    else:
        tally.change += x.costs.weights[0].wishes * (request.worth - dates.worth)
    request.start, request.end, request.worth = dates
    return before


@routine
def pick_in_the_way(x: Search, person: int, dates: Dates) -> int:
    """Puts in `picked` the first few of a technician's tasks that may overlap some dates. Returns how many."""
    s, visit, count = x.schedule, x.schedule.links[x.schedule.heads + person].next, 0
    while visit < s.heads and count < _MOST_IN_THE_WAY:
        node = s.nodes[s.links[visit].task]
        if lane(node.finish, MOST) > dates.start and lane(node.start, LEAST) < dates.end:
            x.picked[count], count = s.links[visit].task, count + 1
        visit = s.links[visit].next
    return count


@routine
def touch_route(x: Search, person: int) -> None:
    s, visit = x.schedule, x.schedule.links[x.schedule.heads + person].next
    while visit < s.heads:
        touch(x, s.links[visit].task)
        visit = s.links[visit].next
