"""Carries a plan onto a problem: keeps the steps that can still stand, in an order that can be worked."""

import heapq
from collections.abc import Iterable
from functools import reduce
from operator import or_
from typing import NamedTuple

import numpy as np

from wrenchtime.domain.plans import Plan, Step
from wrenchtime.engine.arrays import NEVER, NOBODY, Decisions, Draft
from wrenchtime.engine.corners import MOST
from wrenchtime.engine.layout import Layout
from wrenchtime.engine.seating import Seating
from wrenchtime.engine.time_off import carried
from wrenchtime.engine.timing import Times, exact_times


class Carried(NamedTuple):
    draft: Draft
    times: Times
    reasons: dict[str, str]
    """Why each dropped step could not stand."""


def carry(layout: Layout, plan: Plan) -> Carried:
    """Work that is underway comes first, whether the plan has it or not."""
    steps: dict[int, Step] = {}
    for step in plan:
        if step.task in layout.number:
            steps.setdefault(layout.number[step.task], step)
    seating, reasons = Seating(layout), {}
    order = [task for task in steps if task in layout.underway]
    order += [task for task in layout.underway if task not in steps]
    for task in order:
        seating.seat_underway(task, steps.get(task))
    for task, step in steps.items():
        if task in layout.underway:
            continue
        if fault := seating.seat(task, step):
            reasons[step.task] = fault
        else:
            order.append(task)

    decisions = None
    if not layout.is_plain or any(seating.holds):
        time_off = carried(layout.site, layout.now, layout.time_off, (each.time_off for each in plan if each.time_off))
        decisions = Decisions(np.array(seating.ways, np.int32), np.array(seating.holds, np.float64), time_off)
    order = _workable(layout, order, seating.holders, reasons)
    return standing(layout, Draft(np.array(order, np.int32), np.array(seating.holders, np.int32), decisions), reasons)


def standing(layout: Layout, draft: Draft, reasons: dict[str, str]) -> Carried:
    """Drops work that its crew cannot do after all, the earliest first, since the rest may then be possible."""
    given = draft.holders.copy() if draft.decisions else None
    while True:
        times = exact_times(layout, draft)
        faults = {"its crew has too little working time left to finish it": times.finish[:, MOST] >= NEVER}
        if times.sheet is not None:
            faults["its crew is not at its level when it starts"] = times.sheet.marks["unqualified"]
            faults["at its crew's pace it is too long for any access window"] = times.sheet.marks["too_long"]
        faulty = np.flatnonzero(reduce(or_, (each[draft.order] for each in faults.values())))
        faulty = faulty[faulty >= len(layout.underway)]
        if not len(faulty):
            return Carried(draft, times, reasons)
        task = draft.order[faulty[0]]
        reasons[layout.ids[task]] = next(reason for reason, tasks in faults.items() if tasks[task])
        rest = _workable(layout, np.delete(draft.order, faulty[0]).tolist(), draft.holders.tolist(), reasons)
        # Trainees who were sent away because of that task get another chance.
        draft = draft._replace(order=np.array(rest, np.int32), holders=draft.holders if given is None else given.copy())


def workable(layout: Layout, draft: Draft) -> Draft:
    """The draft without the tasks whose predecessors are not in it."""
    order = _workable(layout, draft.order.tolist(), draft.holders.tolist(), {})
    return draft._replace(order=np.array(order, np.int32))


def _workable(layout: Layout, order: list[int], holders: list[int], reasons: dict[str, str]) -> list[int]:
    """The order with every task after its predecessors, and without those whose predecessors are missing."""
    if not any(layout.predecessors):
        return order
    place = {task: index for index, task in enumerate(order)}
    if all(place.get(before, len(order)) < place[task] for task in order for before in layout.predecessors[task]):
        return order
    missing = [before for task in order for before in layout.predecessors[task] if before not in place]
    while missing:
        before = missing.pop()
        for task in layout.successors[before]:
            if place.pop(task, None) is not None:
                reasons[layout.tasks[task].id] = f"waits for {layout.tasks[before].id}, which is not in the plan"
                missing.append(task)
    return _after_predecessors(layout, place, resource_predecessors(layout, place, holders))


def resource_predecessors(layout: Layout, order: Iterable[int], holders: list[int]) -> dict[int, dict[int, int]]:
    """For each task and each of its resources, the task before it there."""
    last: dict[int, int] = {}
    before = {}
    for task in order:
        held = [each for each in holders[layout.first_slot[task] : layout.first_slot[task + 1]] if each != NOBODY]
        before[task] = {resource: last[resource] for resource in held if resource in last}
        last.update(dict.fromkeys(held, task))
    return before


def _after_predecessors(layout: Layout, place: dict[int, int], queued_behind: dict[int, dict[int, int]]) -> list[int]:
    """Keeps every resource's order, and lets a task jump its queue only when nothing else can go on."""
    must_wait = {task: set(layout.predecessors[task]) for task in place}
    should_wait = {task: set(queued_behind[task].values()) for task in place}
    followers = {task: [each for each in layout.successors[task] if each in place] for task in place}
    for task, earlier in should_wait.items():
        for other in earlier:
            followers[other].append(task)
    free = sorted((bool(should_wait[task]), place[task], task) for task in place if not must_wait[task])
    order: dict[int, None] = {}
    while free:
        task = heapq.heappop(free)[-1]
        if task not in order:
            order[task] = None
            for follower in followers[task]:
                must_wait[follower].discard(task)
                should_wait[follower].discard(task)
                if not must_wait[follower]:
                    heapq.heappush(free, (bool(should_wait[follower]), place[follower], follower))
    return list(order)
