"""Picks a task's crew at its place in the order: the pinned, those already in its slots, and then the soonest done."""

import math
from typing import Any

from wrenchtime.engine.arrays import ALWAYS, NEVER, NOBODY, WORKING
from wrenchtime.engine.compiling import inlined, routine
from wrenchtime.engine.randomness import uniform
from wrenchtime.engine.rules.arrays import FINISH, GROUP_FIELDS, NO_ROW, NOWHERE, START, Bench, Frame, Rules, Sheet
from wrenchtime.engine.rules.covering import admit, drop_spare, is_covered, swap, uncover
from wrenchtime.engine.rules.levels import needs_met
from wrenchtime.engine.working import plain_span, window_at

_PINNED, _PREFERRED, _TEAMMATE = -3 * NEVER, -2 * NEVER, -NEVER
"""Keys that come before any finish."""


@routine
def muster(frame: Frame, sheet: Sheet, number: int, whim: float, turn: int) -> None:
    """The task's start must be when it is ready but for its crew.

    `whim` is the share of its work by which chance counts, and `turn` picks among groups that would do as well.
    """
    task, job, bench = frame.model.tasks[number], frame.rules.jobs[number], frame.bench
    numbers, way = frame.rules.numbers, frame.rules.ways[sheet.marks[number].way]
    listed = 0
    for index in range(job.first_pinned, job.pinned_end):
        listed = _list(bench, listed, numbers[index], _PINNED)
    pinned = listed
    for slot in range(task.first_slot, task.crew_end):
        listed = _list(bench, listed, sheet.seats[slot].holder, _PREFERRED + slot)
    group = way.first_group + GROUP_FIELDS * _group_of(frame.rules, bench, way, listed, turn)

    size, chosen = NOBODY, listed
    for widely in range(0 if listed else 1, 2):
        for index in range(numbers[group], numbers[group + 2] if widely else 0):
            listed = _list(bench, listed, numbers[index], 0.0)
        for place in range(listed):
            _appraise(frame, sheet, number, bench.candidates[place], whim)
        size = _choose(frame.rules, sheet, bench, way, pinned, listed)
        if size != NOBODY or not chosen:
            break
    for place in range(listed):
        bench.resources[bench.candidates[place].person].listed = False
    for place in range(task.crew_end - task.first_slot):
        holder = bench.candidates[place].person if place < size else NOBODY
        if size == NOBODY and numbers[group] + place < numbers[group + 1]:
            holder = numbers[numbers[group] + place]
        sheet.seats[task.first_slot + place].holder = holder


@inlined
def _list(bench: Bench, listed: int, person: int, key: float) -> int:
    if person == NOBODY or bench.resources[person].listed:
        return listed
    bench.resources[person].listed = True
    bench.candidates[listed].person, bench.candidates[listed].key = person, key
    return listed + 1


@inlined
def _group_of(rules: Rules, bench: Bench, way: Any, listed: int, turn: int) -> int:
    """One of the groups that are at work together, with as many of the listed in it as any has."""
    best, most = 0, -1
    for step in range(way.groups if way.groups > 1 else 0):
        group, count = (turn + step) % int(way.groups), 0
        edges = way.first_group + GROUP_FIELDS * group
        for index in range(rules.numbers[edges], rules.numbers[edges + 2] if listed else 0):
            count += bench.resources[rules.numbers[index]].listed
        if count > most:
            best, most = group, count
    return best


@inlined
def _appraise(frame: Frame, sheet: Sheet, number: int, candidate: Any, whim: float) -> None:
    """Sets when a candidate could start, which needs they would meet, and unless it is given, their key."""
    model, rules, person, row = frame.model, frame.rules, candidate.person, sheet.marks[number].way
    way, last, place = rules.ways[row], frame.bench.resources[person].last, rules.jobs[number].place
    seat, wanted = sheet.seats[last], sheet.times[number, START, -1]
    free = sheet.times[seat.task, FINISH, -1]
    if place != NOWHERE and seat.place != NOWHERE:
        free += rules.travel[seat.place, place]
    access = _closing_calendar(frame, number)
    ready = max(free, wanted)
    if access != ALWAYS:
        ready = max(ready, model.calendars.windows[window_at(model.calendars, access, ready)].opens)
    candidate.ready = ready
    candidate.holds = needs_met(rules, sheet, way, person, last, ready, 0.0)
    if candidate.key < _TEAMMATE:
        return
    if seat.team_until > ready and seat.team_size != way.size and not way.free_size:
        ready = seat.team_until
    work = frame.lanes.duration[row, -1] * frame.lanes.pace[model.pace_row[way.skill, person], -1]
    calendar, finish = model.calendars.rosters[person].calendar[WORKING], ready + work
    if calendar != ALWAYS:
        finish = plain_span(model.calendars, calendar, ready, work)[1]
    if access != ALWAYS:
        finish = max(finish, plain_span(model.calendars, access, ready, work)[1])
    # Among equals, the one who has been idle least, which leaves the longer gaps to others.
    candidate.key = finish + 1e-4 * (ready - free) + whim * (work + 1) * uniform(frame.bench.random)


