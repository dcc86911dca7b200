"""Adds a plant's rules to a generated site file. Each draws its own numbers, so one never changes another."""

from collections.abc import Collection
from random import Random

from tests.support.generated_workforce import Document

_TYPES = {
    "D": {"from": "06:00", "to": "18:00", "breaks": [{"from": "12:00", "to": "12:30"}]},
    "N": {"from": "18:00", "to": "06:00"},
}
_IN_TURN = [{"from": "06:00", "to": "14:00"}, {"from": "14:00", "to": "22:00"}, {"from": "22:00", "to": "06:00"}]
_WINDOWS = [[], [{"from": "18:00", "to": "06:00"}], [{"from": "14:00", "to": "23:00"}], [{"from": 100, "to": 2500}]]


def _some(random: Random, entries: list[Document], share: float) -> list[Document]:
    return [each for each in entries if random.random() < share]


def _with_assets(random: Random, site: Document) -> list[Document]:
    if not site.get("assets"):
        site["assets"] = [{"id": f"line-{number}"} for number in range(3)]
    for task in site["tasks"]:
        task["asset"] = task.get("asset") or random.choice(site["assets"])["id"]
    return site["assets"]


def _with_shifts(site: Document) -> list[Document]:
    for number, person in enumerate(site["technicians"]):
        if not (person.get("shifts") or person.get("rota")):
            person["shifts"] = [_IN_TURN[number % 3]]
    return site["technicians"]


def _backlog(random: Random, site: Document) -> None:
    site["office_hours"] = [{"from": "08:00", "to": "16:00"}]
    for task in _some(random, site["tasks"], 0.6):
        task |= {"urgency": "planned", "due": random.choice([None, task.get("due"), {"working": 180}])}


def _holds(random: Random, site: Document) -> None:
    site["parts"] = [{"id": "seal", "stock": 1, "deliveries": [{"at": random.randrange(900), "quantity": 2}]}]
    for task in _some(random, site["tasks"], 0.4):
        task |= random.choice(
            [{"hold": "permit"}, {"hold": "access", "hold_until": random.randrange(900)}, *[{"parts": {"seal": 1}}] * 3]
        )


def _rotas(random: Random, site: Document) -> None:
    site["shift_types"] = _TYPES
    for person in _some(random, site["technicians"], 0.7):
        person |= {"shifts": None, "rota": {"start": f"2026-03-2{random.randrange(8)}", "days": ["D", "D", "N", None]}}
    for person in _some(random, _with_shifts(site), 0.4):
        person["roster"] = {"2026-03-27": random.choice(["D", "N", None]), "2026-03-28": random.choice(["D", None])}


def _stay_on(random: Random, site: Document) -> None:
    for person in _some(random, _with_shifts(site), 0.8):
        person["stay_on"] = random.choice([20, 60, 150])


def _on_call(random: Random, site: Document) -> None:
    for person in _some(random, _with_shifts(site), 0.7):
        terms = {"notice": random.choice([0, 45]), "cost": random.choice([0, 50, 600])}
        person["on_call"] = terms | {"windows": random.choice(_WINDOWS), "for": random.choice(["emergency", "any"])}
        if person["on_call"]["for"] == "any" and random.random() < 0.4:
            person |= {"shifts": None, "rota": None, "roster": None, "overtime": None}
    for task in site["tasks"]:
        task["split"] = "any"


def _certificates(random: Random, site: Document) -> None:
    for skill in _some(random, [each for person in site["technicians"] for each in person["skills"].values()], 0.4):
        skill["until"] = random.randrange(100, 2000)


def _same_crew(random: Random, site: Document) -> None:
    for number, task in enumerate(site["tasks"]):
        if number and random.random() < 0.4:
            task["after"] = [{"task": f"W{random.randrange(number)}", "same_crew": True}]


def _handovers(random: Random, site: Document) -> None:
    _with_shifts(site)
    for task in _some(random, [each for each in site["tasks"] if each.get("crew", 1) and not each.get("needs")], 0.4):
        length = random.choice([300, 600, 900])
        task |= {
            "handover": random.choice([0, 15, 40]),
            "split": "any",
            "duration": [length, length + 20 * len(task["duration"]) - 20],
        }


def _stops(random: Random, site: Document) -> None:
    first, *others = _with_assets(random, site)
    start = random.randrange(0, 900, 30)
    first |= {"access": [{"from": "13:00", "to": "17:00"}], "stops": [{"from": start, "to": start + 200}]}
    first["open_when_down"] = random.random() < 0.5
    for asset in others[:1]:
        asset["parent"] = first["id"]
    for task in site["tasks"]:
        task |= {"needs_access": random.random() < 0.8, "split": "any"}


def _downtime(random: Random, site: Document) -> None:
    assets = _with_assets(random, site)
    for asset in assets:
        asset["downtime_cost"] = random.choice([0, 1, 5])
        asset["opening"] = random.choice([[], [], [{"from": "07:00", "to": "19:00"}]])
    for task in site["tasks"]:
        task |= random.choice([{}, {"stops_asset": True}, {"stops_asset": True}, {"stops_asset": False}])
        task["work_order"] = random.choice([None, None, "WO-1", "WO-2"])


_ADDERS = {
    adder.__name__.strip("_"): adder
    for adder in (
        _backlog,
        _holds,
        _rotas,
        _stay_on,
        _on_call,
        _certificates,
        _same_crew,
        _handovers,
        _stops,
        _downtime,
    )
}
PLANT = tuple(_ADDERS)


def add_plant_rules(seed: int, site: Document, features: Collection[str]) -> None:
    for name, add in _ADDERS.items():
        if name in features:
            add(Random(f"{name} {seed}"), site)
