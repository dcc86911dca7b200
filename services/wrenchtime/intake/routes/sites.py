"""Site files in and out."""

import logging
from datetime import UTC, datetime
from typing import Annotated, Any

from fastapi import Query, Request, Response
from pydantic import Field

from wrenchtime.domain.documents import parse_document
from wrenchtime.domain.errors import Fault, InputError, shown
from wrenchtime.domain.fields import Record
from wrenchtime.domain.site import Site
from wrenchtime.domain.sitefile import doubts_about, parse_site, require_sound
from wrenchtime.intake.access import EVERYBODY, READERS, caller_of, guarded_router, open_to
from wrenchtime.intake.bodies import LARGEST_FILE, hinting_at_lost_lines, json_response, read_body, work_through
from wrenchtime.intake.center import ATTEMPTS, Center, center_of
from wrenchtime.intake.openapi import body_of
from wrenchtime.intake.problems import ProblemError
from wrenchtime.ledger.export import sections_of, site_file_of
from wrenchtime.ledger.inputs import SiteFiled
from wrenchtime.ledger.reports import MOST_OPEN_TASKS
from wrenchtime.runtime.logs import about
from wrenchtime.runtime.threads import in_thread
from wrenchtime.streams.files import StaleFileError
from wrenchtime.streams.removal import delete_site
from wrenchtime.streams.tokens import Caller

log = logging.getLogger(__name__)
router = guarded_router("sites")


class Filed(Record):
    site: str
    created: bool
    tasks: int
    warnings: tuple[str, ...]


class Sites(Record):
    sites: tuple[str, ...]
    titles: dict[str, str] = Field({}, exclude_if=lambda given: not given, description="Of those that have one.")


@router.get("/me", summary="Whom the token stands for", openapi_extra=open_to(*EVERYBODY))
async def me(request: Request) -> Caller:
    return caller_of(request)


@router.get("/sites", summary="The sites that the caller may see", openapi_extra=open_to(*READERS))
async def list_sites(request: Request) -> Sites:
    own, files = caller_of(request).site, center_of(request).files
    names = tuple(name for name in await files.names() if own in (None, name))
    latest = [await files.latest(name) for name in names]
    return Sites(sites=names, titles={each.site.name: each.site.title for each in latest if each and each.site.title})


@router.put(
    "/sites/{site}",
    summary="Create a site, or apply what differs from its last file",
    status_code=202,
    openapi_extra=open_to("manager") | body_of(Site),
)
async def put_site(request: Request, site: str) -> Filed:
    body = await read_body(request, LARGEST_FILE)
    with hinting_at_lost_lines(request, body):
        document = await work_through(body, lambda: parse_document(body))
        if_match = request.headers.get("if-match")
        return await file_site(center_of(request), caller_of(request), site, document, if_match=if_match)


@router.get(
    "/sites/{site}/setup",
    summary="The sections as they were filed, without tasks or what events have changed; the ETag suits If-Match",
    openapi_extra=open_to(*READERS),
)
async def get_setup(request: Request, site: str) -> Response:
    file = await center_of(request).file(site)
    document = await in_thread(lambda: sections_of(file.site))
    response = json_response(_for_caller(request, document))
    response.headers["ETag"] = f'"{file.revision}"'
    return response


@router.get("/sites/{site}", summary="The site as it stands, as a site file", openapi_extra=open_to(*READERS))
async def get_site(request: Request, site: str) -> Response:
    center = center_of(request)
    latest = (await center.file(site)).site
    await center.catch_up(latest)
    state = await center.state(site, "open", "closed", "presence", "levels", "stock")
    state.site = latest
    document = await in_thread(lambda: site_file_of(state))
    return json_response(_for_caller(request, document))


@router.delete(
    "/sites/{site}",
    summary="Delete a site for good, with its tasks, history and tokens",
    status_code=204,
    openapi_extra=open_to(),
)
async def remove_site(
    request: Request, site: str, confirm: Annotated[str | None, Query(description="The site's name again.")] = None
) -> None:
    center = center_of(request)
    if site not in await center.files.names():
        await center.file(site)
    if confirm != site:
        raise InputError(Fault("confirm", f"must repeat the site's name, as this cannot be undone: ?confirm={site}"))
    await delete_site(center.server, site)
    log.warning("deleted the site", extra=about(site))


def _for_caller(request: Request, document: dict[str, Any]) -> dict[str, Any]:
    if caller_of(request).role != "admin":
        # A webhook's address is often a secret in itself.
        del document["channels"]
    return document


async def file_site(
    center: Center, caller: Caller, name: str, document: Any, *, if_match: str | None = None, starts_plan: bool = False
) -> Filed:
    """Checks a site file against the one before it, and stores it. With `starts_plan`, its `plan` counts even now."""
    warnings = []
    if isinstance(document, dict) and document.get("site") not in (None, name):
        warnings.append(f"the file calls its site {shown(document['site'])}; the name in the address counts")
        document = document | {"site": name}
    for _ in range(ATTEMPTS):
        try:
            site, created = await _store(center, caller, name, document, if_match, starts_plan=starts_plan)
        except StaleFileError:
            continue
        log.info("accepted a site file with %d tasks", len(site.tasks), extra=about(name))
        return Filed(site=name, created=created, tasks=len(site.tasks), warnings=(*warnings, *doubts_about(site)))
    raise StaleFileError(f"the site {name} keeps changing")


async def _store(
    center: Center, caller: Caller, name: str, document: Any, if_match: str | None, *, starts_plan: bool
) -> tuple[Site, bool]:
    before, now = await center.files.latest(name), datetime.now(UTC)
    if if_match is not None:
        tags = {tag.strip().removeprefix("W/").strip('"') for tag in if_match.split(",")}
        if before is None or tags.isdisjoint(("*", before.revision)):
            raise ProblemError(412, "somebody has changed the site since you read it; read it again")
    site = await in_thread(lambda: parse_site(document, now=now, name=name, before=before.site if before else None))
    if starts_plan:
        site = site.with_(plan=parse_site({"plan": document["plan"]}, now=now, name=name).plan)
    if (unfinished := sum(task.status == "open" for task in site.tasks)) > MOST_OPEN_TASKS:
        raise InputError(Fault("tasks", f"has {unfinished:,} that are open; a running site takes {MOST_OPEN_TASKS:,}"))
    if caller.role != "admin":
        _refuse_new_connections(site, before.site if before else None)

    waiting = [*site.tasks, *(routine.task for routine in site.routines)]
    elsewhere = {task for each in waiting for task in each.predecessors} - {task.id for task in site.tasks}
    if before and elsewhere:
        await center.catch_up(before.site)
    earlier = await center.files.known_tasks(name, list(elsewhere))
    await in_thread(lambda: require_sound(site, document, earlier))
    await center.files.store(SiteFiled(kind="site", site=site, received=site.clock.minutes(now)), before)
    return site, before is None


def _refuse_new_connections(site: Site, before: Site | None) -> None:
    """Where the center sends to, and what it listens to on a broker that all sites share, is for an admin to say."""
    if site.channels != (before.channels if before else ()):
        raise ProblemError(403, 'only an admin may set "channels"; leave them out to keep them')
    if {each.topic for each in site.sources} - {None, *(each.topic for each in (before.sources if before else ()))}:
        raise ProblemError(403, 'only an admin may give a source a new "topic"')
