"""Adds the workforce fields to a generated site file. Each draws its own numbers, so one never changes another."""

from collections.abc import Callable, Collection
from random import Random
from typing import Any

Document = dict[str, Any]

SKILLS = ("mechanical", "electrical", "hydraulics")
PLACES = ("shop", "yard", "quay", "tower")

_ACCESS = [
    [{"from": "07:00", "to": "09:00"}, {"from": "13:00", "to": "15:30"}],
    [{"from": "09:00", "to": "18:00"}],
    [{"from": "23:00", "to": "04:30"}],
    [{"days": ["sat", "sun"], "from": "05:00", "to": "13:00"}],
]


def estimate(random: Random, middle: float, spread: float, features: Collection[str]) -> list[float]:
    count = random.randint(1, 4) if "estimates" in features else 1
    return sorted(round(middle + spread * random.uniform(-1, 1), 1) for _ in range(count))


def _some(random: Random, entries: list[Document], share: float) -> list[Document]:
    return [each for each in entries if random.random() < share]


def _staffed(site: Document) -> list[Document]:
    return [task for task in site["tasks"] if task.get("crew", 1)]


def _some_needs(random: Random) -> Document:
    needs = [
        {"skill": random.choice(SKILLS), "level": random.choice([1, 2, 2, 2, 3]), "count": random.choice([1, 1, 1, 2])}
        for _ in range(random.choice([1, 2, 2, 3]))
    ]
    return {"needs": needs, "one_skill_each": random.random() < 0.3}


def _needs(random: Random, site: Document, features: Collection[str]) -> None:
    for task in _some(random, _staffed(site), 0.5):
        task |= _some_needs(random) | {"skill": None, "crew": random.choice([None, None, None, 2, 3])}


def _modes(random: Random, site: Document, features: Collection[str]) -> None:
    for task in _some(random, _staffed(site), 0.5):
        length = task["duration"][-1]
        others = [
            {"crew": 2, "duration": estimate(random, length * 0.5, length * 0.1, features)},
            {"skill": random.choice(SKILLS), "level": random.choice([1, 2, 3]), "crew": 1},
            {"equipment": {"crane": 1}, "duration": estimate(random, length * 0.6, length * 0.2, features)},
            {"equipment": {}, "duration": estimate(random, length * 1.5, length * 0.2, features)},
            *([_some_needs(random)] if "needs" in features else []),
        ]
        task["modes"] = random.sample([{}, *others], random.randint(1, 3))


def _overlaps(random: Random, site: Document, features: Collection[str]) -> None:
    for number, task in enumerate(site["tasks"]):
        if number and random.random() < 0.4:
            other = f"W{random.randrange(number)}"
            link = {"task": other, "done": random.choice([0, 0.25, 0.5, 0.8])}
            task["after"] = [*(name for name in task.get("after", ()) if name != other), link]


def _add_assets(random: Random, site: Document, assets: list[Document]) -> None:
    site.setdefault("assets", []).extend(assets)
    for task in _some(random, site["tasks"], 0.5):
        task["asset"] = random.choice(assets)["id"]


def _access(random: Random, site: Document, features: Collection[str]) -> None:
    _add_assets(random, site, [{"id": name, "access": random.choice(_ACCESS)} for name in ("track", "kiln")])


def _waits(random: Random, site: Document, features: Collection[str]) -> None:
    assets = [
        {"id": name, "access": random.choice(_ACCESS), "wait": estimate(random, minutes, minutes / 2, features)}
        for name, minutes in (("press", 30), ("mill", 200))
    ]
    _add_assets(random, site, assets)


def _travel(random: Random, site: Document, features: Collection[str]) -> None:
    pairs = random.sample([(one, other) for one in PLACES for other in PLACES if one != other], 5)
    site["travel"] = [{"from": one, "to": other, "minutes": random.choice([5, 20, 45, 90])} for one, other in pairs]
    for each in _some(random, [*site["tasks"], *site.get("assets", ())], 0.7):
        each["location"] = random.choice(PLACES)
    for technician in _some(random, site["technicians"], 0.7):
        technician["base"] = random.choice(PLACES)


