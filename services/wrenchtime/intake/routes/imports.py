"""Exports, rosters and lists, uploaded as they were saved; what is remembered of them; and undoing one."""

import uuid
from datetime import UTC, datetime
from typing import Annotated, Any

from fastapi import Query, Request, Response
from pydantic import Field

from wrenchtime.domain.errors import InputError, shown
from wrenchtime.domain.events import Event, read_events
from wrenchtime.domain.fields import Record
from wrenchtime.domain.site import Site
from wrenchtime.importing import LARGEST_FILE, ImportOptions, Report, read_options, template
from wrenchtime.importing.options import TableKind
from wrenchtime.importing.report import UnsettledError
from wrenchtime.intake.access import READERS, caller_of, guarded_router, open_to
from wrenchtime.intake.bodies import (
    LARGEST_BATCH,
    LOST_LINES,
    has_lost_its_lines,
    hinting_at_lost_lines,
    json_response,
    read_body,
)
from wrenchtime.intake.center import Center, center_of
from wrenchtime.intake.import_log import IMPORTS_KEPT, ImportLog, PastImport
from wrenchtime.intake.openapi import body_of
from wrenchtime.intake.problems import ProblemError, problem
from wrenchtime.intake.routes.sites import Filed, file_site
from wrenchtime.intake.uploads import Filing, merge_upload, take_back
from wrenchtime.ledger.state import SiteState
from wrenchtime.runtime.threads import in_thread
from wrenchtime.streams.files import SiteFile

router = guarded_router("imports")

SAMPLE_LENGTH = 20

_FILE = {"application/octet-stream": {"schema": {"type": "string", "format": "binary"}}}
_OPTIONS = (
    "A mapping as JSON, such as the report's own. One option can also be a parameter: "
    "`dates=day-first`, `columns.title=Text`, `values.status.FERTIG=done`."
)


_PLAN_STANDS = "the site already has a plan, so the planner chooses who does the orders, whoever they are assigned to"


class Imported(Record):
    id: str | None = Field(description="By which it can be undone. A preview has none.")
    site: str
    preview: bool
    created: bool = Field(description="Whether the import creates the site.")
    report: Report
    new_doubts: list[str] = Field(description="The options of the doubts that no earlier import has raised.")
    remembered: dict[str, Any] = Field(description="The options that earlier imports of this table left.")
    sample: list[dict[str, Any]] = Field(description="The first entries, as a site file gives them.")
    warnings: tuple[str, ...] = Field(description="About the site, as against the file. A preview has none.")


class Imports(Record):
    imports: list[PastImport]


class Undone(Record):
    id: str
    restored: int
    kept: list[str] = Field(description="Tasks that are left as they are, because work on them has begun.")


class Choices(Record):
    choices: dict[TableKind, dict[str, Any]]


@router.post(
    "/sites/{site}/import",
    summary="Import work orders, a roster, assets, routines or parts from CSV or Excel; the site need not exist yet",
    status_code=202,
    response_model=Imported,
    responses={
        200: {"model": Imported, "description": "A preview, which changes nothing."},
    },
    openapi_extra=open_to("manager") | {"requestBody": {"required": True, "content": _FILE}},
)
async def post_import(
    request: Request,
    site: str,
    preview: bool = False,
    options: Annotated[str, Query(description=_OPTIONS)] = "{}",
    name: Annotated[str | None, Query(description="The file's, for the list of imports.", max_length=255)] = None,
) -> Response:
    if request.headers.get("content-type", "").lower().startswith("multipart/"):
        raise ProblemError(415, "send the file itself as the body, not a form: curl --data-binary @FILE")
    center, chosen = center_of(request), read_options(options).overridden_by(_single_options(request))
    content, now = await read_body(request, LARGEST_FILE), datetime.now(UTC)
    file = await center.files.latest(site)
    state = await _state_of(center, file) if file else None
    log = await ImportLog.of(center.server, site) if file else ImportLog()
    with hinting_at_lost_lines(request, content):
        try:
            upload = await in_thread(lambda: merge_upload(content, chosen, site, state, log, now))
        except UnsettledError as error:
            if has_lost_its_lines(request, content):
                raise
            errors = [fault._asdict() for fault in error.faults]
            return problem(422, str(error), errors=errors, doubts=[error.doubt.model_dump()])
    report = upload.report
    if not report.rows and has_lost_its_lines(request, content):
        raise InputError(LOST_LINES)

    filed = done = None
    if not preview:
        filed = await _file(request, site, upload.filing, file, state)
        by = caller_of(request).name
        done = PastImport(id=uuid.uuid4().hex, at=now, by=by, name=name, table=report.table, counts=report.counts)
        await log.note_import(
            center.server, site, done, upload, state.open.keys() | state.closed.keys() if state else ()
        )
    imported = Imported(
        id=done.id if done else None,
        site=site,
        preview=preview,
        created=filed.created if filed else state is None,
        report=report,
        new_doubts=list(log.new_doubts(report)),
        remembered=log.choices.get(report.table, ImportOptions()).given(),
        sample=upload.entries[:SAMPLE_LENGTH],
        warnings=filed.warnings if filed else (),
    )
    return json_response(imported.model_dump_json().encode(), 200 if preview else 202)


