"""Gives the holder of a lease every unfinished entry of a queue, once and in order."""

import asyncio
from collections.abc import Callable
from typing import Any

from prometheus_client import CollectorRegistry

from wrenchtime.streams.formats import Entry
from wrenchtime.streams.leases import Lease
from wrenchtime.streams.server import Server
from wrenchtime.streams.subscribers import Subscriber
from wrenchtime.streams.subscription import subscribe


async def feed(
    server: Server,
    lease: Lease,
    subscriber: Subscriber[Any],
    receive: Callable[[Entry], None],
    registry: CollectorRegistry,
) -> None:
    """Runs until it is cancelled or fails.

    A consumer group alone does not keep order: entries may have gone to an earlier holder, or to one that has
    lost its lease and does not know yet. But finished entries are deleted, so the stream shows what was missed.
    """
    key, last, turn = lease.partition.key(subscriber.queue), Entry("0-0", {}), asyncio.Lock()

    def pass_on(entries: list[Entry]) -> None:
        nonlocal last
        for entry in entries:
            if entry.position > last.position:
                last = entry
                receive(entry)

    async def catch_up(until: str) -> None:
        async with turn:
            client = await server.client()
            while missed := await client.xrange(key, f"({last.id}", until, count=subscriber.batch):
                pass_on([Entry.of(*each) for each in missed])
                if len(missed) < subscriber.batch:
                    break

    async def deliver(entries: list[Entry]) -> None:
        if entries[0].position > last.position:
            await catch_up(f"({entries[0].id}")
        pass_on(entries)

    async with subscribe(server, lease.partition, subscriber, deliver, registry) as subscription:
        # An earlier holder can take entries only just after a handover.
        async for _ in subscription.heartbeats(eager=lambda: False):
            await catch_up("+")
            lease.working.set()
