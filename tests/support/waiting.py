"""Tests wait for a condition, never for a fixed time."""

import asyncio
import time

PATIENCE = 60
SHORTEST_PAUSE, LONGEST_PAUSE = 0.02, 0.25


def until(condition, seconds=PATIENCE, what=None):
    """The first true value of `condition()`. One that is slow to ask is asked seldom, or it would delay its answer."""
    deadline = time.monotonic() + seconds
    while True:
        asked = time.monotonic()
        if value := condition():
            return value
        assert time.monotonic() < deadline, f"waited {seconds} s for {what() if what else condition.__code__}"
        time.sleep(min(max(SHORTEST_PAUSE, 5 * (time.monotonic() - asked)), LONGEST_PAUSE))


async def eventually(condition, seconds=PATIENCE):
    """The same inside an event loop. `condition` may be a coroutine function."""
    deadline = time.monotonic() + seconds
    while True:
        value = condition()
        if value := await value if asyncio.iscoroutine(value) else value:
            return value
        assert time.monotonic() < deadline, f"waited {seconds} s for {condition.__code__}"
        await asyncio.sleep(SHORTEST_PAUSE)
