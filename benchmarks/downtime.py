"""Replays a month twice, planned with and without the price of downtime, and prints the table of docs/plant.md."""

import argparse
from datetime import UTC, datetime
from random import Random

from benchmarks.instances import Document
from wrenchtime.domain import read_site
from wrenchtime.domain.site import Site
from wrenchtime.domain.times import DAY, HOUR, WEEK
from wrenchtime.replay import totals
from wrenchtime.replay.scenario import Scenario
from wrenchtime.replay.strategy import simulate

MONDAY = datetime(2026, 3, 2, tzinfo=UTC)
DAYS, LINES = 30, 6
_TRADES = ("mechanical", "mechanical", "electrical")
_SHIFTS = (("06:00", "14:00", "10:00", "10:30"), ("14:00", "22:00", "18:00", "18:30"))


def month(seed: int) -> Site:
    """Six people on two shifts, and six lines that run all the time, of which half are stopped four hours a week."""
    random = Random(seed)
    team = [
        {
            "id": f"T{shift}{place}",
            "skills": [trade],
            "shifts": [{"from": a, "to": b, "breaks": [{"from": c, "to": d}]}],
        }
        for shift, (a, b, c, d) in enumerate(_SHIFTS)
        for place, trade in enumerate(_TRADES)
    ]
    lines: list[Document] = [
        {"id": f"line-{number}", "location": f"hall-{number % 2}", "downtime_cost": random.randint(1, 5)}
        for number in range(LINES)
    ]
    for day, line in enumerate(lines[::2]):
        starts = (week * WEEK + (2 * day + 1) * DAY + 8 * HOUR for week in range(6))
        line["stops"] = [{"from": start, "to": start + 4 * HOUR} for start in starts]
    tasks = [_job(random, f"S{number}") | {"stops_asset": True} for number in range(60)]
    tasks += [_job(random, f"P{number}") for number in range(40)]
    tasks += [_breakdown(random, f"B{number}") for number in range(20)]
    tasks += [operation for number in range(10) for operation in _work_order(random, f"W{number}")]
    travel = [{"from": "hall-0", "to": "hall-1", "minutes": 10}]
    return read_site({"technicians": team, "assets": lines, "tasks": tasks, "travel": travel}, now=MONDAY)


def _job(random: Random, name: str) -> Document:
    """Known a week before it is released, and due ten days after."""
    length, release = random.randint(30, 180), random.uniform(0, DAYS * DAY)
    return {
        "id": name,
        "asset": f"line-{random.randrange(LINES)}",
        "skill": random.choice(_TRADES),
        "duration": [0.8 * length, length, 1.4 * length],
        "reported": max(0, release - WEEK),
        "release": release,
        "due": release + 10 * DAY,
    }


def _breakdown(random: Random, name: str) -> Document:
    job = _job(random, name)
    return job | {"kind": "corrective", "weight": 5, "reported": job["release"], "due": None}


def _work_order(random: Random, name: str) -> list[Document]:
    """Isolate, repair and restore. The repair's parts come up to three days after the rest is ready."""
    job = _job(random, name) | {"work_order": name}
    wiring = job | {"skill": "electrical", "duration": 30}
    parts_come = job["release"] + random.uniform(0, 3 * DAY)
    return [
        wiring | {"id": f"{name}/1", "stops_asset": True},
        job | {"id": f"{name}/2", "skill": "mechanical", "release": parts_come, "after": [f"{name}/1"]},
        wiring | {"id": f"{name}/3", "after": [f"{name}/2"]},
    ]


def measure(site: Site, seed: int, iterations: int, *, priced: bool) -> tuple[float, float, float, int]:
    """Hours down, what they cost, the weighted tardiness and the unfinished tasks."""
    free = tuple(each.model_copy(update={"downtime_cost": 0.0}) for each in site.assets)
    outcome = simulate(Scenario(site if priced else site.with_(assets=free), seed=seed), iterations=iterations)
    lost = totals.downtime(site, {task.id: task for task in site.tasks}, outcome.executed, 0.0)
    cost = sum(minutes * site.asset_by_id[name].downtime_cost for name, minutes in lost.items())
    return sum(lost.values()) / HOUR, cost, outcome.totals.weighted_tardiness, outcome.totals.unfinished


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.downtime", description=__doc__)
    parser.add_argument("--seeds", type=int, default=1, help="how many months")
    parser.add_argument("--iterations", type=int, default=10_000, help="for each decision")
    given = parser.parse_args()
    print("| planned | hours down | cost of downtime | weighted tardiness | unfinished |\n|---|---|---|---|---|")
    for label, priced in (("ignoring downtime", False), ("with `downtime_cost`", True)):
        runs = [measure(month(seed), seed, given.iterations, priced=priced) for seed in range(given.seeds)]
        means = (sum(column) / len(runs) for column in zip(*runs, strict=True))
        print(f"| {label} | {' | '.join(f'{each:,.0f}' for each in means)} |", flush=True)


if __name__ == "__main__":
    main()
