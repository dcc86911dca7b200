"""How the sites of one process share it."""

import asyncio
import math
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from wrenchtime.planner.input_queue import MOST_IN_A_TURN

TURNS_AT_ONCE = 4
QUIET_SECONDS = 0.8
SMALL_TURN = 200
"""Events. A site with more than this waiting is flooded."""
NEIGHBOURS_REMEMBERED_SECONDS = 10.0
LONGEST_GIVING_WAY_SECONDS = 1.0


class TurnTaking:
    def __init__(self) -> None:
        self.polishing = asyncio.Lock()
        """Searching between events takes one core at most."""
        # Every busy thread takes its turn at the interpreter. With dozens, the loop could not renew its leases in time.
        self.deciding = asyncio.Semaphore(TURNS_AT_ONCE)
        self.loading = asyncio.Lock()
        self.last_input = -math.inf
        """When any site last had input, on the monotonic clock. A search between events gives way to all of them."""
        self._last_small_turn: dict[str, float] = {}
        self._engaged: set[str] = set()
        self._disengaged = asyncio.Event()

    def is_quiet(self) -> bool:
        return time.monotonic() - self.last_input > QUIET_SECONDS

    async def allowance(self, site: str, waiting: int) -> int:
        """How many events a site may take now. A flooded one first gives way to the others, for a while."""
        self.last_input = now = time.monotonic()
        if waiting <= SMALL_TURN:
            self._last_small_turn[site] = now
            return MOST_IN_A_TURN
        await self._give_way()
        self._last_small_turn = {
            name: at for name, at in self._last_small_turn.items() if now - at < NEIGHBOURS_REMEMBERED_SECONDS
        }
        return SMALL_TURN if self._last_small_turn.keys() - {site} else MOST_IN_A_TURN

    @contextmanager
    def engaged(self, site: str, *, if_so: bool) -> Iterator[None]:
        """While a site that is not flooded takes a turn or awaits an evaluation."""
        if if_so:
            self._engaged.add(site)
        try:
            yield
        finally:
            self._engaged.discard(site)
            self._disengaged.set()

    async def _give_way(self) -> None:
        with suppress(TimeoutError):
            async with asyncio.timeout(LONGEST_GIVING_WAY_SECONDS):
                while self._engaged:
                    self._disengaged.clear()
                    await self._disengaged.wait()
