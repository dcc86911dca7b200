"""Exchanges as Python uses them."""

from collections.abc import Sequence

import numpy as np

from wrenchtime.engine.arrays import Draft, Prices
from wrenchtime.engine.cooling import Cooling
from wrenchtime.engine.exchanges.arrays import ABLE, MARK, MOVE, PINNED, Crews, Exchanges
from wrenchtime.engine.exchanges.clocks import stretches_of
from wrenchtime.engine.exchanges.kernels import Annealing, anneal
from wrenchtime.engine.exchanges.neighbours import hours_of, neighbours_of
from wrenchtime.engine.graph.search import GraphSearch
from wrenchtime.engine.layout import Layout
from wrenchtime.engine.prices import Heat, heat_of
from wrenchtime.engine.queues.building import lone_tasks
from wrenchtime.engine.randomness import TOLERANCES, Generator

_HOT, _COLD = 0.42, 0.018
"""The first and last temperature, as shares of a draft's heat."""
_MOVES_IN_A_DESCENT = 2000
"""For each pair of tasks."""
_MOVES_BETWEEN_SORTS = 70
"""For each task."""


class ExchangeSearch(GraphSearch):
    """Anneals a graph in which every task is placed. It sees neither the makespan nor the balance of the loads."""

    def __init__(self, layout: Layout, prices: Prices, random: Generator) -> None:
        super().__init__(layout, prices._replace(makespan=0.0, balance=0.0), random)
        self._stretches = stretches_of(self._model.calendars)
        self.enough_moves = _MOVES_IN_A_DESCENT * len(layout.tasks) ** 2 + 1

    def load(self, draft: Draft, ghosts: Sequence[int] = ()) -> None:
        super().load(draft, ghosts)
        nodes, move = self._graph.nodes, np.zeros(1, MOVE)
        move["taken"], self._until_sorting = -1, 0
        self._exchanges = Exchanges(
            marks=np.zeros(len(nodes), MARK),
            move=move,
            stretches=self._stretches,
            crews=self._layout.derived(_crews_of),
            tasks=np.sort(draft.order),
            listed=np.zeros(len(nodes), np.uint32),
            free=np.zeros((self._layout.resources, 4)),
            random=self._choices.random,
        )

    def start(self, draft: Draft, warmth: float) -> None:
        self.load(draft)
        fine, coarse = heat_of(self._layout, self._prices, draft, self._graph.nodes["finish"])
        # A coupled task passes a delay on to several queues. The factors are fitted to generated sites.
        coupled = np.count_nonzero(~self._layout.derived(lone_tasks)) / max(len(self._layout.tasks), 1)
        fine, night = fine * (1 + 5 * coupled), (coarse - fine) * (0.7 + coupled)
        heat = Heat(fine, fine + night)
        self._cooling = Cooling(*heat.temperatures(_HOT, _COLD, warmth), self.enough_moves)

    def advance(self, moves: int, share: float) -> int:
        graph, exchanges = self._graph, self._exchanges
        if self.price == np.inf or not len(exchanges.tasks):
            return 0
        if self._until_sorting <= 0:
            by_time = exchanges.tasks[np.argsort(graph.nodes["key"][exchanges.tasks], kind="stable")]
            self._neighbours = neighbours_of(self._layout, by_time, graph.holders, int(exchanges.random[0]))
            self._until_sorting = _MOVES_BETWEEN_SORTS * (len(graph.nodes) + 100)
        self._until_sorting -= moves
        annealing = Annealing(*self._neighbours, TOLERANCES, moves, self._cooling.temperature(moves, share))
        self.price += anneal(graph, self._choices, exchanges, annealing, self._best)
        return moves


def _crews_of(layout: Layout) -> Crews:
    trades, minutes = layout.workforce.trades, dict.fromkeys(layout.workforce.minutes)
    roles = np.zeros((len(trades), len(layout.names)), np.uint8)
    for row, trade in zip(roles, trades, strict=True):
        row[list(trade.others)], row[list(trade.pinned)] = ABLE, PINNED
    meet = np.array([bool(one & other) for one in minutes for other in minutes], bool).reshape(
        len(minutes), len(minutes)
    )
    hours = layout.derived(hours_of)
    return Crews(roles, np.array([len(each.pinned) for each in trades], np.int32), meet[np.ix_(hours, hours)])
