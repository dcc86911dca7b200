"""How the center is doing, as far as the server alone can tell."""

import asyncio
import time
from typing import NamedTuple, get_args

from redis.exceptions import OutOfMemoryError

from wrenchtime.streams import membership
from wrenchtime.streams.formats import DAY_SECONDS, Entry
from wrenchtime.streams.keys import PARTITIONS, READER_OF, SHARED, Partition, Queue, Role, shared_key
from wrenchtime.streams.server import Server

LEASED: tuple[Role, ...] = ("planner", "notifier")

_BACKUP_DUE = shared_key("backup-due")


class Lag(NamedTuple):
    entries: int
    oldest_seconds: float


class Gauges(NamedTuple):
    queues: dict[Queue, Lag]
    parked: int
    members: dict[Role, list[str]]
    unheld: dict[Role, int]
    """Partitions that nobody holds."""
    full: bool = False
    """Whether the server is at `maxmemory`."""
    backup_overdue_seconds: float = 0.0


async def read_gauges(server: Server) -> Gauges:
    client = await server.client()
    readings = [asyncio.create_task(_of_partition(server, partition)) for partition in (SHARED, *PARTITIONS)]
    # All end before a failure is raised, or the rest would run on into a closed connection.
    await asyncio.gather(*readings, return_exceptions=True)
    parts = [reading.result() for reading in readings]
    queues = {
        queue: Lag(sum(each.queues[queue].entries for each in parts), max(each.queues[queue][1] for each in parts))
        for queue in READER_OF
    }
    return Gauges(
        queues=queues,
        parked=sum(each.parked for each in parts),
        members={role: await membership.members(server, role) for role in get_args(Role)},
        unheld={role: sum(each.unheld[role] for each in parts[1:]) for role in LEASED},
        full=await _is_full(server),
        backup_overdue_seconds=max(0.0, time.time() - float(await client.get(_BACKUP_DUE) or "inf")),
    )


async def note_backup_due(server: Server, at: float) -> None:
    """In seconds since the epoch. It lapses if the schedule is turned off."""
    await server.script("note", [], commands=[("SET", _BACKUP_DUE, int(at), "EX", DAY_SECONDS)])


async def _is_full(server: Server) -> bool:
    """A script that may write is refused by a full server, even if it writes nothing."""
    try:
        for partition in PARTITIONS if len(await server.nodes()) > 1 else [SHARED]:
            await server.script("write", [partition.sites])
    except OutOfMemoryError:
        return True
    return False


async def _of_partition(server: Server, partition: Partition) -> Gauges:
    keys = [partition.key(queue) for queue in READER_OF]
    reply = await server.script("gauges", [partition.parked, *map(partition.lease, LEASED), *keys])
    now, parked, held, lags = reply
    queues = {
        queue: Lag(length, max(0.0, now / 1000 - Entry.of(oldest, {}).added_at) if oldest else 0.0)
        for queue, (length, oldest) in zip(READER_OF, lags, strict=True)
    }
    return Gauges(queues, parked, {}, {role: 1 - flag for role, flag in zip(LEASED, held, strict=True)})
