"""Samples of which breakdowns arrive when."""

import numpy as np

from wrenchtime.engine.kernels.records import Floats
from wrenchtime.engine.problem.data import ProblemData
from wrenchtime.ledger.experience import Forecast
from wrenchtime.live.slipping import ARRIVAL


class Futures:
    """Every plan that is played against them meets the same luck."""

    def __init__(self, data: ProblemData, expected: Forecast, count: int, most_breakdowns: int) -> None:
        self.count, self._random = count, np.random.default_rng(0)
        corners = np.array([each.breakdown.duration for each in expected], float).reshape(-1, 4)
        paces, likely = _paces(data, expected), corners.mean(axis=1)
        # A breakdown for a crew of two counts as two for one technician, each of half the weight.
        crews = np.array([each.breakdown.crew for each in expected], float)
        rates = np.array([each.rate for each in expected]) * crews * np.isfinite(paces).any(axis=1) * (likely > 0)
        self.breakdown_work: Floats = paces * np.maximum(likely, 1e-9)[:, None]
        self.arrivals = np.zeros((count, most_breakdowns if rates.any() else 0), ARRIVAL)
        """By future and turn."""
        if rates.any():
            arrivals, shape, situation = self.arrivals, self.arrivals.shape, data.situation
            kind = arrivals["kind"] = self._random.choice(len(rates), shape, p=rates / rates.sum())
            arrivals["at"] = self._random.exponential(1 / rates.sum(), shape).cumsum(axis=1)
            arrivals["due"] = arrivals["at"] + np.array([each.breakdown.allowed for each in expected])[kind]
            arrivals["weight"] = np.array([each.breakdown.weight for each in expected])[kind] / crews[kind]
            arrivals["haste"] = situation.haste + situation.urgency * arrivals["weight"]
            arrivals["luck"] = self._draw(corners.T[:, kind], shape) / likely[kind]

    def _draw(self, corners: Floats, shape: tuple[int, ...]) -> Floats:
        """With each trapezoid as the density."""
        least, low, high, most = corners
        rise, top, fall = (low - least) / 2, high - low, (most - high) / 2
        area = self._random.random(shape) * (rise + top + fall)
        rising, falling = least + 2 * np.sqrt(area * rise), most - 2 * np.sqrt((rise + top + fall - area) * fall)
        return np.asarray(np.where(area < rise, rising, np.where(area > rise + top, falling, low + area - rise)))


def _paces(data: ProblemData, expected: Forecast) -> Floats:
    """By breakdown and technician. Infinite for those who cannot do it."""
    people = list(zip(data.site.technicians, data.workforce.leaves_at, strict=True))
    needs = [(each.breakdown.skill, each.breakdown.level) for each in expected]
    paces = {
        need: [each.pace(need[0]).mean if leaves > 0 and each.has(*need) else np.inf for each, leaves in people]
        for need in set(needs)
    }
    return np.array([paces[need] for need in needs], float).reshape(len(needs), len(people))
