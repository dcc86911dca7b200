"""Sees a site as a project: pools of like units, and tasks that each need some of them for a while."""

from collections.abc import Iterable, Sequence
from itertools import accumulate
from typing import NamedTuple

import numpy as np

from wrenchtime.engine.arrays import Draft, Floats, Ints
from wrenchtime.engine.layout import Layout
from wrenchtime.engine.networks import links_of
from wrenchtime.engine.projects.scheduling import Project

WORD_BITS = 63
_MOST_STEPS = 30_000
"""For all tasks one after another. A finish then fits in 16 bits."""
_STEPS_FOR_EACH_TASK = 60
_MOST_TASKS = 2000


class Pools(NamedTuple):
    units: list[tuple[int, ...]]
    """The resources in each pool."""
    needs: list[dict[int, int]]
    """By task, how many it needs of each pool, in the order of its slots."""
    work: Floats
    """By task, its mean working time."""


def pools_of(layout: Layout) -> Pools | None:
    """None if it matters who does a task: technicians differ in pace, or share some skills and not others."""
    if len(layout.tasks) > _MOST_TASKS:
        return None
    model = layout.model
    numbers: dict[tuple[int, ...], int] = {}
    pace, needs = np.ones(len(layout.tasks)), []
    for task in range(len(layout.tasks)):
        trade = layout.trade_of(task)
        wanted = [(tuple(layout.units[kind]), count) for kind, count in layout.equipment[task].items()]
        if trade.size:
            able = tuple(sorted(trade.able))
            paces = model.paces[model.pace_row[model.tasks["skill"][task], able]]
            if (paces != paces[0]).any() or (trade.pinned and trade.others):
                return None
            pace[task] = paces[0].mean()
            wanted.insert(0, (able, trade.size))
        needs.append({numbers.setdefault(units, len(numbers)): count for units, count in wanted})
    units = list(numbers)
    overlap = sum(map(len, units)) > len({unit for pool in units for unit in pool})
    if overlap or sum(bits_for(len(pool)) for pool in units) > WORD_BITS:
        return None
    return Pools(units, needs, model.tasks["duration"].mean(axis=1) * pace)


def bits_for(units: int) -> int:
    """What a pool takes of the word: its count, and a guard bit."""
    return units.bit_length() + 1


def pack(sizes: Sequence[int], counts: Iterable[tuple[int, int]]) -> int:
    """Pairs of a pool and a count as one word, where the pools have those sizes."""
    shifts = [0, *accumulate(map(bits_for, sizes))]
    return sum(count << shifts[pool] for pool, count in counts)


def project_of(layout: Layout, sizes: Sequence[int], needs: Sequence[int], work: Floats) -> Project:
    """From the size of each pool, and each task's packed needs and working time."""
    guards = pack(sizes, enumerate(1 << size.bit_length() for size in sizes))
    duration, release = _in_steps(work, layout.model.tasks["release"].mean(axis=1))
    # Even a task that takes no time must find its people and units free.
    duration[(duration == 0) & (np.diff(layout.first_slot) > 0)] = 1
    links = links_of(layout.predecessors), links_of(layout.successors)
    return Project(duration, release, np.array(needs, np.int64), guards + pack(sizes, enumerate(sizes)), guards, *links)


def _in_steps(work: Floats, release: Floats) -> tuple[Ints, Ints]:
    """Exact if a step of reasonable length divides all times, and otherwise rounded up."""
    exact = int(np.gcd.reduce(np.round(np.append(work, release) * 1000).astype(np.int64))) / 1000
    steps = min(_MOST_STEPS - len(work) - 1, _STEPS_FOR_EACH_TASK * len(work))
    step = max(exact, (work.sum() + release.max()) / steps) or 1.0
    return np.ceil(work / step - 1e-9).astype(np.int32), np.ceil(release / step - 1e-9).astype(np.int32)


def draft_of(layout: Layout, pools: Pools, order: Ints, start: Ints, finish: Ints) -> Draft:
    """Gives each task, by rising start, the units of its pools that came free last before it."""
    holders, free = np.zeros(layout.first_slot[-1], np.int32), [0] * layout.resources
    starts, finishes = start.tolist(), finish.tolist()
    for task in order.tolist():
        slot, begins = layout.first_slot[task], starts[task]
        for pool, count in pools.needs[task].items():
            idle = sorted(pools.units[pool], key=lambda unit: (free[unit] > begins, abs(free[unit] - begins)))
            for unit in idle[:count]:
                holders[slot], free[unit] = unit, max(free[unit], finishes[task])
                slot += 1
    return Draft(order.copy(), holders)
