"""Plans and scores a site file, from its origin."""

from collections.abc import Callable, Sequence

from wrenchtime.domain.plans import Option, Result, Situation
from wrenchtime.domain.site import Site
from wrenchtime.engine.budget import Budget
from wrenchtime.engine.filed import filed_crews, filed_plan
from wrenchtime.engine.problem import Problem

_SCORING_SECONDS = 7e-5
"""For each task, kept back from the search for setting up and for scoring the options."""


def plan(
    site: Site,
    *,
    seconds: float | None = None,
    iterations: int | None = None,
    seed: int = 0,
    threads: int = 1,
    objective: str | None = None,
    progress: Callable[[float, float], object] | None = None,
    stop: Callable[[], bool] | None = None,
) -> Result:
    """Plans every open task, starting from the site's `plan`, and gives up to five options, the recommended first.

    The `objective` is by default that of the site's policy.

    `progress(share, best)` is called now and then, and `stop()` every few milliseconds: when it says so, the
    best plans so far are the result. Compiling does not count against `seconds`. The same `iterations`, `seed`
    and `threads` give the same result.
    """
    problem, objective = _problem(site), site.policy.objective if objective is None else objective
    if seconds is not None:
        seconds -= min(seconds / 2, len(problem.layout.tasks) * _SCORING_SECONDS)
    budget = Budget(seconds, iterations, progress, stop)
    plans = problem.search(filed_plan(problem.layout), budget, objective=objective, seed=seed, threads=threads)
    return _result(site, problem.evaluate(plans, objective=objective, seed=seed, levelling=True))


def score(site: Site, *, seed: int = 0) -> Result:
    """Scores the site's `plan` as it stands. The tasks that it leaves out are unplanned."""
    problem = _problem(site)
    return _result(site, problem.evaluate([filed_plan(problem.layout)], seed=seed, levelling=True))


def _problem(site: Site) -> Problem:
    return Problem(site, Situation(held=filed_crews(site)))


def _result(site: Site, options: Sequence[Option]) -> Result:
    return Result(site=site.name, origin=site.clock.text(0), options=tuple(options))
