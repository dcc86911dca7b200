"""What happens in the plant: machines break down, and technicians start and finish what they are sent."""

import random
from collections.abc import Iterator
from datetime import datetime, timedelta
from typing import Any

Report = tuple[str, dict[str, Any]]
"""An event's type and data."""

FIRST_BREAKDOWN = timedelta(seconds=5)
MEAN_GAP_SECONDS = 75
MOST_BREAKDOWNS_AT_ONCE = 3

# Short stops, so that something happens while one watches.
_FAULTS = (
    ("filler", "Bottle jammed in the infeed star", "mechanical", [2, 3, 4, 8]),
    ("filler", "Level probe reads high", "controls", [3, 4, 6, 12]),
    ("capper", "Cap chute blocked", "mechanical", [1, 2, 3, 6]),
    ("labeller", "Labels drift off centre", "controls", [2, 4, 5, 10]),
    ("palletiser", "Gripper loses pressure", "hydraulics", [4, 6, 8, 15]),
    ("conveyor", "Drive tripped on overload", "electrical", [2, 3, 5, 9]),
)


class ShopFloor:
    def __init__(self, luck: random.Random, now: datetime) -> None:
        self._luck, self._next_breakdown = luck, now + FIRST_BREAKDOWN
        self._ends: dict[str, datetime] = {}

    def reports(self, schedule: dict[str, Any], now: datetime) -> Iterator[Report]:
        assignments = schedule["assignments"]
        yield from self._progress([each for each in assignments if each["technicians"]], now)
        if now >= self._next_breakdown:
            self._next_breakdown = now + timedelta(seconds=15 + self._luck.expovariate(1 / MEAN_GAP_SECONDS))
            if sum(each["task"].startswith("BD-") for each in assignments) < MOST_BREAKDOWNS_AT_ONCE:
                asset, title, skill, duration = self._luck.choice(_FAULTS)
                task = f"BD-{now:%m%d-%H%M%S}"
                yield (
                    "breakdown.reported",
                    {"task": task, "asset": asset, "title": title, "skill": skill, "duration": duration},
                )

    def _progress(self, assignments: list[dict[str, Any]], now: datetime) -> Iterator[Report]:
        started = {each["task"] for each in assignments if each["status"] == "started"}
        self._ends = {task: end for task, end in self._ends.items() if task in started}
        busy: set[str] = set()
        for each in assignments:
            task, start = each["task"], datetime.fromisoformat(each["planned_start"])
            if task in started:
                planned = datetime.fromisoformat(each["planned_finish"]) - start
                if now >= self._ends.setdefault(task, start + planned * self._luck.uniform(0.7, 1.2)):
                    yield "task.completed", {"task": task}
            elif each["status"] in ("sent", "paused") and start <= now and busy.isdisjoint(each["technicians"]):
                yield "task.started", {"task": task, "technicians": each["technicians"]}
            busy.update(each["technicians"])
