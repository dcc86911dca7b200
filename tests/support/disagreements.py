"""Holds every figure of an option against the plain scorer."""

import math
from collections.abc import Iterator
from typing import Any

from tests.support.plain_scorer import on_time, scores_of
from tests.support.plain_times import Walk, walk_through
from tests.support.plain_work import LIKELY
from wrenchtime.domain.plans import Option, Situation
from wrenchtime.domain.site import Site

Figure = tuple[str, Any, Any]
"""Its name, what the option gives, and what it should be."""


def disagreements(site: Site, option: Option, situation: Situation) -> list[str]:
    walk = walk_through(site, option.plan(), situation)
    scores = scores_of(walk, levelling=option.scores.levelling_index is not None)
    figures = [
        *_assignments(walk, option),
        *((name, getattr(option.scores, name), value) for name, value in scores.items()),
        *_projects(walk, option),
        *_levels(walk, option),
    ]
    return [f"{name} is {given}, and should be {due}" for name, given, due in figures if not _same(given, due)]


def _same(given: Any, due: Any) -> bool:
    if isinstance(due, list | tuple):
        return len(given) == len(due) and all(map(_same, given, due))
    if isinstance(due, int | float) and given is not None:
        return math.isclose(given, due, rel_tol=1e-9, abs_tol=1e-4)
    return given == due


def _assignments(walk: Walk, option: Option) -> Iterator[Figure]:
    for each in option.assignments:
        lanes, due = walk.placed[each.task].lanes, walk.site.due_of(walk.tasks[each.task])
        finish = [timed.finish for timed in lanes]
        yield f"{each.task}'s start", [*each.start, each.likely_start], [timed.start for timed in lanes]
        yield f"{each.task}'s finish", [*each.finish, each.likely_finish], finish
        yield f"{each.task}'s wait", each.wait, lanes[LIKELY].wait
        placed, crews = walk.placed[each.task], (each.technicians, *each.handovers)
        yield f"{each.task}'s call-outs", sorted(each.call_outs), sorted(placed.calls)
        legs = [(crews[leg.crew], leg.start, leg.finish) for leg in placed.legs[LIKELY]] if placed.legs else []
        given = [(leg.technicians, leg.likely_start, leg.likely_finish) for leg in each.legs]
        yield f"{each.task}'s legs", given[:-1] and given, legs[:-1] and legs
        yield f"{each.task}'s on_time", each.on_time, on_time(finish, due)
        yield f"{each.task}'s late_by", each.late_by, max(0.0, finish[LIKELY] - due.mean) if due else 0.0


def _projects(walk: Walk, option: Option) -> Iterator[Figure]:
    given = {each.id: each for each in option.projects}
    for project in walk.site.projects:
        names = [name for name, task in walk.tasks.items() if task.project == project.id]
        lanes = list(zip(*(walk.placed[name].lanes for name in names if name in walk.placed), strict=True))
        yield f"whether {project.id} is listed", project.id in given, bool(lanes)
        if lanes and (outcome := given.get(project.id)):
            finish, due = [max(timed.finish for timed in lane) for lane in lanes], project.due
            yield f"{project.id}'s start", outcome.start, [min(x.start for x in lane) for lane in lanes[:LIKELY]]
            yield f"{project.id}'s finish", outcome.finish, finish[:LIKELY]
            yield f"{project.id}'s on_time", outcome.on_time, on_time(finish, due)
            yield f"{project.id}'s late_by", outcome.late_by, max(0.0, finish[LIKELY] - due.mean) if due else 0.0
            yield f"{project.id}'s unplanned", outcome.unplanned, len(names) - len(lanes[LIKELY])


def _levels(walk: Walk, option: Option) -> Iterator[Figure]:
    end = max((each.lanes[LIKELY].finish for each in walk.placed.values()), default=walk.situation.now)
    for person in walk.site.technicians:
        for skill in person.skills if person.learning and not walk.situation.levels_stand else ():
            given = option.levels.get(person.id, {}).get(skill, person.level(skill))
            yield f"{person.id}'s level in {skill}", given, walk.levels.at(person.id, skill, end)
