"""Who is called in for a task, when they arrive and what it costs. It shares no code with the engine."""

import math
from typing import NamedTuple

from tests.support.plain_hours import ROUNDING, Hours
from wrenchtime.domain import spans
from wrenchtime.domain.plans import Situation, Step
from wrenchtime.domain.site import Site
from wrenchtime.domain.tasks import Task
from wrenchtime.domain.technicians import Technician
from wrenchtime.domain.times import SECOND


class Call(NamedTuple):
    is_new: bool
    lasts: float
    """Until when the next task is part of the same call."""


def is_contractor(person: Technician) -> bool:
    return bool(person.on_call) and not (person.shifts or person.rota or person.roster or person.overtime)


def callable_in(site: Site, situation: Situation, way: Task, step: Step) -> frozenset[str]:
    """Those of a step's people who may work on it in their on-call windows."""
    underway, moment = way.id in situation.underway, (situation.now, situation.now + SECOND)
    people = [each for each in map(site.technician_by_id.get, step.people) if each and each.on_call]
    able = [each for each in people if each.on_call.called_for == "any" or way.emergency or underway]
    if underway:
        called = any(each.id in situation.called or not site.shift_time(each, moment) for each in people)
    else:
        called = bool(step.call_outs)
    return frozenset(each.id for each in able if called or any(map(is_contractor, able)))


def calls_at_first(site: Site, situation: Situation) -> dict[str, Call]:
    notice = {each.id: each.on_call.notice for each in site.technicians if each.on_call}
    return {name: Call(False, max(situation.now, at + notice[name])) for name, at in situation.called.items()}


def summoned(person: Technician, hours: Hours, called_at: float, ready: float) -> float:
    """When they can set out, if that is after the task is ready. Their own shift may bring them in sooner."""
    comes = called_at + person.on_call.notice
    if not is_contractor(person):
        comes = min(comes, hours.of((person.id,)).first_start(ready))
    return comes if comes > ready else -math.inf


def call_of(person: Technician, hours: Hours, start: float, finish: float, work: float, *, is_new: bool) -> Call | None:
    """None if their own hours are enough, in the likely times."""
    own = hours.of((person.id,))
    if not is_contractor(person) and spans.length(own.between(start, finish)) >= work - ROUNDING:
        return None
    return Call(is_new, finish if own.first_start(finish) > finish + ROUNDING else -math.inf)
