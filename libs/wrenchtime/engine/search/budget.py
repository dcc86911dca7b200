"""How long a search may go on, and the loop that keeps it to that."""

import math
import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple, Protocol

from wrenchtime.engine.problem.arrays import Solution

_TASKS_FOR_EACH_SECOND = 500
_USUAL_MOVES_A_SECOND = 3e6
_HANDING_OVER_SECONDS = 1e-5
"""For each task."""
_SLICE_SECONDS = 0.002
_SLICES = 200
"""At least this many steps of temperature."""
_FIRST_SLICE, _LONGEST_SLICE = 200, 20_000
"""In moves."""


@dataclass(frozen=True)
class Budget:
    """With neither `seconds` nor `iterations`, a second for every 500 tasks. With both, whichever ends first."""

    seconds: float | None = None
    iterations: int | None = None
    """Moves tried, by each thread."""
    progress: Callable[[float, float], object] | None = None
    """Given the share that is spent, and the best value of the objective so far."""
    stop: Callable[[], bool] | None = None

    def seconds_for(self, tasks: int) -> float:
        if self.seconds is None:
            return max(1.0, tasks / _TASKS_FOR_EACH_SECOND) if self.iterations is None else math.inf
        return self.seconds

    def likely_moves(self, tasks: int) -> float:
        """A guess that does not depend on the machine, so that it cannot make a search unrepeatable."""
        return self.seconds_for(tasks) * _USUAL_MOVES_A_SECOND if self.iterations is None else self.iterations

    def allowance(self, tasks: int, enough_moves: float, least_moves: float = 0) -> "Allowance":
        """From now on. Some time is kept back for handing over the plans."""
        seconds = self.seconds_for(tasks)
        seconds -= min(seconds / 4, tasks * _HANDING_OVER_SECONDS)
        moves = enough_moves if self.iterations is None else min(enough_moves, self.iterations)
        return Allowance(moves, time.perf_counter() + seconds, least_moves)


class Searcher(Protocol):
    def start(self, solution: Solution, reheat: float) -> None:
        """`reheat` runs from 0, to only improve the solution, to 1, to keep nothing of it."""

    def advance(self, moves: int, share: float) -> int:
        """Tries about that many moves, `share` of the way through its time. Returns how many: 0 if it is done."""

    def best(self) -> Solution:
        """The best solution since the start."""


class Allowance(NamedTuple):
    """A part of a budget. Either limit may be infinite."""

    moves: float
    deadline: float
    """By `time.perf_counter`."""
    least_moves: float = 0
    """So many are made even if the deadline passes."""

    def part(self, share: float, began: float, ends_at: float) -> "Allowance":
        """A share of the moves, and the time up to the share `ends_at`, so that what one part leaves the next gets."""
        return Allowance(self.moves * share, began + ends_at * (self.deadline - began), self.least_moves * share)

    def is_spent(self) -> bool:
        return self.moves < 1 or (time.perf_counter() >= self.deadline and not self.least_moves)

    def spend(self, searcher: Searcher, carry_on: Callable[[float], bool]) -> int:
        """Runs a searcher in slices, while `carry_on(share spent)`. Returns the number of moves."""
        began = now = time.perf_counter()
        seconds, moves, step = max(self.deadline - began, 1e-9), 0, _FIRST_SLICE
        while (now < self.deadline or moves < self.least_moves) and moves + 1 <= self.moves:
            by_moves, by_time = moves / self.moves, (now - began) / seconds
            by_time = min(by_time, moves / self.least_moves) if self.least_moves else by_time
            share = max(by_moves, by_time)
            if self.moves < math.inf and by_moves >= by_time:
                step = int(min(max(self.moves // _SLICES, _FIRST_SLICE), _LONGEST_SLICE, self.moves - moves))
            if not carry_on(share) or not (made := searcher.advance(step, share)):
                break
            moves += made
            before, now = now, time.perf_counter()
            wanted = min(_SLICE_SECONDS, max(seconds / _SLICES, _SLICE_SECONDS / 10))
            # One slow slice may only mean that the thread had to wait for the processor.
            step = max(1, int(made * min(4, max(0.5, wanted / max(now - before, 1e-6)))))
        return moves
