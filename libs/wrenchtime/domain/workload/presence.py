"""How necessary, likely and possible it is that one task is being worked on (Masmoudi and Haït, section 4)."""

from typing import NamedTuple, Self

from wrenchtime.domain.plans import Corners
from wrenchtime.domain.workload.curves import Curve, area, envelope

Terms = list[tuple[float, Curve]]
"""Weighted curves that are yet to be summed."""


class Moment(NamedTuple):
    """A fuzzy time, as two ramps from 0 to 1: the possibility and the necessity that it has come (equations 8, 9)."""

    may: Curve
    must: Curve

    @classmethod
    def of(cls, corners: Corners) -> Self:
        least, low, high, most = corners
        return cls([(least, 0.0), (low, 1.0)], [(high, 0.0), (most, 1.0)])

    def after(self, work: Corners) -> "Moment":
        least, low, high, most = work
        return Moment(_delayed(self.may, least, low), _delayed(self.must, high, most))


def possible(start: Moment, finish: Moment) -> Curve:
    """It may have started, and need not have finished (equation 10)."""
    return start.may + _falling(finish.must)


def necessary(started: Curve, finish: Moment) -> Curve:
    """It must have `started`, and cannot have finished (equation 11)."""
    if without_overlap(started, finish):
        return started + _falling(finish.may)
    large_overlap = started[0][0] >= finish.may[-1][0]
    return [] if large_overlap else envelope(min, started, _falling(finish.may))


def without_overlap(started: Curve, finish: Moment) -> bool:
    """Whether the latest start comes before the earliest finish."""
    return started[-1][0] <= finish.may[0][0]


def likely_alone(start: Moment, finish: Moment, work: float) -> Terms:
    """The symmetric distribution: the blend of necessity and possibility whose area is `work` (equation 15)."""
    least, most = necessary(start.must, finish), possible(start, finish)
    room = area(most) - area(least)
    share = min(1.0, max(0.0, (work - area(least)) / room)) if room > 0 else 0.0
    return [(share, most), (1 - share, least)]


def likely_in_succession(start: Moment, finish: Moment) -> Terms:
    """How far it has started less how far it has finished, each midway between necessity and possibility.

    Without overlap this is the symmetric distribution again. With overlap, that one would pile neighbours on top of
    each other, while here a task gains just what the one before it gives up. The area is the mean work either way.
    """
    return [(0.5, start.may), (0.5, start.must), (-0.5, finish.may), (-0.5, finish.must)]


def _falling(ramp: Curve) -> Curve:
    return [(time, 1 - value) for time, value in ramp]


def _delayed(ramp: Curve, first: float, last: float) -> Curve:
    delayed, latest = [], ramp[0][0]
    for time, value in ramp:
        latest = max(latest, time + first + (last - first) * value)
        delayed.append((latest, value))
    return delayed
