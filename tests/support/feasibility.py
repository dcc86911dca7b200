"""Checks that an option could really be worked, in every corner. It shares no code with the engine."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import pairwise

from tests.support.plain_scorer import CORNERS, Hours, likely, off_the_clock, resources_of, unbroken_work, work_of
from wrenchtime.domain import spans
from wrenchtime.domain.plans import Assignment, Option, Situation
from wrenchtime.domain.site import Site
from wrenchtime.domain.tasks import Task

SLACK = 1e-4
"""Minutes. Results are rounded."""

_PASSES = (*CORNERS, likely)
_PASS_NAMES = ("corner 1", "corner 2", "corner 3", "corner 4", "the likely times")


def violations(site: Site, option: Option, situation: Situation | None = None) -> list[str]:
    """Every rule that an option breaks, in words."""
    situation = situation or Situation()
    tasks = {task.id: task for task in site.tasks if task.status == "open"}
    found = list(_coverage(tasks, option, situation))
    planned = {each.task: each for each in option.assignments if each.task in tasks}
    hours = Hours(site, situation.now)
    for name, assignment in planned.items():
        task = tasks[name]
        if name in situation.underway:
            faults = [*_stays_underway(assignment, situation)]
        else:
            faults = [*_crew(site, task, assignment), *_equipment(site, task, assignment)]
            faults += [*_waits(tasks, task, planned, situation), *_pin(task, assignment)]
        faults += _working_time(site, hours, task, assignment, situation)
        found += [f"{name} {fault}" for fault in faults]
    return found + list(_clashes(list(planned.values()), situation))


def _starts(assignment: Assignment) -> tuple[float, ...]:
    return (*assignment.start, assignment.likely_start)


def _finishes(assignment: Assignment) -> tuple[float, ...]:
    return (*assignment.finish, assignment.likely_finish)


def _coverage(tasks: dict[str, Task], option: Option, situation: Situation) -> Iterator[str]:
    listed = Counter(each.task for each in (*option.assignments, *option.unplanned))
    yield from (f"{name} is listed {listed[name]} times" for name in tasks if listed[name] != 1)
    yield from (f"{name} is not an open task" for name in listed if name not in tasks)
    yield from (
        f"{each.task} is underway but unplanned" for each in option.unplanned if each.task in situation.underway
    )


def _stays_underway(assignment: Assignment, situation: Situation) -> Iterator[str]:
    if set(assignment.technicians) != set(situation.underway[assignment.task]):
        yield "was taken from the crew that is working on it"


def _crew(site: Site, task: Task, assignment: Assignment) -> Iterator[str]:
    crew, pinned = assignment.technicians, task.pin.technicians if task.pin else ()
    if len(set(crew)) != len(crew) or len(crew) != max(task.crew, len(pinned)):
        yield f"needs a crew of {task.crew}, and has {crew}"
    for name in crew:
        if name not in site.technician_by_id or not site.technician_by_id[name].has(task.skill, task.level):
            yield f"is given to {name}, who cannot do it"
    yield from (f"is pinned to {name}, who is not in its crew" for name in pinned if name not in crew)


def _equipment(site: Site, task: Task, assignment: Assignment) -> Iterator[str]:
    units = {kind.id: range(1, kind.units + 1) for kind in site.equipment}
    for kind in {*task.equipment, *assignment.equipment}:
        held, needed = assignment.equipment.get(kind, ()), task.equipment.get(kind, 0)
        if len(held) != needed or len(set(held).intersection(units.get(kind, ()))) != needed:
            yield f"needs {needed} of {kind}, and holds the units {held}"


def _waits(tasks: dict[str, Task], task: Task, planned: dict[str, Assignment], situation: Situation) -> Iterator[str]:
    predecessors = [name for name in task.after if name in tasks]
    yield from (f"comes after {name}, which is not planned" for name in predecessors if name not in planned)
    for lane, start in enumerate(_starts(planned[task.id])):
        limits = {"now": situation.now, "its release": _PASSES[lane](task.release) if task.release else -math.inf}
        limits |= {f"{name} is done": _finishes(planned[name])[lane] for name in predecessors if name in planned}
        yield from (f"starts before {what} in {_PASS_NAMES[lane]}" for what, at in limits.items() if start < at - SLACK)


def _pin(task: Task, assignment: Assignment) -> Iterator[str]:
    if task.pin is None or task.pin.start is None:
        return
    if min(_starts(assignment)) < task.pin.start - SLACK:
        yield "starts before its pinned start"
    if max(_starts(assignment)) > task.pin.start + SLACK and not assignment.pin_missed:
        yield "misses its pinned start, and is not flagged"


def _working_time(site: Site, hours: Hours, task: Task, assignment: Assignment, situation: Situation) -> Iterator[str]:
    crew, underway = assignment.technicians, task.id in situation.underway
    if underway and off_the_clock(site, hours, task, crew):
        return
    for lane, (start, finish) in enumerate(zip(_starts(assignment), _finishes(assignment), strict=True)):
        work = work_of(site, task, crew, _PASSES[lane])
        worked = spans.intersection(hours.working(crew), [(start, finish)])
        if abs(spans.length(worked) - work) > SLACK:
            yield f"takes {work:g} minutes and gets {spans.length(worked):g} in {_PASS_NAMES[lane]}"
        elif not underway and not any(a - SLACK <= start < b for a, b in hours.working(crew)):
            yield f"starts while its crew is not at work in {_PASS_NAMES[lane]}"
        elif not underway and (unbroken := unbroken_work(site, hours, task, crew, work)):
            first = next(each for each in hours.stretches(crew, task.split) if each[1] > start)
            if spans.length(spans.intersection(worked, [first])) < unbroken - SLACK:
                yield f'is split though it has split "{task.split}" in {_PASS_NAMES[lane]}'


def _clashes(assignments: list[Assignment], situation: Situation) -> Iterator[str]:
    queues = defaultdict(list)
    for assignment in assignments:
        for resource in resources_of(assignment):
            queues[resource].append(assignment)
    for resource, queue in queues.items():
        for earlier, later in pairwise(queue):
            if later.task in situation.underway:
                if earlier.task not in situation.underway:
                    yield f"{earlier.task} is put before {later.task}, which is underway, on {resource}"
            elif any(start < finish - SLACK for start, finish in zip(_starts(later), _finishes(earlier), strict=True)):
                yield f"{earlier.task} and {later.task} overlap on {resource}"
