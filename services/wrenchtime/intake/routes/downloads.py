"""The schedule for other programs: a calendar for each technician, and a table."""

from collections.abc import Callable
from typing import Any
from urllib.parse import quote

from fastapi import Request, Response

from wrenchtime.domain.errors import shown
from wrenchtime.intake.access import READERS, guarded_router, open_to
from wrenchtime.intake.calendar_feed import calendar_of
from wrenchtime.intake.center import center_of
from wrenchtime.intake.problems import ProblemError
from wrenchtime.intake.schedule_sheets import as_csv, as_workbook
from wrenchtime.ledger.state import SiteState
from wrenchtime.runtime.threads import in_thread

router = guarded_router("downloads")

CALENDAR, CSV = "text/calendar", "text/csv"
WORKBOOK = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"


def _file_of(media_type: str) -> dict[str, Any]:
    return {"response_class": Response, "responses": {200: {"content": {media_type: {}}}}}


@router.get(
    "/sites/{site}/technicians/{technician:path}/calendar.ics",
    summary="A technician's planned work, for a calendar to subscribe to",
    openapi_extra=open_to(*READERS, "technician", token_in_url=True),
    **_file_of(CALENDAR),
)
async def get_calendar(request: Request, site: str, technician: str) -> Response:
    if technician not in (await center_of(request).file(site)).site.technician_by_id:
        raise ProblemError(404, f"there is no technician {shown(technician)}")
    return await _download(request, site, lambda state: calendar_of(state, technician), CALENDAR, "calendar.ics")


@router.get(
    "/sites/{site}/schedule.csv", summary="The schedule as CSV", openapi_extra=open_to(*READERS), **_file_of(CSV)
)
async def get_csv(request: Request, site: str) -> Response:
    return await _download(request, site, as_csv, CSV, "schedule.csv")


@router.get(
    "/sites/{site}/schedule.xlsx",
    summary="The schedule as an Excel workbook, set up for printing",
    openapi_extra=open_to(*READERS),
    **_file_of(WORKBOOK),
)
async def get_workbook(request: Request, site: str) -> Response:
    return await _download(request, site, as_workbook, WORKBOOK, "schedule.xlsx")


async def _download(
    request: Request, site: str, write: Callable[[SiteState], bytes], media_type: str, name: str
) -> Response:
    center = center_of(request)
    latest = (await center.file(site)).site
    await center.catch_up(latest)
    # Only a due date that follows from an allowance depends on finished work.
    closed = ["closed"] if any(asset.due_from_allowance for asset in latest.assets) else []
    state = await center.state(site, "open", *closed)
    headers = {
        "Cache-Control": "no-store",
        "Content-Disposition": f"attachment; filename*=UTF-8''{quote(site)}-{name}",
        "X-Content-Type-Options": "nosniff",
    }
    return Response(await in_thread(lambda: write(state)), headers=headers, media_type=media_type)
