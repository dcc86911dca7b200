"""What happens in the plant: machines break down, and technicians start and finish what they are sent."""

import random
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Any

from wrenchtime.demo.faults import FAILURES, STOPPAGES, Fault, Report

Task = dict[str, Any]
"""As the center lists it."""


@dataclass
class Trouble:
    """One kind of fault, and when the next is to come."""

    faults: Sequence[Fault]
    next_at: datetime
    gap_seconds: tuple[float, float]
    most_at_once: int


class ShopFloor:
    def __init__(self, luck: random.Random, now: datetime) -> None:
        self._luck = luck
        self._troubles = (
            Trouble(STOPPAGES, now + timedelta(seconds=5), gap_seconds=(50, 150), most_at_once=2),
            Trouble(FAILURES, now + timedelta(seconds=25), gap_seconds=(120, 360), most_at_once=2),
        )
        self._ends: dict[str, datetime] = {}

    def reports(self, tasks: Sequence[Task], now: datetime) -> Iterator[Report]:
        """`tasks` are all that are unfinished."""
        crewed = sorted((each for each in tasks if each["technicians"]), key=lambda each: _time(each, "planned_start"))
        yield from self._progress(crewed, now)
        due = next((each for each in self._troubles if now >= each.next_at), None)
        breakdowns = [each for each in tasks if each["kind"] == "corrective" and each["urgency"] == "emergency"]
        if due and (fault := self._strike(due, breakdowns, now)):
            yield fault.report(now)

    def _strike(self, trouble: Trouble, repairs: Sequence[Task], now: datetime) -> Fault | None:
        trouble.next_at = now + timedelta(seconds=self._luck.uniform(*trouble.gap_seconds))
        titles, down = {each["title"] for each in repairs}, {each["asset"] for each in repairs}
        possible = [fault for fault in trouble.faults if fault.asset not in down]
        room = sum(fault.title in titles for fault in trouble.faults) < trouble.most_at_once
        return self._luck.choice(possible) if possible and room else None

    def _progress(self, tasks: Sequence[Task], now: datetime) -> Iterator[Report]:
        started = [each for each in tasks if each["status"] == "started"]
        self._ends = {each["id"]: self._ends.get(each["id"]) or self._end_of(each, now) for each in started}
        yield from (Report("task.completed", {"task": task}) for task, end in self._ends.items() if now >= end)

        busy = {name for each in started for name in each["technicians"]}
        for each in tasks:
            ready = each["status"] in ("sent", "paused") and _time(each, "planned_start") <= now
            if ready and busy.isdisjoint(each["technicians"]):
                yield Report("task.started", {"task": each["id"], "technicians": each["technicians"]})
            busy.update(each["technicians"])

    def _end_of(self, task: Task, now: datetime) -> datetime:
        return now + (_time(task, "planned_finish") - now) * self._luck.uniform(0.7, 1.15)


def _time(task: Task, field: str) -> datetime:
    return datetime.fromisoformat(task[field])
