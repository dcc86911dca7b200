"""For how long a plan keeps each asset down. It shares no code with the engine."""

from collections import defaultdict

from tests.support.plain_times import Walk
from tests.support.plain_work import LIKELY
from wrenchtime.domain import spans


def minutes_down(walk: Walk) -> dict[str, float]:
    site, situation = walk.site, walk.situation
    orders = defaultdict(list)
    for task in site.tasks:
        orders[task.work_order or task.id].append(task)
    stopped = defaultdict(list)
    for name, tasks in orders.items():
        if times := [walk.placed[task.id].lanes[LIKELY] for task in tasks if task.id in walk.placed]:
            start, finish = min(each.start for each in times), max(each.finish for each in times)
            for asset in situation.down.get(name, ()):
                stopped[asset].append((situation.now, finish))
            for task in (each for each in tasks if each.takes_asset_down and each.status != "cancelled"):
                since = max(situation.now, task.reported or 0.0) if task.emergency else start
                begun = task.status == "done" or task.id in situation.underway
                stopped[task.asset].append((situation.now if begun else min(since, start), finish))
    minutes = {}
    for asset in site.assets:
        if down := spans.union(span for each in site.lineage(asset.id) for span in stopped[each.id]):
            counted = site.production_time(asset, (down[0][0], down[-1][1]))
            minutes[asset.id] = spans.length(spans.intersection(down, counted))
    return minutes
