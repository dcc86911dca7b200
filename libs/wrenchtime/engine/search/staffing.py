"""Puts a task at a moment on some crew: the pinned, those who are suggested, and then whoever fits best."""

import math

from wrenchtime.engine.kernels.jit import inlined, routine
from wrenchtime.engine.kernels.lanes import (
    LIKELY,
    lane,
)
from wrenchtime.engine.kernels.randomness import below, uniform
from wrenchtime.engine.kernels.records import Record
from wrenchtime.engine.problem.arrays import ABLE, EPSILON, NEVER, NOBODY
from wrenchtime.engine.problem.calendars import (
    joint,
    window_at,
)
from wrenchtime.engine.rules import needs, on_call, travel
from wrenchtime.engine.search.propagation import attach, touch
from wrenchtime.engine.search.state import KEY_GAP, Search
from wrenchtime.engine.timing.routes import rate_units, take_best_unit, visit_before
from wrenchtime.engine.timing.times import set_ready

CALLED, RELIEVED, TWICE_RELIEVED, KEEPS_ALL, THOROUGH = (1 << place for place in range(5))
"""How a task is put in. `KEEPS_ALL` takes all who are suggested, needed or not; `THOROUGH` leaves nothing to chance."""

_MOST_LOOKED_AT = 16
_IDLE_WEIGHT = 0.5
"""A minute for which a member would wait for the others counts as so much of a minute's delay."""
_NOISE = 0.5
"""As a share of the task's work."""


@inlined
def suggest(x: Search, person: int) -> None:
    if person != NOBODY and x.tally[0].given < len(x.given):
        x.given[x.tally[0].given] = person
        x.tally[0].given += 1


@routine
def suggest_crew_of(x: Search, number: int, but: int) -> None:
    """Any of them may come first."""
    s, task = x.schedule, x.schedule.tasks[number]
    size = task.crew_end - task.first_visit if number < len(s.tasks) else 0
    first = below(x.random, size)
    for step in range(size):
        person = s.links[task.first_visit + (first + step) % size].resource
        suggest(x, NOBODY if person == but else person)


@routine
def suggest_known_crew(x: Search, requirement: Record, index: int) -> None:
    for place in range(requirement.size):
        suggest(x, x.schedule.numbers[requirement.first_crew + index * requirement.size + place])


@routine
def put_in(x: Search, number: int, mode: int, key: float, flags: int) -> bool:
    """A task that is left out. False if it finds no crew. The suggestions are used up."""
    s, task, node, tally = x.schedule, x.schedule.tasks[number], x.schedule.nodes[number], x.tally[0]
    touch(x, number)
    # Many tasks start as a shift does, and no two on one route may have the same key.
    key += KEY_GAP / 2 * uniform(x.random)
    node.mode, node.key, node.called = mode, key, flags & CALLED != 0
    set_ready(s, number)
    tally.moment = max(key, lane(node.ready, LIKELY))
    if not join_crew(x, number, task.first_visit, flags):
        return False
    start, visit = tally.moment, task.people_end
    finish = start + lane(s.estimates[s.modes[mode].duration].value, LIKELY)
    for place in range(s.modes[mode].first_demand, s.modes[mode].demand_end):
        demand = s.demands[place]
        rate_units(s, demand, key, start, finish)
        for unit in range(demand.first_unit, demand.first_unit if flags & THOROUGH else demand.unit_end):
            s.scratch[unit] += _NOISE * (finish - start + 1) * uniform(x.random) ** 4
        for _ in range(demand.count):
            attach(x, visit, visit_before(s, take_best_unit(s, demand), key))
            visit += 1
    node.placed, tally.missing = True, tally.missing - 1
    reliefs = 2 if flags & TWICE_RELIEVED else 1 if flags & RELIEVED else 0
    for turn in range(1, 1 + reliefs * (task.relief_end > task.crew_end)):
        calendar = s.people[s.cover.members[0].person].calendar
        tally.moment = min(
            NEVER / 2, s.calendars.windows[window_at(s.calendars, calendar, tally.moment + EPSILON)].shift_closes
        )
        if not join_crew(x, number, task.first_visit + turn * (task.crew_end - task.first_visit), flags):
            break
    return True


