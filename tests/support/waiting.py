"""Tests wait for a condition, never for a fixed time."""

import asyncio
import time

PATIENCE = 60


def until(condition, seconds=PATIENCE, what=None):
    """The first true value of `condition()`."""
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < deadline, f"waited {seconds} s for {what() if what else condition.__code__}"
        time.sleep(0.02)
    return value


async def eventually(condition, seconds=PATIENCE):
    """The same inside an event loop. `condition` may be a coroutine function."""
    deadline = time.monotonic() + seconds
    while True:
        value = condition()
        if value := await value if asyncio.iscoroutine(value) else value:
            return value
        assert time.monotonic() < deadline, f"waited {seconds} s for {condition.__code__}"
        await asyncio.sleep(0.02)
