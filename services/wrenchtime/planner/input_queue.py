"""The entries that wait for one site's next turn."""

import asyncio
from collections import deque
from contextlib import suppress
from itertools import islice

from wrenchtime.streams.formats import Entry

MOST_IN_A_TURN = 2000
"""Events. It bounds how long a commit keeps the server from other sites."""


class InputQueue:
    def __init__(self) -> None:
        self._entries: deque[Entry] = deque()
        self._arrived = asyncio.Event()

    def __bool__(self) -> bool:
        return bool(self._entries)

    @property
    def size(self) -> int:
        """In events, counted only as far as one turn could take them."""
        return sum(max(1, each.size) for each in islice(self._entries, MOST_IN_A_TURN))

    def put(self, entry: Entry) -> None:
        self._entries.append(entry)
        self._arrived.set()

    def put_back(self, entries: list[Entry]) -> None:
        self._entries.extendleft(reversed(entries))

    def take(self, most: int) -> list[Entry]:
        taken, size = [], 0
        while self._entries and size < most:
            taken.append(self._entries.popleft())
            size += max(1, taken[-1].size)
        return taken

    async def arrival(self, seconds: float) -> None:
        """Returns when a new entry comes in, or else after `seconds`."""
        self._arrived.clear()
        with suppress(TimeoutError):
            async with asyncio.timeout(seconds):
                await self._arrived.wait()
