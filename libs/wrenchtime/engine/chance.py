"""Monte Carlo runs. Each estimate is drawn on its own, with its trapezoid as the density.

A draw depends only on the seed, the run and whose estimate it is, so plans are compared on the same luck, and
a task keeps its luck when other tasks come and go.
"""

import math
import zlib
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import NamedTuple, Protocol

import numpy as np
from numpy.typing import NDArray

from wrenchtime.engine.arrays import EPSILON, Draft, Floats, Ints, Lanes
from wrenchtime.engine.compiling import kernel
from wrenchtime.engine.corners import HIGH, LEAST, LOW, MOST
from wrenchtime.engine.layout import Layout, earliest_starts
from wrenchtime.engine.randomness import STRIDE, generator, uniform_at
from wrenchtime.engine.rules.arrays import FINISH
from wrenchtime.engine.rules.sheets import frame_for, sheet_of
from wrenchtime.engine.rules.tables import tables_of
from wrenchtime.engine.rules.timing import time_sheet
from wrenchtime.engine.timing import Times, blank_times, time_draft

_VALUES_IN_A_BLOCK = 64_000
"""Runs are made a block at a time, so that a block's arrays stay in the processor's cache."""


class Chances(NamedTuple):
    on_time: Floats
    """By task, the share of runs in which it is on time."""
    tardiness: Floats
    """By run, the weighted tardiness."""


class Timed(Protocol):
    """A draft with its exact times. No draw lies outside the corners, so the calendars that gave those suffice."""

    @property
    def draft(self) -> Draft: ...
    @property
    def times(self) -> Times: ...


def chances_of(layout: Layout, plans: Sequence[Timed], runs: int, seed: int) -> list[Chances]:
    chances = [Chances(np.zeros(len(layout.tasks)), np.zeros(runs)) for _ in plans]
    weights = np.ascontiguousarray(layout.model.tasks["weight"])
    for block, index, finish, due in _runs(layout, plans, runs, seed):
        on_time, tardiness = chances[index]
        _count_lateness(plans[index].draft.order, weights, finish, due, on_time, tardiness[block])
    return [Chances(on_time / runs, tardiness) for on_time, tardiness in chances]


def finishes_of(layout: Layout, plan: Timed, task: int, runs: int, seed: int) -> Floats:
    finishes = [finish[task].copy() for _, _, finish, _ in _runs(layout, [plan], runs, seed)]
    return np.concatenate(finishes)[:runs]


def _runs(layout: Layout, plans: Sequence[Timed], runs: int, seed: int) -> Iterator[tuple[slice, int, Floats, Floats]]:
    """For each block of runs and each plan: the runs, the plan's index, the finishes and the due dates."""
    model, count, task_keys = layout.model, len(layout.tasks), _keys(layout.ids)
    width = min(runs, max(40, _VALUES_IN_A_BLOCK // max(count, 1) // 8 * 8))
    durations, duration_keys = model.tasks["duration"], task_keys + 1
    if not layout.is_plain:
        # A task has the same luck in each of its ways, and another for its wait.
        tables = layout.derived(tables_of)
        durations, duration_keys = tables.durations, task_keys[tables.owners] + 1
        duration_keys[len(tables.rules.ways) :] += 3
    estimates = np.concatenate([layout.releases, model.tasks["due"][:, ::-1], durations, model.paces])
    floors = np.full(len(estimates), -np.inf)
    floors[:count] = earliest_starts(model.tasks)
    keys = np.concatenate([task_keys, task_keys + 2, duration_keys, _keys(layout.pace_names) + 3]) + generator(seed)[0]

    values = np.repeat(np.maximum(estimates[:, :1], floors[:, None]), width, axis=1)
    release, due, duration, pace = np.split(values, [count, 2 * count, 2 * count + len(durations)])
    lanes, times = Lanes(release, duration, pace), blank_times(layout, width)
    passes = [_pass_for(layout, plan, lanes, times) for plan in plans]
    for first in range(0, runs, width):
        _draw(estimates, floors, keys, first, values)
        for index, finishes in enumerate(passes):
            yield slice(first, first + width), index, finishes(), due


def _pass_for(layout: Layout, plan: Timed, lanes: Lanes, times: Times) -> Callable[[], Floats]:
    """Times a plan on the lanes as they then are, and gives the finishes."""

    def plain() -> Floats:
        time_draft(layout.model, plan.draft, lanes, times)
        return times.finish

    if plan.times.sheet is None:
        return plain
    frame, sheet = (
        frame_for(layout, plan.draft, lanes, judging=False),
        sheet_of(layout, plan.draft, times.start.shape[1]),
    )
    sheet.marks["team_hold"] = plan.times.sheet.marks["team_hold"]

    def ruled() -> Floats:
        time_sheet(frame, sheet)
        times.finish[:] = sheet.times[:-1, FINISH]
        return times.finish

    return ruled


def _keys(names: Iterable[str]) -> NDArray[np.uint64]:
    return np.fromiter((zlib.crc32(name.encode()) << 8 for name in names), np.uint64)


@kernel
def _draw(estimates: Floats, floors: Floats, keys: NDArray[np.uint64], first_run: int, values: Floats) -> None:
    """Fills the rows of the uncertain estimates, by inverting each trapezoid's distribution."""
    for row in range(len(estimates)):
        least, low, high, most = estimates[row, LEAST], estimates[row, LOW], estimates[row, HIGH], estimates[row, MOST]
        if least == most:
            continue
        rise, top, fall, floor, key = (low - least) / 2, high - low, (most - high) / 2, floors[row], keys[row]
        drawn = values[row]
        for lane in range(len(drawn)):
            area = uniform_at(key + np.uint64(first_run + lane) * STRIDE) * (rise + top + fall)
            slope = 2 * math.sqrt(abs(area * rise if area < rise else (rise + top + fall - area) * fall))
            value = least + slope if area < rise else most - slope if area > rise + top else low + area - rise
            drawn[lane] = value if value > floor else floor


@kernel
def _count_lateness(order: Ints, weights: Floats, finish: Floats, due: Floats, on_time: Floats, total: Floats) -> None:
    for task in order:
        count, weight = 0, weights[task]
        for lane in range(len(total)):
            late = finish[task, lane] - due[task, lane]
            count += late <= EPSILON
            total[lane] += weight * late if late > 0 else 0.0
        on_time[task] += count
