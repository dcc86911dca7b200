"""Runs the demo against the center whose address is the one argument."""

import os
import random
import sys
import time
from contextlib import suppress
from datetime import UTC, datetime

import httpx

from wrenchtime.demo.desktop import open_board
from wrenchtime.demo.plant import Plant
from wrenchtime.demo.shop_floor import ShopFloor

PAUSE_SECONDS = 1.0


def main(address: str) -> None:
    token = os.environ.get("WRENCHTIME_ADMIN_TOKEN", "").strip()
    headers = {"Authorization": f"Bearer {token}"} if token else {}
    with httpx.Client(base_url=address, headers=headers, trust_env=False, timeout=30) as center:
        plant, luck = Plant(center), random.Random()
        while not _loaded(center, plant, luck):
            time.sleep(PAUSE_SECONDS / 4)
        open_board(address)
        floor = ShopFloor(luck, datetime.now(UTC))
        while True:
            time.sleep(PAUSE_SECONDS)
            with suppress(httpx.HTTPError):
                plant.approve_for_callers()
                plant.report(floor.reports(plant.tasks(), datetime.now(UTC)))


def _loaded(center: httpx.Client, plant: Plant, luck: random.Random) -> bool:
    """The plant is filed at once, so that it takes events by the time the center says that it is ready."""
    with suppress(httpx.HTTPError):
        plant.load(luck, datetime.now(UTC))
        return center.get("/readyz").is_success
    return False


if __name__ == "__main__":
    main(sys.argv[1])
