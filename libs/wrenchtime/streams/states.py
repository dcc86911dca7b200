"""How a site's state is laid out in keys, read whole, and written as only what changed."""

import uuid
from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from pydantic import TypeAdapter

from wrenchtime.domain.fields import Record
from wrenchtime.domain.plans import Assignment
from wrenchtime.domain.site import Site
from wrenchtime.ledger.experience import Breakdowns, Job, Paces
from wrenchtime.ledger.orders import CrewReason, Digest
from wrenchtime.ledger.people import Answers, Levels, Whereabouts
from wrenchtime.ledger.plant import Occurrence, Readings, Spelling, Stock
from wrenchtime.ledger.records import TaskRecord
from wrenchtime.ledger.state import (
    EarlyEvents,
    Listing,
    Offer,
    Planning,
    Presence,
    Proposal,
    Schedule,
    SiteState,
)
from wrenchtime.streams.files import SiteFiles
from wrenchtime.streams.formats import DAY_SECONDS, FORMAT, pack, require_known_format
from wrenchtime.streams.keys import site_key
from wrenchtime.streams.server import Command, Server, pairs

HEAD: dict[str, type[Record]] = {
    "site": Site,
    "schedule": Schedule,
    "planning": Planning,
    "proposal": Proposal,
    "listing": Listing,
    "breakdowns": Breakdowns,
    "answers": Answers,
}
"""The parts that there is one of. They are fields of the hash `head`."""
HASHES: dict[str, type[Record]] = {
    "open": TaskRecord,
    "closed": TaskRecord,
    "presence": Presence,
    "early": EarlyEvents,
    "occurrences": Occurrence,
    "stock": Stock,
    "unlisted": Spelling,
    "meters": Readings,
    "offers": Offer,
    "paces": Paces,
    "jobs": Job,
    "levels": Levels,
    "whereabouts": Whereabouts,
    "digests": Digest,
    "crew_reasons": CrewReason,
}
"""The parts that there are many of. Each has a hash of its own."""


ASSIGNMENTS = "assignments"
"""The hash of the schedule's assignments by task. The head has the rest of the schedule, and their `order`."""
JOURNAL = "journal"
"""A sorted set. Each member names something that readers follow, and its score is the version that last changed it."""
TASK, ASSIGNMENT, HOURS, SITE = "task:", "assignment:", "hours", "site"

FINISHES_KEPT = 30

_BATCH = 500
"""Fields in one command. Lua can pass on only so many arguments."""
_ORDER = TypeAdapter(list[str])


class Stored(NamedTuple):
    """A site's keys as of one moment, still unread."""

    name: str
    head: Mapping[bytes, bytes]
    hashes: Mapping[str, Mapping[bytes, bytes]]

    @property
    def version(self) -> int:
        """How many commits there have been."""
        return int(self.head.get(b"version", 0))

    def order(self) -> list[str]:
        return _ORDER.validate_json(self.head.get(b"order", b"[]"))

    def state(self) -> SiteState | None:
        """None until the planner has applied the site's first file."""
        if b"site" not in self.head:
            return None
        require_known_format(f"the site {self.name}", self.head[b"format"])
        parts: dict[str, Any] = {
            part: kind.model_validate_json(self.head[part.encode()])
            for part, kind in HEAD.items()
            if part.encode() in self.head
        }
        # A hash's order differs between servers, and between starts. Tasks come as the last file had them, then by id.
        listed = [task.encode() for task in parts.get("listing", Listing()).tasks]
        for name in self.hashes.keys() & HASHES.keys():
            kind, records = HASHES[name], self.hashes[name]
            first = filter(records.__contains__, listed) if kind is TaskRecord else ()
            keys = dict.fromkeys([*first, *sorted(records)])
            parts[name] = {key.decode(): kind.model_validate_json(records[key]) for key in keys}
        if b"order" in self.head:
            found = filter(None, (self.hashes[ASSIGNMENTS].get(task.encode()) for task in self.order()))
            parts["schedule"] = parts["schedule"].with_(assignments=tuple(map(Assignment.model_validate_json, found)))
        return SiteState(**parts, old_layout=b"order" not in self.head)


async def fetch(server: Server, name: str, *hashes: str) -> Stored:
    """The head, the schedule and the named hashes."""
    hashes = (ASSIGNMENTS, *hashes)
    head, *others = await server.read(*(("HGETALL", site_key(name, part)) for part in ("head", *hashes)))
    return Stored(name, pairs(head), dict(zip(hashes, map(pairs, others), strict=True)))


