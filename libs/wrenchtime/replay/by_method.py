"""Runs a floor by one of the papers' planning methods: it plans at each report, and the team follows the plan."""

import math

import numpy as np

from wrenchtime.domain.plans import Plan
from wrenchtime.engine.solver import Problem
from wrenchtime.replay.floor import Floor, Job
from wrenchtime.replay.run import News
from wrenchtime.strategies.catalogue import Method
from wrenchtime.strategies.shop import Shop


class ByMethod:
    def __init__(self, floor: Floor, method: Method, plan: Plan, seed: int) -> None:
        self._floor, self._method, self._plan, self._random = floor, method, plan, np.random.default_rng(seed)
        self._starts: dict[str, float] = {step.task: floor.now for step in plan}
        self.reassigned = 0
        self._sent: set[str] = set()

    def hear(self, news: News) -> tuple[()]:
        if news.reported or news.left:
            self._plan = tuple(step for step in self._plan if step.task not in news.left)
            self._replan()
        return ()

    def next_start(self) -> Job | None:
        return next(filter(None, map(self._floor.set_out, self._floor.next_in_line(self._plan))), None)

    def next_look(self) -> float:
        return math.inf

    def _replan(self) -> None:
        floor, held = self._floor, self._orders_sent()
        site, situation = floor.remaining()
        situation = situation.model_copy(update={"held": held})
        shop, problem = Shop(site, situation), Problem(site, situation)
        order = self._method(shop, shop.order_of(self._plan), self._random)[0]
        # Fitting the plan to the site sees to all that no paper knows of, such as pins and people who leave.
        (option,) = problem.evaluate([problem.fit(shop.plan_of(order), insert=floor.open)], runs=0)
        self._plan, self._starts = option.plan(), {each.task: each.likely_start for each in option.assignments}
        self.reassigned += option.scores.reassigned

    def _orders_sent(self) -> dict[str, tuple[str, ...]]:
        """As the live planner sends them: a breakdown's at once, and another when it comes within notice."""
        floor = self._floor
        waiting = [step for step in self._plan if step.task in floor.open and step.task not in floor.running]
        for step in waiting:
            if floor.open[step.task].emergency or self._starts[step.task] <= floor.now + floor.site.policy.notice:
                self._sent.add(step.task)
        return {step.task: step.technicians for step in waiting if step.task in self._sent}
