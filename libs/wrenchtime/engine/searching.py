"""One search, from a carried plan to a few options: insert, improve, polish, and look to each side."""

import math
import time
from concurrent.futures import ThreadPoolExecutor
from typing import NamedTuple

from wrenchtime.engine.arrays import NEVER, Draft
from wrenchtime.engine.budget import Allowance, Budget, Searcher
from wrenchtime.engine.completion import complete
from wrenchtime.engine.explaining import placements
from wrenchtime.engine.graph.search import GraphSearch
from wrenchtime.engine.layout import Layout
from wrenchtime.engine.methods import TINY, Phase
from wrenchtime.engine.objectives import headline, rank, worth_showing
from wrenchtime.engine.prices import STANCES, Stance, prices_for
from wrenchtime.engine.randomness import generator
from wrenchtime.engine.scores import Scored, score_draft

_LEAST_SHARE, _MOST_SHARE = 0.015, 0.08
"""Of the budget, for the polish and for each side. The more of the plan is settled, the more they get."""
_REALLY_DIFFERENT = 0.01
_FEW = 5
"""With more new tasks than this, their bare insertion is too rough a plan to offer beside a better one."""
_MOVES_WHEN_TINY = 200
_REPORT_SECONDS = 0.1
_TASKS_FOR_EACH_SECOND = 500
_WRAPPING_UP_SECONDS_FOR_EACH_TASK = 1e-5


class Effort(NamedTuple):
    """What the main search got through, over all its threads."""

    moves: int
    seconds: float


