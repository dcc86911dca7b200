"""Times a plan step by step, in the four corners and the likely pass. It shares no code with the engine."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from tests.support.plain_hours import ROUNDING, Hours
from tests.support.plain_levels import Levels, size_faults
from tests.support.plain_people import People
from tests.support.plain_time_off import granted_in
from tests.support.plain_work import LIKELY, PASSES, Work, links_of, resources_of
from wrenchtime.domain.plans import Plan, Situation, Step
from wrenchtime.domain.site import Site
from wrenchtime.domain.tasks import Task
from wrenchtime.domain.time_off import TimeOff


class Timed(NamedTuple):
    start: float
    finish: float
    work: float
    wait: float


class Placed(NamedTuple):
    step: Step
    work: Work
    travel: dict[str, float]
    lanes: list[Timed]

    @property
    def ends(self) -> bool:
        return all(each.finish < math.inf for each in self.lanes)


@dataclass(frozen=True)
class Walk:
    """The steps of a plan so far. They name their modes and units of equipment, and have predecessors first."""

    site: Site
    situation: Situation
    tasks: dict[str, Task]
    """The open ones."""
    time_off: list[TimeOff]
    hours: Hours
    people: People
    levels: Levels
    placed: dict[str, Placed] = field(default_factory=dict)
    last_on: dict[object, str] = field(default_factory=dict)
    """By technician or unit, its latest task."""

    @classmethod
    def begin(cls, site: Site, situation: Situation, time_off: Iterable[TimeOff]) -> "Walk":
        time_off, tasks = list(time_off), {task.id: task for task in site.tasks if task.status == "open"}
        hours = Hours(site, situation.now, time_off)
        people, levels = People.at_first(site, situation, hours), Levels(site, situation)
        return cls(site, situation, tasks, time_off, hours, people, levels)

    def place(self, step: Step) -> Placed:
        """The times that a step would have if it came next, whether or not it may."""
        task = self.tasks[step.task]
        work = Work(self.site, self.situation, self.hours, task.in_mode(step.mode), step)
        travel = {} if work.underway else self.people.travel(task, step)
        ready = [self._ready(work, step, travel, lane) for lane in range(len(PASSES))]
        released = self.people.free_to_team_up(step)
        if not work.underway and released > -math.inf and work.start(ready[LIKELY], LIKELY)[0] < released - ROUNDING:
            ready = [max(each, released) for each in ready]
        lanes = []
        for lane, moment in enumerate(ready):
            start, wait = work.start(moment, lane)
            finishes = [self.placed[name].lanes[lane].finish for name in self._links(work)]
            lanes.append(Timed(start, max([work.done(start, lane), *finishes]), work.minutes[lane], wait))
        return Placed(step, work, travel, lanes)

    def _links(self, work: Work) -> dict[str, float]:
        return {} if work.underway else {name: done for name, done in links_of(work.way).items() if name in self.tasks}

    def _ready(self, work: Work, step: Step, travel: dict[str, float], lane: int) -> float:
        moments = [self.situation.now]
        for resource in resources_of(step):
            last = self.last_on.get(resource)
            free = self.placed[last].lanes[lane].finish if last else self.situation.now
            moments.append(self.hours.of((resource,)).after(free, travel[resource]) if resource in travel else free)
        for name, done in self._links(work).items():
            other = self.placed[name]
            timed = other.lanes[lane]
            moments.append(timed.finish if done == 1 else other.work.done(timed.start, lane, done))
        if not work.underway:
            release, pin = self.site.release_of(work.way), work.way.pin
            limits = (release and PASSES[lane](release), pin and pin.start, step.held_start)
            moments += [each for each in limits if each is not None]
        return max(moments)

    def stands(self, placed: Placed) -> bool:
        step, way, start = placed.step, placed.work.way, placed.lanes[LIKELY].start
        if placed.work.underway:
            return True
        return (
            placed.ends
            and not placed.work.too_long_for_access
            and not any(size_faults(self.tasks[step.task], way, step.technicians))
            and not any(self.levels.crew_faults(way, step.technicians, start))
            and not any(self.levels.trainee_faults(way, step, start))
        )

    def may_begin(self, task: Task) -> bool:
        waits_for = () if task.id in self.situation.underway else task.predecessors
        return all(name in self.placed for name in waits_for if name in self.tasks)

    def then(self, placed: Placed) -> "Walk":
        step, way, likely = placed.step, placed.work.way, placed.lanes[LIKELY]
        return replace(
            self,
            people=self.people.after(way, step, likely.finish),
            levels=self.levels.after(way, step, likely.start, likely.finish, likely.work),
            placed=self.placed | {step.task: placed},
            last_on=self.last_on | dict.fromkeys(resources_of(step), step.task),
        )

    def plan(self) -> Plan:
        return (*(each.step for each in self.placed.values()), *(Step(task="", time_off=x) for x in self.time_off))


def walk_through(site: Site, plan: Plan, situation: Situation) -> Walk:
    """Times every step, and judges none."""
    walk = Walk.begin(site, situation, granted_in(plan, situation))
    for step in plan:
        if step.task:
            placed = walk.place(step)
            assert placed.ends, f"{step.task} is never finished"
            walk = walk.then(placed)
    return walk


def what_stands(site: Site, plan: Plan, situation: Situation) -> Walk:
    """Leaves out the trainees who may not join their steps, and the steps that cannot stand."""
    walk = Walk.begin(site, situation, granted_in(plan, situation))
    for step in plan:
        if step.task and walk.may_begin(walk.tasks[step.task]):
            placed = walk.place(step)
            if step.trainees and not walk.stands(placed):
                placed = walk.place(step.model_copy(update={"trainees": ()}))
            if walk.stands(placed):
                walk = walk.then(placed)
    return walk
