"""Reruns the tables of Marmier, Varnier and Zerhouni's two papers from their generators, with our engine beside them.

Run as `python -m benchmarks.replay_papers [TABLE ...]`. docs/papers.md says what had to be assumed.
"""

import argparse
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

from benchmarks.replay import Row, print_table
from benchmarks.replay_weeks import MONDAY
from wrenchtime.domain import read_site
from wrenchtime.domain.plans import Plan, Situation
from wrenchtime.domain.site import Site
from wrenchtime.engine.results.scores import Scored
from wrenchtime.engine.solver import Budget, Problem
from wrenchtime.strategies import kangaroo, static, windows
from wrenchtime.strategies.catalogue import METHODS
from wrenchtime.strategies.shop import Order, Shop

MOVES = 100_000
DAY_IN_SECONDS = 86_400
"""The papers' time unit is taken as a minute, which changes no figure."""

Fields = Callable[[int], dict[str, Any]]

ROBUSTNESS = {
    (2, 30): ((268, 2131), (0, 729)),
    (2, 50): ((1271, 6972), (0, 2318)),
    (5, 50): ((574, 2115), (0, 299)),
    (5, 100): ((2963, 11012), (1118, 7240)),
    (8, 70): ((0, 1412), (0, 293)),
    (8, 150): ((1547, 9437), (0, 2502)),
}
MAKESPANS = {
    2: ((122, 129.32), (185.87, 190.79), (303.96, 316.2), (595.9, 625.9), (1224.31, 1280.24)),
    5: ((45.83, 47.1), (67.75, 70.15), (115.24, 120.67), (225.87, 244.11), (445.91, 486.9)),
    8: ((28, 28.21), (41.91, 42.74), (69.57, 71.72), (139.56, 147.65), (268.77, 291.87)),
}
TARDINESS = {
    720: {"h-edd": (3, 173, 448), "edd-h-edd": (33, 1656, 456), "wspt-h-edd": (3, 162, 454)},
    540: {"h-edd": (22, 1141, 464), "edd-h-edd": (71, 3487, 473), "wspt-h-edd": (21, 1027, 469)},
    360: {"h-edd": (148, 7301, 461), "edd-h-edd": (136, 6841, 468), "wspt-h-edd": (143, 7142, 466)},
}
INSERTIONS = {"window": (97454, 293580, 355950, 121168, 152795), "robust-window": (32065, 68659, 27958, 47189, 45220)}


def robustness() -> Iterator[Row]:
    """The multi-criteria paper's Table 1: the least and greatest weighted tardiness, over 10 instances."""
    yield "m", "n", "paper, ΣwT", "paper, R(S)", "ours, ΣwT", "ours, R(S)", "engine"
    for (m, n), published in ROBUSTNESS.items():
        found = [_robustness_of(m, n, np.random.default_rng([1, m, n, turn])) for turn in range(10)]
        yield m, n, *(f"{least:,.0f} to {most:,.0f}" for least, most in (*published, *np.mean(found, axis=0)))


def _robustness_of(m: int, n: int, random: np.random.Generator) -> list[tuple[float, float]]:
    def fields(base: int) -> dict[str, Any]:
        task = _dated(random, base) | {"weight": int(random.integers(1, 11))}
        if random.random() < 0.5:
            return task | {"kind": "corrective", "duration": [base * share for share in (0.8, 0.95, 1.05, 1.2)]}
        return task | {name: [task[name] + base * share for share in (-0.1, 0, 0.1)] for name in ("release", "due")}

    site = _site(random, m, n + 1, 7200, fields, pace_spread=(0.95, 1, 1.05))
    shop = Shop(site, Situation())
    current = static.by_lower_bound(shop, static.weighted_shortest, range(n))
    criteria = (lambda scored: (_likely_tardiness(shop, scored),), lambda scored: (-scored.robustness,))
    orders = [kangaroo.kangaroo(shop, current, n, random, each)[0] for each in criteria]
    orders.append(shop.order_of(_engine(site, Situation(), shop.plan_of(current))))
    return [tuple(shop.score(order).weighted_tardiness[[0, -1]]) for order in orders]


def makespan() -> Iterator[Row]:
    """The static paper's Table 1, over 20 instances. In brackets: the deviation of the loads."""
    yield "m", "n", "paper, heuristic", "paper, ECT", "`h-edd`", "`ect`", "engine"
    for m, rows in MAKESPANS.items():
        for n, published in zip((20, 30, 50, 100, 200), rows, strict=True):
            found = []
            for random in (np.random.default_rng([2, m, n, turn]) for turn in range(20)):
                site = _site(random, m, n, 16, lambda base: {})
                shop = Shop(site, Situation())
                orders = [METHODS[name](shop, [], random)[0] for name in ("h-edd", "ect")]
                orders.append(shop.order_of(_engine(site, Situation(), (), "makespan")))
                found.append([(each.makespan[0], each.load_deviation) for each in map(shop.score, orders)])
            ours = (f"{end:.1f} ({deviation:.2f})" for end, deviation in np.mean(found, axis=0))
            yield m, n, *(f"{end:.1f}" for end in published), *ours


