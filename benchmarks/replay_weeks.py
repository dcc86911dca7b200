"""Generated weeks: five days of work, half of it breakdowns, for technicians who each have their own paces."""

from datetime import UTC, datetime
from itertools import combinations
from typing import Any

import numpy as np

from wrenchtime.domain import read_site
from wrenchtime.domain.site import Site
from wrenchtime.domain.times import DAY
from wrenchtime.domain.ways import Need

SKILLS = ("mechanical", "electrical", "automation")
MINUTES = 5 * DAY
TASKS_FOR_EACH_TECHNICIAN = 417 / 8
"""It keeps a technician who is always there busy for about nine tenths of the time."""
MONDAY = datetime(2026, 3, 2, tzinfo=UTC)

_AREAS = 12
_ACCESS = [{"from": "12:00", "to": "18:00"}, {"from": "23:00", "to": "04:00"}]
_SHIFTS = [
    {"from": "06:00", "to": "14:00", "breaks": [{"from": "10:00", "to": "10:30"}]},
    {"from": "14:00", "to": "22:00", "breaks": [{"from": "18:00", "to": "18:30"}]},
    {"from": "22:00", "to": "06:00", "breaks": [{"from": "02:00", "to": "02:30"}]},
]


def week(seed: int, *, technicians: int = 8, load: float = 1.0, shifts: bool = False) -> Site:
    """With `shifts`, the technicians take three shifts in turn."""
    random = np.random.default_rng(seed)
    count = int(TASKS_FOR_EACH_TECHNICIAN * technicians * load * (7.5 / 24 if shifts else 1))
    paces = random.uniform(1.01, 2, (technicians, len(SKILLS)))
    base, broken = random.integers(10, 161, count), random.random(count) < 0.5
    release, skill = random.uniform(0, MINUTES, count), random.integers(0, len(SKILLS), count)
    weight = np.where(broken, random.integers(3, 11, count), random.integers(1, 6, count))
    due = release + 2 * base + np.where(broken, random.uniform(0, 120, count), random.uniform(60, 600, count))
    luck = np.where(broken, 1.05 * np.exp(0.3 * random.normal(size=count)), np.exp(0.1 * random.normal(size=count)))
    tasks = [
        {
            "id": f"W{number + 1}",
            "kind": "corrective" if broken[number] else "preventive",
            "skill": SKILLS[skill[number]],
            "weight": int(weight[number]),
            "duration": _corners(base[number], (0.7, 0.9, 1.15, 1.7) if broken[number] else (1,)),
            "reported": round(max(0.0, release[number] - (0 if broken[number] else DAY))),
            "release": round(release[number]),
            "due": round(due[number]),
            "actual": round(float(base[number] * luck[number]), 1),
        }
        for number in range(count)
    ]
    team = [_technician(number, own, shifts) for number, own in enumerate(paces)]
    return read_site({"site": f"seed-{seed}", "technicians": team, "tasks": tasks}, now=MONDAY)


def works_week(seed: int, *, technicians: int = 12, load: float = 0.7) -> Site:
    """A week on three shifts, with travel. One line in seven has access windows, and one task in ten a mixed crew."""
    site, random = week(seed, technicians=technicians, load=load, shifts=True), np.random.default_rng([seed, 2])
    lines = [{"id": f"line-{number}", "location": f"area-{random.integers(_AREAS)}"} for number in range(21)]
    plant = {
        "site": f"works-{seed}",
        "assets": [line | ({"access": _ACCESS} if number % 7 == 6 else {}) for number, line in enumerate(lines)],
        "travel": [
            {"from": f"area-{one}", "to": f"area-{other}", "minutes": int(random.integers(3, 26))}
            for one, other in combinations(range(_AREAS), 2)
        ],
    }
    tasks = []
    for task in site.tasks:
        changes: dict[str, Any] = {"asset": lines[random.integers(len(lines))]["id"]}
        if random.random() < 0.1:
            needs = tuple(Need(skill=str(skill)) for skill in random.choice(SKILLS, 2, replace=False))
            changes |= {"skill": None, "needs": needs, "one_skill_each": True}
        tasks.append(task.model_copy(update=changes))
    team = tuple(each.model_copy(update={"base": "area-0"}) for each in site.technicians)
    return read_site(plant, now=MONDAY).with_(technicians=team, tasks=tuple(tasks))


def misstated(site: Site, seed: int, most: float = 0.4) -> tuple[Site, dict[tuple[str, str | None], float]]:
    """The same team, with each true pace up to `most` off the one that is now stated. Also returns the errors."""
    random, errors, team = np.random.default_rng([seed, 1]), {}, []
    for technician in site.technicians:
        skills = {}
        for name, skill in technician.skills.items():
            error = errors[technician.id, name] = float(random.uniform(1 - most, 1 + most))
            skills[name] = skill.model_copy(update={"pace": skill.pace._make(each / error for each in skill.pace)})
        team.append(technician.model_copy(update={"skills": skills}))
    return site.with_(technicians=tuple(team)), errors


def _technician(number: int, paces: np.ndarray, shifts: bool) -> dict[str, Any]:
    skills = {name: {"pace": _corners(pace, (0.95, 1, 1.1))} for name, pace in zip(SKILLS, paces, strict=True)}
    return {"id": f"T{number + 1}", "skills": skills, "shifts": [_SHIFTS[number % len(_SHIFTS)]] if shifts else []}


def _corners(value: float, shares: tuple[float, ...]) -> list[float]:
    return [round(float(value * share), 3) for share in shares]
