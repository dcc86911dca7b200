"""Simulated annealing, and all else that Python asks of a search. It is one kernel, so its parts are compiled once."""

from wrenchtime.engine.kernels.jit import inlined, kernel, routine
from wrenchtime.engine.kernels.randomness import below, bits, uniform
from wrenchtime.engine.kernels.records import Ints, Record, by_address
from wrenchtime.engine.problem.arrays import EPSILON, NEVER, NOBODY, NOT_GRANTED
from wrenchtime.engine.rules import downtime, time_off
from wrenchtime.engine.search.insertion import Diligence, insert, may_be_inserted
from wrenchtime.engine.search.moves.exchange import exchange_between, exchange_within
from wrenchtime.engine.search.moves.holds import hold
from wrenchtime.engine.search.moves.people import (
    Dates,
    change_trainee,
    clashing,
    grant,
    pick_in_the_way,
    propose_dates,
    touch_route,
)
from wrenchtime.engine.search.moves.relocation import relocate, restaff, swap
from wrenchtime.engine.search.moves.ruin import ruin_and_recreate
from wrenchtime.engine.search.moves.stops import pack_stop
from wrenchtime.engine.search.pairing import (
    HOLD,
    KEEP_AT_ONCE,
    PACK,
    RELOCATE,
    RESTAFF,
    RUIN,
    SWAP,
    TIME_OFF,
    TOLERANCES,
    WITHIN,
    Annealing,
    length_of,
    pair_from,
    place_from,
)
from wrenchtime.engine.search.pricing import set_price
from wrenchtime.engine.search.propagation import Checkpoint, begin_move, propagate, roll_back, take_out, touch
from wrenchtime.engine.search.slopes import set_slopes, update_slopes
from wrenchtime.engine.search.state import REFUSED, Search
from wrenchtime.engine.search.totals import update_totals
from wrenchtime.engine.timing.routes import visit_before

PRICE, INSERT, REINSERT, ANNEAL, TIDY = range(5)

_WISH_BIAS = 4.0
"""In temperatures, for a first choice."""


@kernel
def perform(whole: Search, action: int, tasks: Ints, diligence: Diligence, annealing: Annealing) -> float:
    """Returns the change in price. `tasks` are in the order of their keys, or else after their predecessors."""
    x = by_address(whole)
    s, tally, change = x.schedule, x.tally[0], 0.0
    if action == PRICE:
        for number in range(len(s.tasks)):
            x.log.tasks[number], node = number, s.nodes[number]
            if node.placed:
                change += set_price(x, number)
                node.stopping = downtime.cost_alone(s, number, node.start, node.finish)
        change += update_totals(x, 0, len(s.tasks))
    if action in (PRICE, ANNEAL):
        for place in range(len(tasks) - 1, -1, -1):
            if s.nodes[tasks[place]].placed:
                set_slopes(x, tasks[place])
    if action == ANNEAL:
        return _anneal(x, by_address(annealing))
    for number in tasks[: 0 if action == PRICE else len(tasks)]:
        if action == TIDY:
            change += _tidy(x, number)
            continue
        point = begin_move(x)
        if action == REINSERT:
            take_out(x, number)
            if propagate(x, point, REFUSED) < REFUSED:
                update_slopes(x, 0)
            else:
                roll_back(x, point)
        if may_be_inserted(s, number) and insert(x, number, diligence, REFUSED):
            change += tally.change
        else:
            roll_back(x, point)
            change += REFUSED if action == REINSERT else 0.0
    _keep(x)
    return change


