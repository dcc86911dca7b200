"""The price of one task's place, inside kernels. But for `earliness`, a later time is never cheaper."""

from typing import Any

from wrenchtime.engine.arrays import EPSILON
from wrenchtime.engine.compiling import inlined
from wrenchtime.engine.corners import HIGH, LEAST, LOW, MOST, Four, corner, exactly, greatest, load, mean


@inlined
def price_of(task: Any, terms: Any, start: Four, finish: Four) -> float:
    late = greatest(finish - load(task.due), exactly(0.0))
    price = mean(late * exactly(terms.lateness) + finish * exactly(terms.haste))
    if terms.special:
        if mean(start) > terms.settled + terms.tolerance + EPSILON:
            price += terms.moving
        if terms.pin > 0:
            price += terms.pin * mean(greatest(start - exactly(max(task.pin, 0.0)), exactly(0.0)))
        if terms.risk > 0:
            price += terms.risk * possibly_late(task, finish)
    return price


@inlined
def earliness(terms: Any, start: Four) -> float:
    """The price of starting sooner than people were told."""
    return terms.moving if terms.special and mean(start) < terms.settled - terms.tolerance - EPSILON else 0.0


@inlined
def possibly_late(task: Any, finish: Four) -> float:
    # Due dates are stored falling, so the earliest is the one that the latest finish meets.
    overlap = corner(finish, MOST) - task.due[MOST - LEAST]
    slopes = corner(finish, MOST) - corner(finish, HIGH) + task.due[MOST - LOW] - task.due[MOST - LEAST]
    possibility: float = 0.0 if overlap <= EPSILON else min(overlap / max(slopes, EPSILON), 1.0)
    return possibility
