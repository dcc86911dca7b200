"""Reads the inbound stream. Any number of intakes share it: events carry their times, so order does not matter."""

import asyncio
import logging
import re
import time
from collections import defaultdict
from collections.abc import Sequence
from contextlib import suppress
from datetime import UTC, datetime, timedelta
from itertools import islice
from typing import Any

import orjson

from wrenchtime.domain.errors import Fault, InputError, shown
from wrenchtime.domain.events import Event, read_events
from wrenchtime.domain.site import Site
from wrenchtime.domain.sources import digest
from wrenchtime.intake.bodies import LARGEST_REQUEST, MEGABYTE
from wrenchtime.intake.center import Center
from wrenchtime.intake.cloudevents import events_in
from wrenchtime.intake.messages import read_message, source_of
from wrenchtime.intake.problems import ProblemError
from wrenchtime.runtime.logs import about
from wrenchtime.runtime.threads import in_thread
from wrenchtime.streams.files import OverloadedError, StaleFileError
from wrenchtime.streams.formats import Entry, NewerFormatError
from wrenchtime.streams.keys import READER_OF, SHARED, shared_key
from wrenchtime.streams.leases import FencedError
from wrenchtime.streams.parking import park
from wrenchtime.streams.server import STORAGE_ERRORS
from wrenchtime.streams.subscribers import INTAKE
from wrenchtime.streams.subscription import abandoned, finish, subscribe

log = logging.getLogger(__name__)

STREAM = SHARED.key("inbound")
BATCH = INTAKE.batch
RETRY_SECONDS = 5.0
"""An entry that has been unfinished for this long is read again, by whichever intake comes to it."""
MOST_PARKED_FOR_A_TOPIC = 60
"""In an hour. A sensor sends for ever, and one that is set up wrongly would fill the server."""

_PASSING = (OverloadedError, StaleFileError, NewerFormatError, *STORAGE_ERRORS)
_MOST_FIELDS_PARKED = 100
_EARLIEST_ID = 10**12
"""Milliseconds, in the year 2001. An id below it is a publisher's own count, and tells no time."""


class Inbound:
    def __init__(self, center: Center, retry_seconds: float = RETRY_SECONDS) -> None:
        self._center, self._server, self._retry_seconds = center, center.server, retry_seconds

    async def run(self) -> None:
        while True:
            with suppress(FencedError, *STORAGE_ERRORS):
                async with subscribe(
                    self._server, SHARED, INTAKE, self._take, self._center.meters.registry
                ) as subscription:
                    async for _ in subscription.heartbeats():
                        await self._take_abandoned()
            await asyncio.sleep(1)

    async def _take_abandoned(self) -> None:
        while entries := await abandoned(self._server, SHARED, "inbound", self._retry_seconds, BATCH):
            await self._take(entries)
            if len(entries) < BATCH:
                return

    async def _take(self, entries: list[Entry]) -> None:
        by_site = defaultdict(list)
        for entry in entries:
            by_site[entry.site].append(entry)
        for name, own in by_site.items():
            # They stay in the stream, and the other sites go on.
            with suppress(*_PASSING):
                await self._store(name, own)

    async def _store(self, name: str, entries: list[Entry]) -> None:
        refused: dict[str, str] = {}

        async def read(site: Site) -> Sequence[Event]:
            nonlocal refused
            events, refused = await in_thread(lambda: _read_all(entries, site))
            return events

        try:
            await self._center.accept(name, read)
        except ProblemError as error:
            reason = str(error) if name else 'the entry has no field "site"'
            refused = {entry.id: reason for entry in entries}
        if stored := [entry.id for entry in entries if entry.id not in refused]:
            await self._server.write(("XACK", STREAM, READER_OF["inbound"], *stored), ("XDEL", STREAM, *stored))
        for entry in entries:
            if entry.id in refused:
                await self._set_aside(entry, refused[entry.id])

    async def _set_aside(self, entry: Entry, reason: str) -> None:
        topic, context = entry.text("topic"), about(entry.site[:200])
        is_new = bool(topic) and b"first_id" not in entry.fields
        count = await self._count_bad_message(entry.site, topic) if is_new else 0
        if count <= MOST_PARKED_FOR_A_TOPIC:
            log.warning("parked an inbound entry: %s", reason, extra=context)
            await park(self._server, SHARED, "inbound", _for_parking(entry), reason)
            return
        if count == MOST_PARKED_FOR_A_TOPIC + 1:
            log.error("%s keeps sending bad messages; the rest of this hour's are dropped", topic, extra=context)
        await finish(self._server, SHARED, "inbound", entry)

    async def _count_bad_message(self, site: str, topic: str) -> int:
        """Within an hour of the first."""
        client, key = await self._server.client(), shared_key(f"mqtt:bad:{digest([site, topic])}")
        count: int = await client.incr(key)
        await client.expire(key, 3600, nx=True)
        return count


def _read_all(entries: list[Entry], site: Site) -> tuple[list[Event], dict[str, str]]:
    """The events of the sound entries, and what is wrong with each of the others."""
    events, refused = [], {}
    for entry in entries:
        try:
            events += _read(entry, site)
        except (InputError, ProblemError) as error:
            refused[entry.id] = str(error)
        except Exception as error:
            log.exception("an inbound entry could not be read", extra=about(site.name))
            refused[entry.id] = f"it made intake fail ({type(error).__name__})"
    return events, refused


def _read(entry: Entry, site: Site) -> list[Event]:
    body, first = entry.fields.get(b"event"), _as_first_added(entry)
    if body is None:
        raise InputError(Fault("the entry", 'has no field "event"; write XADD ... * site NAME event JSON'))
    if len(body) > LARGEST_REQUEST:
        raise InputError(Fault("the entry", f"is larger than {LARGEST_REQUEST // MEGABYTE} MB"))
    if b"source" in entry.fields:
        document = source_of(site, entry.text("source")).events_in(read_message(body, entry.text("topic")), first.id)
    else:
        document = events_in({}, body)
    return read_events(_timed(document, _time_of(first)), site, datetime.now(UTC))


def _timed(document: Any, instant: datetime) -> Any:
    if isinstance(document, list):
        return [_timed(each, instant) if isinstance(each, dict) else each for each in document]
    untimed = isinstance(document, dict) and document.get("time") is None
    return document | {"time": instant.isoformat()} if untimed else document


def _time_of(entry: Entry) -> datetime:
    """Entries of one millisecond are a microsecond apart, so that their order shows in their times."""
    milliseconds, sequence = entry.position
    if not _EARLIEST_ID < milliseconds < 2 * time.time() * 1000:
        return datetime.now(UTC)
    return datetime.fromtimestamp(0, UTC) + timedelta(milliseconds=milliseconds, microseconds=min(sequence, 999))


def _as_first_added(entry: Entry) -> Entry:
    """One that was parked and sent again has a new id, but keeps its time."""
    first = Entry(entry.text("first_id"), entry.fields)
    return first if re.fullmatch("[0-9]{1,20}-[0-9]{1,20}", first.id) else entry


def _for_parking(entry: Entry) -> Entry:
    """`wrenchtime parked` lists an entry under its message's kind. A `size` would be taken off the site's backlog."""
    given = {name: value for name, value in islice(entry.fields.items(), _MOST_FIELDS_PARKED) if name != b"size"}
    kind = orjson.dumps({"kind": f"{entry.text('topic')[:80]} {shown(entry.text('event'))}".strip()})
    return Entry(entry.id, {b"message": kind} | given | {b"first_id": _as_first_added(entry).id.encode()})
