"""One site's turns, one after another: take its inputs, decide in a thread, commit."""

import asyncio
import logging
import math
import time
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from datetime import UTC, datetime

from wrenchtime.domain.times import SECOND
from wrenchtime.ledger.state import Resident, SiteState
from wrenchtime.ledger.turn import Turn
from wrenchtime.live.decide import polish
from wrenchtime.live.effort import Effort
from wrenchtime.live.rounds import polish_due_at
from wrenchtime.live.waking import next_wake
from wrenchtime.planner.input_queue import InputQueue
from wrenchtime.planner.metrics import PlannerMeters
from wrenchtime.planner.reading import take_turn
from wrenchtime.planner.turn_taking import SMALL_TURN, TurnTaking
from wrenchtime.runtime.logs import about
from wrenchtime.runtime.threads import in_thread
from wrenchtime.streams import commits, states
from wrenchtime.streams.commits import Commit
from wrenchtime.streams.formats import Entry
from wrenchtime.streams.jobs import Basis
from wrenchtime.streams.leases import FencedError, Lease
from wrenchtime.streams.parking import park
from wrenchtime.streams.server import STORAGE_ERRORS, Server

log = logging.getLogger(__name__)

LONGEST_NAP = 5.0
"""Seconds. Sleep follows the monotonic clock, so the wall clock is looked at again this often."""
LONGEST_BACKOFF = 60.0
POLISH_QUEUE_NAP = 0.1
SHORTEST_DEADLINE_SECONDS, BUDGETS_IN_A_DEADLINE = 30.0, 20

Computed = tuple[Turn, Commit] | None


@dataclass
class Shared:
    """What all the sites of a process have in common."""

    server: Server
    effort: Effort
    meters: PlannerMeters
    evaluators: bool = True
    """Whether any is alive."""
    turns: TurnTaking = field(default_factory=TurnTaking)


class SitePlanner:
    def __init__(self, shared: Shared, lease: Lease, name: str) -> None:
        self.inputs = InputQueue()
        self.state: SiteState | None = None
        self._shared, self._lease, self._name = shared, lease, name
        self._version: int | None = None
        self._basis: Basis | None = None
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
                    self._shared.meters.faults.inc()
                    log.exception("cannot be planned; trying again in %g s", backoff, extra=about(self._name))
                    await self.inputs.arrival(backoff)
                    backoff = min(LONGEST_BACKOFF, 2 * backoff)
        finally:
            self._closed = True

    async def _next_step(self) -> None:
        turns = self._shared.turns
        if self._version is None:
            await self._load()
        to_wake = self._seconds_until(self._wake)
        to_polish = self._seconds_until(polish_due_at(self.state) if self.state else None)
        settling = self.state is not None and self.state.planning.settles_by is not None
        if self.inputs or to_wake <= 0:
            waiting = self.inputs.size
            most = await turns.allowance(self._name, waiting) if self.inputs else SMALL_TURN
            with turns.engaged(self._name, if_so=waiting <= SMALL_TURN):
                async with turns.deciding:
                    await self._turn(self.inputs.take(most))
        elif to_polish <= 0 and (settling or turns.is_quiet()) and not turns.polishing.locked():
            async with turns.polishing:
                await self._polish()
        else:
            with turns.engaged(self._name, if_so=bool(self.state and self.state.planning.round)):
                await self.inputs.arrival(min(to_wake, to_polish if to_polish > 0 else POLISH_QUEUE_NAP))

    async def _load(self) -> None:
        async with self._shared.turns.loading:
            stored = await states.fetch(self._shared.server, self._name, *states.HASHES)
            self.state = await in_thread(stored.state)
        self._version = stored.version
        if self.state:
            self._wake, self._last_turn = next_wake(self.state), self.state.schedule.timed_at

    def _seconds_until(self, minute: float | None) -> float:
        if self.state is None or minute is None:
            return LONGEST_NAP
        now = self.state.site.clock.minutes(datetime.now(UTC))
        clock_went_back = now < self._last_turn - SECOND
        return 0 if clock_went_back else min(LONGEST_NAP, (minute - now) / SECOND)

    async def _turn(self, entries: list[Entry]) -> None:
        began = time.perf_counter()
        try:
            if computed := await self._decide(entries):
                await self._commit(*computed, began)
            else:
                await self._park_all(entries)
        except Exception:
            self.inputs.put_back(entries)
            raise

    async def _decide(self, entries: list[Entry]) -> Computed:
        """If the search runs out of time or memory, the inputs take effect without it, and the last plan stays."""
        basis = self._basis
        shared, state, version, given_up = self._shared, self.state, self._version or 0, False

        def compute(effort: Effort) -> Callable[[], Computed]:
            def in_its_thread() -> Computed:
                taken = take_turn(state, entries, datetime.now(UTC), effort, evaluators=shared.evaluators)
                return taken and (
                    taken.turn,
                    commits.prepare(state, version, taken.turn, entries, taken.parkings, basis),
                )

            return in_its_thread

        try:
            async with asyncio.timeout(self._deadline()):
                return await in_thread(compute(replace(shared.effort, stop=lambda: given_up)))
        except (TimeoutError, MemoryError) as error:
            given_up, cause = True, "memory" if isinstance(error, MemoryError) else "time"
        if state:
            # The search may still be using it.
            self.state = state = replace(state, resident=Resident())
        shared.meters.failed_rounds.labels(cause).inc()
        log.error("a search ran out of %s", cause, extra=about(self._name))
        return await in_thread(compute(replace(shared.effort, failure=cause)))

    def _deadline(self) -> float:
        """In seconds. It doubles with each failure, so that a site which is merely slow gets its plan in the end."""
        tasks, failures = (len(self.state.open), self.state.planning.failed_rounds) if self.state else (0, 0)
        budget = self._shared.effort.to_plan(tasks, tasks).seconds or 0.0
        return max(SHORTEST_DEADLINE_SECONDS, BUDGETS_IN_A_DEADLINE * budget) * 2.0 ** min(failures, 4)

    async def _polish(self) -> None:
        shared, state, began = self._shared, self.state, time.monotonic()
        assert state is not None

        def stop() -> bool:
            return self._closed or bool(self.inputs) or shared.turns.last_input > began

        def compute() -> Computed:
            now = state.site.clock.minutes(datetime.now(UTC))
            turn = polish(state, now, shared.effort, stop, evaluators=shared.evaluators)
            return (turn, commits.prepare(state, self._version or 0, turn, (), basis=self._basis)) if turn else None

        if computed := await in_thread(compute):
            await self._commit(*computed, None)

    async def _commit(self, turn: Turn, prepared: Commit, began: float | None) -> None:
        await commits.commit(self._shared.server, self._lease, prepared)
        self._shared.meters.count(self.state, turn, None if began is None else time.perf_counter() - began)
        self.state, self._version, self._wake = turn.state, prepared.version + 1, next_wake(turn.state)
        self._last_turn, self._basis = turn.now, prepared.basis
        for line in turn.log:
            log.info(line.text, extra=about(self._name, line.causes))

    async def _park_all(self, entries: list[Entry]) -> None:
        for entry in entries:
            log.error("parked a message, as the site has no file", extra=about(self._name))
            await park(self._shared.server, self._lease.partition, "inbox", entry, "its site has no file")
