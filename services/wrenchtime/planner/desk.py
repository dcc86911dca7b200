"""One site's turns, one after another: take the mail, decide in a thread, commit."""

import asyncio
import logging
import math
import time
from collections.abc import Callable
from dataclasses import dataclass, field
from datetime import UTC, datetime

from wrenchtime.domain.times import SECOND
from wrenchtime.ledger.state import SiteState
from wrenchtime.ledger.turn import Turn
from wrenchtime.live.decide import polish
from wrenchtime.live.effort import Effort
from wrenchtime.live.rounds import polish_due_at
from wrenchtime.live.waking import next_wake
from wrenchtime.planner.mail import Mail
from wrenchtime.planner.metrics import PlannerMeters
from wrenchtime.planner.reading import take_turn
from wrenchtime.runtime.logs import about
from wrenchtime.runtime.threads import in_thread
from wrenchtime.streams import commits, states
from wrenchtime.streams.commits import Commit
from wrenchtime.streams.formats import Entry
from wrenchtime.streams.leases import FencedError, Lease
from wrenchtime.streams.parking import park
from wrenchtime.streams.server import STORAGE_ERRORS, Server

log = logging.getLogger(__name__)

LONGEST_NAP = 5.0
"""Seconds. Sleep follows the monotonic clock, so the wall clock is looked at again this often."""
LONGEST_BACKOFF = 60.0
POLISH_QUEUE_NAP = 0.5
QUIET_SECONDS = 0.8
TURNS_AT_ONCE = 4


@dataclass
class Office:
    """What all the desks of a process share."""

    server: Server
    effort: Effort
    meters: PlannerMeters
    evaluators: bool = True
    """Whether any is alive."""
    polishing: asyncio.Lock = field(default_factory=asyncio.Lock)
    """Searching between events takes one core at most."""
    # Every busy thread takes its turn at the interpreter. With dozens, the loop could not renew its leases in time.
    deciding: asyncio.Semaphore = field(default_factory=lambda: asyncio.Semaphore(TURNS_AT_ONCE))
    loading: asyncio.Lock = field(default_factory=asyncio.Lock)
    last_mail: float = -math.inf
    """When any site last had mail, on the monotonic clock. Such a search gives way to all of them."""

    def is_quiet(self) -> bool:
        return time.monotonic() - self.last_mail > QUIET_SECONDS


class Desk:
    def __init__(self, office: Office, lease: Lease, name: str) -> None:
        self.mail = Mail()
        self.state: SiteState | None = None
        self._office, self._lease, self._name = office, lease, name
        self._version: int | None = None
        self._wake: float | None = None
        self._closed = False
        self._last_turn = -math.inf

    async def run(self) -> None:
        """A fault of this site's own is retried here, and holds up no other."""
        backoff = 1.0
        try:
            while True:
                try:
                    await self._next_step()
                    backoff = 1.0
                except (FencedError, *STORAGE_ERRORS):
                    raise
                except Exception:
                    self._office.meters.faults.inc()
                    log.exception("cannot be planned; trying again in %g s", backoff, extra=about(self._name))
                    await self.mail.arrival(backoff)
                    backoff = min(LONGEST_BACKOFF, 2 * backoff)
        finally:
            self._closed = True

    async def _next_step(self) -> None:
        if self._version is None:
            async with self._office.loading:
                stored = await states.fetch(self._office.server, self._name, *states.SHELVES)
                self.state = await in_thread(stored.state)
            self._version = stored.version
            if self.state:
                self._wake, self._last_turn = next_wake(self.state), self.state.schedule.timed_at
        to_wake = self._seconds_until(self._wake)
        to_polish = self._seconds_until(polish_due_at(self.state) if self.state else None)
        if self.mail or to_wake <= 0:
            async with self._office.deciding:
                await self._turn()
        elif to_polish <= 0 and self._office.is_quiet() and not self._office.polishing.locked():
            async with self._office.polishing:
                await self._polish()
        else:
            await self.mail.arrival(min(to_wake, to_polish if to_polish > 0 else POLISH_QUEUE_NAP))

    def _seconds_until(self, minute: float | None) -> float:
        if self.state is None or minute is None:
            return LONGEST_NAP
        now = self.state.site.clock.minutes(datetime.now(UTC))
        clock_went_back = now < self._last_turn - SECOND
        return 0 if clock_went_back else min(LONGEST_NAP, (minute - now) / SECOND)

    async def _turn(self) -> None:
        office, entries = self._office, self.mail.take()
        if entries:
            office.last_mail = time.monotonic()

        def compute() -> tuple[Turn, Commit] | None:
            taken = take_turn(self.state, entries, datetime.now(UTC), office.effort, evaluators=office.evaluators)
            if taken is None:
                return None
            return taken.turn, commits.prepare(self.state, self._version or 0, taken.turn, entries, taken.parkings)

        try:
            if not await self._commit(compute):
                await self._park_all(entries)
        except Exception:
            self.mail.put_back(entries)
            raise

    async def _polish(self) -> None:
        office, state = self._office, self.state
        assert state is not None

        def compute() -> tuple[Turn, Commit] | None:
            now = state.site.clock.minutes(datetime.now(UTC))
            turn = polish(
                state,
                now,
                office.effort,
                lambda: self._closed or bool(self.mail) or not office.is_quiet(),
                evaluators=office.evaluators,
            )
            return None if turn is None else (turn, commits.prepare(state, self._version or 0, turn, ()))

        await self._commit(compute, timed=False)

    async def _commit(self, compute: Callable[[], tuple[Turn, Commit] | None], *, timed: bool = True) -> bool:
        began, meters = time.perf_counter(), self._office.meters
        if (computed := await in_thread(compute)) is None:
            return False
        turn, prepared = computed
        await commits.commit(self._office.server, self._lease, prepared)
        meters.count(self.state, turn, time.perf_counter() - began if timed else None)
        self.state, self._version, self._wake = turn.state, prepared.version + 1, next_wake(turn.state)
        self._last_turn = turn.now
        for line in turn.log:
            log.info(line.text, extra=about(self._name, line.causes))
        return True

    async def _park_all(self, entries: list[Entry]) -> None:
        for entry in entries:
            log.error("parked a message, as the site has no file", extra=about(self._name))
            await park(self._office.server, self._lease.partition, "inbox", entry, "its site has no file")
