"""One search, from a carried plan to a few options: insert, improve, polish, and look to each side."""

import time
from concurrent.futures import ThreadPoolExecutor
from typing import NamedTuple

from wrenchtime.engine.arrays import Draft
from wrenchtime.engine.budget import Allowance, Budget, Searcher
from wrenchtime.engine.carrying import standing
from wrenchtime.engine.completion import complete
from wrenchtime.engine.explaining import placements
from wrenchtime.engine.layout import Layout
from wrenchtime.engine.methods import LIST_METHODS, Phase, enough_moves, general_method, method_for_sketch, stance_of
from wrenchtime.engine.objectives import headline, rank, worth_showing
from wrenchtime.engine.prices import Stance, prices_for, side_stances
from wrenchtime.engine.randomness import generator
from wrenchtime.engine.scores import Scored, score_draft
from wrenchtime.engine.sketches import Sketch, sketch_of
from wrenchtime.engine.time_off import with_leave_placed
from wrenchtime.engine.timing import exact_times
from wrenchtime.engine.wishes import with_free_wishes

_LEAST_SHARE, _MOST_SHARE = 0.015, 0.08
"""Of the budget, for the polish and for each side. The more of the plan is settled, the more they get."""
_MOST_FOR_SIDES = 0.45
_REALLY_DIFFERENT = 0.01
"""The share of a criterion by which an option must beat each better one."""
_FEW = 5
"""With more new tasks than this, their bare insertion is too rough a plan to offer beside a better one."""
_MOVES_TO_START_AFRESH = 20_000
"""For each task."""
_SLOWER_UNDER_RULES = 10
_REPORT_SECONDS = 0.1


class Effort(NamedTuple):
    """What the main search got through, over all its threads."""

    moves: int = 0
    seconds: float = 0.0


