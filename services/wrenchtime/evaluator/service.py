"""The evaluator process: it takes jobs from every partition, in one consumer group with the other workers."""

import asyncio
import gc
import logging
import time
from collections.abc import Iterable
from contextlib import suppress
from functools import partial

from prometheus_client import Metric

from wrenchtime.evaluator.bases import Bases
from wrenchtime.evaluator.pacing import Pacer
from wrenchtime.live.evaluation import evaluate
from wrenchtime.live.warming import warm_up_evaluator
from wrenchtime.runtime.logs import about
from wrenchtime.runtime.metrics import Meters
from wrenchtime.runtime.threads import in_thread
from wrenchtime.streams import membership
from wrenchtime.streams.cancelling import TaskGroup, cancel
from wrenchtime.streams.formats import Entry, entry_fields, pack
from wrenchtime.streams.keys import PARTITIONS, Partition
from wrenchtime.streams.leases import FencedError
from wrenchtime.streams.parking import park
from wrenchtime.streams.server import STORAGE_ERRORS, Server
from wrenchtime.streams.subscribers import EVALUATOR
from wrenchtime.streams.subscription import abandoned, finish, renew, subscribe

log = logging.getLogger(__name__)

ABANDONED_AFTER_SECONDS = 2.0
"""A job that has been neither started nor renewed for this long goes to another worker. The first answer counts."""
RENEW_SECONDS = 0.5
SLOW_SECONDS = 0.5
"""A job holds up the next for this long at most."""
CLOCK_SLACK_SECONDS = 0.1
"""By how much the server may make a wait out to be shorter than the worker does."""
RETRY_SECONDS = 0.5


class Evaluator:
    def __init__(self, server: Server, member: str) -> None:
        self._server, self._member = server, member
        self._reading: set[Partition] = set()
        self._busy_with: set[tuple[Partition, str]] = set()
        self._bases = Bases(server)
        self._pacer = Pacer(SLOW_SECONDS)
        self._trouble: str | None = "it is loading the scorer, which takes long only once"
        self._has_company = False
        """Whether there is another worker, which could die in the middle of a job."""
        self._meters = Meters()
        self._jobs = self._meters.counter("evaluations", "Jobs, by how they ended.", result=("done", "parked"))
        self._seconds = self._meters.timer("evaluation", "Scoring all the candidates of one round.")

    async def run(self) -> None:
        await in_thread(warm_up_evaluator)
        gc.freeze()
        try:
            async with TaskGroup() as tasks:
                tasks.create_task(self._keep_signed_in())
                await self._server.reached()
                for partition in PARTITIONS:
                    tasks.create_task(self._keep_reading(partition))
        finally:
            with suppress(*STORAGE_ERRORS):
                await membership.sign_out(self._server, "evaluator", self._member)

    async def not_ready(self) -> list[str]:
        unread = len(PARTITIONS) - len(self._reading)
        return [self._trouble or f"it is not reading {unread} partitions"] if self._trouble or unread else []

    async def metrics(self) -> Iterable[Metric]:
        return self._meters.registry.collect()

    async def _keep_signed_in(self) -> None:
        while True:
            try:
                self._has_company = len(await membership.members(self._server, "evaluator", self._member)) > 1
                self._trouble = None
            except STORAGE_ERRORS as error:
                self._trouble = f"the server at {self._server.address} does not answer: {error}"
            await asyncio.sleep(RETRY_SECONDS if self._trouble else membership.HEARTBEAT_SECONDS)

    async def _keep_reading(self, partition: Partition) -> None:
        take = partial(self._take_new, partition)
        while True:
            with suppress(FencedError, *STORAGE_ERRORS):
                async with subscribe(self._server, partition, EVALUATOR, take, self._meters.registry) as subscription:
                    self._reading.add(partition)
                    async for _ in subscription.heartbeats(eager=lambda: self._has_company):
                        await self._take_abandoned(partition)
            self._reading.discard(partition)
            await asyncio.sleep(RETRY_SECONDS)

    async def _take_new(self, partition: Partition, entries: list[Entry]) -> None:
        """A job from each partition may be waiting for its turn here, and another worker may get to it first."""
        read_at = time.monotonic()
        for entry in entries:
            async with self._pacer.turn():
                waited = time.monotonic() - read_at
                if waited < RENEW_SECONDS or await self._renew(partition, entry, waited - CLOCK_SLACK_SECONDS):
                    await self._work_on(partition, entry)

    async def _take_abandoned(self, partition: Partition) -> None:
        """Only when it can start at once, or the job would just wait here instead."""
        async with self._pacer.turn():
            for entry in await abandoned(self._server, partition, "candidates", ABANDONED_AFTER_SECONDS):
                await self._work_on(partition, entry)

    async def _renew(self, partition: Partition, entry: Entry, held_seconds: float = 0) -> bool:
        with suppress(*STORAGE_ERRORS):
            return await renew(self._server, partition, "candidates", entry, held_seconds)
        return True

    async def _keep_renewing(self, partition: Partition, entry: Entry) -> None:
        while True:
            await asyncio.sleep(RENEW_SECONDS)
            await self._renew(partition, entry)

    async def _work_on(self, partition: Partition, entry: Entry) -> None:
        if (partition, entry.id) in self._busy_with:
            return
        self._busy_with.add((partition, entry.id))
        renewing = asyncio.create_task(self._keep_renewing(partition, entry))
        try:
            answer = await self._evaluate(entry)
        except STORAGE_ERRORS:
            raise
        except Exception as error:
            log.exception("parked a job that could not be evaluated", extra=about(entry.site))
            self._jobs.labels("parked").inc()
            await park(self._server, partition, "candidates", entry, f"{type(error).__name__}: {error}"[:500])
        else:
            self._jobs.labels("done").inc()
            replies = [("XADD", partition.key("inbox"), "*", *entry_fields(entry.site, answer))] if answer else []
            await finish(self._server, partition, "candidates", entry, *replies)
        finally:
            self._busy_with.discard((partition, entry.id))
            await cancel(renewing)

    async def _evaluate(self, entry: Entry) -> bytes | None:
        """None if the job's basis has given way to a later round's."""
        with self._seconds.time():
            job = await self._bases.complete(entry.site, await in_thread(lambda: EVALUATOR.read(entry)))
            if job is None:
                return None
            resident = self._bases.resident(entry.site)
            answer = await in_thread(lambda: pack(evaluate(job, resident=resident)))
        log.info("scored round %d, plans: %d", job.round, len(job.plans), extra=about(entry.site, job.causes))
        return answer
