"""Moves MQTT messages into the inbound stream, and only then acknowledges them. One intake at a time does it."""

import asyncio
import logging
import secrets
import time
from contextlib import suppress

from prometheus_client import Metric

from wrenchtime.intake.broker import Broker, BrokerError, Connection
from wrenchtime.intake.hearing import Hearing, Route
from wrenchtime.runtime.metrics import gauge
from wrenchtime.streams.files import SiteFiles
from wrenchtime.streams.formats import NewerFormatError
from wrenchtime.streams.keys import shared_key
from wrenchtime.streams.membership import HEARTBEAT_SECONDS, LIFETIME_SECONDS
from wrenchtime.streams.server import STORAGE_ERRORS, Server

log = logging.getLogger(__name__)

RETRY_SECONDS = 1.0

_LEASE, _CLIENT_ID = shared_key("lease:mqtt"), shared_key("mqtt:client")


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
            routes, hearing = await self._routes(), await Hearing.load(self._server)
            async with Connection(self._broker, await self._client_id()).opened() as connection:
                log.info("connected to the MQTT broker at %s", self._broker)
                self._connected, self._trouble = True, ""
                while await self._lease("renew"):
                    await self._follow(connection, routes)
                    until = time.monotonic() + HEARTBEAT_SECONDS
                    while (left := until - time.monotonic()) > 0:
                        await self._store(connection, hearing, left, routes)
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

    async def _store(self, connection: Connection, hearing: Hearing, seconds: float, routes: list[Route]) -> None:
        messages = await connection.receive(seconds)
        commands, requests = hearing.hear(messages, routes)
        if commands:
            await self._server.write(*commands)
        connection.acknowledge(messages)
        for topic, payload in requests:
            connection.publish(topic, payload)

    async def _client_id(self) -> str:
        """The same for all intakes of a center and another for each center, as it names the session."""
        client = await self._server.client()
        if not await client.exists(_CLIENT_ID):
            await client.set(_CLIENT_ID, f"wrenchtime{secrets.token_hex(6)}", nx=True)
        return str((await client.get(_CLIENT_ID)).decode())

    async def _lease(self, action: str) -> bool:
        return bool(await self._server.script("lease", [_LEASE], [action, self._token, int(LIFETIME_SECONDS * 1000)]))
