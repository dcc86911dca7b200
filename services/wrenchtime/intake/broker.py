"""One connection to an MQTT broker, in a session that the broker keeps while we are away."""

import asyncio
import ssl
from collections.abc import AsyncIterator, Iterable
from contextlib import asynccontextmanager, suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Self
from urllib.parse import unquote, urlsplit

from paho.mqtt.client import Client, MQTTMessage
from paho.mqtt.enums import CallbackAPIVersion

from wrenchtime.domain.errors import Fault, InputError
from wrenchtime.runtime.certificates import trusting
from wrenchtime.runtime.threads import in_thread

PATIENCE_SECONDS = 3.0
KEEPALIVE_SECONDS = 15
MOST_AT_ONCE = 200

_PORTS = {"mqtt": 1883, "mqtts": 8883}
_AT_LEAST_ONCE = 1


class BrokerError(Exception):
    """The broker is away, or turns us down."""


@dataclass(frozen=True)
class Broker:
    host: str
    port: int
    tls: ssl.SSLContext | None
    user: str | None
    password: str | None = field(repr=False)

    @classmethod
    def parse(cls, url: str, authority: Path | None = None) -> Self:
        if authority and not url.startswith("mqtts:"):
            raise InputError(Fault("--mqtt-ca", "needs an mqtts:// address"))
        tls = trusting(authority, "--mqtt-ca") if url.lower().startswith("mqtts:") else None
        with suppress(ValueError):
            parts = urlsplit(url)
            if parts.scheme in _PORTS and parts.hostname and parts.path in ("", "/") and not parts.query:
                user, password = (each and unquote(each) for each in (parts.username, parts.password))
                host = parts.hostname.encode("idna").decode()
                return cls(host, parts.port or _PORTS[parts.scheme], tls, user, password)
        raise InputError(Fault("--mqtt", "is not a broker's address; write mqtt://host or mqtts://user:password@host"))

    def __str__(self) -> str:
        """Safe to log."""
        return f"{self.host}:{self.port}"


class Connection:
    """It never reconnects: a message's number, by which it is acknowledged, means nothing on the next connection."""

    def __init__(self, broker: Broker, client_id: str) -> None:
        self._broker, self._loop = broker, asyncio.get_running_loop()
        self._messages: asyncio.Queue[MQTTMessage | None] = asyncio.Queue()
        self._answers: asyncio.Queue[Any] = asyncio.Queue()
        self._client = client = Client(
            CallbackAPIVersion.VERSION2, client_id, clean_session=False, reconnect_on_failure=False, manual_ack=True
        )
        client.connect_timeout = PATIENCE_SECONDS
        client.username_pw_set(broker.user, broker.password)
        if broker.tls:
            client.tls_set_context(broker.tls)
        client.on_connect = lambda _client, _data, _flags, code, _: self._pass_on(self._answers, code)
        client.on_subscribe = lambda _client, _data, _number, codes, _: self._pass_on(self._answers, codes[0])
        client.on_message = lambda _client, _data, message: self._pass_on(self._messages, message)
        client.on_disconnect = lambda *_: self._pass_on(self._messages, None)

    @asynccontextmanager
    async def opened(self) -> AsyncIterator[Self]:
        try:
            await in_thread(lambda: self._client.connect(self._broker.host, self._broker.port, KEEPALIVE_SECONDS))
        except OSError as error:
            raise BrokerError(str(error)) from None
        self._client.loop_start()
        try:
            if (code := await self._answer()).is_failure:
                raise BrokerError(str(code))
            yield self
        finally:
            self._client.disconnect()
            await in_thread(self._client.loop_stop)

    async def subscribe(self, topic: str) -> bool:
        """Whether the broker allows it."""
        self._client.subscribe(topic, _AT_LEAST_ONCE)
        return not (await self._answer()).is_failure

    def unsubscribe(self, topic: str) -> None:
        self._client.unsubscribe(topic)

    def publish(self, topic: str, payload: bytes) -> None:
        self._client.publish(topic, payload)

    async def receive(self, seconds: float) -> list[MQTTMessage]:
        """Those that have come in, or else the first within `seconds`. Raises `BrokerError`."""
        found = []
        with suppress(TimeoutError):
            async with asyncio.timeout(seconds):
                found.append(await self._messages.get())
        while len(found) < MOST_AT_ONCE and not self._messages.empty():
            found.append(self._messages.get_nowait())
        messages = [each for each in found if each is not None]
        if len(messages) < len(found):
            if not messages:
                raise BrokerError("the connection was lost")
            # What came before the end is stored first, as one of QoS 0 will not come again.
            self._messages.put_nowait(None)
        return messages

    def acknowledge(self, messages: Iterable[MQTTMessage]) -> None:
        for message in messages:
            self._client.ack(message.mid, message.qos)

    async def _answer(self) -> Any:
        try:
            async with asyncio.timeout(PATIENCE_SECONDS):
                return await self._answers.get()
        except TimeoutError:
            raise BrokerError(f"no answer within {PATIENCE_SECONDS:g} s") from None

    def _pass_on(self, queue: asyncio.Queue[Any], item: object) -> None:
        """From the client's own thread."""
        self._loop.call_soon_threadsafe(queue.put_nowait, item)
