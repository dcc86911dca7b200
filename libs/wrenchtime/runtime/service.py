"""Runs a service: its own work in the background, and its routes until SIGTERM or Ctrl-C."""

import asyncio
import logging
import signal
import socket
import sys
from collections.abc import Iterable
from typing import Protocol

from fastapi import APIRouter, FastAPI, Response
from fastapi.responses import JSONResponse
from prometheus_client import CONTENT_TYPE_PLAIN_0_0_4, Metric

from wrenchtime.runtime.certificates import Certificate
from wrenchtime.runtime.metrics import exposition
from wrenchtime.runtime.web import WebServer
from wrenchtime.streams.cancelling import cancel
from wrenchtime.streams.server import Server

log = logging.getLogger(__name__)


class Service(Protocol):
    async def run(self) -> None:
        """Works until it is cancelled."""

    async def not_ready(self) -> list[str]:
        """Why it could not do its job right now."""

    async def metrics(self) -> Iterable[Metric]: ...


def health_routes(service: Service) -> APIRouter:
    router = APIRouter(tags=["health"])

    @router.get("/healthz", summary="Whether the process is alive")
    async def healthz() -> dict[str, str]:
        return {"status": "ok"}

    @router.get("/readyz", summary="Whether it could do its job now", responses={503: {"description": "Not yet."}})
    async def readyz() -> Response:
        if reasons := await service.not_ready():
            problem = {"type": "about:blank", "title": "Service Unavailable", "status": 503}
            body = problem | {"detail": "; ".join(reasons), "reasons": reasons}
            return JSONResponse(body, 503, {"Retry-After": "1"}, "application/problem+json")
        return JSONResponse({"status": "ready"})

    @router.get("/metrics", summary="Prometheus metrics", response_class=Response)
    async def metrics() -> Response:
        return Response(exposition(await service.metrics()), media_type=CONTENT_TYPE_PLAIN_0_0_4)

    return router


def health_app(service: Service) -> FastAPI:
    app = FastAPI(openapi_url=None)
    app.include_router(health_routes(service))
    return app


def serve(
    service: Service, app: FastAPI, server: Server, listener: socket.socket, certificate: Certificate | None
) -> int:
    """Returns the exit status."""
    # Decisions run in threads, and the event loop needs the interpreter for only a moment at a time.
    sys.setswitchinterval(0.001)
    # uvicorn raises the signal that stopped it again, which must not cut the rest of the shutdown short.
    web = WebServer(app, certificate)
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, web.handle_exit)
    with asyncio.Runner(loop_factory=web.config.get_loop_factory()) as runner:
        return runner.run(_serve(service, web, server, listener))


async def _serve(service: Service, web: WebServer, server: Server, listener: socket.socket) -> int:
    work = asyncio.create_task(service.run())
    work.add_done_callback(lambda _: web.stop())
    await web.serve([listener])
    await cancel(work)
    await server.close()
    if not work.cancelled() and (fault := work.exception()):
        log.error("stopped by a fault", exc_info=fault)
        return 1
    return 0
