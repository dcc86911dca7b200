"""A technician's own work orders."""

from fastapi import Request

from wrenchtime.domain.errors import shown
from wrenchtime.domain.fields import Record
from wrenchtime.domain.time_off import TimeOff
from wrenchtime.intake.access import READERS, guarded_router, open_to
from wrenchtime.intake.center import center_of, now_at
from wrenchtime.intake.problems import ProblemError
from wrenchtime.intake.views import TaskView, task_view

router = guarded_router("orders")


class Orders(Record):
    site: str
    timezone: str
    technician: str
    name: str | None
    orders: tuple[TaskView, ...]
    time_off: tuple[TimeOff, ...]


@router.get(
    "/sites/{site}/technicians/{technician:path}/orders",
    summary="The work that a technician has been sent or has started, in order",
    openapi_extra=open_to(*READERS, "technician"),
)
async def get_orders(request: Request, site: str, technician: str) -> Orders:
    center = center_of(request)
    latest = (await center.file(site)).site
    if technician not in latest.technician_by_id:
        raise ProblemError(404, f"there is no technician {shown(technician)}")
    await center.catch_up(latest)
    state = await center.state_for_views(latest)
    own = [each.task for each in state.schedule.option.assignments if technician in each.people]
    records = await center.records(site, own, "open")
    orders = tuple(task_view(state, each, now_at(latest)) for each in records if each.order or each.started)
    name = latest.technician_by_id[technician].name
    time_off = tuple(each for each in state.schedule.option.time_off if each.technician == technician)
    return Orders(
        site=site, timezone=latest.timezone, technician=technician, name=name, orders=orders, time_off=time_off
    )
