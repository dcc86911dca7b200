"""A site in a situation, and all that can be asked about plans for it."""

from collections.abc import Iterable, Sequence

import numpy as np

from wrenchtime.domain.plans import Option, Plan, Situation
from wrenchtime.domain.site import Site
from wrenchtime.engine.phases import phases_for
from wrenchtime.engine.planning import Effort, Planning
from wrenchtime.engine.problem.data import ProblemData
from wrenchtime.engine.results.explanations import Alternative, Explanation, explain
from wrenchtime.engine.results.options import OptionWriter
from wrenchtime.engine.results.ranking import check_objective, worth_showing
from wrenchtime.engine.results.scores import score
from wrenchtime.engine.rules import time_off
from wrenchtime.engine.rules.waits import Wait
from wrenchtime.engine.search.budget import Budget
from wrenchtime.engine.search.construction import complete
from wrenchtime.engine.search.objective import Objective, costs_of
from wrenchtime.engine.search.pins import honour_pins
from wrenchtime.engine.timing.carrying import Carried, carry
from wrenchtime.engine.timing.exact import time_solution
from wrenchtime.engine.timing.monte_carlo import Chances, chances_of, finishes_of
from wrenchtime.engine.timing.schedule import Timed, empty_schedule
from wrenchtime.engine.timing.steps import plan_of
from wrenchtime.engine.warmup import load_searches

__all__ = ["Alternative", "Budget", "Explanation", "Problem", "Wait"]

RUNS = 1000
_MOST_REMEMBERED = 8


class Problem:
    """Cheap to build. It extends its calendars as it goes, so one thread uses it at a time."""

    def __init__(self, site: Site, situation: Situation, previous: "Problem | None" = None) -> None:
        """It takes from a `previous` problem of the same site what still holds, and leaves that one as it is."""
        self.site, self.situation = site, situation
        self.data: ProblemData = ProblemData(
            time_off.with_promises_kept(site, situation), situation, previous.data if previous else None
        )
        self.data.derived(empty_schedule)
        self.obstacles = self.data.obstacles
        """The tasks that cannot be done at all, each with what it is missing."""
        self.effort = Effort()
        """Of the latest search."""
        self._carried: dict[int, tuple[Plan, Carried]] = {}

    def fit(self, plan: Plan, insert: Iterable[str] = ()) -> Plan:
        """Carries a plan onto this problem, and adds those of `insert` that it lacks, each at its best place.

        Steps that cannot stand are dropped, work underway comes first, and pinned starts are cleared for.
        """
        data, timed = self.data, honour_pins(self._carry(plan).timed)
        wanted = [data.number[task] for task in insert if task in data.number]
        if not timed.nodes["placed"][wanted].all():
            timed = complete(timed, wanted, costs_of(data, Objective(), timed))
        return self._plan_of(timed)

    def search(
        self, plan: Plan, budget: Budget, *, objective: str = "cost", seed: int = 0, threads: int = 1
    ) -> list[Plan]:
        """Up to five complete plans that really differ, best first, and never worse than inserting what is missing."""
        check_objective(objective)
        if threads < 1:
            raise ValueError(f"threads must be 1 or more, not {threads}")
        phases = phases_for(self.data, objective)
        load_searches(phases)
        planning, current = Planning(self.data, budget, objective, seed), self._carry(plan).timed
        # Only levelling and the stops of assets are reasons to hold a start back.
        holds = current.solution.holds * (self._levels(objective) | (current.schedule.downtime.tasks["cost"] > 0))
        if (holds != current.solution.holds).any():
            current = time_solution(self.data, current.solution._replace(holds=holds))
        found = planning.run(honour_pins(current), phases, threads)
        self.effort = planning.effort
        return [self._plan_of(each.timed) for each in found]

    def evaluate(
        self,
        plans: Sequence[Plan],
        *,
        objective: str = "cost",
        runs: int = RUNS,
        seed: int = 0,
        current: Plan = (),
        levelling: bool = False,
        searched: bool = True,
    ) -> list[Option]:
        """Scores plans exactly, and ranks those that no other dominates. All face the same `runs` random draws.

        The levelling index is given only if it ranks them, or with `levelling`.
        """
        check_objective(objective)
        settled = self._carry(current).timed if current and len(plans) > 1 else None
        carried = [self._carry(plan) for plan in plans]
        reasons = {id(each.timed): each.reasons for each in carried}
        shown = worth_showing([score(each.timed, settled) for each in carried], objective)
        chances: Sequence[Chances | None] = [None] * len(shown)
        if runs and shown:
            chances = chances_of(self.data, [each.timed for each in shown], runs, seed)
        writer = OptionWriter(self.data, levelling=levelling or self._levels(objective), weighed=searched)
        return [writer.option(place, each, chances[place], reasons[id(each.timed)]) for place, each in enumerate(shown)]

    def promise(self, plan: Plan, task: str) -> tuple[float, float]:
        """The minutes by which a task of the plan is done in half, and in nine tenths, of the Monte Carlo runs."""
        timed = self.timed(plan)
        finishes = finishes_of(timed, self._number_in(timed, task), RUNS, seed=0)
        p50, p90 = np.round(np.quantile(finishes, [0.5, 0.9]) + self.data.now, 6).tolist()
        return p50, p90

    def explain(self, plan: Plan, task: str) -> Explanation:
        timed = self.timed(plan)
        return explain(score(timed), self._number_in(timed, task))

    def timed(self, plan: Plan) -> Timed:
        """As much of a plan as can stand, with its exact times."""
        return self._carry(plan).timed

    def _levels(self, objective: str) -> bool:
        return objective == "levelling" or "levelling_index" in self.site.policy.goals

    def _carry(self, plan: Plan) -> Carried:
        """The plans that were lately given or made are not read and timed again."""
        known = self._carried.get(id(plan))
        return known[1] if known else self._remember(plan, carry(self.data, plan))

    def _plan_of(self, timed: Timed) -> Plan:
        plan = plan_of(timed)
        if not len(timed.solution.time_off) and not timed.solution.holds.any():
            self._remember(plan, Carried(timed, {}))
        return plan

    def _remember(self, plan: Plan, carried: Carried) -> Carried:
        if len(self._carried) == _MOST_REMEMBERED:
            del self._carried[next(iter(self._carried))]
        if isinstance(plan, tuple):
            self._carried[id(plan)] = plan, carried
        return carried

    def _number_in(self, timed: Timed, task: str) -> int:
        number = self.data.number.get(task)
        if number is None or not timed.nodes["placed"][number]:
            raise KeyError(f"{task} is not in the plan")
        return number
