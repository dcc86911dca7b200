"""How long a search may go on, and the loop that keeps it to that."""

import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import Protocol

from wrenchtime.engine.arrays import Draft

_SLICE_SECONDS = 0.002
_SLICES = 200
"""At least this many steps of temperature."""
_LONGEST_SLICE = 20_000
"""In moves, when a search counts them."""


@dataclass(frozen=True)
class Budget:
    """With neither `seconds` nor `iterations`, a second for every 500 tasks. With both, whichever ends first."""

    seconds: float | None = None
    iterations: int | None = None
    """Moves tried, by each thread."""
    progress: Callable[[float, float], object] | None = None
    """Given the share that is spent, and the best value of the objective so far."""
    stop: Callable[[], bool] | None = None


class Searcher(Protocol):
    def start(self, draft: Draft, warmth: float) -> None:
        """`warmth` runs from 0, to only improve the draft, to 1, to keep nothing of it."""

    def advance(self, moves: int, share: float) -> int:
        """Tries about that many moves, `share` of the way through its time. Returns how many: 0 if it is done."""

    def best(self) -> Draft:
        """The best draft since the start."""


@dataclass(frozen=True)
class Allowance:
    """A part of a budget. Its seconds run from when it is spent, but never past its deadline."""

    seconds: float | None
    moves: int | None
    deadline: float

    def part(self, share: float) -> "Allowance":
        seconds = None if self.seconds is None else self.seconds * share
        return Allowance(seconds, None if self.moves is None else int(self.moves * share), self.deadline)

    def spend(self, searcher: Searcher, carry_on: Callable[[float], bool]) -> int:
        """Runs a searcher in slices, while `carry_on(share spent)`. Returns the number of moves."""
        began = now = time.perf_counter()
        seconds = None if self.seconds is None else min(self.seconds, self.deadline - began)
        moves, step = 0, 200
        while True:
            by_moves = 0.0 if self.moves is None else moves / self.moves if self.moves else 1.0
            by_time = 0.0 if seconds is None else (now - began) / seconds if seconds > 0 else 1.0
            share = max(by_moves, by_time)
            if share >= 1 or not carry_on(share):
                return moves
            if self.moves is not None and (seconds is None or by_moves >= by_time):
                step = min(max(self.moves // _SLICES, 200), _LONGEST_SLICE, self.moves - moves)
                share = by_moves
            if not (made := searcher.advance(step, share)):
                return moves
            moves += made
            before, now = now, time.perf_counter()
            if seconds is not None:
                wanted = min(_SLICE_SECONDS, max(seconds / _SLICES, _SLICE_SECONDS / 8))
                step = max(1, min(4 * made, int(made * wanted / max(now - before, 1e-6))))
