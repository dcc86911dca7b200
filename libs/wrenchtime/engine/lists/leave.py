"""Random changes to time off."""

import math
from typing import Any

from wrenchtime.engine.arrays import NOT_GRANTED, WORKING
from wrenchtime.engine.compiling import inlined, routine
from wrenchtime.engine.lists.arrays import TRIAL, Walk
from wrenchtime.engine.lists.scanning import open_gap
from wrenchtime.engine.randomness import below, uniform
from wrenchtime.engine.rules.arrays import FINISH
from wrenchtime.engine.rules.readiness import is_seated
from wrenchtime.engine.working import plain_span, window_at

_ROUND_MINUTES = 15
_ROUNDING = 1e-5


@routine
def move_time_off(walk: Walk) -> None:
    """Gives one request other dates. The technician's wishes that are in the way are given up, but not their leave."""
    random = walk.frame.bench.random
    index = below(random, len(walk.requests))
    request = walk.requests[index]
    start, end, worth = _for_leave(walk, request) if request.is_leave else _for_wish(walk, request)
    for giving_up in range(2):
        for place in range(len(walk.requests)):
            other = walk.requests[place]
            clashes = other.start[TRIAL] < end - _ROUNDING and other.end[TRIAL] > start + _ROUNDING
            if clashes and other.person == request.person and place != index:
                if other.is_leave:
                    return
                if giving_up:
                    _settle(walk, place, NOT_GRANTED, NOT_GRANTED, 0.0)
    _settle(walk, index, start, end, worth)


@inlined
def _settle(walk: Walk, index: int, start: float, end: float, worth: float) -> None:
    request, tally = walk.requests[index], walk.tally[0]
    request.start[TRIAL], request.end[TRIAL], request.worth[TRIAL] = start, end, worth
    open_gap(walk, index)
    walk.frame.bench.resources[request.person].stale = tally.time_off_moved = True
    tally.first = 0


@inlined
def _for_wish(walk: Walk, request: Any) -> tuple[float, float, float]:
    count = request.choice_end - request.first_choice
    rank = below(walk.frame.bench.random, count + 1)
    if rank == count or walk.choices[request.first_choice + rank].start < 0:
        return NOT_GRANTED, NOT_GRANTED, 0.0
    choice = walk.choices[request.first_choice + rank]
    return choice.start, choice.end, 1 - rank / count


@inlined
def _for_leave(walk: Walk, request: Any) -> tuple[float, float, float]:
    """At either end of its dates, as one of their tasks or other time off ends, or at any round time."""
    calendars, random, dates = walk.frame.model.calendars, walk.frame.bench.random, walk.choices[request.first_choice]
    calendar, dice = calendars.rosters[request.person].calendar[WORKING], uniform(random)
    start = dates.start + uniform(random) * (dates.end - dates.start)
    if dice < 0.2:
        start = dates.start if dice < 0.1 else dates.end
    elif dice < 0.5:
        start = _a_finish_of(walk, request.person)
    elif dice < 0.6:
        other = walk.requests[below(random, len(walk.requests))]
        start = other.end[TRIAL] if dice < 0.55 else other.start[TRIAL] - request.duration
    elif dice < 0.7:
        start = calendars.windows[window_at(calendars, calendar, start)].opens
    else:
        start = dates.start + _ROUND_MINUTES * math.floor((start - dates.start) / _ROUND_MINUTES)
    start, end = plain_span(calendars, calendar, min(max(start, dates.start), dates.end), request.duration)
    return start, end, 1.0


@inlined
def _a_finish_of(walk: Walk, person: int) -> float:
    """In any lane, that of the person's first task from a random place in the order on."""
    random, sheet, count = walk.frame.bench.random, walk.kept, walk.tally[0].count
    for place in range(below(random, count), count):
        number = sheet.order[place]
        if is_seated(
            sheet, walk.frame.model.tasks[number].first_slot, walk.frame.rules.jobs[number].people_end, person
        ):
            return float(sheet.times[number, FINISH, below(random, sheet.times.shape[2])])
    return 0.0
