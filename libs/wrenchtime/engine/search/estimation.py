"""Prices a change to one or two routes without making it, by timing those routes alone on their technicians' clocks.

What it does to other routes is judged by slopes. For independent routes the estimate is exact. Most moves are refused
on it, and the rest are then timed exactly.
"""

from typing import NamedTuple

from wrenchtime.engine.kernels.jit import inlined, routine
from wrenchtime.engine.kernels.lanes import LEAST, Lanes, differ, exactly, lane, maximum, mean, minimum, where
from wrenchtime.engine.kernels.records import Record
from wrenchtime.engine.problem.arrays import ABLE, NOBODY, PINNED
from wrenchtime.engine.problem.calendars import ALWAYS, clock_at, joint, on_other_clock, start_time
from wrenchtime.engine.rules import downtime, needs, splitting, travel
from wrenchtime.engine.search.pricing import is_keeper, price_of_finish, special_price
from wrenchtime.engine.search.slopes import price_of_delay
from wrenchtime.engine.search.state import REFUSED, Search
from wrenchtime.engine.timing.schedule import Schedule
from wrenchtime.engine.timing.times import unsplit, work_from


class Walk(NamedTuple):
    """Where a technician has got to, and the change in price so far."""

    clock: Lanes
    location: int
    change: float


@inlined
def walk_from(x: Search, before: int) -> Walk:
    return Walk(x.schedule.visits[before].ends, x.schedule.visits[before].location, 0.0)


@inlined
def _work(x: Search, number: int, own: int, calendar: int, begin: Lanes, work: Lanes) -> tuple[Lanes, float]:
    """When a task would end on a technician's `own` clock, and the price of its times."""
    s, terms = x.schedule, x.costs.terms[number]
    x.tally[0].effort += 1
    if calendar != own or s.nodes[number].has_rules or terms.stops:
        return _work_under_rules(x, number, own, calendar, begin, work)
    end, finish = work_from(s.calendars, calendar, begin, work)
    price = price_of_finish(terms, finish)
    if terms.is_special:
        price += special_price(terms, s.tasks[number], start_time(s.calendars, calendar, begin), finish)
    return end, price


@routine
def _work_under_rules(
    x: Search, number: int, own: int, calendar: int, begin: Lanes, work: Lanes
) -> tuple[Lanes, float]:
    s, terms, node = x.schedule, x.costs.terms[number], x.schedule.nodes[number]
    x.tally[0].effort += 1
    begin = begin if calendar == own else on_other_clock(s.calendars, own, calendar, begin)
    if s.tasks[number].split != splitting.ANY:
        longest = splitting.longest_in(s, calendar, s.tasks[number].split)
        begin = unsplit(s, s.tasks[number], calendar, begin, minimum(work, longest * (lane(work, LEAST) <= longest)))
    end, finish = work_from(s.calendars, calendar, begin, work)
    price = price_of_finish(terms, finish)
    if terms.is_special or terms.stops:
        start = start_time(s.calendars, calendar, begin)
        price += special_price(terms, s.tasks[number], start, finish)
        price += downtime.cost_alone(s, number, start, finish) - node.stopping if terms.stops else 0.0
    return end if calendar == own else clock_at(s.calendars, own, finish), price


@inlined
def _is_beyond_estimate(task: Record, node: Record) -> bool:
    """Whether its times depend on more than its calendar and its split."""
    return bool(
        node.has_rules and (node.called or node.is_relieved or node.team_hold > 0 or task.waits or task.overlaps)
    )


@inlined
def _step(x: Search, place: int, walk: Walk) -> Walk:
    """Over a visit that stays with its technician."""
    s, number = x.schedule, x.schedule.links[place].task
    task, node, visit, terms = s.tasks[number], s.nodes[number], s.visits[place], x.costs.terms[number]
    leg = travel.leg_to(s, walk.location, task)
    begin = maximum(walk.clock + leg.minutes, visit.floor)
    if _is_beyond_estimate(task, node):
        end = visit.ends + begin - visit.begins
        change = price_of_finish(terms, node.finish + begin - visit.begins) - price_of_finish(terms, node.finish)
    else:
        end, price = _work(x, number, visit.calendar, node.calendar, begin, node.work)
        change = price - node.price
    if terms.is_coupled:
        change += _elsewhere(x, place, end - visit.ends)
    return Walk(end, leg.ends_at, walk.change + change)


@inlined
def _elsewhere(x: Search, place: int, delay: Lanes) -> float:
    rates = x.costs.rates[x.schedule.links[place].resource]
    return mean(x.slopes[place].elsewhere * delay * where(delay > 0.0, rates.delay, rates.gain))


@routine
def walk_along(x: Search, first: int, end: int, walk: Walk) -> Walk:
    """Over some visits of the technician's own route."""
    while first != end:
        walk, first = _step(x, first, walk), x.schedule.links[first].next
    return walk


@inlined
def skim_along(x: Search, first: int, end: int, walk: Walk) -> Walk:
    """As `walk_along`, but at once: all the visits are taken to shift as far as the first does."""
    s = x.schedule
    visit, last, rates = s.visits[first], s.visits[s.links[end].previous], x.costs.rates[s.links[first].resource]
    leg = travel.leg_to(s, walk.location, s.tasks[s.links[first].task])
    delay = maximum(walk.clock + leg.minutes, visit.floor) - visit.begins
    slope = maximum(x.slopes[first].whole - x.slopes[end].whole, 0.0)
    change = mean(slope * delay * where(delay > 0.0, rates.delay, rates.gain))
    return Walk(last.ends + delay, last.location, walk.change + change)


