"""Carries a plan onto a problem: keeps the steps that can still stand, in an order that can be worked."""

import heapq
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from wrenchtime.domain.plans import Plan, Step
from wrenchtime.engine.arrays import NEVER, NOBODY, Draft
from wrenchtime.engine.corners import MOST
from wrenchtime.engine.layout import Layout
from wrenchtime.engine.timing import Times, exact_times
from wrenchtime.engine.trades import skill_of


class Carried(NamedTuple):
    draft: Draft
    times: Times
    reasons: dict[str, str]
    """Why each dropped step could not stand."""


def carry(layout: Layout, plan: Plan) -> Carried:
    """Work that is underway comes first, whether the plan has it or not."""
    holders: list[int] = [NOBODY] * layout.first_slot[-1]
    reasons: dict[str, str] = {}
    steps: dict[int, Step] = {}
    for step in plan:
        if step.task in layout.number:
            steps.setdefault(layout.number[step.task], step)

    order = [task for task in steps if task in layout.underway]
    order += [task for task in layout.underway if task not in steps]
    busy_units: set[int] = set()
    for task in order:
        _fill_slots(layout, holders, task, layout.underway[task], steps.get(task), busy_units)
    verdicts: dict[tuple[int, tuple[str, ...]], tuple[list[int], str | None]] = {}
    for task, step in steps.items():
        if task in layout.underway:
            continue
        key = (layout.trade_numbers[task], step.technicians)
        if key not in verdicts:
            crew = [layout.workforce.number.get(name, NOBODY) for name in step.technicians]
            verdicts[key] = crew, _fault_of(layout, task, step, crew)
        crew, fault = verdicts[key]
        if fault:
            reasons[step.task] = fault
        else:
            _fill_slots(layout, holders, task, crew, step, set())
            order.append(task)
    draft = Draft(np.array(_workable(layout, order, holders, reasons), np.int32), np.array(holders, np.int32))
    return _without_endless_work(layout, draft, reasons)


def _without_endless_work(layout: Layout, draft: Draft, reasons: dict[str, str]) -> Carried:
    """Drops work that its crew has no hours left to finish, the earliest first, since the rest may then fit."""
    while True:
        times = exact_times(layout, draft)
        endless = np.flatnonzero(times.finish[draft.order, MOST] >= NEVER)
        endless = endless[endless >= len(layout.underway)]
        if not len(endless):
            return Carried(draft, times, reasons)
        reasons[layout.tasks[draft.order[endless[0]]].id] = "its crew has too little working time left to finish it"
        rest = np.delete(draft.order, endless[0]).tolist()
        draft = Draft(np.array(_workable(layout, rest, draft.holders.tolist(), reasons), np.int32), draft.holders)


def workable(layout: Layout, draft: Draft) -> Draft:
    """The draft without the tasks whose predecessors are not in it."""
    order = _workable(layout, draft.order.tolist(), draft.holders.tolist(), {})
    return Draft(np.array(order, np.int32), draft.holders)


def _fault_of(layout: Layout, task: int, step: Step, crew: list[int]) -> str | None:
    trade, workforce = layout.trade_of(task), layout.workforce
    for name, member in zip(step.technicians, crew, strict=True):
        if member not in trade.able:
            if member == NOBODY:
                return f"is given to {name}, who is not known"
            if workforce.leaves_at[member] <= 0:
                return f"is given to {name}, who is away with no return date"
            if trade.size and member not in trade.qualified:
                return f"is given to {name}, who does not have {skill_of(layout.tasks[task])}"
    for member in trade.pinned:
        if member not in crew:
            return f"is pinned to {layout.names[member]}, who is not in its crew"
    if len(crew) != trade.size:
        return f"needs a crew of {trade.size}, and the plan gives it {len(crew)}"
    if len(crew) > 1 and len(set(crew)) < len(crew):
        return "has the same technician twice in its crew"
    if len(crew) > 1 and not workforce.shared_minutes(crew):
        return f"is given to {' and '.join(step.technicians)}, who are never at work together"
    return None


def _fill_slots(
    layout: Layout, holders: list[int], task: int, crew: list[int], step: Step | None, taken: set[int]
) -> None:
    """Slots for which the step names no unit that exists and is not `taken` stay open, for the timing to fill."""
    slot = layout.first_slot[task] + len(crew)
    holders[layout.first_slot[task] : slot] = crew
    for kind, count in layout.equipment[task].items():
        units, numbers = layout.units[kind], step.equipment.get(kind, ()) if step else ()
        named = [units[number - 1] for number in dict.fromkeys(numbers) if 1 <= number <= len(units)]
        kept = [unit for unit in named if unit not in taken][:count]
        holders[slot : slot + len(kept)] = kept
        taken.update(kept)
        slot += count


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
