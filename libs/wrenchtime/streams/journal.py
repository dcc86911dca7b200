"""Reads only what has changed of a site since a reader last looked."""

from collections.abc import Mapping
from typing import NamedTuple

from wrenchtime.streams.keys import site_key
from wrenchtime.streams.server import Server, pairs
from wrenchtime.streams.states import ASSIGNMENT, ASSIGNMENTS, HOURS, JOURNAL, SITE, TASK, Stored, finished_key


class Delta(NamedTuple):
    cursor: str
    stored: Stored
    """With only the open tasks and the assignments that are named below."""
    tasks: set[str]
    assignments: set[str]
    hours_changed: bool
    unfinished: set[str]
    """All that there are."""


def cursor_of(head: Mapping[bytes, bytes]) -> str:
    return f"{head.get(b'epoch', b'').decode()}-{int(head.get(b'version', 0))}"


async def current_cursor(server: Server, name: str) -> str:
    fields = (b"epoch", b"version")
    (values,) = await server.read(("HMGET", site_key(name, "head"), *fields))
    return cursor_of({field: value for field, value in zip(fields, values, strict=True) if value})


async def finished_by(server: Server, name: str, technician: str, after: float) -> list[bytes]:
    """The latest first. Some may have been reopened since."""
    (tasks,) = await server.read(("ZREVRANGEBYSCORE", finished_key(name, technician), "+inf", repr(after)))
    return list(tasks)


async def since(server: Server, name: str, cursor: str) -> Delta | None:
    """None if the reader must begin afresh: the cursor is not this site's, or a site file has changed it."""
    epoch, _, version = cursor.rpartition("-")
    if not (epoch and version.isascii() and version.isdecimal() and len(version) < 18):
        return None
    reply, members, unfinished = await server.read(
        ("HGETALL", site_key(name, "head")),
        ("ZRANGEBYSCORE", site_key(name, JOURNAL), f"({version}", "+inf"),
        ("HKEYS", site_key(name, "open")),
    )
    head, news = pairs(reply), [each.decode() for each in members]
    if head.get(b"epoch", b"").decode() != epoch or int(head[b"version"]) < int(version) or SITE in news:
        return None
    tasks, assignments = (
        {each.removeprefix(kind) for each in news if each.startswith(kind)} for kind in (TASK, ASSIGNMENT)
    )
    # What a later commit changes meanwhile is given early, and once more next time.
    ids, parts = [each.encode() for each in tasks | assignments], ("open", ASSIGNMENTS)
    replies = await server.read(*(("HMGET", site_key(name, part), *ids) for part in parts)) if ids else [[], []]
    found = [{id_: text for id_, text in zip(ids, texts, strict=True) if text} for texts in replies]
    stored = Stored(name, head, dict(zip(parts, found, strict=True)))
    return Delta(cursor_of(head), stored, tasks, assignments, HOURS in news, {each.decode() for each in unfinished})
