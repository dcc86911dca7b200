"""Runs a floor by one of the papers' planning methods: it plans at each report, and the team follows the plan."""

import math

import numpy as np

from wrenchtime.domain.plans import Plan, Situation, Step
from wrenchtime.engine.problem import Problem
from wrenchtime.replay.floor import Floor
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
        if news.reported:
            self._replan()
        return ()

    def next_start(self) -> Step | None:
        return self._floor.next_in(self._plan)

    def next_look(self) -> float:
        return math.inf

    def _replan(self) -> None:
        floor, held = self._floor, self._orders_sent()
        site = floor.site.with_(tasks=tuple(floor.remaining()))
        underway = {name: each.crew for name, each in floor.running.items()}
        situation = Situation(now=floor.now, underway=underway, held=held)
        shop, problem = Shop(site, situation), Problem(site, situation)
        order = self._method(shop, shop.order_of(self._plan), self._random)[0]
        # No paper knows of pins, or of people who leave: fitting the plan to the site sees to both.
        (option,) = problem.evaluate([problem.fit(shop.plan_of(order), insert=floor.open)], runs=0)
        self._plan, self._starts = option.plan(), {each.task: each.likely_start for each in option.assignments}
        self.reassigned += option.scores.reassigned

    def _orders_sent(self) -> dict[str, tuple[str, ...]]:
        """As the live planner sends them: a breakdown's at once, and another when it comes within notice."""
        floor = self._floor
        waiting = [step for step in self._plan if step.task in floor.open and step.task not in floor.running]
        for step in waiting:
            if floor.open[step.task].corrective or self._starts[step.task] <= floor.now + floor.site.policy.notice:
                self._sent.add(step.task)
        return {step.task: step.technicians for step in waiting if step.task in self._sent}
