"""When one job on the floor starts and ends. The engine says, so a replay keeps every rule that a plan does."""

import math
from collections.abc import Mapping

from wrenchtime.domain.estimates import Estimate
from wrenchtime.domain.plans import Assignment, Position, Situation, Step
from wrenchtime.domain.policy import Policy
from wrenchtime.domain.site import Site
from wrenchtime.domain.tasks import Task
from wrenchtime.engine.solver import Problem

ROUNDING = 1e-6

_ALONE: dict[str, object] = {
    **dict.fromkeys(("release", "pin", "hold", "hold_until", "project", "handover", "work_order")),
    **{"after": (), "equipment": {}, "parts": {}},
}
"""What the floor has seen to before a job is timed."""
_NO_POLICY = Policy()


def start_of(site: Site, way: Task, step: Step, now: float, places: Mapping[str, str | None]) -> Assignment | None:
    """If its crew set out now from their `places`. None if they could never do it."""
    positions = {name: Position(location=places[name]) for name in step.technicians if name in places}
    return _timed(site, way, step, Situation(now=now, positions=positions, levels_stand=True))


def finish_of(site: Site, way: Task, step: Step, start: float, work: float) -> float:
    """Of so many working minutes. Infinite if its crew has too few left."""
    if runs_straight_through(site, way, step.technicians):
        return start + work
    anybody = {"skill": None, "needs": (), "crew": len(step.technicians), "split": "any"}
    task = way.model_copy(update=anybody | {"duration": Estimate.exactly(work)})
    called = dict.fromkeys(step.call_outs, start)
    situation = Situation(now=start, underway={task.id: step.technicians}, called=called, levels_stand=True)
    timed = _timed(site, task, step, situation)
    return max(start, timed.likely_finish) if timed else math.inf


def runs_straight_through(site: Site, way: Task, crew: tuple[str, ...]) -> bool:
    return all(site.technician_by_id[name].always_at_work for name in crew) and not (crew and site.access_of(way))


def _timed(site: Site, way: Task, step: Step, situation: Situation) -> Assignment | None:
    crew = (site.technician_by_id[name] for name in step.technicians)
    alone = site.with_(
        technicians=tuple(each.model_copy(update={"leave": (), "wishes": (), "learning": None}) for each in crew),
        tasks=(way.model_copy(update=_ALONE),),
        assets=tuple(site.lineage(way.asset)),
        policy=_NO_POLICY,
        **dict.fromkeys(("equipment", "parts", "projects"), ()),
    )
    bare = step.model_copy(update={"equipment": {}, "mode": None, "trainees": (), "held_start": None, "handovers": ()})
    (option,) = Problem(alone, situation).evaluate([(bare,)], runs=0)
    return next(iter(option.assignments), None)
