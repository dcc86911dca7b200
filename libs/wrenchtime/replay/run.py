"""The virtual clock: reports work, lets a strategy decide, and carries out what it starts."""

import heapq
import itertools
import math
from collections.abc import Callable, Iterable
from statistics import fmean
from typing import NamedTuple, Protocol

from wrenchtime.domain.plans import Step, Unplanned
from wrenchtime.domain.series import Series
from wrenchtime.domain.tasks import Task
from wrenchtime.domain.times import DAY, WEEK
from wrenchtime.engine.solver import Problem
from wrenchtime.replay import timing, totals
from wrenchtime.replay.floor import Floor, Job, shares_awaited
from wrenchtime.replay.outcome import Executed, Outcome, Totals
from wrenchtime.replay.scenario import Scenario
from wrenchtime.replay.timing import ROUNDING

PATIENCE = 3 * WEEK
"""When nothing has happened for this long and nothing is to come, the work that is left cannot be done."""


class News(NamedTuple):
    reported: list[Task]
    finished: list[str]
    left: list[str]
    """Work that allows a handover, and whose crew has gone home."""


class Supervisor(Protocol):
    """Runs a floor by one strategy."""

    reassigned: int

    def hear(self, news: News) -> Iterable[str]:
        """Called whenever the clock stops, with news or without. Returns the running tasks to interrupt."""

    def next_start(self) -> Job | None:
        """Called until there is none. Its crew is taken at once."""

    def next_look(self) -> float:
        """When the clock is to stop again, even if nothing happens."""


