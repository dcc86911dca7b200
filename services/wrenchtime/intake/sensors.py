"""Moves MQTT messages into the inbound stream, and only then acknowledges them. One intake at a time does it."""

import asyncio
import hashlib
import logging
import secrets
import time
from collections.abc import Iterator
from contextlib import suppress

from paho.mqtt.client import MQTTMessage, topic_matches_sub
from prometheus_client import Metric

from wrenchtime.domain.sources import Source
from wrenchtime.intake.bodies import LARGEST_REQUEST
from wrenchtime.intake.broker import Broker, BrokerError, Connection
from wrenchtime.intake.inbound import STREAM
from wrenchtime.intake.messages import read_message
from wrenchtime.runtime.metrics import gauge
from wrenchtime.streams.files import SiteFiles
from wrenchtime.streams.formats import NewerFormatError
from wrenchtime.streams.keys import shared_key
from wrenchtime.streams.roster import HEARTBEAT_SECONDS, LIFETIME_SECONDS
from wrenchtime.streams.server import STORAGE_ERRORS, Command, Server

log = logging.getLogger(__name__)

RETRY_SECONDS = 1.0

_LEASE, _CLIENT_ID = shared_key("lease:mqtt"), shared_key("mqtt:client")
_LAST_HEARD = shared_key("mqtt:heard")
"""For each site, source and topic, a digest of the last message that was passed on."""

Route = tuple[str, Source]


class Sensors:
    def __init__(self, server: Server, broker: Broker, member: str) -> None:
        self._server, self._broker, self._files = server, broker, SiteFiles(server)
        self._token = f"{member}/{time.time_ns():020}"
        self._topics: dict[str, bool] = {}
        """Those that we have asked for, and whether the broker allowed each."""
        self._connected, self._trouble = False, ""

    async def run(self) -> None:
        while True:
            try:
                if await self._lease("take"):
                    await self._listen()
            except (BrokerError, NewerFormatError, *STORAGE_ERRORS) as error:
                if str(error) != self._trouble:
                    log.warning("not listening to the MQTT broker at %s: %s", self._broker, error)
                self._trouble = str(error)
            except Exception:
                log.exception("the MQTT broker is connected to afresh after a fault")
            await asyncio.sleep(RETRY_SECONDS)

    def metrics(self) -> list[Metric]:
        return [
            gauge("mqtt_connected", "1 in the intake that is connected to the broker.", [], {(): self._connected}),
            gauge("mqtt_topics", "Topic filters that it is subscribed to.", [], {(): sum(self._topics.values())}),
        ]

    async def _listen(self) -> None:
        """Until the lease goes. The routes come first, as the broker at once sends what it kept for us."""
        try:
            routes = await self._routes()
            async with Connection(self._broker, await self._client_id()).opened() as connection:
                log.info("connected to the MQTT broker at %s", self._broker)
                self._connected, self._trouble = True, ""
                while await self._lease("renew"):
                    await self._follow(connection, routes)
                    until = time.monotonic() + HEARTBEAT_SECONDS
                    while (left := until - time.monotonic()) > 0:
                        messages = await connection.receive(left)
                        await self._store(messages, routes)
                        connection.acknowledge(messages)
                    routes = await self._routes()
        finally:
            self._connected, self._topics = False, {}
            with suppress(*STORAGE_ERRORS):
                await self._lease("release")

    async def _routes(self) -> list[Route]:
        files = [await self._files.latest(name) for name in await self._files.names()]
        return [(file.site.name, source) for file in files if file for source in file.site.sources if source.topic]

    async def _follow(self, connection: Connection, routes: list[Route]) -> None:
        wanted = {source.topic for _, source in routes if source.topic}
        for topic in sorted(wanted - self._topics.keys()):
            self._topics[topic] = await connection.subscribe(topic)
            if not self._topics[topic]:
                log.warning("the MQTT broker does not let the center subscribe to %s", topic)
        for topic in self._topics.keys() - wanted:
            connection.unsubscribe(topic)
            del self._topics[topic]

    async def _store(self, messages: list[MQTTMessage], routes: list[Route]) -> None:
        commands: list[Command] = []
        heard: dict[str, bytes] = {}
        for message in messages:
            # Enough of one that is too large for it to be parked as such.
            body = bytes(message.payload[: LARGEST_REQUEST + 1])
            for site, source in _takers(message.topic, body, routes):
                line, digest = repr((site, source.id, message.topic)), hashlib.blake2s(body).hexdigest().encode()
                # A retained message comes again at every subscription.
                if message.retain and digest == (heard.get(line) or await self._last_heard(line)):
                    continue
                heard[line] = digest
                fields = ("site", site, "source", source.id, "topic", message.topic, "event", body)
                commands.append(("XADD", STREAM, "*", *fields))
        if commands:
            await self._server.write(*commands, *(("HSET", _LAST_HEARD, *each) for each in heard.items()))

    async def _last_heard(self, line: str) -> bytes | None:
        digest: bytes | None = await (await self._server.client()).hget(_LAST_HEARD, line)
        return digest

    async def _client_id(self) -> str:
        """The same for all intakes of a center and another for each center, as it names the session."""
        client = await self._server.client()
        if not await client.exists(_CLIENT_ID):
            await client.set(_CLIENT_ID, f"wrenchtime{secrets.token_hex(6)}", nx=True)
        return str((await client.get(_CLIENT_ID)).decode())

    async def _lease(self, action: str) -> bool:
        return bool(await self._server.script("lease", [_LEASE], [action, self._token, int(LIFETIME_SECONDS * 1000)]))


def _takers(topic: str, body: bytes, routes: list[Route]) -> Iterator[Route]:
    """Most readings fit no rule, and cost no write. An empty message only clears a retained one."""
    for site, source in routes:
        if body and topic_matches_sub(str(source.topic), topic) and _is_news(source, topic, body):
            yield site, source


def _is_news(source: Source, topic: str, body: bytes) -> bool:
    try:
        return bool(source.events_in(read_message(body, topic), ""))
    except Exception:
        # It goes on to be parked, where an operator sees it.
        return True
