"""Seeded plants: one with shifts, travel, mixed crews and access windows, and the same with every further rule."""

from datetime import date, timedelta
from itertools import combinations, pairwise
from random import Random

from benchmarks.generated import plant
from benchmarks.instances import Document

_FIRST_DAY = date(2026, 3, 5)
_DAY = 1440
_AREAS = [f"area-{number}" for number in range(1, 13)]
_SKILLS = ("mechanical", "electrical", "automation")
_SHIFT_TYPES = {
    "D": {"from": "06:00", "to": "18:00", "breaks": [{"from": "12:00", "to": "12:45"}]},
    "N": {"from": "18:00", "to": "06:00", "breaks": [{"from": "00:00", "to": "00:45"}]},
}
_ROTA = ["D", "D", "N", "N", None, None, None, None]


def works(technicians: int, tasks: int, *, seed: int = 0) -> Document:
    """Three shifts and twelve areas. One line in seven has an access window, and one task in seven a mixed crew."""
    document, random = plant(technicians, tasks, seed=seed), Random(seed + 1)
    lines = range(max(1, tasks // 8))
    assets: list[Document] = [{"id": f"line-{number}", "location": random.choice(_AREAS)} for number in lines]
    for asset in assets[6::7]:
        asset["access"] = [{"from": "12:00", "to": "18:00"}, {"from": "23:00", "to": "04:00"}]
    for technician in document["technicians"]:
        technician["base"] = _AREAS[0]
    for task in document["tasks"]:
        task["asset"] = random.choice(assets)["id"]
        if technicians >= 6 and "crew" not in task and random.random() < 1 / 7:
            del task["skill"]
            task |= {"needs": random.sample(_SKILLS, 2), "one_skill_each": True}
    travel = [{"from": one, "to": other, "minutes": random.randint(3, 25)} for one, other in combinations(_AREAS, 2)]
    return document | {"site": f"works-{technicians}x{tasks}", "assets": assets, "travel": travel}


def real_plant(technicians: int, tasks: int, *, seed: int = 0) -> Document:
    """The works, with backlog, holds, parts, work orders, priced downtime, rotas, call-outs and routines."""
    document, random = works(technicians, tasks, seed=seed), Random(seed + 2)
    days = max(2, round(144 * tasks / technicians / _DAY))
    _add_machine_rules(document["assets"], random, days)
    _add_people_rules(document["technicians"], random, days)
    parts = _add_work_rules(document["tasks"], random, days)
    return document | {
        "site": f"plant-{technicians}x{tasks}",
        "holidays": [str(_FIRST_DAY + timedelta(days=4))],
        "office_hours": [{"days": ["mon", "tue", "wed", "thu", "fri"], "from": "08:00", "to": "16:00"}],
        "shift_types": _SHIFT_TYPES,
        "parts": parts,
        "routines": _routines(document["assets"]),
    }


def _add_machine_rules(assets: list[Document], random: Random, days: int) -> None:
    for number, asset in enumerate(assets):
        if number % 4 == 3:
            asset["parent"] = assets[number - 1]["id"]
            del asset["location"]
        elif number % 2 == 0:
            asset["downtime_cost"] = random.randint(1, 5)
        if number % 6 == 0:
            start = random.randrange(days) * _DAY + random.choice([120, 600])
            asset["stops"] = [{"from": start, "to": start + 360}]
        if "access" in asset and number % 2:
            asset["open_when_down"] = True


def _add_people_rules(technicians: list[Document], random: Random, days: int) -> None:
    """The last of a team of twelve or more is a contractor."""
    for number, technician in enumerate(technicians):
        if number % 6 == 5:
            del technician["shifts"]
            technician["rota"] = {"start": str(_FIRST_DAY - timedelta(days=2 * (number // 6))), "days": _ROTA}
        else:
            technician["shifts"] = [each | {"on_holidays": number % 2 == 0} for each in technician["shifts"]]
        if number % 8 == 7:
            technician["roster"] = {str(_FIRST_DAY + timedelta(days=1)): None, str(_FIRST_DAY + timedelta(days=2)): "D"}
        if number % 2 == 0:
            technician["stay_on"] = "45m"
        if number % 12 == 3:
            technician["on_call"] = {"windows": [{"from": "18:00", "to": "04:00"}], "notice": "45m", "cost": 600}
        if number % 10 == 4:
            technician["skills"]["electrical"]["until"] = str(_FIRST_DAY + timedelta(days=random.randrange(days)))
    if len(technicians) >= 12:
        technicians[-1].pop("rota", None)
        technicians[-1].pop("roster", None)
        on_call = {"windows": [{"from": "07:00", "to": "19:00"}], "notice": "3h", "cost": 1500, "for": "any"}
        technicians[-1] |= {"shifts": None, "on_call": on_call}


def _add_work_rules(tasks: list[Document], random: Random, days: int) -> list[Document]:
    """Returns the parts."""
    parts = [
        {"id": f"part-{number}", "stock": 2, "deliveries": [{"at": random.randrange(days * _DAY), "quantity": 3}]}
        for number in range(max(1, len(tasks) // 60))
    ]
    for task in tasks:
        draw = random.random()
        if task.get("kind") == "corrective" and random.random() < 0.6:
            task["urgency"] = "planned"
        if draw < 0.02:
            task["hold"] = "permit"
        elif draw < 0.09:
            task["parts"] = {random.choice(parts)["id"]: 1}
        elif draw < 0.14:
            task["needs_access"] = False
        elif draw < 0.16 and "split" not in task and "skill" in task:
            task |= {"duration": random.randint(480, 720), "handover": "15m"}
        elif draw < 0.19:
            task["due"] = {"working": f"{random.randint(8, 24)}h"}
        elif draw < 0.34:
            task["stops_asset"] = True
    plain = [task for task in tasks if task.keys().isdisjoint(("after", "needs", "crew", "hold", "handover", "kind"))]
    waited_for = {name for task in tasks for name in task.get("after", ())}
    plain = [task for task in plain if task["id"] not in waited_for]
    for number in range(min(len(tasks) // 25, len(plain) // 3)):
        _make_work_order(f"WO-{number}", plain[3 * number : 3 * number + 3])
    return parts


def _make_work_order(name: str, operations: list[Document]) -> None:
    """Isolate, repair and restore. Every other one is restored by whoever repaired it."""
    first, middle, last = operations
    for earlier, later in pairwise(operations):
        later |= {"after": [earlier["id"]], "asset": first["asset"]}
    for operation in operations:
        operation["work_order"] = name
    first["stops_asset"] = True
    if int(name.rpartition("-")[2]) % 2:
        last |= {"skill": middle["skill"], "after": [{"task": middle["id"], "same_crew": True}]}


def _routines(assets: list[Document]) -> list[Document]:
    def task(duration: str) -> Document:
        return {"asset": assets[0]["id"], "skill": "mechanical", "duration": duration}

    return [
        {"id": "round", "every": "1d", "from": "schedule", "first": 60, "task": task("20m") | {"needs_access": False}},
        {"id": "monthly", "every": "1mo", "from": "schedule", "first": 600, "task": task("1h")},
        {"id": "annual", "every": "1y", "from": "schedule", "first": 600, "covers": ["monthly"], "task": task("3h")},
        {"id": "first-friday", "rule": "FREQ=MONTHLY;BYDAY=1FR", "within": "2d", "task": task("30m")},
        {"id": "oil", "meter": {"id": "hours", "every": 500}, "every": "6mo", "task": task("45m")},
    ]