def tardiness() -> Iterator[Row]:
    """The static paper's Table 2, over 20 instances of 5 technicians and 200 tasks."""
    yield "load", "method", "paper, late", "paper, ΣwT", "paper, Cmax", "late", "ΣwU", "ΣwT", "Cmax"
    for load, (spread, published) in zip(("low", "medium", "high"), TARDINESS.items(), strict=True):
        found = [_tardiness_of(spread, list(published), np.random.default_rng([3, spread, turn])) for turn in range(20)]
        rows = [*((f"`{name}`", figures) for name, figures in published.items()), ("engine", ())]
        for (name, figures), ours in zip(rows, np.mean(found, axis=0), strict=True):
            yield load, name, *([f"{each:,}" for each in figures] or [""] * 3), *(f"{each:,.0f}" for each in ours)


def _tardiness_of(spread: int, names: list[str], random: np.random.Generator) -> list[tuple[float, ...]]:
    def fields(base: int) -> dict[str, Any]:
        return {"due": 2 * base + random.uniform(0, spread), "weight": int(random.integers(1, 101))}

    site = _site(random, 5, 200, 16, fields)
    shop = Shop(site, Situation())
    orders = [*(METHODS[name](shop, [], random)[0] for name in names), shop.order_of(_engine(site, Situation(), ()))]
    return [
        (each.late_tasks, shop.weight[each.draft.order] @ (each.late_by > 0), each.cost, each.makespan[0])
        for each in map(shop.score, orders)
    ]


def insertion() -> Iterator[Row]:
    """The static paper's Table 3: ten tasks join fifty, and the plan meets 100 disturbances."""
    yield "method", "1", "2", "3", "4", "5", "mean", "reassigned"
    for name, figures in INSERTIONS.items():
        yield f"paper, `{name}`", *(f"{each:,}" for each in figures), f"{np.mean(figures):,.0f}", 0
    for name in (*INSERTIONS, "partial", "full", "engine"):
        late, moved = np.array([_insertions_by(name, instance) for instance in range(5)]).T
        yield (
            name if name == "engine" else f"`{name}`",
            *(f"{each:,.0f}" for each in (*late, late.mean(), moved.mean())),
        )


def _insertions_by(name: str, instance: int) -> tuple[float, int]:
    random = np.random.default_rng([4, instance])
    # The corners that our engine is given reach about as far as the paper's disturbances do.
    spread = [1 + share * windows.VARIABLE_SHARE * windows.DEVIATION for share in (-2, -1, 1, 2)]

    def fields(base: int) -> dict[str, Any]:
        duration = [base * share for share in spread] if name == "engine" else base
        return _dated(random, base) | {"weight": int(random.integers(1, 101)), "duration": duration}

    whole, plan, moved = _site(random, 5, 60, 7200, fields), (), 0
    for count in range(50, 61):
        site = whole.with_(tasks=whole.tasks[:count])
        situation = Situation(held={step.task: step.technicians for step in plan})
        shop = Shop(site, situation)
        if not plan:
            order: Order = static.full_rescheduling(shop)
        elif name == "engine":
            order = shop.order_of(_engine(site, situation, plan))
        else:
            order = METHODS[name](shop, shop.order_of(plan), random)[0]
        plan, moved = shop.plan_of(order), moved + shop.score(order).reassigned
    lateness = shop.lateness_with(windows.disturbances(shop, np.random.default_rng([5, instance])))
    return float((shop.weight @ lateness(order)).mean()), moved


def _site(
    random: np.random.Generator, m: int, n: int, longest: int, fields: Fields, pace_spread: tuple[float, ...] = (1,)
) -> Site:
    """Three skills, each technician's pace in each from 1.01 to 2, and whole durations from 1 to `longest`."""
    team = [
        {
            "id": number,
            "skills": {skill: {"pace": [pace * share for share in pace_spread]} for skill, pace in enumerate(row)},
        }
        for number, row in enumerate(random.uniform(1.01, 2, (m, 3)).tolist())
    ]
    tasks = [
        {"id": number, "skill": int(random.integers(3)), "duration": base} | fields(base)
        for number, base in enumerate(random.integers(1, longest + 1, n).tolist())
    ]
    return read_site({"technicians": team, "tasks": tasks}, now=MONDAY)


def _dated(random: np.random.Generator, base: int) -> dict[str, Any]:
    release = random.uniform(0, DAY_IN_SECONDS)
    return {"release": release, "due": release + 2 * base + random.uniform(0, DAY_IN_SECONDS)}


def _likely_tardiness(shop: Shop, scored: Scored) -> float:
    return float(shop.weight[scored.timed.solution.order] @ scored.late_by)


def _engine(site: Site, situation: Situation, plan: Plan, objective: str = "cost") -> Plan:
    moves = MOVES if objective == "cost" else 4 * MOVES
    return Problem(site, situation).search(plan, Budget(iterations=moves), objective=objective)[0]


TABLES = {table.__name__: table for table in (robustness, makespan, tardiness, insertion)}

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("tables", nargs="*", metavar="TABLE", help=f"any of {', '.join(TABLES)}; by default, all")
    for name in parser.parse_args().tables or TABLES:
        print_table(TABLES[name]() if name in TABLES else parser.error(f"unknown table: {name}"))
