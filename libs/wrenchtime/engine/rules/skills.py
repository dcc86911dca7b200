"""Skills that change: levels that rise with practice and fade without it, certificates that run out, and trainees.

Levels are judged at a task's likely start. A certificate must last until its finish in every corner.
"""

from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from wrenchtime.domain.technicians import AUTONOMOUS, GRACE, TRAINEE, TRAINER, Learning
from wrenchtime.engine.kernels.jit import routine
from wrenchtime.engine.kernels.lanes import (
    LIKELY,
    MOST,
    lane,
)
from wrenchtime.engine.kernels.records import Ints, Record, Records, record
from wrenchtime.engine.problem.arrays import ANY_SKILL, EPSILON, NOBODY
from wrenchtime.engine.problem.candidates import levels_change
from wrenchtime.engine.problem.data import ProblemData
from wrenchtime.engine.rules import needs

if TYPE_CHECKING:
    from wrenchtime.engine.timing.schedule import Schedule, Timed


_SLACK = 1e-9
LEARNER = record(gain="f8", loss="f8", learns="?", is_judged="?")
"""By technician. Levels change by the minute."""
SKILL = record(level="f8", until="f8")


class Skills(NamedTuple):
    people: Records
    filed: Records
    """By technician and skill, as the site gives them."""
    trainees: Ints
    """Those who are trainees in some skill, or might fade to it."""
    tracked: int
    """How many skills' levels a visit keeps: all, or none if nobody learns."""


def tabulate(data: ProblemData) -> Skills:
    technicians, changing = data.site.technicians, levels_change(data.site, data.situation)
    people = np.zeros(len(technicians), LEARNER)
    for person, each in zip(people, technicians, strict=True):
        if changing and each.learning:
            person["gain"], person["loss"], person["learns"] = each.learning.gain / 60, each.learning.loss / 60, True
            for skill in each.skills:
                data.skills.setdefault(skill, len(data.skills))
    rows = [
        [(each.level(skill), each.certified_until(skill) - data.now) for skill in data.skills] for each in technicians
    ]
    filed = np.array(rows, SKILL).reshape(len(people), len(data.skills))
    people["is_judged"] = people["learns"] | (filed["until"] < np.inf).any(axis=1)
    may_learn = (filed["level"] >= TRAINEE) & ((filed["level"] < AUTONOMOUS) | (people["loss"] > 0)[:, None])
    trainees = np.flatnonzero(may_learn.any(axis=1) & data.site.policy.training).astype(np.int32)
    return Skills(people, filed, trainees, len(data.skills) * changing)


@routine
def _level_at(s: Schedule, visit: int, skill: int, time: float) -> float:
    """Of a visit's technician, as they come to it."""
    link = s.links[visit]
    if not s.skills.people[link.resource].learns:
        return float(s.skills.filed[link.resource, skill].level)
    idle = max(0.0, time - lane(s.nodes[s.links[link.previous].task].finish, LIKELY))
    return float(max(0.0, s.levels[link.previous, skill] - s.skills.people[link.resource].loss * idle))


@routine
def _needs_met(s: Schedule, visit: int, level: float) -> int:
    """A bit for each of its task's needs whose skill a technician has at its level. Or at any `level` above 0."""
    person, node, bits = s.links[visit].resource, s.nodes[s.links[visit].task], 0
    requirement = s.requirements[s.modes[node.mode].requirement]
    for place in range(requirement.need_end - requirement.first_need):
        need, met = s.needs[requirement.first_need + place], level == 0
        if need.skill != ANY_SKILL:
            filed, asked = s.skills.filed[person, need.skill], level if level > 0 else need.level
            present = _level_at(s, visit, need.skill, lane(node.start, LIKELY))
            met = present >= asked - _SLACK or (filed.level >= asked and present >= filed.level - GRACE)
            met &= 0 < level < TRAINER or lane(node.finish, MOST) <= filed.until + EPSILON
        bits |= int(met) << place
    return bits


@routine
def is_qualified(s: Schedule, number: int, first: int, end: int) -> bool:
    """Whether the crew in some of a task's visits meets its needs. An empty crew is one that is not called on."""
    requirement, count = s.requirements[s.modes[s.nodes[number].mode].requirement], 0
    needs.clear(s.cover, requirement)
    for visit in range(first, end):
        if s.links[visit].resource != NOBODY:
            needs.admit(s, requirement, count, s.links[visit].resource, _needs_met(s, visit, 0.0))
            count += 1
    return not count or not needs.unmet(s, requirement)


@routine
def lessons(s: Schedule, task: Record) -> int:
    """A bit for each need in whose skill a task's trainee is one, and a member of its crew a trainer."""
    taught = 0
    for visit in range(task.first_visit, task.crew_end):
        if s.links[visit].resource != NOBODY:
            taught |= _needs_met(s, visit, float(TRAINER))
    trainee = task.relief_end
    return taught & _needs_met(s, trainee, float(TRAINEE)) & ~_needs_met(s, trainee, float(AUTONOMOUS))


@routine
def practise(s: Schedule, number: int, taught: int) -> None:
    """Sets the levels with which those who learn finish a task. Its pauses count as time away from the skill."""
    task, node = s.tasks[number], s.nodes[number]
    requirement, finish, work = (
        s.requirements[s.modes[node.mode].requirement],
        lane(node.finish, LIKELY),
        lane(node.work, LIKELY),
    )
    for visit in range(task.first_visit, task.people_end):
        person = s.links[visit].resource
        if person == NOBODY or not s.skills.people[person].learns:
            continue
        practised = _needs_met(s, visit, 0.0) if visit < task.crew_end else taught if visit == task.relief_end else 0
        for skill in range(s.skills.tracked):
            s.levels[visit, skill] = _level_at(s, visit, skill, finish)
        for place in range(requirement.need_end - requirement.first_need):
            skill = s.needs[requirement.first_need + place].skill
            if (practised >> place) & 1 and skill != ANY_SKILL and s.skills.filed[person, skill].level > 0:
                gained = _level_at(s, visit, skill, finish - work) + s.skills.people[person].gain * work
                s.levels[visit, skill] = min(float(TRAINER), gained)


def levels_of(timed: Timed) -> dict[str, dict[str, float]]:
    """By technician who learns, at the likely end of the plan."""
    data, schedule, finish = timed.data, timed.schedule, timed.nodes["finish"][:, LIKELY]
    end, levels = finish[timed.solution.order].max(initial=0), {}
    for person in np.flatnonzero(schedule.skills.people["learns"]).tolist():
        technician, last = data.site.technicians[person], schedule.links["previous"][data.first_visit[-1] + person]
        learning, idle = technician.learning or Learning(), end - finish[schedule.links["task"][last]]
        own = {name: schedule.levels[last, data.skills[name]] for name in technician.skills}
        levels[technician.id] = {name: round(learning.level_after(level, idle, 0), 6) for name, level in own.items()}
    return levels
