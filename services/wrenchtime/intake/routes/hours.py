"""The technicians' hours, laid out day by day, so that a client needs no calendar rules of its own."""

from collections import defaultdict
from collections.abc import Iterable
from datetime import timedelta
from typing import Annotated
from weakref import WeakKeyDictionary

from fastapi import Query, Request, Response
from pydantic import Field

from wrenchtime.domain import spans
from wrenchtime.domain.fields import Record
from wrenchtime.domain.site import Site
from wrenchtime.domain.spans import Span
from wrenchtime.domain.technicians import Technician
from wrenchtime.intake.access import READERS, guarded_router, open_to
from wrenchtime.intake.bodies import json_response
from wrenchtime.intake.center import Center, center_of, now_at
from wrenchtime.ledger.presence import site_as_staffed
from wrenchtime.ledger.records import TaskRecord
from wrenchtime.runtime.threads import in_thread
from wrenchtime.streams.keys import site_key

router = guarded_router("hours")

MOST_DAYS = 92

_rendered: WeakKeyDictionary[Center, dict[tuple[str, int], tuple[object, bytes]]] = WeakKeyDictionary()
"""Every board of a site asks after each change, and all get the same answer."""
_long_closed: WeakKeyDictionary[Center, dict[str, set[bytes]]] = WeakKeyDictionary()
"""Each site's tasks that closed before yesterday. They are most of its history, and are read only once."""


class Worked(Record):
    """A stretch of work on a task that is now done."""

    task: str
    title: str | None
    asset: str | None
    kind: str
    span: Span


class TechnicianHours(Record):
    id: str
    name: str | None
    levels: dict[str, float] = Field(description="The skills that these hours can go to.")
    on_site: list[Span] = Field(description="Shifts and overtime, less holidays and absences.")
    working: list[Span] = Field(description="The same, less breaks.")
    on_call: list[Span] = Field(description="When they are not on site, and can be called in.")
    away: list[Span]
    worked: list[Worked]


class TeamHours(Record):
    """Numbers are minutes after the origin."""

    site: str
    timezone: str
    origin: str
    midnights: list[float] = Field(description="From the start of yesterday to the end of the last day.")
    technicians: list[TechnicianHours]


@router.get(
    "/sites/{site}/hours",
    summary="When each technician works, from yesterday on, and what they have finished since then",
    response_model=TeamHours,
    openapi_extra=open_to(*READERS),
)
async def get_hours(request: Request, site: str, days: Annotated[int, Query(ge=1, le=MOST_DAYS)] = 14) -> Response:
    center = center_of(request)
    latest, rendered = (await center.file(site)).site, _rendered.setdefault(center, {})
    stamp = await (await center.server.client()).hmget(site_key(site, "head"), "version", "stamp")
    as_of = (stamp, latest.clock.instant(now_at(latest)).date())
    if (site, days) not in rendered or rendered[site, days][0] != as_of or stamp[0] is None:
        rendered[site, days] = as_of, await _lay_out(center, site, days)
    return json_response(rendered[site, days][1])


async def _lay_out(center: Center, site: str, days: int) -> bytes:
    state = await center.state(site, "presence", "levels")
    staffed, clock = site_as_staffed(state), state.site.clock
    today = clock.instant(now_at(staffed)).date()
    midnights = [clock.wall(today + timedelta(days=count)) for count in range(-1, days + 1)]
    closed = await _closed_since(center, site, midnights[0])

    def render() -> bytes:
        worked, within = _by_technician(closed), (midnights[0], midnights[-1])
        each_one = [_hours_of(staffed, each, within, worked[each.id]) for each in staffed.technicians]
        hours = TeamHours(
            site=site, timezone=staffed.timezone, origin=clock.text(0), midnights=midnights, technicians=each_one
        )
        return hours.model_dump_json().encode()

    return await in_thread(render)


def _hours_of(site: Site, technician: Technician, within: Span, worked: list[Worked]) -> TechnicianHours:
    on_site = site.shift_time(technician, within)
    return TechnicianHours(
        id=technician.id,
        name=technician.name,
        levels={name: skill.level for name, skill in technician.skills.items()},
        on_site=on_site,
        on_call=spans.without(site.on_call_time(technician, within), on_site),
        working=site.working_time(technician, within),
        away=spans.intersection(spans.union(absence.span for absence in technician.absences), [within]),
        worked=sorted(worked, key=lambda each: each.span),
    )


def _by_technician(records: Iterable[TaskRecord]) -> defaultdict[str, list[Worked]]:
    worked = defaultdict(list)
    for record in (each for each in records if each.progress == "done"):
        task = record.task
        for stint in record.stints():
            span = (stint.start, stint.end)
            stretch = Worked(task=task.id, title=task.title, asset=task.asset, kind=task.kind, span=span)
            for name in stint.people:
                worked[name].append(stretch)
    return worked


async def _closed_since(center: Center, site: str, since: float) -> list[TaskRecord]:
    client, key = await center.server.client(), site_key(site, "closed")
    earlier = _long_closed.setdefault(center, {}).setdefault(site, set())
    every_id = set(await client.hkeys(key))
    earlier &= every_id
    stored = await client.hmget(key, ids) if (ids := list(every_id - earlier)) else []
    records = await in_thread(lambda: [TaskRecord.model_validate_json(text) for text in stored if text])
    earlier.update(each.task.id.encode() for each in records if each.marks[-1].at < since)
    return [each for each in records if each.marks[-1].at >= since]
