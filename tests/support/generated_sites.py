"""Seeded random sites, small and awkward, that mix every feature of the site file."""

from collections.abc import Collection
from datetime import UTC, datetime
from random import Random
from typing import Any

from tests.support.generated_plans import with_workforce_state
from tests.support.generated_plant_rules import add_plant_rules
from tests.support.generated_workforce import SKILLS, WORKFORCE, add_workforce, estimate
from wrenchtime.domain import read_site
from wrenchtime.domain.plans import Plan, Situation, Steadiness, Step
from wrenchtime.domain.site import Site
from wrenchtime.domain.tasks import Task

FEATURES = ("estimates", "shifts", "absences", "split", "crews", "after", "equipment", "pins")
EVERYTHING = (*FEATURES, *WORKFORCE)

# The Friday before the clocks go forward in Paris.
ORIGIN = "2026-03-27T06:00:00+01:00"

_WEEKDAYS = ["mon", "tue", "wed", "thu", "fri"]
_SHIFTS: list[list[dict[str, Any]]] = [
    [],
    [{"from": "06:00", "to": "14:00", "breaks": [{"from": "10:00", "to": "10:30"}]}],
    [{"days": _WEEKDAYS, "from": "08:00", "to": "17:00", "breaks": [{"from": "12:00", "to": "13:00"}]}],
    [{"from": "12:00", "to": "20:00"}],
    [{"from": "22:00", "to": "06:00", "breaks": [{"from": "00:30", "to": "01:00"}]}],
]


def site_of(**sections: Any) -> Site:
    """A site from the sections of its file. It starts on Monday 2 March 2026 at 08:00 UTC unless they say otherwise."""
    return read_site(sections, now=datetime(2026, 3, 2, 8, tzinfo=UTC))


def generated_site(seed: int, *, tasks: int = 14, technicians: int = 4, features: Collection[str] = FEATURES) -> Site:
    """`features` are any of `FEATURES`, `WORKFORCE` and `PLANT`."""
    return site_of(**generated_file(seed, tasks=tasks, technicians=technicians, features=features))


def generated_file(seed: int, *, tasks: int, technicians: int, features: Collection[str]) -> dict[str, Any]:
    random = Random(seed)
    staff = [_technician(random, f"T{number}", features) for number in range(technicians)]
    work = [_task(random, number, staff, 40 * tasks // technicians, features) for number in range(tasks)]
    document = {
        "timezone": "Europe/Paris",
        "origin": ORIGIN,
        "holidays": ["2026-03-30"] if seed % 3 == 0 else [],
        "technicians": staff,
        "equipment": [{"id": "crane", "units": 1}, {"id": "lift", "units": 3}],
        "tasks": work,
    }
    add_workforce(seed, document, features)
    add_plant_rules(seed, document, features)
    return document


def generated_situation(seed: int, site: Site) -> Situation:
    """A running day: time has passed, some work is underway, and some has been sent to its technicians."""
    random, names = Random(seed), [technician.id for technician in site.technicians]
    free = random.sample(names, len(names))
    underway = {
        task.id: (free.pop(),)
        for task in site.tasks
        if len(free) > 1 and _needs_one_person_only(task) and random.random() < 0.2
    }
    sent = [task for task in site.tasks if task.crew and random.random() < 0.5]
    situation = Situation(
        now=random.choice([0, 37.25, 500, 3 * 366 * 1440]),
        underway=underway,
        held={task.id: (random.choice(names),) for task in sent} | underway,
        steady={task.id: Steadiness(tolerance=15, price=1) for task in sent},
        urgency=0.01,
    )
    return with_workforce_state(seed, site, situation)


def _needs_one_person_only(task: Task) -> bool:
    return (
        not (task.after or task.hold or task.parts)
        and task.crew == 1
        and not any(way.equipment for way in (task, *task.modes))
    )


def random_plan(seed: int, site: Site) -> Plan:
    """Qualified crews in any order. Some of its steps cannot stand, and it leaves the units of equipment open."""
    random, steps = Random(seed), []
    for task in random.sample(site.tasks, len(site.tasks)):
        pinned = task.pin.technicians if task.pin else ()
        others = [each.id for each in site.technicians if each.has(task.skill, task.level) and each.id not in pinned]
        crew = [*pinned, *random.sample(others, len(others))][: task.crew]
        steps.append(Step(task=task.id, technicians=tuple(crew)))
    return tuple(steps)


def _period(random: Random) -> dict[str, float]:
    start = random.randrange(0, 2000, 10)
    return {"from": start, "to": start + random.randrange(30, 1500, 10)}


def _technician(random: Random, name: str, features: Collection[str]) -> dict[str, Any]:
    skills = {
        skill: {"level": random.choice([1, 2, 2, 2, 3]), "pace": estimate(random, 1.3, 0.5, features)}
        for skill in SKILLS
        if random.random() < 0.85
    }
    technician: dict[str, Any] = {"id": name, "skills": skills}
    if "shifts" in features:
        technician["shifts"] = random.choice(_SHIFTS)
        if random.random() < 0.2:
            technician["overtime"] = [_period(random)]
    if "absences" in features and random.random() < 0.4:
        period = _period(random)
        technician["absences"] = [period if random.random() < 0.75 else {"from": period["from"]}]
    return technician


def _task(
    random: Random, number: int, staff: list[dict[str, Any]], span: int, features: Collection[str]
) -> dict[str, Any]:
    length, release = random.choice([0, 20, 30, 45, 60, 60, 90, 120, 240, 500]), random.randint(30, 30 + span)
    task: dict[str, Any] = {
        "id": f"W{number}",
        "kind": random.choice(["preventive", "corrective"]),
        "skill": random.choice([*SKILLS, None]),
        "duration": estimate(random, length, length / 2, features),
        "weight": random.randint(0, 9),
    }
    if random.random() < 0.6:
        task["release"] = estimate(random, release, 30, features)
    if random.random() < 0.8:
        task["due"] = estimate(random, release + random.randint(30, 900), 30, features)
    if "split" in features:
        task["split"] = random.choice(["any", "any", "breaks", "never"])
    if "crews" in features:
        task["crew"] = random.choice([0, 1, 1, 1, 1, 2, 2, 3])
    if "after" in features and number and random.random() < 0.3:
        task["after"] = [f"W{earlier}" for earlier in random.sample(range(number), min(number, random.randint(1, 2)))]
    if "equipment" in features and random.random() < 0.35:
        task["equipment"] = random.choice([{"crane": 1}, {"lift": 1}, {"lift": 2}, {"crane": 1, "lift": 1}])
    if "pins" in features and random.random() < 0.15:
        crew = {"technicians": [random.choice(staff)["id"]]} if task.get("crew", 1) else {}
        start = {"start": random.randrange(0, 3000, 30)}
        task["pin"] = random.choice([crew, start, crew | start]) or start
    return task
