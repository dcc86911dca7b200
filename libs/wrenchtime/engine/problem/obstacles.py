"""Finds the tasks that cannot be done at all, and says what each is missing."""

import math
from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Collection
from functools import reduce
from operator import itemgetter

from wrenchtime.domain import spans
from wrenchtime.domain.references import has_room_for
from wrenchtime.domain.site import Site
from wrenchtime.domain.spans import Span
from wrenchtime.domain.tasks import Task
from wrenchtime.domain.times import WEEK, spoken_duration
from wrenchtime.engine.kernels.records import Floats
from wrenchtime.engine.problem.arrays import EPSILON
from wrenchtime.engine.problem.workforce import Requirement, Workforce


def find_obstacles(site: Site, workforce: Workforce, underway: Collection[str], held: dict[str, str]) -> dict[str, str]:
    """The reason for each open task that no plan can hold. Work that is underway has none."""
    known = {task.id for task in site.tasks}
    waiting = {task.id: task for task in site.tasks if task.status == "open" and task.id not in underway}
    obstacles = {}
    for task in waiting.values():
        reason = held.get(task.id) or (_in_every_mode if task.modes else obstacle_to)(site, workforce, task)
        if task.after:
            reason = reason or _unknown_predecessor(task, known)
        if reason:
            obstacles[task.id] = reason
    return obstacles | _held_up(waiting, obstacles)


def obstacle_to(site: Site, workforce: Workforce, way: Task) -> str | None:
    """What rules out a task in one mode, whatever it comes after."""
    requirement = workforce.requirements[workforce.requirement_of(way)]
    reason = requirement.obstacle
    if way.equipment:
        reason = reason or _missing_equipment(way, {kind.id: kind.units for kind in site.equipment})
    if not reason and way.split != "any" and workforce.access_to(way):
        reason = _access_too_short(workforce, way, requirement)
    if not reason and workforce.time_may_run_out and not way.needs and not workforce.has_lasting_crew(requirement):
        reason = _too_little_time(site, workforce, way)
    return reason


def ways_for_the_pinned(task: Task) -> list[tuple[int, Task]]:
    """Each mode whose crew is large enough for those who are pinned, with its number."""
    ways, pinned = list(enumerate(task.ways())), task.pin.technicians if task.pin else ()
    return [(mode, way) for mode, way in ways if has_room_for(way, pinned)] or ways


def _in_every_mode(site: Site, workforce: Workforce, task: Task) -> str | None:
    reasons = dict.fromkeys(obstacle_to(site, workforce, way) for _, way in ways_for_the_pinned(task))
    if None in reasons:
        return None
    return f"{'no mode can be done: ' if len(reasons) > 1 else ''}{'; '.join(map(str, reasons))}"


def _access_too_short(workforce: Workforce, task: Task, requirement: Requirement) -> str | None:
    """Work that is too long for its crew's shifts as well is simply split."""
    hours, access = workforce.hours, workforce.access_to(task)
    assert access
    people, windows = workforce.technicians, hours.usual_time(access.windows, access.dated)
    paces = {each: people[each].pace(None if task.needs else task.skill).least for each in requirement.able}
    fastest = [*requirement.pinned, *sorted(requirement.others, key=paces.__getitem__)][: requirement.size]
    work = task.duration.least * max((paces[member] for member in fastest), default=1.0)
    longest, which = max(end - start if end - start <= WEEK else math.inf for start, end in windows), "access"
    if work <= longest + EPSILON and not any(
        people[each].on_call or people[each].overtime for each in requirement.able
    ):
        usual = [hours.usual_windows(each) for each in {hours.kinds[x]: x for x in requirement.able}.values()]
        if all(work <= _longest(own, [hours.usual_span], task.split) + EPSILON for own in usual):
            longest, which = max(_longest(own, windows, task.split) for own in usual), "staffed access"
    if work <= longest + EPSILON:
        return None
    if longest <= 0:
        return f"nobody who could do it is at work during the access windows of {task.asset}"
    return (
        f"takes at least {spoken_duration(work)} and may not be split, "
        f"but the longest {which} window of {task.asset} is {spoken_duration(longest)}"
    )


def _longest(windows: Floats, access: list[Span], split: str) -> float:
    """The most of a technician's work that fits in one of some access windows."""
    work: dict[tuple[float, float], float] = defaultdict(float)
    for opens, closes, shift_closes, stay in windows.tolist():
        for start, end in access[bisect_right(access, opens, key=itemgetter(1)) : bisect_left(access, (closes,))]:
            work[end, closes if split == "never" else shift_closes] += min(end, closes + stay) - max(start, opens)
    longest = max(work.values(), default=0.0)
    return longest if longest <= WEEK else math.inf


def _too_little_time(site: Site, workforce: Workforce, task: Task) -> str | None:
    """Whether time runs out for every crew that could do a task before it could finish."""
    crews, now = workforce.requirements[workforce.requirement_of(task)].crews, workforce.now
    pinned_start = task.pin.start if task.pin and task.pin.start is not None else now
    release = site.release_of(task)
    start = max(now, pinned_start, release.most if release else now)
    for crew in crews:
        end = now + workforce.time_left(crew)
        if end == math.inf or any(site.technicians[member].on_call for member in crew):
            return None
        if end > start:
            members = [site.technicians[member] for member in crew]
            together = reduce(spans.intersection, (site.working_time(each, (start, end)) for each in members))
            stay = max(each.stay_on for each in members)
            work = task.duration.most * site.pace_of(task, (each.id for each in members)).most
            if together and (task.handover is not None or spans.length(together) + stay + EPSILON >= work):
                return None
    return "all who could do it are away with no return date, or leave before they could finish it"


def _missing_equipment(task: Task, units: dict[str, int]) -> str | None:
    for kind, count in task.equipment.items():
        if count > units.get(kind, 0):
            return f"needs {count} of {kind}, and the site has {units.get(kind) or 'none'}"
    return None


def _unknown_predecessor(task: Task, known: Collection[str]) -> str | None:
    return next((f"waits for {name}, which is not known" for name in task.predecessors if name not in known), None)


def _held_up(waiting: dict[str, Task], obstacles: dict[str, str]) -> dict[str, str]:
    """Tasks whose predecessors never clear: they have an obstacle, or wait for each other."""
    unmet = {
        name: {each for each in task.predecessors if each in waiting} for name, task in waiting.items() if task.after
    }
    followers = defaultdict(list)
    for name, predecessors in unmet.items():
        for predecessor in predecessors:
            followers[predecessor].append(name)
    cleared = [name for name in followers if not unmet.get(name) and name not in obstacles]
    while cleared:
        name = cleared.pop()
        for follower in followers.get(name, ()):
            unmet[follower].remove(name)
            if not unmet[follower] and follower not in obstacles:
                cleared.append(follower)
    return {
        name: f"waits for {min(predecessors)}, which cannot be planned"
        for name, predecessors in unmet.items()
        if predecessors and name not in obstacles
    }
