"""A list as Python uses it."""

from collections.abc import Sequence

import numpy as np

from wrenchtime.engine.arrays import NOBODY, Decisions, Draft, Prices
from wrenchtime.engine.carrying import standing
from wrenchtime.engine.cooling import Cooling
from wrenchtime.engine.layout import Layout
from wrenchtime.engine.levelling import levelled_until, open_minutes
from wrenchtime.engine.lists.arrays import Best
from wrenchtime.engine.lists.building import walk_of
from wrenchtime.engine.lists.kernels import ANNEAL, APPEND, INSERT, PLACE, Request, perform
from wrenchtime.engine.prices import Heat, heat_of, lead_heat, without_leads
from wrenchtime.engine.priorities import insertion_order
from wrenchtime.engine.randomness import Generator, generator
from wrenchtime.engine.rules.arrays import FINISH
from wrenchtime.engine.timing import LIKELY

_HOT, _COLD = 0.3, 0.004
"""The first and last temperature, as shares of a draft's heat."""
_MOVES_IN_A_DESCENT = 400
"""For each pair of tasks."""
_TRAINING_LURE = 1.0
"""For a trainee at a task of the usual length."""
_HASTE_LURE = 20.0
"""For all tasks finishing sooner by the usual length. A makespan alone does not show which of two plans is nearer."""
_NO_TASKS = np.zeros(0, np.int32)


class ListSearch:
    """Holds one plan, adds tasks to it, and anneals it."""

    def __init__(self, layout: Layout, prices: Prices, random: Generator | None = None) -> None:
        self._layout, self._prices, self._random = layout, prices, generator(0) if random is None else random
        self.price = 0.0

    def load(self, draft: Draft, **tally: float) -> None:
        layout, count = self._layout, len(self._layout.tasks)
        self._walk, self.price = walk_of(layout, self._prices, draft, self._random), 0.0
        for name, value in tally.items():
            self._walk.tally[name] = value
        order, ways = np.zeros((2, count), np.int32)
        self._best = Best(order, draft.holders.copy(), ways, np.zeros(count), np.zeros((len(layout.time_off), 2)))
        self._perform(APPEND, ())

    def insert(self, tasks: Sequence[int]) -> None:
        """Each at its best place. They must be listed after their predecessors."""
        self._perform(INSERT, tasks)

    def append(self, tasks: Sequence[int]) -> None:
        self._perform(APPEND, tasks)

    def price_with(self, task: int, technician: int) -> float | None:
        """Moves a task to its best place in a crew with a technician. None if the plan cannot stand that."""
        faults = int(self._walk.tally["faults"][0])
        self._perform(PLACE, [task], technician)
        first = self._layout.first_slot[task]
        joined = technician in self._best.holders[first : first + self._layout.crew_size[task]]
        return self.price if joined and self._walk.tally["faults"][0] <= faults else None

    def start(self, draft: Draft, warmth: float) -> None:
        """Tasks that the draft leaves out take part too, as a change may yet make room for them."""
        layout = self._layout
        self.load(draft)
        finish, work = self._walk.kept.times[:-1, FINISH], float(self._walk.tally["usual_work"][0])
        aims = {"training_lure": _TRAINING_LURE / work, "haste_lure": self._haste_lure() / work}
        if self._walk.tally["levels"][0]:
            until = levelled_until(layout, draft.order, finish[:, LIKELY])
            minutes = open_minutes(self._walk.frame.model.calendars, len(layout.names), until)
            aims |= {"latest_finish": until, "open_minutes": minutes or 1.0}
        self.load(draft, **aims)
        self.append(insertion_order(layout, draft, range(len(layout.tasks))))
        hot, cold = self._heat(draft, finish[:, :LIKELY]).temperatures(_HOT, _COLD, warmth)
        self._cooling = Cooling(hot, cold, _MOVES_IN_A_DESCENT * (len(layout.tasks) + len(layout.time_off)) ** 2 + 1)

    def advance(self, moves: int, share: float) -> int:
        request = Request(ANNEAL, _NO_TASKS, NOBODY, moves, self._cooling.temperature(moves, share))
        self.price += perform(self._walk, request, self._best)
        return moves

    def best(self) -> Draft:
        """Without the tasks that cannot stand."""
        best = self._best
        decisions = Decisions(best.ways.copy(), best.holds.copy(), best.time_off.copy())
        draft = Draft(best.order[: self._walk.tally["count"][0]].copy(), best.holders.copy(), decisions)
        return standing(self._layout, draft, {}).draft if self._walk.kept.marks["faulty"].any() else draft

    def _haste_lure(self) -> float:
        return _HASTE_LURE / len(self._layout.tasks) if self._prices.makespan > 1 and self._layout.tasks else 0.0

    def _heat(self, draft: Draft, finish: np.ndarray) -> Heat:
        return lead_heat(self._layout, self._prices) or heat_of(self._layout, self._prices, draft, finish)

    def _perform(self, action: int, tasks: Sequence[int], only: int = NOBODY) -> None:
        self.price += perform(self._walk, Request(action, np.array(tasks, np.int32), only), self._best)


class TieSearch(ListSearch):
    """Too cool to give up any of a leading criterion, so it works on the cost and the ties."""

    def _haste_lure(self) -> float:
        return 0.0

    def _heat(self, draft: Draft, finish: np.ndarray) -> Heat:
        return heat_of(self._layout, without_leads(self._prices), draft, finish)
