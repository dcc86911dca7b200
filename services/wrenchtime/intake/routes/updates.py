"""Server-sent events that say when a site has changed, and nothing of how."""

import asyncio
import signal
from collections.abc import AsyncIterator, Iterator
from contextlib import contextmanager, suppress
from types import FrameType
from typing import Annotated
from weakref import WeakKeyDictionary

from fastapi import Depends, Request
from fastapi.sse import EventSourceResponse, ServerSentEvent

from wrenchtime.intake.access import READERS, guarded_router, open_to
from wrenchtime.intake.center import Center, center_of
from wrenchtime.intake.problems import ProblemError
from wrenchtime.streams.keys import site_key
from wrenchtime.streams.server import STORAGE_ERRORS, Server

router = guarded_router("updates")

POLL_SECONDS = 0.2
HEARTBEAT_SECONDS = 10.0

_CHANGED = ServerSentEvent(event="changed", raw_data="{}")
_HEARTBEAT = ServerSentEvent(comment="still here")


class Watch:
    """One site's poll, shared by all who listen to it. It runs only while somebody does."""

    def __init__(self, server: Server, site: str) -> None:
        self._server, self._site = server, site
        self._listeners: set[asyncio.Event] = set()
        self._poll: asyncio.Task[None] | None = None

    @property
    def running(self) -> bool:
        return self._poll is not None

    @contextmanager
    def listen(self) -> Iterator[asyncio.Event]:
        """An event that is set as soon as the poll has a first reading, at each change, and when the poll ends."""
        self._listeners.add(news := asyncio.Event())
        if self.running:
            news.set()
        else:
            self._poll = asyncio.create_task(self._follow())
        try:
            yield news
        finally:
            self._listeners.discard(news)

    async def _follow(self) -> None:
        seen = None
        try:
            with suppress(*STORAGE_ERRORS):
                client = await self._server.client()
                while self._listeners and not _shutdown.begun:
                    stamp = await client.hmget(site_key(self._site, "head"), "version", "stamp")
                    if stamp != seen:
                        seen = stamp
                        self._wake()
                    await asyncio.sleep(POLL_SECONDS)
        finally:
            self._poll = None
            self._wake()

    def _wake(self) -> None:
        for news in self._listeners:
            news.set()


class Shutdown:
    """The web server waits for open replies before it stops, and tells them nothing. So streams heed the signals."""

    def __init__(self) -> None:
        self.begun = self._heeding = False

    def heed_signals(self) -> None:
        if not self._heeding:
            self._heeding = True
            for number in (signal.SIGINT, signal.SIGTERM):
                self._go_before_the_handler_of(number)

    def _go_before_the_handler_of(self, number: int) -> None:
        if not callable(stop_serving := signal.getsignal(number)):
            return

        def handle(number: int, frame: FrameType | None) -> None:
            self.begun = True
            stop_serving(number, frame)

        signal.signal(number, handle)


_shutdown = Shutdown()
_watches: WeakKeyDictionary[Center, dict[str, Watch]] = WeakKeyDictionary()


async def _watch_of(request: Request, site: str) -> Watch:
    center = center_of(request)
    await center.file(site)
    _shutdown.heed_signals()
    return _watches.setdefault(center, {}).setdefault(site, Watch(center.server, site))


@router.get(
    "/sites/{site}/updates",
    summary="Server-sent events: `changed` at once, and again whenever the site has changed",
    response_class=EventSourceResponse,
    openapi_extra=open_to(*READERS, "technician"),
)
async def get_updates(request: Request, watch: Annotated[Watch, Depends(_watch_of)]) -> AsyncIterator[ServerSentEvent]:
    """It ends when the token is revoked, the storage is away or the process stops."""
    with watch.listen() as news, suppress(ProblemError, *STORAGE_ERRORS):
        while True:
            with suppress(TimeoutError):
                async with asyncio.timeout(HEARTBEAT_SECONDS):
                    await news.wait()
            if not watch.running:
                return
            message = _CHANGED if news.is_set() else _HEARTBEAT
            news.clear()
            await request.app.state.gate.identify(request)
            yield message