async def require_known_formats(server: Server) -> None:
    """Raises `NewerFormatError` if a later release has written any site."""
    client = await server.client()
    for name in await SiteFiles(server).names():
        for part in ("file", "head"):
            require_known_format(f"the site {name}", await client.hget(site_key(name, part), "format") or FORMAT)


def changes(before: SiteState | None, after: SiteState, version: int = 1) -> Iterator[Command]:
    """What the commit that makes `version` is to write."""
    name = after.site.name
    head, news = site_key(name, "head"), []
    for part in HEAD:
        record = getattr(after, part)
        if before is None or record is not getattr(before, part) or (part == "schedule" and before.old_layout):
            record = record.with_(assignments=()) if part == "schedule" else record
            yield ("HDEL", head, part) if record is None else ("HSET", head, "format", FORMAT, part, pack(record))
            news += {"site": [SITE], "answers": [HOURS]}.get(part, [])
    for part in HASHES:
        old, new, key = getattr(before, part, {}), getattr(after, part), site_key(name, part)
        written, deleted = [id_ for id_, record in new.items() if old.get(id_) is not record], old.keys() - new.keys()
        yield from (("HSET", key, id_, pack(new[id_])) for id_ in written)
        yield from (("HDEL", key, id_) for id_ in sorted(deleted))
        news += [TASK + id_ for id_ in (*written, *deleted)] if part == "open" else []
        news += [HOURS] if part == "presence" and (written or deleted) else []
    yield from _schedule_changes(None if before is None or before.old_layout else before.schedule, after, news)
    yield from _index_changes(before, after)
    yield from _finishes(before, after) if before else ()
    for first in range(0, len(news), _BATCH):
        yield ("ZADD", site_key(name, JOURNAL), *(word for each in news[first:][:_BATCH] for word in (version, each)))


def _schedule_changes(before: Schedule | None, state: SiteState, news: list[str]) -> Iterator[Command]:
    after, head, key = state.schedule, site_key(state.site.name, "head"), site_key(state.site.name, ASSIGNMENTS)
    if before is after:
        return
    old, new = before.by_task if before else {}, after.by_task
    if before is None:
        # Versions begin again with a site of the same name, so a reader also goes by this.
        yield "HSET", head, "epoch", uuid.uuid4().hex[:12]
    if before is None or list(old) != list(new):
        yield "HSET", head, "order", _ORDER.dump_json(list(new))
    written = [task for task, each in new.items() if task not in old or vars(old[task]) != vars(each)]
    deleted = sorted(old.keys() - new.keys())
    for first in range(0, len(written), _BATCH):
        yield ("HSET", key, *(word for task in written[first:][:_BATCH] for word in (task, pack(new[task]))))
    yield from (("HDEL", key, task) for task in deleted)
    news += [ASSIGNMENT + task for task in (*written, *deleted)]
    news += {TASK + task for task, _ in after.obstacles.items() ^ (before.obstacles if before else {}).items()}


def finished_key(site: str, technician: str) -> str:
    """A sorted set of the last tasks that they finished, by the minute."""
    return site_key(site, f"finished:{technician}")


def _finishes(before: SiteState, after: SiteState) -> Iterator[Command]:
    for task in before.open.keys() - after.open.keys():
        if (record := after.closed.get(task)) and record.progress == "done":
            crew = next((mark.technicians for mark in reversed(record.marks) if mark.technicians), ())
            for key in (finished_key(after.site.name, name) for name in crew):
                yield "ZADD", key, repr(record.marks[-1].at), task
                yield "ZREMRANGEBYRANK", key, 0, -1 - FINISHES_KEPT
                yield "EXPIRE", key, DAY_SECONDS


def _index_changes(before: SiteState | None, after: SiteState) -> Iterator[Command]:
    """`tasks` holds every task's id in order, for paging."""
    key, journal = site_key(after.site.name, "tasks"), site_key(after.site.name, JOURNAL)
    had = before.open.keys() | before.closed.keys() if before else set()
    has = after.open.keys() | after.closed.keys()
    yield from (("ZADD", key, 0, task) for task in has - had)
    for task in had - has:
        yield "ZREM", key, task
        yield "ZREM", journal, TASK + task, ASSIGNMENT + task
