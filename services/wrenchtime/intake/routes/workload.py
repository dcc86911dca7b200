"""The load that the approved plan puts on the team, on each skill and on each kind of equipment."""

import asyncio
import math
from dataclasses import dataclass, field
from typing import Annotated, NamedTuple
from weakref import WeakKeyDictionary

from fastapi import Query, Request, Response

from wrenchtime.domain.site import Site
from wrenchtime.domain.spans import Span
from wrenchtime.domain.times import HOUR
from wrenchtime.domain.workload import (
    MOST_FORECAST,
    USUAL_KINDS,
    Kind,
    Workload,
    in_periods,
    loads_of,
    round_step,
    shortest_step,
)
from wrenchtime.intake.access import READERS, guarded_router, open_to
from wrenchtime.intake.bodies import json_response
from wrenchtime.intake.center import Center, center_of, now_at
from wrenchtime.intake.problems import ProblemError
from wrenchtime.ledger import work
from wrenchtime.ledger.presence import site_as_staffed
from wrenchtime.ledger.routine_dates import tasks_to_come
from wrenchtime.ledger.state import SiteState
from wrenchtime.runtime.threads import in_thread

router = guarded_router("workload")

MOST_HOURS = 92 * 24
_ANSWERS_KEPT = 8


class _Question(NamedTuple):
    hours: int
    step: int | None
    kinds: frozenset[Kind]


@dataclass
class _Answers:
    """One site's, until its next commit or the next minute. Every board of the site asks the same after a change."""

    head: SiteState | None = None
    minute: int = 0
    rendered: dict[_Question, bytes] = field(default_factory=dict)
    turn: asyncio.Lock = field(default_factory=asyncio.Lock)
    """However many ask, a site takes one thread."""


_answers: WeakKeyDictionary[Center, dict[str, _Answers]] = WeakKeyDictionary()


@router.get(
    "/sites/{site}/workload",
    summary="The necessary, likely and possible load of the approved plan from now on, beside the capacity",
    response_model=Workload,
    openapi_extra=open_to(*READERS),
)
async def get_workload(
    request: Request,
    site: str,
    hours: Annotated[int, Query(ge=1, le=MOST_HOURS, description="How far to look ahead.")] = 7 * 24,
    step: Annotated[
        int | None,
        Query(ge=1, le=MOST_HOURS * 60, description="The minutes of a period. By default there are at most 200."),
    ] = None,
    kind: Annotated[list[Kind] | None, Query(description="May be repeated. By default, all but `technician`.")] = None,
) -> Response:
    center, question = center_of(request), _Question(hours, step, frozenset(kind or USUAL_KINDS))
    await center.catch_up((await center.file(site)).site)
    answers = _answers.setdefault(center, {}).setdefault(site, _Answers())
    async with answers.turn:
        head = await center.head(site)
        minute = math.floor(now_at(head.site))
        if answers.head is not head or answers.minute != minute or len(answers.rendered) > _ANSWERS_KEPT:
            answers.head, answers.minute, answers.rendered = head, minute, {}
        if question not in answers.rendered:
            state = await center.state(site, "open", "presence", "levels", "occurrences", "meters")
            answers.rendered[question] = await in_thread(lambda: _render(state, minute, question))
        return json_response(answers.rendered[question])


def _render(state: SiteState, minute: int, question: _Question) -> bytes:
    tasks = (each.task.model_copy(update={"reported": each.reported_at}) for each in state.open.values())
    site = site_as_staffed(state).with_(tasks=tuple(tasks))
    option, timed_at, minutes = state.schedule.option, state.schedule.timed_at, question.hours * HOUR
    start = max(minute, timed_at)
    # Only work that the clock has yet to push on lies before the present.
    since = timed_at if option.assignments else start
    until, call_outs = start + minutes, _call_outs(state, site)
    forecast = tasks_to_come(state, start, until, MOST_FORECAST)
    loads = loads_of(site, option, since, until=until, kinds=question.kinds, call_outs=call_outs, forecast=forecast)
    least = math.ceil(shortest_step(minutes, len(loads)))
    if question.step is not None and question.step < least:
        raise ProblemError(422, f"step {question.step} makes too many periods; give {least} or more, or fewer hours")
    step = question.step or round_step(minutes, len(loads))
    workload = in_periods(site, loads, (start, start + minutes), step, option.scores.levelling_index)
    return workload.model_dump_json().encode()


def _call_outs(state: SiteState, site: Site) -> dict[str, list[Span]]:
    """Work that was started outside its hours goes on until it is likely to be done."""
    schedule, found = state.schedule, {}
    for name, record in state.open.items():
        if record.started and name in schedule.by_task:
            *_, stint = record.stints()
            if (end := schedule.by_task[name].likely_finish) > schedule.timed_at:
                found[name] = work.working_time(site, stint, (schedule.timed_at, end))
    return found
