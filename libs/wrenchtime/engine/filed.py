"""Reads the `plan` of a site file, in either of its forms."""

from collections import defaultdict
from itertools import pairwise

import numpy as np

from wrenchtime.domain.plans import Plan, Step
from wrenchtime.domain.site import Site
from wrenchtime.domain.time_off import TimeOff
from wrenchtime.engine.problem.arrays import NOBODY
from wrenchtime.engine.problem.data import ProblemData
from wrenchtime.engine.timing.carrying import carry
from wrenchtime.engine.timing.exact import time_solution
from wrenchtime.engine.timing.schedule import Timed
from wrenchtime.engine.timing.steps import plan_of

_MOST_TIMINGS = 500_000
"""With more, equipment is handed to several tasks at a time."""


def filed_crews(site: Site) -> dict[str, tuple[str, ...]]:
    """The technicians who have each task in the site's plan."""
    if not isinstance(site.plan, dict):
        return {step.task: step.technicians for step in site.plan}
    crews: dict[str, tuple[str, ...]] = {}
    for technician, tasks in site.plan.items():
        for task in tasks:
            crews[task] = (*crews.get(task, ()), technician)
    return crews


def filed_plan(data: ProblemData) -> Plan:
    """The site's plan as steps, those that cannot stand included."""
    site = data.site
    carried = () if isinstance(site.plan, dict) else (each for step in site.plan for each in step.around)
    time_off = (
        TimeOff(technician=each.technician, id=each.id, kind="wish", granted=True, start=each.start, choice=each.choice)
        for each in site.time_off or carried
    )
    return (*_filed_tasks(data), *(Step(task="", time_off=each) for each in time_off))


def _filed_tasks(data: ProblemData) -> Plan:
    filed = data.site.plan
    if not isinstance(filed, dict):
        given = ({name: getattr(step, name) for name in step.model_fields_set - {"around"}} for step in filed)
        return tuple(Step(**fields) for fields in given)
    # A wait is in nobody's list, so it counts as planned.
    waits = {task.id: () for task, size in zip(data.tasks, data.crew_size, strict=True) if not size}
    crews = waits | filed_crews(data.site)
    queues = [[task for task in queue if task in data.number] for queue in filed.values()]
    steps = tuple(Step(task=task, technicians=crews[task]) for task in _merged([*queues, *([each] for each in waits)]))
    if not any(mode.equipment for mode in data.modes):
        return steps
    standing = plan_of(_first_come_first_served(carry(data, steps).timed))
    kept = {step.task for step in standing}
    return standing + tuple(step for step in steps if step.task not in kept)


def _merged(queues: list[list[str]]) -> list[str]:
    """One order that keeps every queue's. Tasks on which the queues disagree come last."""
    waiting = {task: 0 for queue in queues for task in queue}
    followers = defaultdict(list)
    for queue in queues:
        for earlier, later in pairwise(queue):
            followers[earlier].append(later)
            waiting[later] += 1
    order = [task for task, count in waiting.items() if not count]
    for task in order:
        for follower in followers[task]:
            waiting[follower] -= 1
            if not waiting[follower]:
                order.append(follower)
    return order + [task for task, count in waiting.items() if count]


def _first_come_first_served(timed: Timed) -> Timed:
    """Keeps each technician's order, and hands equipment to whoever is likely to be ready for it first.

    Each task that needs some is timed after those that have theirs already, as if the others needed none.
    """
    data, solution = timed.data, timed.solution
    units = np.arange(len(solution.resources)) >= data.arrays.tasks["people_end"][data.task_of_visit]
    resources, order = np.where(units, NOBODY, solution.resources).astype(np.int32), solution.order
    waiting = np.zeros(len(data.tasks), np.bool_)
    waiting[order] = [bool(data.modes[mode].equipment) for mode in solution.modes[order].tolist()]
    batch = 1 + int(waiting.sum()) * len(order) // _MOST_TIMINGS
    while True:
        timed = time_solution(data, solution._replace(order=order, resources=resources), without_units=waiting)
        order, resources = timed.solution.order, timed.solution.resources
        order = order[np.argsort(timed.nodes["key"][order], kind="stable")]
        if not (first := order[waiting[order]][:batch]).size:
            return timed
        waiting[first] = False
