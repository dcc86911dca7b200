"""The search for a site whose tasks are mostly lone and partly coupled: the queues and the graph take turns.

The queues move lone tasks many times faster, around coupled ones that stay put. The graph then moves any task,
and prices the whole plan exactly.
"""

import math

from wrenchtime.engine.arrays import Draft, Prices
from wrenchtime.engine.graph.search import GraphSearch
from wrenchtime.engine.layout import Layout
from wrenchtime.engine.queues.building import lone_tasks
from wrenchtime.engine.queues.search import QueueSearch
from wrenchtime.engine.randomness import Generator

_MOVES_FOR_EACH_TASK = 500
_MOST_ROUNDS = 20
_F = 0.3


class TurnSearch:
    def __init__(self, layout: Layout, prices: Prices, random: Generator) -> None:
        self._queues, self._graph = QueueSearch(layout, prices, random), GraphSearch(layout, prices, random)
        self._coupled = 1 - float(lone_tasks(layout).mean())
        self._turn: QueueSearch | GraphSearch = self._graph

    def start(self, draft: Draft, warmth: float) -> None:
        self._queues.start(draft, warmth)
        self._graph.start(draft, warmth)
        self._best, self._best_price = draft, math.inf

    def advance(self, moves: int, share: float) -> int:
        wanted = self._queues if share * _MOST_ROUNDS % 1 < _F else self._graph
        if wanted is not self._turn:
            self._note_best()
            wanted.load(self._turn.current())
            self._turn = wanted
        return wanted.advance(moves, share)

    def best(self) -> Draft:
        if self._turn is self._queues:
            self._graph.load(self._queues.best())
        self._note_best()
        return self._best

    def _note_best(self) -> None:
        if self._graph.best_price < self._best_price:
            self._best, self._best_price = self._graph.best(), self._graph.best_price
