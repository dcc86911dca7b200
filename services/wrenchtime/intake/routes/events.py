"""Events in, and what became of each."""

from collections.abc import Sequence
from datetime import UTC, datetime

from fastapi import Request, Response

from wrenchtime.domain.errors import shown
from wrenchtime.domain.events import CloudEvent, Event, read_events
from wrenchtime.domain.fields import Record
from wrenchtime.domain.site import Site
from wrenchtime.intake.access import READERS, caller_of, guarded_router, open_to
from wrenchtime.intake.bodies import LARGEST_BATCH, json_response, read_body, work_through
from wrenchtime.intake.center import center_of
from wrenchtime.intake.cloudevents import events_in
from wrenchtime.intake.openapi import body_of
from wrenchtime.intake.own_events import signed
from wrenchtime.intake.problems import ProblemError
from wrenchtime.ledger.outputs import Outcome
from wrenchtime.streams import inbox
from wrenchtime.streams.keys import event_key

router = guarded_router("events")

POSTING = open_to("manager", "publisher", "technician")
EXAMPLE = {
    "id": "4711",
    "source": "cmms",
    "type": "breakdown.reported",
    "data": {"task": "WO-7", "asset": "press-3", "skill": "mechanical", "duration": [30, 60, 90, 240]},
}


class Receipt(Record):
    accepted: int
    duplicates: int


@router.post(
    "/sites/{site}/events",
    summary="Report one event, or an array of them",
    status_code=202,
    response_model=Receipt,
    openapi_extra=POSTING | body_of(CloudEvent, many=True, example=EXAMPLE),
)
async def post_events(request: Request, site: str) -> Response:
    center, technician, now = center_of(request), caller_of(request).technician, datetime.now(UTC)
    body = await read_body(request, LARGEST_BATCH)

    async def read(latest: Site) -> Sequence[Event]:
        events = await work_through(body, lambda: read_events(events_in(request.headers, body), latest, now))
        return [await signed(center, site, event, technician) for event in events] if technician else events

    return json_response(await center.accept(site, read), 202)


@router.options(
    "/sites/{site}/events",
    summary="The handshake by which a CloudEvents sender asks whether it may deliver here",
    response_class=Response,
    openapi_extra=open_to(without_token=True),
)
async def allow_deliveries(request: Request, site: str) -> Response:
    """It says nothing of the site, and the deliveries themselves still need their token."""
    origin = request.headers.get("webhook-request-origin")
    consent = {"WebHook-Allowed-Origin": origin, "WebHook-Allowed-Rate": "*"} if origin else {}
    return Response(headers={"Allow": "OPTIONS, POST"} | consent)


@router.get(
    "/sites/{site}/events/{event:path}",
    summary="What became of an event, and why",
    openapi_extra=open_to(*READERS, "publisher", "technician"),
)
async def get_event(request: Request, site: str, event: str, source: str | None = None) -> Outcome:
    center = center_of(request)
    await center.catch_up((await center.file(site)).site)
    by_source = await (await center.server.client()).hgetall(event_key(site, event))
    found = [each for each in map(Outcome.model_validate_json, by_source.values()) if source in (None, each.source)]
    if technician := caller_of(request).technician:
        found = [each for each in found if await inbox.sender_of(center.server, site, event, each.source) == technician]
    if not found:
        raise ProblemError(404, f"no event {shown(event)} has been accepted in the last 35 days")
    if len(found) > 1:
        sources = ", ".join(sorted(shown(each.source) for each in found))
        raise ProblemError(409, f"{sources} have each sent an event {shown(event)}; add ?source=")
    return found[0]
