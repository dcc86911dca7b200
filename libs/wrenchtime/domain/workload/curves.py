"""Piecewise-linear functions of time, and exact arithmetic on them."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import pairwise
from math import inf

from wrenchtime.domain.spans import Span

Point = tuple[float, float]
Curve = list[Point]
"""Points in the order of time, joined by straight lines. Two at one time make a jump.

It keeps its first value before them and its last after them. With no points it is 0.
"""

_NOISE = 1e-10
_SLOPE_UNIT = 2.0**80
"""Slopes are summed as whole multiples of its inverse, so that a steep one leaves no trace once it has ended."""


def during(spans: Iterable[Span], height: float = 1.0) -> Curve:
    return [point for start, end in spans for point in ((start, 0.0), (start, height), (end, height), (end, 0.0))]


def value_at(curve: Curve, time: float) -> float:
    """At a jump, the value after it."""
    return value_before(curve, bisect_right(curve, (time, inf)), time)


def value_before(curve: Curve, place: int, time: float) -> float:
    """At a time on the line that ends at the point `place`."""
    if place == 0 or place == len(curve):
        return curve[-1 if place else 0][1] if curve else 0.0
    (start, first), (end, last) = curve[place - 1], curve[place]
    return last if time == end else first + (last - first) * (time - start) / (end - start)


def area(curve: Curve) -> float:
    return sum((end - start) * (first + last) for (start, first), (end, last) in pairwise(curve)) / 2


def areas(curve: Curve, edges: Sequence[float]) -> list[float]:
    """Between each edge and the next."""
    so_far, place, whole = [], 0, 0.0
    for edge in edges:
        while place < len(curve) and curve[place][0] <= edge:
            (start, first), (end, last) = curve[max(0, place - 1)], curve[place]
            whole += (end - start) * (first + last) / 2
            place += 1
        start, first = curve[max(0, place - 1)] if curve else (edge, 0.0)
        so_far.append(whole + (edge - start) * (first + value_before(curve, place, edge)) / 2)
    return [after - before for before, after in pairwise(so_far)]


def total(terms: Iterable[tuple[float, Curve]]) -> Curve:
    """The sum of weighted curves that begin at 0."""
    jumps: dict[float, float] = defaultdict(float)
    bends: dict[float, int] = defaultdict(int)
    for weight, curve in terms:
        for (start, first), (end, last) in pairwise(curve):
            if first == last:
                continue
            if end <= start:
                jumps[start] += weight * (last - first)
            else:
                slope = int(weight * (last - first) / (end - start) * _SLOPE_UNIT)
                bends[start] += slope
                bends[end] -= slope
    summed: Curve = []
    value, slope, before = 0.0, 0, 0.0
    for time in sorted(jumps.keys() | bends.keys()):
        jump, bend = jumps.get(time, 0.0), bends.get(time, 0)
        if bend or abs(jump) > _NOISE:
            value = _clean(value + slope / _SLOPE_UNIT * (time - before))
            summed.append((time, value))
            if abs(jump) > _NOISE:
                value = _clean(value + jump)
                summed.append((time, value))
            slope, before = slope + bend, time
    return summed


def highest(curves: Sequence[Curve]) -> Curve:
    """Of loads: curves that begin and end at 0, and are never below it."""
    if len(curves) < 2:
        return curves[0] if curves else []
    early, late = highest(curves[: len(curves) // 2]), highest(curves[len(curves) // 2 :])
    return early + late if not early or not late or early[-1][0] <= late[0][0] else envelope(max, early, late)


def envelope(pick: Callable[[float, float], float], one: Curve, other: Curve) -> Curve:
    """The `min` or the `max` of two curves at every moment."""
    points: Curve = []
    i = j = 0
    before = lead = height = 0.0
    for time in sorted({time for time, _ in one} | {time for time, _ in other}):
        mine, theirs = value_before(one, i, time), value_before(other, j, time)
        if lead * (mine - theirs) < -_NOISE * _NOISE:
            share = lead / (lead - mine + theirs)
            points.append((min(time, before + share * (time - before)), height + share * (mine - height)))
        points.append((time, pick(mine, theirs)))
        while i < len(one) and one[i][0] <= time:
            mine, i = one[i][1], i + 1
        while j < len(other) and other[j][0] <= time:
            theirs, j = other[j][1], j + 1
        points.append((time, pick(mine, theirs)))
        before, lead, height = time, mine - theirs, mine
    return tidy(points)


def tidy(curve: Curve) -> Curve:
    """The same function, without the points that say nothing."""
    kept: Curve = []
    for point in curve:
        if len(kept) == 1 and kept[0][1] == point[1]:
            kept.pop()
        elif len(kept) > 1:
            if point == kept[-1]:
                continue
            (start, first), (middle, value), (end, last) = kept[-2], kept[-1], point
            if abs((value - first) * (end - start) - (last - first) * (middle - start)) <= _NOISE * (end - start):
                kept.pop()
        kept.append(point)
    while len(kept) > 1 and kept[-1][1] == kept[-2][1]:
        kept.pop()
    return [] if len(kept) == 1 and not kept[0][1] else kept


def _clean(value: float) -> float:
    whole = round(value)
    return float(whole) if abs(value - whole) < _NOISE else value


def above_zero(curve: Curve) -> Iterator[Span]:
    return ((start, end) for (start, first), (end, last) in pairwise(curve) if first + last > 1e-9)
