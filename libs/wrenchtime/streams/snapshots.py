"""Everything that a center stores, in a form that any server takes: a server's own dumps do not move between kinds."""

import re
import uuid
from collections.abc import Iterator
from typing import Any, Literal, Self

import orjson

from wrenchtime.domain.errors import Fault, InputError
from wrenchtime.domain.fields import Record
from wrenchtime.streams.files import sites_in
from wrenchtime.streams.formats import FORMAT, require_known_format
from wrenchtime.streams.keys import PARTITIONS, Partition, shared_key
from wrenchtime.streams.server import Command, Server

_SHARED = shared_key("")
_OF_PROCESSES = re.compile(r"wt:\{\w+\}:(lease:|roster:|restored$)")
"""Keys that mean nothing on another server."""


class Key(Record):
    name: str
    type: Literal["string", "hash", "set", "zset", "stream"]
    milliseconds: int
    """How long it had left; -1 for ever."""
    content: tuple[str, ...] | tuple[tuple[str, tuple[str, ...]], ...]


class Snapshot(Record):
    """Each partition is as of one moment, so no event is half applied in it."""

    format: int
    id: str
    sites: tuple[str, ...]
    keys: tuple[Key, ...]

    def to_json(self) -> bytes:
        return self.model_dump_json().encode()

    @classmethod
    def from_json(cls, text: bytes) -> Self:
        """Raises `NewerFormatError` or `ValueError`."""
        document = orjson.loads(text)
        if isinstance(document, dict) and isinstance(document.get("format"), int):
            require_known_format("the backup", document["format"])
        return cls.model_validate(document)


async def take(server: Server) -> Snapshot:
    keys: list[Key] = []
    for prefix in (_SHARED, *(partition.key("") for partition in PARTITIONS)):
        found = _as_text(await server.script("snapshot", [prefix], [f"{prefix}*"]))
        kept = sorted(each for each in found if not _OF_PROCESSES.match(each[0]))
        keys += [Key(**dict(zip(Key.model_fields, each, strict=True))) for each in kept]
    lists = {partition.sites for partition in PARTITIONS}
    sites = sorted(str(site) for key in keys if key.name in lists for site in key.content)
    return Snapshot(format=FORMAT, id=uuid.uuid4().hex, sites=tuple(sites), keys=tuple(keys))


async def restore(server: Server, snapshot: Snapshot) -> None:
    """Adds the snapshot's sites to a server that has none of them. If it is cut short, it can be run again."""
    client = await server.client()
    left = [each for each in PARTITIONS if await client.get(each.key("restored")) != snapshot.id.encode()]
    taken = sorted({site for each in left for site in await sites_in(server, each)}.intersection(snapshot.sites))
    if taken:
        raise InputError(Fault("the server", f"already has {', '.join(taken)}; restore into an empty one"))
    if tokens := list(_commands(snapshot, _SHARED)):
        await server.write(*tokens)
    for partition in left:
        await server.write(*_commands(snapshot, partition.key("")), *_conclusion(partition, snapshot))
    for partition in PARTITIONS:
        await client.delete(partition.key("restored"))


def _conclusion(partition: Partition, snapshot: Snapshot) -> list[Command]:
    """A planner that loses its lease reads the partition afresh, and so finds the new sites."""
    return [("SET", partition.key("restored"), snapshot.id), ("DEL", partition.lease("planner"))]


def _commands(snapshot: Snapshot, prefix: str) -> Iterator[Command]:
    for key in (each for each in snapshot.keys if each.name.startswith(prefix)):
        content: Any = key.content
        match key.type:
            case "string":
                yield "SET", key.name, content[0]
            case "hash":
                yield from (("HSET", key.name, *content[at : at + 2]) for at in range(0, len(content), 2))
            case "set":
                yield from (("SADD", key.name, member) for member in content)
            case "zset":
                yield from (("ZADD", key.name, 0, member) for member in content)
            case "stream":
                # Queues are shared with the server's other sites, so entries join at the end.
                own = ":site:" in key.name
                yield from (("XADD", key.name, entry_id if own else "*", *fields) for entry_id, fields in content)
        if key.milliseconds > 0:
            yield "PEXPIRE", key.name, key.milliseconds


def _as_text(reply: Any) -> Any:
    if isinstance(reply, list):
        return [_as_text(each) for each in reply]
    return reply.decode(errors="replace") if isinstance(reply, bytes) else reply
