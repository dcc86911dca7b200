"""Levelling: the index of Masmoudi and Haït says how far the likely workload strays from its mean."""

from __future__ import annotations

from collections import defaultdict
from typing import TYPE_CHECKING

import numpy as np

from wrenchtime.domain import spans
from wrenchtime.engine.kernels.lanes import LIKELY
from wrenchtime.engine.kernels.records import Floats, Ints, Records
from wrenchtime.engine.problem.arrays import NO_DUE
from wrenchtime.engine.problem.calendars import ALWAYS
from wrenchtime.engine.problem.data import Mode

if TYPE_CHECKING:
    from wrenchtime.engine.timing.schedule import Timed


def demands_of(mode: Mode, crew: int) -> list[tuple[tuple[str, str | None], int]]:
    """What a task adds to the workload of each skill and kind of equipment, while it is worked."""
    task = mode.task
    skills: dict[str | None, int] = {} if task.needs else {task.skill: crew}
    for need in task.needs:
        so_far = skills.get(need.skill, 0)
        skills[need.skill] = so_far + need.count if task.one_skill_each else max(so_far, need.count)
    people = [(("skill", skill), count) for skill, count in skills.items() if count]
    return [*people, *[(("equipment", kind), count) for kind, count in mode.equipment.items()]]


def levelling_index(timed: Timed) -> float:
    """The variance over time of the load on each skill and each kind of equipment, summed."""
    order, modes, calendars = timed.solution.order, timed.solution.modes.tolist(), timed.nodes["calendar"].tolist()
    minutes = max(open_minutes(timed, levelled_until(timed)), timed.work[order, LIKELY].max(initial=0))
    loads: dict[object, dict[int, list[tuple[int, int]]]] = defaultdict(lambda: defaultdict(list))
    for task in order.tolist():
        mode = timed.data.modes[modes[task]]
        for kind, amount in demands_of(
            mode, 0 if mode.task.needs else timed.data.crew_size[task] and len(timed.crew_of(task))
        ):
            loads[kind][calendars[task]].append((task, amount))
    start, end, index = timed.start[:, LIKELY], timed.nodes["worked_until"], 0.0
    for groups in loads.values() if minutes else ():
        pieces = [_pieces(timed.calendar(calendar), np.array(group), start, end) for calendar, group in groups.items()]
        opens, closes, amounts = map(np.concatenate, zip(*pieces, strict=True))
        index += _variance(opens, closes, amounts, minutes)
    return index


def levelled_until(timed: Timed) -> float:
    """The later of the last due date and the last finish."""
    due, finish = timed.data.dues[timed.solution.order, LIKELY], timed.finish[timed.solution.order, LIKELY]
    return float(max(due.max(initial=0, where=due < NO_DUE / 2), finish.max(initial=0)))


def open_minutes(timed: Timed, until: float) -> float:
    """Those in which anybody is at work. Past the horizon, the weeks before it stand in."""
    used = set(timed.schedule.people["hours"].tolist()) or {ALWAYS}
    known = min(until, float(timed.schedule.calendars.usage["dense_until"][0]))
    windows = (timed.calendar(calendar)[["opens", "closes"]] for calendar in used)
    staffed = spans.union(span for each in windows for span in each[each["opens"] < known].tolist())
    return spans.length(spans.intersection(staffed, [(0.0, known)])) * until / known if known else 0.0


def _pieces(windows: Records, loads: Ints, start: Floats, end: Floats) -> tuple[Floats, Floats, Ints]:
    """Cuts tasks that keep the same hours into the stretches in which they are worked. `loads` has task and amount."""
    (tasks, amounts), opens, closes = loads.T, windows["opens"], windows["closes"]
    first = np.searchsorted(closes, start[tasks], side="right")
    counts = np.maximum(np.searchsorted(opens, end[tasks]) - first, 0)
    window = np.repeat(first - np.cumsum(counts) + counts, counts) + np.arange(counts.sum())
    owner = np.repeat(tasks, counts)
    return np.maximum(opens[window], start[owner]), np.minimum(closes[window], end[owner]), np.repeat(amounts, counts)


def _variance(starts: Floats, ends: Floats, amounts: Ints, minutes: float) -> float:
    moments = np.concatenate([starts, ends])
    by_time = np.argsort(moments)
    load, lasts = np.cumsum(np.concatenate([amounts, -amounts])[by_time])[:-1], np.diff(moments[by_time])
    return float(load**2 @ lasts / minutes - (load @ lasts / minutes) ** 2)
