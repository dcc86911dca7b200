"""An evaluator's job: score a round's candidates, and recommend one."""

import numpy as np

from wrenchtime.domain.plans import Option, Plan, Scores
from wrenchtime.engine.results.scores import score
from wrenchtime.engine.solver import Problem
from wrenchtime.ledger.experience import Forecast
from wrenchtime.ledger.inputs import Evaluation
from wrenchtime.ledger.outputs import Candidates
from wrenchtime.ledger.state import Resident
from wrenchtime.live.futures import Futures
from wrenchtime.live.problem_input import next_problem
from wrenchtime.live.rollout import Rollout
from wrenchtime.live.timetable import only_obstacles_unplanned

RUNS = 1000
FUTURES, FUTURES_OF_A_LARGE_SITE, LARGE = 256, 128, 200
BREAKDOWNS_FOR_EACH_TECHNICIAN, FEWEST_BREAKDOWNS, MOST_BREAKDOWNS = 1.25, 6, 32
LEAST_GAIN = 0.15
"""To be preferred to the search's choice, a plan must gain this share of the gain's deviation over the futures."""


def evaluate(job: Candidates, runs: int = RUNS, resident: Resident | None = None) -> Evaluation:
    problem, objective = next_problem(resident or Resident(), job.site, job.situation), job.site.policy.objective
    if job.best_only:
        options = problem.evaluate(
            [job.plans[best_ahead(problem, job.expected, job.plans)]], objective=objective, runs=runs
        )
    else:
        scored = problem.evaluate(job.plans, objective=objective, runs=runs, current=job.current)
        options = recommend(problem, job.expected, scored)
    return Evaluation(
        kind="evaluation", round=job.round, options=tuple(only_obstacles_unplanned(problem, each) for each in options)
    )


def recommend(problem: Problem, expected: Forecast, options: list[Option]) -> list[Option]:
    """The options with the one of least expected cost first. The one that it passes stays if it has a merit."""
    best = best_ahead(problem, expected, tuple(option.plan() for option in options)) if expected else 0
    ranked = [options[best], *options[:best], *options[best + 1 :]]
    if best and not all(_beats(options[0].scores, other.scores) for other in options[1:]):
        del ranked[1]
    return [each.model_copy(update={"id": str(at + 1), "recommended": at == 0}) for at, each in enumerate(ranked)]


def best_ahead(problem: Problem, expected: Forecast, plans: tuple[Plan, ...]) -> int:
    """Which plan costs least over sampled futures. It takes a clear gain to pass the first, the search's choice."""
    policy = problem.site.policy
    ranked_by_cost = policy.objective == "cost" and not policy.goals
    if not expected or len(plans) < 2 or not ranked_by_cost:
        return 0
    data = problem.data
    breakdowns = round(BREAKDOWNS_FOR_EACH_TECHNICIAN * len(data.names))
    count = FUTURES if len(data.tasks) < LARGE else FUTURES_OF_A_LARGE_SITE
    futures = Futures(data, expected, count, min(max(breakdowns, FEWEST_BREAKDOWNS), MOST_BREAKDOWNS))
    rollout, scored = Rollout(data, futures), [score(problem.timed(plan)) for plan in plans]
    certain = [each.cost - each.weighted_tardiness.mean() + each.surcharge - each.room for each in scored]
    costs = np.array([rollout.play(each.timed).penalty + price for each, price in zip(scored, certain, strict=True)])
    gains = costs[0] - costs
    return int(np.argmax(np.round(gains.mean(axis=1) - LEAST_GAIN * gains.std(axis=1), 6)))


def _beats(one: Scores, other: Scores) -> bool:
    lower = ("cost", "late_tasks", "load_deviation", "reassigned", "labour_cost")
    return one.robustness > other.robustness or any(getattr(one, name) < getattr(other, name) for name in lower)
