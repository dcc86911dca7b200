"""Work orders, each as one, with its operations."""

from collections.abc import Sequence
from datetime import datetime

from fastapi import Request
from pydantic import Field

from wrenchtime.domain.errors import shown
from wrenchtime.domain.fields import Record
from wrenchtime.intake.access import READERS, guarded_router, open_to
from wrenchtime.intake.center import center_of, now_at
from wrenchtime.intake.problems import ProblemError
from wrenchtime.intake.views import Status, TaskView, task_view
from wrenchtime.ledger.records import TaskRecord
from wrenchtime.ledger.state import SiteState
from wrenchtime.ledger.work_orders import in_sequence
from wrenchtime.runtime.threads import in_thread

router = guarded_router("work orders")

_PRECEDENCE: tuple[Status, ...] = ("started", "held", "paused", "sent", "planned", "open", "done", "cancelled")


class WorkOrderView(Record):
    id: str
    status: Status = Field(description=f"The first of these that an operation has: {', '.join(_PRECEDENCE)}.")
    technicians: tuple[str, ...]
    planned_start: str | None = Field(description="Of its unfinished operations.")
    planned_finish: str | None = Field(description="Null while an unfinished operation has no place in the plan.")
    operations: tuple[TaskView, ...]


class WorkOrders(Record):
    work_orders: tuple[WorkOrderView, ...]


@router.get("/sites/{site}/work-orders", summary="The unfinished work orders", openapi_extra=open_to(*READERS))
async def list_work_orders(request: Request, site: str) -> WorkOrders:
    state, grouped = await _grouped(request, site)
    unfinished = sorted(name for name, records in grouped.items() if not all(each.closed for each in records))
    now = now_at(state.site)
    views = await in_thread(lambda: tuple(work_order_view(state, name, grouped[name], now) for name in unfinished))
    return WorkOrders(work_orders=views)


@router.get("/sites/{site}/work-orders/{work_order:path}", summary="One work order", openapi_extra=open_to(*READERS))
async def get_work_order(request: Request, site: str, work_order: str) -> WorkOrderView:
    state, grouped = await _grouped(request, site)
    if work_order not in grouped:
        raise ProblemError(404, f"there is no work order {shown(work_order)}")
    return work_order_view(state, work_order, grouped[work_order], now_at(state.site))


def work_order_view(state: SiteState, name: str, records: Sequence[TaskRecord], now: float) -> WorkOrderView:
    operations = tuple(task_view(state, each, now) for each in in_sequence(records))
    unfinished = [each for each in operations if each.closed_at is None]
    starts = [each.planned_start for each in unfinished if each.planned_start]
    finishes = [each.planned_finish for each in unfinished if each.planned_finish]
    whole = len(finishes) == len(unfinished)
    return WorkOrderView(
        id=name,
        status=min((each.status for each in operations), key=_PRECEDENCE.index),
        technicians=tuple(dict.fromkeys(technician for each in operations for technician in each.technicians)),
        planned_start=min(starts, key=datetime.fromisoformat, default=None),
        planned_finish=max(finishes, key=datetime.fromisoformat, default=None) if whole else None,
        operations=operations,
    )


async def _grouped(request: Request, site: str) -> tuple[SiteState, dict[str, list[TaskRecord]]]:
    center = center_of(request)
    await center.catch_up((await center.file(site)).site)
    state, grouped = await center.state(site, "open", "closed"), dict[str, list[TaskRecord]]()
    for record in (*state.closed.values(), *state.open.values()):
        if record.task.work_order:
            grouped.setdefault(record.task.work_order, []).append(record)
    return state, grouped
