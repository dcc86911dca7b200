"""The temperature of an annealing search as its time goes by."""

import math

import numpy as np

from wrenchtime.domain.times import DAY
from wrenchtime.engine.kernels.lanes import LIKELY
from wrenchtime.engine.search.objective import GOALS_HEAT, OUTRANKS, usual_work
from wrenchtime.engine.search.state import Costs
from wrenchtime.engine.timing.schedule import Timed

_HOT, _COLD = 0.5, 0.015
"""The first and last temperature, as shares of a solution's heat. These and the factors below are fitted to samples."""
_JOURNEYS = 0.15
"""The share of a route's weight that a usual change of journey delays."""
_MOVES_IN_A_DESCENT = 10_000
"""For each task and each of its first ten routes. Several descents of this length find more than one longer one."""
_COOLER = (2, 1, 1.5, 0, 0.5)
"""For one descent after another, the power of the ramp by which it starts cooler."""


class Cooling:
    """Falls geometrically. When there are moves enough for several descents, it starts again after each.

    A hot start may lead to the same wrong valley every time. With a `ramp` above 1, descents are shorter, and start
    from various temperatures.
    """

    def __init__(self, hot: float, cold: float, enough_moves: float, ramp: float = 1.0) -> None:
        self._ramp, self._descents = ramp, 0
        self._hot, self._cold, self._enough = hot, min(cold, hot), enough_moves / ramp**2.5
        self._moves = self._began_moves = 0
        self._began_share = 0.0

    def temperature(self, moves: int, share: float) -> float:
        """For the next `moves`, with `share` of the search behind them."""
        made, spent = self._moves - self._began_moves, share - self._began_share
        by_time, by_moves = spent / (1 - self._began_share), made / self._enough
        # A descent that could not be followed by another is stretched to the end.
        is_last = by_time > by_moves / 2
        way = by_time if is_last else by_moves
        if way >= 1:
            self._began_moves, self._began_share, way = self._moves, share, 0.0
            self._descents += 1
        self._moves += moves
        is_only = is_last and not self._descents
        hot = (
            self._hot if is_only else max(self._cold, self._hot / self._ramp ** _COOLER[self._descents % len(_COOLER)])
        )
        return hot and float(hot * (self._cold / hot) ** way)


def cooling_for(costs: Costs, start: Timed, reheat: float, *, for_ties: bool) -> Cooling:
    data, count = start.data, len(start.data.tasks)
    fine, coarse = _heat_of(costs, start, for_ties=for_ties)
    # A coupled task passes a delay on to several routes.
    coupled = float(costs.terms["is_coupled"].mean())
    fine, night = fine * (1 + 5 * coupled), (coarse - fine) * (0.7 + coupled)
    heat = fine ** (1 - reheat) * (fine + night) ** reheat * min(2.0, 1 + 2.5 * coupled)
    hot, cold, few = heat * _HOT * reheat, heat * _COLD * math.sqrt(reheat), max(1, 4 / max(data.resources, 1))
    if data.is_tiny:
        return Cooling(2 * hot, 2 * cold, 100 * count**2)
    if data.arrays.tasks["location"].any():
        # A long route with journeys takes its shape within a narrow range of temperatures.
        return Cooling(hot / few**0.5, cold * few**1.3, math.inf)
    # With few routes there is no way round a bad order but over it.
    ramp = 1.0 if coupled else few
    return Cooling(
        hot * ramp, cold / ramp, _MOVES_IN_A_DESCENT * count * min(data.resources, 10) * (1 + 100 * coupled) + 1, ramp
    )


def _heat_of(costs: Costs, start: Timed, *, for_ties: bool) -> tuple[float, float]:
    """The scales of temperature: the price of delaying a usual task by a usual task's length, and over a night too.

    That `for_ties` is too cool to give up any of a leading criterion.
    """
    data, order, terms, weights = start.data, start.solution.order, costs.terms, costs.weights[0]
    work = usual_work(data)
    minute = (
        float(max(np.abs(costs.rates["trainee_minute"]).mean(), costs.rates["minute"].mean())) if data.names else 0.0
    )
    leading = (
        weights["goals"] * GOALS_HEAT or weights["levelling"] * work or (minute * work if minute > OUTRANKS else 0.0)
    )
    if leading and not for_ties and weights["makespan"] < OUTRANKS:
        return float(leading), float(leading)
    night = DAY * (1 - data.workforce.full_timers / len(data.names)) if data.names else 0.0
    # The fewer tasks are late, the less a delay costs, though more than their share says: it makes others late.
    is_late = start.finish[order, :LIKELY] > terms["due"][order, :LIKELY]
    late = math.sqrt(is_late.mean()) if len(order) == len(data.tasks) > 0 else 1.0
    stopping = start.schedule.downtime.tasks["cost"].mean()
    minute = late * terms["lateness"].mean() + terms["haste"].mean() + stopping + weights["balance"] * work
    minute += 0.0 if for_ties else weights["makespan"]
    fine = float(minute * work + (0.0 if for_ties else late * terms["risk"].mean()))
    # A longer journey delays the rest of its route.
    legs = start.schedule.travel.legs["minutes"][1:, 1:]
    fine += (
        _JOURNEYS * float(legs.mean() * late * terms["lateness"].sum()) / max(len(data.names), 1) if legs.size else 0.0
    )
    return fine, fine + float(minute) * night
