"""Anneals by exchanges of short runs, between two routes or within one.

The price of the rest of a route is convex in the time at which it can begin. So its slope gives a lower bound at once,
and most moves are refused without a walk down either route.
"""

from typing import NamedTuple

from wrenchtime.engine.kernels.jit import inlined, kernel, routine
from wrenchtime.engine.kernels.lanes import LEAST, Lanes, differ, lane, maximum, mean, where
from wrenchtime.engine.kernels.randomness import Generator, below, bits
from wrenchtime.engine.kernels.records import Floats, Ints, Record, Records, by_address, record
from wrenchtime.engine.search.pairing import KEEP_AT_ONCE, TOLERANCES, WITHIN, Annealing, length_of, pair_from
from wrenchtime.engine.search.pricing import price_of_finish
from wrenchtime.engine.search.state import REFUSED

ENTRY = record(
    ["finish", "ready", "slope", "release", "duration", "due"],  # `slope` is that of the rest of its route, at `ready`
    lateness="f8",
    haste="f8",
    price="f8",
    previous="i4",
    next="i4",
    person="i4",
    requirement="i4",
)
PACE = record(["value"])
"""By requirement and technician; 0 for those who cannot do it."""

_SLIVER = 1e-5


class Routes(NamedTuple):
    entries: Records
    """The tasks, and then each technician's head."""
    heads: int
    paces: Records
    best_next: Ints
    """Each entry's `next` in the cheapest solution that was left for a dearer one."""
    tally: Floats
    """How much dearer the solution is than that one, and how many moves ago that was kept."""
    random: Generator


class Run(NamedTuple):
    """The entries between two others of one route. It may be empty."""

    before: int
    after: int


@kernel
def anneal(whole: Routes, annealing: Annealing) -> float:
    """Returns the change in price. With no moves to make, it times the routes."""
    r, given, total = by_address(whole), by_address(annealing), 0.0
    for head in range(r.heads, len(r.entries) if given.moves == 0 else 0):
        total += _refresh(r, head, r.entries[head].previous)
    pause, tried = 20 * (len(r.entries) - KEEP_AT_ONCE), 0
    while tried < given.moves:
        each = given.neighbourhoods[given.draws[below(r.random, len(given.draws))]]
        for _ in range(each.batch):
            draw = bits(r.random)
            one, other = _propose(r, given, each, draw >> 10)
            allowed = given.temperature * TOLERANCES[draw & 1023]
            change = REFUSED if one.before < 0 else _price(r, one, other, allowed)
            if change <= allowed:
                if r.tally[0] < 0 < change and r.tally[1] >= pause:
                    r.tally[0] = r.tally[1] = 0.0
                    for number in range(len(r.entries)):
                        r.best_next[number] = r.entries[number].next
                change = _exchange(r, one, other)
                total, r.tally[0] = total + change, r.tally[0] + change
        tried, r.tally[1] = tried + each.batch, r.tally[1] + each.batch
    return total


@inlined
def _run_from(r: Routes, first: int, length: int) -> Run:
    after = first
    for _ in range(length):
        after = r.entries[after].next if after < r.heads else after
    return Run(r.entries[first].previous, after)


@inlined
def _propose(r: Routes, annealing: Annealing, each: Record, draw: int) -> tuple[Run, Run]:
    """The first run is (-1, -1) if the draw gives no move."""
    (number, partner, distance), nothing = pair_from(annealing, each, draw), Run(-1, -1)
    length, other_length = length_of(r.random, each.size), length_of(r.random, each.other_size)
    own = _run_from(r, number, length)
    if each.kind == WITHIN:
        partner = _run_from(r, own.after, distance + (length * other_length == 0)).after
        other = _run_from(r, partner, other_length)
        is_a_move = (own.after == partner) + (own.after == number) + (other.after == partner) <= 1
        return own if is_a_move else nothing, other
    if r.entries[partner].person == r.entries[number].person:
        # The first task of anybody, so that those with no work get some too.
        partner = r.entries[r.heads + ((draw >> 1 & 0xFFFF) * (len(r.entries) - r.heads) >> 16)].next
        if partner < r.heads:
            return nothing, nothing
    elif other_length == 0 and draw & 1:
        partner = r.entries[partner].next
    return own, _run_from(r, partner, other_length)


@inlined
def _finish(r: Routes, entry: Record, person: int, free: Lanes) -> tuple[Lanes, float]:
    """And its price."""
    finish = maximum(free, entry.release) + entry.duration * r.paces[entry.requirement, person].value
    return finish, price_of_finish(entry, finish)


