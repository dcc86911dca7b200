"""The entries that wait for one site's next turn."""

import asyncio
from collections import deque
from contextlib import suppress

from wrenchtime.streams.formats import Entry

MOST_IN_A_TURN = 2000
"""Events. It bounds how long a commit keeps the server from other sites."""


class Mail:
    def __init__(self) -> None:
        self._entries: deque[Entry] = deque()
        self._arrived = asyncio.Event()

    def __bool__(self) -> bool:
        return bool(self._entries)

    def put(self, entry: Entry) -> None:
        self._entries.append(entry)
        self._arrived.set()

    def put_back(self, entries: list[Entry]) -> None:
        self._entries.extendleft(reversed(entries))

    def take(self) -> list[Entry]:
        taken, size = [], 0
        while self._entries and size < MOST_IN_A_TURN:
            taken.append(self._entries.popleft())
            size += max(1, taken[-1].size)
        return taken

    async def arrival(self, seconds: float) -> None:
        """Returns when a new entry comes in, or else after `seconds`."""
        self._arrived.clear()
        with suppress(TimeoutError):
            async with asyncio.timeout(seconds):
                await self._arrived.wait()
