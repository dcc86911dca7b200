"""Replays a scenario, or plans a site, by a strategy's name."""

from collections.abc import Callable

import numpy as np

from wrenchtime.domain.calendars import Period
from wrenchtime.domain.plans import Plan, Result, Situation, Step
from wrenchtime.domain.site import Site
from wrenchtime.engine.filed import filed_crews, filed_plan
from wrenchtime.engine.solver import Budget, Problem
from wrenchtime.live.effort import Effort
from wrenchtime.replay.by_method import ByMethod
from wrenchtime.replay.by_planner import ByPlanner
from wrenchtime.replay.by_rule import ByRule
from wrenchtime.replay.outcome import Outcome
from wrenchtime.replay.run import Replay, Supervisor
from wrenchtime.replay.scenario import Scenario
from wrenchtime.strategies.catalogue import LIVE_PLANNER, METHODS, PARALLEL_RULES, RULES
from wrenchtime.strategies.shop import Shop

ITERATIONS = 40_000
TIME_OFF_ITERATIONS = 2000


def simulate(
    scenario: Scenario,
    strategy: str = LIVE_PLANNER,
    iterations: int = ITERATIONS,
    progress: Callable[[float], object] | None = None,
) -> Outcome:
    """`iterations` are the live planner's, for each decision. `progress` is given the share of tasks that are done."""
    replay = Replay(scenario)
    supervisor: Supervisor
    if strategy in RULES or strategy in METHODS:
        replay.floor.staff(_with_time_off_taken(replay.floor.site, scenario.start))
    if strategy in RULES:
        supervisor = ByRule(replay.floor, RULES[strategy])
    elif strategy in METHODS:
        supervisor = ByMethod(replay.floor, METHODS[strategy], _first_plan(scenario), scenario.seed)
    else:
        supervisor = ByPlanner(replay.floor, Effort(iterations=iterations, watched=False), _first_plan(scenario))
    return replay.play(supervisor, strategy, progress)


def plan_by(site: Site, strategy: str, *, objective: str = "cost", seed: int = 0) -> Result:
    """Plans offline by any strategy but the live planner. Its plans are scored as the engine's own are."""
    situation = Situation(held=filed_crews(site))
    problem = Problem(site, situation)
    if strategy in METHODS:
        shop = Shop(site, situation)
        orders = METHODS[strategy](shop, shop.order_of(filed_plan(problem.data)), np.random.default_rng(seed))
        plans = [shop.plan_of(order) for order in orders]
    else:
        plans = [_dispatched(site, name) for name in ([strategy] if strategy in RULES else PARALLEL_RULES)]
    every_task = [task.id for task in site.tasks]
    options = problem.evaluate([problem.fit(plan, insert=every_task) for plan in plans], objective=objective, seed=seed)
    return Result(site=site.name, origin=site.clock.text(0), options=tuple(options))


def _dispatched(site: Site, rule: str) -> Plan:
    """The order in which a rule starts the work, if all is known at once and takes its likely time."""
    tasks = tuple(
        task.model_copy(update={"reported": None, "due": site.due_of(task), "actual": task.duration.mean})
        for task in site.tasks
    )
    outcome = simulate(Scenario(site.with_(tasks=tasks)), rule)
    first = {each.task: each for each in reversed(outcome.executed)}
    return tuple(
        Step(task=each.task, technicians=each.technicians, mode=each.mode)
        for each in outcome.executed
        if first[each.task] is each
    )


def _with_time_off_taken(site: Site, now: float) -> Site:
    """Only the live planner weighs time off against the work. For the others, it is given before any is known."""
    if not any(each.leave or each.wishes for each in site.technicians):
        return site
    problem = Problem(site, Situation(now=now))
    (option,) = problem.evaluate(problem.search((), Budget(iterations=TIME_OFF_ITERATIONS))[:1], runs=0)
    technicians = []
    for each in site.technicians:
        taken = (Period.of(*off.span) for off in option.time_off if off.granted and off.technician == each.id)
        technicians.append(each.model_copy(update={"absences": (*each.absences, *taken), "leave": (), "wishes": ()}))
    return site.with_(technicians=tuple(technicians))


def _first_plan(scenario: Scenario) -> Plan:
    """The site's `plan`, as far as it concerns work that is known at the start."""
    if not scenario.site.plan:
        return ()
    known = [task for task in scenario.tasks() if scenario.reported(task) <= scenario.start]
    problem = Problem(scenario.site.with_(tasks=(*scenario.history(), *known)), Situation(now=scenario.start))
    return problem.fit(filed_plan(problem.data))
