"""What annealing is told of the neighbourhoods, and how a random draw becomes a pair of visits."""

from typing import NamedTuple

import numpy as np

from wrenchtime.engine.kernels.jit import inlined
from wrenchtime.engine.kernels.randomness import Generator, bits, uniform_at
from wrenchtime.engine.kernels.records import Ints, Record, Records, record

BETWEEN, WITHIN, RELOCATE, RESTAFF, SWAP, RUIN, HOLD, TRAINEE, TIME_OFF, PACK = range(10)

NEIGHBOURHOOD = record(
    effort="f8",  # that its moves have taken, in steps of an estimate
    tried="f8",
    kind="i4",
    size="i4",  # what these two mean depends on the kind. Below 0, a length is drawn up to so many.
    other_size="i4",
    first="i4",  # the part of `orders` from which it draws two visits, and how near they are
    count="i4",
    reach="i4",
    batch="i4",  # its moves in a row, so that the processor predicts their branches
)

KEEP_AT_ONCE = 200
"""With more tasks than this, keeping every new best solution would take longer than finding it."""
TOLERANCES = -np.log((np.arange(1024) + 0.5) / 1024)
"""Quantiles of how much worse a move may be at temperature 1."""


class Annealing(NamedTuple):
    neighbourhoods: Records
    draws: Ints
    """Neighbourhoods, each as often as it is to be drawn."""
    orders: Ints
    moves: int
    temperature: float
    chaining: float
    """The chance that a move of whole tasks is followed by another before it is judged."""


@inlined
def place_from(each: Record, draw: int) -> int:
    return int(((draw >> 25) * each.count) >> 28)


@inlined
def pair_from(annealing: Annealing, each: Record, draw: int) -> tuple[int, int, int]:
    """From 53 random bits, of which the last is left over: two visits, and how far apart they are in their order."""
    place, offset = place_from(each, draw), ((((draw >> 1) & 0xFFFFFF) * (2 * each.reach + 1)) >> 24) - each.reach
    near = min(abs(place + offset), 2 * (each.count - 1) - place - offset)
    return annealing.orders[each.first + place], annealing.orders[each.first + near], abs(offset)


@inlined
def length_of(random: Generator, size: int) -> int:
    return size if size >= 0 else 1 + int(-size * uniform_at(bits(random)) ** 2)
