"""Runs a floor by a dispatch rule."""

import math
from collections.abc import Iterator
from itertools import combinations, islice

from wrenchtime.domain.crews import crew_among
from wrenchtime.domain.plans import Step
from wrenchtime.domain.tasks import Task
from wrenchtime.domain.times import SECOND
from wrenchtime.replay import timing
from wrenchtime.replay.floor import Crew, Floor, Job
from wrenchtime.replay.run import News
from wrenchtime.replay.timing import ROUNDING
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
        self._ranked: list[tuple[Opening, Step]] = []
        """Those of this moment, the best last."""

    def hear(self, news: News) -> tuple[()]:
        floor = self._floor
        for task in news.reported:
            fastest = [(way, next(self._crews(way, list(self._seniority)), ())) for way in task.ways()]
            self._least_work[task.id] = min(self._likely_work(*each) for each in fastest)
        if news.reported:
            self._preference = self._rule(floor.site.with_(tasks=tuple(floor.open.values())), floor.now)
        return ()

    def next_start(self) -> Job | None:
        """Work with a pinned start goes first when its time has come."""
        return self._best_left() or self._rank_afresh()

    def next_look(self) -> float:
        return math.inf

    def _rank_afresh(self) -> Job | None:
        if preference := self._preference:
            self._ranked = list(self._openings())[::-1]
            self._ranked.sort(key=lambda each: (_pinned_start(each[0].task) is not None, preference(each[0])))
        return self._best_left()

    def _best_left(self) -> Job | None:
        while self._ranked:
            step = self._ranked.pop()[1]
            still_ready = step.task not in self._floor.running and self._floor.is_ready(self._floor.open[step.task])
            if still_ready and (job := self._floor.set_out(step)):
                return job
        return None

    def _openings(self) -> Iterator[tuple[Opening, Step]]:
        floor, waiting = self._floor, self._floor.waiting()
        present = [name for name in self._seniority if floor.at_work(name)]
        idle = floor.idle()
        free = [name for name in idle if name in present]
        on_call = [name for name in idle if name not in present and self._can_be_called(name)]
        pins = [each for each in waiting if (_pinned_start(each) or -math.inf) > floor.now + ROUNDING]
        for task in waiting:
            ways = [each for each in enumerate(task.ways()) if each[1].least_crew <= len(free) + len(on_call)]
            for mode, way in ways if ways and floor.is_ready(task) else ():
                weight, due = floor.site.weight_of(task), floor.site.due_of(task)
                time_left, called = due.mean - floor.now if due else math.inf, self._to_call(way, present, on_call)
                for crew in self._crews(way, free + called):
                    if not any(self._could_overrun(way, crew, each) for each in pins):
                        seniority = min(map(self._seniority.__getitem__, crew), default=-1)
                        work, least = self._likely_work(way, crew), self._least_work[task.id]
                        step = Step.model_construct(
                            task=task.id, technicians=crew, mode=mode if task.modes else None, equipment={}
                        )
                        if calls := tuple(name for name in crew if name in called):
                            step = step.model_copy(update={"call_outs": calls})
                        yield Opening(way, crew, seniority, weight, time_left, work, least), step

    def _can_be_called(self, name: str) -> bool:
        technician, now = self._floor.site.technician_by_id[name], self._floor.now
        return bool(technician.on_call and self._floor.site.on_call_time(technician, (now, now + SECOND)))

    def _to_call(self, way: Task, present: list[str], on_call: list[str]) -> list[str]:
        """For a breakdown that nobody on site can do, and for other work that none of the staff can."""
        people = self._floor.site.technician_by_id
        allowed = [
            name for name in on_call if (terms := people[name].on_call) and (way.emergency or terms.called_for == "any")
        ]
        if not allowed:
            return []
        staff = [name for name, each in people.items() if not each.on_call or each.shifts or each.rota or each.roster]
        return allowed if next(self._crews(way, present if way.emergency else staff), None) is None else []

    def _likely_work(self, way: Task, crew: Crew) -> float:
        return way.duration.mean * self._floor.site.pace_of(way, crew).mean

    def _crews(self, way: Task, free: list[str]) -> Iterator[Crew]:
        """The fastest first. For mixed needs, where all work at one pace, a smallest."""
        people, pinned = self._floor.site.technician_by_id, self._floor.bound_to(way)
        lapsed = {name for name in free if any(people[name].certified_until(s) <= self._floor.now for s in way.skills)}
        able = [name for name in free if name not in lapsed and people[name].has(way.skill, way.level)]
        others = [name for name in able if name not in pinned]
        if not set(pinned) <= set(able):
            return
        if way.needs:
            crew = crew_among(way, [people[name] for name in pinned], [people[name] for name in others])
            yield from [tuple(each.id for each in crew)] if crew else []
        elif len(pinned) <= way.crew:
            others.sort(key=lambda name: people[name].pace(way.skill).mean)
            yield from (pinned + rest for rest in islice(combinations(others, way.crew - len(pinned)), MOST_CREWS))

    def _could_overrun(self, way: Task, crew: Crew, pinned: Task) -> bool:
        floor, pin = self._floor, pinned.pin
        if pin is None or pin.start is None or set(crew).isdisjoint(pin.technicians) or way.id in pinned.predecessors:
            return False
        longest, step = way.duration.most * floor.site.pace_of(way, crew).most, Step(task=way.id, technicians=crew)
        return (
            _pinned_start(way) is None
            and timing.finish_of(floor.site, way, step, floor.now, longest) > pin.start + ROUNDING
        )


def _pinned_start(task: Task) -> float | None:
    return task.pin.start if task.pin else None
