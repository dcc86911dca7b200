"""Times a plan step by step, in the four corners and the likely pass. It shares no code with the engine."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from tests.support.plain_calls import Call, call_of, calls_at_first, summoned
from tests.support.plain_handovers import Crew, Leg, legs_of
from tests.support.plain_hours import ROUNDING, Hours
from tests.support.plain_levels import Levels, same_crew_faults, size_faults
from tests.support.plain_people import People
from tests.support.plain_time_off import granted_in
from tests.support.plain_work import LEAST, LIKELY, MOST, PASSES, Work, links_of, pace_of, reliefs_of, resources_of
from wrenchtime.domain.estimates import Estimate
from wrenchtime.domain.holds import Holds, holds_of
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
    legs: list[list[Leg]]
    """By lane, if other crews may take it over."""
    calls: dict[str, Call]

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
    holds: Holds
    calls: dict[str, Call]
    """By technician, that of their latest task."""
    free: dict[object, list[float]] = field(default_factory=dict)
    """By technician or unit, and then by lane."""
    placed: dict[str, Placed] = field(default_factory=dict)
    last_on: dict[object, str] = field(default_factory=dict)
    """By technician or unit, its latest task."""

    @classmethod
    def begin(cls, site: Site, situation: Situation, time_off: Iterable[TimeOff]) -> "Walk":
        time_off, tasks = list(time_off), {task.id: task for task in site.tasks if task.status == "open"}
        hours = Hours(site, situation.now, time_off)
        people, levels = People.at_first(site, situation, hours), Levels(site, situation)
        holds, calls = holds_of(site, situation.now), calls_at_first(site, situation)
        return cls(site, situation, tasks, time_off, hours, people, levels, holds, calls)

    def place(self, step: Step) -> Placed:
        """The times that a step would have if it came next, whether or not it may. A needless call is dropped."""
        task = self.tasks[step.task]
        work = Work(self.site, self.situation, self.hours, task.in_mode(step.mode), step)
        travel = {} if work.underway else self.people.travel(task, step)
        ready = [self._ready(work, step, travel, lane) for lane in range(len(PASSES))]
        released = self.people.free_to_team_up(step)
        if not work.underway and released > -math.inf and work.start(ready[LIKELY], LIKELY)[0] < released - ROUNDING:
            ready = [max(each, released) for each in ready]
        lanes, legs = [], []
        for lane, moment in enumerate(ready):
            start, wait = work.start(moment, lane)
            finishes = [self.placed[name].lanes[lane].finish for name in self._links(work)]
            if step.handovers:
                legs.append(self._legs(work, step, travel, start, lane))
                finishes += [legs[LEAST][-1].finish, legs[lane][-1].finish]
            else:
                finishes.append(work.done(start, lane))
            lanes.append(Timed(start, max(finishes), work.minutes[lane], wait))
        calls = self._calls(work, travel, lanes[LIKELY])
        if step.call_outs and not calls and not work.underway:
            return self.place(step.model_copy(update={"call_outs": ()}))
        needed = tuple(name for name in step.people if name in calls)
        step = step if needed == step.call_outs else step.model_copy(update={"call_outs": needed})
        return Placed(step, work, travel, lanes, legs, calls)

    def _links(self, work: Work) -> dict[str, float]:
        return {} if work.underway else {name: done for name, done in links_of(work.way).items() if name in self.tasks}

    def _free(self, resource: object, lane: int) -> float:
        return self.free[resource][lane] if resource in self.free else self.situation.now

    def _arrival(self, name: str, travel: dict[str, float], lane: int) -> float:
        return self.hours.of((name,)).after(self._free(name, lane), travel.get(name, 0.0))

    def _ready(self, work: Work, step: Step, travel: dict[str, float], lane: int) -> float:
        moments = [self._ready_for_people(work, step, lane)]
        for name in step.people:
            if name in work.called and not work.underway:
                ready, called_at = max(moments[0], self._free(name, lane)), self._called_at(name)
                if not self._goes_on(work, step, name, travel):
                    called_at = max(called_at, self._release(work.way, lane))
                sets_out = max(
                    self._free(name, lane), summoned(self.site.technician_by_id[name], self.hours, called_at, ready)
                )
                moments.append(self.hours.of((name,), None, work.called).after(sets_out, travel.get(name, 0.0)))
            else:
                moments.append(self._arrival(name, travel, lane))
        return max(moments)

    def _ready_for_people(self, work: Work, step: Step, lane: int) -> float:
        moments = [self.situation.now, *(self._free(each, lane) for each in resources_of(step) if type(each) is tuple)]
        for name, done in self._links(work).items():
            other = self.placed[name]
            timed = other.lanes[lane]
            moments.append(timed.finish if done == 1 else other.work.done(timed.start, lane, done))
        if not work.underway:
            limits = (self._release(work.way, lane), work.way.pin and work.way.pin.start, step.held_start)
            moments += [each for each in limits if each is not None]
        return max(moments)

    def _release(self, way: Task, lane: int) -> float:
        release, parts_come = self.site.release_of(way), self.holds.releases.get(way.id, -math.inf)
        return PASSES[lane](Estimate(*(max(each, parts_come) for each in release))) if release else parts_come

    def _called_at(self, name: str) -> float:
        return self.situation.called.get(name, self.situation.now)

    def _goes_on(self, work: Work, step: Step, name: str, travel: dict[str, float]) -> bool:
        ready = max(self._ready_for_people(work, step, LIKELY), self._free(name, LIKELY))
        return name in self.calls and ready <= self.calls[name].lasts + travel.get(name, 0.0) + ROUNDING

    def _calls(self, work: Work, travel: dict[str, float], likely: Timed) -> dict[str, Call]:
        calls = {}
        for name in work.called if likely.finish < math.inf else ():
            is_new = not (work.underway or self._goes_on(work, work.step, name, travel))
            person = self.site.technician_by_id[name]
            calls[name] = call_of(person, self.hours, likely.start, likely.finish, likely.work, is_new=is_new)
        return {name: call for name, call in calls.items() if call}

    def _legs(self, work: Work, step: Step, travel: dict[str, float], start: float, lane: int) -> list[Leg]:
        reading, way = PASSES[lane], work.way
        crews = [Crew(work.calendar, pace_of(self.site, way, step.technicians, reading), start)]
        for crew in step.handovers:
            free = max(self._arrival(name, travel, lane) for name in crew)
            crews.append(Crew(self.hours.joint(way, crew), pace_of(self.site, way, crew, reading), free))
        return legs_of(crews, start, reading(way.duration), way.handover)

    def stands(self, placed: Placed) -> bool:
        step, way, start = placed.step, placed.work.way, placed.lanes[LIKELY].start
        if placed.work.underway:
            return True
        levels = self.levels.certified_to(placed.lanes[MOST].finish)
        return (
            placed.ends
            and not placed.work.too_long_for_access
            and not any(size_faults(self.tasks[step.task], way, step.technicians))
            and not any(
                fault for crew in (step.technicians, *step.handovers) for fault in levels.crew_faults(way, crew, start)
            )
            and not any(self.levels.trainee_faults(way, step, start))
            and not any(same_crew_faults(way, step, {name: each.step for name, each in self.placed.items()}))
        )

    def may_begin(self, task: Task) -> bool:
        if task.id in self.situation.underway:
            return True
        waits_for = (name for name in task.predecessors if name in self.tasks)
        return task.id not in self.holds.reasons and all(name in self.placed for name in waits_for)

    def then(self, placed: Placed) -> "Walk":
        step, way, likely = placed.step, placed.work.way, placed.lanes[LIKELY]
        free = {resource: [each.finish for each in placed.lanes] for resource in resources_of(step)}
        for name in reliefs_of(step):
            # One who is not needed in some lane may be busy with earlier work for longer than this takes.
            free[name] = [max(each, self._arrival(name, placed.travel, lane)) for lane, each in enumerate(free[name])]
        return replace(
            self,
            people=self.people.after(way, step, likely.finish),
            levels=self.levels.after(way, step, likely.start, likely.finish, likely.work),
            placed=self.placed | {step.task: placed},
            last_on=self.last_on | dict.fromkeys(resources_of(step), step.task),
            free=self.free | free,
            calls={name: call for name, call in self.calls.items() if name not in free} | placed.calls,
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
    """Leaves out the trainees and reliefs who may not join their steps, and the steps that cannot stand."""
    walk = Walk.begin(site, situation, granted_in(plan, situation))
    for step in plan:
        if step.task and walk.may_begin(walk.tasks[step.task]):
            placed = walk.place(step)
            if step.trainees and not walk.stands(placed):
                placed = walk.place(step.model_copy(update={"trainees": ()}))
            if step.handovers and not walk.stands(placed):
                placed = walk.place(step.model_copy(update={"handovers": ()}))
            if walk.stands(placed):
                walk = walk.then(placed)
    return walk
