"""When tasks can be promised, allowing for the breakdowns that may come before them."""

from collections.abc import Sequence

import numpy as np

from wrenchtime.domain.plans import Plan
from wrenchtime.engine.solver import Problem
from wrenchtime.ledger.experience import Forecast
from wrenchtime.live.futures import Futures
from wrenchtime.live.rollout import Rollout

FUTURES, MOST_BREAKDOWNS = 300, 200


def promises(problem: Problem, expected: Forecast, plan: Plan, tasks: Sequence[str]) -> list[dict[str, str]]:
    text, dates = problem.site.clock.text, _dates(problem, expected, plan, tasks)
    return [{"task": task, "p50": text(p50), "p90": text(p90)} for task, (p50, p90) in zip(tasks, dates, strict=True)]


def _dates(problem: Problem, expected: Forecast, plan: Plan, tasks: Sequence[str]) -> list[tuple[float, float]]:
    """For each task of the plan, the minutes by which it is done in half, and in nine tenths, of the futures."""
    if not expected or not tasks:
        return [problem.promise(plan, task) for task in tasks]
    data, numbers = problem.data, [problem.data.number[task] for task in tasks]
    futures = Futures(data, expected, FUTURES, MOST_BREAKDOWNS)
    finish = Rollout(data, futures).play(problem.timed(plan), numbers).finish[numbers]
    return [(p50, p90) for p50, p90 in (np.quantile(finish, [0.5, 0.9], axis=1).T + data.now).tolist()]