@routine
def price_of_rest(x: Search, place: int, walk: Walk, allowed: float) -> float:
    """The change in price by a walk and the rest of its route. It is given up if it looks like exceeding `allowed`."""
    s = x.schedule
    while place < s.heads:
        following = _step(x, place, walk)
        visit, place, walk = s.visits[place], s.links[place].next, following
        if not differ(walk.clock, visit.ends) and walk.location == visit.location:
            break
        if walk.change + price_of_delay(x, place, walk.clock, walk.location) > allowed:
            return REFUSED
    return walk.change


@inlined
def walk_over(x: Search, first: int, end: int, before: int, after: int) -> Walk:
    """Over some visits of another route, as if they came between two of this one."""
    s, walk, place = x.schedule, walk_from(x, before), first
    person = s.links[before].resource
    own, rates = s.people[person].calendar, x.costs.rates[person]
    while place != end:
        number, leaving = s.links[place].task, s.links[place].resource
        task, node, visit, terms = s.tasks[number], s.nodes[number], s.visits[place], x.costs.terms[number]
        mode = s.modes[node.mode]
        able = s.eligibility[mode.requirement, person]
        if able.role != ABLE or s.eligibility[mode.requirement, leaving].role == PINNED or place >= task.crew_end:
            return Walk(walk.clock, walk.location, REFUSED)
        calendar, pace, floor = own, s.estimates[able.pace].value, visit.floor
        if node.is_shared or node.has_rules or task.access != ALWAYS or task.crew_end > task.first_visit + 1:
            fits = not node.is_shared or (
                s.visits[before].key < node.key and (after >= s.heads or node.key < s.visits[after].key)
            )
            if not (fits and _may_replace(x, place, person)):
                return Walk(walk.clock, walk.location, REFUSED)
            calendar, pace = _crew_with(s, place, person)
        elif s.eligibility[mode.requirement, leaving].meets & ~able.meets:
            return Walk(walk.clock, walk.location, REFUSED)
        if not node.is_shared and (own != visit.calendar or own != node.calendar):
            floor = clock_at(s.calendars, own, node.ready)
        elif own != visit.calendar:
            floor = on_other_clock(s.calendars, visit.calendar, own, floor)
        leg, work = travel.leg_to(s, walk.location, task), s.estimates[mode.duration].value * pace
        ends, price = _work(x, number, own, calendar, maximum(walk.clock + leg.minutes, floor), work)
        price += rates.minute * (mean(work) + leg.minutes) - x.costs.rates[leaving].minute * (
            visit.worked + visit.travel
        )
        if terms.keeper_end > terms.first_keeper:
            price += terms.changing * (int(is_keeper(x, terms, leaving)) - int(is_keeper(x, terms, person)))
        if terms.is_coupled:
            price += _elsewhere(
                x, place, ends - (visit.ends if own == visit.calendar else clock_at(s.calendars, own, node.finish))
            )
        walk, place = Walk(ends, leg.ends_at, walk.change + price - node.price), s.links[place].next
    return walk


@routine
def _may_replace(x: Search, place: int, person: int) -> bool:
    """Whether a task's crew still meets its needs with somebody else in one of its visits."""
    s, number = x.schedule, x.schedule.links[place].task
    task, node, count = s.tasks[number], s.nodes[number], 0
    for other in range(task.first_visit, task.people_end):
        if s.links[other].resource == person:
            return False
    row = s.modes[node.mode].requirement
    if task.same_crew or node.called or node.is_relieved or s.on_call.people[person].is_contractor:
        return False
    if not s.eligibility[row, s.links[place].resource].meets & ~s.eligibility[row, person].meets:
        return True
    needs.clear(s.cover, s.requirements[row])
    for other in range(task.first_visit, task.crew_end):
        member = person if other == place else s.links[other].resource
        if member != NOBODY:
            count += needs.admit(s, s.requirements[row], count, member, s.eligibility[row, member].meets)
    return not needs.unmet(s, s.requirements[row])


@routine
def _crew_with(s: Schedule, place: int, person: int) -> tuple[int, Lanes]:
    """The calendar and the pace that a task would have with somebody else in one of its visits."""
    task, row = s.tasks[s.links[place].task], s.modes[s.nodes[s.links[place].task].mode].requirement
    calendar, pace = task.access, exactly(0.0)
    for other in range(task.first_visit, task.crew_end):
        member = person if other == place else s.links[other].resource
        if member != NOBODY:
            calendar = joint(s.calendars, calendar, s.people[member].calendar)
            pace = maximum(pace, s.estimates[s.eligibility[row, member].pace].value)
    return calendar, pace


@routine
def price_of_insertion(x: Search, number: int, before: int, allowed: float) -> float:
    """Of a task that is left out and has its `ready`, as far as one of its crew goes, after one of their visits."""
    s, person, visit = x.schedule, x.schedule.links[before].resource, x.schedule.visits[before]
    task, terms, mode, own = (
        s.tasks[number],
        x.costs.terms[number],
        s.modes[s.nodes[number].mode],
        s.people[person].calendar,
    )
    leg, after = travel.leg_to(s, visit.location, task), s.links[before].next
    work = s.estimates[mode.duration].value * s.estimates[s.eligibility[mode.requirement, person].pace].value
    begin = maximum(visit.ends + leg.minutes, clock_at(s.calendars, own, s.nodes[number].ready))
    ends, price = _work_under_rules(x, number, own, joint(s.calendars, own, task.access), begin, work)
    price += x.costs.rates[person].minute * (mean(work) + leg.minutes)
    price += terms.changing if terms.keeper_end > terms.first_keeper and not is_keeper(x, terms, person) else 0.0
    if price + price_of_delay(x, after, ends, leg.ends_at) > allowed:
        return REFUSED
    return price_of_rest(x, after, Walk(ends, leg.ends_at, price), allowed)
