"""The evaluator process: it takes jobs from every partition, in one consumer group with the other workers."""

import asyncio
import gc
import logging
from collections.abc import Iterable
from contextlib import suppress

from prometheus_client import Metric

from wrenchtime.ledger.outputs import Candidates
from wrenchtime.live.evaluation import evaluate
from wrenchtime.live.warming import warm_up_evaluator, warm_up_evaluator_fully
from wrenchtime.runtime.compiler import compile_in_background
from wrenchtime.runtime.logs import about
from wrenchtime.runtime.metrics import Meters
from wrenchtime.runtime.threads import in_thread
from wrenchtime.streams import roster
from wrenchtime.streams.cancelling import TaskGroup
from wrenchtime.streams.formats import Entry, entry_fields, pack
from wrenchtime.streams.keys import PARTITIONS, Partition
from wrenchtime.streams.leases import FencedError
from wrenchtime.streams.parking import park
from wrenchtime.streams.server import STORAGE_ERRORS, Server
from wrenchtime.streams.subscription import abandoned, finish, subscribe

log = logging.getLogger(__name__)

ABANDONED_AFTER_SECONDS = 2.0
"""A job that is still unfinished then is taken by another worker too. The first answer counts."""
RETRY_SECONDS = 0.5


class Evaluator:
    def __init__(self, server: Server, member: str) -> None:
        self._server, self._member = server, member
        self._reading: set[Partition] = set()
        self._busy_with: set[tuple[Partition, str]] = set()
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
                tasks.create_task(compile_in_background(warm_up_evaluator_fully))
                for partition in PARTITIONS:
                    tasks.create_task(self._keep_reading(partition))
        finally:
            with suppress(*STORAGE_ERRORS):
                await roster.sign_out(self._server, "evaluator", self._member)

    async def not_ready(self) -> list[str]:
        unread = len(PARTITIONS) - len(self._reading)
        return [self._trouble or f"it is not reading {unread} partitions"] if self._trouble or unread else []

    async def metrics(self) -> Iterable[Metric]:
        return self._meters.registry.collect()

    async def _keep_signed_in(self) -> None:
        while True:
            try:
                self._has_company = len(await roster.members(self._server, "evaluator", self._member)) > 1
                self._trouble = None
            except STORAGE_ERRORS as error:
                self._trouble = f"the server at {self._server.address} does not answer: {error}"
            await asyncio.sleep(RETRY_SECONDS if self._trouble else roster.HEARTBEAT_SECONDS)

    async def _keep_reading(self, partition: Partition) -> None:
        async def work_on(entries: list[Entry]) -> None:
            for entry in entries:
                await self._work_on(partition, entry)

        while True:
            with suppress(FencedError, *STORAGE_ERRORS):
                async with subscribe(self._server, partition, "candidates", work_on, batch=1) as subscription:
                    self._reading.add(partition)
                    async for _ in subscription.heartbeats(eager=lambda: self._has_company):
                        await work_on(await abandoned(self._server, partition, "candidates", ABANDONED_AFTER_SECONDS))
            self._reading.discard(partition)
            await asyncio.sleep(RETRY_SECONDS)

    async def _work_on(self, partition: Partition, entry: Entry) -> None:
        if (partition, entry.id) in self._busy_with:
            return
        self._busy_with.add((partition, entry.id))
        try:
            answer = await in_thread(lambda: self._evaluate(entry))
        except Exception as error:
            log.exception("parked a job that could not be evaluated", extra=about(entry.site))
            self._jobs.labels("parked").inc()
            await park(self._server, partition, "candidates", entry, f"{type(error).__name__}: {error}"[:500])
        else:
            self._jobs.labels("done").inc()
            reply = ("XADD", partition.key("inbox"), "*", *entry_fields(entry.site, answer))
            await finish(self._server, partition, "candidates", entry, reply)
        finally:
            self._busy_with.discard((partition, entry.id))

    def _evaluate(self, entry: Entry) -> bytes:
        with self._seconds.time():
            job = Candidates.model_validate_json(entry.message())
            answer = pack(evaluate(job))
        log.info("scored round %d, plans: %d", job.round, len(job.plans), extra=about(entry.site, job.causes))
        return answer
