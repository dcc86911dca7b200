"""Sees one delivery through: to its receiver, to the log, or after a day of failures to the parked messages."""

import asyncio
import hashlib
import logging
import random
import time
from collections import defaultdict

from wrenchtime.domain.policy import Channel
from wrenchtime.ledger.outputs import DIGEST, Delivery, Notice
from wrenchtime.notifier.attempts import GIVE_UP_AFTER, Carrier, Failure, Settled, recipient_id, wait_after
from wrenchtime.runtime.logs import about
from wrenchtime.runtime.metrics import Meters
from wrenchtime.streams.files import SiteFiles
from wrenchtime.streams.formats import RETENTION_SECONDS, Entry
from wrenchtime.streams.keys import site_key
from wrenchtime.streams.leases import FencedError, Lease
from wrenchtime.streams.parking import park
from wrenchtime.streams.server import Command, Server, pairs
from wrenchtime.streams.subscription import finish
from wrenchtime.streams.trials import CHANNEL_TEST, answering

log = logging.getLogger(__name__)

AT_ONCE_FOR_A_CHANNEL = 4

_RESULTS = ("delivered", "logged", "superseded", "parked")
_GONE = Failure("HTTP 410, which turns the channel off until the next site file", gone=True)
_SERVED = "served"


class Sender:
    def __init__(self, server: Server, webhooks: Carrier, messengers: Carrier, meters: Meters) -> None:
        self._server, self._files = server, SiteFiles(server)
        self._webhooks, self._messengers = webhooks, messengers
        self._slots: dict[tuple[str, str | None], asyncio.Semaphore] = defaultdict(
            lambda: asyncio.Semaphore(AT_ONCE_FOR_A_CHANNEL)
        )
        self._failing: set[tuple[str, str | None]] = set()
        self._luck = random.Random()
        self._deliveries = meters.counter("deliveries", "Messages, by how they ended.", result=_RESULTS)
        self._retries = meters.counter("delivery_retries", "Attempts that failed and are made again.")
        self._latency = meters.timer("event_to_order", "From accepting an event to delivering an order that it caused.")

    async def see_through(self, lease: Lease, entry: Entry, delivery: Delivery) -> None:
        if delivery.notice.type == CHANNEL_TEST:
            return await self._try_once(lease, entry, delivery)
        line, failures = (entry.site, delivery.channel), 0
        while True:
            async with self._slots[line]:
                failure = await self._attempt(lease, entry, delivery)
            if failure is None:
                self._failing.discard(line)
                return None
            failures += 1
            if failure.gone or failure.final or time.time() - entry.added_at > GIVE_UP_AFTER:
                return await self.set_aside(lease, entry, f"the channel {delivery.channel} failed: {failure.reason}")
            if line not in self._failing:
                self._failing.add(line)
                text = "the channel %s failed (%s); its messages are tried again for a day"
                log.warning(text, delivery.channel, failure.reason, extra=about(entry.site, delivery.notice.causes))
            self._retries.inc()
            await asyncio.sleep(wait_after(failures, failure, self._luck))

    async def set_aside(self, lease: Lease, entry: Entry, reason: str) -> None:
        log.error("parked a message, as %s", reason, extra=about(entry.site))
        self._deliveries.labels("parked").inc()
        await park(self._server, lease.partition, "orders", entry, reason)

    async def _try_once(self, lease: Lease, entry: Entry, delivery: Delivery) -> None:
        """Somebody waits to hear how it went, so it is neither retried nor parked."""
        failure: Failure | None = Failure("the channel has been removed")
        if channel := await self._channel_of(entry, delivery):
            failure = await (self._webhooks if channel.is_webhook else self._messengers).deliver(
                channel, delivery.notice
            )
        answer = answering(entry.site, delivery.notice, failure.reason if failure else None)
        await finish(self._server, lease.partition, "orders", entry, *answer)

    async def _channel_of(self, entry: Entry, delivery: Delivery) -> Channel | None:
        file = None if delivery.channel is None else await self._files.latest(entry.site)
        return next((each for each in file.site.channels if each.id == delivery.channel), None) if file else None

    async def _attempt(self, lease: Lease, entry: Entry, delivery: Delivery) -> Failure | None:
        """Looks the channel up each time, so that mending its address or secret mends the waiting messages too."""
        site, notice, channel = entry.site, delivery.notice, await self._channel_of(entry, delivery)
        if channel is None:
            return await self._done(lease, entry, delivery, "logged")

        revision, delivered = notice.data.get("revision"), _delivered_key(site, channel, notice)
        recipients = _recipients_key(site, channel, notice)
        gone, newest, noted = await self._server.read(
            ("HEXISTS", site_key(site, "gone"), channel.id), ("GET", delivered), ("HGETALL", recipients)
        )
        if revision and newest and revision < int(newest):
            # It was parked, and has been sent again too late.
            return await self._done(lease, entry, delivery, "superseded")
        if gone:
            return _GONE
        await self._await_replicas(lease, entry)
        if not lease.fresh:
            raise FencedError("the lease ran out, so another notifier may be further on")
        carrier = self._webhooks if channel.is_webhook else self._messengers
        failure = await carrier.deliver(channel, notice, _settled(pairs(noted), entry))
        if failure and (news := _notes(recipients, failure.settled, entry)):
            await self._server.script("note", [], commands=[*news, ("EXPIRE", recipients, RETENTION_SECONDS)])
        if failure and failure.gone:
            await self._server.script(
                "note", [], commands=[("HSET", site_key(site, "gone"), channel.id, failure.reason)]
            )
            return _GONE
        remember: list[Command] = [("SET", delivered, revision, "EX", RETENTION_SECONDS)] if revision else []
        return failure or await self._done(lease, entry, delivery, "delivered", *remember)

    async def _await_replicas(self, lease: Lease, entry: Entry) -> None:
        """An order must not leave while a failover could undo the commit that issued it."""
        queue = lease.partition.key("orders")
        if self._server.replicas and not await self._server.script("queued", [queue], [entry.id], replicated=True):
            raise FencedError("a message that was to be delivered is no longer queued")

    async def _done(
        self, lease: Lease, entry: Entry, delivery: Delivery, result: str, *also: Command
    ) -> Failure | None:
        notice = delivery.notice
        if delivery.received is not None and notice.technician and result != "superseded":
            self._latency.observe(max(0.0, time.time() - delivery.received))
        where = {"delivered": f" (sent to {delivery.channel})", "superseded": " (superseded)"}.get(result, "")
        log.info("%s%s", _in_a_line(notice), where, extra=about(entry.site, notice.causes))
        self._deliveries.labels(result).inc()
        await finish(self._server, lease.partition, "orders", entry, *also)
        return None