def _wages(random: Random, site: Document, features: Collection[str]) -> None:
    for technician in site["technicians"]:
        technician["hourly_cost"] = random.choice([0, 25, 40, 40, 72.5])


def _teams(random: Random, site: Document, features: Collection[str]) -> None:
    site["policy"]["fixed_teams"] = True
    for task in _some(random, [task for task in _staffed(site) if "needs" not in task], 0.3):
        task["crew"] = 2


def _learning(random: Random, site: Document, features: Collection[str]) -> None:
    for technician in _some(random, site["technicians"], 0.8):
        technician["learning"] = {"gain": random.choice([0, 0.13, 0.7]), "loss": random.choice([0, 0, 0.0017, 0.031])}
        for skill in _some(random, list(technician["skills"].values()), 0.3):
            skill["level"] = random.choice([0, 1.5, 1.9, 2.05, 2.9])


def _training(random: Random, site: Document, features: Collection[str]) -> None:
    site["policy"]["training"] = True
    for skill in _some(random, list(SKILLS), 0.8):
        for technician, level in zip(
            random.sample(site["technicians"], len(site["technicians"])), (3, 1.8, 1), strict=False
        ):
            technician["skills"].setdefault(skill, {})["level"] = level


def _dates(random: Random, lengths: list[int]) -> Document:
    start = random.choice([-60, 0, 0, 60, 150, 300, 480, 1440])
    return {"from": start, "to": start + random.choice(lengths)}


def _leave(random: Random, site: Document, features: Collection[str]) -> None:
    for technician in _some(random, site["technicians"], 0.6):
        technician["leave"] = [
            {"id": f"leave-{number}", "duration": random.choice([30, 120, 480])} | _dates(random, [240, 720, 3000])
            for number in range(random.choice([1, 1, 2]))
        ]


def _wishes(random: Random, site: Document, features: Collection[str]) -> None:
    for technician in _some(random, site["technicians"], 0.6):
        technician["wishes"] = [
            {"id": f"wish-{number}", "choices": [_dates(random, [60, 240, 600]) for _ in range(random.randint(1, 3))]}
            for number in range(random.choice([1, 1, 2]))
        ]


def _projects(random: Random, site: Document, features: Collection[str]) -> None:
    site["projects"] = [
        {"id": "visit", "release": estimate(random, 120, 60, features), "due": estimate(random, 500, 200, features)},
        {"id": "shutdown", "due": estimate(random, 300, 200, features)},
        {"id": "refit", "release": estimate(random, 200, 100, features)},
    ]
    for task in _some(random, site["tasks"], 0.6):
        task["project"] = random.choice(site["projects"])["id"]


def _goals(random: Random, site: Document, features: Collection[str]) -> None:
    size = len(site["tasks"])
    targets_and_limits = {
        "cost": (0, 2000 * size),
        "weighted_tardiness": (50, 500 * size),
        "robustness": (1, 0.1),
        "late_tasks": (0, size),
        "load_deviation": (10, 400),
        "reassigned": (0, size),
        "makespan": (120, 600 * size),
        "labour_cost": (10 * size, 200 * size),
        "training_time": (60 * size, 0) if "training" in features else (0, 1),
        "time_off": (1, 0.1),
        "levelling_index": (0, 3),
    }
    chosen = random.sample(list(targets_and_limits.items()), random.randint(1, 3))
    site["policy"]["goals"] = {
        name: {"target": target, "limit": limit, "weight": random.choice([1, 1, 3])} for name, (target, limit) in chosen
    }


_ADDERS: dict[str, Callable[[Random, Document, Collection[str]], None]] = {
    adder.__name__.strip("_"): adder
    for adder in (
        *(_needs, _modes, _overlaps, _access, _waits, _travel, _wages),
        *(_teams, _learning, _training, _leave, _wishes, _projects, _goals),
    )
}
WORKFORCE = tuple(_ADDERS)


def add_workforce(seed: int, site: Document, features: Collection[str]) -> None:
    for name, add in _ADDERS.items():
        if name in features:
            site.setdefault("policy", {})
            add(Random(f"{name} {seed}"), site, features)
