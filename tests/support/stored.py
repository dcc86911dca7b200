"""Puts things on a real server as the services do, and looks at what is there."""

import asyncio
import time
from contextlib import asynccontextmanager
from datetime import UTC, datetime

from wrenchtime.domain.events import read_events
from wrenchtime.domain.sitefile import parse_site
from wrenchtime.ledger.inputs import SiteFiled
from wrenchtime.streams import inbox, states
from wrenchtime.streams.cancelling import cancel
from wrenchtime.streams.files import SiteFiles
from wrenchtime.streams.formats import Entry
from wrenchtime.streams.keys import Partition
from wrenchtime.streams.leases import Lease

NOW = datetime.now(UTC).replace(microsecond=0)
PARTITION = Partition.of("plant")


async def filed_site(server, name="plant", **document):
    files = SiteFiles(server)
    before = await files.latest(name)
    site = parse_site({"technicians": [{"id": "T1"}]} | document, now=NOW, name=name, before=before and before.site)
    await files.store(SiteFiled(kind="site", site=site, received=0), before)
    return site


async def accept(server, *events, name="plant"):
    file = await SiteFiles(server).latest(name)
    return await inbox.accept(server, file, read_events(list(events), file.site, datetime.now(UTC)))


async def take_lease(server, role="planner", token="test/1"):
    await (await server.client()).set(PARTITION.lease(role), token)
    return Lease(PARTITION, token, time.monotonic())


async def queued(server, queue, partition=PARTITION):
    return [Entry.of(*each) for each in await (await server.client()).xrange(partition.key(queue))]


async def state_of(server, name="plant"):
    return (await states.fetch(server, name, *states.HASHES)).state()


@asynccontextmanager
async def in_background(*work):
    """Runs coroutines, and fails if one of them has."""
    tasks = [asyncio.create_task(each) for each in work]
    try:
        yield tasks
    finally:
        for task in tasks:
            await cancel(task)
    for task in tasks:
        if not task.cancelled():
            task.result()
