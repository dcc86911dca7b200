"""One search over all of a site's tasks, and the names of its assets."""

from typing import Annotated
from weakref import WeakKeyDictionary

from fastapi import Query, Request, Response

from wrenchtime.domain.fields import Record
from wrenchtime.domain.site import Site
from wrenchtime.intake.access import READERS, guarded_router, open_to
from wrenchtime.intake.bodies import json_response
from wrenchtime.intake.center import Center, center_of, now_at
from wrenchtime.intake.task_index import Indexed, TaskIndex, folded
from wrenchtime.intake.views import Status, TaskView, task_view
from wrenchtime.runtime.threads import in_thread

router = guarded_router("search")

_indexes: WeakKeyDictionary[Center, dict[str, TaskIndex]] = WeakKeyDictionary()


class Found(Record):
    tasks: tuple[TaskView, ...]
    total: int


class AssetName(Record):
    id: str
    name: str | None


class AssetNames(Record):
    assets: tuple[AssetName, ...]


@router.get(
    "/sites/{site}/search",
    summary="Tasks, open or closed, that have all of these words in their text, their asset or their crew",
    response_model=Found,
    openapi_extra=open_to(*READERS),
)
async def search(
    request: Request,
    site: str,
    words: Annotated[str, Query(max_length=500, description="Capitals and accents do not count.")] = "",
    status: Annotated[list[Status] | None, Query()] = None,
    skip: Annotated[int, Query(ge=0)] = 0,
    limit: Annotated[int, Query(ge=1, le=200)] = 50,
) -> Response:
    center = center_of(request)
    latest = (await center.file(site)).site
    await center.catch_up(latest)
    tasks = await _indexes.setdefault(center, {}).setdefault(site, TaskIndex()).tasks(center, site)
    found = await in_thread(lambda: _matching(latest, tasks, words, status))
    records = await center.records(site, [each.id for each in found[skip : skip + limit]], "open", "closed")
    state = await center.state_for_views(latest)
    page = Found(tasks=tuple(task_view(state, each, now_at(latest)) for each in records), total=len(found))
    return json_response(page.model_dump_json().encode())


@router.get(
    "/sites/{site}/asset-names",
    summary="The assets that a breakdown can be reported on",
    openapi_extra=open_to(*READERS, "technician"),
)
async def get_asset_names(request: Request, site: str) -> AssetNames:
    assets = (await center_of(request).file(site)).site.assets
    return AssetNames(assets=tuple(AssetName(id=each.id, name=each.name) for each in assets if not each.retired))


def _matching(site: Site, tasks: list[Indexed], words: str, statuses: list[Status] | None) -> list[Indexed]:
    """A task whose id is just what was typed comes first."""
    found = [each for each in tasks if not statuses or each.status in statuses]
    for word in folded(words).split():
        assets = {each for each in {task.asset for task in found} if each and word in _words_of_asset(site, each)}
        people = {each.id for each in site.technicians if word in folded(f"{each.id} {each.name or ''}")}
        found = [each for each in found if word in each.words or each.asset in assets or people & {*each.people}]
    return sorted(found, key=lambda each: each.id != words.strip())


def _words_of_asset(site: Site, asset: str) -> str:
    """A line's name also finds the work on its machines."""
    return folded(" ".join([asset, *(f"{each.id} {each.name or ''}" for each in site.lineage(asset))]))
