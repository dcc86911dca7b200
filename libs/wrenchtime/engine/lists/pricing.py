"""The price of a plan: that of each task's place, and that of the balance, the workload and the goals of the whole."""

import math
from typing import Any

from wrenchtime.engine.arrays import EPSILON, NEVER, NO_DUE, NOBODY, WORKING, Floats
from wrenchtime.engine.compiling import inlined, routine
from wrenchtime.engine.corners import MOST, corner, exactly, greatest, load, mean
from wrenchtime.engine.lists.arrays import TRIAL, Walk
from wrenchtime.engine.pricing import earliness, possibly_late, price_of
from wrenchtime.engine.rules.arrays import (
    FINISH,
    LABOUR,
    LATE,
    PARTS,
    REASSIGNED,
    RISK,
    START,
    TARDINESS,
    TRAINING,
    WORK,
    Frame,
    Rules,
    Sheet,
)
from wrenchtime.engine.rules.readiness import add_hours, is_seated
from wrenchtime.engine.working import Crew, joint_window

_HOPELESS = 0.02
"""Below this progress towards a goal its price goes on in a straight line, so that there is a way back."""
_A_MINUTE_OF_WORK = 1e-9
"""The last of the ties. It keeps needless members and journeys out of a plan."""


@inlined
def price_task(walk: Walk, number: int) -> None:
    model, sheet, weights, tally = walk.frame.model, walk.trial, walk.prices.weights, walk.tally[0]
    task, terms, mark, times = model.tasks[number], walk.prices.terms[number], sheet.marks[number], sheet.times[number]
    start, finish, work, parts = load(times[START]), load(times[FINISH]), mean(load(times[WORK])), mark.parts
    mark.placed, mark.faulty, mark.price, mark.lure = (
        True,
        mark.unqualified or mark.too_long or corner(finish, MOST) >= NEVER,
        0.0,
        0.0,
    )
    for part in range(PARTS):
        parts[part] = 0.0
    if mark.faulty:
        return
    price = price_of(task, terms, start, finish) + earliness(terms, start)
    for slot in range(task.first_slot, walk.frame.rules.jobs[number].people_end):
        seat = sheet.seats[slot]
        if seat.holder != NOBODY:
            pay = walk.frame.rules.people[seat.holder].wage * (work + seat.travel)
            parts[LABOUR] += pay
            if slot < task.crew_end:
                price += (walk.prices.time_values[seat.holder] + _A_MINUTE_OF_WORK) * (work + seat.travel)
            else:
                parts[TRAINING] = work
                price += weights.wages * pay - weights.training * work
    for index in range(task.first_held, task.held_end):
        if model.related[index] == NOBODY or not is_seated(sheet, task.first_slot, task.crew_end, model.related[index]):
            parts[REASSIGNED] = 1.0
    if terms.home != NOBODY and not is_seated(sheet, task.first_slot, task.crew_end, terms.home):
        price += terms.leaving_home
    if tally.levels and task.due[0] > NO_DUE / 2:
        price += (1 + weights.goals) * max(0.0, times[FINISH, -1] - tally.latest_finish)
    if tally.sums_matter:
        parts[TARDINESS] = task.weight * mean(greatest(finish - load(task.due), exactly(0.0)))
        parts[RISK] = task.weight * possibly_late(task, finish)
        parts[LATE] = times[FINISH, -1] > mean(load(task.due)) + EPSILON
    mark.price = price + terms.reassigning * parts[REASSIGNED]
    mark.lure = tally.training_lure * parts[TRAINING] - tally.haste_lure * times[FINISH, -1]


