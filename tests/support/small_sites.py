"""Shorthand for tests whose numbers a reader can check. Minute 0 is 08:00 on a Monday."""

from typing import Any

from tests.support.feasibility import violations
from tests.support.generated_sites import site_of
from wrenchtime.domain.plans import Option, Situation, Step
from wrenchtime.engine import plan, score
from wrenchtime.engine.solver import Problem

DAY = 1440
MIDNIGHT = 960
DAYS = [{"from": "08:00", "to": "16:00"}]


def person(name: str, *skills: str, levels: dict[str, float] | None = None, **fields: Any) -> dict[str, Any]:
    return {"id": name, "skills": dict.fromkeys(skills, 2) | (levels or {})} | fields


def task(name: str, duration: Any = 60, **fields: Any) -> dict[str, Any]:
    return {"id": name, "duration": duration} | fields


def step(name: str, *crew: str, **fields: Any) -> dict[str, Any]:
    return {"task": name, "technicians": list(crew)} | fields


def hours(start: str, end: str, **fields: Any) -> list[dict[str, Any]]:
    return [{"from": start, "to": end} | fields]


def dates(start: float, end: float, **fields: Any) -> dict[str, Any]:
    return {"from": start, "to": end} | fields


def options(objective: str | None = None, **sections: Any) -> tuple[Option, ...]:
    site = site_of(**sections)
    found = plan(site, iterations=3000, **({"objective": objective} if objective else {})).options
    assert [fault for each in found for fault in violations(site, each)] == []
    return found


def best(objective: str | None = None, **sections: Any) -> Option:
    return options(objective, **sections)[0]


def scored(*steps: dict[str, Any], situation: Situation | None = None, **sections: Any) -> Option:
    """What the steps come to, as the plan of a site file or on a running day."""
    site = site_of(**sections, plan=list(steps))
    if situation is None:
        (option,) = score(site).options
    else:
        (option,) = Problem(site, situation).evaluate([tuple(Step(**each) for each in steps)])
    assert violations(site, option, situation) == []
    return option


def times(option: Option) -> dict[str, tuple[float, float]]:
    return {each.task: (each.likely_start, each.likely_finish) for each in option.assignments}


def crews(option: Option) -> dict[str, set[str]]:
    return {each.task: set(each.technicians) for each in option.assignments}


def reasons(option: Option) -> dict[str, str]:
    return {each.task: each.reason for each in option.unplanned}
