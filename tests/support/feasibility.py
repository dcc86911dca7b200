"""Checks that an option could really be worked, in every corner. It shares no code with the engine."""

from collections import Counter
from collections.abc import Iterator

from tests.support.feasible_times import SLACK, Timetable
from tests.support.plain_hours import Hours
from tests.support.plain_levels import Levels, same_crew_faults, size_faults
from tests.support.plain_time_off import grant_faults, granted_in, requests_of
from tests.support.plain_work import LIKELY, MOST
from wrenchtime.domain.plans import Assignment, Option, Situation
from wrenchtime.domain.site import Site
from wrenchtime.domain.tasks import Task

_LEVEL_SLACK = 1e-6
"""Levels are worked out from rounded times."""


def violations(site: Site, option: Option, situation: Situation | None = None) -> list[str]:
    """Every rule that an option breaks, in words."""
    situation = situation or Situation()
    tasks = {task.id: task for task in site.tasks if task.status == "open"}
    found = [*_coverage(tasks, option, situation), *_time_off(site, option, situation)]
    planned = {each.task: each for each in option.assignments if each.task in tasks}
    hours = Hours(site, situation.now, granted_in(option.plan(), situation))
    timetable, levels = Timetable(site, situation, hours, tasks, planned), Levels(site, situation, _LEVEL_SLACK)
    wrongly = (each for each in option.unplanned if each.held != (each.task in timetable.holds.reasons))
    found += (f"{each.task} is listed with held: {each.held}" for each in wrongly)
    for name, assignment in planned.items():
        task, work, start = tasks[name], timetable.work[name], assignment.likely_start
        faults = [*_mode(task, assignment)]
        if work.underway:
            faults += _stays_underway(assignment, situation)
        else:
            faults += size_faults(task, work.way, assignment.technicians)
            for crew in (assignment.technicians, *assignment.handovers):
                faults += levels.certified_to(assignment.finish[MOST]).crew_faults(work.way, crew, start)
            faults += same_crew_faults(work.way, assignment, planned)
            faults += ["is planned, though it is held"] * (name in timetable.holds.reasons)
            faults += (f"calls {each} in, who is not on call for it" for each in {*assignment.call_outs} - work.called)
            faults += levels.trainee_faults(work.way, assignment, start)
            faults += _equipment(site, work.way, assignment)
        found += [f"{name} {fault}" for fault in faults]
        levels = levels.after(work.way, assignment, start, assignment.likely_finish, work.minutes[LIKELY])
    return found + list(timetable.faults())


def _coverage(tasks: dict[str, Task], option: Option, situation: Situation) -> Iterator[str]:
    listed = Counter(each.task for each in (*option.assignments, *option.unplanned))
    yield from (f"{name} is listed {listed[name]} times" for name in tasks if listed[name] != 1)
    yield from (f"{name} is not an open task" for name in listed if name not in tasks)
    yield from (
        f"{each.task} is underway but unplanned" for each in option.unplanned if each.task in situation.underway
    )


def _time_off(site: Site, option: Option, situation: Situation) -> Iterator[str]:
    listed = Counter((each.technician, each.id) for each in option.time_off)
    for technician, name in requests_of(site):
        if listed[technician, name] != 1:
            yield f"{technician}'s {name} is listed {listed[technician, name]} times"
    promised = {(each.technician, each.id): each for each in situation.promised}
    for each in option.time_off:
        promise = promised.get((each.technician, each.id))
        if promise and not (each.granted and abs(each.start - promise.start) + abs(each.end - promise.end) <= SLACK):
            yield f"{each.technician}'s {each.id} is not as it was promised"
        if not each.granted and not each.reason:
            yield f"{each.technician}'s {each.id} is refused with no reason"
    yield from grant_faults(site, situation, granted_in(option.plan(), situation))


def _mode(task: Task, assignment: Assignment) -> Iterator[str]:
    if assignment.mode not in (range(len(task.modes)) or [None]):
        yield f"has {len(task.modes)} modes, and is done in mode {assignment.mode}"


def _stays_underway(assignment: Assignment, situation: Situation) -> Iterator[str]:
    if set(assignment.technicians) != set(situation.underway[assignment.task]):
        yield "was taken from the crew that is working on it"
    if set(assignment.trainees) != set(situation.trainees.get(assignment.task, ())):
        yield "has other trainees than those who are working on it"


def _equipment(site: Site, way: Task, assignment: Assignment) -> Iterator[str]:
    units = {kind.id: range(1, kind.units + 1) for kind in site.equipment}
    for kind in {*way.equipment, *assignment.equipment}:
        held, needed = assignment.equipment.get(kind, ()), way.equipment.get(kind, 0)
        if len(held) != needed or len(set(held).intersection(units.get(kind, ()))) != needed:
            yield f"needs {needed} of {kind}, and holds the units {held}"
