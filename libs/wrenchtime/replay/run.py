"""The virtual clock: reports work, lets a strategy decide, and carries out what it starts."""

import heapq
import itertools
import math
from collections.abc import Callable, Iterable
from statistics import fmean
from typing import NamedTuple, Protocol

from wrenchtime.domain.estimates import Estimate
from wrenchtime.domain.plans import Situation, Step, Unplanned
from wrenchtime.domain.series import Series
from wrenchtime.domain.tasks import Task
from wrenchtime.domain.times import WEEK
from wrenchtime.engine.problem import Problem
from wrenchtime.replay.floor import Floor
from wrenchtime.replay.hours import ROUNDING
from wrenchtime.replay.outcome import Executed, Outcome, Totals
from wrenchtime.replay.scenario import Scenario

PATIENCE = 3 * WEEK
"""When nothing has happened for this long and nothing is to come, the work that is left cannot be done."""


class News(NamedTuple):
    reported: list[Task]
    finished: list[str]


class Supervisor(Protocol):
    """Runs a floor by one strategy."""

    reassigned: int

    def hear(self, news: News) -> Iterable[str]:
        """Called whenever the clock stops, with news or without. Returns the running tasks to interrupt."""

    def next_start(self) -> Step | None:
        """Called until there is none. The step is started at once."""

    def next_look(self) -> float:
        """When the clock is to stop again, even if nothing happens."""


class Replay:
    def __init__(self, scenario: Scenario) -> None:
        self.floor = Floor(scenario.site, scenario.history(), scenario.start)
        self._scenario, self._numbers = scenario, itertools.count()
        self._coming = [(scenario.reported(task), next(self._numbers), task) for task in scenario.tasks()]
        self._count = len(self._coming)
        self._cancelled = {task.id for task in scenario.site.tasks if task.status == "cancelled"}
        self._left: dict[str, float] = {}
        """By task, the work that is really left, at pace 1."""
        self._ends: dict[str, float] = {}
        self._executed: list[Executed] = []
        self._waits: dict[str, float] = {}
        self._labour, self._last_change = 0.0, scenario.start

    def play(self, supervisor: Supervisor, strategy: str, progress: Callable[[float], object] | None = None) -> Outcome:
        floor, finished = self.floor, 0
        while floor.now < math.inf:
            news = News(finished=self._finish_work(), reported=self._report_work())
            for task in supervisor.hear(news):
                self._end_stint(task, paused=True)
            while step := supervisor.next_start():
                self._start(floor.open[step.task], step.technicians)
            if progress and news.finished:
                finished += len(news.finished)
                progress(finished / self._count)
            if (moment := self._next_moment(supervisor)) == math.inf:
                break
            floor.now = moment
        return self._outcome(strategy, supervisor.reassigned)

    def _finish_work(self) -> list[str]:
        over = [task for task, end in self._ends.items() if end <= self.floor.now]
        for task in over:
            self._recur(self.floor.open[task])
            self._end_stint(task, paused=False)
        return over

    def _report_work(self) -> list[Task]:
        """What is told of a task leaves out how long it will really take."""
        floor, told = self.floor, []
        while self._coming and self._coming[0][0] <= floor.now:
            task = heapq.heappop(self._coming)[-1]
            self._left[task.id], self._last_change = self._scenario.actual(task), floor.now
            after = task.after_without(self._cancelled)
            floor.open[task.id] = task.model_copy(update={"actual": None, "status": "open", "after": after})
            told.append(floor.open[task.id])
        return told

    def _recur(self, task: Task) -> None:
        scenario, now = self._scenario, self.floor.now
        for routine in scenario.site.routines if scenario.end is not None else ():
            number = task.id.rpartition("-")[2]
            series = Series.of(routine, scenario.site.clock)
            date = series.following((task.release or Estimate.exactly(now)).mean, now)
            if date is None:
                continue
            following = series.occurrence(int(number) + 1, date) if routine.made(task.id) else None
            if (
                following
                and date <= (scenario.end or 0)
                and all(each.id != following.id for each in scenario.site.tasks)
            ):
                heapq.heappush(self._coming, (now, next(self._numbers), following.model_copy(update={"reported": now})))
                self._count += 1

    def _start(self, task: Task, crew: tuple[str, ...]) -> None:
        floor = self.floor
        floor.start(task, crew)
        self._ends[task.id] = floor.hours.finish(crew, floor.now, self._left[task.id] * self._scenario.pace(task, crew))
        if task.corrective:
            self._waits.setdefault(task.id, floor.now - self._scenario.reported(task))

    def _end_stint(self, name: str, *, paused: bool) -> None:
        floor = self.floor
        task, (crew, since) = floor.open[name], floor.running[name]
        worked, due = floor.hours.worked(crew, since, floor.now), floor.site.due_of(task)
        late_by = floor.now - due.mean if due and not paused and floor.now > due.mean + ROUNDING else 0.0
        self._executed.append(
            Executed(
                task=name,
                technicians=crew,
                start=round(since, 6),
                finish=round(floor.now, 6),
                paused=paused,
                late_by=round(late_by, 6),
                penalty=round(late_by * floor.site.weight_of(task), 6),
            )
        )
        self._left[name] = max(0.0, self._left[name] - worked / self._scenario.pace(task, crew))
        self._labour, self._last_change = self._labour + worked * len(crew), floor.now
        del self._ends[name]
        (floor.pause if paused else floor.finish)(name)

    def _next_moment(self, supervisor: Supervisor) -> float:
        floor, waiting = self.floor, self.floor.waiting()
        releases = [moment for task in waiting if (moment := floor.released_at(task)) > floor.now + ROUNDING]
        certain = min([*self._ends.values(), *releases, *(moment for moment, *_ in self._coming[:1])], default=math.inf)
        if not waiting:
            return certain
        arrivals = [floor.hours.next_arrival(name, floor.now) for name in floor.site.technician_by_id]
        moment = min([certain, supervisor.next_look(), *arrivals])
        return moment if certain < math.inf or moment <= self._last_hope(waiting) else math.inf

    def _last_hope(self, waiting: list[Task]) -> float:
        """When waiting any longer is of no use: well after the last change, release, return and overtime."""
        people = self.floor.site.technicians
        edges = [edge for each in people for period in (*each.absences, *each.overtime) for edge in period.span]
        releases = [release.mean for release in map(self.floor.site.release_of, waiting) if release]
        pins = [task.pin.start for task in waiting if task.pin and task.pin.start is not None]
        return max([self._last_change, *releases, *pins, *filter(math.isfinite, edges)]) + PATIENCE

    def _outcome(self, strategy: str, reassigned: int) -> Outcome:
        floor, site = self.floor, self.floor.site
        left = site.with_(tasks=tuple(floor.remaining()))
        obstacles = Problem(left, Situation(now=floor.now)).obstacles if floor.open else {}
        no_time = "its crew has too little working time left to finish it"
        return Outcome(
            strategy=strategy,
            site=site.name,
            origin=site.clock.text(0),
            seed=self._scenario.seed,
            executed=tuple(sorted(self._executed, key=lambda each: each.start)),
            unfinished=tuple(Unplanned(task=name, reason=obstacles.get(name, no_time)) for name in floor.open),
            totals=Totals(
                weighted_tardiness=round(math.fsum(each.penalty for each in self._executed), 6),
                late_tasks=sum(each.late_by > 0 for each in self._executed),
                reassigned=reassigned,
                tasks=self._count,
                unfinished=len(floor.open),
                labour=round(self._labour, 6),
                breakdown_wait=round(fmean(self._waits.values()), 6) if self._waits else 0.0,
            ),
        )
