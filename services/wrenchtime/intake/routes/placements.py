"""A manager pins, moves and unpins a task by hand, or asks what would happen."""

import uuid
from datetime import UTC, datetime
from typing import Any

from fastapi import Request, Response

from wrenchtime.domain.errors import Fault, InputError
from wrenchtime.domain.events import CloudEvent, read_events
from wrenchtime.domain.fields import Id, Ids, Input, Record
from wrenchtime.domain.plans import Assignment, Scores
from wrenchtime.domain.tasks import Pin
from wrenchtime.domain.times import Reading, Time
from wrenchtime.intake.access import caller_of, guarded_router, open_to
from wrenchtime.intake.bodies import LARGEST_REQUEST, json_response, read_body, read_model
from wrenchtime.intake.center import center_of, envelope, now_at
from wrenchtime.intake.cloudevents import events_in
from wrenchtime.intake.openapi import body_of
from wrenchtime.ledger.inputs import Placement, Unpinning, WhatIf
from wrenchtime.ledger.outputs import Outcome
from wrenchtime.ledger.state import ProposedOption

router = guarded_router("by hand")

_WHAT_IF_EXAMPLE = {"type": "technician.absent", "data": {"technician": "T2", "from": "+1d", "to": "+2d"}}


class Place(Input):
    technicians: Ids = ()
    start: Time | None = None
    by: Id | None = None


class Placed(Record):
    assignment: Assignment
    scores: Scores
    summary: str
    changes: tuple[str, ...]
    disturbed: tuple[str, ...]


class PromisedFinish(Record):
    task: str
    p50: str
    p90: str


class PossibleOption(ProposedOption):
    promises: tuple[PromisedFinish, ...]


class Possibilities(Record):
    site: str
    origin: str
    options: tuple[PossibleOption, ...]
    events: tuple[Outcome, ...]


@router.put(
    "/sites/{site}/tasks/{task:path}/pin",
    summary="Pin a task to a crew, a start or both; with neither, to the crew that it has",
    response_model=Placed,
    openapi_extra=open_to("manager") | body_of(Place, example={"technicians": ["T2"]}),
)
async def pin(request: Request, site: str, task: str, dry_run: bool = False) -> Response:
    return await _place(request, site, task, dry_run=dry_run, must_move=False)


@router.post(
    "/sites/{site}/tasks/{task:path}/move",
    summary="Move a task to another crew or start, and pin it there",
    response_model=Placed,
    openapi_extra=open_to("manager") | body_of(Place, example={"technicians": ["T2"], "start": "+2h"}),
)
async def move(request: Request, site: str, task: str, dry_run: bool = False) -> Response:
    return await _place(request, site, task, dry_run=dry_run, must_move=True)


@router.delete(
    "/sites/{site}/tasks/{task:path}/pin", summary="Give a task back to the planner", openapi_extra=open_to("manager")
)
async def unpin(request: Request, site: str, task: str) -> Response:
    center = center_of(request)
    latest = (await center.file(site)).site
    unpinning = Unpinning(kind="unpinning", task=task, by=caller_of(request).signature(None), **envelope(latest))
    return json_response(await center.ask(latest, unpinning))


@router.post(
    "/sites/{site}/what-if",
    summary="The options that these events would lead to; nothing changes",
    response_model=Possibilities,
    openapi_extra=open_to("manager") | body_of(CloudEvent, many=True, example=_WHAT_IF_EXAMPLE),
)
async def what_if(request: Request, site: str) -> Response:
    center = center_of(request)
    latest = (await center.file(site)).site
    document = events_in(request.headers, await read_body(request, LARGEST_REQUEST))
    if isinstance(document, dict) and document.keys() == {"events"}:
        document = document["events"]
    named = list(map(_named, document)) if isinstance(document, list) else _named(document)
    events = tuple(read_events(named, latest, datetime.now(UTC)))
    return json_response(await center.ask(latest, WhatIf(kind="what-if", events=events, **envelope(latest))))


async def _place(request: Request, site: str, task: str, *, dry_run: bool, must_move: bool) -> Response:
    center = center_of(request)
    latest = (await center.file(site)).site
    place = await read_model(request, Place, Reading(latest.clock, event_time=now_at(latest)))
    given = place.model_dump(exclude={"by"}, exclude_defaults=True)
    if must_move and not given:
        raise InputError(Fault("the body", 'must give "technicians", "start" or both'))
    placement = Placement(
        kind="placement",
        task=task,
        pin=Pin(**given) if given else None,
        by=caller_of(request).signature(place.by),
        dry_run=dry_run,
        **envelope(latest),
    )
    return json_response(await center.ask(latest, placement))


def _named(event: Any) -> Any:
    """An event that never happened needs no id or source."""
    return {"id": uuid.uuid4().hex, "source": "what-if"} | event if isinstance(event, dict) else event
