"""Adds a task at the end of the order, and finds the best place for one that is in it."""

import math

from wrenchtime.engine.arrays import NEVER, NOBODY
from wrenchtime.engine.compiling import inlined, routine
from wrenchtime.engine.lists.arrays import Change, Walk
from wrenchtime.engine.lists.edits import reopen, shift
from wrenchtime.engine.lists.scanning import conclude, scan
from wrenchtime.engine.rules.arrays import FINISH
from wrenchtime.engine.rules.mustering import muster
from wrenchtime.engine.rules.readiness import await_tasks, is_seated
from wrenchtime.engine.rules.timing import pass_on, time_task


@routine
def append(walk: Walk, number: int) -> None:
    """In the way and with the group that would finish it first. The resources must be at the end of the trial."""
    frame, sheet, tally, job = walk.frame, walk.trial, walk.tally[0], walk.frame.rules.jobs[number]
    sheet.order[tally.count], walk.entries[number].place = number, tally.count
    tally.count += 1
    tally.end = tally.count
    best, soonest = (job.first_way, 0), math.inf
    for way in range(job.first_way, job.way_end):
        for turn in range(frame.rules.ways[way].groups):
            finish = _time_at_the_end(walk, number, way, turn)
            if finish < soonest:
                best, soonest = (way, turn), finish
    _time_at_the_end(walk, number, best[0], best[1])
    pass_on(frame, sheet, number)


@routine
def _time_at_the_end(walk: Walk, number: int, way: int, turn: int) -> float:
    frame, sheet = walk.frame, walk.trial
    reopen(walk, number, way, NOBODY, False)
    await_tasks(frame, sheet, number)
    muster(frame, sheet, number, 0.0, turn)
    time_task(frame, sheet, number)
    mark = sheet.marks[number]
    mark.open = False
    return float(sheet.times[number, FINISH, -1] + NEVER * (mark.unqualified or mark.too_long))


@routine
def place_best(walk: Walk, number: int, only: int) -> Change:
    """Tries each way, with each able technician leading the crew, at each place in their queue, and keeps the best.

    With `only` that technician, the task goes to them even if it is better off where it is.
    """
    rules, job = walk.frame.rules, walk.frame.rules.jobs[number]
    best, least = (NOBODY, NOBODY, 0), (0, 0.0) if only == NOBODY else (1, math.inf)
    for row in range(job.first_way, job.way_end):
        way = rules.ways[row]
        for index in range(way.first_able, max(way.able_end, way.first_able + 1)):
            leader = rules.numbers[index] if index < way.able_end else NOBODY
            first, end = _window(walk, number)
            for place in range(first, end if only in (NOBODY, leader) else 0):
                if place == first or way.units or _follows(walk, number, place, leader):
                    change = _try(walk, number, row, leader, place)
                    conclude(walk, False)
                    if change.faults < least[0] or (change.faults == least[0] and change.price < least[1]):
                        best, least = (row, leader, place), (change.faults, change.price)
    if best[0] == NOBODY:
        return Change(0.0, 0.0, 0)
    change = _try(walk, number, best[0], best[1], best[2])
    conclude(walk, True)
    return change


@inlined
def _window(walk: Walk, number: int) -> tuple[int, int]:
    """The places after a task's predecessors, and before its successors."""
    model, task, tally = walk.frame.model, walk.frame.model.tasks[number], walk.tally[0]
    first, end = tally.underway, tally.count
    for index in range(task.first_predecessor, task.predecessor_end):
        first = max(first, walk.entries[model.related[index]].place + 1)
    for index in range(task.first_successor, task.successor_end):
        end = min(end, walk.entries[model.related[index]].place)
    return first, end


@inlined
def _follows(walk: Walk, number: int, place: int, person: int) -> bool:
    """Whether a task that went to a place would come straight after one of a person's."""
    before = walk.trial.order[place - 1 if place <= walk.entries[number].place else place]
    first, end = walk.frame.model.tasks[before].first_slot, walk.frame.rules.jobs[before].people_end
    return person != NOBODY and is_seated(walk.trial, first, end, person)


@inlined
def _try(walk: Walk, number: int, way: int, leader: int, place: int) -> Change:
    shift(walk, number, place, False)
    reopen(walk, number, way, leader, False)
    return scan(walk, 0.0, 0)
