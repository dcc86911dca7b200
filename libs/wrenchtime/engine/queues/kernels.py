"""Simulated annealing over the queues."""

from typing import NamedTuple

from wrenchtime.engine.arrays import Floats, Ints
from wrenchtime.engine.compiling import inlined, kernel
from wrenchtime.engine.corners import load, mean, store
from wrenchtime.engine.queues.arrays import Neighbours, Queues
from wrenchtime.engine.queues.moves import Run, exchange, price_between, price_within, run_from
from wrenchtime.engine.queues.timing import on_clock, refresh
from wrenchtime.engine.randomness import Generator, below, bits

BETWEEN, WITHIN, TO_ANYBODY = range(3)
KIND, OWN_LENGTH, OTHER_LENGTH, ORDER = range(4)

_BATCH = 16
"""Moves of one shape in a row, so that the processor predicts their branches."""
_KEEP_AT_ONCE = 200
"""With more entries than this, keeping every new best plan would take longer than finding it."""


class Annealing(NamedTuple):
    shapes: Ints
    """The moves to draw from: their kind, the lengths of their two runs, and their order of neighbours."""
    neighbours: Neighbours
    tolerances: Floats
    """1,024 quantiles of how much worse a move may be at temperature 1."""
    random: Generator


@kernel
def time_queues(queues: Queues) -> float:
    """Puts freshly linked entries on their clocks, and times them. Returns their price."""
    entries, price = queues.entries, 0.0
    for number in range(len(entries)):
        entry = entries[number]
        clock = queues.staff[entry.technician].clock
        store(entry.release, on_clock(queues.clocks, clock, load(queues.anchors[number].release)))
        if entry.fixed:
            store(entry.finish, on_clock(queues.clocks, clock, load(entry.due)))
            store(entry.work, load(entry.finish) - load(entry.release))
    for head in range(len(entries) - len(queues.staff), len(entries)):
        price += refresh(queues, head, entries[head].previous)
    _keep(queues)
    return price


@kernel
def anneal(queues: Queues, annealing: Annealing, moves: int, temperature: float) -> float:
    """Returns the change in price."""
    tally, random, total = queues.tally[0], annealing.random, 0.0
    pause = 20 * (len(queues.entries) - _KEEP_AT_ONCE)
    for _ in range((moves + _BATCH - 1) // _BATCH):
        shape = annealing.shapes[below(random, len(annealing.shapes))]
        order, reach = annealing.neighbours.orders[shape[ORDER]], annealing.neighbours.reach[shape[ORDER]]
        for _ in range(_BATCH):
            draw = bits(random)
            allowed = temperature * annealing.tolerances[draw & 1023]
            place = ((draw >> 35) * len(order)) >> 28
            one, other = _propose(queues, shape, order, place, reach, (draw >> 10) & 0xFFFFFF)
            if one.before < 0:
                continue
            if queues.entries[one.before].technician == queues.entries[other.before].technician:
                change = price_within(queues, one, other, allowed)
            else:
                change = price_between(queues, one, other, allowed)
            if change <= allowed:
                if tally.excess < 0 < change and tally.since_kept >= pause:
                    _keep(queues)
                change = exchange(queues, one, other)
                total += change
                tally.excess += change
        tally.since_kept += _BATCH
    return total


@inlined
def _propose(queues: Queues, shape: Ints, order: Ints, place: int, reach: int, draw: int) -> tuple[Run, Run]:
    """Two runs to exchange, from 24 random bits. The first is (-1, -1) if they give none."""
    entries, number, nothing = queues.entries, order[place] + 0, Run(-1, -1)
    own = run_from(queues, number, shape[OWN_LENGTH])
    if shape[KIND] == WITHIN:
        return _further_down(queues, own, shape[OTHER_LENGTH], 1 + (((draw >> 1) * reach) >> 23))
    if shape[KIND] == TO_ANYBODY:
        partner = _entry_at(queues, (draw * len(queues.staff)) >> 24, mean(load(entries[number].finish)))
    else:
        place += (((draw >> 1) * (2 * reach + 1)) >> 23) - reach
        partner = order[min(abs(place), 2 * (len(order) - 1) - place)] + 0
    if entries[partner].technician == entries[number].technician:
        return nothing, nothing
    if shape[OTHER_LENGTH] == 0 and draw & 1:
        partner = entries[partner].next + 0
    return own, run_from(queues, partner, shape[OTHER_LENGTH])


@inlined
def _further_down(queues: Queues, own: Run, length: int, distance: int) -> tuple[Run, Run]:
    entries, heads, nothing = queues.entries, len(queues.entries) - len(queues.staff), Run(-1, -1)
    partner = own.after
    for _ in range(distance - (length > 0 and entries[own.before].next != own.after)):
        if partner >= heads:
            return nothing, nothing
        partner = entries[partner].next + 0
    other = run_from(queues, partner, length)
    if other.after == partner and (length > 0 or partner == own.after):
        return nothing, nothing
    return own, other


@inlined
def _entry_at(queues: Queues, technician: int, moment: float) -> int:
    """A technician's last entry to finish before a moment, or their head."""
    entries, heads = queues.entries, len(queues.entries) - len(queues.staff)
    number = heads + technician
    while entries[number].next < heads and mean(load(entries[entries[number].next].finish)) < moment:
        number = entries[number].next + 0
    return number


@inlined
def _keep(queues: Queues) -> None:
    queues.tally[0].excess, queues.tally[0].since_kept = 0.0, 0
    for number in range(len(queues.entries)):
        queues.best_next[number] = queues.entries[number].next
