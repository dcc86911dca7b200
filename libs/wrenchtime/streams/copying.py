"""Takes a snapshot of a running center in short steps, so that nobody waits for it.

While the keys are copied, every script lists what it changes. Those parts are then read again until none is left, and
at that moment the copy of the partition is exact.
"""

import math
import re
import time
import uuid
from collections.abc import Iterable
from itertools import chain
from typing import Any, NamedTuple, get_args

from redis.exceptions import RedisError

from wrenchtime.streams.formats import FORMAT, Entry
from wrenchtime.streams.keys import PARTITIONS, PREFIX, SHARED, Partition, prefix_of
from wrenchtime.streams.server import Server, Word, pairs
from wrenchtime.streams.snapshots import Key, Kind, Snapshot

KEYS_AT_ONCE, PARTS_AT_ONCE = 250, 100
BYTES_AT_ONCE = 2**20
SMALL = 4
"""A key with more fields, members or entries than this is read in pages."""
LIST_KEPT_SECONDS = 60

_KINDS = {kind.encode(): kind for kind in get_args(Kind)}
_OF_THIS_SERVER = re.compile(r"wt:\{\w+\}:(lease:|roster:|restored$|partitions$|backup-due$)")
"""Keys that mean nothing on another."""


class BackupInterruptedError(RedisError):
    def __init__(self) -> None:
        super().__init__("it failed over, restarted or moved a partition during the backup; take it again")


class _Copy(NamedTuple):
    kind: Kind
    milliseconds: int
    parts: dict[bytes, Any]
    """A hash's values by field, a stream's entries by id, or scores by member."""


async def take(server: Server) -> Snapshot:
    client = await server.client()
    # An entry that leaves the inbound stream is in its partition already, so the shared keys must be the older.
    copiers = {each.key(""): _Copier(server, each) for each in (SHARED, *PARTITIONS)}

    async def keep_listing() -> None:
        for copier in copiers.values():
            await copier.keep_listing()

    await keep_listing()
    async for found in client.scan_iter(f"{PREFIX}:{{*}}:*", count=4 * KEYS_AT_ONCE):
        key = found.decode()
        if (copier := copiers.get(prefix_of(key))) and copier.add(key) >= KEYS_AT_ONCE:
            await copier.copy_added()
            await keep_listing()
    for step in (_Copier.copy_added, _Copier.catch_up):
        for copier in copiers.values():
            await step(copier)
            await keep_listing()

    keys = tuple(chain.from_iterable(copier.take_keys() for copier in copiers.values()))
    lists = {partition.sites for partition in PARTITIONS}
    sites = sorted(str(site) for key in keys if key.name in lists for site in key.content)
    return Snapshot(FORMAT, uuid.uuid4().hex, tuple(sites), keys, len(PARTITIONS))


class _Copier:
    """Of one partition."""

    def __init__(self, server: Server, partition: Partition) -> None:
        self._server, self._partition = server, partition
        self._copies: dict[str, _Copy] = {}
        self._added: list[str] = []
        self._source: bytes | None = None
        self._read = self._listed = 0
        self._asked_at = -math.inf

    def add(self, key: str) -> int:
        self._added.append(key)
        return len(self._added)

    async def keep_listing(self) -> None:
        if time.monotonic() - self._asked_at > LIST_KEPT_SECONDS / 10:
            await self._ask("stay" if self._source else "join", 0)

    async def copy_added(self) -> None:
        keys, self._added = self._added, []
        for name, _, kind, milliseconds, content in await self._ask("copy", SMALL, keys=keys):
            if kind in _KINDS:
                key = name.decode()
                parts = await self._in_pages(key, _KINDS[kind]) if content is None else _parts(_KINDS[kind], content)
                self._copies[key] = _Copy(_KINDS[kind], milliseconds, parts)

    async def catch_up(self) -> None:
        while True:
            for name, *reading in await self._ask("catch up", PARTS_AT_ONCE, self._read):
                self._amend(name.decode(), *reading)
            self._read += 2 * PARTS_AT_ONCE
            if self._read >= self._listed:
                break
        await self._ask("leave", 0)
        self._asked_at = math.inf

    def take_keys(self) -> Iterable[Key]:
        kept = sorted(name for name in self._copies if not _OF_THIS_SERVER.match(name))
        return [_as_key(name, copy) for name in kept if (copy := self._copies.pop(name)).parts]

    def _amend(self, key: str, part: bytes, kind: bytes, milliseconds: int, content: Any) -> None:
        earlier = self._copies.pop(key, None)
        if kind not in _KINDS:
            return
        parts = (earlier.parts if earlier else {}) if part else _parts(_KINDS[kind], content)
        if part and content in (None, []):
            parts.pop(part, None)
        elif part:
            parts[part] = content[0][1] if kind == b"stream" else content
        self._copies[key] = _Copy(_KINDS[kind], milliseconds, parts)

    async def _in_pages(self, key: str, kind: Kind) -> dict[bytes, Any]:
        parts: dict[bytes, Any] = {}
        cursor, count = b"0", 2
        while True:
            if kind == "stream":
                (page,) = await self._server.read(("XRANGE", key, b"(" + cursor, "+", "COUNT", count))
                cursor = page[-1][0] if len(page) == count else b"0"
            else:
                scan = f"{kind[0].upper()}SCAN"
                ((cursor, page),) = await self._server.read((scan, key, cursor, "COUNT", count))
            parts |= _parts(kind, page)
            if cursor == b"0":
                return parts
            # A part may be a line of history, or a photo.
            count = max(1, min(PARTS_AT_ONCE, 2 * count, count * BYTES_AT_ONCE // (1 + _size(page))))

    async def _ask(self, action: str, *arguments: Word, keys: Iterable[str] = ()) -> Any:
        self._asked_at = time.monotonic()
        words = [action, uuid.uuid4().hex, LIST_KEPT_SECONDS, *arguments]
        source, self._listed, found = await self._server.script("snapshot", [self._partition.sites, *keys], words)
        if self._source is None:
            self._source, self._read = source, self._listed
        elif source != self._source:
            raise BackupInterruptedError
        return found


def _size(reply: Any) -> int:
    return len(reply) if isinstance(reply, bytes) else sum(map(_size, reply))


def _parts(kind: Kind, content: Any) -> dict[bytes, Any]:
    match kind:
        case "string":
            return {content: None}
        case "set":
            return dict.fromkeys(content)
        case "stream":
            return dict(content)
    return pairs(content)


def _as_key(name: str, copy: _Copy) -> Key:
    try:
        return _decoded(name, copy, "utf-8")
    except UnicodeDecodeError:
        return _decoded(name, copy, "latin-1")


def _decoded(name: str, copy: _Copy, encoding: Any) -> Key:
    def texts(words: Iterable[bytes]) -> tuple[str, ...]:
        return tuple(word.decode(encoding) for word in words)

    kind, milliseconds, parts = copy
    if kind == "stream":
        ids = sorted(parts, key=lambda each: Entry.of(each, {}).position)
        return Key(name, kind, milliseconds, tuple((each.decode(), texts(parts[each])) for each in ids), (), encoding)
    members = sorted(parts)
    if kind == "hash":
        return Key(
            name, kind, milliseconds, texts(word for each in members for word in (each, parts[each])), (), encoding
        )
    scores = texts(parts[each] for each in members) if kind == "zset" else ()
    return Key(name, kind, milliseconds, texts(members), scores, encoding)
