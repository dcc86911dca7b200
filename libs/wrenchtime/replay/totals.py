"""What the work of a replay came to, beside its lateness: downtime, overtime and call-outs."""

from collections import defaultdict
from collections.abc import Mapping, Sequence

from wrenchtime.domain import spans
from wrenchtime.domain.site import Site
from wrenchtime.domain.spans import Span
from wrenchtime.domain.tasks import Task
from wrenchtime.domain.times import DAY
from wrenchtime.replay.outcome import Executed


def downtime(site: Site, tasks: Mapping[str, Task], executed: Sequence[Executed], since: float) -> dict[str, float]:
    """By asset, the minutes of production that were lost. A breakdown has it down from its report."""
    orders: dict[str, list[tuple[Task, Executed]]] = defaultdict(list)
    for each in executed:
        orders[tasks[each.task].work_order or each.task].append((tasks[each.task], each))
    stopped: dict[str | None, list[Span]] = defaultdict(list)
    for work in orders.values():
        starts = (max(since, task.reported or since) if task.emergency else each.start for task, each in work)
        span = min(starts), max(each.finish for _, each in work)
        for asset in {task.asset for task, _ in work if task.takes_asset_down}:
            stopped[asset].append(span)
    lost = {}
    for listed in site.assets:
        if down := spans.union(span for each in site.lineage(listed.id) for span in stopped.get(each.id, ())):
            production = site.production_time(listed, (down[0][0], down[-1][1]))
            lost[listed.id] = spans.length(spans.intersection(down, production))
    return lost


def overtime(site: Site, executed: Sequence[Executed]) -> float:
    """The minutes for which people stayed on after a shift."""
    minutes = 0.0
    for each in executed:
        for technician in (site.technician_by_id[name] for name in each.technicians if name not in each.call_outs):
            shifts = site.shift_time(technician, (each.finish - DAY, each.finish)) if technician.stay_on else []
            if shifts and each.finish - shifts[-1][1] <= technician.stay_on:
                minutes += each.finish - max(each.start, shifts[-1][1])
    return minutes


def cost_of_calls(site: Site, executed: Sequence[Executed]) -> tuple[int, float]:
    """How many calls there were, and their cost. Somebody who goes straight on to another job is not called again."""
    count, cost, free_at = 0, 0.0, dict[str, float]()
    for each in executed:
        for name in each.call_outs:
            on_call = site.technician_by_id[name].on_call
            if on_call and (name not in free_at or each.start - free_at[name] > max(on_call.notice, 1.0)):
                count, cost = count + 1, cost + on_call.cost
            free_at[name] = each.finish
    return count, cost
