"""The price of one task's times and crew, inside kernels."""

from wrenchtime.engine.kernels.jit import inlined, routine
from wrenchtime.engine.kernels.lanes import HIGH, LIKELY, MOST, Lanes, lane, maximum, mean, where
from wrenchtime.engine.kernels.records import Record
from wrenchtime.engine.problem.arrays import EPSILON, NOBODY
from wrenchtime.engine.rules import on_call
from wrenchtime.engine.search.state import Search


@inlined
def price_of_finish(terms: Record, finish: Lanes) -> float:
    return mean(maximum(finish - terms.due, 0.0) * terms.lateness + finish * terms.haste)


@routine
def special_price(terms: Record, task: Record, start: Lanes, finish: Lanes) -> float:
    """Of moving a start that people know, missing a pin, being possibly late, and being held back too far."""
    price: float = terms.moving if abs(lane(start, LIKELY) - terms.settled) > terms.tolerance + EPSILON else 0.0
    if terms.pin > 0:
        price += terms.pin * mean(where(start > task.not_before + EPSILON, start - task.not_before, 0.0))
    if terms.risk > 0:
        price += terms.risk * possibly_late(terms, finish)
    return float(price + max(0.0, lane(finish, LIKELY) - terms.latest))


@inlined
def possibly_late(terms: Record, finish: Lanes) -> float:
    # Due dates are stored falling, so the earliest is the one that the latest finish meets.
    overlap = lane(finish - terms.due, MOST)
    slopes = lane(finish, MOST) - lane(finish, HIGH) + lane(terms.due, HIGH) - lane(terms.due, MOST)
    return 0.0 if overlap <= EPSILON else min(overlap / max(slopes, EPSILON), 1.0)


@inlined
def set_price(x: Search, number: int) -> float:
    """Of a task that has been timed. Returns the change."""
    s, terms = x.schedule, x.costs.terms[number]
    task, node = s.tasks[number], s.nodes[number]
    before, node.price, fee = node.price + node.fee, price_of_finish(terms, node.finish), 0.0
    if terms.is_special:
        node.price += special_price(terms, task, node.start, node.finish)
    for place in range(task.first_visit, task.people_end):
        if s.links[place].resource != NOBODY:
            visit, rates = s.visits[place], x.costs.rates[s.links[place].resource]
            fee += rates.minute * visit.travel + visit.worked * (
                rates.minute if place < task.relief_end else rates.trainee_minute
            )
    if terms.keeper_end > terms.first_keeper and changes_hands(x, number):
        fee += terms.changing
    node.fee = fee + on_call.cost_of(s, task) if node.called else fee
    return float(node.price + node.fee - before)


@inlined
def changes_hands(x: Search, number: int) -> bool:
    task, terms, kept = x.schedule.tasks[number], x.costs.terms[number], 0
    for place in range(task.first_visit, task.relief_end):
        kept += is_keeper(x, terms, x.schedule.links[place].resource)
    return bool(kept < terms.keeper_end - terms.first_keeper)


@inlined
def is_keeper(x: Search, terms: Record, person: int) -> bool:
    found = False
    for place in range(terms.first_keeper, terms.keeper_end):
        found |= x.costs.keepers[place] == person
    return found
