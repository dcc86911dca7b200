"""Runs a floor by the live planner: its own decisions and the evaluator's, with only the streams left out."""

import itertools
import math
from typing import Any

from wrenchtime.domain.events import Event, ProgressData, ProgressEvent, TaskData, TaskEvent
from wrenchtime.domain.plans import Plan, Step
from wrenchtime.domain.site import FiledStep
from wrenchtime.domain.tasks import Pin, Task, TaskFields
from wrenchtime.domain.times import HOUR
from wrenchtime.ledger.inputs import EventsAccepted, Input, SiteFiled
from wrenchtime.ledger.outputs import WITHDRAWN
from wrenchtime.ledger.state import SiteState
from wrenchtime.live.decide import decide
from wrenchtime.live.effort import Effort
from wrenchtime.live.evaluation import evaluate
from wrenchtime.live.waking import next_wake
from wrenchtime.replay.floor import Floor
from wrenchtime.replay.hours import ROUNDING
from wrenchtime.replay.run import News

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
        self.reassigned = 0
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
        pressing = [task for task in news.reported if task.corrective or floor.released_at(task) <= distant]
        self._distant += [self._report(task) for task in news.reported if task not in pressing]
        if not (pressing or news.finished or floor.now >= self.next_look()):
            return []
        events, self._unsent = self._unsent + [self._progress("task.completed", name) for name in news.finished], []
        if pressing:
            events += map(self._report, pressing)
        else:
            events, self._distant = events + self._distant, []
        self._decide(EventsAccepted.model_construct(kind="events", events=tuple(events)))
        return self._interruptions()

    def next_start(self) -> Step | None:
        floor = self._floor
        step = floor.next_in(self.state.schedule.option.assignments)
        if step:
            self._unsent.append(self._progress("task.started", step.task, step.technicians))
            task = floor.open[step.task]
            if not task.interruptible and floor.hours.vary(step.technicians):
                # Or the planner would hand it over at the end of a shift, and in a replay it runs to its end.
                self._unsent.append(self._update("task.updated", task, {"pin": Pin(technicians=step.technicians)}))
        return step

    def next_look(self) -> float:
        """What it has not heard of yet is always a reason to look."""
        wake = self._floor.now if self._unsent or self._distant else next_wake(self.state)
        look = math.inf if wake is None else max(wake, (self._looked_at or 0.0) + self._pause())
        held = (each.held_start for each in self.state.schedule.option.assignments if each.held_start is not None)
        return min([look, *(start for start in held if start > self._floor.now + ROUNDING)])

    def _pause(self) -> float:
        """Work that is planned and does not start may never do so. Looks then grow rare, so that the replay ends."""
        floor = self._floor
        return LOOK_EVERY if floor.running or self._unsent or self._distant else 16 * LOOK_EVERY

    def _decide(self, message: Input) -> None:
        """Plays a turn, and those that follow from it. The evaluators answer at once."""
        now, inputs = self._floor.now, [message]
        self._looked_at = now
        while True:
            turn = decide(self.state, inputs, now, self._effort)
            self.state = turn.state
            self.reassigned += len({each.subject for each in turn.notices if each.type == WITHDRAWN})
            if turn.candidates:
                inputs = [evaluate(turn.candidates, runs=0)]
            elif self.state.planning.busy:
                # After a burst it waits for the fraction of a second in which more might come.
                now, inputs = max(now, next_wake(self.state) or now), []
            else:
                return

    def _interruptions(self) -> list[str]:
        """The planner also takes work as paused when its crew is away. It is told when they take it up again."""
        floor = self._floor
        paused = [name for name in floor.running if not self.state.open[name].started]
        for name in paused:
            crew = floor.running[name].crew
            if not floor.open[name].interruptible and floor.hours.at_work(crew, floor.now):
                self._unsent.append(self._progress("task.started", name, crew))
        return [name for name in paused if floor.open[name].interruptible]

    def _site_file(self, known: list[Task]) -> SiteFiled:
        tasks = tuple(task.model_copy(update=_as_told(task)) for task in known)
        plan = tuple(FiledStep.model_validate(step.model_dump()) for step in self._first_plan)
        site = self._site.with_(tasks=(*self._site.tasks, *tasks), plan=plan)
        return SiteFiled.model_construct(kind="site", site=site, received=self._floor.now)

    def _report(self, task: Task) -> TaskEvent:
        kind = "breakdown.reported" if task.corrective else "task.requested"
        # Every field is given, so that no default of its asset stands in for one that the file left out.
        fields = {name: getattr(task, name) for name in TaskFields.model_fields}
        return self._update(kind, task, fields | _as_told(task))

    def _update(self, kind: str, task: Task, fields: dict[str, Any]) -> TaskEvent:
        return TaskEvent(**self._envelope(kind), data=TaskData.model_construct(task=task.id, **fields))

    def _progress(self, kind: str, task: str, crew: tuple[str, ...] = ()) -> ProgressEvent:
        return ProgressEvent(**self._envelope(kind), data=ProgressData(task=task, technicians=crew))

    def _envelope(self, kind: str) -> dict[str, Any]:
        now = self._floor.now
        return {"id": str(next(self._ids)), "source": "replay", "type": kind, "time": now, "received": now}


def _as_told(task: Task) -> dict[str, Any]:
    """A wait ends when the floor says so, and not at its likely time."""
    return {"confirm": True, "reported": task.reported or 0.0}
