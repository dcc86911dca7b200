"""Grants the wishes that are in the way of no work. A search tries them at random, and with many it misses some."""

from collections import defaultdict
from collections.abc import Iterator

from wrenchtime.domain import spans
from wrenchtime.domain.spans import Span
from wrenchtime.engine.problem.arrays import NOBODY, NOT_GRANTED, Solution
from wrenchtime.engine.rules import time_off
from wrenchtime.engine.timing.schedule import Timed


def with_free_wishes(plan: Timed) -> Solution | None:
    """Each wish gets its best choice that is clear of work and of other time off. None if that changes nothing."""
    requests = plan.data.derived(time_off.possible_requests)
    if all(each.is_leave for each in requests):
        return None
    placed, busy, changed = plan.solution.time_off.copy(), _busy(plan), False
    away: dict[int, dict[int, Span]] = defaultdict(dict)
    for place, (start, end) in enumerate(placed.tolist()):
        if start < NOT_GRANTED:
            away[requests[place].person][place] = start, end
    wishes = [(place, each) for place, each in enumerate(requests) if not each.is_leave]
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
    return plan.solution._replace(time_off=placed)


def with_one_better_choice(plan: Timed) -> Iterator[Solution]:
    """Each way to give one wish a better choice, whatever that does to the work."""
    requests, placed = plan.data.derived(time_off.possible_requests), plan.solution.time_off
    for place, wish in enumerate(requests):
        granted = len(wish.spans) if placed[place, 0] >= NOT_GRANTED else wish.choice(placed[place].tolist())
        for span in () if wish.is_leave else wish.spans[:granted]:
            other = placed.copy()
            other[place] = NOT_GRANTED
            if span[0] >= 0 and time_off.is_free(requests, other, wish.person, span):
                other[place] = span
                yield plan.solution._replace(time_off=other)


def _busy(plan: Timed) -> dict[int, list[Span]]:
    """By technician, when they may be at a task, on the way to one or waiting for access, in any corner."""
    earliest, latest = plan.start.min(axis=1).tolist(), plan.finish.max(axis=1).tolist()
    soonest_done, resources, tasks = (
        plan.finish.min(axis=1).tolist(),
        plan.solution.resources.tolist(),
        plan.data.arrays.tasks,
    )
    journeys, free, busy = plan.travel.tolist(), defaultdict[int, float](float), defaultdict(list)
    for task in plan.solution.order.tolist():
        for visit in range(tasks["first_visit"][task], tasks["people_end"][task]):
            if (person := resources[visit]) != NOBODY:
                busy[person].append(
                    (free[person] if journeys[visit] or tasks["waits"][task] else earliest[task], latest[task])
                )
                free[person] = soonest_done[task]
    return defaultdict(list, {person: spans.union(each) for person, each in busy.items()})
