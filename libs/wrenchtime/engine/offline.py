"""Plans and scores a site file, from its origin."""

import gc
import time
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager

from wrenchtime.domain.plans import Option, Plan, Result, Situation
from wrenchtime.domain.site import Site
from wrenchtime.engine.filed import filed_crews, filed_plan
from wrenchtime.engine.kernels.lanes import MOST
from wrenchtime.engine.search.budget import Budget
from wrenchtime.engine.solver import Problem

_SET_UPS_TO_SCORE, _MOST_TO_SCORE = 10, 1.2e-4
"""Scoring the options takes about so many times as long as setting up did, and at most so many seconds a task."""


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
    began = time.perf_counter()
    with _without_collecting():
        problem, objective = _problem(site), site.policy.objective if objective is None else objective
    if seconds is not None:
        set_up = time.perf_counter() - began
        scoring = min(_SET_UPS_TO_SCORE * set_up, _MOST_TO_SCORE * len(problem.data.tasks))
        seconds -= min(seconds / 2, set_up + scoring)
    budget = Budget(seconds, iterations, progress, stop)
    plans = problem.search(filed_plan(problem.data), budget, objective=objective, seed=seed, threads=threads)
    with _without_collecting():
        return _result(site, problem.evaluate(plans, objective=objective, seed=seed, levelling=True))


def score(site: Site, *, seed: int = 0) -> Result:
    """Scores the site's `plan` as it stands. The tasks that it leaves out are unplanned."""
    problem = _problem(site)
    filed = filed_plan(problem.data)
    (option,) = problem.evaluate([filed], seed=seed, levelling=True, searched=False)
    warnings = (*option.warnings, *_departures(filed, option))
    return _result(site, [option.model_copy(update={"warnings": warnings})])


def _departures(filed: Plan, option: Option) -> Iterator[str]:
    """Where a task is scored, but not as the plan has it."""
    scored = {each.task: each for each in option.assignments}
    for step in filed:
        if step.is_plain or not (assignment := scored.get(step.task)):
            continue
        if None not in (step.mode, assignment.mode) and step.mode != assignment.mode:
            yield f"{step.task} is scored in mode {assignment.mode}, as its crew cannot do it in mode {step.mode}"
        for name in step.trainees:
            if name not in assignment.trainees:
                yield f"{step.task} is scored without {name}, who may not join it as a trainee"


@contextmanager
def _without_collecting() -> Iterator[None]:
    """A full garbage collection takes a tenth of a second once numba is loaded, and would find nothing here."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


def _problem(site: Site) -> Problem:
    return Problem(site, Situation(held=filed_crews(site)))


def _result(site: Site, options: Sequence[Option]) -> Result:
    return Result(site=site.name, origin=site.clock.text(0), options=tuple(map(_with_time_off_carried, options)))


def _with_time_off_carried(option: Option) -> Option:
    """Each grant goes with the first task of its technician that it may delay, or else with the last of the plan."""
    granted = [each for each in option.time_off if each.granted]
    if not granted or not option.assignments:
        return option
    assignments, places = list(option.assignments), defaultdict(list)
    for place, assignment in enumerate(assignments):
        for name in assignment.people:
            places[name].append(place)
    for each in granted:
        later = (place for place in places[each.technician] if assignments[place].finish[MOST] > each.span[0])
        carrier = assignments[place := next(later, -1)]
        assignments[place] = carrier.model_copy(update={"around": (*carrier.around, each)})
    return option.model_copy(update={"assignments": tuple(assignments)})
