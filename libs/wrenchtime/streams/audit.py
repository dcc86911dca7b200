"""The audit trail: who changed what. A line is written in the same step as its change, wherever that is one step."""

import time
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from datetime import UTC, datetime
from typing import Literal

import orjson

from wrenchtime.domain.fields import Record
from wrenchtime.streams.formats import DAY_SECONDS, Entry, entry_fields
from wrenchtime.streams.keys import shared_key, site_key
from wrenchtime.streams.server import Command, Server

CHANGES_KEPT_SECONDS = 400 * DAY_SECONDS
EVENT_LINES_KEPT = 20_000
MOST_DETAILS = 200

Trail = Literal["changes", "events"]
"""A site has both, so that a busy publisher cannot push a change of settings out. The center has only the first."""


class Line(Record):
    at: datetime
    by: str
    role: str
    token: str | None
    """The token's id."""
    action: str
    details: tuple[str, ...]


class Page(Record):
    changes: tuple[Line, ...]
    """The newest first."""
    next: str | None
    """The value for `?before=`."""


@dataclass
class Act:
    """A request or a command that is being carried out."""

    by: str
    role: str
    token: str | None
    action: str
    named: bool = True
    """False at a center without tokens, where a line could add nothing to an event's own source."""
    recorded: bool = False


_act: ContextVar[Act | None] = ContextVar("act", default=None)


@contextmanager
def acting(act: Act) -> Iterator[Act]:
    """Whatever is stored meanwhile goes down to this act, whichever route or command it is."""
    earlier = _act.set(act)
    try:
        yield act
    finally:
        _act.reset(earlier)


def recording(site: str | None, details: Iterable[str], trail: Trail = "changes") -> list[Command]:
    """The command that records the present act, if there is one. With no site, it goes to the center's own trail."""
    if (act := _act.get()) is None:
        return []
    act.recorded = act.recorded or site is not None
    if trail == "events" and not act.named:
        return []
    listed = list(details)
    if len(listed) > MOST_DETAILS:
        listed[MOST_DETAILS:] = [f"and {len(listed) - MOST_DETAILS:,} more"]
    line = {"at": datetime.now(UTC), "by": act.by, "role": act.role, "token": act.token, "action": act.action}
    oldest = int((time.time() - CHANGES_KEPT_SECONDS) * 1000)
    trim: Command = ("MAXLEN", "~", EVENT_LINES_KEPT) if trail == "events" else ("MINID", "~", oldest)
    return [
        ("XADD", _key(site, trail), *trim, "*", *entry_fields(site or "", orjson.dumps(line | {"details": listed})))
    ]


async def read(server: Server, site: str | None, trail: Trail, before: str | None, most: int) -> Page:
    client = await server.client()
    found = await client.xrevrange(_key(site, trail), f"({before}" if before else "+", count=most + 1)
    entries = [Entry.of(*each) for each in found[:most]]
    lines = tuple(Line.model_validate_json(entry.message()) for entry in entries)
    return Page(changes=lines, next=entries[-1].id if len(found) > most else None)


def _key(site: str | None, trail: Trail) -> str:
    return shared_key("audit") if site is None else site_key(site, f"audit:{trail}")
