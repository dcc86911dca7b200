"""How many messages technicians get: after a load, and for one breakdown. The clock is virtual.

Run as `python -m benchmarks.live_messages`. Searches are counted in iterations, so the figures repeat exactly.
"""

import argparse
import json
import random
from itertools import chain
from pathlib import Path
from statistics import median

from benchmarks.generated_plant import works
from benchmarks.replay import Row, print_table
from tests.support.day import Day
from tests.support.rules import held_orders
from wrenchtime.domain.times import SECOND

ITERATIONS = 50_000
"""About what a live round tries."""
BREAKDOWNS = 20
SKILLS = ("mechanical", "electrical", "automation")


def loaded(document: dict, iterations: int, **policy: object) -> Day:
    site = document | {"site": "plant", "policy": document.get("policy", {}) | policy}
    return Day(0, iterations=iterations, **site).at(1)


def for_each_standing_order(day: Day) -> float:
    standing = held_orders((each.type, each.data) for each in day.notices)
    return len(day.sent("work_order")) / sum(map(len, standing.values()))


def for_breakdowns(day: Day, seed: int, gap: float) -> list[int]:
    """The messages in the 30 s after each breakdown of 20 minutes, with the search that goes on after its round."""
    luck, assets, counts = random.Random(seed), [each.id for each in day.state.site.assets], []
    for number in range(BREAKDOWNS):
        before = len(day.at(day.now + gap).sent("work_order"))
        fields = {"asset": luck.choice(assets), "skill": luck.choice(SKILLS), "weight": luck.randint(5, 20)}
        day.report("breakdown.reported", task=f"X{number}", duration=20, **fields)
        counts.append(len(day.at(day.now + 30 * SECOND).sent("work_order")) - before)
    return counts


def row(document: dict, calm: float, given: argparse.Namespace) -> Row:
    day = loaded(document, given.iterations, calm=calm, progress="assumed")
    load, counts = for_each_standing_order(day), for_breakdowns(day, given.seed, given.gap)
    cost = day.schedule.scores.cost + sum(
        record.closing.late_by * day.state.site.weight_of(record.task)
        for record in day.state.closed.values()
        if record.closing
    )
    return calm, f"{load:.2f}", median(counts), max(counts), f"{cost:,.0f}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--site", type=Path, help="a site file, in place of a generated works of 24 and 300 tasks")
    parser.add_argument("--calm", type=float, nargs="+", default=[1.0, 0.0])
    parser.add_argument("--gap", type=float, default=0.5, help="minutes between the breakdowns")
    parser.add_argument("--iterations", type=int, default=ITERATIONS)
    parser.add_argument("--seed", type=int, default=0)
    given = parser.parse_args()
    document = json.loads(given.site.read_text()) if given.site else works(24, 300, seed=given.seed)
    heading = ("`calm`", "a standing order, at the load", "a breakdown, median", "worst", "cost")
    print_table(chain([heading], (row(document, calm, given) for calm in given.calm)))


if __name__ == "__main__":
    main()
