"""What the routes need of the rest of the center: site files, the planner's inbox, and its published state."""

import logging
import uuid
from collections.abc import Awaitable, Callable, Sequence
from datetime import UTC, datetime
from typing import Any

from fastapi import Request

from wrenchtime.domain.errors import InputError, shown
from wrenchtime.domain.events import Event
from wrenchtime.domain.site import Site
from wrenchtime.domain.times import SECOND
from wrenchtime.intake.problems import ProblemError
from wrenchtime.ledger.inputs import AnyRequest, Inquiry
from wrenchtime.ledger.outputs import Reply, Verdict
from wrenchtime.ledger.records import TaskRecord
from wrenchtime.ledger.state import SiteState
from wrenchtime.runtime.logs import about
from wrenchtime.runtime.metrics import Meters
from wrenchtime.runtime.threads import in_thread
from wrenchtime.streams import inbox, states
from wrenchtime.streams.files import SiteFile, SiteFiles, StaleFileError
from wrenchtime.streams.keys import Partition, site_key
from wrenchtime.streams.server import Command, Server

log = logging.getLogger(__name__)

REQUEST_SECONDS = 20.0
"""How long the planner has to take up a manager's request."""
INQUIRY_SECONDS = 3.0
"""How long a read waits for the planner before it makes do with what is stored."""
ATTEMPTS = 5

_STATUS: dict[Verdict, int] = {"unknown": 404, "refused": 409, "invalid": 422, "failed": 503}


class Center:
    def __init__(self, server: Server) -> None:
        self.server, self.files, self.meters = server, SiteFiles(server), Meters()
        self._events = self.meters.counter("events", "Events that were posted.", result=("accepted", "duplicate"))
        self._heads: dict[str, tuple[object, SiteState]] = {}
        self.unavailable = self.meters.counter("unavailable", "Requests that were answered with 503.")

    async def file(self, name: str) -> SiteFile:
        return _known(name, await self.files.latest(name))

    async def accept(self, name: str, read: Callable[[Site], Awaitable[Sequence[Event]]]) -> dict[str, int]:
        """Stores the events that `read` finds, once they have been checked against the site's latest file."""
        file = _known(name, await self.files.last_seen(name))
        for _ in range(ATTEMPTS):
            try:
                events = await read(file.site)
                accepted = await inbox.accept(self.server, file, events)
            except (InputError, StaleFileError):
                tried, file = file, await self.file(name)
                if file.revision == tried.revision:
                    raise
                continue
            duplicates = len(events) - accepted
            self._events.labels("accepted").inc(accepted)
            self._events.labels("duplicate").inc(duplicates)
            log.info(
                "accepted %d, duplicates %d", accepted, duplicates, extra=about(name, (each.id for each in events))
            )
            return {"accepted": accepted, "duplicates": duplicates}
        raise StaleFileError(f"the site {name} keeps changing")

    async def state(self, name: str, *hashes: str) -> SiteState:
        """As the planner last published it, with only the named hashes filled."""
        stored = await states.fetch(self.server, name, *hashes)
        if state := await in_thread(stored.state):
            return state
        return SiteState.empty((await self.file(name)).site, 0)

    async def head(self, name: str) -> SiteState:
        """The state with no hashes. Many callers poll it, so it is read once for each commit; do not change it."""
        stamp = await (await self.server.client()).hmget(site_key(name, "head"), "version", "stamp")
        if name not in self._heads or self._heads[name][0] != stamp or stamp[0] is None:
            self._heads[name] = stamp, await self.state(name)
        return self._heads[name][1]

    async def records(self, name: str, ids: Sequence[str | bytes], *hashes: str) -> list[TaskRecord]:
        """Those of the tasks that are on one of the hashes."""
        commands: list[Command] = [["HMGET", site_key(name, part), *ids] for part in hashes]
        replies = await self.server.read(*commands) if ids else []
        stored = [text for copies in zip(*replies, strict=True) for text in copies if text]
        return await in_thread(lambda: [TaskRecord.model_validate_json(text) for text in stored])

    async def state_for_views(self, site: Site) -> SiteState:
        """Enough to show any one task. Only a due date from an availability contract depends on the others."""
        needs_all = any(asset.due_from_allowance for asset in site.assets)
        return await (self.state(site.name, "open", "closed") if needs_all else self.head(site.name))

    async def ask(self, site: Site, request: AnyRequest) -> dict[str, Any]:
        """The planner's answer to a request made with `envelope`."""
        reply = await inbox.ask(self.server, site.name, request, REQUEST_SECONDS + 10)
        if reply is None:
            raise ProblemError(503, "no planner answered; look at the schedule before you try again")
        if reply.verdict != "ok":
            raise ProblemError(_STATUS[reply.verdict], reply.reason)
        return reply.body

    async def inquire(self, site: Site, task: str | None) -> Reply | None:
        request = Inquiry(kind="inquiry", task=task, **envelope(site, INQUIRY_SECONDS))
        return await inbox.ask(self.server, site.name, request, INQUIRY_SECONDS)

    async def catch_up(self, site: Site) -> None:
        """Gives the planner a moment to apply what has been accepted, so that a caller reads their own writes."""
        client = await self.server.client()
        if int(await client.hget(Partition.of(site.name).backlog, site.name) or 0) > 0:
            await self.inquire(site, None)


def center_of(request: Request) -> Center:
    center: Center = request.app.state.center
    return center


def now_at(site: Site) -> float:
    return site.clock.minutes(datetime.now(UTC))


def envelope(site: Site, seconds: float = REQUEST_SECONDS) -> dict[str, Any]:
    return {"id": uuid.uuid4().hex, "expires": now_at(site) + seconds * SECOND}


def _known(name: str, file: SiteFile | None) -> SiteFile:
    if file is None:
        raise ProblemError(404, f"there is no site {shown(name)}; PUT its site file first")
    return file
