"""Puts a task that is left out at its cheapest place, as Marmier, Varnier and Zerhouni do.

Every position of every able technician is estimated, and the most promising are timed exactly.
"""

from typing import NamedTuple

from wrenchtime.engine.kernels.jit import inlined, routine
from wrenchtime.engine.kernels.lanes import LIKELY, lane
from wrenchtime.engine.kernels.randomness import uniform
from wrenchtime.engine.kernels.records import Record
from wrenchtime.engine.problem.arrays import EPSILON, NEVER, NOBODY
from wrenchtime.engine.problem.calendars import joint, window_at
from wrenchtime.engine.rules import on_call
from wrenchtime.engine.search.estimation import price_of_insertion
from wrenchtime.engine.search.propagation import checkpoint, has_room, propagate, roll_back, touch
from wrenchtime.engine.search.slopes import update_slopes
from wrenchtime.engine.search.staffing import (
    CALLED,
    KEEPS_ALL,
    RELIEVED,
    THOROUGH,
    TWICE_RELIEVED,
    put_in,
    suggest,
    suggest_crew_of,
    suggest_known_crew,
)
from wrenchtime.engine.search.state import KEY_GAP, REFUSED, Search
from wrenchtime.engine.timing.routes import visit_before
from wrenchtime.engine.timing.schedule import Schedule
from wrenchtime.engine.timing.times import set_ready


class Diligence(NamedTuple):
    tries: int
    """How many of the best estimates are timed exactly, at most."""
    ends_only: bool = False
    skip_chance: float = 0.0
    lead: int = NOBODY
    """Somebody who must be in its crew."""


class _Choice(NamedTuple):
    change: float
    key: float
    mode: int
    lead: int
    """A technician, or below NOBODY one of the crews that are known to do."""
    flags: int
    luck: int
    """The state of the random generator, with which the same crew is chosen again."""


@routine
def key_range(s: Schedule, number: int) -> tuple[float, float]:
    """The keys between which a task comes after its predecessors and work underway, and before its successors."""
    task, low, high = s.tasks[number], -1.0, 2 * NEVER
    for place in range(task.first_predecessor, task.successor_end):
        other = s.nodes[s.precedences[place].task]
        if other.placed:
            low, high = (max(low, other.key), high) if place < task.first_successor else (low, min(high, other.key))
    return low, high


@routine
def may_be_inserted(s: Schedule, number: int) -> bool:
    ready = not s.nodes[number].placed
    for place in range(s.tasks[number].first_predecessor, s.tasks[number].first_successor):
        ready &= s.nodes[s.precedences[place].task].placed
    return ready


@routine
def insert(x: Search, number: int, diligence: Diligence, bound: float) -> bool:
    """False, with nothing changed, if it can stand nowhere, or only with the move's change in price above `bound`."""
    task, best = x.schedule.tasks[number], _Choice(bound, 0.0, NOBODY, NOBODY, 0, 0)
    if not has_room(x, number):
        return False
    for place in range(_list_candidates(x, number, diligence, bound - x.tally[0].change)):
        each = x.candidates[place]
        if (
            x.tally[0].change + each.estimate < best.change + x.costs.weights[0].slack
            or task.relief_end > task.crew_end
        ):
            best = _try_all_ways(x, number, _Choice(0.0, each.key, each.mode, each.lead, THOROUGH, 0), best)
    if task.on_call or (best.mode == NOBODY and bound == REFUSED):
        best = _try_others(x, number, diligence, best)
    if best.mode == NOBODY:
        return False
    point = checkpoint(x)
    x.random[0] = best.luck
    if _place(x, number, best) and propagate(x, point, REFUSED) < REFUSED:
        update_slopes(x, point.links)
        return True
    roll_back(x, point)
    return False


@inlined
def _list_candidates(x: Search, number: int, diligence: Diligence, allowed: float) -> int:
    """The best few by their estimates, cheapest first."""
    s, task, point, count = x.schedule, x.schedule.tasks[number], checkpoint(x), 0
    low, high = key_range(s, number)
    touch(x, number)
    set_ready(s, number)
    ready, allowed = lane(s.nodes[number].ready, LIKELY), allowed + x.costs.weights[0].slack
    for mode in range(task.first_mode, task.mode_end):
        s.nodes[number].mode, requirement = mode, s.requirements[s.modes[mode].requirement]
        if requirement.size == 0:
            count = _add_candidate(x, count, len(x.candidates) - 1, -NEVER, _between(low, high, ready), mode, NOBODY)
        for place in range(requirement.first_pinned, requirement.able_end):
            lead = s.numbers[place]
            if not _may_lead(s, requirement, place, diligence):
                continue
            before = s.links[s.heads + lead].previous if diligence.ends_only else visit_before(s, lead, low)
            while s.visits[before].key < high:
                after, visit = s.links[before].next, s.visits[before]
                next_key = s.visits[after].key if after < s.heads else 2 * NEVER
                x.tally[0].tried += 1
                if diligence.skip_chance == 0 or uniform(x.random) >= diligence.skip_chance:
                    worst = allowed if count < diligence.tries else x.candidates[count - 1].estimate
                    estimate = price_of_insertion(x, number, before, worst)
                    if estimate < worst:
                        moment = _start_after(s, number, before, ready)
                        key = _between(max(low, visit.key), min(high, next_key), moment)
                        count = _add_candidate(x, count, diligence.tries, estimate, key, mode, lead)
                if after >= s.heads:
                    break
                before = after
    roll_back(x, point)
    return count