def _delivered_key(site: str, channel: Channel, notice: Notice) -> str:
    """Holds the newest revision of a task that a channel has been given."""
    line = repr((channel.id, notice.subject)).encode()
    return site_key(site, f"delivered:{hashlib.blake2s(line, digest_size=12).hexdigest()}")


def _recipients_key(site: str, channel: Channel, notice: Notice) -> str:
    """Holds, for a message that some of a channel's recipients lack, who has taken it and who has refused it."""
    return site_key(site, f"recipients:{recipient_id((channel.id, notice.id))}")


def _notes(key: str, settled: Settled, entry: Entry) -> list[Command]:
    """A refusal holds for this entry alone, so that an operator can send the message again."""
    verdicts = dict.fromkeys(settled.served, _SERVED) | dict.fromkeys(settled.refused, entry.id)
    return [("HSET", key, *each) for each in verdicts.items()]


def _settled(noted: dict[bytes, bytes], entry: Entry) -> Settled:
    def having(verdict: str) -> frozenset[str]:
        return frozenset(name.decode() for name, each in noted.items() if each == verdict.encode())

    return Settled(having(_SERVED), having(entry.id))


def _in_a_line(notice: Notice) -> str:
    data = notice.data
    if notice.technician is None or notice.type == DIGEST:
        return f"{notice.type} {notice.subject}: {data.get('reason') or data.get('summary')}"
    title = f' "{data["title"]}"' if data.get("title") else ""
    times = f"{data['planned_start']} to {data['planned_finish']}" if data["planned_start"] else data["reason"]
    return f"{notice.type} {notice.subject}{title} for {notice.technician}, {times}"
