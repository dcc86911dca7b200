"""Work that may not be split: it waits for a shift, or a window between two pauses, that can hold it.

Work that is too long for any usual one even in its least corner is simply split. Otherwise corners and draws that are
too long wait for the longest, as the longest that fits does, and are split from there: starting them at once could
finish more work sooner than less.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from wrenchtime.domain import spans
from wrenchtime.engine.kernels.jit import routine
from wrenchtime.engine.kernels.lanes import (
    LEAST,
    MOST,
    Lanes,
    anywhere,
    lane,
    where,
)
from wrenchtime.engine.kernels.records import Ints
from wrenchtime.engine.problem.arrays import EPSILON, NOBODY
from wrenchtime.engine.problem.calendars import (
    ALWAYS,
    Calendars,
    joint,
    near_clock,
)
from wrenchtime.engine.problem.data import ProblemData
from wrenchtime.engine.problem.horizon import windows_of
from wrenchtime.engine.problem.hours import weekly_and_dated
from wrenchtime.engine.rules import on_call

if TYPE_CHECKING:
    from wrenchtime.engine.timing.schedule import Schedule, Timed


ANY, BREAKS, NEVER_SPLIT = range(3)
_KINDS = {"any": ANY, "breaks": BREAKS, "never": NEVER_SPLIT}


class Splitting(NamedTuple):
    """The calendars of the usual weeks."""

    people: Ints
    people_on_call: Ints
    access: Ints
    """By task."""


def tabulate(data: ProblemData) -> Splitting:
    hours, splits, access = data.hours, data.arrays.tasks["split"], np.zeros(len(data.tasks), np.int32)
    splits[:] = [_KINDS[task.split] for task in data.tasks]
    splits[list(data.underway)] = ANY
    people = np.array(hours.usual_calendars() if splits.any() else [], np.int32)
    called_in = people.copy()
    for person, technician in enumerate(data.site.technicians if splits.any() else ()):
        if technician.on_call:
            called = hours.usual_time(*weekly_and_dated(technician.on_call.windows)) or [hours.usual_span]
            time = spans.union([*map(tuple, hours.usual_windows(person)[:, :2].tolist()), *called])
            called_in[person] = hours.usual_calendar(("on call", hours.key_of(person)), windows_of(time))
    known = {}
    for task in np.flatnonzero(splits * (data.arrays.tasks["access"] != ALWAYS)).tolist():
        if given := data.site.access_of(data.tasks[task], data.now):
            if given not in known:
                known[given] = hours.usual_calendar(given, windows_of(hours.usual_time(given.windows, given.dated)))
            access[task] = known[given]
    return Splitting(people, called_in, access)


@routine
def set_limit(s: Schedule, number: int) -> None:
    """Sets how much of a task's work must be done without a forbidden pause, and whether access rules its crew out."""
    task, node, crew, access = s.tasks[number], s.nodes[number], ALWAYS, s.splitting.access[number]
    for visit in range(task.first_visit, task.people_end):
        person = s.links[visit].resource
        if person != NOBODY:
            called = node.called and on_call.may_call(s, number, person)
            crew = joint(
                s.calendars, crew, s.splitting.people_on_call[person] if called else s.splitting.people[person]
            )
    least, longest = lane(node.work, LEAST) - EPSILON, longest_in(s, joint(s.calendars, crew, access), task.split)
    node.unbroken = longest if least <= longest else 0.0
    node.too_long = least > longest_in(s, access, task.split) or 0 < longest < least <= longest_in(s, crew, task.split)


@routine
def longest_in(s: Schedule, number: int, split: int) -> float:
    calendar = s.calendars.calendars[number]
    longest: float = calendar.longest_shift if split == BREAKS else calendar.longest_window
    return longest


@routine
def first_fit(table: Calendars, calendar: int, split: int, begin: Lanes, unbroken: Lanes) -> Lanes:
    """The first reading of the clock, from `begin` on, from which so many minutes run without a forbidden pause."""
    place = near_clock(table, calendar, lane(begin, LEAST))
    while True:
        window = table.windows[place]
        if split == NEVER_SPLIT or table.windows[place + 1].opens >= window.shift_closes - EPSILON:
            if not anywhere(begin + unbroken > window.worked + EPSILON):
                return begin
            cut = (begin < window.worked - EPSILON) & (begin + unbroken > window.worked + window.stay + EPSILON)
            begin = where(cut, window.worked, begin)
        place += 1


def warnings_of(timed: Timed) -> Iterator[str]:
    data, order, unbroken = timed.data, timed.solution.order, timed.nodes["unbroken"]
    too_long = timed.work[order, MOST] > unbroken[order] + EPSILON
    for task in order[too_long & (data.arrays.tasks["split"][order] != ANY)].tolist():
        window = "shift" if data.tasks[task].split == "breaks" else "stretch of working time"
        if unbroken[task]:
            yield f"{data.ids[task]} may be too long for any {window} of its crew, and is then split"
        else:
            yield f"{data.ids[task]} is too long for any {window} of its crew, so it is split"
