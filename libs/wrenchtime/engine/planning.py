"""One search, from a carried plan to a few options: insert, improve, polish, and look to each side."""

import time
from concurrent.futures import ThreadPoolExecutor
from itertools import islice
from typing import NamedTuple

import numpy as np

from wrenchtime.engine.kernels.randomness import generator
from wrenchtime.engine.phases import SPECIALISATIONS, Phase, enough_moves, objective_of, side_objectives
from wrenchtime.engine.problem.data import ProblemData
from wrenchtime.engine.results.explanations import placements
from wrenchtime.engine.results.ranking import headline, rank, worth_showing
from wrenchtime.engine.results.scores import Scored, score
from wrenchtime.engine.rules import time_off
from wrenchtime.engine.search.budget import Budget, Searcher
from wrenchtime.engine.search.construction import complete
from wrenchtime.engine.search.local_search import LocalSearch
from wrenchtime.engine.search.objective import Objective, costs_of, with_levelling_period
from wrenchtime.engine.search.wishes import with_free_wishes, with_one_better_choice
from wrenchtime.engine.timing.exact import time_solution
from wrenchtime.engine.timing.schedule import Timed

_LEAST_SHARE, _MOST_SHARE = 0.015, 0.08
"""Of the budget, for the polish and for each side. The more of the plan is settled, the more they get."""
_MOST_FOR_SIDES = 0.45
_REALLY_DIFFERENT = 0.01
"""The share of a criterion by which an option must beat each better one."""
_FEW = 5
"""With more new tasks than this, their bare insertion is too rough a plan to offer beside a better one."""
_MOVES_TO_START_AFRESH = 20_000
"""For each task."""
_LEAST_MOVES_IF_TINY = 3000
"""They take a few milliseconds, and keep a small site's plan from depending on how busy the machine is."""
_FOR_CONSTRUCTION = 0.3
"""The share of the time after which the tasks that are still missing go to the ends of the routes."""
_MOST_WISHES_TRIED = 8
_REPORT_SECONDS = 0.1


class Effort(NamedTuple):
    """What the main search got through, over all its threads."""

    moves: int = 0
    seconds: float = 0.0


