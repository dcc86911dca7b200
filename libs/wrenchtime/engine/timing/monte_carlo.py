"""Monte Carlo runs. Each estimate is drawn on its own, with its trapezoid as the density.

A draw depends only on the seed, the run and whose estimate it is, so plans are compared on the same luck, and a task
keeps its luck when other tasks come and go. Each pass makes six runs. Its other two lanes stay the least and the
likely, so that what is judged in the likely times comes out as it did.
"""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from wrenchtime.engine.kernels.jit import kernel
from wrenchtime.engine.kernels.lanes import HIGH, LEAST, LIKELY, LOW, MOST, WIDTH
from wrenchtime.engine.kernels.randomness import STRIDE, generator, uniform_at
from wrenchtime.engine.kernels.records import Floats, Ints, by_address, records
from wrenchtime.engine.problem.arrays import EPSILON
from wrenchtime.engine.problem.data import ProblemData
from wrenchtime.engine.timing.schedule import Schedule, Timed
from wrenchtime.engine.timing.times import set_crew, time_task

_DRAWN = tuple(index for index in range(WIDTH) if index not in (LEAST, LIKELY))
_VALUES_IN_A_BLOCK = 100_000
"""Runs are made a block at a time, so that a block's draws stay in the processor's cache."""


class Chances(NamedTuple):
    on_time: Floats
    """By task, the share of runs in which it is on time."""
    tardiness: Floats
    """By run, the weighted tardiness."""


class RunTimes(NamedTuple):
    """By task and run."""

    start: Floats
    finish: Floats
    work: Floats


def chances_of(data: ProblemData, plans: Sequence[Timed], runs: int, seed: int) -> list[Chances]:
    count, chances = len(data.tasks), [Chances(np.zeros(len(data.tasks)), np.zeros(runs)) for _ in plans]
    schedules = [_for_runs(plan) for plan in plans]
    for block, values in _blocks(plans[0], runs, seed):
        times = RunTimes(*np.zeros((3, count, values.shape[1])))
        for plan, schedule, (on_time, tardiness) in zip(plans, schedules, chances, strict=True):
            _run(schedule, plan.solution.order, values, times)
            _count_lateness(plan.solution.order, data.weights, times.finish, values[count:], on_time, tardiness[block])
    return [Chances(on_time / runs, tardiness) for on_time, tardiness in chances]


def finishes_of(plan: Timed, task: int, runs: int, seed: int) -> Floats:
    return np.concatenate([run(plan, values).finish[task] for _, values in _blocks(plan, runs, seed)])


def draws_for(plan: Timed, runs: int, seed: int) -> Floats:
    """By estimate and run. The first rows are the tasks' releases, and `modes["duration"]` gives others."""
    return np.concatenate([values for _, values in _blocks(plan, runs, seed)], axis=1)


def run(plan: Timed, values: Floats) -> RunTimes:
    """Times a plan on any values of the estimates. Work that runs past the calendars finishes at NEVER."""
    times = RunTimes(*np.zeros((3, len(plan.data.tasks), values.shape[1])))
    _run(_for_runs(plan), plan.solution.order, np.ascontiguousarray(values), times)
    return times


def _for_runs(plan: Timed) -> Schedule:
    copies = {}
    for name in ("estimates", "nodes", "visits"):
        given = getattr(plan.schedule, name)
        copies[name] = records(len(given), given.dtype, zeroed=False)
        copies[name].view(np.uint8)[:] = given.view(np.uint8)
    return plan.schedule._replace(levels=plan.schedule.levels.copy(), **copies)  # type: ignore[arg-type]


def _blocks(plan: Timed, runs: int, seed: int) -> Iterator[tuple[slice, Floats]]:
    corners = np.ascontiguousarray(plan.schedule.estimates["value"])
    keys, width = (
        plan.data.derived(ProblemData.luck) + generator(seed)[0],
        len(_DRAWN) * max(4, _VALUES_IN_A_BLOCK // len(corners) // len(_DRAWN)),
    )
    for first in range(0, runs, width):
        values = np.empty((len(corners), min(width, runs - first)))
        _draw(corners, keys, first, values)
        yield slice(first, first + width), values


@kernel
def _draw(estimates: Floats, keys: Ints, first_run: int, values: Floats) -> None:
    """By inverting each trapezoid's distribution."""
    for row in range(len(estimates)):
        least, low, high, most = estimates[row, LEAST], estimates[row, LOW], estimates[row, HIGH], estimates[row, MOST]
        rise, top, fall, key, drawn = (low - least) / 2, high - low, (most - high) / 2, keys[row], values[row]
        for index in range(len(drawn)):
            drawn[index] = least
        for index in range(len(drawn) if least < most else 0):
            area = uniform_at(key + (first_run + index) * STRIDE) * (rise + top + fall)
            slope = 2 * math.sqrt(abs(area * rise if area < rise else (rise + top + fall - area) * fall))
            drawn[index] = least + slope if area < rise else most - slope if area > rise + top else low + area - rise


@kernel
def _run(whole: Schedule, order: Ints, values: Floats, times: RunTimes) -> None:
    s, runs = by_address(whole), values.shape[1]
    for first in range(0, runs, len(_DRAWN)):
        for row in range(len(values)):
            lanes = whole.estimates[row].value
            for step in range(len(_DRAWN)):
                value = lanes[_DRAWN[step]] = values[row, min(first + step, runs - 1)]
                lanes[LEAST] = min(lanes[LEAST], value)
        for number in order:
            set_crew(s, number)
            time_task(s, number)
            node = whole.nodes[number]
            for step in range(min(len(_DRAWN), runs - first)):
                times.start[number, first + step] = node.start[_DRAWN[step]]
                times.finish[number, first + step] = node.finish[_DRAWN[step]]
                times.work[number, first + step] = node.work[_DRAWN[step]]


@kernel
def _count_lateness(order: Ints, weights: Floats, finish: Floats, due: Floats, on_time: Floats, total: Floats) -> None:
    for task in order:
        count, weight = 0, weights[task]
        for index in range(len(total)):
            late = finish[task, index] - due[task, index]
            count += late <= EPSILON
            total[index] += weight * late if late > 0 else 0.0
        on_time[task] += count
