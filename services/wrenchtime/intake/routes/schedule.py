"""The approved plan, the proposal that awaits a manager, and the history of both."""

from typing import Annotated
from weakref import WeakKeyDictionary

from fastapi import Query, Request, Response

from wrenchtime.domain.fields import Id, Input, Record, Text
from wrenchtime.intake.access import READERS, caller_of, guarded_router, open_to
from wrenchtime.intake.bodies import json_response, read_model
from wrenchtime.intake.center import Center, center_of, envelope
from wrenchtime.intake.changes import Changes, changes_since
from wrenchtime.intake.openapi import body_of
from wrenchtime.intake.problems import ProblemError
from wrenchtime.intake.views import HistoryLine, ProposalView, ScheduleView, history_line, proposal_view, schedule_view
from wrenchtime.ledger import records
from wrenchtime.ledger.inputs import Approval, Decline
from wrenchtime.runtime.threads import in_thread
from wrenchtime.streams.formats import Entry
from wrenchtime.streams.keys import site_key

router = guarded_router("schedule")

_rendered: WeakKeyDictionary[Center, dict[str, tuple[object, bytes]]] = WeakKeyDictionary()
"""Each site's schedule as it was last served. Many callers poll it, and it changes far less often."""


class Choice(Input):
    option: Id | None = None
    """The recommended one, if none is given."""
    by: Id | None = None


class Approved(Record):
    proposal: str
    option: str
    version: int


class Refusal(Input):
    by: Id | None = None
    reason: Text | None = None


class Declined(Record):
    proposal: str
    version: int


class History(Record):
    history: tuple[HistoryLine, ...]
    next: str | None


@router.get(
    "/sites/{site}/schedule",
    summary="The approved plan of all unfinished tasks",
    response_model=ScheduleView,
    openapi_extra=open_to(*READERS),
)
async def get_schedule(request: Request, site: str) -> Response:
    center = center_of(request)
    rendered = _rendered.setdefault(center, {})
    head = await center.head(site)
    if site not in rendered or rendered[site][0] is not head:
        state = await center.state(site, "open")
        rendered[site] = head, await in_thread(lambda: schedule_view(state).model_dump_json().encode())
    return json_response(rendered[site][1])


@router.get(
    "/sites/{site}/changes",
    summary="What has changed since a cursor; with none, all unfinished tasks and their schedule",
    response_model=Changes,
    openapi_extra=open_to(*READERS),
)
async def get_changes(request: Request, site: str, since: str = "") -> Response:
    return json_response(await changes_since(center_of(request), site, since))


@router.get(
    "/sites/{site}/proposal",
    summary="The options that await a manager",
    response_model=ProposalView,
    openapi_extra=open_to(*READERS),
)
async def get_proposal(request: Request, site: str) -> Response:
    if (proposal := proposal_view(await center_of(request).head(site))) is None:
        raise ProblemError(404, "no proposal is waiting")
    return json_response(proposal.model_dump_json().encode())


@router.post(
    "/sites/{site}/proposals/{proposal}/approve",
    summary="Approve one of a proposal's options",
    openapi_extra=open_to("manager") | body_of(Choice, example={"option": "1"}),
)
async def approve(request: Request, site: str, proposal: str) -> Approved:
    center = center_of(request)
    latest, choice = (await center.file(site)).site, await read_model(request, Choice)
    by = caller_of(request).signature(choice.by)
    approval = Approval(kind="approval", proposal=proposal, option=choice.option, by=by, **envelope(latest))
    return Approved(**await center.ask(latest, approval))


@router.post(
    "/sites/{site}/proposals/{proposal}/decline",
    summary="Decline a proposal; the schedule stays, and the work that it would add is set aside",
    openapi_extra=open_to("manager") | body_of(Refusal, example={"reason": "not today"}),
)
async def decline(request: Request, site: str, proposal: str) -> Declined:
    center = center_of(request)
    latest, refusal = (await center.file(site)).site, await read_model(request, Refusal)
    by = caller_of(request).signature(refusal.by)
    question = Decline(kind="decline", proposal=proposal, by=by, reason=refusal.reason, **envelope(latest))
    return Declined(**await center.ask(latest, question))


@router.get(
    "/sites/{site}/history",
    summary="Who approved what, and which events caused it; the newest first",
    openapi_extra=open_to(*READERS),
)
async def get_history(
    request: Request,
    site: str,
    after: Annotated[str | None, Query(pattern=r"^[1-9][0-9]{0,17}-[0-9]{1,18}$")] = None,
    limit: Annotated[int, Query(ge=1, le=1000)] = 100,
) -> History:
    center = center_of(request)
    latest = (await center.file(site)).site
    await center.catch_up(latest)
    client, newest = await center.server.client(), f"({after}" if after else "+"
    entries = [Entry.of(*each) for each in await client.xrevrange(site_key(site, "history"), newest, count=limit + 1)]
    lines = (history_line(records.Entry.model_validate_json(each.message()), latest.clock) for each in entries[:limit])
    return History(history=tuple(lines), next=entries[limit - 1].id if len(entries) > limit else None)
