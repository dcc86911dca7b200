"""Handovers: when a crew's shift ends, whichever of the task's crews is next at work takes it over.

Each change of crew adds the task's `handover` to the work. The first crew starts it, and none of the crews takes
other work until it is done.
"""

from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from wrenchtime.engine.kernels.jit import inlined, routine
from wrenchtime.engine.kernels.lanes import (
    LEAST,
    LIKELY,
    WIDTH,
    Lanes,
    exactly,
    lane,
    maximum,
    mean,
    with_lane,
)
from wrenchtime.engine.kernels.records import Floats, Records, record, records
from wrenchtime.engine.problem.arrays import EPSILON, NOBODY
from wrenchtime.engine.problem.calendars import (
    finish_time,
    joint,
    window_at,
)
from wrenchtime.engine.problem.data import RELIEFS, ProblemData

if TYPE_CHECKING:
    from wrenchtime.engine.timing.schedule import Schedule


MOST_LEGS = 400
CREW = record(["pace", "free", "worked"], calendar="i4", is_there="?")
LEG = record(start="f8", finish="f8", crew="i8")
"""By lane. The list ends with a crew of NOBODY."""


class Handover(NamedTuple):
    minutes: Floats
    """By task."""
    crews: Records
    legs: Records
    """Of the task that was timed last."""


def tabulate(data: ProblemData) -> Floats:
    return np.array([task.handover or 0.0 for task in data.tasks], np.float64)


def new_handover(minutes: Floats) -> Handover:
    return Handover(minutes, records(1 + RELIEFS, CREW), np.empty((WIDTH, MOST_LEGS + 1), LEG))


@routine
def finish_in_turns(s: Schedule, number: int) -> Lanes:
    """The finish of a task that has its start. It also shares the working minutes out among its crews."""
    task, node, crews = s.tasks[number], s.nodes[number], s.handover.crews
    size, requirement = task.crew_end - task.first_visit, s.modes[node.mode].requirement
    for turn in range(len(crews)):
        crew = crews[turn]
        crew.calendar, crew.is_there, crew.pace, crew.free, crew.worked = (
            task.access,
            False,
            exactly(0.0),
            exactly(0.0),
            exactly(0.0),
        )
        for place in range(task.first_visit + turn * size, task.first_visit + (turn + 1) * size):
            visit, person = s.visits[place], s.links[place].resource
            if person != NOBODY:
                crew.calendar, crew.is_there = joint(s.calendars, crew.calendar, visit.calendar), True
                crew.pace = maximum(crew.pace, s.estimates[s.eligibility[requirement, person].pace].value)
                crew.free = maximum(crew.free, finish_time(s.calendars, visit.calendar, visit.begins))
    crews[0].calendar, crews[0].free, finish = node.calendar, node.start, node.start
    for index in range(WIDTH):
        finish = with_lane(finish, index, _finish_in_lane(s, number, index))
    for place in range(task.first_visit, task.relief_end):
        s.visits[place].worked = mean(crews[(place - task.first_visit) // size].worked)
    # A later start can save a handover, but no lane may end before the least.
    return maximum(finish, lane(finish, LEAST))


@inlined
def _finish_in_lane(s: Schedule, number: int, index: int) -> float:
    node, windows, turn, count = s.nodes[number], s.calendars.windows, 0, 0
    time, left = lane(node.start, index), lane(s.estimates[s.modes[node.mode].duration].value, index)
    s.handover.legs[index, 0].start = time
    while True:
        crew, leg = s.handover.crews[turn], s.handover.legs[index, count]
        pace, place = lane(crew.pace, index), window_at(s.calendars, crew.calendar, time + EPSILON)
        window = windows[place]
        time = max(time, window.opens)
        done = left * pace <= window.closes + window.stay - time + EPSILON
        worked = left * pace if done else window.closes - time
        crew.worked = with_lane(crew.worked, index, lane(crew.worked, index) + worked)
        leg.crew, leg.finish, left, time = turn, time + worked, left - worked / pace, time + worked
        if done:
            s.handover.legs[index, count + 1].crew = NOBODY
            if index == LIKELY:
                node.stayed, node.finished_by = max(0.0, time - window.closes), turn
            return time
        if windows[place + 1].opens >= window.shift_closes - EPSILON:
            following, time = _next_at_work(s, number, index, turn, time, windows[place + 1].opens)
            if following != turn:
                turn, left, count = following, left + s.handover.minutes[number], min(count + 1, MOST_LEGS - 1)
                s.handover.legs[index, count].start = time


@inlined
def _next_at_work(s: Schedule, number: int, index: int, turn: int, time: float, back_at: float) -> tuple[int, float]:
    """A crew whose shift has too little left to be worth two handovers is passed over."""
    following = turn
    for other in range(len(s.handover.crews)):
        crew = s.handover.crews[other]
        if crew.is_there and other != turn:
            free = max(time, lane(crew.free, index))
            window = s.calendars.windows[window_at(s.calendars, crew.calendar, free + EPSILON)]
            start = max(free, window.opens)
            if start < back_at - EPSILON and window.shift_closes - start > 2 * s.handover.minutes[number] * lane(
                crew.pace, index
            ):
                following, back_at = other, start
    return following, back_at
