"""Everything that a center stores, in a form that any server takes: a server's own dumps do not move between kinds."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice
from typing import Any, Literal, Self

import orjson
from pydantic import TypeAdapter

from wrenchtime.domain.errors import Fault, InputError
from wrenchtime.streams.files import sites_in
from wrenchtime.streams.formats import require_known_format
from wrenchtime.streams.keys import PARTITIONS, SHARED, USUAL_PARTITIONS, Partition, prefix_of
from wrenchtime.streams.server import Command, Server, Word

COMMANDS_AT_ONCE = 1000

Kind = Literal["string", "hash", "set", "zset", "stream"]

_OWN_TO_A_SITE = re.compile(r"wt:\{\w+\}:site:[^:]+:(?!file$)")
"""Nothing reads these before the site's file is there."""


@dataclass(frozen=True, slots=True)
class Key:
    name: str
    type: Kind
    milliseconds: int
    """How long it had left; -1 for ever."""
    content: tuple[str, ...] | tuple[tuple[str, tuple[str, ...]], ...]
    scores: tuple[str, ...] = ()
    encoding: Literal["utf-8", "latin-1"] = "utf-8"
    """The second stands for bytes that are not text."""


@dataclass(frozen=True)
class Snapshot:
    """Each partition is as of one moment, so no event is half applied in it."""

    format: int
    id: str
    sites: tuple[str, ...]
    keys: tuple[Key, ...]
    partitions: int = USUAL_PARTITIONS

    def json_parts(self) -> Iterator[bytes]:
        yield orjson.dumps({name: value for name, value in vars(self).items() if name != "keys"})[:-1] + b',"keys":['
        for at in range(0, len(self.keys), COMMANDS_AT_ONCE):
            yield b"," * bool(at) + orjson.dumps(self.keys[at : at + COMMANDS_AT_ONCE])[1:-1]
        yield b"]}"

    @classmethod
    def from_json(cls, text: bytes) -> Self:
        """Raises `NewerFormatError` or `ValueError`."""
        document = orjson.loads(text)
        if isinstance(document, dict) and isinstance(document.get("format"), int):
            require_known_format("the backup", document["format"])
        return TypeAdapter(cls).validate_python(document)


async def restore(server: Server, snapshot: Snapshot) -> None:
    """Adds the snapshot's sites to a server that has none of them. If it is cut short, it can be run again.

    The server must have as many partitions as the snapshot.
    """
    client = await server.client()
    left = [each for each in (SHARED, *PARTITIONS) if await client.get(each.key("restored")) != snapshot.id.encode()]
    taken = sorted({site for each in left for site in await sites_in(server, each)}.intersection(snapshot.sites))
    if taken:
        raise InputError(Fault("the server", f"already has {', '.join(taken)}; restore into an empty one"))
    by_prefix: dict[str, list[Key]] = {}
    for key in snapshot.keys:
        by_prefix.setdefault(prefix_of(key.name), []).append(key)
    for partition in left:
        await _restore_partition(server, partition, by_prefix.get(partition.key(""), []), snapshot.id)
    for partition in (SHARED, *PARTITIONS):
        await client.delete(partition.key("restored"))


async def _restore_partition(server: Server, partition: Partition, keys: list[Key], snapshot_id: str) -> None:
    """The bulk goes in short steps, and the last step makes the sites appear."""
    bulk = (command for key in keys if _OWN_TO_A_SITE.match(key.name) for command in _commands(key, own=True))
    while step := list(islice(bulk, COMMANDS_AT_ONCE)):
        await server.write(*step)
    rest = (command for key in keys if not _OWN_TO_A_SITE.match(key.name) for command in _commands(key, own=False))
    # A planner that loses its lease reads the partition afresh, and so finds the new sites.
    await server.write(*rest, ("SET", partition.key("restored"), snapshot_id), ("DEL", partition.lease("planner")))


def _commands(key: Key, *, own: bool) -> Iterator[Command]:
    """What is not a site's own is shared with the server's other sites, so it is added to what is there."""
    content: Any = key.content

    def raw(*texts: str) -> list[Word]:
        return [text.encode(key.encoding) for text in texts]

    if own:
        yield "UNLINK", key.name
    match key.type:
        case "string":
            yield "SET", key.name, *raw(*content)
        case "hash":
            yield from (("HSET", key.name, *raw(*content[at : at + 2])) for at in range(0, len(content), 2))
        case "set":
            yield from (("SADD", key.name, *raw(member)) for member in content)
        case "zset":
            scored = zip(key.scores or "0" * len(content), content, strict=True)
            yield from (("ZADD", key.name, *raw(*pair)) for pair in scored)
        case "stream":
            yield from (("XADD", key.name, entry_id if own else "*", *raw(*fields)) for entry_id, fields in content)
    if key.milliseconds > 0:
        yield "PEXPIRE", key.name, key.milliseconds
