"""Runs the demo against the center whose address is the one argument."""

import os
import random
import sys
import time
import uuid
from contextlib import suppress
from datetime import UTC, datetime
from importlib.resources import files
from pathlib import Path
from zoneinfo import available_timezones

import httpx

from wrenchtime.demo.shop_floor import ShopFloor

SITE = "/v1/sites/demo"
PAUSE_SECONDS = 2.0


def main(address: str) -> None:
    token = os.environ.get("WRENCHTIME_ADMIN_TOKEN", "").strip()
    headers = {"Authorization": f"Bearer {token}"} if token else {}
    with httpx.Client(base_url=address, headers=headers, trust_env=False, timeout=30) as center:
        while not _load(center):
            time.sleep(PAUSE_SECONDS)
        floor = ShopFloor(random.Random(), datetime.now(UTC))
        while True:
            time.sleep(PAUSE_SECONDS)
            with suppress(httpx.HTTPError):
                reports = floor.reports(center.get(f"{SITE}/schedule").raise_for_status().json(), datetime.now(UTC))
                events = [
                    {"id": uuid.uuid4().hex[:12], "source": "demo", "type": kind, "data": data}
                    for kind, data in reports
                ]
                if events:
                    center.post(f"{SITE}/events", json=events)


def _load(center: httpx.Client) -> bool:
    """A plant from an earlier run is kept, with whatever its user has changed."""
    plant = f"timezone: {_local_zone()}\n{(files('wrenchtime.demo') / 'plant.yaml').read_text(encoding='utf-8')}"
    with suppress(httpx.HTTPError):
        found = center.get(f"{SITE}/schedule")
        return (center.put(SITE, content=plant) if found.status_code == httpx.codes.NOT_FOUND else found).is_success
    return False


def _local_zone() -> str:
    name = os.environ.get("TZ") or str(Path("/etc/localtime").resolve()).rpartition("zoneinfo/")[2]
    return name if name in available_timezones() else "UTC"


if __name__ == "__main__":
    main(sys.argv[1])
