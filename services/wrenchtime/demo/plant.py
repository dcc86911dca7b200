"""The demo's dealings with the center: it files the plant, reports what happens there, and stands in for a manager."""

import os
import random
import uuid
from collections.abc import Iterable
from datetime import datetime
from importlib.resources import files
from pathlib import Path
from typing import Any
from zoneinfo import available_timezones

import httpx

from wrenchtime.demo.faults import Report
from wrenchtime.demo.past import earlier_breakdowns, earlier_readings, earlier_work
from wrenchtime.demo.shop_floor import Task

SITE = "/v1/sites/demo"
UNFINISHED = ["open", "planned", "sent", "started", "paused"]

_SEEN_ON_THE_BOARD = ("demo-", "board-", "site file")
"""How the causes begin that come from the plant itself, or from somebody who is looking at the board."""


class Plant:
    """Every method may raise `httpx.HTTPError`."""

    def __init__(self, center: httpx.Client) -> None:
        self._center = center

    def load(self, luck: random.Random, now: datetime) -> None:
        """A plant from an earlier run is kept, with whatever its user has changed."""
        if self._center.get(f"{SITE}/schedule").status_code != httpx.codes.NOT_FOUND:
            return
        text = (files("wrenchtime.demo") / "plant.yaml").read_text(encoding="utf-8")
        self._center.put(SITE, content=f"timezone: {_local_zone()}\n{text}").raise_for_status()
        work = earlier_work(self._get("hours", days=1), luck, now)
        self.report([*earlier_readings(now), *earlier_breakdowns(luck, now), *work])

    def tasks(self) -> list[Task]:
        tasks: list[Task] = self._get("tasks", status=UNFINISHED)["tasks"]
        return tasks

    def report(self, reports: Iterable[Report]) -> None:
        events = [
            {"id": f"demo-{uuid.uuid4().hex[:12]}", "source": "demo", "type": kind, "data": data}
            | ({"time": time.isoformat()} if time else {})
            for kind, data, time in reports
        ]
        if events:
            self._center.post(f"{SITE}/events", json=events).raise_for_status()

    def approve_for_callers(self) -> None:
        """Somebody who posts an event from a terminal may have no board open, and should not wait for the time-out.

        A user who takes the time-out off the policy wants to decide, and is left to.
        """
        waiting = self._center.get(f"{SITE}/proposal")
        if waiting.status_code == httpx.codes.NOT_FOUND:
            return
        proposal = waiting.raise_for_status().json()
        from_a_caller = any(not cause.startswith(_SEEN_ON_THE_BOARD) for cause in proposal["causes"])
        if from_a_caller and proposal["approves_itself_at"]:
            self._center.post(f"{SITE}/proposals/{proposal['id']}/approve", json={"by": "the demo"})

    def _get(self, route: str, **query: Any) -> Any:
        return self._center.get(f"{SITE}/{route}", params=query).raise_for_status().json()


def _local_zone() -> str:
    name = os.environ.get("TZ") or str(Path("/etc/localtime").resolve()).rpartition("zoneinfo/")[2]
    return name if name in available_timezones() else "UTC"
