"""The forward pass that gives a plan its times, in many lanes at once: corners, means or random draws."""

from typing import NamedTuple

import numpy as np

from wrenchtime.engine.arrays import ALWAYS, NEVER, NOBODY, WORKING, Draft, Floats, Ints, Lanes, Model
from wrenchtime.engine.compiling import inlined, kernel
from wrenchtime.engine.corners import LEAST
from wrenchtime.engine.layout import Layout, earliest_starts
from wrenchtime.engine.rules.arrays import FINISH, START, WORK, Sheet
from wrenchtime.engine.rules.sheets import frame_for, sheet_of
from wrenchtime.engine.rules.tables import tables_of
from wrenchtime.engine.rules.timing import time_sheet
from wrenchtime.engine.working import MIXED, Crew, crew_span, plain_span, shared_calendar, unbroken_limit

LIKELY = 4
"""The lane of the means, after the four corners."""


class Times(NamedTuple):
    """By task and lane."""

    start: Floats
    finish: Floats
    work: Floats
    free: Floats
    """By resource and lane, when its last task ends."""
    unbroken: Floats
    """By task, its `unbroken_limit`."""
    sheet: Sheet | None = None
    """Of a plan that is not plain."""

    @property
    def last_finish(self) -> float:
        """Of the work that can be finished."""
        return float(self.finish.max(initial=0, where=self.finish < NEVER))


def blank_times(layout: Layout, lanes: int) -> Times:
    count = len(layout.tasks)
    start, finish, work = np.zeros((3, count, lanes))
    return Times(start, finish, work, np.zeros((layout.resources, lanes)), np.zeros(count))


def means(corners: Floats) -> Floats:
    """By row, the mean of the first four columns. Adding columns is far quicker than a sum along short rows."""
    return (corners[:, 0] + corners[:, 1] + corners[:, 2] + corners[:, 3]) / 4


def exact_lanes(layout: Layout) -> Lanes:
    tasks = layout.model.tasks
    release = np.maximum(_with_mean(layout.releases), earliest_starts(tasks)[:, None])
    return Lanes(release, _with_mean(tasks["duration"]), _with_mean(layout.model.paces))


def ruled_lanes(layout: Layout) -> Lanes:
    """The exact lanes as the workforce rules take them."""
    return layout.derived(exact_lanes)._replace(duration=_with_mean(layout.derived(tables_of).durations))


def _with_mean(corners: Floats) -> Floats:
    # The mean of four equal corners must be that very number, whatever the rounding.
    return np.column_stack([corners, np.where(corners[:, 0] == corners[:, 3], corners[:, 0], means(corners))])


def exact_times(layout: Layout, draft: Draft) -> Times:
    """The four corners and the likely times. It fills the draft's open slots, and extends the calendars as needed."""
    while True:
        times = _ruled_times(layout, draft) if draft.decisions else _plain_times(layout, draft)
        stranded = [task for task in draft.order[: len(layout.underway)] if times.finish[task].max() >= NEVER]
        if stranded and not layout.model.tasks["off_the_clock"][stranded[0]]:
            layout.model.tasks["off_the_clock"][stranded[0]] = True
        elif not layout.reach(times.last_finish):
            if times.sheet is not None:
                draft.holders[:] = times.sheet.seats["holder"][: len(draft.holders)]
            return times


def _plain_times(layout: Layout, draft: Draft) -> Times:
    times = blank_times(layout, LIKELY + 1)
    time_draft(layout.model, draft, layout.derived(exact_lanes), times)
    return times


def _ruled_times(layout: Layout, draft: Draft) -> Times:
    sheet = sheet_of(layout, draft, LIKELY + 1)
    time_sheet(frame_for(layout, draft, layout.derived(ruled_lanes), judging=True), sheet)
    start, finish, work = (sheet.times[:-1, kind] for kind in (START, FINISH, WORK))
    return Times(start, finish, work, np.zeros((0, 0)), sheet.marks["unbroken"][:-1], sheet)


@kernel
def time_draft(model: Model, draft: Draft, lanes: Lanes, times: Times) -> None:
    for resource in range(len(times.free)):
        for lane in range(times.free.shape[1]):
            times.free[resource, lane] = 0.0
    for number in draft.order:
        _wait(model, draft.holders, number, lanes, times)
        least_work = _measure_work(model, draft.holders, number, lanes, times)
        _work(model, draft.holders, number, least_work, times)


@inlined
def _wait(model: Model, holders: Ints, number: int, lanes: Lanes, times: Times) -> None:
    """Sets a task's start to when its release, its predecessors and its resources let it go."""
    task, ready = model.tasks[number], times.start[number]
    for lane in range(len(ready)):
        ready[lane] = lanes.release[number, lane]
    for index in range(task.first_predecessor, task.predecessor_end):
        _raise_to(ready, times.finish[model.related[index]])
    for slot in range(task.first_slot, task.slot_end):
        if holders[slot] == NOBODY:
            holders[slot] = _soonest_free_unit(model, holders, number, slot, times.free)
        _raise_to(ready, times.free[holders[slot]])


@inlined
def _raise_to(values: Floats, floor: Floats) -> None:
    for lane in range(len(values)):
        values[lane] = values[lane] if values[lane] > floor[lane] else floor[lane]


@inlined
def _soonest_free_unit(model: Model, holders: Ints, number: int, slot: int, free: Floats) -> int:
    task, best, soonest = model.tasks[number], NOBODY, np.inf
    for unit in range(np.int64(model.slots[slot].first_unit), model.slots[slot].unit_end):
        if free[unit, -1] < soonest:
            taken = False
            for other in range(task.crew_end, task.slot_end):
                taken |= holders[other] == unit
            if not taken:
                best, soonest = unit, free[unit, -1]
    return best


@inlined
def _measure_work(model: Model, holders: Ints, number: int, lanes: Lanes, times: Times) -> float:
    """Sets a task's working time, at its crew's slowest pace. Returns the least that it can be."""
    task, work = model.tasks[number], times.work[number]
    least_pace = 0.0 if task.crew_end > task.first_slot else 1.0
    for lane in range(len(work)):
        work[lane] = least_pace
    for slot in range(task.first_slot, task.crew_end):
        row = model.pace_row[task.skill, holders[slot]]
        least_pace = max(least_pace, model.paces[row, LEAST])
        _raise_to(work, lanes.pace[row])
    for lane in range(len(work)):
        work[lane] *= lanes.duration[number, lane]
    least_work: float = least_pace * task.duration[LEAST]
    return least_work


@inlined
def _work(model: Model, holders: Ints, number: int, least_work: float, times: Times) -> None:
    task, calendars = model.tasks[number], model.calendars
    start, finish, work = times.start[number], times.finish[number], times.work[number]
    crew = Crew(holders, task.first_slot, task.crew_end)
    calendar = shared_calendar(calendars, crew, WORKING)
    unbroken = times.unbroken[number] = unbroken_limit(calendars, crew, task.split, least_work)
    if calendar == ALWAYS or task.off_the_clock:
        for lane in range(len(start)):
            finish[lane] = start[lane] + work[lane]
    elif calendar != MIXED and unbroken == 0:
        for lane in range(len(start)):
            start[lane], finish[lane] = plain_span(calendars, calendar, start[lane], work[lane])
    else:
        for lane in range(len(start)):
            start[lane], finish[lane] = crew_span(calendars, crew, start[lane], work[lane], task.split, unbroken)
    for slot in range(task.first_slot, task.slot_end):
        _raise_to(times.free[holders[slot]], finish)