class Search:
    def __init__(self, layout: Layout, budget: Budget, objective: str, seed: int, phases: list[Phase]) -> None:
        """The budget's seconds run from here."""
        self._phases = phases
        self._layout, self._budget, self._objective, self._seed = layout, budget, objective, seed
        self._began = self._next_report = time.perf_counter()
        self._stopped = False
        self._found: list[Scored] = []
        self._spent = 0.0
        self.effort = Effort(0, 0.0)

    def run(self, current: Scored, threads: int) -> list[Scored]:
        layout, stance = self._layout, STANCES[self._objective]
        self._current = current
        self._add(complete(layout, current, range(len(layout.tasks)), stance))
        inserted = self._found[0]
        new = set(inserted.draft.order.tolist()) - set(current.draft.order.tolist())
        if len(new) == 1:
            for draft in placements(layout, inserted, min(new), prices_for(layout, stance, current), most=2):
                self._add(draft)
        if len(inserted.draft.order) > len(layout.underway):
            layout.reach(1.5 * inserted.times.finish.max(initial=0, where=inserted.times.finish < NEVER))
            if len(inserted.draft.order) < len(layout.tasks):
                self._phases = [Phase(GraphSearch, 1.0)]
            self._improve(stance, warmth=self._warmth(len(new)), threads=threads)
        if len(new) > _FEW and self._best() is not inserted:
            del self._found[0]
        options = worth_showing(self._found, self._objective, _REALLY_DIFFERENT)
        if self._budget.progress:
            self._budget.progress(1.0, headline(options[0], self._objective))
        return options

    def _improve(self, stance: Stance, warmth: float, threads: int) -> None:
        began, whole = time.perf_counter(), self._allowance()
        sides = self._sides(self._best(), stance)
        small_share = _MOST_SHARE + warmth * (_LEAST_SHARE - _MOST_SHARE)
        main_share = 1 - small_share * (1 + len(sides))

        def run(phase: Phase, stance: Stance, threads: int = 1) -> int:
            moves = whole.moves if whole.moves == math.inf else int(whole.moves * phase.share)
            allowance = Allowance(moves, began + (self._spent + phase.share) * (whole.deadline - began))
            made = 0 if self._stopped else self._run_phase(phase, stance, allowance, threads)
            self._spent += phase.share
            return made

        moves = 0
        for method, share, heat in self._phases:
            moves += run(Phase(method, share * main_share, heat * warmth), stance, threads)
        self.effort = Effort(moves, time.perf_counter() - began)
        run(Phase(GraphSearch, small_share, 0.0), stance)
        for side in sides:
            run(Phase(GraphSearch, small_share, 0.0), side)

    def _run_phase(self, phase: Phase, stance: Stance, allowance: Allowance, threads: int) -> int:
        """Searches on from the best plan so far, each thread by itself. Returns the number of moves."""
        if time.perf_counter() >= allowance.deadline:
            return 0
        prices, start = prices_for(self._layout, stance, self._current), self._best()
        method, share, warmth = phase
        seeds = [generator(self._seed, len(self._found), thread) for thread in range(threads)]
        searchers = [method(self._layout, prices, random) for random in seeds]

        def search(searcher: Searcher) -> int:
            searcher.start(start.draft, warmth)
            if searcher is searchers[0]:
                return allowance.spend(searcher, lambda spent: self._look_up(searcher, self._spent + spent * share))
            return allowance.spend(searcher, lambda _: not self._stopped)

        with ThreadPoolExecutor(threads) as pool:
            others = pool.map(search, searchers[1:])
            try:
                moves = search(searchers[0])
            except BaseException:
                self._stopped = True
                raise
            moves += sum(others)
        for searcher in searchers:
            self._add(searcher.best())
        return moves

    def _look_up(self, searcher: Searcher, spent: float) -> bool:
        """Reports progress if it is time to, and says whether to carry on."""
        budget, now = self._budget, time.perf_counter()
        if budget.progress and now >= self._next_report:
            best = min(self._best(), score_draft(self._layout, searcher.best(), self._current), key=self._rank)
            budget.progress(spent, headline(best, self._objective))
            self._next_report = now + max(_REPORT_SECONDS, 50 * (time.perf_counter() - now))
        self._stopped = self._stopped or bool(budget.stop and budget.stop())
        return not self._stopped

    def _allowance(self) -> Allowance:
        count, seconds, iterations = len(self._layout.tasks), self._budget.seconds, self._budget.iterations
        moves = math.inf if iterations is None else iterations
        if seconds is None and iterations is None:
            seconds = max(1.0, count / _TASKS_FOR_EACH_SECOND)
        if count <= TINY:
            moves = min(moves, _MOVES_WHEN_TINY * (count + 1) ** 3)
        if seconds is None:
            return Allowance(moves, math.inf)
        deadline = self._began + seconds - min(seconds / 4, count * _WRAPPING_UP_SECONDS_FOR_EACH_TASK)
        return Allowance(moves, deadline)

    def _warmth(self, new: int) -> float:
        """A plan that was searched before is worth keeping, unless there is time to find as good a one afresh."""
        count, budget = len(self._layout.tasks), self._budget
        moves = budget.iterations if budget.iterations is not None else (budget.seconds or 1.0) * 5e6
        return min(1.0, max(2 * new / count, moves / (count * 20_000), 0.01))

    def _sides(self, best: Scored, stance: Stance) -> list[Stance]:
        """Stances that give up a little of the objective for another criterion."""
        tasks, sides = self._layout.model.tasks, []
        work, weight = float(tasks["duration"].mean()) + 1, float(tasks["weight"].mean()) or 1.0
        if stance != Stance():
            sides.append(Stance())
        if best.robustness < 1 and not stance.risk:
            sides.append(STANCES["robustness"] if len(tasks) <= TINY else Stance(risk=3 * work))
        if best.load_deviation > 0:
            sides.append(Stance(balance=0.3 * weight / work))
        if best.reassigned or self._layout.situation.held:
            sides.append(stance._replace(reassigning=1e3 * work * weight))
        return sides

    def _add(self, draft: Draft) -> None:
        self._found.append(score_draft(self._layout, draft, self._current))

    def _rank(self, scored: Scored) -> tuple[float, ...]:
        return rank(scored, self._objective)

    def _best(self) -> Scored:
        return min(self._found, key=self._rank)
