"""A plain site that resembles one under the workforce rules, so that the fast searches can do the rough work.

What only the rules can decide is kept as a draft has it: modes, mixed crews, trainees and time off. Travel and access
are only allowed for, so a plan for the sketch must be timed afresh.
"""

from typing import Any, NamedTuple

import numpy as np

from wrenchtime.domain.calendars import Period
from wrenchtime.domain.estimates import Estimate
from wrenchtime.domain.tasks import Pin, Task
from wrenchtime.domain.technicians import Skill, Technician
from wrenchtime.engine.arrays import NOBODY, NOT_GRANTED, Draft, Ints, Prices
from wrenchtime.engine.layout import Layout
from wrenchtime.engine.rules.sheets import decisions_of
from wrenchtime.engine.timing import LIKELY, exact_times


class Sketch(NamedTuple):
    layout: Layout
    original: Draft
    tasks: Ints
    """The original's number for each of its tasks, which are those in the plan."""
    slots: Ints
    """The same for its slots, which are those that are held."""

    @property
    def draft(self) -> Draft:
        order = np.searchsorted(self.tasks, self.original.order).astype(np.int32)
        return Draft(order, self.original.holders[self.slots])

    def prices(self, original: Prices) -> Prices:
        return original._replace(terms=original.terms[self.tasks])

    def filled_in(self, draft: Draft) -> Draft:
        holders = self.original.holders.copy()
        holders[self.slots] = draft.holders
        return Draft(self.tasks[draft.order], holders, self.original.decisions)


def sketch_of(layout: Layout, draft: Draft) -> Sketch | None:
    """None if a task of the draft cannot be done without the rules as it is with them."""
    tasks = np.sort(draft.order)
    slots = np.flatnonzero((draft.holders != NOBODY) & np.isin(layout.task_of_slot, tasks)).astype(np.int32)
    sketched = _Sketcher(layout, draft).layout(tasks.tolist())
    whole = 0 < len(tasks) == len(sketched.tasks)
    if not whole or not np.array_equal(tasks[sketched.task_of_slot], layout.task_of_slot[slots]):
        return None
    return Sketch(sketched, draft, tasks, slots)


class _Sketcher:
    def __init__(self, layout: Layout, draft: Draft) -> None:
        self._layout, self._site, self._decisions = layout, layout.site, decisions_of(layout, draft)
        self._holders, self._times = draft.holders.tolist(), exact_times(layout, draft)
        self._stand_ins: dict[object, tuple[str, set[str]]] = {}
        """For a set of needs, a made-up skill, and those who have it because they meet them all."""
        self._travel = self._usual_travel() if "travel" in layout.uses else 0.0

    def layout(self, planned: list[int]) -> Layout:
        layout, site = self._layout, self._site
        tasks = tuple(map(self._task, planned))
        plain = site.with_(
            tasks=tasks,
            technicians=tuple(map(self._technician, range(len(layout.names)))),
            assets=tuple(each.model_copy(update={"access": ()}) if each.access else each for each in site.assets),
            travel=(),
            policy=site.policy.model_copy(update={"fixed_teams": False, "training": False}),
        )
        underway = {layout.ids[task]: self._people(task) for task in layout.underway}
        known = {"underway": underway, "trainees": {}, "promised": (), "levels_stand": True}
        return Layout(plain, layout.situation.model_copy(update=known))

    def _usual_travel(self) -> float:
        assert self._times.sheet
        seats = self._times.sheet.seats[: len(self._holders)]
        people = seats[(seats["holder"] != NOBODY) & (seats["holder"] < len(self._layout.names))]
        return float(people["travel"].sum()) / max(len(people), 1)

    def _people(self, number: int) -> tuple[str, ...]:
        layout, first = self._layout, self._layout.first_slot[number]
        holders = self._holders[first : first + layout.crew_size[number] + layout.trainee_slots]
        return tuple([layout.names[each] for each in holders if each != NOBODY])

    def _task(self, number: int) -> Task:
        layout, site = self._layout, self._site
        task, way = layout.tasks[number], layout.ways[number][int(self._decisions.ways[number])].task
        changes = self._crew(number, way) if way.needs or layout.uses & {"training", "learning"} else {}
        if task.modes:
            changes["due"] = site.due_of(task)
        if task.after and task.overlaps:
            changes["after"] = task.predecessors
        if self._travel and way.crew_size != 0 and site.location_of(task) and number not in layout.underway:
            changes["duration"] = Estimate(*(each + self._travel for each in changes.get("duration", way.duration)))
        if layout.access_roster(number) != NOBODY:
            changes["release"] = Estimate(*(self._times.start[number, :LIKELY] + layout.now).tolist())
        return way.model_copy(update=changes) if changes else way

    def _crew(self, number: int, way: Task) -> dict[str, Any]:
        """Its people may change only if each could stand in for any other."""
        layout, known, people = self._layout, self._site.technician_by_id, self._people(number)
        trainee = layout.first_slot[number] + layout.crew_size[number]
        crew = people[:-1] if layout.trainee_slots and self._holders[trainee] != NOBODY else people
        if crew == people and not way.needs and all(known[name].has(way.skill, way.level) for name in crew):
            return {}
        changes: dict[str, Any] = {"needs": (), "crew": len(people), "skill": None}
        if crew == people and way.needs and not way.pin:
            skill, holders = self._stand_in_for(way)
            if holders.issuperset(crew):
                return changes | {"skill": skill, "level": Skill().level}
        duration = Estimate(*(a * b for a, b in zip(way.duration, self._site.pace_of(way, crew), strict=True)))
        pin = Pin(technicians=people).model_copy(update={"start": way.pin.start if way.pin else None})
        return changes | {"duration": duration, "pin": pin}

    def _stand_in_for(self, way: Task) -> tuple[str, set[str]]:
        if way.needs not in self._stand_ins:
            people = self._site.technicians
            holders = {each.id for each in people if all(each.has(need.skill, need.level) for need in way.needs)}
            self._stand_ins[way.needs] = f"\n{len(self._stand_ins)}", holders
        return self._stand_ins[way.needs]

    def _technician(self, number: int) -> Technician:
        layout, technician = self._layout, self._site.technicians[number]
        skills = {skill: Skill() for skill, holders in self._stand_ins.values() if technician.id in holders}
        away = [
            Period.of(start + layout.now, end + layout.now)
            for request, (start, end) in zip(layout.time_off, self._decisions.time_off.tolist(), strict=True)
            if request.person == number and start < min(end, NOT_GRANTED)
        ]
        changes = {"skills": technician.skills | skills, "absences": (*technician.absences, *away)}
        return technician.model_copy(update=changes | {"leave": (), "wishes": ()})