@routine
def join_crew(x: Search, number: int, first: int, flags: int) -> bool:
    """Fills the visits from `first` on with a crew for the tally's `moment`, and sets that to when it could start."""
    s, task, tally = x.schedule, x.schedule.tasks[number], x.tally[0]
    row = s.modes[s.nodes[number].mode].requirement
    requirement, given, count = s.requirements[row], tally.given, 0
    tally.given, tally.choice = 0, tally.choice + 1
    for visit in range(task.first_visit, task.people_end):
        if s.links[visit].resource != NOBODY:
            x.chosen[s.links[visit].resource] = tally.choice
    needs.clear(s.cover, requirement)
    for place in range(requirement.first_pinned, requirement.pinned_end if first == task.first_visit else 0):
        _consider(x, number, count, s.numbers[place], True)
        count += 1
    pinned, keeps_all = count, flags & KEEPS_ALL != 0
    for place in range(given):
        person = x.given[place]
        if count < requirement.size and s.eligibility[row, person].role == ABLE and x.chosen[person] != tally.choice:
            count += _consider(x, number, count, person, keeps_all)
    while needs.unmet(s, requirement):
        person = _best_candidate(x, number, count, needs.unmet(s, requirement), flags)
        if person == NOBODY:
            return False
        count += _consider(x, number, count, person, False)
    if not requirement.one_skill_each and (count > requirement.size or not keeps_all):
        count = needs.drop_needless(s, requirement, pinned, count)
    while count < requirement.size and not requirement.free_size:
        person = _best_candidate(x, number, count, 0, flags)
        if person == NOBODY:
            return False
        count += _consider(x, number, count, person, True)
    for place in range(count if count <= requirement.size else 0):
        attach(x, first + place, visit_before(s, s.cover.members[place].person, s.nodes[number].key))
    return bool(count <= requirement.size)


@routine
def _consider(x: Search, number: int, place: int, person: int, belongs: bool) -> bool:
    """Somebody joins if they meet more of the needs, or if they `belong` anyway."""
    s, row = x.schedule, x.schedule.modes[x.schedule.nodes[number].mode].requirement
    x.chosen[person] = x.tally[0].choice
    joins = needs.admit(s, s.requirements[row], place, person, s.eligibility[row, person].meets) or belongs
    if joins:
        x.tally[0].moment = min(
            NEVER / 2, _could_start(x, number, person, visit_before(s, person, s.nodes[number].key))
        )
    return joins


@routine
def _could_start(x: Search, number: int, person: int, before: int) -> float:
    """In the likely times, and not before the tally's `moment`."""
    s, task = x.schedule, x.schedule.tasks[number]
    free = (
        lane(s.nodes[s.links[before].task].finish, LIKELY) + travel.leg_to(s, s.visits[before].location, task).minutes
    )
    own = on_call.calendar_of(s, number, person) if s.nodes[number].called else s.people[person].calendar
    start, calendar = max(free, x.tally[0].moment), joint(s.calendars, own, task.access)
    return float(max(start, s.calendars.windows[window_at(s.calendars, calendar, start + EPSILON)].opens))


@routine
def _best_candidate(x: Search, number: int, count: int, unmet: int, flags: int) -> int:
    """Who would be done soonest, and has been idle least. Of a large trade, a few at random are looked at."""
    s, tally, node = x.schedule, x.tally[0], x.schedule.nodes[number]
    row, duration = s.modes[node.mode].requirement, lane(s.estimates[s.modes[node.mode].duration].value, LIKELY)
    requirement, best, least, looked_at = s.requirements[row], NOBODY, math.inf, 0
    able = requirement.able_end - requirement.first_able
    first, noise = below(x.random, able), 0.0 if flags & THOROUGH else _NOISE * (duration + 1)
    team = s.visits[visit_before(s, s.cover.members[0].person, node.key)].team if count and len(s.teams) else 0
    for step in range(able):
        person = s.numbers[requirement.first_able + (first + step) % able]
        meets = s.eligibility[row, person].meets
        helps = meets & unmet != 0 or not unmet
        if x.chosen[person] == tally.choice or not (helps or (requirement.one_skill_each and meets)):
            continue
        before = visit_before(s, person, node.key)
        start, visit = _could_start(x, number, person, before), s.visits[before]
        idle = min(start - lane(s.nodes[s.links[before].task].finish, LIKELY), duration)
        score = (start if visit.team == team else max(start, visit.team_until)) + _IDLE_WEIGHT * idle
        score += duration * lane(s.estimates[s.eligibility[row, person].pace].value, LIKELY) + noise * uniform(x.random)
        score += (0.0 if helps else NEVER) + (NEVER / 4 if s.on_call.people[person].is_contractor else 0.0)
        if score < least:
            best, least = person, score
        looked_at += 1
        if looked_at >= _MOST_LOOKED_AT and least < NEVER and not flags & THOROUGH:
            break
    tally.effort += looked_at
    return best
