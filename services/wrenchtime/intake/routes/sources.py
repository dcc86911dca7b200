"""Events from systems that do not speak CloudEvents: Alertmanager, and a CMMS's own webhook."""

import logging
import uuid
from collections.abc import Sequence
from datetime import UTC, datetime

from fastapi import Request, Response

from wrenchtime.domain.events import Event, read_events
from wrenchtime.domain.site import Site
from wrenchtime.intake import alerts
from wrenchtime.intake.access import guarded_router, open_to
from wrenchtime.intake.alerts import Alert, Notification
from wrenchtime.intake.bodies import LARGEST_REQUEST, json_response, read_body, read_model, work_through
from wrenchtime.intake.center import Center, center_of
from wrenchtime.intake.cloudevents import within_batch_limit
from wrenchtime.intake.messages import read_message, source_of
from wrenchtime.intake.openapi import body_of
from wrenchtime.intake.problems import ProblemError
from wrenchtime.intake.routes.events import Receipt
from wrenchtime.ledger.records import TaskRecord
from wrenchtime.runtime.logs import about
from wrenchtime.runtime.threads import in_thread
from wrenchtime.streams.keys import site_key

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
    latest, notification = (await center.file(site)).site, await read_model(request, Notification)
    firing = [alert for alert in notification.alerts if alert.status == "firing"]
    needless = await _needless(center, latest, [alert for alert in notification.alerts if alert.status == "resolved"])
    receipt = await center.accept(site, lambda known: in_thread(lambda: _events(known, firing, needless or [])))
    if needless is None:
        raise ProblemError(503, "no planner says whether the resolved alerts are being worked on; send them again")
    return json_response(receipt, 202)


async def _needless(center: Center, site: Site, resolved: list[Alert]) -> list[Alert] | None:
    """Those whose task can go. None if a start may be among the events that the planner has yet to apply."""
    if not resolved:
        return []
    if await center.inquire(site, None) is None:
        return None
    tasks = [alert.task for alert in resolved]
    shelves = await center.server.read(*(("HMGET", site_key(site.name, each), *tasks) for each in ("open", "closed")))
    stored = (unfinished or finished for unfinished, finished in zip(*shelves, strict=True))
    records = (TaskRecord.model_validate_json(each) if each else None for each in stored)
    return [alert for alert, record in zip(resolved, records, strict=True) if alerts.is_untouched(record)]


def _events(site: Site, firing: list[Alert], needless: list[Alert]) -> list[Event]:
    """A resolved alert is reported too, so that a "firing" that comes after it is a duplicate."""
    events = []
    for alert in (*firing, *needless):
        report, faults = alerts.report_of(alert, site)
        events.append(report)
        for fault in faults:
            log.warning("left a field out of an alert's task: %s", fault, extra=about(site.name, [report.id]))
    return events + [alerts.cancellation_of(alert, site) for alert in needless]
