"""Reads the `plan` of a site file, in either of its forms."""

import heapq
from collections import defaultdict
from itertools import pairwise

import numpy as np

from wrenchtime.domain.plans import Plan, Step
from wrenchtime.domain.site import Site
from wrenchtime.domain.time_off import TimeOff
from wrenchtime.engine.arrays import Calendars, Draft, Ints
from wrenchtime.engine.carrying import carry, resource_predecessors
from wrenchtime.engine.compiling import kernel
from wrenchtime.engine.layout import Layout
from wrenchtime.engine.rules.sheets import decisions_of
from wrenchtime.engine.steps import plan_of
from wrenchtime.engine.timing import LIKELY, exact_lanes, exact_times
from wrenchtime.engine.working import Crew, crew_span


def filed_crews(site: Site) -> dict[str, tuple[str, ...]]:
    """The technicians who have each task in the site's plan."""
    if not isinstance(site.plan, dict):
        return {step.task: step.technicians for step in site.plan}
    crews: dict[str, tuple[str, ...]] = {}
    for technician, tasks in site.plan.items():
        for task in tasks:
            crews[task] = (*crews.get(task, ()), technician)
    return crews


def filed_plan(layout: Layout) -> Plan:
    """The site's plan as steps, those that cannot stand included."""
    site = layout.site
    carried = () if isinstance(site.plan, dict) else (each for step in site.plan for each in step.around)
    time_off = (
        TimeOff(technician=each.technician, id=each.id, kind="wish", granted=True, start=each.start, choice=each.choice)
        for each in site.time_off or carried
    )
    return (*_filed_tasks(layout), *(Step(task="", time_off=each) for each in time_off))


def _filed_tasks(layout: Layout) -> Plan:
    filed = layout.site.plan
    if not isinstance(filed, dict):
        given = ({name: getattr(step, name) for name in step.model_fields_set - {"around"}} for step in filed)
        return tuple(Step(**fields) for fields in given)
    # A wait is in nobody's list, so it counts as planned.
    waits = {task.id: () for task, size in zip(layout.tasks, layout.crew_size, strict=True) if not size}
    crews = waits | filed_crews(layout.site)
    queues = [[task for task in queue if task in layout.number] for queue in filed.values()]
    steps = tuple(Step(task=task, technicians=crews[task]) for task in _merged([*queues, *([each] for each in waits)]))
    if not any(layout.equipment):
        return steps
    draft = carry(layout, steps).draft
    standing = plan_of(layout, _by_start(layout, draft) if draft.decisions else _first_come_first_served(layout, draft))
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


def _by_start(layout: Layout, draft: Draft) -> Draft:
    """Under the workforce rules: equipment goes to whoever would start first if there were enough of it."""
    bare: dict[str, object] = {"equipment": {}}
    ways = (layout.ways[task][way] for task, way in enumerate(decisions_of(layout, draft).ways.tolist()))
    closed = [task for task in layout.site.tasks if task.id not in layout.number]
    tasks = (*closed, *(way.task.model_copy(update=bare) for way in ways))
    unequipped = Layout(layout.site.with_(tasks=tasks), layout.situation)
    steps = [step.model_copy(update=bare) for step in plan_of(layout, draft) if step.task]
    start = carry(unequipped, tuple(steps)).times.start[:, LIKELY]
    steps.sort(key=lambda step: start[unequipped.number[step.task]] if step.task in unequipped.number else 0.0)
    return carry(layout, tuple(steps)).draft


def _first_come_first_served(layout: Layout, draft: Draft) -> Draft:
    """Keeps each technician's order, and hands equipment to whoever is likely to be ready for it first."""
    holders, tasks = draft.holders.copy(), layout.model.tasks
    times, technicians = exact_times(layout, draft), len(layout.names)
    layout.reach(2 * times.finish.max(initial=0))
    ready, free = exact_lanes(layout).release[:, LIKELY], np.zeros(layout.resources)
    followers, waiting = defaultdict(list), {}
    for task, behind in resource_predecessors(layout, draft.order.tolist(), holders.tolist()).items():
        ahead = {*layout.predecessors[task], *(other for held, other in behind.items() if held < technicians)}
        waiting[task] = len(ahead)
        for other in ahead:
            followers[other].append(task)

    def span(task: int) -> tuple[float, float]:
        crew = holders[tasks["first_slot"][task] : tasks["crew_end"][task]]
        work, split = times.work[task, LIKELY], int(tasks["split"][task])
        return likely_span(layout.model.calendars, crew, ready[task], work, split, times.unbroken[task])

    order, queue = [], sorted((span(task)[0], task) for task, count in waiting.items() if not count)
    while queue:
        task = heapq.heappop(queue)[1]
        units = [
            unit
            for kind, count in layout.equipment[task].items()
            for unit in sorted(layout.units[kind], key=free.__getitem__)[:count]
        ]
        holders[tasks["crew_end"][task] : tasks["slot_end"][task]] = units
        ready[task] = free[units].max(initial=ready[task])
        free[units] = finish = span(task)[1]
        order.append(task)
        for follower in followers[task]:
            ready[follower] = max(ready[follower], finish)
            waiting[follower] -= 1
            if not waiting[follower]:
                heapq.heappush(queue, (span(follower)[0], follower))
    return Draft(np.array(order, np.int32), holders)


@kernel
def likely_span(
    calendars: Calendars, crew: Ints, ready: float, work: float, split: int, unbroken: float
) -> tuple[float, float]:
    return crew_span(calendars, Crew(crew, 0, len(crew)), ready, work, split, unbroken)
