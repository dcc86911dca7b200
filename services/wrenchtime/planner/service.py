"""The planner process: it holds some partitions, and plans each of their sites."""

import asyncio
import gc
import logging
from collections.abc import Iterable
from contextlib import suppress

from prometheus_client import Metric

from wrenchtime.live.effort import Effort
from wrenchtime.live.warming import warm_up_planner, warm_up_planner_fully
from wrenchtime.planner.metrics import PlannerMeters, work_metrics
from wrenchtime.planner.site_planner import Shared, SitePlanner
from wrenchtime.runtime.compiler import compile_in_background
from wrenchtime.runtime.metrics import gauge
from wrenchtime.runtime.threads import in_thread
from wrenchtime.streams import membership
from wrenchtime.streams.cancelling import TaskGroup
from wrenchtime.streams.feed import feed
from wrenchtime.streams.files import sites_in
from wrenchtime.streams.formats import Entry
from wrenchtime.streams.keys import Partition
from wrenchtime.streams.leases import Lease, LeaseKeeper
from wrenchtime.streams.parking import park
from wrenchtime.streams.server import STORAGE_ERRORS, Server
from wrenchtime.streams.subscribers import PLANNER

log = logging.getLogger(__name__)

ROLL_CALL_SECONDS = 1.0


class Planner:
    def __init__(self, server: Server, member: str, effort: Effort) -> None:
        self._shared = Shared(server, effort, PlannerMeters())
        self._leases = LeaseKeeper(server, "planner", member, self._hold)
        self._sites: dict[Partition, dict[str, SitePlanner]] = {}
        self._warm = False

    async def run(self) -> None:
        # A planner that took its partitions while still compiling would keep them from one that is ready.
        await in_thread(warm_up_planner)
        gc.freeze()
        self._warm = True
        async with TaskGroup() as tasks:
            tasks.create_task(self._watch_evaluators())
            tasks.create_task(self._leases.run())
            tasks.create_task(compile_in_background(warm_up_planner_fully))

    async def not_ready(self) -> list[str]:
        reason = self._leases.not_ready() if self._warm else "it is loading the search, which takes long only once"
        return [reason] if reason else []

    async def metrics(self) -> Iterable[Metric]:
        states = [each.state for sites in self._sites.values() for each in sites.values() if each.state]
        leases = gauge("leases", "Partitions that this process holds.", [], {(): len(self._leases.held)})
        return [*self._shared.meters.registry.collect(), leases, *await in_thread(lambda: work_metrics(states))]

    async def _watch_evaluators(self) -> None:
        while True:
            with suppress(*STORAGE_ERRORS):
                self._shared.evaluators = bool(await membership.members(self._shared.server, "evaluator"))
            await asyncio.sleep(ROLL_CALL_SECONDS)

    async def _hold(self, lease: Lease) -> None:
        server, partition = self._shared.server, lease.partition
        sites = self._sites[partition] = {}

        def planner_of(site: str) -> SitePlanner:
            if site not in sites:
                sites[site] = SitePlanner(self._shared, lease, site)
                tasks.create_task(sites[site].run())
            return sites[site]

        def receive(entry: Entry) -> None:
            if Partition.of(entry.site) == partition:
                planner_of(entry.site).inputs.put(entry)
            else:
                tasks.create_task(park(server, partition, "inbox", entry, "it names no site of this partition"))

        try:
            async with TaskGroup() as tasks:
                tasks.create_task(feed(server, lease, PLANNER, receive, self._shared.meters.registry))
                # What was waiting comes before what the clock would do.
                await lease.working.wait()
                for site in await sites_in(server, partition):
                    planner_of(site)
        finally:
            del self._sites[partition]