@inlined
def _closing_calendar(frame: Frame, number: int) -> int:
    """That of the access windows outside which a task cannot be worked."""
    job = frame.rules.jobs[number]
    if job.access == NO_ROW or job.wait != NO_ROW:
        return ALWAYS
    return int(frame.model.calendars.rosters[job.access].calendar[WORKING])


@inlined
def _choose(rules: Rules, sheet: Sheet, bench: Bench, way: Any, pinned: int, listed: int) -> int:
    """Brings a crew to the front of the candidates. Returns its size, or NOBODY if none is found."""
    candidates, needs, count, next_place = bench.candidates, rules.needs[way.first_need : way.need_end], 0, 0
    uncover(bench.cover, needs)
    keeps_teams = rules.fixed_teams and way.free_size
    while next_place < listed:
        _bring_best(candidates, next_place, listed)
        if rules.fixed_teams and count == 0 and _must_leave_team(sheet, bench, needs, next_place, listed):
            continue
        belongs = next_place < pinned or (keeps_teams and candidates[next_place].key < 0 and count < way.size)
        if not belongs and is_covered(bench.cover, needs):
            break
        swap(candidates, next_place, count)
        next_place += 1
        if admit(candidates, count, bench.cover, needs, way.one_skill_each) or belongs:
            count += 1
            if count == 1 and rules.fixed_teams:
                _favour_team(sheet, bench, next_place, listed)
    if not is_covered(bench.cover, needs):
        return NOBODY
    if not way.one_skill_each and (count > way.size or not keeps_teams):
        count = drop_spare(candidates, pinned, count, bench.cover, needs)
    while count < min(way.size, listed) and not way.free_size:
        _bring_best(candidates, count, listed)
        count += 1
    return count if count == way.size or (way.free_size and count < way.size) else NOBODY


@inlined
def _bring_best(candidates: Any, place: int, listed: int) -> None:
    best, least = place, math.inf
    for other in range(place, listed):
        if candidates[other].key < least:
            best, least = other, candidates[other].key
    swap(candidates, place, best)


@inlined
def _must_leave_team(sheet: Sheet, bench: Bench, needs: Any, place: int, listed: int) -> bool:
    """Whether a candidate is bound to a team that cannot do the task. If so, they are put back to their next shift."""
    candidate = bench.candidates[place]
    seat = sheet.seats[bench.resources[candidate.person].last]
    if candidate.key < 0 or seat.team_until <= candidate.ready:
        return False
    able = True
    for index in range(len(needs)):
        holders = 0
        for other in range(listed):
            mate = bench.candidates[other]
            holders += (mate.holds >> index) & int(sheet.seats[bench.resources[mate.person].last].team == seat.team)
        able &= holders >= needs[index].count
    if not able:
        candidate.key, candidate.ready = candidate.key + seat.team_until - candidate.ready, seat.team_until
    return not able


@inlined
def _favour_team(sheet: Sheet, bench: Bench, first: int, listed: int) -> None:
    """The first member brings their team along. Those of other teams are not free until their next shift."""
    leader = sheet.seats[bench.resources[bench.candidates[0].person].last]
    for place in range(first, listed):
        candidate = bench.candidates[place]
        seat = sheet.seats[bench.resources[candidate.person].last]
        if candidate.key >= 0 and seat.team_until > candidate.ready:
            candidate.key += _TEAMMATE if seat.team == leader.team else seat.team_until - candidate.ready


@inlined
def is_qualified(rules: Rules, sheet: Sheet, bench: Bench, task: Any, number: int) -> bool:
    """Whether a task's crew meets its needs with the levels that it has at the likely start."""
    way, start, count = rules.ways[sheet.marks[number].way], sheet.times[number, START, -1], 0
    needs = rules.needs[way.first_need : way.need_end]
    uncover(bench.cover, needs)
    for slot in range(task.first_slot, task.crew_end):
        seat = sheet.seats[slot]
        if seat.holder != NOBODY:
            bench.candidates[count].holds = needs_met(rules, sheet, way, seat.holder, seat.previous, start, 0.0)
            count += admit(bench.candidates, count, bench.cover, needs, way.one_skill_each)
    return is_covered(bench.cover, needs)
