"""When each routine will fall due, and the dates that it has missed."""

from typing import Annotated

from fastapi import Query, Request, Response
from pydantic import Field

from wrenchtime.domain.errors import Fault, InputError
from wrenchtime.domain.fields import Record
from wrenchtime.domain.times import YEAR, Reading, parse_end
from wrenchtime.intake.access import READERS, guarded_router, open_to
from wrenchtime.intake.bodies import json_response
from wrenchtime.intake.center import center_of, now_at
from wrenchtime.intake.problems import ProblemError
from wrenchtime.ledger.routine_dates import Upcoming, upcoming
from wrenchtime.ledger.state import SiteState
from wrenchtime.runtime.threads import in_thread

router = guarded_router("routines")

MOST_OCCURRENCES = 100_000


class OccurrenceView(Record):
    routine: str
    release: str
    due: str
    task: str | None = Field(description="Its id, if it is open already.")
    title: str | None
    asset: str | None
    duration: float = Field(description="The mean of its estimate, in minutes.")


class Missed(Record):
    routine: str
    release: str


class Forecast(Record):
    occurrences: tuple[OccurrenceView, ...]
    missed: tuple[Missed, ...] = Field(description="Each routine's latest dates that passed while an earlier was open.")


@router.get(
    "/sites/{site}/forecast",
    summary="The routines' occurrences by date, the open ones included",
    response_model=Forecast,
    openapi_extra=open_to(*READERS),
)
async def get_forecast(
    request: Request,
    site: str,
    to: Annotated[str, Query(description="The last date, a time, or such as `+90d`.")] = "+365d",
    routine: Annotated[list[str] | None, Query(description="May be repeated. By default, all.")] = None,
) -> Response:
    center = center_of(request)
    latest = (await center.file(site)).site
    now = now_at(latest)
    try:
        # A plus that was not escaped arrives as a space.
        until = parse_end(to.replace(" ", "+", 1) if to.startswith(" ") else to, Reading(latest.clock, event_time=now))
    except ValueError as error:
        raise InputError(Fault("to", str(error))) from None
    if until > now + 50 * YEAR:
        raise InputError(Fault("to", "must be within 50 years"))
    await center.catch_up(latest)
    state = await center.state(site, "open", "occurrences", "meters")
    return json_response(await in_thread(lambda: forecast_view(state, now, until, routine).model_dump_json().encode()))


def forecast_view(state: SiteState, now: float, until: float, only: list[str] | None = None) -> Forecast:
    clock, found = state.site.clock, list[Upcoming]()
    routines = [each for each in state.site.active_routines if not only or each.id in only]
    for each in routines:
        found += upcoming(state, each, now, until, MOST_OCCURRENCES + 1 - len(found))
        if len(found) > MOST_OCCURRENCES:
            raise ProblemError(422, f'there are over {MOST_OCCURRENCES:,} occurrences by then; give an earlier "to"')
    occurrences = (
        OccurrenceView(
            routine=each.routine.id,
            release=clock.text(each.release),
            due=clock.text(each.due),
            task=each.task,
            title=each.routine.task.title,
            asset=each.routine.task.asset,
            duration=each.routine.task.duration.mean if each.routine.task.duration else 0.0,
        )
        for each in sorted(found, key=lambda each: each.release)
    )
    known = (each.id for each in routines if each.id in state.occurrences)
    missed = sorted((date, name) for name in known for date in state.occurrences[name].missed)
    return Forecast(
        occurrences=tuple(occurrences),
        missed=tuple(Missed(routine=name, release=clock.text(at)) for at, name in missed),
    )
