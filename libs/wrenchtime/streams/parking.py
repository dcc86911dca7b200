"""Messages that could not be dealt with. They wait here for an operator to send them again or drop them."""

import time
from collections.abc import Mapping
from itertools import chain
from typing import NamedTuple

from wrenchtime.streams.formats import RETENTION_SECONDS, Entry
from wrenchtime.streams.keys import PARTITIONS, SHARED, Partition, Queue, site_key
from wrenchtime.streams.server import Command, Server
from wrenchtime.streams.subscription import finish

_OWN_FIELDS = (b"queue", b"reason", b"size")


class Parked(NamedTuple):
    partition: Partition
    entry: Entry

    @property
    def id(self) -> str:
        return f"{self.partition.number}/{self.entry.id}"

    @property
    def queue(self) -> str:
        return self.entry.text("queue")

    @property
    def reason(self) -> str:
        return self.entry.text("reason")


def parking(partition: Partition, queue: Queue, fields: Mapping[bytes, bytes], reason: str) -> Command:
    """The command that parks a message."""
    oldest = int((time.time() - RETENTION_SECONDS) * 1000)
    return ("XADD", partition.parked, "MINID", "~", oldest, "*", *_message(fields), "queue", queue, "reason", reason)


async def park(server: Server, partition: Partition, queue: Queue, entry: Entry, reason: str, *also: Command) -> None:
    backlog: list[Command] = [("HINCRBY", partition.backlog, entry.site, -entry.size)] if entry.size else []
    await finish(server, partition, queue, entry, parking(partition, queue, entry.fields, reason), *backlog, *also)


async def all_parked(server: Server) -> list[Parked]:
    """The oldest first."""
    client = await server.client()
    places = (*PARTITIONS, SHARED)
    found = [Parked(each, Entry.of(*entry)) for each in places for entry in await client.xrange(each.parked)]
    return sorted(found, key=lambda parked: parked.entry.position)


async def send_again(server: Server, parked: Parked) -> None:
    queue = parked.partition.key(parked.queue)
    commands: list[Command] = [("XADD", queue, "*", *_message(parked.entry.fields))]
    if parked.queue == "orders" and Partition.of(parked.entry.site) == parked.partition:
        commands.append(("DEL", site_key(parked.entry.site, "gone")))
    await _take(server, parked, commands)


async def drop(server: Server, parked: Parked) -> None:
    await _take(server, parked, [])


async def _take(server: Server, parked: Parked, commands: list[Command]) -> None:
    await server.script("finish", [parked.partition.parked], ["operator", parked.entry.id], commands)


def _message(fields: Mapping[bytes, bytes]) -> list[bytes]:
    return list(chain.from_iterable(field for field in fields.items() if field[0] not in _OWN_FIELDS))
