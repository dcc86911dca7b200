"""A CMMS export or a roster, uploaded as it was saved."""

from datetime import UTC, datetime
from typing import Annotated, Any, Literal

from fastapi import Query, Request, Response
from pydantic import Field

from wrenchtime.domain.errors import InputError
from wrenchtime.domain.fields import Record
from wrenchtime.importing import LARGEST_FILE, ImportOptions, Report, read_options, template
from wrenchtime.intake.access import READERS, caller_of, guarded_router, open_to
from wrenchtime.intake.bodies import LOST_LINES, has_lost_its_lines, hinting_at_lost_lines, json_response, read_body
from wrenchtime.intake.center import Center, center_of
from wrenchtime.intake.problems import ProblemError
from wrenchtime.intake.routes.sites import file_site
from wrenchtime.intake.uploads import merge_upload
from wrenchtime.ledger.state import SiteState
from wrenchtime.runtime.threads import in_thread

router = guarded_router("imports")

SAMPLE_LENGTH = 20

_FILE = {"application/octet-stream": {"schema": {"type": "string", "format": "binary"}}}
_OPTIONS = (
    "A mapping as JSON, such as the report's own. One option can also be a parameter: "
    "`dates=day-first`, `columns.title=Text`, `values.status.FERTIG=done`."
)


class Imported(Record):
    site: str
    preview: bool
    created: bool = Field(description="Whether the import creates the site.")
    report: Report
    sample: list[dict[str, Any]] = Field(description="The first tasks or technicians, as a site file gives them.")
    warnings: tuple[str, ...] = Field(description="About the site, as against the file. A preview has none.")


@router.post(
    "/sites/{site}/import",
    summary="Import work orders or a roster from CSV, TSV or Excel; the site need not exist yet",
    status_code=202,
    response_model=Imported,
    responses={200: {"model": Imported, "description": "A preview, which changes nothing."}},
    openapi_extra=open_to("manager") | {"requestBody": {"required": True, "content": _FILE}},
)
async def post_import(
    request: Request,
    site: str,
    preview: bool = False,
    options: Annotated[str, Query(description=_OPTIONS)] = "{}",
) -> Response:
    if request.headers.get("content-type", "").lower().startswith("multipart/"):
        raise ProblemError(415, "send the file itself as the body, not a form: curl --data-binary @FILE")
    center, chosen = center_of(request), read_options(options).overridden_by(_single_options(request))
    content = await read_body(request, LARGEST_FILE)
    state = await _state_of(center, site)
    with hinting_at_lost_lines(request, content):
        upload = await in_thread(lambda: merge_upload(content, chosen, site, state, datetime.now(UTC)))
    if not upload.report.rows and has_lost_its_lines(request, content):
        raise InputError(LOST_LINES)
    filed = None if preview else await file_site(center, caller_of(request), site, upload.site_file)
    imported = Imported(
        site=site,
        preview=preview,
        created=filed.created if filed else state is None,
        report=upload.report,
        sample=upload.entries[:SAMPLE_LENGTH],
        warnings=filed.warnings if filed else (),
    )
    return json_response(imported.model_dump_json().encode(), 200 if preview else 202)


@router.get(
    "/templates/{table}.csv",
    summary="A sheet to fill in, for work orders or a roster",
    response_class=Response,
    responses={200: {"content": {"text/csv": {}}}},
    openapi_extra=open_to(*READERS),
)
async def get_template(table: Literal["orders", "roster"]) -> Response:
    download = {"Content-Disposition": f'attachment; filename="{table}.csv"'}
    return Response(template(table), headers=download, media_type="text/csv")


def _single_options(request: Request) -> ImportOptions:
    given: dict[str, Any] = {"columns": {}, "values": {}}
    for name, value in request.query_params.items():
        match name.split(".", 2):
            case ["preview" | "options"]:
                continue
            case ["columns", field]:
                given["columns"][field] = value
            case ["values", field, word]:
                given["values"].setdefault(field, {})[word] = value
            case ["columns" | "values"]:
                raise ProblemError(422, "write columns.FIELD=NAME or values.FIELD.WORD=MEANING")
            case _:
                given[name] = value
    return read_options(given)


async def _state_of(center: Center, name: str) -> SiteState | None:
    if (file := await center.files.latest(name)) is None:
        return None
    await center.catch_up(file.site)
    state = await center.state(name, "open", "closed")
    state.site = file.site
    return state
