"""A site in a situation, and all that can be asked about plans for it."""

from collections.abc import Iterable, Sequence

import numpy as np

from wrenchtime.domain.plans import Option, Plan, Situation
from wrenchtime.domain.site import Site
from wrenchtime.engine.budget import Budget
from wrenchtime.engine.carrying import carry
from wrenchtime.engine.chance import Chances, chances_of, finishes_of
from wrenchtime.engine.completion import complete
from wrenchtime.engine.explaining import Alternative, Explanation, Wait, explain
from wrenchtime.engine.layout import Layout
from wrenchtime.engine.methods import phases_for
from wrenchtime.engine.objectives import check_objective, worth_showing
from wrenchtime.engine.options import OptionWriter
from wrenchtime.engine.pins import honour_pins
from wrenchtime.engine.prices import Stance
from wrenchtime.engine.scores import Scored, score_draft
from wrenchtime.engine.searching import Effort, Search
from wrenchtime.engine.steps import plan_of
from wrenchtime.engine.warmup import load_searches

__all__ = ["Alternative", "Budget", "Explanation", "Problem", "Wait"]

RUNS = 1000


class Problem:
    """Cheap to build. It grows its calendars as it goes, so one thread uses it at a time."""

    def __init__(self, site: Site, situation: Situation) -> None:
        self.layout = Layout(site, situation)
        self.obstacles = self.layout.obstacles
        """The tasks that cannot be done at all, each with what it is missing."""
        self.effort = Effort()
        """Of the latest search."""

    def fit(self, plan: Plan, insert: Iterable[str] = ()) -> Plan:
        """Carries a plan onto this problem, and adds those of `insert` that it lacks, each at its best place.

        Steps that cannot stand are dropped, work underway comes first, and pinned starts are cleared for.
        """
        layout = self.layout
        draft = honour_pins(layout, carry(layout, plan).draft)
        wanted = {layout.number[task] for task in insert if task in layout.number}.difference(draft.order.tolist())
        if wanted:
            draft = complete(layout, score_draft(layout, draft), wanted, Stance())
        return plan_of(layout, draft)

    def search(
        self, plan: Plan, budget: Budget, *, objective: str = "cost", seed: int = 0, threads: int = 1
    ) -> list[Plan]:
        """Up to five complete plans that really differ, best first, and never worse than inserting what is missing."""
        check_objective(objective)
        if threads < 1:
            raise ValueError(f"threads must be 1 or more, not {threads}")
        layout = self.layout
        phases = phases_for(layout, objective)
        load_searches(layout, objective)
        if not self._levels(objective) and any(step.held_start is not None for step in plan):
            plan = tuple(step.model_copy(update={"held_start": None}) for step in plan)
        search = Search(layout, budget, objective, seed)
        current = score_draft(layout, honour_pins(layout, carry(layout, plan).draft))
        found = search.run(current, phases, threads)
        self.effort = search.effort
        return [plan_of(layout, each.draft) for each in found]

    def evaluate(
        self,
        plans: Sequence[Plan],
        *,
        objective: str = "cost",
        runs: int = RUNS,
        seed: int = 0,
        current: Plan = (),
        levelling: bool = False,
    ) -> list[Option]:
        """Scores plans exactly, and ranks those that no other dominates. All face the same `runs` random draws.

        The levelling index is given only if it ranks them, or with `levelling`.
        """
        check_objective(objective)
        layout = self.layout
        settled = self._scored(current) if current and len(plans) > 1 else None
        carried = [carry(layout, plan) for plan in plans]
        scored = [score_draft(layout, each.draft, settled, each.times) for each in carried]
        reasons = {id(each.draft): each.reasons for each in carried}
        shown = worth_showing(scored, objective)
        chances: Sequence[Chances | None] = [None] * len(shown)
        if runs:
            chances = chances_of(layout, shown, runs, seed)
        writer = OptionWriter(layout, levelling or self._levels(objective))
        return [writer.option(place, each, chances[place], reasons[id(each.draft)]) for place, each in enumerate(shown)]

    def promise(self, plan: Plan, task: str) -> tuple[float, float]:
        """The minutes by which a task of the plan is done in half, and in nine tenths, of the Monte Carlo runs."""
        carried = carry(self.layout, plan)
        finishes = finishes_of(self.layout, carried, self._number_in(carried.draft.order, task), RUNS, seed=0)
        p50, p90 = np.round(np.quantile(finishes, [0.5, 0.9]) + self.layout.now, 6).tolist()
        return p50, p90

    def explain(self, plan: Plan, task: str) -> Explanation:
        scored = self._scored(plan)
        return explain(self.layout, scored, self._number_in(scored.draft.order, task))

    def _levels(self, objective: str) -> bool:
        return objective == "levelling" or "levelling_index" in self.layout.site.policy.goals

    def _scored(self, plan: Plan) -> Scored:
        draft, times, _ = carry(self.layout, plan)
        return score_draft(self.layout, draft, times=times)

    def _number_in(self, order: np.ndarray, task: str) -> int:
        number = self.layout.number.get(task, -1)
        if number not in order:
            raise KeyError(f"{task} is not in the plan")
        return number
