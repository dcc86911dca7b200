"""Reads one queue through FastStream, and mends what stops its subscribers."""

import asyncio
import itertools
import logging
from collections.abc import AsyncIterator, Callable
from contextlib import asynccontextmanager
from typing import Any

from faststream.redis import RedisBroker
from faststream.redis.configs.state import ConnectionState
from faststream.redis.prometheus import RedisPrometheusMiddleware
from prometheus_client import CollectorRegistry

from wrenchtime.streams.formats import Entry
from wrenchtime.streams.keys import READER_OF, Partition, Queue
from wrenchtime.streams.leases import FencedError
from wrenchtime.streams.membership import HEARTBEAT_SECONDS
from wrenchtime.streams.server import STORAGE_ERRORS, Command, Server
from wrenchtime.streams.subscribers import Handler, Subscriber

log = logging.getLogger(__name__)

METRICS_PREFIX = "wrenchtime_stream"
SELDOM = 5
"""Heartbeats."""

_BEGINNING = b"0-0"

_SIZES = (1e3, 1e4, 1e5, 1e6, 1e7)


class Subscription:
    def __init__(self, subscriber: Any) -> None:
        self._subscriber = subscriber

    async def heartbeats(self, *, eager: Callable[[], bool] = lambda: True) -> AsyncIterator[None]:
        """Yields at its first few heartbeats and while `eager`, and otherwise seldom, which keeps an idle center idle.

        Raises `FencedError` once the subscriber has stopped, as it does on NOGROUP.
        """
        for beat in itertools.count():
            if not self._subscriber.running or all(task.done() for task in self._subscriber.tasks):
                break
            if beat < SELDOM or beat % SELDOM == 0 or eager():
                yield
            await asyncio.sleep(HEARTBEAT_SECONDS)
        raise FencedError("its consumer group was deleted")


@asynccontextmanager
async def subscribe(
    server: Server, partition: Partition, subscriber: Subscriber[Any], handler: Handler, registry: CollectorRegistry
) -> AsyncIterator[Subscription]:
    """Calls `handler` with new entries. FastStream's middleware counts them in `registry`, and logs what fails."""
    service = READER_OF[subscriber.queue]
    # FastStream would create the group at the end of the stream, and so skip what is waiting.
    await server.script("group", [partition.key(subscriber.queue)], [service])
    metrics = RedisPrometheusMiddleware(
        registry=registry, app_name=service, metrics_prefix=METRICS_PREFIX, received_messages_size_buckets=_SIZES
    )
    broker = _Broker(_WithGroupsMade(await server.patient_client()), metrics)
    attached = subscriber.attach(broker, partition, handler)
    try:
        await broker.start()
        yield Subscription(attached)
    finally:
        await broker.stop()


async def abandoned(server: Server, partition: Partition, queue: Queue, seconds: float, most: int = 1) -> list[Entry]:
    """Claims the oldest entries that were read more than `seconds` ago and are still unfinished."""
    client, group = await server.client(), READER_OF[queue]
    found: list[Entry] = []
    cursor = _BEGINNING
    while True:
        # One call looks at no more than ten times `count` entries, which may all be in good hands.
        cursor, claimed, *_ = await client.xautoclaim(
            partition.key(queue), group, group, int(seconds * 1000), cursor, count=most - len(found)
        )
        found += [Entry.of(*each) for each in claimed]
        if cursor == _BEGINNING or len(found) >= most:
            return found


async def renew(server: Server, partition: Partition, queue: Queue, entry: Entry, held_seconds: float = 0) -> bool:
    """Keeps an entry from counting as abandoned. False if it is finished, or was claimed in the last `held_seconds`."""
    client, group = await server.client(), READER_OF[queue]
    milliseconds = int(held_seconds * 1000)
    return bool(await client.xclaim(partition.key(queue), group, group, milliseconds, [entry.id], justid=True))


async def finish(server: Server, partition: Partition, queue: Queue, entry: Entry, *commands: Command) -> bool:
    """Acknowledges an entry and runs `commands`, as one step. False if it had been finished already."""
    return bool(await server.script("finish", [partition.key(queue)], [READER_OF[queue], entry.id], commands))


def _is_news(record: logging.LogRecord) -> bool:
    """That the server is away, or a lease has gone, is told once elsewhere, and not by each partition."""
    return not (record.exc_info and isinstance(record.exc_info[1], (FencedError, *STORAGE_ERRORS)))


log.addFilter(_is_news)


class _WithGroupsMade:
    """Keeps FastStream from creating the group again, which a full server refuses even if it exists."""

    def __init__(self, client: Any) -> None:
        self._client = client

    def __getattr__(self, name: str) -> Any:
        return getattr(self._client, name)

    async def xgroup_create(self, **_: Any) -> None:
        pass


class _LentClient(ConnectionState[Any]):
    def __init__(self, client: Any) -> None:
        super().__init__()
        self._client = client

    async def connect(self) -> Any:
        self._connected = True
        return self._client

    async def disconnect(self) -> None:
        self._connected = False


class _Broker(RedisBroker):
    """Runs on our client, so that one broker serves a single server, a cluster and sentinels."""

    def __init__(self, client: Any, metrics: RedisPrometheusMiddleware) -> None:
        self._lent = _LentClient(client)
        super().__init__(
            apply_types=False, middlewares=[metrics], logger=log, log_level=logging.DEBUG, graceful_timeout=None
        )

    def _make_connection_state(self, connection_options: Any, kwargs: Any) -> ConnectionState[Any]:
        return self._lent
