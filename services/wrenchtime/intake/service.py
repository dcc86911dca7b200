"""The intake process: its routes, its health, and the metrics of the queues."""

import asyncio
import logging
from collections.abc import Iterable, Mapping
from contextlib import suppress
from importlib.metadata import version

from fastapi_offline import FastAPIOffline
from prometheus_client import Metric

from wrenchtime.intake.access import Gate
from wrenchtime.intake.center import Center
from wrenchtime.intake.identity_provider import Provider
from wrenchtime.intake.inbound import Inbound
from wrenchtime.intake.openapi import complete_document
from wrenchtime.intake.peers import Peers
from wrenchtime.intake.problems import answer_errors_as_problems
from wrenchtime.intake.routes import (
    assets,
    board,
    channels,
    downloads,
    events,
    hours,
    imports,
    learned,
    orders,
    parts,
    photos,
    placements,
    push,
    routines,
    schedule,
    search,
    sign_in,
    sites,
    skills,
    sources,
    tasks,
    tokens,
    updates,
    work_orders,
    workload,
)
from wrenchtime.intake.sensors import Sensors
from wrenchtime.intake.shortcut import EventsShortcut
from wrenchtime.runtime.metrics import gauge
from wrenchtime.runtime.service import health_routes
from wrenchtime.streams import asyncapi, durability
from wrenchtime.streams.cancelling import cancel
from wrenchtime.streams.gauges import Gauges, read_gauges
from wrenchtime.streams.keys import shared_key
from wrenchtime.streams.server import STORAGE_ERRORS, Server

log = logging.getLogger(__name__)

_ROUTES = (
    events,
    sites,
    schedule,
    tasks,
    search,
    photos,
    push,
    placements,
    work_orders,
    assets,
    parts,
    routines,
    orders,
    imports,
    sources,
    downloads,
    learned,
    skills,
    hours,
    workload,
    updates,
    tokens,
    sign_in,
    channels,
    board,
)


class Intake:
    def __init__(
        self,
        server: Server,
        admin_token: str | None,
        peers: Mapping[str, str],
        sensors: Sensors | None = None,
        provider: Provider | None = None,
    ) -> None:
        self._center, self._peers, self._sensors = Center(server), Peers(peers), sensors
        # Plants are often offline, so the OpenAPI pages load nothing from other hosts.
        self.app = FastAPIOffline(
            title="Wrenchtime",
            version=version("wrenchtime"),
            summary="A live scheduler for maintenance teams",
            redoc_url=None,
        )
        self.app.state.center, self.app.state.gate = self._center, Gate(server, admin_token)
        self.app.state.provider = provider
        for routes in _ROUTES:
            self.app.include_router(routes.router)
        self.app.include_router(health_routes(self))
        self.app.add_api_route("/asyncapi.json", asyncapi.document, tags=["health"], summary="The streams, as AsyncAPI")
        self.app.add_middleware(EventsShortcut)
        answer_errors_as_problems(self.app)
        complete_document(self.app)

    async def run(self) -> None:
        readers = [asyncio.create_task(each.run()) for each in (Inbound(self._center), self._sensors) if each]
        try:
            await self._warn_of_risks()
            await asyncio.gather(*map(asyncio.shield, readers))
        finally:
            await asyncio.gather(*map(cancel, readers))
            await self._peers.close()

    async def not_ready(self) -> list[str]:
        try:
            # A script that may write is refused by a server that is full or read-only, even if it writes nothing.
            await self._center.server.write(("EXISTS", shared_key("tokens")))
        except STORAGE_ERRORS as error:
            return [f"the server takes no writes: {error}"]
        return await self._peers.not_ready()

    async def metrics(self) -> Iterable[Metric]:
        families, reached = list(self._center.meters.registry.collect()), False
        with suppress(*STORAGE_ERRORS):
            families += _queue_metrics(await read_gauges(self._center.server))
            reached = True
        families.append(gauge("storage_up", "1 if the server answers.", [], {(): reached}))
        families += self._sensors.metrics() if self._sensors else []
        return await self._peers.with_their_metrics(families)

    async def _warn_of_risks(self) -> None:
        while True:
            with suppress(*STORAGE_ERRORS):
                for risk in await durability.risks(self._center.server):
                    log.warning(risk)
                return
            await asyncio.sleep(1)


def _queue_metrics(gauges: Gauges) -> list[Metric]:
    lags = gauges.queues.items()
    return [
        gauge("queue_entries", "Unfinished entries.", ["queue"], {(name,): lag.entries for name, lag in lags}),
        gauge(
            "queue_oldest_seconds",
            "The age of the oldest unfinished entry.",
            ["queue"],
            {(name,): lag.oldest_seconds for name, lag in lags},
        ),
        gauge("parked_messages", "Messages that wait for an operator.", [], {(): gauges.parked}),
        gauge("storage_full", "1 while the server is at its maxmemory.", [], {(): gauges.full}),
        gauge("backup_overdue_seconds", "How late the scheduled backup is.", [], {(): gauges.backup_overdue_seconds}),
        gauge("members", "Live processes.", ["role"], {(role,): len(each) for role, each in gauges.members.items()}),
        gauge(
            "unheld_partitions",
            "Partitions whose lease nobody holds.",
            ["role"],
            {(role,): count for role, count in gauges.unheld.items()},
        ),
    ]
