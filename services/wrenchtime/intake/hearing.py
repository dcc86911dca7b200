"""Decides which MQTT messages are news to which sources, and remembers what it takes to tell."""

import hashlib
import time
from collections.abc import Iterator
from typing import Any, NamedTuple, Self

import orjson
from paho.mqtt.client import MQTTMessage, topic_matches_sub

from wrenchtime.domain.sources import SPARKPLUG, Source
from wrenchtime.intake import sparkplug
from wrenchtime.intake.bodies import LARGEST_REQUEST
from wrenchtime.intake.inbound import STREAM
from wrenchtime.intake.messages import read_message
from wrenchtime.streams.formats import pack
from wrenchtime.streams.keys import shared_key
from wrenchtime.streams.server import Command, Server, pairs

REBIRTH_SECONDS = 30.0
"""A gateway is asked no more often than this."""

_LAST_HEARD = shared_key("mqtt:heard")
"""For each site, source and topic or metric whose last message was passed on, a digest of that message."""
_BIRTHS = shared_key("mqtt:births")

Route = tuple[str, Source]


class _Statement(NamedTuple):
    """A message, or one metric of a Sparkplug message."""

    subject: str
    body: bytes
    gist: bytes
    """What would be the same if it were only said again."""
    restated: bool
    """Retained messages come again at every subscription, and a gateway's values at every birth."""


class Hearing:
    """It runs ahead of the server, so it must be loaded afresh if its commands were not written."""

    def __init__(self, heard: dict[bytes, bytes], births: dict[bytes, bytes]) -> None:
        self._heard = {line.decode(): digest for line, digest in heard.items()}
        self._births = {name.decode(): sparkplug.Births.model_validate_json(each) for name, each in births.items()}
        self._asked: dict[str, float] = {}
        self._commands: list[Command] = []
        self._requests: list[tuple[str, bytes]] = []

    @classmethod
    async def load(cls, server: Server) -> Self:
        return cls(*map(pairs, await server.read(("HGETALL", _LAST_HEARD), ("HGETALL", _BIRTHS))))

    def hear(self, messages: list[MQTTMessage], routes: list[Route]) -> tuple[list[Command], list[tuple[str, bytes]]]:
        """What to write, and what to publish."""
        self._commands, self._requests = [], []
        for message in messages:
            takers = [route for route in routes if topic_matches_sub(str(route[1].topic), message.topic)]
            for statement in self._statements(message) if takers else ():
                for site, source in takers:
                    self._pass_on(site, source, message.topic, statement)
        return self._commands, self._requests

    def _statements(self, message: MQTTMessage) -> Iterator[_Statement]:
        # Enough of one that is too large for it to be parked as such.
        body = bytes(message.payload[: LARGEST_REQUEST + 1])
        whole = _Statement(message.topic, body, body, message.retain)
        if not message.topic.startswith(SPARKPLUG):
            yield whole
        elif topic := sparkplug.Topic.parse(message.topic):
            try:
                readings = self._readings(topic, bytes(message.payload))
            except sparkplug.UnreadableError:
                yield whole
                return
            for each in readings:
                subject = f"{SPARKPLUG}{topic.gateway}/{topic.device}/{each.get('metric')}"
                # A value from a gateway's buffer says nothing of the present one.
                subject += "/historical" * each.get("historical", False)
                yield _Statement(subject, orjson.dumps(each), orjson.dumps(each.get("value")), topic.is_birth)

    def _readings(self, topic: sparkplug.Topic, payload: bytes) -> list[dict[str, Any]]:
        known = self._births.get(topic.gateway)
        readings, births, complete = sparkplug.decode(topic, payload, known or sparkplug.Births())
        if topic.is_birth and births != known:
            self._births[topic.gateway] = births
            self._commands.append(("HSET", _BIRTHS, topic.gateway, pack(births)))
        # Only changes are sent, so a fault from before we listened would show only in a birth.
        unborn = topic.kind.endswith("DATA") and topic.device not in births.names
        if (unborn or not complete) and time.monotonic() > self._asked.get(topic.gateway, 0.0):
            self._asked[topic.gateway] = time.monotonic() + REBIRTH_SECONDS
            self._requests.append(sparkplug.rebirth_request(topic, time.time_ns() // 1_000_000))
        return readings

    def _pass_on(self, site: str, source: Source, topic: str, statement: _Statement) -> None:
        line = repr((site, source.id, statement.subject))
        if not _fits_a_rule(source, topic, statement.body):
            # Most readings cost no write. After an OK, though, the same fault again is a new one.
            if self._heard.pop(line, None):
                self._commands.append(("HDEL", _LAST_HEARD, line))
            return
        digest = hashlib.blake2s(statement.gist).hexdigest().encode()
        if not (statement.restated and self._heard.get(line) == digest):
            self._heard[line] = digest
            fields = ("site", site, "source", source.id, "topic", topic, "event", statement.body)
            self._commands += [("XADD", STREAM, "*", *fields), ("HSET", _LAST_HEARD, line, digest)]


def _fits_a_rule(source: Source, topic: str, body: bytes) -> bool:
    """An empty message only clears a retained one."""
    try:
        return bool(body and source.events_in(read_message(body, topic), ""))
    except Exception:
        # It goes on to be parked, where an operator sees it.
        return True
