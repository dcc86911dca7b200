"""The queues as Python uses them."""

import numpy as np

from wrenchtime.domain.times import WEEK
from wrenchtime.engine.arrays import Draft, Prices, Records
from wrenchtime.engine.cooling import Cooling
from wrenchtime.engine.layout import Layout
from wrenchtime.engine.prices import heat_of
from wrenchtime.engine.queues.arrays import Clocks
from wrenchtime.engine.queues.building import build, draft_of
from wrenchtime.engine.queues.clocks import tabulate
from wrenchtime.engine.queues.kernels import Annealing, anneal, time_queues
from wrenchtime.engine.queues.neighbours import neighbours_of, shapes_for
from wrenchtime.engine.randomness import TOLERANCES, Generator
from wrenchtime.engine.timing import LIKELY, Times, blank_times, exact_lanes, time_draft

_HOT, _COLD = 0.4, 0.012
"""The first and last temperature, as shares of a draft's heat."""
_MOVES_IN_A_DESCENT = 10_000
"""For each task and each of its first ten queues. Several descents of this length find more than one longer one."""
_MOVES_BETWEEN_SORTS = 100
"""For each task."""


class QueueSearch:
    """Anneals the lone tasks. Coupled ones stay where they are."""

    def __init__(self, layout: Layout, prices: Prices, random: Generator) -> None:
        self._layout, self._model, self._prices, self._random = layout, layout.model, prices, random
        self.enough_moves: float = _MOVES_IN_A_DESCENT * len(layout.tasks) * min(len(layout.names), 10)
        self._tables: tuple[Records, Clocks] | None = None

    def load(self, draft: Draft) -> Times:
        # On the calendars as they were at first: another thread may be using them, so they must not grow.
        times = blank_times(self._layout, LIKELY + 1)
        time_draft(self._model, draft, self._layout.derived(exact_lanes), times)
        if self._tables is None:
            until = 1.5 * times.last_finish + WEEK / 2
            self._tables = tabulate(self._model.calendars, self._layout.now, until)
        self._queues, self._seating = build(self._layout, self._prices, draft, times, *self._tables)
        self.price = time_queues(self._queues)
        self._movable = np.flatnonzero(~self._queues.entries["fixed"]).astype(np.int32)
        self._until_sorting = 0
        return times

    def start(self, draft: Draft, warmth: float) -> None:
        times = self.load(draft)
        heat = heat_of(self._layout, self._prices, draft, times.finish[:, :LIKELY])
        # With few queues there is no way round a bad order but over it.
        ramp = max(1, 4 / len(self._queues.staff))
        self._cooling = Cooling(*heat.temperatures(_HOT * ramp, _COLD / ramp, warmth), self.enough_moves, ramp)
        self._shapes = shapes_for(len(self._movable), len(self._queues.staff))

    def advance(self, moves: int, share: float) -> int:
        if not len(self._movable):
            return 0
        if self._until_sorting <= 0:
            neighbours = neighbours_of(self._queues, self._movable, stagger=int(self._random[0]))
            self._annealing = Annealing(self._shapes, neighbours, TOLERANCES, self._random)
            self._until_sorting = _MOVES_BETWEEN_SORTS * (len(self._movable) + 200)
        self._until_sorting -= moves
        self.price += anneal(self._queues, self._annealing, moves, self._cooling.temperature(moves, share))
        return moves

    def best(self) -> Draft:
        if self._queues.tally["excess"][0] < 0:
            return self.current()
        return draft_of(self._layout, self._seating, self._queues.best_next)

    def current(self) -> Draft:
        return draft_of(self._layout, self._seating, self._queues.entries["next"])
