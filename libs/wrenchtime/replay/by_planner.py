"""Runs a floor by the live planner: its own decisions and the evaluator's, with only the streams left out."""

import itertools
import math
from collections.abc import Iterator
from typing import Any

from wrenchtime.domain.events import Event, ProgressData, ProgressEvent, TaskData, TaskEvent
from wrenchtime.domain.plans import Assignment, Plan
from wrenchtime.domain.site import FiledStep
from wrenchtime.domain.tasks import Pin, Task, TaskFields
from wrenchtime.domain.times import HOUR
from wrenchtime.ledger.inputs import EventsAccepted, Input, SiteFiled
from wrenchtime.ledger.outputs import WITHDRAWN
from wrenchtime.ledger.presence import site_as_staffed
from wrenchtime.ledger.state import SiteState
from wrenchtime.ledger.turn import Turn
from wrenchtime.live import timetable
from wrenchtime.live.decide import decide, polish
from wrenchtime.live.effort import Effort
from wrenchtime.live.evaluation import evaluate
from wrenchtime.live.waking import next_wake
from wrenchtime.replay.floor import Floor, Job
from wrenchtime.replay.run import News
from wrenchtime.replay.timing import ROUNDING

LOOK_EVERY = 15.0
"""With no news, the planner looks at the clock this often. Live, it does so every minute."""
DISTANT = 8 * HOUR


