"""Times and scores a plan straight from their definitions. It is slow, and shares no code with the engine."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterable
from datetime import UTC, datetime
from functools import cache, reduce
from statistics import fmean, pstdev
from typing import NamedTuple

from wrenchtime.domain import spans
from wrenchtime.domain.estimates import Estimate
from wrenchtime.domain.plans import Plan, Situation, Step
from wrenchtime.domain.site import Site
from wrenchtime.domain.spans import Span
from wrenchtime.domain.tasks import Task
from wrenchtime.domain.technicians import Technician
from wrenchtime.domain.times import WEEK

ROUNDING = 1e-7
LOOK_AHEAD = 30 * WEEK

Reading = Callable[[Estimate], float]
"""Picks the value of an estimate for one pass."""

CORNERS: tuple[Reading, ...] = tuple(lambda estimate, k=k: estimate[k] for k in range(4))


def likely(estimate: Estimate) -> float:
    return estimate.mean


class Timed(NamedTuple):
    start: float
    finish: float
    work: float


class Hours:
    """When the crews of a site work, from a minute on."""

    def __init__(self, site: Site, now: float) -> None:
        self._site, self._within = site, (now, now + LOOK_AHEAD)
        self._ordinary = Site.model_validate({"site": "usual", "origin": datetime(2024, 1, 1, tzinfo=UTC)})
        self.working, self.stretches, self.longest = cache(self._working), cache(self._stretches), cache(self._longest)

    def _members(self, crew: Iterable[str]) -> list[Technician]:
        return [self._site.technician_by_id[name] for name in crew if name in self._site.technician_by_id]

    def _working(self, crew: tuple[str, ...]) -> list[Span]:
        return _together(self._site.working_time, self._members(crew), self._within)

    def _stretches(self, crew: tuple[str, ...], split: str) -> list[Span]:
        """The stretches that work with a rule of `split` must stay inside."""
        time_of = self._site.working_time if split == "never" else self._site.shift_time
        return _together(time_of, self._members(crew), self._within)

    def _longest(self, crew: tuple[str, ...], split: str) -> float:
        """The most work that fits in one such stretch, in weeks with nothing but shifts in them."""
        members = [each.model_copy(update={"absences": (), "overtime": ()}) for each in self._members(crew)]
        site, weeks = self._ordinary, (0.0, 3 * WEEK)
        working = _together(site.working_time, members, weeks)
        stretches = working if split == "never" else _together(site.shift_time, members, weeks)
        if stretches == [weeks]:
            return math.inf
        return max((spans.length(spans.intersection(working, [each])) for each in stretches), default=0.0)


def _together(time_of: Callable[..., list[Span]], members: list[Technician], within: Span) -> list[Span]:
    return reduce(spans.intersection, (time_of(each, within) for each in members), [within])


def work_of(site: Site, task: Task, crew: Iterable[str], reading: Reading) -> float:
    known = site.technician_by_id
    paces = [reading(known[name].pace(task.skill)) for name in crew if name in known]
    return reading(task.duration) * max(paces, default=1.0)


def plain_times(site: Site, plan: Plan, situation: Situation, reading: Reading, hours: Hours) -> dict[str, Timed]:
    """One forward pass. The plan must name its units of equipment, and have predecessors first."""
    tasks, times = {task.id: task for task in site.tasks}, {}
    free: dict[object, float] = defaultdict(lambda: situation.now)
    for step in plan:
        task, underway = tasks[step.task], step.task in situation.underway
        waits = [situation.now, *(free[resource] for resource in resources_of(step))]
        if not underway:
            waits += [times[name].finish for name in task.after if tasks[name].status == "open"]
            waits += [reading(task.release)] if task.release else []
            waits += [task.pin.start] if task.pin and task.pin.start is not None else []
        work = work_of(site, task, step.technicians, reading)
        start, finish = _span(site, hours, task, step.technicians, max(waits), work, underway)
        times[step.task] = Timed(start, finish, work)
        free.update(dict.fromkeys(resources_of(step), finish))
    return times


def resources_of(step: Step) -> list[object]:
    return [*step.technicians, *((kind, unit) for kind, units in step.equipment.items() for unit in units)]


def unbroken_work(site: Site, hours: Hours, task: Task, crew: tuple[str, ...], work: float) -> float:
    """How much of the work may not be split. Work that can never fit is split freely."""
    if task.split == "any" or work_of(site, task, crew, CORNERS[0]) > hours.longest(crew, task.split) + ROUNDING:
        return 0.0
    return min(work, hours.longest(crew, task.split))


def off_the_clock(site: Site, hours: Hours, task: Task, crew: tuple[str, ...]) -> bool:
    """Whether work that is underway outlasts all the hours that its crew has left, and so goes on regardless."""
    working = hours.working(crew)
    return not working or spans.length(working) + ROUNDING < work_of(site, task, crew, CORNERS[3])


def _span(
    site: Site, hours: Hours, task: Task, crew: tuple[str, ...], ready: float, work: float, underway: bool
) -> Span:
    if underway and off_the_clock(site, hours, task, crew):
        return ready, ready + work
    working = [(max(opens, ready), closes) for opens, closes in hours.working(crew) if closes > ready + ROUNDING]
    if not underway and (unbroken := unbroken_work(site, hours, task, crew, work)):
        parts = (spans.intersection(working, [stretch]) for stretch in hours.stretches(crew, task.split))
        start = next(part[0][0] for part in parts if part and spans.length(part) >= unbroken - ROUNDING)
        working = spans.intersection(working, [(start, math.inf)])
    for opens, closes in working:
        if work <= closes - opens + ROUNDING:
            return working[0][0], opens + work
        work -= closes - opens
    raise AssertionError(f"{task.id} is never finished")


def on_time(finish: list[float], due: Estimate | None) -> float:
    if due is None or finish[3] <= due[0] + ROUNDING:
        return 1.0
    if finish[2] >= due[1]:
        return 0.0
    return 1 - (finish[3] - due[0]) / ((finish[3] - finish[2]) + (due[1] - due[0]))


def plain_scores(site: Site, plan: Plan, situation: Situation) -> tuple[dict[str, object], list[dict[str, Timed]]]:
    """The scores by their names in a result, and the times of the four corners and then the likely pass."""
    hours = Hours(site, situation.now)
    *corners, means = passes = [plain_times(site, plan, situation, each, hours) for each in (*CORNERS, likely)]
    tasks = [task for task in site.tasks if task.id in means]
    due = {task.id: site.due_of(task) for task in tasks}
    weight = {task.id: site.weight_of(task) for task in tasks}

    tardiness = [
        sum(weight[name] * max(0.0, times[name].finish - date[3 - k]) for name, date in due.items() if date)
        for k, times in enumerate(corners)
    ]
    sure = sum(weight[name] * on_time([times[name].finish for times in corners], due[name]) for name in due)
    loads = [
        sum(fmean(times[step.task].work for times in corners) for step in plan if technician.id in step.technicians)
        for technician in site.technicians
    ]
    reassigned = sum(not set(situation.held.get(step.task, ())) <= set(step.technicians) for step in plan)
    scores = {
        "cost": fmean(tardiness) + site.policy.reassign_cost * reassigned,
        "weighted_tardiness": tuple(tardiness),
        "robustness": sure / sum(weight.values()) if sum(weight.values()) else 1.0,
        "late_tasks": sum(means[name].finish > date.mean + ROUNDING for name, date in due.items() if date),
        "load_deviation": pstdev(loads) if loads else 0.0,
        "reassigned": reassigned,
        "makespan": tuple(max((each.finish for each in times.values()), default=situation.now) for times in corners),
    }
    return scores, passes
