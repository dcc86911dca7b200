"""Converts between minutes on the clock and each technician's minutes at work, both counted from now."""

from collections import defaultdict

import numpy as np

from wrenchtime.domain.site import Site
from wrenchtime.domain.times import WEEK, YEAR
from wrenchtime.engine.arrays import Floats

LAID_OUT = 12 * WEEK
_FAR = 1000 * YEAR
_TRICKLE = 1e-9
"""Time off counts for this much, which gives every minute at work one minute on the clock."""


class TimeCards:
    """Its arrays have a column for each of `owners`, which are technicians by their number."""

    def __init__(self, site: Site, now: float) -> None:
        alike = defaultdict(list)
        for number, each in enumerate(site.technicians):
            if each.shifts or each.absences:
                alike[each.shifts, each.absences, each.overtime].append(number)
        self._cards = []
        for numbers in alike.values():
            stretches = site.working_time(site.technicians[numbers[0]], (now, now + LAID_OUT))
            clock = np.array([now, *(edge for stretch in stretches for edge in stretch), now + LAID_OUT, _FAR]) - now
            steps = np.diff(clock)
            steps[::2] *= _TRICKLE
            self._cards.append((numbers, clock, np.append(0, steps.cumsum())))

    def at_work(self, minutes: Floats, owners: np.ndarray) -> Floats:
        return self._convert(minutes, owners, to_work=True)

    def on_the_clock(self, minutes: Floats, owners: np.ndarray) -> Floats:
        return self._convert(minutes, owners, to_work=False)

    def _convert(self, minutes: Floats, owners: np.ndarray, *, to_work: bool) -> Floats:
        converted = minutes.copy()
        for numbers, clock, work in self._cards:
            own = np.isin(owners, numbers)
            converted[..., own] = np.interp(minutes[..., own], *((clock, work) if to_work else (work, clock)))
        return converted
