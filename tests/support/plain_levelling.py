"""The levelling index, straight from its definition. It shares no code with the engine."""

from collections import Counter, defaultdict
from itertools import pairwise

from tests.support.plain_calls import is_contractor
from tests.support.plain_hours import Hours
from tests.support.plain_times import Placed, Walk
from tests.support.plain_work import LIKELY
from wrenchtime.domain import spans


def levelling_index(walk: Walk) -> float:
    """The variance of the likely load over the working period, summed over skills and kinds of equipment."""
    changes: dict[object, Counter] = defaultdict(Counter)
    for each in walk.placed.values():
        start = each.lanes[LIKELY].start
        end = each.legs[LIKELY][-1].finish if each.legs else each.work.done(start, LIKELY)
        for opens, closes in each.work.calendar.between(start, end):
            for what, amount in _loads(each).items():
                changes[what][opens] += amount
                changes[what][closes] -= amount
    period = _period(walk)
    return sum(_variance(each, period) for each in changes.values()) if period else 0.0


def _loads(placed: Placed) -> Counter:
    way = placed.work.way
    loads = Counter({("equipment", kind): units for kind, units in way.equipment.items()})
    for need in way.needs:
        so_far = loads["skill", need.skill]
        loads["skill", need.skill] = so_far + need.count if way.one_skill_each else max(so_far, need.count)
    if not way.needs:
        loads["skill", way.skill] += len(placed.step.technicians)
    return loads


def _period(walk: Walk) -> float:
    site, now = walk.site, walk.situation.now
    likely = [each.lanes[LIKELY] for each in walk.placed.values()]
    dues = [due.mean for name in walk.placed if (due := site.due_of(walk.tasks[name]))]
    within = (now, max([now, *dues, *(each.finish for each in likely)]))
    hours = Hours(site, now, walk.situation.promised)
    contractors = frozenset(each.id for each in site.technicians if is_contractor(each))
    calendars = (hours.of((each.id,), None, contractors) for each in site.technicians)
    staffed = spans.union(span for each in calendars for span in each.between(*within))
    return max([spans.length(staffed if site.technicians else [within]), *(each.work for each in likely)])


def _variance(changes: Counter, period: float) -> float:
    load = area = squares = 0.0
    for moment, following in pairwise(sorted(changes)):
        load += changes[moment]
        area += load * (following - moment)
        squares += load**2 * (following - moment)
    return (squares - area**2 / period) / period
