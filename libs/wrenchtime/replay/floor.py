"""The shop floor of a replay: what is known, who is busy, and what may start. It holds nothing of the future."""

import math
from collections import Counter
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from wrenchtime.domain import spans
from wrenchtime.domain.estimates import Estimate
from wrenchtime.domain.plans import Position, Situation, Step, Team
from wrenchtime.domain.site import Site
from wrenchtime.domain.spans import Span
from wrenchtime.domain.tasks import Pin, Task
from wrenchtime.domain.times import DAY, WEEK
from wrenchtime.ledger import work
from wrenchtime.ledger.records import Stint
from wrenchtime.live.teams import shift_at
from wrenchtime.replay import timing
from wrenchtime.replay.timing import ROUNDING

TIMING_ERROR = 1e-3
"""Travel and waits are given rounded."""

Crew = tuple[str, ...]


class Job(NamedTuple):
    """A step that its crew has taken on. They may have to travel or wait before its `start`."""

    step: Step
    start: float


class Floor:
    def __init__(self, site: Site, history: list[Task], now: float) -> None:
        self.site, self.now = site.with_(tasks=tuple(history), routines=(), channels=(), plan=()), now
        self.open: dict[str, Task] = {}
        """The tasks that have been reported and are not finished."""
        self.running: dict[str, Job] = {}
        self.closed = {task.id for task in history}
        self.crews: dict[str, Crew] = {}
        """By task, who last worked on it."""
        self.shares_done: dict[tuple[str, float], float] = {}
        """By task and share that other work waits for, when the work reaches it."""
        self._busy: set[str] = set()
        self._units = Counter({kind.id: kind.units for kind in site.equipment})
        self._parts_taken: Counter[str] = Counter()
        self._places: dict[str, str | None] = {}
        self._teams: dict[str, Team] = {}
        self._not_before: dict[tuple[str, Crew, int | None], float] = {}
        self._weeks: dict[tuple[str, int], list[Span]] = {}

    def staff(self, site: Site) -> None:
        """Takes over a site's technicians, with the time off that they have been given."""
        if site.technicians is not self.site.technicians:
            self.site, self._weeks = self.site.with_(technicians=site.technicians), {}

    def report(self, task: Task) -> None:
        self.open[task.id] = task
        if task.emergency and any(asset.open_when_down for asset in self.site.lineage(task.asset)):
            self._not_before.clear()

    def waiting(self) -> list[Task]:
        return [task for task in self.open.values() if task.id not in self.running]

    def idle(self) -> list[str]:
        return [name for name in self.site.technician_by_id if name not in self._busy]

    def at_work(self, name: str) -> bool:
        if self.site.technician_by_id[name].always_at_work:
            return True
        return any(start <= self.now + ROUNDING < end - ROUNDING for start, end in self._hours(name))

    def next_opening(self) -> float:
        """When somebody next comes to work, or a start that could not be made is worth trying again."""
        varying = [each for each in self.site.technicians if not each.always_at_work]
        moments = [start for each in varying for start, _ in self._hours(each.id)]
        calls = (self.site.on_call_time(each, self._fortnight()) for each in varying if each.on_call)
        moments += [start for windows in calls for start, _ in windows]
        moments += [self._fortnight()[1]] * bool(varying)
        moments += [*self._not_before.values(), *self.shares_done.values(), *(t.until for t in self._teams.values())]
        return min((each for each in moments if each > self.now + ROUNDING), default=math.inf)

    def released_at(self, task: Task) -> float:
        """Infinite while it is held with no end, or lacks a part that no delivery brings."""
        if task.id in self.crews:
            return self.now
        release, moments = self.site.release_of(task), [self.now]
        moments += [release.mean] if release else []
        moments += [task.pin.start] if task.pin and task.pin.start is not None else []
        moments += [math.inf if task.hold_until is None else task.hold_until] if task.hold else []
        for name in task.parts.keys() & self.site.part_by_id.keys():
            there = self.site.part_by_id[name].covers_from(self._parts_taken[name] + task.parts[name], self.now)
            moments.append(math.inf if there is None else there)
        return max(moments)

    def is_ready(self, task: Task) -> bool:
        """Whether a task waits for nothing but a crew, equipment and access."""
        if self.released_at(task) > self.now + ROUNDING:
            return False
        shares = dict(shares_awaited(task))
        unfinished = (name for name in task.predecessors if name not in self.closed)
        return all(
            self.shares_done.get((name, shares.get(name, 1)), math.inf) <= self.now + ROUNDING for name in unfinished
        )

    def is_free_for(self, step: Step) -> bool:
        way = self.open[step.task].in_mode(step.mode)
        return self._busy.isdisjoint(step.people) and all(self._units[kind] >= n for kind, n in way.equipment.items())

    def bound_to(self, task: Task) -> Crew:
        """Those who must be in its crew."""
        if task.pin and task.pin.technicians:
            return task.pin.technicians
        return next((self.crews[name][: task.least_crew] for name in task.same_crew_as if name in self.crews), ())

    def way_of(self, step: Step) -> Task:
        """The task as a step does it. Work on a machine that a breakdown has opened goes on to its end."""
        way = self.open[step.task].in_mode(step.mode)
        if any(asset.open_when_down for asset in self.site.lineage(way.asset)):
            known = self.site.with_(tasks=tuple(each for each in self.open.values() if each.emergency))
            if known.access_of(way, self.now) != self.site.access_of(way, self.now):
                way = way.model_copy(update={"needs_access": False})
        return way.model_copy(update={"split": "any"}) if step.task in self.crews else way

    def set_out(self, step: Step) -> Job | None:
        """The job, if its crew could set out now and not stand idle when they get there."""
        crew, key = step.technicians, (step.task, step.technicians, step.mode)
        if self._not_before.get(key, -math.inf) > self.now + ROUNDING or not self.is_free_for(step):
            return None
        teams = (self._teams[name] for name in crew if name in self._teams)
        if any(team.until > self.now + ROUNDING and set(team.members) != set(crew) for team in teams):
            return None
        way, people = self.way_of(step), [self.site.technician_by_id[name] for name in crew]
        certified = all(each.certified_until(skill) == math.inf for each in people for skill in way.skills)
        if timing.runs_straight_through(self.site, way, crew) and certified and not self.site.travel:
            return Job(step, self.now)
        if (timed := timing.start_of(self.site, way, step, self.now, self._places)) is None:
            self._not_before[key] = self.now + WEEK
            return None
        notice = max((each.on_call.notice for each in people if each.on_call and each.id in timed.call_outs), default=0)
        leave = timed.likely_start - timed.wait - max(timed.travel.values(), default=0.0) - notice
        if leave > self.now + TIMING_ERROR:
            self._not_before[key] = leave
            return None
        return Job(step.model_copy(update={"call_outs": timed.call_outs}), max(self.now, timed.likely_start))

    def next_in_line(self, plan: Iterable[Step]) -> Iterator[Step]:
        """The steps that are ready, with nothing ahead of them on any of their people and units."""
        taken: set[object] = set()
        for step in plan:
            if step.task in self.open and step.task not in self.running:
                needs = [*step.people, *((kind, unit) for kind, held in step.equipment.items() for unit in held)]
                if taken.isdisjoint(needs) and self.is_free_for(step) and self.is_ready(self.open[step.task]):
                    yield step
                taken.update(needs)

    def worked(self, task: str) -> float:
        """The working minutes of a running job so far."""
        step, start = self.running[task]
        return work.minutes_worked(self.site, Stint(step.technicians, start, self.now, self.way_of(step)), self.now)

    def remaining(self) -> tuple[Site, Situation]:
        """The open work as a planner would put it, with work in progress cut down to its likely rest."""
        parts = (each.model_copy(update={"stock": each.stock - self._parts_taken[each.id]}) for each in self.site.parts)
        situation = Situation(
            now=self.now,
            underway={name: job.step.technicians for name, job in self.running.items()},
            positions={name: Position(location=place) for name, place in self._places.items()},
            levels_stand=True,
        )
        return self.site.with_(tasks=tuple(map(self._rest_of, self.open.values())), parts=tuple(parts)), situation

    def start(self, job: Job) -> None:
        step, task = job.step, self.open[job.step.task]
        if task.id not in self.crews:
            self._parts_taken.update(task.parts)
        self.running[task.id], self.crews[task.id] = job, step.technicians
        self._busy.update(step.people)
        self._units.subtract(task.in_mode(step.mode).equipment)
        if place := self.site.location_of(task):
            self._places |= dict.fromkeys(step.people, place)
        for name in step.people if self.site.policy.fixed_teams else ():
            if shift := shift_at(self.site, self.site.technician_by_id[name], job.start):
                self._teams[name] = Team(members=step.people, until=shift[1])
        self._not_before = {
            key: moment
            for key, moment in self._not_before.items()
            if key[0] != task.id and self._busy.isdisjoint(key[1])
        }

    def pause(self, task: str) -> None:
        """What is left of it keeps its mode."""
        step = self.running.pop(task).step
        self.open[task] = self.open[task].in_mode(step.mode)
        self._busy.difference_update(step.people)
        self._units.update(self.open[task].equipment)
        self.shares_done = {key: at for key, at in self.shares_done.items() if key[0] != task or at <= self.now}

    def finish(self, task: str) -> None:
        self.pause(task)
        del self.open[task]
        self.closed.add(task)

    def _rest_of(self, task: Task) -> Task:
        changes: dict[str, object] = {"after": task.after_without(self.closed)} if task.after else {}
        if not self.closed.isdisjoint(task.same_crew_as) and not task.pin and (crew := self.bound_to(task)):
            changes["pin"] = Pin(technicians=crew)
        if task.id in self.crews:
            changes["parts"] = {}
        if job := self.running.get(task.id):
            task = task.in_mode(job.step.mode)
            done = self.worked(task.id) / self.site.pace_of(task, job.step.technicians).mean
            changes |= {"duration": Estimate(*(max(0.0, corner - done) for corner in task.duration)), "after": ()}
        return task.model_copy(update=changes) if changes else task

    def _fortnight(self) -> Span:
        week = math.floor(self.now / WEEK)
        return week * WEEK - DAY, (week + 2) * WEEK

    def _hours(self, name: str) -> list[Span]:
        key = name, math.floor(self.now / WEEK)
        if key not in self._weeks:
            self._weeks[key] = spans.union(self.site.working_time(self.site.technician_by_id[name], self._fortnight()))
        return self._weeks[key]


def shares_awaited(task: Task) -> Iterator[tuple[str, float]]:
    """The predecessors that it overlaps, each with the share of its work that must be done first."""
    return ((link.task, link.done) for link in task.after if not isinstance(link, str) and link.done < 1)
