"""How a site's state is laid out in keys, read whole, and written as only what changed."""

from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from wrenchtime.domain.fields import Record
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
from wrenchtime.streams.formats import FORMAT, pack, require_known_format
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
SHELVES: dict[str, type[Record]] = {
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


class Stored(NamedTuple):
    """A site's keys as of one moment, still unread."""

    name: str
    head: Mapping[bytes, bytes]
    shelves: Mapping[str, Mapping[bytes, bytes]]

    @property
    def version(self) -> int:
        """How many commits there have been."""
        return int(self.head.get(b"version", 0))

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
        for shelf, records in self.shelves.items():
            kind = SHELVES[shelf]
            first = filter(records.__contains__, listed) if kind is TaskRecord else ()
            keys = dict.fromkeys([*first, *sorted(records)])
            parts[shelf] = {key.decode(): kind.model_validate_json(records[key]) for key in keys}
        return SiteState(**parts)


async def fetch(server: Server, name: str, *shelves: str) -> Stored:
    """The head and the named shelves."""
    head, *others = await server.read(*(("HGETALL", site_key(name, part)) for part in ("head", *shelves)))
    return Stored(name, pairs(head), dict(zip(shelves, map(pairs, others), strict=True)))


async def require_known_formats(server: Server) -> None:
    """Raises `NewerFormatError` if a later release has written any site."""
    client = await server.client()
    for name in await SiteFiles(server).names():
        for part in ("file", "head"):
            require_known_format(f"the site {name}", await client.hget(site_key(name, part), "format") or FORMAT)


def changes(before: SiteState | None, after: SiteState) -> Iterator[Command]:
    name = after.site.name
    head = site_key(name, "head")
    for part in HEAD:
        record = getattr(after, part)
        if before is None or record is not getattr(before, part):
            yield ("HDEL", head, part) if record is None else ("HSET", head, "format", FORMAT, part, pack(record))
    for shelf in SHELVES:
        old, new = getattr(before, shelf, {}), getattr(after, shelf)
        key = site_key(name, shelf)
        yield from (("HSET", key, id_, pack(record)) for id_, record in new.items() if old.get(id_) is not record)
        yield from (("HDEL", key, id_) for id_ in old if id_ not in new)
    yield from _index_changes(before, after)


def _index_changes(before: SiteState | None, after: SiteState) -> Iterator[Command]:
    """`tasks` holds every task's id in order, for paging."""
    key = site_key(after.site.name, "tasks")
    had = before.open.keys() | before.closed.keys() if before else set()
    has = after.open.keys() | after.closed.keys()
    yield from (("ZADD", key, 0, task) for task in has - had)
    yield from (("ZREM", key, task) for task in had - has)