@routine
def add_up(frame: Frame, sheet: Sheet, number: int, sums: Floats, sign: float) -> None:
    """Adds a task to the sums, or with a sign of -1 takes it out."""
    rules, mark = frame.rules, sheet.marks[number]
    if not mark.placed or mark.faulty:
        return
    way, work = rules.ways[mark.way], sheet.times[number, WORK]
    for part in range(PARTS):
        sums[part] += sign * mark.parts[part]
    for slot in range(frame.model.tasks[number].first_slot, rules.jobs[number].people_end):
        if sheet.seats[slot].holder != NOBODY:
            sums[PARTS + sheet.seats[slot].holder] += sign * (mean(load(work)) + sheet.seats[slot].travel)
    for pair in range(way.first_load, way.load_end, 2):
        sums[PARTS + len(rules.people) + rules.numbers[pair]] += sign * rules.numbers[pair + 1] * work[-1]


@routine
def squares_around(frame: Frame, sheet: Sheet, noted: Any, number: int) -> float:
    """A task's part in the integral of the squared workload. A pair of `noted` tasks is shared between the two."""
    rules, calendars, own, squares = frame.rules, frame.model.calendars, sheet.marks[number], 0.0
    for other in range(len(rules.jobs) if own.placed and not own.faulty else 0):
        mark = sheet.marks[other]
        time = max(sheet.times[number, START, -1], sheet.times[other, START, -1])
        until = min(own.worked_until, mark.worked_until)
        if time >= until or not mark.placed or mark.faulty:
            continue
        shared = _in_common(rules, rules.ways[own.way], rules.ways[mark.way]) * (1 if noted[other].noted else 2)
        count = 0
        for each in (number, other):
            count = add_hours(rules, sheet, frame.bench.rosters, count, frame.model.tasks[each], rules.jobs[each])
        while shared and time < until:
            opens, time = joint_window(calendars, Crew(frame.bench.rosters, 0, count), WORKING, time)
            squares += shared * max(0.0, min(time, until) - opens)
    return squares


@inlined
def _in_common(rules: Rules, first: Any, second: Any) -> int:
    product = 0
    for one in range(first.first_load, first.load_end, 2):
        for other in range(second.first_load, second.load_end, 2):
            if rules.numbers[one] == rules.numbers[other]:
                product += rules.numbers[one + 1] * rules.numbers[other + 1]
    return product


@inlined
def price_of_the_whole(walk: Walk) -> float:
    sums, people, tally = walk.sums[TRIAL], len(walk.frame.rules.people), walk.tally[0]
    load_sum = load_squares = worth = 0.0
    for person in range(people):
        load_sum, load_squares = load_sum + sums[PARTS + person], load_squares + sums[PARTS + person] ** 2
    deviation = math.sqrt(max(0.0, load_squares / people - (load_sum / people) ** 2)) if people else 0.0
    unevenness: float = walk.standing[TRIAL].squares
    for kind in range(PARTS + people, len(sums) if tally.levels else 0):
        unevenness -= sums[kind] ** 2 / tally.open_minutes
    for index in range(len(walk.requests)):
        worth += walk.requests[index].worth[TRIAL]
    price = walk.prices.balance * load_squares + walk.prices.weights.levelling * unevenness
    for index in range(len(walk.goals)):
        goal = walk.goals[index]
        value = _criterion(walk, goal.criterion, deviation, worth, unevenness)
        progress = min(1.0, (value - goal.limit) / (goal.target - goal.limit))
        shortfall = -math.log(max(progress, _HOPELESS)) + max(0.0, _HOPELESS - progress) / _HOPELESS
        price += walk.prices.weights.goals * goal.share * shortfall
    return price


@inlined
def _criterion(walk: Walk, criterion: int, deviation: float, worth: float, unevenness: float) -> float:
    """By its place among the goals' CRITERIA."""
    sums, tally = walk.sums[TRIAL], walk.tally[0]
    requests = len(walk.requests) + tally.promises[1]
    values = (
        sums[TARDINESS] + tally.reassign_cost * sums[REASSIGNED],
        sums[TARDINESS],
        1 - sums[RISK] / tally.weights,
        sums[LATE],
        deviation,
        sums[REASSIGNED],
        mean(load(walk.standing[TRIAL].makespan)),
        sums[LABOUR],
        sums[TRAINING],
        (worth + tally.promises[0]) / requests if requests else 1.0,
        unevenness / tally.open_minutes,
    )
    return float(values[criterion])