@inlined
def _anneal(x: Search, annealing: Annealing) -> float:
    s, tally, total = x.schedule, x.tally[0], 0.0
    tally.tried = 0
    while tally.tried < annealing.moves and not s.calendars.usage[0].overflowed:
        each = annealing.neighbourhoods[annealing.draws[below(x.random, len(annealing.draws))]]
        effort = tally.effort
        for _ in range(each.batch):
            draw, missing = bits(x.random), tally.missing
            # Drawn beforehand, the threshold lets a move be given up as soon as it is sure to cost more.
            allowed = annealing.temperature * TOLERANCES[draw & 1023]
            change = _try_move(x, annealing, each, draw >> 10, allowed)
            if change < REFUSED:
                total, tally.excess = total + change, tally.excess + change
                if tally.missing < missing or (tally.excess < -1e-10 and len(s.tasks) <= KEEP_AT_ONCE):
                    _keep(x)
        tally.tried += each.batch
        each.effort, each.tried = each.effort + tally.effort - effort + each.batch, each.tried + each.batch
    if tally.excess < -1e-10:
        _keep(x)
    return total


@inlined
def _try_move(x: Search, annealing: Annealing, each: Record, draw: int, allowed: float) -> float:
    """Returns the change in price if it is kept, and else REFUSED."""
    s, (visit, other, distance) = x.schedule, pair_from(annealing, each, draw)
    if each.kind > WITHIN:
        return _try_other_move(x, annealing, each, place_from(each, draw), visit, other, allowed)
    if not 0 <= s.links[visit].resource < len(s.people):
        return REFUSED
    length, other_length = length_of(x.random, each.size), length_of(x.random, each.other_size)
    point, hoped = begin_move(x), allowed + x.costs.weights[0].slack
    if each.kind == WITHIN:
        made = exchange_within(x, visit, distance + (length * other_length == 0), length, other_length, hoped)
    else:
        # In place of a pair that gives no move, any technician is tried, so that those with no work get some too.
        if s.links[other].resource >= len(s.people) or s.links[other].resource == s.links[visit].resource:
            other = s.links[visit_before(s, below(x.random, len(s.people)), s.visits[visit].key)].next
        elif other_length == 0 and draw & 1 and s.links[other].resource != NOBODY:
            other = s.links[other].next
        made = exchange_between(x, visit, other, length, other_length, hoped)
    return _judge(x, point, propagate(x, point, allowed), allowed) if made else REFUSED


@routine
def _judge(x: Search, point: Checkpoint, change: float, allowed: float) -> float:
    """Nothing makes up for work or leave that is left out."""
    missing = x.tally[0].missing
    if change == REFUSED or missing > point.missing or (change > allowed and missing == point.missing):
        roll_back(x, point)
        return REFUSED
    update_slopes(x, point.links)
    return change


@routine
def _try_other_move(
    x: Search, annealing: Annealing, each: Record, place: int, visit: int, other: int, allowed: float
) -> float:
    s, tally, point = x.schedule, x.tally[0], begin_move(x)
    if each.kind == TIME_OFF:
        return _try_time_off(x, annealing, point, allowed)
    if each.kind == PACK:
        reach = 4 * x.costs.weights[0].usual_work / (uniform(x.random) + 0.01) ** 2 * uniform(x.random)
        return _judge(x, point, pack_stop(x, s.links[visit].task, below(x.random, 3) > 0, reach), allowed)
    if each.kind == RUIN:
        count = 2 + below(x.random, each.size - 1)
        for index in range(count):
            near = min(abs(place + below(x.random, 2 * each.reach + 1) - each.reach), each.count - 1)
            x.picked[index] = s.links[annealing.orders[each.first + near]].task
        change = _judge(x, point, ruin_and_recreate(x, point, count, allowed), allowed)
        for index in range(count if change == REFUSED else 0):
            _mend_slopes(x, x.picked[index])
        return change
    made = _change_task(x, each.kind, each, visit, other)
    while made and uniform(x.random) < annealing.chaining:
        visit = annealing.orders[each.first + below(x.random, each.count)]
        made = _change_task(
            x, RELOCATE + below(x.random, 2), each, visit, annealing.orders[each.first + below(x.random, each.count)]
        )
    change = propagate(x, point, REFUSED if tally.missing < point.missing else allowed) if made else REFUSED
    return _judge(x, point, change, allowed)