@routine
def _may_lead(s: Schedule, requirement: Record, place: int, diligence: Diligence) -> bool:
    """Of the pinned and then the able. Where anybody is pinned, the first of them stands for every crew."""
    if diligence.lead != NOBODY:
        return bool(s.numbers[place] == diligence.lead)
    return bool(requirement.pinned_end == requirement.first_pinned or place == requirement.first_pinned)


@routine
def _start_after(s: Schedule, number: int, before: int, ready: float) -> float:
    calendar = joint(s.calendars, s.people[s.links[before].resource].calendar, s.tasks[number].access)
    free = max(ready, lane(s.nodes[s.links[before].task].finish, LIKELY))
    return float(min(NEVER / 2, max(free, s.calendars.windows[window_at(s.calendars, calendar, free + EPSILON)].opens)))


@inlined
def _between(low: float, high: float, moment: float) -> float:
    return min(max(moment, low + KEY_GAP), high - KEY_GAP)


@routine
def _add_candidate(x: Search, count: int, most: int, estimate: float, key: float, mode: int, lead: int) -> int:
    place = count
    while place and x.candidates[place - 1].estimate > estimate:
        x.candidates[place] = x.candidates[place - 1]
        place -= 1
    each = x.candidates[place]
    each.estimate, each.key, each.mode, each.lead = estimate, key, mode, lead
    return min(count + 1, most)


@routine
def _try_others(x: Search, number: int, diligence: Diligence, best: _Choice) -> _Choice:
    """Call-outs, which no estimate sees. And if nothing has stood so far, every position and the known crews."""
    s, task, stranded = x.schedule, x.schedule.tasks[number], best.change == REFUSED
    low, high = key_range(s, number)
    for mode in range(task.first_mode, task.mode_end):
        requirement = s.requirements[s.modes[mode].requirement]
        for place in range(requirement.first_pinned, requirement.able_end):
            lead = s.numbers[place]
            is_called = task.on_call and on_call.may_call(s, number, lead)
            if (is_called or stranded) and _may_lead(s, requirement, place, diligence):
                before = s.links[s.heads + lead].previous
                while True:
                    key = _between(max(low, s.visits[before].key), high, -NEVER)
                    best = _try_all_ways(
                        x, number, _Choice(0.0, key, mode, lead, THOROUGH | CALLED * is_called, 0), best
                    )
                    if before >= s.heads or diligence.ends_only or s.visits[before].key < low:
                        break
                    before = s.links[before].previous
        known = (requirement.crew_end - requirement.first_crew) // max(requirement.size, 1)
        for index in range(known if stranded and diligence.lead == NOBODY else 0):
            for key in (_between(low, high, NEVER / 2), _between(low, high, -NEVER)):
                for flags in range(KEEPS_ALL, KEEPS_ALL + 1 + task.on_call * CALLED):
                    best = _try_all_ways(x, number, _Choice(0.0, key, mode, NOBODY - 1 - index, flags, 0), best)
    return best


@routine
def _try_all_ways(x: Search, number: int, choice: _Choice, best: _Choice) -> _Choice:
    """With and without the crews that could take it over."""
    task = x.schedule.tasks[number]
    for reliefs in (0, RELIEVED, TWICE_RELIEVED):
        point, luck = checkpoint(x), x.random[0]
        trial = _Choice(0.0, choice.key, choice.mode, choice.lead, choice.flags | reliefs, luck)
        change = propagate(x, point, best.change) if _place(x, number, trial) else REFUSED
        roll_back(x, point)
        x.tally[0].tried += 1
        if change < best.change:
            best = _Choice(change, trial.key, trial.mode, trial.lead, trial.flags, luck)
        if task.relief_end == task.crew_end:
            break
    return best


@routine
def _place(x: Search, number: int, choice: _Choice) -> bool:
    s, task, flags = x.schedule, x.schedule.tasks[number], choice.flags
    if choice.lead < NOBODY:
        suggest_known_crew(x, s.requirements[s.modes[choice.mode].requirement], NOBODY - 1 - choice.lead)
    elif choice.lead != NOBODY:
        suggest(x, choice.lead)
        before = visit_before(s, choice.lead, choice.key)
        if len(s.teams) and before < s.heads and s.visits[before].team_until > choice.key:
            suggest_crew_of(x, s.links[before].task, NOBODY)
            flags |= KEEPS_ALL
    for place in range(task.first_predecessor, task.successor_end if task.same_crew else 0):
        if s.precedences[place].same_crew:
            suggest_crew_of(x, s.precedences[place].task, NOBODY)
    return put_in(x, number, choice.mode, choice.key, flags)
