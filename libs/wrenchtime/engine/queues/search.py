"""The queues as Python uses them."""

import numpy as np

from wrenchtime.domain.times import WEEK
from wrenchtime.engine.arrays import NEVER, Draft, Prices, Records
from wrenchtime.engine.cooling import Cooling
from wrenchtime.engine.layout import Layout
from wrenchtime.engine.prices import heat_of
from wrenchtime.engine.queues.arrays import Clocks, Neighbours
from wrenchtime.engine.queues.building import build, draft_of
from wrenchtime.engine.queues.clocks import tabulate
from wrenchtime.engine.queues.kernels import BETWEEN, TO_ANYBODY, WITHIN, Annealing, anneal, time_queues
from wrenchtime.engine.randomness import Generator
from wrenchtime.engine.timing import LIKELY, Times, blank_times, exact_lanes, time_draft

_HOT, _COLD = 0.4, 0.01
_ENOUGH = 50_000
_SORT_EVERY = 50
BY_TIME, BY_TRADE, BY_LENGTH, NEAR, FAR = range(5)
_REACH = [2.0, 1.0, 0.5]

_BETWEEN = {
    (BETWEEN, 1, 1, BY_TIME): 2,
    (BETWEEN, 1, 1, BY_TRADE): 3,
    (BETWEEN, 1, 1, BY_LENGTH): 3,
    (BETWEEN, 1, 0, BY_TIME): 2,
    (BETWEEN, 1, 0, BY_TRADE): 2,
    (BETWEEN, 2, 1, BY_TRADE): 2,
    (BETWEEN, 2, 2, BY_TRADE): 1,
    (TO_ANYBODY, 1, 0, BY_TIME): 1,
}
_WITHIN = {
    (WITHIN, 1, 1, NEAR): 1,
    (WITHIN, 1, 0, NEAR): 1,
    (WITHIN, 0, 1, NEAR): 1,
}
_FAR = {
    (WITHIN, 1, 1, FAR): 1,
    (WITHIN, 1, 0, FAR): 1,
    (WITHIN, 0, 1, FAR): 1,
}
_TOLERANCES = -np.log((np.arange(1024) + 0.5) / 1024)


class QueueSearch:
    """Anneals the lone tasks. Coupled ones stay where they are."""

    def __init__(self, layout: Layout, prices: Prices, random: Generator) -> None:
        self._layout, self._model, self._prices, self._random = layout, layout.model, prices, random
        self.enough_moves: float = _ENOUGH * len(layout.tasks)
        self._tables: tuple[Records, Clocks] | None = None

    def load(self, draft: Draft) -> Times:
        # On the calendars as they were at first: another thread may be using them, so they must not grow.
        times = blank_times(self._layout, LIKELY + 1)
        time_draft(self._model, draft, self._layout.derived(exact_lanes), times)
        if self._tables is None:
            until = 1.5 * times.finish.max(initial=0, where=times.finish < NEVER) + WEEK / 2
            self._tables = tabulate(self._model.calendars, self._layout.now, until)
        self._queues, self._seating = build(self._layout, self._prices, draft, times, *self._tables)
        self.price = time_queues(self._queues)
        self._movable = np.flatnonzero(~self._queues.entries["fixed"]).astype(np.int32)
        self._until_sorting = 0
        return times

    def start(self, draft: Draft, warmth: float) -> None:
        layout, times, staff = self._layout, self.load(draft), self._queues.staff
        heat = heat_of(layout, self._prices, draft, times.finish[:, :LIKELY])
        self._cooling = Cooling(*heat.temperatures(_HOT, _COLD, warmth), self.enough_moves)
        shapes = (_BETWEEN if len(staff) > 1 else {}) | _WITHIN | (_FAR if len(self._movable) > 8 * len(staff) else {})
        self._shapes = np.repeat(np.array(list(shapes), np.int32), list(shapes.values()), axis=0)
        self._until_sorting = 0

    def advance(self, moves: int, share: float) -> int:
        if not len(self._movable):
            return 0
        if self._until_sorting <= 0:
            self._annealing = Annealing(self._shapes, self._neighbours(), _TOLERANCES, self._random)
            self._until_sorting = max(_SORT_EVERY * len(self._movable), 20000)
        self._until_sorting -= moves
        self.price += anneal(self._queues, self._annealing, moves, self._cooling.temperature(moves, share))
        return moves

    def best(self) -> Draft:
        return draft_of(self._layout, self._seating, self._queues.best_next)

    def current(self) -> Draft:
        return draft_of(self._layout, self._seating, self._queues.entries["next"])

    def _neighbours(self) -> Neighbours:
        entries, movable, technicians = self._queues.entries, self._movable, len(self._layout.names)
        count = len(movable)
        time = (entries["finish"][:, 1] + entries["ready"][:, 1])[movable]
        by_time = movable[np.argsort(time, kind="stable")]
        trade = entries["trade"][by_time]
        by_trade = by_time[np.argsort(trade, kind="stable")]
        band = (np.arange(count) + int(self._random[0]) % (3 * technicians)) // (3 * technicians)
        by_length = by_time[np.lexsort((entries["duration"][:, 1][by_time], trade, band))]
        reach = [*(np.array(_REACH) * technicians + 2), 3, count / technicians / 2]
        return Neighbours(
            np.array([by_time, by_trade, by_length, by_time, by_time]), np.minimum(reach, count - 1).astype(np.int32)
        )
