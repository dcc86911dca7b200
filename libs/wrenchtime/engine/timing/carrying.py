"""Carries a plan onto a problem: keeps the steps that can still stand, in an order that can be worked."""

import heapq
from collections.abc import Iterable
from typing import NamedTuple

from wrenchtime.domain.plans import Plan, Step
from wrenchtime.engine.problem.arrays import NOBODY
from wrenchtime.engine.problem.data import ProblemData
from wrenchtime.engine.rules import time_off
from wrenchtime.engine.timing.exact import time_solution
from wrenchtime.engine.timing.schedule import OTHER_CREW, OUT_OF_TIME, TOO_LONG, UNQUALIFIED, Timed
from wrenchtime.engine.timing.steps import StepReader

_FAULTS = {
    OUT_OF_TIME: "its crew has too little working time left to finish it",
    TOO_LONG: "at its crew's pace it is too long for any access window",
    UNQUALIFIED: "its crew is not at its level when it starts, or not certified until it ends",
    OTHER_CREW: "must be done by the same crew as a task before it",
}


class Carried(NamedTuple):
    timed: Timed
    reasons: dict[str, str]
    """Why each dropped step could not stand."""


def carry(data: ProblemData, plan: Plan) -> Carried:
    """Work that is underway comes first, whether the plan has it or not."""
    steps: dict[int, Step] = {}
    for step in plan:
        if step.task in data.number:
            steps.setdefault(data.number[step.task], step)
    reader, reasons = StepReader(data), {}
    order = [task for task in steps if task in data.underway]
    order += [task for task in data.underway if task not in steps]
    for task in order:
        reader.read_underway(task, steps.get(task))
    for task, step in steps.items():
        if task in data.underway:
            continue
        if fault := reader.read(task, step):
            reasons[step.task] = fault
        else:
            order.append(task)
    order, given = _workable(data, order, reader.resources), (each.time_off for each in plan if each.time_off)
    timed = time_solution(
        data,
        reader.solution(order, time_off.carried(data.site, data.now, data.derived(time_off.possible_requests), given)),
    )
    for task in order if len(timed.solution.order) < len(order) else ():
        if not timed.nodes["placed"][task] and (reason := _FAULTS.get(timed.nodes["fault"][task])):
            reasons[data.ids[task]] = reason
    return Carried(timed, reasons)


def _workable(data: ProblemData, order: list[int], resources: list[int]) -> list[int]:
    """The order with every task after those of its predecessors that are in it."""
    if not any(data.predecessors):
        return order
    place = {task: index for index, task in enumerate(order)}
    if all(place.get(before, -1) < place[task] for task in order for before in data.predecessors[task]):
        return order
    return _after_predecessors(data, place, resource_predecessors(data, place, resources))


def resource_predecessors(data: ProblemData, order: Iterable[int], resources: list[int]) -> dict[int, dict[int, int]]:
    """For each task and each of its resources, the task before it there."""
    last: dict[int, int] = {}
    before = {}
    for task in order:
        held = [each for each in resources[data.first_visit[task] : data.first_visit[task + 1]] if each != NOBODY]
        before[task] = {resource: last[resource] for resource in held if resource in last}
        last.update(dict.fromkeys(held, task))
    return before


def _after_predecessors(
    data: ProblemData, place: dict[int, int], queued_behind: dict[int, dict[int, int]]
) -> list[int]:
    """Keeps every resource's order, and lets a task jump its queue only when nothing else can go on."""
    must_wait = {task: place.keys() & data.predecessors[task] for task in place}
    should_wait = {task: set(queued_behind[task].values()) for task in place}
    followers = {task: [each for each in data.successors[task] if each in place] for task in place}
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
