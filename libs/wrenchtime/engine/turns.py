"""The search for a site on which many tasks are lone and some are coupled: queues and exchanges take turns.

The queues move lone tasks several times faster, around coupled ones that stay put. Exchanges then move any task,
and price the whole plan exactly.
"""

import math

from wrenchtime.engine.arrays import Draft, Prices
from wrenchtime.engine.exchanges.search import ExchangeSearch
from wrenchtime.engine.layout import Layout
from wrenchtime.engine.queues.building import lone_tasks
from wrenchtime.engine.queues.search import QueueSearch
from wrenchtime.engine.randomness import Generator

_ROUNDS = 15
_SHORTEST_TURN = 40
"""In moves of the queues for each task. Handing a plan over takes about as long as twenty."""
_DEARER = 8
"""How many of those an exchange counts for."""


class TurnSearch:
    def __init__(self, layout: Layout, prices: Prices, random: Generator) -> None:
        self._queues, self._exchanges = QueueSearch(layout, prices, random), ExchangeSearch(layout, prices, random)
        # They must cool together, so neither starts again by itself.
        self._queues.enough_moves = self._exchanges.enough_moves = math.inf
        coupled = 1 - float(layout.derived(lone_tasks).mean())
        self._exchanges_share = min(0.8, 0.25 + 3.5 * coupled)
        self._queues_turn = False
        self._moves_this_turn = 0

    def start(self, draft: Draft, warmth: float) -> None:
        self._first, self._warmth, self._queues_started = draft, warmth, False
        self._exchanges.start(draft, warmth)
        self._best, self._best_price = draft, math.inf

    def advance(self, moves: int, share: float) -> int:
        # A round ends with exchanges, which mend what the queues could not see.
        queues_turn = share * _ROUNDS % 1 < 1 - self._exchanges_share
        if queues_turn != self._queues_turn and self._moves_this_turn >= _SHORTEST_TURN * len(self._first.order):
            self._hand_over()
        made = (self._queues if self._queues_turn else self._exchanges).advance(moves, share)
        self._moves_this_turn += made * (1 if self._queues_turn else _DEARER)
        return made

    def best(self) -> Draft:
        self._note_best()
        return self._best

    def _hand_over(self) -> None:
        self._note_best()
        before = self._exchanges.current()
        if self._queues_turn:
            self._exchanges.load(self._queues.current())
            if self._exchanges.price == math.inf:
                # They have pushed a coupled task past the last hours of its crew.
                self._exchanges.load(before)
        else:
            if not self._queues_started:
                self._queues.start(self._first, self._warmth)
            self._queues.load(before)
            self._queues_started = True
        self._queues_turn, self._moves_this_turn = not self._queues_turn, 0

    def _note_best(self) -> None:
        if self._exchanges.best_price < self._best_price:
            self._best, self._best_price = self._exchanges.best(), self._exchanges.best_price
