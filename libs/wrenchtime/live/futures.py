"""Samples of which breakdowns arrive when."""

import numpy as np

from wrenchtime.domain.times import HOUR, WEEK
from wrenchtime.engine.kernels.records import Floats
from wrenchtime.engine.problem.data import ProblemData
from wrenchtime.ledger.experience import Forecast
from wrenchtime.live.slipping import ARRIVAL

LEAST_FACTOR = 0.01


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
            arrivals["at"] = self._times(expected, rates, shape)
            arrivals["due"] = arrivals["at"] + np.array([each.breakdown.allowed for each in expected])[kind]
            arrivals["weight"] = np.array([each.breakdown.weight for each in expected])[kind] / crews[kind]
            arrivals["haste"] = situation.haste + situation.urgency * arrivals["weight"]
            arrivals["luck"] = self._draw(corners.T[:, kind], shape) / likely[kind]

    def _times(self, expected: Forecast, rates: Floats, shape: tuple[int, ...]) -> Floats:
        """Arrivals at the mean rate, on a clock that runs faster in the busy hours of the week."""
        times = self._random.exponential(1 / rates.sum(), shape).cumsum(axis=1)
        if seen := sum(each.breakdown.reported != 0 for each in expected):
            # A rate that was learned from so many breakdowns is itself in doubt.
            times /= self._random.gamma(seen + 1, 1 / (seen + 1), (shape[0], 1))
        varying = [bool(each.by_hour) for each in expected]
        if not any(varying):
            return times
        share = rates[varying].sum() / rates.sum()
        factors = 1 - share + share * np.maximum(expected[varying.index(True)].by_hour, LEAST_FACTOR)
        edges = np.cumsum([0, *factors]) * HOUR
        weeks, rest = np.divmod(times, edges[-1])
        return np.asarray(weeks * WEEK + np.interp(rest, edges, np.arange(len(edges)) * HOUR))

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
