"""What the plant did before the demo began, so that the board opens on a day that is well under way."""

import itertools
import random
from collections.abc import Iterator
from datetime import datetime, timedelta
from typing import Any

from wrenchtime.demo.faults import FAILURES, STOPPAGES, Report

MINUTE = timedelta(minutes=1)
HOURS_BACK = 3
BREAKDOWNS_THIS_MONTH = 16

_JOBS = {
    "mechanical": (
        ("Align the infeed screw", "filler"),
        ("Replace a drive chain", "conveyor"),
        ("Shim the star wheel", "capper"),
        ("Repack the pump gland", "rinser"),
        ("Adjust the guide rails", "conveyor"),
        ("Renew a coupling", "compressor"),
        ("Fit new suction cups", "palletiser"),
        ("Free a sticking damper", "boiler"),
    ),
    "electrical": (
        ("Rewire a door switch", "wrapper"),
        ("Replace a contactor", "compressor"),
        ("Replace a light curtain", "palletiser"),
    ),
    "controls": (("Tune the fill timing", "filler"), ("Update the recipes", "labeller"), ("Swap an encoder", "capper")),
    "hydraulics": (("Bleed the lift circuit", "palletiser"), ("Swap a return filter", "wrapper")),
}
_MINUTES_LEFT = (0.3, 26, 1.5, 38, 4, 14)
"""Of the jobs in progress. Some end within moments, so that the board moves at once."""


def earlier_work(hours: dict[str, Any], luck: random.Random, now: datetime) -> Iterator[Report]:
    """Jobs that fill each technician's last hours, the last of them still in progress. `hours` is the center's."""
    origin, numbers, left = (
        datetime.fromisoformat(hours["origin"]),
        itertools.count(101),
        itertools.cycle(_MINUTES_LEFT),
    )
    jobs = {skill: itertools.cycle(luck.sample(each, len(each))) for skill, each in _JOBS.items()}
    for technician in hours["technicians"]:
        skill = max(technician["levels"], key=technician["levels"].get)
        for opens, closes in ((origin + a * MINUTE, origin + b * MINUTE) for a, b in technician["working"]):
            end = min(closes, now + next(left) * MINUTE) if opens <= now < closes else closes
            while opens < min(end, now) and end > now - timedelta(hours=HOURS_BACK):
                start = max(opens, min(end - luck.uniform(45, 75) * MINUTE, now - MINUTE))
                title, asset = next(jobs[skill])
                job = {"task": f"WO-{next(numbers)}", "title": title, "asset": asset, "skill": skill}
                yield from _worked(job, technician["id"], start, end, now)
                end = start - luck.uniform(2, 8) * MINUTE


def earlier_breakdowns(luck: random.Random, now: datetime) -> Iterator[Report]:
    """Repairs of the past weeks, which have used up some of the assets' allowed downtime."""
    for number in range(BREAKDOWNS_THIS_MONTH):
        fault = luck.choice(FAILURES * 2 + STOPPAGES)
        report = fault.report(stop := now - timedelta(hours=5 + 29 * number))
        yield report
        yield Report("task.completed", {"task": report.data["task"]}, stop + 2 * luck.choice(fault.duration) * MINUTE)


def earlier_readings(now: datetime) -> Iterator[Report]:
    """The compressor runs twenty hours a day, and is a week short of its service."""
    for days in (14, 7, 0):
        yield Report("meter.read", {"meter": "compressor-hours", "value": 21_860 - 20 * days}, now - timedelta(days))


def _worked(job: dict[str, Any], technician: str, start: datetime, end: datetime, now: datetime) -> Iterator[Report]:
    minutes, rest = (end - start) / MINUTE, max(0.0, (end - now) / MINUTE)
    duration = [round(minutes + share * rest, 1) for share in (-0.3, 0, 0.6)]
    yield Report("task.requested", job | {"duration": duration, "interruptible": True}, start)
    yield Report("task.started", {"task": job["task"], "technicians": [technician]}, start)
    if end <= now:
        yield Report("task.completed", {"task": job["task"]}, end)
