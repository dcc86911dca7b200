"""The shop floor of a replay: what is known, who is busy, and what may start. It holds nothing of the future."""

from collections import Counter
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from wrenchtime.domain.estimates import Estimate
from wrenchtime.domain.plans import Step
from wrenchtime.domain.site import Site
from wrenchtime.domain.tasks import Task
from wrenchtime.replay.hours import ROUNDING, Crew, Hours


class Running(NamedTuple):
    crew: Crew
    since: float


class Floor:
    def __init__(self, site: Site, history: list[Task], now: float) -> None:
        self.site, self.now = site.with_(tasks=tuple(history), routines=(), channels=(), plan=()), now
        self.hours = Hours(self.site)
        self.open: dict[str, Task] = {}
        """The tasks that have been reported and are not finished."""
        self.running: dict[str, Running] = {}
        self.closed = {task.id for task in history}
        self._begun: set[str] = set()
        self._busy: set[str] = set()
        self._units = Counter({kind.id: kind.units for kind in site.equipment})

    def waiting(self) -> list[Task]:
        return [task for task in self.open.values() if task.id not in self.running]

    def free(self) -> list[str]:
        idle = (name for name in self.site.technician_by_id if name not in self._busy)
        return [name for name in idle if self.hours.at_work((name,), self.now)]

    def released_at(self, task: Task) -> float:
        pinned = task.pin.start if task.pin and task.pin.start is not None else self.now
        release = self.site.release_of(task)
        return max(pinned, release.mean) if release else pinned

    def is_ready(self, task: Task) -> bool:
        """Whether a task waits for nothing but a crew."""
        if self.released_at(task) > self.now + ROUNDING or not self.closed.issuperset(task.predecessors):
            return False
        return all(self._units[kind] >= count for kind, count in task.equipment.items())

    def likely_work(self, task: Task, crew: Crew) -> float:
        return task.duration.mean * self.site.pace_of(task, crew).mean

    def may_start(self, task: Task, crew: Crew) -> bool:
        if not self._busy.isdisjoint(crew) or not self.is_ready(task):
            return False
        split = "any" if task.id in self._begun else task.split
        return self.hours.may_start(crew, self.now, self.likely_work(task, crew), split)

    def next_in(self, plan: Iterable[Step]) -> Step | None:
        """A step that can start now, with nothing ahead of it on any of its technicians and units."""
        taken: set[object] = set()
        for step in plan:
            if step.task in self.open and step.task not in self.running:
                units = [(kind, unit) for kind, held in step.equipment.items() for unit in held]
                needs = [*step.technicians, *units]
                held_back = step.held_start is not None and step.held_start > self.now + ROUNDING
                if not held_back and taken.isdisjoint(needs) and self.may_start(self.open[step.task], step.technicians):
                    return step
                taken.update(needs)
        return None

    def remaining(self) -> Iterator[Task]:
        """The open tasks as a planner would put them, with work in progress cut down to its likely rest."""
        for name, task in self.open.items():
            changes: dict[str, object] = {}
            if task.after:
                changes["after"] = task.after_without(self.closed)
            if name in self.running:
                crew, since = self.running[name]
                done = self.hours.worked(crew, since, self.now) / self.site.pace_of(task, crew).mean
                changes["duration"] = Estimate(*(max(0.0, corner - done) for corner in task.duration))
            yield task.model_copy(update=changes) if changes else task

    def start(self, task: Task, crew: Crew) -> None:
        self.running[task.id] = Running(crew, self.now)
        self._begun.add(task.id)
        self._busy.update(crew)
        self._units.subtract(task.equipment)

    def pause(self, task: str) -> None:
        self._busy.difference_update(self.running.pop(task).crew)
        self._units.update(self.open[task].equipment)

    def finish(self, task: str) -> None:
        self.pause(task)
        del self.open[task]
        self.closed.add(task)
