"""A technician's own work orders."""

from fastapi import Request
from pydantic import Field

from wrenchtime.domain.errors import shown
from wrenchtime.domain.fields import Record
from wrenchtime.domain.time_off import TimeOff
from wrenchtime.domain.times import HOUR
from wrenchtime.intake.access import READERS, guarded_router, open_to
from wrenchtime.intake.center import Center, center_of, now_at
from wrenchtime.intake.problems import ProblemError
from wrenchtime.intake.views import TaskView, task_view
from wrenchtime.ledger.records import TaskRecord
from wrenchtime.ledger.state import SiteState
from wrenchtime.streams import journal

router = guarded_router("orders")


RECENTLY = 12 * HOUR


class Colleague(Record):
    name: str | None
    busy_with: str | None = Field(description="The title or id of a task that they have started, and this one has not.")


class Orders(Record):
    site: str
    timezone: str
    technician: str
    name: str | None
    orders: tuple[TaskView, ...]
    time_off: tuple[TimeOff, ...]
    colleagues: dict[str, Colleague] = Field(description="Everybody on the crews of these orders.")
    done: tuple[TaskView, ...] = Field(description="What they have finished in the last 12 hours, the latest first.")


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
    now, assignments = now_at(latest), state.schedule.option.assignments
    own = [
        each.task
        for each in assignments
        if technician in each.people or any(technician in leg.technicians for leg in each.legs)
    ]
    records = [each for each in await center.records(site, own, "open") if each.order or each.started]
    closed = await center.records(
        site, await journal.finished_by(center.server, site, technician, now - RECENTLY), "closed"
    )
    return Orders(
        site=site,
        timezone=latest.timezone,
        technician=technician,
        name=latest.technician_by_id[technician].name,
        orders=tuple(task_view(state, each, now) for each in records if not each.task.hold),
        time_off=tuple(each for each in state.schedule.option.time_off if each.technician == technician),
        colleagues=await _colleagues(center, state, technician, records),
        done=tuple(task_view(state, each, now) for each in closed if each.progress == "done"),
    )


async def _colleagues(center: Center, state: SiteState, technician: str, own: list[TaskRecord]) -> dict[str, Colleague]:
    """Work in progress comes first in each one's schedule."""
    schedule, known = state.schedule, state.site.technician_by_id
    crews = (schedule.by_task[each.task.id].people + (each.order.people if each.order else ()) for each in own)
    people = sorted({name for crew in crews for name in crew} & known.keys())
    first = {name: each.task for each in reversed(schedule.option.assignments) for name in each.people}
    records = await center.records(state.site.name, list({first[name] for name in people if name in first}), "open")
    elsewhere = (each for each in records if technician not in each.crew_at_work)
    busy = {name: each.task.title or each.task.id for each in elsewhere for name in each.crew_at_work}
    return {name: Colleague(name=known[name].name, busy_with=busy.get(name)) for name in people}
