"""Finds the tasks that cannot be done at all, and says what each is missing."""

import math
from collections import defaultdict
from collections.abc import Collection
from functools import reduce

from wrenchtime.domain import spans
from wrenchtime.domain.references import has_room_for
from wrenchtime.domain.site import Site
from wrenchtime.domain.tasks import Task
from wrenchtime.domain.times import spoken_duration
from wrenchtime.engine.arrays import EPSILON, SPLIT_NEVER
from wrenchtime.engine.rosters import usual_week
from wrenchtime.engine.trades import Trade, Workforce


def find_obstacles(site: Site, workforce: Workforce, underway: Collection[str]) -> dict[str, str]:
    """The reason for each open task that no plan can hold. Work that is underway has none."""
    known = {task.id for task in site.tasks}
    waiting = {task.id: task for task in site.tasks if task.status == "open" and task.id not in underway}
    obstacles = {}
    for task in waiting.values():
        reason = _in_every_mode(site, workforce, task) if task.modes else obstacle_to(site, workforce, task)
        if task.after:
            reason = reason or _unknown_predecessor(task, known)
        if reason:
            obstacles[task.id] = reason
    return obstacles | _held_up(waiting, obstacles)


def obstacle_to(site: Site, workforce: Workforce, way: Task) -> str | None:
    """What rules out a task in one mode, whatever it comes after."""
    trade = workforce.trades[workforce.trade_of(way)]
    reason = trade.obstacle
    if way.equipment:
        reason = reason or _missing_equipment(way, {kind.id: kind.units for kind in site.equipment})
    if not reason and way.split != "any" and workforce.access_to(way):
        reason = _access_too_short(workforce, way, trade)
    if not reason and workforce.time_may_run_out and not way.needs:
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


def _access_too_short(workforce: Workforce, task: Task, trade: Trade) -> str | None:
    longest = usual_week(workforce.access_to(task)).longest[SPLIT_NEVER]
    paces = {each: workforce.technicians[each].pace(None if task.needs else task.skill).least for each in trade.able}
    fastest = [*trade.pinned, *sorted(trade.others, key=paces.__getitem__)][: trade.size]
    work = task.duration.least * max((paces[member] for member in fastest), default=1.0)
    if work <= longest + EPSILON:
        return None
    return (
        f"takes at least {spoken_duration(work)} and may not be split, "
        f"but the longest access window of {task.asset} is {spoken_duration(longest)}"
    )


def _too_little_time(site: Site, workforce: Workforce, task: Task) -> str | None:
    """Whether time runs out for every crew that could do a task before it could finish."""
    crews, now = workforce.trades[workforce.trade_of(task)].crews, workforce.now
    pinned_start = task.pin.start if task.pin and task.pin.start is not None else now
    release = site.release_of(task)
    start = max(now, pinned_start, release.most if release else now)
    for crew in crews:
        end = now + workforce.time_left(crew)
        if end == math.inf:
            return None
        if end > start:
            members = [site.technicians[member] for member in crew]
            together = reduce(spans.intersection, (site.working_time(each, (start, end)) for each in members))
            work = task.duration.most * site.pace_of(task, (each.id for each in members)).most
            if together and spans.length(together) + EPSILON >= work:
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