class Planning:
    """The budget's seconds run from when this is made."""

    def __init__(self, data: ProblemData, budget: Budget, objective: str, seed: int) -> None:
        self._data, self._budget, self._name, self._seed = data, budget, objective, seed
        self._objective, self._next_report = objective_of(data, objective), time.perf_counter()
        self._whole = budget.allowance(len(data.tasks), enough_moves(data), _LEAST_MOVES_IF_TINY * data.is_tiny)
        self._found: list[Scored] = []
        self._ranks: list[tuple[float, ...]] = []
        self._spent, self._stopped = 0.0, False
        self.effort = Effort()

    def run(self, current: Timed, phases: list[Phase], threads: int) -> list[Scored]:
        data, self._current, began = self._data, current, time.perf_counter()
        # Goals and levelling are judged on a whole plan.
        costs = costs_of(
            data,
            Objective() if self._objective.leads in ("goals", "levelling", "training_time") else self._objective,
            current,
        )
        deadline = began + _FOR_CONSTRUCTION * (self._whole.deadline - began)
        inserted = self._add(complete(self._with_leave(current), range(len(data.tasks)), costs, deadline))
        new = np.flatnonzero(inserted.timed.nodes["placed"] & ~current.nodes["placed"]).tolist()
        self._overhead = (time.perf_counter() - began) / max(len(new), 1)
        if len(new) == 1 and (data.site.policy.approval != "auto" or time.perf_counter() < deadline):
            for timed in placements(inserted.timed, new[0], costs, most=2):
                self._add(timed)
        if len(data.tasks) > len(data.underway):
            self._improve(phases, self._reheat(len(new)), threads)
        for solution in islice(with_one_better_choice(self._best().timed), _MOST_WISHES_TRIED):
            self._add(time_solution(data, solution))
        if self._best().timed.solution.holds.any():
            self._tidy()
        if len(new) > _FEW and self._best() is not inserted:
            del self._found[0], self._ranks[0]
        options = worth_showing(self._found, self._name, _REALLY_DIFFERENT)
        granting = filter(None, (with_free_wishes(each.timed) for each in options))
        if kinder := [self._add(time_solution(data, each)) for each in granting]:
            options = worth_showing([*options, *kinder], self._name, _REALLY_DIFFERENT)
        if self._budget.progress:
            self._budget.progress(1.0, headline(options[0], self._name))
        return options

    def _with_leave(self, current: Timed) -> Timed:
        placed = current.solution.time_off
        with_leave = time_off.with_leave_placed(self._data.derived(time_off.possible_requests), placed)
        return (
            current
            if with_leave is placed
            else time_solution(self._data, current.solution._replace(time_off=with_leave))
        )

    def _tidy(self) -> None:
        best, costs = self._best().timed, costs_of(self._data, self._objective, self._current)
        search = LocalSearch(self._data, with_levelling_period(costs, best) if len(costs.workloads) else costs)
        search.load(best.solution)
        search.tidy()
        self._add(time_solution(self._data, search.best()))
        # Among equals, the one that was found first would win.
        self._found.insert(1, self._found.pop())
        self._ranks.insert(1, self._ranks.pop())

    def _reheat(self, new: int) -> float:
        """A plan that was searched before is worth keeping, unless there is time to find as good a one afresh."""
        count = max(len(self._data.tasks), 1)
        moves = self._budget.likely_moves(count)
        return (
            1.0 if self._data.is_tiny else min(1.0, max(2 * new / count, moves / count / _MOVES_TO_START_AFRESH, 0.01))
        )

    def _improve(self, phases: list[Phase], reheat: float, threads: int) -> None:
        self._began, sides = time.perf_counter(), side_objectives(self._objective, self._best())
        small_share = min(_MOST_SHARE + reheat * (_LEAST_SHARE - _MOST_SHARE), _MOST_FOR_SIDES / (1 + len(sides)))
        small_share = _MOST_FOR_SIDES / (1 + len(sides)) if self._data.is_tiny else small_share
        # In a very short search there is no time to set up more than one phase.
        small = (
            [self._objective, *sides] if small_share * (self._whole.deadline - self._began) > self._overhead / 2 else []
        )
        main_share = 1 - small_share * len(small)
        main = (each._replace(share=each.share * main_share, reheat=each.reheat * reheat) for each in phases)
        moves = sum(self._run_phase(phase, threads) for phase in main)
        self.effort = Effort(moves, time.perf_counter() - self._began)
        for each in small:
            self._run_phase(Phase(LocalSearch, each, small_share, reheat=0.0), threads=1)

    def _run_phase(self, phase: Phase, threads: int) -> int:
        """Searches on from the best plan so far, each thread by itself. Returns the number of moves."""
        before, self._spent = self._spent, self._spent + phase.share
        allowance = self._whole.part(phase.share, self._began, ends_at=self._spent)
        if self._stopped or allowance.is_spent():
            return 0
        start, costs = self._best().timed.solution, costs_of(self._data, phase.objective, self._current)
        seeds = [generator(self._seed, len(self._found), thread) for thread in range(threads)]
        is_whole = len(start.order) == len(self._data.tasks)
        method = phase.method if is_whole or phase.method not in SPECIALISATIONS else LocalSearch
        first, *others = searchers = [method(self._data, costs, random) for random in seeds]
        for searcher in searchers:
            searcher.start(start, phase.reheat)
        with ThreadPoolExecutor(threads) as pool:
            helping = [pool.submit(allowance.spend, each, lambda _: not self._stopped) for each in others]
            try:
                moves = allowance.spend(first, lambda spent: self._look_up(first, before + spent * phase.share))
            except BaseException:
                self._stopped = True
                raise
            moves += sum(each.result() for each in helping)
        for searcher in searchers:
            self._add(time_solution(self._data, searcher.best()))
        return moves

    def _look_up(self, searcher: Searcher, spent: float) -> bool:
        """Reports progress if it is time to, and says whether to carry on."""
        budget, now = self._budget, time.perf_counter()
        if budget.progress and now >= self._next_report:
            latest = score(time_solution(self._data, searcher.best()), self._current)
            budget.progress(spent, headline(min(self._best(), latest, key=self._rank), self._name))
            self._next_report = now + max(_REPORT_SECONDS, 50 * (time.perf_counter() - now))
        self._stopped = bool(budget.stop and budget.stop())
        return not self._stopped

    def _add(self, timed: Timed) -> Scored:
        self._found.append(score(timed, self._current))
        self._ranks.append(self._rank(self._found[-1]))
        return self._found[-1]

    def _rank(self, scored: Scored) -> tuple[float, ...]:
        return rank(scored, self._name)

    def _best(self) -> Scored:
        return self._found[self._ranks.index(min(self._ranks))]
