"""Lets a worker do one job at a time, unless that one is slow."""

import asyncio
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager


class Pacer:
    """Jobs side by side share one interpreter, so each would take as long as all of them together."""

    def __init__(self, slow_seconds: float) -> None:
        self._slow_seconds, self._lock = slow_seconds, asyncio.Lock()

    @asynccontextmanager
    async def turn(self) -> AsyncIterator[None]:
        """Turns come in the order of asking. The next begins when this one ends, or has proved slow."""
        await self._lock.acquire()
        passed = False

        def pass_on() -> None:
            nonlocal passed
            if not passed:
                passed = True
                self._lock.release()

        timer = asyncio.get_running_loop().call_later(self._slow_seconds, pass_on)
        try:
            yield
        finally:
            timer.cancel()
            pass_on()