@router.get("/sites/{site}/imports", summary="The last imports, newest first", openapi_extra=open_to("manager"))
async def get_imports(request: Request, site: str) -> Imports:
    return Imports(imports=(await _log_of(request, site)).listed())


@router.post(
    "/sites/{site}/imports/{id}/undo",
    summary="Take back the newest import that still stands",
    status_code=202,
    openapi_extra=open_to("manager"),
)
async def undo_import(request: Request, site: str, id: str) -> Undone:
    center, log = center_of(request), await _log_of(request, site)
    if (done := next((each for each in log.listed() if each.id == id), None)) is None:
        raise ProblemError(404, f"there is no import {shown(id)} among the last {IMPORTS_KEPT}")
    if not done.can_undo:
        raise ProblemError(409, "that import has been undone" if done.undone else "undo the later imports first")
    file, undoing = await center.file(site), await log.undoing(center.server, site, done)
    state = await _state_of(center, file)
    filing, kept = await in_thread(lambda: take_back(undoing.reversal, state))
    await _file(request, site, filing, file, state)
    await log.note_undo(center.server, site, done, undoing, kept)
    return Undone(id=id, restored=sum(map(len, undoing.reversal.values())) - len(kept), kept=kept)


@router.get(
    "/sites/{site}/import-choices",
    summary="The options that imports remember, for each kind of table",
    openapi_extra=open_to("manager"),
)
async def get_choices(request: Request, site: str) -> Choices:
    return _choices_in(await _log_of(request, site))


@router.put(
    "/sites/{site}/import-choices/{table}",
    summary="Replace the options that are remembered for a kind of table",
    openapi_extra=open_to("manager") | body_of(ImportOptions),
)
async def put_choices(request: Request, site: str, table: TableKind) -> Choices:
    choices = read_options(read_options(await read_body(request, LARGEST_BATCH)).lasting())
    log = (await _log_of(request, site)).with_choices(table, choices)
    await log.store(center_of(request).server, site)
    return _choices_in(log)


@router.get(
    "/templates/{table}.csv",
    summary="A sheet to fill in, for a kind of table",
    response_class=Response,
    responses={200: {"content": {"text/csv": {}}}},
    openapi_extra=open_to(*READERS),
)
async def get_template(table: TableKind) -> Response:
    download = {"Content-Disposition": f'attachment; filename="{table}.csv"'}
    return Response(template(table), headers=download, media_type="text/csv")


def _single_options(request: Request) -> ImportOptions:
    given: dict[str, Any] = {"columns": {}, "values": {}}
    for name, value in request.query_params.items():
        match name.split(".", 2):
            case ["preview" | "options" | "name"]:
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


async def _state_of(center: Center, file: SiteFile) -> SiteState:
    await center.catch_up(file.site)
    state = await center.state(file.site.name, "open", "closed")
    state.site = file.site
    return state


async def _log_of(request: Request, site: str) -> ImportLog:
    await center_of(request).file(site)
    return await ImportLog.of(center_of(request).server, site)


def _choices_in(log: ImportLog) -> Choices:
    return Choices(choices={table: choices.given() for table, choices in log.choices.items()})


async def _file(request: Request, site: str, filing: Filing, read: SiteFile | None, state: SiteState | None) -> Filed:
    """The file goes first, so that one that is refused reopens nothing, and again for the tasks that were closed."""
    center, caller, document = center_of(request), caller_of(request), filing.site_file
    revision = read.revision if read and document.keys() - {"timezone", "tasks", "plan"} else None
    starts_plan = "plan" in document and not (state and (state.open or filing.reopened))
    filed = await file_site(center, caller, site, document, if_match=revision, starts_plan=starts_plan)
    if filing.reopened:
        events = [
            {"id": uuid.uuid4().hex, "source": "import", "type": "task.reopened", "data": {"task": task}}
            for task in filing.reopened
        ]

        async def read_them(latest: Site) -> list[Event]:
            return read_events(events, latest, datetime.now(UTC))

        await center.accept(site, read_them)
        await file_site(center, caller, site, {"tasks": document["tasks"]})
    if "plan" in document and not starts_plan:
        return filed.model_copy(update={"warnings": (*filed.warnings, _PLAN_STANDS)})
    return filed
