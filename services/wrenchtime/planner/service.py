"""The planner process: it holds some partitions, and keeps a desk for each of their sites."""

import asyncio
import gc
import logging
from collections.abc import Iterable
from contextlib import suppress

from prometheus_client import Metric

from wrenchtime.live.effort import Effort
from wrenchtime.live.warming import warm_up_planner, warm_up_planner_fully
from wrenchtime.planner.desk import Desk, Office
from wrenchtime.planner.metrics import PlannerMeters, work_metrics
from wrenchtime.runtime.compiler import compile_in_background
from wrenchtime.runtime.metrics import gauge
from wrenchtime.runtime.threads import in_thread
from wrenchtime.streams import roster
from wrenchtime.streams.cancelling import TaskGroup
from wrenchtime.streams.feed import feed
from wrenchtime.streams.files import sites_in
from wrenchtime.streams.formats import Entry
from wrenchtime.streams.keys import Partition
from wrenchtime.streams.leases import Lease, Tenancy
from wrenchtime.streams.parking import park
from wrenchtime.streams.server import STORAGE_ERRORS, Server

log = logging.getLogger(__name__)

ROLL_CALL_SECONDS = 1.0


class Planner:
    def __init__(self, server: Server, member: str, effort: Effort) -> None:
        self._office = Office(server, effort, PlannerMeters())
        self._tenancy = Tenancy(server, "planner", member, self._hold)
        self._desks: dict[Partition, dict[str, Desk]] = {}
        self._warm = False

    async def run(self) -> None:
        # A planner that took its partitions while still compiling would keep them from one that is ready.
        await in_thread(warm_up_planner)
        gc.freeze()
        self._warm = True
        async with TaskGroup() as tasks:
            tasks.create_task(self._watch_evaluators())
            tasks.create_task(self._tenancy.run())
            tasks.create_task(compile_in_background(warm_up_planner_fully))

    async def not_ready(self) -> list[str]:
        reason = self._tenancy.not_ready() if self._warm else "it is loading the search, which takes long only once"
        return [reason] if reason else []

    async def metrics(self) -> Iterable[Metric]:
        states = [desk.state for desks in self._desks.values() for desk in desks.values() if desk.state]
        leases = gauge("leases", "Partitions that this process holds.", [], {(): len(self._tenancy.held)})
        return [*self._office.meters.registry.collect(), leases, *await in_thread(lambda: work_metrics(states))]

    async def _watch_evaluators(self) -> None:
        while True:
            with suppress(*STORAGE_ERRORS):
                self._office.evaluators = bool(await roster.members(self._office.server, "evaluator"))
            await asyncio.sleep(ROLL_CALL_SECONDS)

    async def _hold(self, lease: Lease) -> None:
        server, partition = self._office.server, lease.partition
        desks = self._desks[partition] = {}

        def desk_of(site: str) -> Desk:
            if site not in desks:
                desks[site] = Desk(self._office, lease, site)
                tasks.create_task(desks[site].run())
            return desks[site]

        def receive(entry: Entry) -> None:
            if Partition.of(entry.site) == partition:
                desk_of(entry.site).mail.put(entry)
            else:
                tasks.create_task(park(server, partition, "inbox", entry, "it names no site of this partition"))

        try:
            async with TaskGroup() as tasks:
                tasks.create_task(feed(server, lease, "inbox", receive))
                # What was waiting comes before what the clock would do.
                await lease.working.wait()
                for site in await sites_in(server, partition):
                    desk_of(site)
        finally:
            del self._desks[partition]
