"""The stores: what is on the shelf, what is on its way, and what the open work needs."""

from collections import Counter

from fastapi import Request
from pydantic import Field

from wrenchtime.domain.fields import Record
from wrenchtime.intake.access import READERS, guarded_router, open_to
from wrenchtime.intake.center import center_of
from wrenchtime.ledger.state import SiteState
from wrenchtime.ledger.stock import parts_now

router = guarded_router("parts")


class DeliveryView(Record):
    at: str
    quantity: float


class PartView(Record):
    id: str
    name: str | None
    stock: float
    deliveries: tuple[DeliveryView, ...] = Field(description="Those that have not been received or counted.")
    needed: float = Field(description="By the open work that has not begun.")
    short: float = Field(description="What neither stock nor deliveries cover.")


class Parts(Record):
    parts: tuple[PartView, ...]


@router.get("/sites/{site}/parts", summary="Each part's stock, deliveries and demand", openapi_extra=open_to(*READERS))
async def list_parts(request: Request, site: str) -> Parts:
    center = center_of(request)
    await center.catch_up((await center.file(site)).site)
    return parts_view(await center.state(site, "open", "stock"))


def parts_view(state: SiteState) -> Parts:
    needed: Counter[str] = Counter()
    for record in (each for each in state.open.values() if each.task.parts and not each.has_parts):
        needed.update(record.task.parts)
    text = state.site.clock.text
    views = (
        PartView(
            id=part.id,
            name=part.name,
            stock=part.stock,
            deliveries=tuple(DeliveryView(at=text(each.at), quantity=each.quantity) for each in part.deliveries),
            needed=needed[part.id],
            short=max(0.0, needed[part.id] - part.stock - sum(each.quantity for each in part.deliveries)),
        )
        for part in parts_now(state)
    )
    return Parts(parts=tuple(views))
