"""Learns paces and usual durations from completions, and puts them in place of the stated ones.

A job takes its estimate, times its technician's stated pace, times three unknown factors: the technician's, that of
all work of its kind and skill, and that of jobs of its name. Each completion shares its surprise out among the
three, and most goes to the one that is least sure: a Kalman filter that leaves out their covariances.
"""

import json
import math
from functools import lru_cache

from wrenchtime.domain.estimates import Estimate
from wrenchtime.domain.site import Site
from wrenchtime.domain.tasks import Task
from wrenchtime.domain.technicians import Technician
from wrenchtime.domain.times import HOUR
from wrenchtime.ledger import work
from wrenchtime.ledger.experience import Belief, Job, Paces
from wrenchtime.ledger.records import TaskRecord
from wrenchtime.ledger.state import SiteState

PACE_DOUBT, KIND_DOUBT, NAME_DOUBT = 0.2, 0.07, 0.3
"""How far off each stated figure is taken to be before anything is known, as a standard deviation."""
DRIFT = 0.01
"""How far the truth may move from one completion to the next, so that no belief ever sets hard."""
LEAST_SCATTER, SCATTER_MEMORY = 0.12, 20
GREATEST_SURPRISE = 2.5
"""In standard deviations. A completion further off counts as that far."""
TOO_QUICK, TOO_SLOW, NIGHT = 0.2, 3.0, 6 * HOUR
MOST_JOBS = 2000


def minutes_taken(site: Site, record: TaskRecord) -> float | None:
    """The working time of finished work, if one crew did it and reported it all in good time."""
    stints = list(record.stints())
    reported = all(mark.basis == "reported" for mark in record.marks)
    if record.progress != "done" or not reported or len({frozenset(each.technicians) for each in stints}) != 1:
        return None
    # Work that overlaps another may have been kept open only until that one was done.
    if record.task.overlaps or any(each.way != stints[-1].way for each in stints):
        return None
    minutes = sum(work.minutes_worked(site, each, each.end) for each in stints)
    last, pace = stints[-1], site.pace_of(stints[-1].way, stints[-1].technicians)
    shortest, longest = last.way.duration.least * pace.least, last.way.duration.most * pace.most
    # Left open overnight: it ran on for hours on the clock, or across a night that it should have ended before.
    ran_on = minutes > max(TOO_SLOW * longest, longest + NIGHT)
    slept = last.end - last.start - work.minutes_worked(site, last, last.end) > NIGHT
    forgotten = ran_on or (slept and work.minutes_worked(site, last, last.end - NIGHT) >= longest)
    return None if forgotten or minutes <= TOO_QUICK * shortest else minutes


def learn(state: SiteState, task: Task, crew: tuple[str, ...], minutes: float, now: float) -> None:
    """A crew's pace cannot be laid at one member's door, so only those who work alone are learned about."""
    people = [as_learned(state, each) for each in map(state.site.technician_by_id.get, crew) if each]
    alone = people[0].id if len(crew) == len(people) == 1 and task.skill in people[0].skills else None
    pace = max((each.pace(task.skill).mean for each in people), default=1.0)
    stated = task.duration.mean * (state.site.pace_of(task, crew).mean if alone else pace)
    if not stated or not minutes:
        return
    jobs = {_key(task.kind, task.skill, name): _job(state, task, name) for name in _names(task)}
    skills = state.paces.get(alone or "", Paces()).skills
    own = skills.get(task.skill or "", Belief(variance=PACE_DOUBT**2))
    beliefs = [*(job.belief for job in jobs.values()), *([own] if alone else [])]

    scatter = next(iter(jobs.values())).scatter
    doubt = scatter + sum(each.variance for each in beliefs)
    limit = GREATEST_SURPRISE * math.sqrt(doubt)
    surprise = max(-limit, min(limit, minutes / stated / math.exp(sum(each.mean for each in beliefs)) - 1))
    scatter = max(LEAST_SCATTER**2, scatter * (1 + (surprise**2 / doubt - 1) / SCATTER_MEMORY))

    def revised(belief: Belief) -> Belief:
        gain = belief.variance / doubt
        variance = (1 - gain) * belief.variance + DRIFT**2
        return Belief(mean=belief.mean + gain * surprise, variance=variance, completions=belief.completions + 1)

    for key, job in jobs.items():
        state.jobs[key] = job.model_copy(update={"belief": revised(job.belief), "scatter": scatter, "last_done": now})
    if alone and task.skill:
        state.paces[alone] = Paces(skills=skills | {task.skill: revised(own)})
    if len(state.jobs) > MOST_JOBS:
        ranked = sorted(state.jobs, key=lambda key: (state.jobs[key].belief.completions > 1, state.jobs[key].last_done))
        for key in ranked[: MOST_JOBS // 10]:
            del state.jobs[key]


def duration_factor(state: SiteState, kind: str, skill: str | None, name: str | None) -> float:
    jobs = (state.jobs.get(_key(kind, skill, each)) for each in {None, name})
    return math.prod(job.belief.factor for job in jobs if job)


def with_usual_duration(state: SiteState, record: TaskRecord) -> TaskRecord:
    task = record.task

    def usual(way: Task) -> Estimate:
        factor = duration_factor(state, task.kind, way.skill, _names(task)[-1])
        return way.duration if factor == 1 else way.duration.scaled(factor)

    changes: dict[str, object] = {} if (duration := usual(task)) is task.duration else {"duration": duration}
    if task.modes:
        pairs = zip(task.modes, task.ways(), strict=True)
        changes["modes"] = tuple(mode.model_copy(update={"duration": usual(way)}) for mode, way in pairs)
    return record.with_(task=task.model_copy(update=changes)) if changes else record


def as_learned(state: SiteState, technician: Technician) -> Technician:
    beliefs = state.paces[technician.id].skills if technician.id in state.paces else {}
    changed = {
        name: skill.model_copy(update={"pace": skill.pace.scaled(factor)})
        for name, skill in technician.skills.items()
        if name in beliefs and (factor := beliefs[name].factor) != 1
    }
    return technician.model_copy(update={"skills": technician.skills | changed}) if changed else technician


def forget_restated_paces(state: SiteState, site: Site) -> None:
    """A pace that a new site file changes is the manager's word, and what was learned about the old one goes."""
    for name, paces in list(state.paces.items()):
        old, new = state.site.technician_by_id.get(name), site.technician_by_id.get(name)
        kept = {
            skill: each for skill, each in paces.skills.items() if old and new and old.pace(skill) == new.pace(skill)
        }
        if not kept:
            del state.paces[name]
        elif kept != paces.skills:
            state.paces[name] = Paces(skills=kept)


def _names(task: Task) -> list[str | None]:
    name = " ".join((task.title or "").casefold().split())[:200] or task.asset
    return [None, name] if name else [None]


@lru_cache(maxsize=2 * MOST_JOBS)
def _key(kind: str, skill: str | None, name: str | None) -> str:
    return json.dumps([kind, skill, name])


def _job(state: SiteState, task: Task, name: str | None) -> Job:
    if known := state.jobs.get(_key(task.kind, task.skill, name)):
        return known
    spread = (task.duration.most - task.duration.least) / task.duration.mean / 4
    belief = Belief(variance=(NAME_DOUBT if name else KIND_DOUBT) ** 2)
    scatter = LEAST_SCATTER**2 + spread**2
    return Job(kind=task.kind, skill=task.skill, name=name, belief=belief, scatter=scatter, last_done=0.0)
