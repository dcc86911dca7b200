"""A population of schedules with their crews, as Python uses it."""

import numpy as np

from wrenchtime.domain.plans import Step
from wrenchtime.engine.arrays import Draft, Prices
from wrenchtime.engine.carrying import carry
from wrenchtime.engine.layout import Layout
from wrenchtime.engine.musters.arrays import Best
from wrenchtime.engine.musters.breeding import Habits, Stock, breed
from wrenchtime.engine.musters.rolls import muster_of, roll_of
from wrenchtime.engine.projects.breeding import UNBORN
from wrenchtime.engine.projects.search import bench_for, spacing_for, unborn_population
from wrenchtime.engine.randomness import Generator

_MEMBERS = 120
_HABITS = Habits(mutations=4, evictions=8, unjustified=0.05)


def can_muster(layout: Layout) -> bool:
    return layout.derived(roll_of) is not None


class MusterSearch:
    """Shortens the makespan of the mean durations."""

    def __init__(self, layout: Layout, prices: Prices, random: Generator) -> None:
        roll = layout.derived(roll_of)
        assert roll is not None
        self._layout, self._roll, self._random = layout, roll, random

    def start(self, draft: Draft, warmth: float) -> None:
        count, self._first = len(draft.order), draft
        muster = self._muster = muster_of(self._roll)
        # The needs follow each child's line-ups, so threads cannot share them.
        self._project = self._roll.project._replace(needs=muster.lineups["needs"][muster.chosen])
        self._bench = bench_for(self._project)
        self._stock = Stock(
            unborn_population(draft.order, _MEMBERS, self._random),
            np.tile(muster.chosen, (_MEMBERS, 1)),
            np.flatnonzero(np.diff(muster.first_lineup) > 1).astype(np.uint32),
            Best(
                np.full(1, UNBORN, np.int32), np.zeros(count, np.int32), np.zeros(count, np.int32), muster.crews.copy()
            ),
        )

    def advance(self, moves: int, share: float) -> int:
        spacing = spacing_for(self._stock.population, share)
        return breed(self._project, self._bench, self._muster, self._stock, _HABITS, moves, spacing)

    def best(self) -> Draft:
        makespan, order, finish, crews = self._stock.best
        if makespan[0] == UNBORN:
            return self._first
        # A task that takes no time goes ahead of those that start with it, or it would have to wait for them.
        by_start = order[np.lexsort((finish[order], (finish - self._project.duration)[order]))].tolist()
        steps = (Step(task=self._layout.ids[task], technicians=self._names(int(crews[task]))) for task in by_start)
        return carry(self._layout, tuple(steps)).draft

    def _names(self, crew: int) -> tuple[str, ...]:
        return tuple(each.id for bit, each in enumerate(self._roll.people) if crew >> bit & 1)
