"""Events from systems that do not speak CloudEvents: Alertmanager, and a CMMS's own webhook."""

import logging
import uuid
from collections.abc import Sequence
from datetime import UTC, datetime

from fastapi import Request, Response

from wrenchtime.domain.events import Event, read_events
from wrenchtime.domain.site import Site
from wrenchtime.intake import alerts, incidents
from wrenchtime.intake.access import guarded_router, open_to
from wrenchtime.intake.alerts import Alert, Notification
from wrenchtime.intake.bodies import LARGEST_REQUEST, json_response, read_body, read_model, work_through
from wrenchtime.intake.center import center_of
from wrenchtime.intake.cloudevents import within_batch_limit
from wrenchtime.intake.messages import read_message, source_of
from wrenchtime.intake.openapi import body_of
from wrenchtime.intake.routes.events import Receipt
from wrenchtime.runtime.logs import about
from wrenchtime.runtime.threads import in_thread

log = logging.getLogger(__name__)
router = guarded_router("events")

_ANY_JSON = {"requestBody": {"required": True, "content": {"application/json": {"schema": {"type": "object"}}}}}


@router.post(
    "/sites/{site}/sources/{source:path}",
    summary="Take a system's own webhook, through the rules of a source in the site file",
    status_code=202,
    response_model=Receipt,
    # Many a CMMS can be given an address and no header.
    openapi_extra=open_to("manager", "publisher", token_in_url=True) | _ANY_JSON,
)
async def post_to_source(request: Request, site: str, source: str) -> Response:
    center, arrival, now = center_of(request), uuid.uuid4().hex, datetime.now(UTC)
    body = await read_body(request, LARGEST_REQUEST)
    # Another intake may have taken the file that adds the source.
    await center.file(site)

    def translate(latest: Site) -> Sequence[Event]:
        events = source_of(latest, source).events_in(read_message(body), arrival)
        return read_events(within_batch_limit(events), latest, now)

    return json_response(await center.accept(site, lambda latest: work_through(body, lambda: translate(latest))), 202)


@router.post(
    "/sites/{site}/alertmanager",
    summary="Take Alertmanager's webhook: one task for each incident",
    status_code=202,
    response_model=Receipt,
    openapi_extra=open_to("manager", "publisher") | body_of(Notification),
)
async def post_alerts(request: Request, site: str) -> Response:
    center = center_of(request)
    latest, given = (await center.file(site)).site, (await read_model(request, Notification)).alerts
    for alert in (each for each in given if each.is_about_monitoring and each.status == "firing"):
        rule = alert.labels.get("rulename", "a rule")
        log.warning("made no task of %s, as Grafana cannot evaluate %s", alert.name, rule, extra=about(site))
    given = tuple(each for each in given if not each.is_about_monitoring)
    tasks = list(zip(given, await incidents.tasks_of(center, latest, given), strict=True))
    return json_response(await center.accept(site, lambda known: in_thread(lambda: _events(known, tasks))), 202)


def _events(site: Site, tasks: list[tuple[Alert, str]]) -> list[Event]:
    """A resolved alert is reported too, so that a "firing" that comes after it is a duplicate."""
    events = []
    for alert, task in tasks:
        report, faults = alerts.report_of(alert, task, site)
        events.append(report)
        for fault in faults:
            log.warning("left a field out of an alert's task: %s", fault, extra=about(site.name, [report.id]))
    return events + [alerts.cancellation_of(task, site) for alert, task in tasks if alert.status == "resolved"]