class ByPlanner:
    def __init__(self, floor: Floor, effort: Effort, plan: Plan) -> None:
        self._floor, self._effort, self._first_plan = floor, effort, plan
        # Nobody is there to approve a plan, and the floor reports all that it does.
        policy = floor.site.policy.model_copy(update={"approval": "auto", "progress": "reported"})
        self._site = floor.site.with_(policy=policy)
        self.state = SiteState.empty(self._site, floor.now)
        self.reassigned = self.messages = 0
        self._looked_at: float | None = None
        self._unsent: list[Event] = []
        """Starts go with the next news, which saves a search that would find nothing new."""
        self._distant: list[Event] = []
        """So do requests for work that is far off, unless that news is of more pressing work."""
        self._ids = itertools.count(1)

    def hear(self, news: News) -> list[str]:
        floor = self._floor
        if self._looked_at is None:
            self._decide(self._site_file(news.reported))
            return []
        distant = floor.now + max(floor.site.policy.notice, DISTANT)
        pressing = [task for task in news.reported if task.emergency or floor.released_at(task) <= distant]
        self._distant += [self._report(task) for task in news.reported if task not in pressing]
        if not (pressing or news.finished or news.left or floor.now >= self._next_turn()):
            return []
        events, self._unsent = self._unsent + [self._progress("task.completed", name) for name in news.finished], []
        events += [self._progress("task.paused", name) for name in news.left]
        if pressing:
            events += map(self._report, pressing)
        else:
            events, self._distant = events + self._distant, []
        self._decide(_accepted(events))
        return self._interruptions()

    def next_start(self) -> Job | None:
        """People set out as the schedule says, so work starts at its likely time. If that has passed, it is retimed."""
        floor, schedule = self._floor, self.state.schedule
        due = next((each for each in self._next_in_line() if self._start_of(each) <= floor.now + ROUNDING), None)
        if due is None:
            return None
        if max(due.likely_start, schedule.timed_at) < floor.now - ROUNDING:
            self._retime()
            return self.next_start()
        task, step = floor.open[due.task], due.step()
        self._unsent.append(
            self._progress("task.started", task.id, step.technicians, trainees=step.trainees, mode=step.mode)
        )
        steady = all(floor.site.technician_by_id[name].always_at_work for name in step.technicians)
        if not (task.interruptible or steady or task.handover is not None):
            # Or the planner would hand it over at the end of a shift, and in a replay it runs to its end.
            self._unsent.append(self._update("task.updated", task, {"pin": Pin(technicians=step.technicians)}))
        return Job(step if task.modes else step.model_copy(update={"mode": None}), floor.now)

    def next_look(self) -> float:
        starts = (self._start_of(each) for each in self._next_in_line())
        return min([self._next_turn(), *(start for start in starts if start > self._floor.now + ROUNDING)])

    def _next_in_line(self) -> Iterator[Assignment]:
        schedule = self.state.schedule
        return (schedule.by_task[step.task] for step in self._floor.next_in_line(schedule.option.assignments))

    def _start_of(self, assignment: Assignment) -> float:
        """What is to start as soon as the planner has decided starts at once, as no time passes for that."""
        at_once = assignment.likely_start <= self.state.schedule.timed_at + ROUNDING
        return min(self._floor.now, assignment.likely_start) if at_once else assignment.likely_start

    def _retime(self) -> None:
        events, self._unsent = self._unsent, []
        self._decide(_accepted(events))
        if self.state.schedule.timed_at < self._floor.now - ROUNDING:
            turn = Turn(self.state.copy(), self._floor.now)
            timetable.retime(turn)
            self.state = turn.state

    def _next_turn(self) -> float:
        """What it has not heard of yet is always a reason to look."""
        wake = self._floor.now if self._unsent or self._distant else next_wake(self.state)
        return math.inf if wake is None else max(wake, (self._looked_at or 0.0) + self._pause())

    def _pause(self) -> float:
        """Work that is planned and does not start may never do so. Looks then grow rare, so that the replay ends."""
        floor = self._floor
        return LOOK_EVERY if floor.running or self._unsent or self._distant else 16 * LOOK_EVERY

    def _decide(self, message: Input) -> None:
        """Plays a turn, and those that follow from it. The evaluators answer at once."""
        now, inputs = self._floor.now, [message]
        self._looked_at = now
        while True:
            settles = not inputs and self.state.planning.settles_by is not None and not self.state.planning.busy
            turn = (settles and polish(self.state, now, self._effort, bool)) or decide(
                self.state, inputs, now, self._effort
            )
            self.state = turn.state
            self._count_messages(turn)
            if turn.candidates:
                inputs = [evaluate(turn.candidates, runs=0, resident=self.state.resident)]
            elif self.state.planning.busy:
                # After a burst it waits for the fraction of a second in which more might come.
                now, inputs = max(now, next_wake(self.state) or now), []
            elif self.state.planning.settles_by is not None:
                inputs = []
            else:
                self._floor.staff(site_as_staffed(self.state))
                return

    def _count_messages(self, turn: Turn) -> None:
        """Work that goes to the next shift at a handover is taken from nobody."""
        withdrawn = {each.subject for each in turn.notices if each.type == WITHDRAWN}
        records = filter(None, map(turn.state.open.get, withdrawn))
        self.reassigned += sum(not (each.marks and each.task.handover is not None) for each in records)
        self.messages += sum(each.technician is not None for each in turn.notices)

    def _interruptions(self) -> list[str]:
        """The planner also takes work as paused when its crew is away. It is told when they take it up again."""
        floor = self._floor
        paused = [name for name in floor.running if not self.state.open[name].started]
        for name in paused:
            crew = floor.running[name].step.technicians
            if not floor.open[name].interruptible and all(map(floor.at_work, crew)):
                self._unsent.append(self._progress("task.started", name, crew))
        return [name for name in paused if floor.open[name].interruptible]

    def _site_file(self, known: list[Task]) -> SiteFiled:
        tasks = tuple(task.model_copy(update=_as_told(task)) for task in known)
        plan = tuple(
            FiledStep.model_validate(step.model_dump(include=set(FiledStep.model_fields))) for step in self._first_plan
        )
        site = self._site.with_(tasks=(*self._site.tasks, *tasks), plan=plan)
        return SiteFiled.model_construct(kind="site", site=site, received=self._floor.now)

    def _report(self, task: Task) -> TaskEvent:
        kind = "breakdown.reported" if task.emergency else "task.requested"
        # Every field is given, so that no default of its asset stands in for one that the file left out.
        fields = {name: getattr(task, name) for name in TaskFields.model_fields}
        fields["stops_asset"] = task.takes_asset_down
        if "crew" not in task.model_fields_set and (task.needs or task.modes):
            del fields["crew"]
        return self._update(kind, task, fields | _as_told(task))

    def _update(self, kind: str, task: Task, fields: dict[str, Any]) -> TaskEvent:
        return TaskEvent(**self._envelope(kind), data=TaskData.model_construct(task=task.id, **fields))

    def _progress(self, kind: str, task: str, crew: tuple[str, ...] = (), **more: Any) -> ProgressEvent:
        return ProgressEvent(**self._envelope(kind), data=ProgressData(task=task, technicians=crew, **more))

    def _envelope(self, kind: str) -> dict[str, Any]:
        now = self._floor.now
        return {"id": str(next(self._ids)), "source": "replay", "type": kind, "time": now, "received": now}


def _accepted(events: list[Event]) -> EventsAccepted:
    return EventsAccepted.model_construct(kind="events", events=tuple(events))


def _as_told(task: Task) -> dict[str, Any]:
    """A wait ends when the floor says so, and not at its likely time."""
    return {"confirm": True, "reported": task.reported or 0.0}
