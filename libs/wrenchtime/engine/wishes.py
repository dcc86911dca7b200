"""Grants the wishes that are in the way of no work. A search tries them at random, and with many it misses some."""

from collections import defaultdict

from wrenchtime.domain import spans
from wrenchtime.domain.spans import Span
from wrenchtime.engine.arrays import NOBODY, NOT_GRANTED, Draft
from wrenchtime.engine.layout import Layout
from wrenchtime.engine.scores import Scored


def with_free_wishes(layout: Layout, plan: Scored) -> Draft | None:
    """Each wish gets its best choice that is clear of work and of other time off. None if that changes nothing."""
    decisions = plan.draft.decisions
    if not decisions or not plan.wants.wishes:
        return None
    placed, busy, changed = decisions.time_off.copy(), _busy(layout, plan), False
    away: dict[int, dict[int, Span]] = defaultdict(dict)
    for place, (start, end) in enumerate(placed.tolist()):
        if start < NOT_GRANTED:
            away[layout.time_off[place].person][place] = start, end
    wishes = [(place, each) for place, each in enumerate(layout.time_off) if not each.is_leave]
    # Everybody's first choices come before any second one, which could take their dates.
    for rank in range(max(len(each.spans) for _, each in wishes)):
        for place, wish in wishes:
            own = away[wish.person]
            if rank >= (wish.choice(own[place]) if place in own else len(wish.spans)):
                continue
            start, end = wish.spans[rank]
            taken = (*busy[wish.person], *(span for other, span in own.items() if other != place))
            if start >= 0 and not any(begins < end and ends > start for begins, ends in taken):
                placed[place] = own[place] = start, end
                changed = True
    if not changed:
        return None
    return Draft(plan.draft.order, plan.draft.holders.copy(), decisions._replace(time_off=placed))


def _busy(layout: Layout, plan: Scored) -> dict[int, list[Span]]:
    """By technician, when they may be at a task, on the way to one or waiting for access, in any corner."""
    assert plan.times.sheet
    earliest, latest = plan.times.start.min(axis=1).tolist(), plan.times.finish.max(axis=1).tolist()
    soonest_done, holders = plan.times.finish.min(axis=1).tolist(), plan.draft.holders.tolist()
    travel, free, busy = plan.times.sheet.seats["travel"].tolist(), defaultdict[int, float](float), defaultdict(list)
    for task in plan.draft.order.tolist():
        first, may_wait = layout.first_slot[task], layout.access_roster(task) != NOBODY
        for slot in range(first, first + layout.crew_size[task] + layout.trainee_slots):
            if (person := holders[slot]) != NOBODY:
                busy[person].append((free[person] if travel[slot] or may_wait else earliest[task], latest[task]))
                free[person] = soonest_done[task]
    return defaultdict(list, {person: spans.union(each) for person, each in busy.items()})
