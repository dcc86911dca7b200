"""Samples of what may come: how long the planned work takes, and which breakdowns arrive when."""

from typing import NamedTuple

import numpy as np

from wrenchtime.engine.arrays import Floats
from wrenchtime.engine.layout import Layout, earliest_starts
from wrenchtime.engine.timing import Lanes
from wrenchtime.ledger.experience import Forecast


class Arrival(NamedTuple):
    """The next breakdown of each future."""

    at: Floats
    due: Floats
    weight: Floats
    likely_work: Floats
    """By future and technician. Infinite for those who cannot do it."""
    luck: Floats
    """Its real work over its likely work."""


class Futures:
    """Every plan that is played against them meets the same luck."""

    def __init__(self, layout: Layout, expected: Forecast, count: int, most_breakdowns: int) -> None:
        self.count, self._random = count, np.random.default_rng(0)
        tasks = layout.model.tasks
        release = np.maximum(self._draws(layout.releases), earliest_starts(tasks)[:, None])
        self.lanes = Lanes(release, self._draws(tasks["duration"]), self._draws(layout.model.paces))
        self.arrivals = self._arrivals(layout, expected, most_breakdowns)

    def _draws(self, estimates: Floats) -> Floats:
        return self._draw(estimates[:, None, :], (len(estimates), self.count))

    def _draw(self, corners: Floats, shape: tuple[int, ...]) -> Floats:
        """With each trapezoid as the density."""
        least, low, high, most = np.moveaxis(corners, -1, 0)
        rise, top, fall = (low - least) / 2, high - low, (most - high) / 2
        area = self._random.random(shape) * (rise + top + fall)
        rising, falling = least + 2 * np.sqrt(area * rise), most - 2 * np.sqrt((rise + top + fall - area) * fall)
        return np.select([area < rise, area > rise + top], [rising, falling], low + area - rise)

    def _arrivals(self, layout: Layout, expected: Forecast, most: int) -> list[Arrival]:
        """A breakdown for a crew of two counts as two for one technician, each of half the weight."""
        people = list(zip(layout.site.technicians, layout.workforce.leaves_at, strict=True))
        paces = {
            (skill, level): [
                each.pace(skill).mean if leaves > 0 and each.has(skill, level) else np.inf for each, leaves in people
            ]
            for skill, level in {(each.breakdown.skill, each.breakdown.level) for each in expected}
        }
        doable = [
            (each.breakdown, each.rate * each.breakdown.crew, own)
            for each in expected
            if min(own := paces[each.breakdown.skill, each.breakdown.level], default=np.inf) < np.inf
            and each.breakdown.crew * each.breakdown.duration.mean
        ]
        if not doable:
            return []
        kinds, rates, pace = zip(*doable, strict=True)
        shape, rate = (most, self.count), sum(rates)
        at = self._random.exponential(1 / rate, shape).cumsum(axis=0)
        which = self._random.choice(len(kinds), shape, p=np.array(rates) / rate)
        corners = np.array([each.duration for each in kinds])[which]
        likely = corners.mean(axis=-1)
        due = at + np.array([each.allowed for each in kinds])[which]
        weight = np.array([each.weight / each.crew for each in kinds])[which]
        work, luck = likely[..., None] * np.array(pace)[which], self._draw(corners, shape) / likely
        return [Arrival(*fields) for fields in zip(at, due, weight, work, luck, strict=True)]
