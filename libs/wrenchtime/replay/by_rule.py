"""Runs a floor by a dispatch rule."""

import math
from collections.abc import Iterator
from itertools import combinations, islice

from wrenchtime.domain.plans import Step
from wrenchtime.domain.tasks import Task
from wrenchtime.replay.floor import Floor
from wrenchtime.replay.hours import ROUNDING, Crew
from wrenchtime.replay.run import News
from wrenchtime.strategies.dispatch import Opening, Preference, Rule

MOST_CREWS = 200


class ByRule:
    reassigned = 0
    """An order is sent when its work starts, and so is never taken back."""

    def __init__(self, floor: Floor, rule: Rule) -> None:
        self._floor, self._rule = floor, rule
        self._preference: Preference | None = None
        self._seniority = {name: place for place, name in enumerate(floor.site.technician_by_id)}
        self._least_work: dict[str, float] = {}
        self._ranked: list[Opening] = []
        """Those of this moment, the best last."""

    def hear(self, news: News) -> tuple[()]:
        floor = self._floor
        for task in news.reported:
            fastest = next(self._crews(task, list(self._seniority)), ())
            self._least_work[task.id] = floor.likely_work(task, fastest)
        if news.reported:
            self._preference = self._rule(floor.site.with_(tasks=tuple(floor.open.values())), floor.now)
        return ()

    def next_start(self) -> Step | None:
        """Work with a pinned start goes first when its time has come."""
        return self._best_left() or self._rank_afresh()

    def _rank_afresh(self) -> Step | None:
        if preference := self._preference:
            self._ranked = list(self._openings())[::-1]
            self._ranked.sort(key=lambda each: (_pinned_start(each.task) is not None, preference(each)))
        return self._best_left()

    def _best_left(self) -> Step | None:
        while self._ranked:
            task, crew, *_ = self._ranked.pop()
            if task.id not in self._floor.running and self._floor.may_start(task, crew):
                return Step(task=task.id, technicians=crew)
        return None

    def next_look(self) -> float:
        return math.inf

    def _openings(self) -> Iterator[Opening]:
        floor, free, waiting = self._floor, self._floor.free(), self._floor.waiting()
        pins = [each for each in waiting if (_pinned_start(each) or -math.inf) > floor.now + ROUNDING]
        for task in (each for each in waiting if each.crew <= len(free) and floor.is_ready(each)):
            weight, due = floor.site.weight_of(task), floor.site.due_of(task)
            time_left = due.mean - floor.now if due else math.inf
            for crew in self._crews(task, free):
                if floor.may_start(task, crew) and not any(self._could_overrun(task, crew, each) for each in pins):
                    seniority = min(map(self._seniority.__getitem__, crew), default=-1)
                    work = floor.likely_work(task, crew)
                    yield Opening(task, crew, seniority, weight, time_left, work, self._least_work[task.id])

    def _crews(self, task: Task, free: list[str]) -> Iterator[Crew]:
        """The fastest first."""
        people, pinned = self._floor.site.technician_by_id, task.pin.technicians if task.pin else ()
        able = [name for name in free if people[name].has(task.skill, task.level)]
        if set(pinned) <= set(able):
            others = sorted(
                (name for name in able if name not in pinned), key=lambda name: people[name].pace(task.skill).mean
            )
            yield from (pinned + rest for rest in islice(combinations(others, task.crew - len(pinned)), MOST_CREWS))

    def _could_overrun(self, task: Task, crew: Crew, pinned: Task) -> bool:
        floor, pin = self._floor, pinned.pin
        if pin is None or pin.start is None or set(crew).isdisjoint(pin.technicians) or task.id in pinned.predecessors:
            return False
        longest = task.duration.most * floor.site.pace_of(task, crew).most
        return _pinned_start(task) is None and floor.hours.finish(crew, floor.now, longest) > pin.start + ROUNDING


def _pinned_start(task: Task) -> float | None:
    return task.pin.start if task.pin else None
