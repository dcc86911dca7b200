"""The notifier process: a lane for each task on each channel, so that order is kept and nobody waits for another."""

from collections import deque
from collections.abc import Iterable

from prometheus_client import Metric

from wrenchtime.ledger.outputs import Delivery
from wrenchtime.notifier.messengers import Messengers
from wrenchtime.notifier.sender import Sender
from wrenchtime.notifier.web_push import WebPush
from wrenchtime.notifier.webhooks import Webhooks
from wrenchtime.runtime.metrics import Meters, gauge
from wrenchtime.streams.cancelling import TaskGroup
from wrenchtime.streams.feed import feed
from wrenchtime.streams.formats import Entry, NewerFormatError
from wrenchtime.streams.leases import FencedError, Lease, LeaseKeeper
from wrenchtime.streams.server import STORAGE_ERRORS, Server
from wrenchtime.streams.subscribers import NOTIFIER

Lane = tuple[str, str | None, str]


class Notifier:
    def __init__(self, server: Server, member: str) -> None:
        self._server, self._meters, self._webhooks = server, Meters(), Webhooks()
        self._sender = Sender(server, self._webhooks, Messengers(), self._meters)
        self._leases = LeaseKeeper(server, "notifier", member, self._hold)
        self._web_push = WebPush(server)

    async def run(self) -> None:
        try:
            await self._leases.run()
        finally:
            await self._webhooks.close()
            await self._web_push.close()

    async def not_ready(self) -> list[str]:
        return [reason] if (reason := self._leases.not_ready()) else []

    async def metrics(self) -> Iterable[Metric]:
        leases = gauge("leases", "Partitions that this process holds.", [], {(): len(self._leases.held)})
        return [*self._meters.registry.collect(), leases]

    async def _hold(self, lease: Lease) -> None:
        lanes: dict[Lane, deque[tuple[Entry, Delivery]]] = {}

        async def drain(lane: Lane) -> None:
            while lanes[lane]:
                await self._deliver(lease, *lanes[lane].popleft())
            del lanes[lane]

        def receive(entry: Entry) -> None:
            try:
                delivery = NOTIFIER.read(entry)
            except (ValueError, NewerFormatError) as error:
                reason = f"it cannot be read: {str(error).splitlines()[0]}"
                tasks.create_task(self._sender.set_aside(lease, entry, reason))
                return
            tasks.create_task(self._web_push.ring(entry, delivery.notice))
            lane = (entry.site, delivery.channel, delivery.notice.subject)
            if lane not in lanes:
                lanes[lane] = deque()
                tasks.create_task(drain(lane))
            lanes[lane].append((entry, delivery))

        async with TaskGroup() as tasks:
            tasks.create_task(feed(self._server, lease, NOTIFIER, receive, self._meters.registry))

    async def _deliver(self, lease: Lease, entry: Entry, delivery: Delivery) -> None:
        try:
            await self._sender.see_through(lease, entry, delivery)
        except (FencedError, *STORAGE_ERRORS):
            raise
        except Exception as error:
            await self._sender.set_aside(lease, entry, f"it made the notifier fail ({type(error).__name__})")