class Replay:
    def __init__(self, scenario: Scenario) -> None:
        self.floor = Floor(scenario.site, scenario.history(), scenario.start)
        self._scenario, self._numbers = scenario, itertools.count()
        self._coming = [(scenario.reported(task), next(self._numbers), task) for task in scenario.tasks()]
        self._count = len(self._coming)
        self._cancelled = {task.id for task in scenario.site.tasks if task.status == "cancelled"}
        self._tasks: dict[str, Task] = {}
        self._left: dict[str, float] = {}
        """By task, the work that is really left, at pace 1."""
        self._ends: dict[str, float] = {}
        self._handovers: dict[str, float] = {}
        """By running task, when its crew goes home and leaves it to the next."""
        self._executed: list[Executed] = []
        self._waits: dict[str, float] = {}
        self._labour, self._last_change = 0.0, scenario.start

    def play(self, supervisor: Supervisor, strategy: str, progress: Callable[[float], object] | None = None) -> Outcome:
        floor, finished = self.floor, 0
        while floor.now < math.inf:
            news = News(finished=self._finish_work(), left=self._leave_work(), reported=self._report_work())
            for task in supervisor.hear(news):
                self._end_stint(task, paused=True)
            while job := supervisor.next_start():
                self._start(job)
            if progress and news.finished:
                finished += len(news.finished)
                progress(finished / self._count)
            if (moment := self._next_moment(supervisor)) == math.inf:
                break
            floor.now = moment
        return self._outcome(strategy, supervisor.reassigned)

    def _finish_work(self) -> list[str]:
        """Work that overlaps another is kept open until that is finished."""
        floor, finished = self.floor, []
        while over := [
            task
            for task, end in self._ends.items()
            if end <= floor.now + ROUNDING and floor.closed.issuperset(floor.open[task].overlaps)
        ]:
            for task in over:
                self._recur(floor.open[task])
                self._end_stint(task, paused=False)
            finished += over
        return finished

    def _leave_work(self) -> list[str]:
        left = [task for task, at in self._handovers.items() if at <= self.floor.now + ROUNDING]
        for task in left:
            self._end_stint(task, paused=True)
        return left

    def _report_work(self) -> list[Task]:
        """What is told of a task leaves out how long it will really take."""
        floor, told = self.floor, []
        while self._coming and self._coming[0][0] <= floor.now:
            task = heapq.heappop(self._coming)[-1]
            self._tasks[task.id], self._last_change = task, floor.now
            after = task.after_without(self._cancelled)
            told.append(task.model_copy(update={"actual": None, "status": "open", "after": after}))
            floor.report(told[-1])
            for name, share in shares_awaited(task):
                self._note_share(name, share)
        return told

    def _recur(self, task: Task) -> None:
        site, end, now = self._scenario.site, self._scenario.end, self.floor.now
        routine = next((each for each in site.active_routines if each.made(task.id)), None)
        if routine is None or end is None:
            return
        series, *covering = (Series.of(each, site.clock) for each in (routine, *site.covering(routine)))
        dates = series.dates_from(series.following(task.release.mean if task.release else now, now))
        date = next(series.uncovered(dates, [each.dates_from(each.first()) for each in covering]), math.inf)
        following = series.occurrence(int(task.id.rpartition("-")[2]) + 1, date) if date <= end else None
        if following and all(each.id != following.id for each in site.tasks):
            heapq.heappush(self._coming, (now, next(self._numbers), following.model_copy(update={"reported": now})))
            self._count += 1

    def _start(self, job: Job) -> None:
        floor, (step, start), name = self.floor, job, job.step.task
        way, crew = floor.way_of(step), step.technicians
        if name not in self._left:
            self._left[name] = self._scenario.actual(self._tasks[name].in_mode(step.mode))
        elif way.handover and set(crew) != set(floor.crews[name]):
            self._left[name] += way.handover
        floor.start(job)
        self._ends[name] = timing.finish_of(
            floor.site, way, step, start, self._left[name] * self._scenario.pace(way, crew)
        )
        if way.handover is not None and (leaves := self._goes_home(step, start, self._ends[name])) is not None:
            self._handovers[name] = leaves
        for share in {share for each in floor.open.values() for other, share in shares_awaited(each) if other == name}:
            self._note_share(name, share)
        if way.emergency:
            self._waits.setdefault(name, start - self._scenario.reported(way))

    def _goes_home(self, step: Step, start: float, finish: float) -> float | None:
        """When the first of a crew leaves a job unfinished, and does not stay on for it."""
        site, ends = self.floor.site, []
        for technician in (site.technician_by_id[name] for name in step.technicians):
            shifts = site.shift_time(technician, (start, start + WEEK)) if technician.has_hours else []
            if shifts and shifts[0][0] <= start + ROUNDING and shifts[0][1] + technician.stay_on + ROUNDING < finish:
                ends.append(shifts[0][1])
        return min(ends, default=None)

    def _note_share(self, name: str, share: float) -> None:
        """Works out when a task that has begun reaches a share of its work."""
        floor = self.floor
        if name not in self._left or name not in floor.open or (name, share) in floor.shares_done:
            return
        job = floor.running.get(name)
        to_do = self._left[name] - (1 - share) * self._scenario.actual(self._tasks[name].in_mode(job and job.step.mode))
        if to_do <= 0:
            floor.shares_done[name, share] = job.start if job else floor.now
        elif job:
            way = floor.way_of(job.step)
            work = to_do * self._scenario.pace(way, job.step.technicians)
            floor.shares_done[name, share] = timing.finish_of(floor.site, way, job.step, job.start, work)

    def _end_stint(self, name: str, *, paused: bool) -> None:
        floor = self.floor
        step, start = floor.running[name]
        task = floor.open[name].in_mode(step.mode)
        pace, due = self._scenario.pace(task, step.technicians), floor.site.due_of(floor.open[name])
        worked = min(floor.worked(name) if paused else math.inf, self._left[name] * pace)
        late_by = floor.now - due.mean if due and not paused and floor.now > due.mean + ROUNDING else 0.0
        self._executed.append(
            Executed(
                task=name,
                technicians=step.technicians,
                start=round(start, 6),
                finish=round(floor.now, 6),
                paused=paused,
                late_by=round(late_by, 6),
                penalty=round(late_by * floor.site.weight_of(task), 6),
                mode=step.mode,
                trainees=step.trainees,
                call_outs=step.call_outs,
            )
        )
        self._left[name] = max(0.0, self._left[name] - worked / pace)
        self._labour, self._last_change = self._labour + worked * len(step.technicians), floor.now
        del self._ends[name]
        self._handovers.pop(name, None)
        (floor.pause if paused else floor.finish)(name)

    def _next_moment(self, supervisor: Supervisor) -> float:
        floor, waiting = self.floor, self.floor.waiting()
        ends = (end for task, end in self._ends.items() if floor.closed.issuperset(floor.open[task].overlaps))
        releases = [moment for task in waiting if (moment := floor.released_at(task)) > floor.now + ROUNDING]
        coming = [moment for moment, *_ in self._coming[:1]]
        certain = min([*ends, *self._handovers.values(), *releases, *coming], default=math.inf)
        if not waiting:
            return certain
        moment = min(certain, supervisor.next_look(), floor.next_opening())
        return moment if certain < math.inf or moment <= self._last_hope(waiting) else math.inf

    def _last_hope(self, waiting: list[Task]) -> float:
        """When waiting any longer is of no use: well after the last change, release, return, stop and dated shift."""
        people = self.floor.site.technicians
        edges = [edge for each in people for period in (*each.absences, *each.overtime) for edge in period.span]
        releases = [release.mean for release in map(self.floor.site.release_of, waiting) if release]
        pins = [task.pin.start for task in waiting if task.pin and task.pin.start is not None]
        site = self.floor.site
        edges += [stop.span[0] for asset in site.assets for stop in asset.stops]
        edges += [site.clock.wall(max(each.roster)) + DAY for each in people if each.roster]
        return max([self._last_change, *releases, *pins, *filter(math.isfinite, edges)]) + PATIENCE

    def _outcome(self, strategy: str, reassigned: int) -> Outcome:
        floor, site = self.floor, self.floor.site
        obstacles = Problem(*floor.remaining()).obstacles if floor.open else {}
        executed = tuple(sorted(self._executed, key=lambda each: each.start))
        tardiness, (calls, cost) = math.fsum(each.penalty for each in executed), totals.cost_of_calls(site, executed)
        lost = totals.downtime(site, self._tasks, executed, self._scenario.start)
        cost += sum(site.asset_by_id[asset].downtime_cost * minutes for asset, minutes in lost.items())
        no_time = "its crew has too little working time left to finish it"
        return Outcome(
            strategy=strategy,
            site=site.name,
            origin=site.clock.text(0),
            seed=self._scenario.seed,
            executed=executed,
            unfinished=tuple(Unplanned(task=name, reason=obstacles.get(name, no_time)) for name in floor.open),
            totals=Totals(
                weighted_tardiness=round(tardiness, 6),
                late_tasks=sum(each.late_by > 0 for each in self._executed),
                reassigned=reassigned,
                tasks=self._count,
                unfinished=len(floor.open),
                labour=round(self._labour, 6),
                breakdown_wait=round(fmean(self._waits.values()), 6) if self._waits else 0.0,
                downtime=round(sum(lost.values()), 6),
                overtime=round(totals.overtime(site, executed), 6),
                call_outs=calls,
                cost=round(tardiness + cost + site.policy.reassign_cost * reassigned, 6),
            ),
        )
