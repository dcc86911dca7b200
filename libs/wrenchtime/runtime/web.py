"""The web server of a service."""

import asyncio
from contextlib import suppress
from types import FrameType

import uvicorn
from fastapi import FastAPI

from wrenchtime.runtime.certificates import Certificate

DRAIN_SECONDS = 5
TICK_SECONDS = 1.0
"""How often the Date header is renewed."""


class WebServer(uvicorn.Server):
    """uvicorn's own wakes ten times a second to see whether it should stop. This one is told."""

    def __init__(self, app: FastAPI, certificate: Certificate | None = None) -> None:
        config = uvicorn.Config(
            app,
            log_config=None,
            access_log=False,
            lifespan="off",
            ws="none",
            server_header=False,
            timeout_graceful_shutdown=DRAIN_SECONDS,
            timeout_keep_alive=75,
            ssl_certfile=certificate.chain if certificate else None,
            ssl_keyfile=certificate.key if certificate else None,
        )
        super().__init__(config)
        self._told = asyncio.Event()
        self._loop: asyncio.AbstractEventLoop | None = None

    def stop(self) -> None:
        self.should_exit = True
        self._told.set()

    def handle_exit(self, sig: int, frame: FrameType | None) -> None:
        super().handle_exit(sig, frame)
        if self._loop:
            self._loop.call_soon_threadsafe(self._told.set)

    async def main_loop(self) -> None:
        self._loop = asyncio.get_running_loop()
        try:
            while not await self.on_tick(0):
                with suppress(TimeoutError):
                    async with asyncio.timeout(TICK_SECONDS):
                        await self._told.wait()
        finally:
            self._loop = None