@inlined
def _walk(r: Routes, run: Run, person: int, time: Lanes) -> tuple[Lanes, float]:
    """The finish and the change in price of a run, if a technician could begin it at a time."""
    number, change = r.entries[run.before].next, 0.0
    while number != run.after:
        entry = r.entries[number]
        time, price = _finish(r, entry, person, time)
        is_able = lane(r.paces[entry.requirement, person].value, LEAST) > 0
        number, change = entry.next, change + (price - entry.price if is_able else REFUSED)
    return time, change


@inlined
def _bound_on_rest(r: Routes, number: int, time: Lanes) -> float:
    return mean(r.entries[number].slope * (time - r.entries[number].ready))


@inlined
def _price_of_rest(r: Routes, number: int, time: Lanes, allowed: float) -> float:
    change = 0.0
    while number < r.heads and differ(time, r.entries[number].ready):
        entry = r.entries[number]
        time, price = _finish(r, entry, entry.person, time)
        number, change = entry.next, change + price - entry.price
        if change + _bound_on_rest(r, number, time) > allowed:
            return REFUSED
    return change


@inlined
def _price(r: Routes, one: Run, other: Run, allowed: float) -> float:
    """The change in price if two runs changed places, or more than `allowed`. Within a route `one` is the earlier."""
    here, there = r.entries[one.before], r.entries[other.before]
    time, change = _walk(r, other, here.person, here.finish)
    if here.person == there.person:
        for run in (Run(r.entries[one.after].previous, there.next), one):
            time, more = _walk(r, run, here.person, time)
            change += more
        if change + _bound_on_rest(r, other.after, time) > allowed:
            return REFUSED
        return change + _price_of_rest(r, other.after, time, allowed - change)
    time_there, more = _walk(r, one, there.person, there.finish)
    change, rest_there = change + more, _bound_on_rest(r, other.after, time_there)
    if change + rest_there + _bound_on_rest(r, one.after, time) > allowed:
        return REFUSED
    change += _price_of_rest(r, one.after, time, allowed - change - rest_there)
    return REFUSED if change == REFUSED else change + _price_of_rest(r, other.after, time_there, allowed - change)


@routine
def _exchange(r: Routes, one: Run, other: Run) -> float:
    entries = r.entries
    here, there = entries[one.before].person, entries[other.before].person
    first, last = entries[one.before].next, entries[one.after].previous
    other_first, other_last = entries[other.before].next, entries[other.after].previous
    if here == there and last == other.before:
        _fill(r, Run(one.before, first), other_first, other_last, False)
        _fill(r, Run(other_last, other.after), first, last, False)
    else:
        _fill(r, one, other_first, other_last, other_first == other.after)
        _fill(r, other, first, last, first == one.after)
    if here == there:
        return _refresh(r, one.before, entries[other.after].previous)
    change = _refresh(r, one.before, entries[one.after].previous)
    return change + _refresh(r, other.before, entries[other.after].previous)


@inlined
def _fill(r: Routes, gap: Run, first: int, last: int, is_empty: bool) -> None:
    first, last = (gap.after, gap.before) if is_empty else (first, last)
    r.entries[gap.before].next, r.entries[first].previous = first, gap.before
    r.entries[gap.after].previous, r.entries[last].next = last, gap.after


@routine
def _refresh(r: Routes, before: int, last_changed: int) -> float:
    """Times a route after an entry, as far as anything changes, and then its slopes. Returns the change in price."""
    person, time, change = r.entries[before].person, r.entries[before].finish, 0.0
    number, is_past = r.entries[before].next, before == last_changed
    while number < r.heads and not (is_past and not differ(time, r.entries[number].ready)):
        entry = r.entries[number]
        entry.ready, entry.person = time, person
        time, price = _finish(r, entry, person, time)
        change, entry.finish, entry.price = change + price - entry.price, time, price
        is_past, number = is_past or number == last_changed, entry.next
    slope, number = r.entries[number].slope, r.entries[number].previous
    while number < r.heads:
        entry = r.entries[number]
        slope = slope + where(entry.finish > entry.due, entry.lateness + entry.haste, entry.haste)
        # One that waits for its release does not feel a small change.
        slope = entry.slope = where(entry.ready + _SLIVER > entry.release, slope, 0.0)
        number = entry.previous
    return change
