"""Each asset's downtime, labour and availability this month."""

from fastapi import Request
from pydantic import Field

from wrenchtime.domain.errors import shown
from wrenchtime.domain.fields import Record
from wrenchtime.domain.spellings import Spellings
from wrenchtime.intake.access import READERS, guarded_router, open_to
from wrenchtime.intake.center import Center, center_of, now_at
from wrenchtime.intake.problems import ProblemError
from wrenchtime.ledger.downtime import Availability, availabilities
from wrenchtime.ledger.state import SiteState
from wrenchtime.runtime.threads import in_thread

router = guarded_router("assets")


class AssetView(Record):
    """Durations are minutes of its opening hours in this calendar month."""

    id: str
    name: str | None
    parent: str | None
    retired: bool
    month: str
    down: bool
    downtime: float
    labour: float
    availability: float = Field(description="For the whole month, if it has no more downtime.")
    availability_so_far: float
    contract: float | None
    allowance_left: float | None


class Assets(Record):
    assets: tuple[AssetView, ...]


@router.get("/sites/{site}/assets", summary="Every asset's month so far", openapi_extra=open_to(*READERS))
async def list_assets(request: Request, site: str) -> Assets:
    return Assets(assets=await _views(center_of(request), site))


@router.get("/sites/{site}/assets/{asset:path}", summary="One asset's month so far", openapi_extra=open_to(*READERS))
async def get_asset(request: Request, site: str, asset: str) -> AssetView:
    center = center_of(request)
    meant = Spellings((await center.file(site)).site).asset(asset)
    for view in await _views(center, site):
        if view.id in (asset, meant):
            return view
    raise ProblemError(404, f"there is no asset {shown(asset)}")


async def _views(center: Center, site: str) -> tuple[AssetView, ...]:
    """Those that the site lists, then those that only its tasks name."""
    await center.catch_up((await center.file(site)).site)
    state = await center.state(site, "open", "closed")
    named = sorted({each.task.asset for each in (*state.open.values(), *state.closed.values()) if each.task.asset})
    months = await in_thread(lambda: availabilities(state, now_at(state.site), [*state.site.asset_by_id, *named]))
    return tuple(_view(state, name, month) for name, month in months.items())


def _view(state: SiteState, name: str, month: Availability) -> AssetView:
    asset = state.site.asset_by_id.get(name)
    return AssetView(
        id=name,
        name=asset.name if asset else None,
        parent=asset.parent if asset else None,
        retired=any(each.retired for each in state.site.lineage(name)),
        month=state.site.clock.text(month.month[0])[:7],
        down=month.down,
        downtime=round(month.downtime, 2),
        labour=round(month.labour, 2),
        availability=round(month.availability, 6),
        availability_so_far=round(month.availability_so_far, 6),
        contract=asset.availability if asset else None,
        allowance_left=None if month.allowance_left is None else round(month.allowance_left, 2),
    )