@routine
def _change_task(x: Search, kind: int, each: Record, visit: int, other: int) -> bool:
    number, other_number = x.schedule.links[visit].task, x.schedule.links[other].task
    if kind == RELOCATE:
        return relocate(x, number, other, each.size if kind == each.kind else below(x.random, 4), each.other_size > 0)
    if kind == RESTAFF:
        return restaff(x, visit, other, each.other_size > 0)
    if kind == SWAP:
        return swap(x, number, other_number)
    return hold(x, number, other_number) if kind == HOLD else change_trainee(x, visit, other)


@routine
def _tidy(x: Search, number: int) -> float:
    """Brings a stop forward as far as that costs nothing, and lets a task go if its hold gains nothing."""
    total = 0.0
    for step in range(0 if x.costs.terms[number].stops else 2, 3):
        point, change = begin_move(x), REFUSED
        if x.schedule.nodes[number].hold > 0 and step < 2:
            change = pack_stop(x, number, step == 0, EPSILON)
        elif x.schedule.nodes[number].hold > 0:
            touch(x, number)
            x.schedule.nodes[number].hold = 0.0
            change = propagate(x, point, REFUSED)
        change = _judge(x, point, change, 1e-11)
        total += change if change < REFUSED else 0.0
    return total


@routine
def _mend_slopes(x: Search, number: int) -> None:
    """On the routes of a task that has been put back where it was."""
    s, task = x.schedule, x.schedule.tasks[number]
    for place in range(task.first_visit, task.people_end):
        visit = s.links[s.heads + s.links[place].resource].previous if s.links[place].resource != NOBODY else s.heads
        while visit < s.heads:
            set_slopes(x, s.links[visit].task)
            visit = s.links[visit].previous


@routine
def _try_time_off(x: Search, annealing: Annealing, point: Checkpoint, allowed: float) -> float:
    """One request gets other dates. A wish that is in the way is given up, but not leave. Work may make way."""
    s, index = x.schedule, below(x.random, len(x.schedule.time_off.requests))
    request, refusal = s.time_off.requests[index], Dates(NOT_GRANTED, NOT_GRANTED, 0.0)
    dates, person = propose_dates(x, request), s.people[request.person]
    clash = clashing(s, index, dates)
    rival = s.time_off.requests[index if clash == NOBODY else clash]
    if dates.start == request.start or (clash != NOBODY and rival.is_leave):
        return REFUSED
    calendars, rivals = (person.calendar, person.not_on_leave), grant(x, rival, refusal)
    before, change = grant(x, request, dates), REFUSED
    count = pick_in_the_way(x, request.person, dates) * below(x.random, 2)
    # A wish is worth too little for a warm search to see, so the threshold leans towards it.
    allowed += _WISH_BIAS * annealing.temperature * (dates.worth - before.worth - rivals.worth)
    if clashing(s, index, dates) == NOBODY:
        time_off.set_calendar(s, request.person)
        touch_route(x, request.person)
        bound = REFUSED if x.tally[0].missing < point.missing else allowed
        change = ruin_and_recreate(x, point, count, bound) if count else propagate(x, point, bound)
    missing = x.tally[0].missing
    if change == REFUSED or missing > point.missing or (change > allowed and missing == point.missing):
        grant(x, request, before)
        grant(x, rival, rivals)
        person.calendar, person.not_on_leave = calendars
        roll_back(x, point)
        for place in range(count):
            _mend_slopes(x, x.picked[place])
        return REFUSED
    update_slopes(x, point.links)
    return change


@routine
def _keep(x: Search) -> None:
    s, best = x.schedule, x.best
    x.tally[0].excess = 0.0
    for number in range(len(s.tasks)):
        node = s.nodes[number]
        best.keys[number], best.modes[number] = node.key if node.placed else NEVER, node.mode
        best.holds[number], best.called[number] = node.hold, node.called
    for visit in range(s.heads):
        best.resources[visit] = s.links[visit].resource
    for place in range(len(s.time_off.requests)):
        best.time_off[place, 0], best.time_off[place, 1] = (
            s.time_off.requests[place].start,
            s.time_off.requests[place].end,
        )