class Search:
    """The budget's seconds run from when this is made."""

    def __init__(self, layout: Layout, budget: Budget, objective: str, seed: int) -> None:
        self._layout, self._budget, self._objective, self._seed = layout, budget, objective, seed
        self._stance, self._next_report = stance_of(layout, objective), time.perf_counter()
        self._whole = budget.allowance(len(layout.tasks), enough_moves(layout))
        self._found: list[Scored] = []
        self._ranks: list[tuple[float, ...]] = []
        self._spent, self._stopped = 0.0, False
        self.effort = Effort()

    def run(self, current: Scored, phases: list[Phase], threads: int) -> list[Scored]:
        layout, self._current = self._layout, current
        stance = self._stance if self._stance.is_plain else Stance()
        inserted = self._add(complete(layout, self._with_leave(current), range(len(layout.tasks)), stance))
        new = set(inserted.draft.order.tolist()).difference(current.draft.order.tolist())
        if len(new) == 1:
            for draft in placements(layout, inserted, min(new), prices_for(layout, stance, current), most=2):
                self._add(draft)
        if len(inserted.draft.order) > len(layout.underway) or not layout.is_plain:
            layout.reach(1.5 * inserted.times.last_finish)
            if layout.is_plain and len(inserted.draft.order) < len(layout.tasks):
                phases = [Phase(general_method(layout, self._stance), 1.0)]
            self._improve(phases, self._warmth(len(new)), threads)
        if len(new) > _FEW and self._best() is not inserted:
            del self._found[0], self._ranks[0]
        options = worth_showing(self._found, self._objective, _REALLY_DIFFERENT)
        if kinder := [self._add(granting) for each in options if (granting := with_free_wishes(layout, each))]:
            options = worth_showing([*options, *kinder], self._objective, _REALLY_DIFFERENT)
        if self._budget.progress:
            self._budget.progress(1.0, headline(options[0], self._objective))
        return options

    def _with_leave(self, current: Scored) -> Scored:
        layout, draft = self._layout, current.draft
        if not draft.decisions or not current.unplaced_leave:
            return current
        decisions = draft.decisions._replace(time_off=with_leave_placed(layout.time_off, draft.decisions.time_off))
        return score_draft(layout, standing(layout, draft._replace(decisions=decisions), {}).draft)

    def _warmth(self, new: int) -> float:
        """A plan that was searched before is worth keeping, unless there is time to find as good a one afresh."""
        count = max(len(self._layout.tasks), 1)
        moves = self._budget.likely_moves(count)
        if not self._layout.is_plain and self._budget.iterations is None:
            moves /= _SLOWER_UNDER_RULES
        return min(1.0, max(2 * new / count, moves / count / _MOVES_TO_START_AFRESH, 0.01))

    def _improve(self, phases: list[Phase], warmth: float, threads: int) -> None:
        stance, self._began = self._stance, time.perf_counter()
        sides = side_stances(self._layout, stance, self._best())
        small_share = min(_MOST_SHARE + warmth * (_LEAST_SHARE - _MOST_SHARE), _MOST_FOR_SIDES / (1 + len(sides)))
        main_share = 1 - small_share * (1 + len(sides))
        main = (each._replace(share=each.share * main_share, warmth=each.warmth * warmth) for each in phases)
        moves = sum(self._run_phase(phase, phase.stance or stance, threads) for phase in main)
        self.effort = Effort(moves, time.perf_counter() - self._began)
        for each in (stance, *sides):
            self._run_phase(Phase(general_method(self._layout, each), small_share, warmth=0.0), each, threads=1)

    def _run_phase(self, phase: Phase, stance: Stance, threads: int) -> int:
        """Searches on from the best plan so far, each thread by itself. Returns the number of moves."""
        before, self._spent = self._spent, self._spent + phase.share
        allowance = self._whole.part(phase.share, self._began, ends_at=self._spent)
        if self._stopped or allowance.is_spent():
            return 0
        layout, method, start = self._layout, phase.method, self._best().draft
        prices = prices_for(layout, stance, self._current)
        if layout.is_plain and method not in LIST_METHODS:
            start = start._replace(decisions=None)
        if sketch := sketch_of(layout, start) if phase.sketched else None:
            layout, start, prices = sketch.layout, sketch.draft, sketch.prices(prices)
            layout.reach(1.5 * exact_times(layout, start).last_finish)
            method = method_for_sketch(layout, self._objective)
        seeds = [generator(self._seed, len(self._found), thread) for thread in range(threads)]
        first, *others = [method(layout, prices, random) for random in seeds]

        with ThreadPoolExecutor(threads) as pool:
            helping = [pool.submit(self._help, each, start, phase.warmth, allowance) for each in others]
            try:
                first.start(start, phase.warmth)
                moves = allowance.spend(first, lambda spent: self._look_up(first, sketch, before + spent * phase.share))
            except BaseException:
                self._stopped = True
                raise
            moves += sum(each.result() for each in helping)
        for searcher in (first, *others):
            self._add(self._best_of(searcher, sketch))
        return moves

    def _help(self, searcher: Searcher, start: Draft, warmth: float, allowance: Allowance) -> int:
        searcher.start(start, warmth)
        return allowance.spend(searcher, lambda _: not self._stopped)

    def _look_up(self, searcher: Searcher, sketch: Sketch | None, spent: float) -> bool:
        """Reports progress if it is time to, and says whether to carry on."""
        budget, now = self._budget, time.perf_counter()
        if budget.progress and now >= self._next_report:
            latest = score_draft(self._layout, self._best_of(searcher, sketch), self._current)
            best = min(self._best(), latest, key=self._rank)
            budget.progress(spent, headline(best, self._objective))
            self._next_report = now + max(_REPORT_SECONDS, 50 * (time.perf_counter() - now))
        self._stopped = bool(budget.stop and budget.stop())
        return not self._stopped

    def _best_of(self, searcher: Searcher, sketch: Sketch | None) -> Draft:
        if sketch is None:
            return searcher.best()
        return standing(self._layout, sketch.filled_in(searcher.best()), {}).draft

    def _add(self, draft: Draft) -> Scored:
        self._found.append(score_draft(self._layout, draft, self._current))
        self._ranks.append(self._rank(self._found[-1]))
        return self._found[-1]

    def _rank(self, scored: Scored) -> tuple[float, ...]:
        return rank(scored, self._objective)

    def _best(self) -> Scored:
        return self._found[self._ranks.index(min(self._ranks))]
