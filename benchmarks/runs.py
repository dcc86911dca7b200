"""One solver on one instance, in a worker process, with its plan checked."""

import multiprocessing
import os
import resource
import sys
import time
from collections.abc import Sequence
from datetime import UTC, datetime
from statistics import fmean
from typing import NamedTuple

from benchmarks.instances import Instance
from tests.support.feasibility import violations
from wrenchtime.domain import read_site
from wrenchtime.domain.plans import Situation
from wrenchtime.engine.solver import Budget, Problem
from wrenchtime.engine.warmup import prepare

WRENCHTIME, CP_SAT = "Wrenchtime", "CP-SAT"


class Run(NamedTuple):
    instance: Instance
    seconds: float
    seed: int = 0
    solver: str = WRENCHTIME
    threads: int = 1
    is_checked: bool = True
    """By the feasibility checker, which looks only 30 weeks ahead."""


class Outcome(NamedTuple):
    value: float | None
    """Of the objective; None if there was no plan."""
    seconds: float
    """Of the search alone."""
    whole_seconds: float
    """With setting up, and scoring the options."""
    moves_a_second: float
    peak_megabytes: float
    """Of the worker process so far."""


def run_all(runs: Sequence[Run], cores: int) -> list[Outcome]:
    """In fresh processes. With more than one core, runs go side by side, each kept to a core of its own."""
    context = multiprocessing.get_context("spawn")
    free_cores = context.SimpleQueue()
    can_pin = cores > 1 and hasattr(os, "sched_getaffinity")
    for core in sorted(os.sched_getaffinity(0))[:cores] if can_pin else [None] * cores:
        free_cores.put(core)
    with context.Pool(min(cores, len(runs)), _take_a_core, (free_cores,)) as pool:
        return pool.map(_perform, runs, chunksize=1)


def _take_a_core(free_cores: multiprocessing.SimpleQueue) -> None:
    if (core := free_cores.get()) is not None:
        os.sched_setaffinity(0, {core})


def _perform(run: Run) -> Outcome:
    name, document, objective, _ = run.instance
    site = read_site(document, now=datetime(2026, 3, 2, tzinfo=UTC)).with_first_occurrences()
    prepare(site, objective=objective, search=run.solver == WRENCHTIME)
    first = time.perf_counter()
    problem = Problem(site, Situation())
    began = time.perf_counter()
    if run.solver == WRENCHTIME:
        plans = problem.search((), Budget(run.seconds), objective=objective, seed=run.seed, threads=run.threads)
    else:
        from benchmarks.cpsat import solve

        plan = solve(site, objective, run.seconds, run.seed, run.threads)
        plans = [] if plan is None else [plan]
    searched = time.perf_counter()
    options = problem.evaluate(plans, objective=objective) if plans else []
    scored, value = time.perf_counter(), None
    if options:
        best = options[0]
        unplanned = [f"{each.task} is unplanned" for each in best.unplanned if not each.held]
        if faults := (violations(site, best) if run.is_checked else []) + unplanned:
            raise AssertionError(f"{run.solver} on {name}, seed {run.seed}: {'; '.join(faults[:5])}")
        value = best.scores.cost if objective == "cost" else fmean(best.scores.makespan)
    moves, main_seconds = problem.effort
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
    return Outcome(value, searched - began, scored - first, moves / main_seconds if main_seconds else 0.0, peak)
