"""The two moves: an exchange of runs between two queues, and one within a queue.

Without shifts, the price of the rest of a queue is convex in the time at which it can begin. So its slope gives
a lower bound at once, and most moves are refused without a walk down either queue. With shifts the bound can be
too high when work is pulled ahead of a pause: a good move may then be missed, but a bad one is never taken.
"""

import math
from typing import NamedTuple

from wrenchtime.engine.compiling import inlined
from wrenchtime.engine.corners import LEAST, Four, differ, greatest, load, mean, store
from wrenchtime.engine.queues.arrays import Queues
from wrenchtime.engine.queues.timing import place, refresh, release_and_work

REFUSED = math.inf


class Run(NamedTuple):
    """The entries between two others of one queue. It may be empty."""

    before: int
    after: int


@inlined
def run_from(queues: Queues, first: int, length: int) -> Run:
    """Up to `length` entries from one on. It stops short at a fixed one."""
    entries, after = queues.entries, first
    for _ in range(length):
        if not entries[after].fixed:
            after = entries[after].next + 0
    return Run(entries[first].previous + 0, after)


@inlined
def _bound_on_rest(queues: Queues, number: int, time: Four) -> float:
    entry = queues.entries[number]
    return mean(load(entry.slope) * (time - load(entry.ready)))


@inlined
def _hand_over(queues: Queues, run: Run, before: int) -> tuple[Four, float]:
    """The finish and change in price of a run if it followed an entry of another queue."""
    entries, technician = queues.entries, queues.entries[before].technician
    time, number, change = load(entries[before].finish), entries[run.before].next, 0.0
    while number != run.after:
        if queues.paces[entries[number].trade, technician, LEAST] == 0:
            return time, REFUSED
        release, work = release_and_work(queues, number, technician)
        time, price = place(queues, number, technician, greatest(time, release), work)
        change += price - entries[number].price
        number = entries[number].next
    return time, change


@inlined
def _shift(queues: Queues, run: Run, time: Four) -> tuple[Four, float]:
    """The finish and change in price of a run if it could begin at another time in its own queue."""
    entries = queues.entries
    number, change = entries[run.before].next, 0.0
    while number != run.after:
        entry = entries[number]
        time, price = place(queues, number, entry.technician, greatest(time, load(entry.release)), load(entry.work))
        change += price - entry.price
        number = entry.next
    return time, change


@inlined
def _price_of_rest(queues: Queues, number: int, time: Four, allowed: float) -> float:
    """The change in price of a queue from an entry on. It is given up once it is sure to be above `allowed`."""
    entries, heads, change = queues.entries, len(queues.entries) - len(queues.staff), 0.0
    while number < heads and differ(time, load(entries[number].ready)):
        entry = entries[number]
        time, price = place(queues, number, entry.technician, greatest(time, load(entry.release)), load(entry.work))
        change += price - entry.price
        number = entry.next
        if change + _bound_on_rest(queues, number, time) > allowed:
            return REFUSED
    return change


@inlined
def price_between(queues: Queues, one: Run, other: Run, allowed: float) -> float:
    """The change in price if two runs of different queues changed places, or more than `allowed`."""
    time_here, change_here = _hand_over(queues, other, one.before)
    time_there, change_there = _hand_over(queues, one, other.before)
    change, rest_there = change_here + change_there, _bound_on_rest(queues, other.after, time_there)
    if change + rest_there + _bound_on_rest(queues, one.after, time_here) > allowed:
        return REFUSED
    change += _price_of_rest(queues, one.after, time_here, allowed - change - rest_there)
    if change == REFUSED:
        return REFUSED
    return change + _price_of_rest(queues, other.after, time_there, allowed - change)


@inlined
def price_within(queues: Queues, early: Run, late: Run, allowed: float) -> float:
    """The change in price if two runs of one queue changed places, or more than `allowed`."""
    entries = queues.entries
    between = Run(entries[early.after].previous + 0, entries[late.before].next + 0)
    time, change = load(entries[early.before].finish), 0.0
    for run in (late, between, early):
        time, more = _shift(queues, run, time)
        change += more
    if change + _bound_on_rest(queues, late.after, time) > allowed:
        return REFUSED
    return change + _price_of_rest(queues, late.after, time, allowed - change)


@inlined
def exchange(queues: Queues, one: Run, other: Run) -> float:
    """Makes either move. Within a queue `one` is the earlier run, and adjacent runs are not empty."""
    entries = queues.entries
    here, there = entries[one.before].technician, entries[other.before].technician
    if here != there:
        _adopt(queues, one, there)
        _adopt(queues, other, here)
    first_of_one, last_of_one = entries[one.before].next + 0, entries[one.after].previous + 0
    first_of_other, last_of_other = entries[other.before].next + 0, entries[other.after].previous + 0
    if here == there and last_of_one == other.before:
        _join(queues, one.before, first_of_other)
        _join(queues, last_of_other, first_of_one)
        _join(queues, last_of_one, other.after)
    else:
        _fill(queues, one, first_of_other, last_of_other, first_of_other == other.after)
        _fill(queues, other, first_of_one, last_of_one, first_of_one == one.after)
    change = 0.0
    for before, after in ((one.before, one.after), (other.before, other.after)):
        if here == there:
            return refresh(queues, before, entries[other.after].previous)
        change += refresh(queues, before, entries[after].previous)
    return change


@inlined
def _join(queues: Queues, first: int, second: int) -> None:
    queues.entries[first].next, queues.entries[second].previous = second, first


@inlined
def _fill(queues: Queues, gap: Run, first: int, last: int, empty: bool) -> None:
    if empty:
        _join(queues, gap.before, gap.after)
    else:
        _join(queues, gap.before, first)
        _join(queues, last, gap.after)


@inlined
def _adopt(queues: Queues, run: Run, technician: int) -> None:
    number = queues.entries[run.before].next
    while number != run.after:
        entry = queues.entries[number]
        release, work = release_and_work(queues, number, technician)
        store(entry.release, release)
        store(entry.work, work)
        entry.technician, number = technician, entry.next
