"""Events in, and what became of each."""

from collections.abc import Sequence
from datetime import UTC, datetime

from fastapi import Request, Response

from wrenchtime.domain.errors import shown
from wrenchtime.domain.events import CloudEvent, Event, PresenceEvent, ProgressEvent, read_events, task_named_by
from wrenchtime.domain.fields import Record
from wrenchtime.domain.site import Site
from wrenchtime.intake.access import READERS, caller_of, guarded_router, open_to
from wrenchtime.intake.bodies import LARGEST_BATCH, json_response, read_body, work_through
from wrenchtime.intake.center import Center, center_of
from wrenchtime.intake.cloudevents import events_in
from wrenchtime.intake.openapi import body_of
from wrenchtime.intake.problems import ProblemError
from wrenchtime.ledger.outputs import Outcome
from wrenchtime.streams.keys import event_key

router = guarded_router("events")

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
    openapi_extra=open_to("manager", "publisher", "technician") | body_of(CloudEvent, many=True, example=EXAMPLE),
)
async def post_events(request: Request, site: str) -> Response:
    center, technician, now = center_of(request), caller_of(request).technician, datetime.now(UTC)
    body = await read_body(request, LARGEST_BATCH)

    async def read(latest: Site) -> Sequence[Event]:
        events = await work_through(body, lambda: read_events(events_in(request.headers, body), latest, now))
        for event in events if technician else ():
            await _require_own(center, site, event, str(technician))
        return events

    return json_response(await center.accept(site, read), 202)


@router.get(
    "/sites/{site}/events/{event:path}",
    summary="What became of an event, and why",
    openapi_extra=open_to(*READERS, "publisher"),
)
async def get_event(request: Request, site: str, event: str, source: str | None = None) -> Outcome:
    center = center_of(request)
    await center.catch_up((await center.file(site)).site)
    by_source = await (await center.server.client()).hgetall(event_key(site, event))
    found = [each for each in map(Outcome.model_validate_json, by_source.values()) if source in (None, each.source)]
    if not found:
        raise ProblemError(404, f"no event {shown(event)} has been accepted in the last 35 days")
    if len(found) > 1:
        sources = ", ".join(sorted(shown(each.source) for each in found))
        raise ProblemError(409, f"{sources} have each sent an event {shown(event)}; add ?source=")
    return found[0]


async def _require_own(center: Center, site: str, event: Event, technician: str) -> None:
    """A technician reports their own absences, and the progress of work that they have or had an order for."""
    if isinstance(event, PresenceEvent):
        own = event.data.technician == technician
    else:
        crew = await _crew(center, site, task_named_by(event) or "")
        if isinstance(event, ProgressEvent):
            named = (*event.data.technicians, *(event.data.trainees or ()))
            own = technician in crew and event.type != "task.cancelled" and crew.issuperset(named)
        else:
            about_the_work = event.data.model_fields_set <= {"task", "duration", "notes"}
            own = technician in crew and event.type in ("diagnosis.completed", "task.updated") and about_the_work
    if not own:
        raise ProblemError(403, f"event {shown(event.id)} is not about the work or the presence of {technician}")


async def _crew(center: Center, site: str, task: str) -> set[str]:
    """All who have been sent the task, as a tap made with no signal may arrive after it has gone to another."""
    records = await center.records(site, [task], "open", "closed")
    return {name for record in records for name in (*record.told, *record.crew_at_work, *record.trainees_at_work)}
