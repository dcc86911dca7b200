"""Downtime: an asset is down while a work order stops it or one of its ancestors. Overlaps count once.

A work order stops it from its first start to its last finish, in the likely times. A breakdown does from its report,
and work that has begun from now.
"""

from __future__ import annotations

from collections import defaultdict
from functools import partial
from itertools import chain
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from wrenchtime.domain.assets import Asset
from wrenchtime.domain.site import Site
from wrenchtime.domain.spans import Span
from wrenchtime.engine.kernels.jit import routine
from wrenchtime.engine.kernels.lanes import (
    LEAST,
    LIKELY,
    Lanes,
    exactly,
    lane,
    with_lane,
)
from wrenchtime.engine.kernels.records import Floats, Ints, Record, Records, record
from wrenchtime.engine.problem.arrays import NEVER
from wrenchtime.engine.problem.calendars import (
    ALWAYS,
    clock_at,
)
from wrenchtime.engine.problem.data import ProblemData
from wrenchtime.engine.problem.horizon import windows_of

if TYPE_CHECKING:
    from wrenchtime.engine.timing.schedule import Schedule, Timed


STOP = record(since="f8", first_task="i4", task_end="i4")
"""One work order's hold on one asset. `since` is NEVER if it begins with the first start."""
ASSET = record(cost="f8", minutes="f8", first_stop="i4", stop_end="i4", calendar="i4", stamp="i4")
STOPPER = record(cost="f8", first_asset="i4", asset_end="i4", calendar="i4", from_report="?")
"""By task: the assets with a cost that it keeps down, the sum of their costs, and the calendar of the first."""
INTERVAL = record(start="f8", finish="f8")


class Downtime(NamedTuple):
    assets: Records
    stops: Records
    tasks: Records
    numbers: Ints
    """The lists that the records point into."""
    intervals: Records
    """Room to sort one asset's stops in."""

    def fresh(self) -> Downtime:
        return self._replace(assets=self.assets.copy(), intervals=self.intervals.copy())


def tabulate(data: ProblemData) -> Downtime:
    site, numbers, stops = data.site, list[int](), list[tuple[float, int, int]]()
    by_asset: dict[str, list[int]] = defaultdict(list)
    for name, since, tasks in _stops_of(data):
        by_asset[name].append(len(stops))
        stops.append((since, len(numbers), len(numbers) + len(tasks)))
        numbers += tasks
    rows, stoppers, costly = list[tuple[float, ...]](), np.zeros(len(data.tasks), STOPPER), defaultdict(set)
    for asset in site.assets if stops else ():
        lineage = site.lineage(asset.id) if asset.parent else [asset]
        if own := [stop for each in lineage for stop in by_asset.get(each.id, ())]:
            for since, first, end in (stops[stop] for stop in own if asset.downtime_cost):
                stoppers["from_report"][numbers[first:end]] |= since < NEVER
                for task in numbers[first:end]:
                    costly[task].add(len(rows))
            rows.append(
                (asset.downtime_cost, 0, len(numbers), len(numbers) + len(own), _calendar(data, asset, lineage), 0)
            )
            numbers += own
    assets = np.array(rows, ASSET)
    for task, own in ((task, sorted(each)) for task, each in costly.items()):
        given = (assets["cost"][own].sum(), len(numbers), len(numbers) + len(own), assets["calendar"][own[0]])
        stoppers[task] = (*given, stoppers["from_report"][task])
        numbers += own
    return Downtime(
        assets, np.array(stops, STOP), stoppers, np.array(numbers, np.int32), np.zeros(len(stops), INTERVAL)
    )


def _stops_of(data: ProblemData) -> list[tuple[str, float, list[int]]]:
    """Each asset that a work order stops, since when, and the order's tasks that can be planned."""
    orders, since = defaultdict(list), dict[tuple[tuple[str | None, str | None], str], float]()
    for task in data.site.tasks:
        if task.work_order is None and not task.takes_asset_down:
            continue
        order, number = (task.work_order, None if task.work_order else task.id), data.number.get(task.id)
        if number is not None:
            orders[order].append(number)
        if task.takes_asset_down and task.asset and task.status != "cancelled":
            begun = NEVER if not task.emergency else max(0.0, (task.reported or 0.0) - data.now)
            begun = 0.0 if task.status == "done" or task.id in data.situation.underway else begun
            since[order, task.asset] = min(begun, since.get((order, task.asset), NEVER))
    since |= {((order, None), asset): 0.0 for order, assets in data.situation.down.items() for asset in assets}
    return [(asset, minute, orders[order]) for (order, asset), minute in since.items() if order in orders]


def _calendar(data: ProblemData, asset: Asset, lineage: list[Asset]) -> int:
    if not asset.opening and not any(each.stops for each in lineage):
        return ALWAYS
    key = ("production", data.site.clock, asset.opening, tuple(chain.from_iterable(each.stops for each in lineage)))
    return data.hours.horizon.calendar(key, partial(_windows, data.site, asset))


def _windows(site: Site, asset: Asset, within: Span) -> Floats:
    return windows_of(site.production_time(asset, within))


@routine
def minutes_down(s: Schedule, asset: Record) -> float:
    table, count = s.downtime, 0
    for place in range(asset.first_stop, asset.stop_end):
        stop = table.stops[table.numbers[place]]
        start, finish = stop.since, 0.0
        for each in range(stop.first_task, stop.task_end):
            node = s.nodes[table.numbers[each]]
            if node.placed:
                start, finish = min(start, lane(node.start, LIKELY)), max(finish, lane(node.finish, LIKELY))
        if start < finish:
            at, count = count, count + 1
            while at and table.intervals[at - 1].start > start:
                table.intervals[at] = table.intervals[at - 1]
                at -= 1
            table.intervals[at].start, table.intervals[at].finish = start, finish
    minutes = up_again = 0.0
    for at in range(count):
        interval = table.intervals[at]
        if interval.finish > up_again:
            minutes += _counted(s, asset.calendar, max(interval.start, up_again), interval.finish)
            up_again = interval.finish
    return minutes


@routine
def _counted(s: Schedule, calendar: int, start: float, finish: float) -> float:
    clock = clock_at(s.calendars, calendar, with_lane(exactly(start), LIKELY, finish))
    return lane(clock, LIKELY) - lane(clock, LEAST)


@routine
def cost_alone(s: Schedule, number: int, start: Lanes, finish: Lanes) -> float:
    """What a task's own time costs if it shares no stop. A move is judged by it before the stops are added up."""
    own = s.downtime.tasks[number]
    return float(
        own.cost * _counted(s, own.calendar, 0.0 if own.from_report else lane(start, LIKELY), lane(finish, LIKELY))
    )


def totals_of(timed: Timed) -> tuple[float, float]:
    """The minutes for which assets are down, and their cost."""
    assets = timed.schedule.downtime.assets
    return float(assets["minutes"].sum()), float(assets["minutes"] @ assets["cost"])
