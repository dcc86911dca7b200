"""Tasks, with their status, history and reasons."""

from typing import Annotated, Any

from fastapi import Query, Request, Response

from wrenchtime.domain.errors import shown
from wrenchtime.domain.fields import Record
from wrenchtime.intake.access import READERS, guarded_router, open_to
from wrenchtime.intake.bodies import json_response
from wrenchtime.intake.center import center_of, now_at
from wrenchtime.intake.problems import ProblemError
from wrenchtime.intake.views import HistoryLine, Status, TaskView, history_line, status_of, task_view
from wrenchtime.ledger.records import TaskRecord
from wrenchtime.runtime.threads import in_thread
from wrenchtime.streams.keys import site_key

router = guarded_router("tasks")

PAGE = 1000


class TaskPage(Record):
    tasks: tuple[TaskView, ...]
    next: str | None


class TaskDetail(TaskView):
    history: tuple[HistoryLine, ...]
    reasons: dict[str, Any]
    promise: dict[str, str] | None


@router.get("/sites/{site}/tasks", summary="Tasks by id", response_model=TaskPage, openapi_extra=open_to(*READERS))
async def list_tasks(
    request: Request,
    site: str,
    after: str | None = None,
    status: Annotated[list[Status] | None, Query()] = None,
    work_order: Annotated[str | None, Query(description="Only the operations of this one.")] = None,
    limit: Annotated[int, Query(ge=1, le=PAGE)] = PAGE,
) -> Response:
    center = center_of(request)
    latest = (await center.file(site)).site
    await center.catch_up(latest)
    state, client = await center.state_for_views(latest), await center.server.client()
    hashes = ("open", "closed") if not status or {"done", "cancelled"}.intersection(status) else ("open",)

    found: list[TaskRecord] = []
    start = b"-" if after is None else b"(" + after.encode(errors="replace")
    while len(found) <= limit and (ids := await client.zrangebylex(site_key(site, "tasks"), start, "+", 0, PAGE + 1)):
        records = await center.records(site, ids, *hashes)
        records = [record for record in records if work_order in (None, record.task.work_order)]
        found += [record for record in records if not status or status_of(state, record) in status]
        start = b"(" + ids[-1]

    def render() -> bytes:
        views = tuple(task_view(state, record, now_at(latest)) for record in found[:limit])
        return TaskPage(tasks=views, next=views[-1].id if len(found) > limit else None).model_dump_json().encode()

    return json_response(await in_thread(render))


@router.get(
    "/sites/{site}/tasks/{task:path}",
    summary="One task, with its history and the reasons for its place in the plan",
    openapi_extra=open_to(*READERS),
)
async def get_task(request: Request, site: str, task: str) -> TaskDetail:
    center = center_of(request)
    latest = (await center.file(site)).site
    reply = await center.inquire(latest, task)
    records = await center.records(site, [task.encode(errors="replace")], "open", "closed")
    if not records:
        raise ProblemError(404, f"there is no task {shown(task)}")
    state, record, explained = await center.state_for_views(latest), records[0], reply.body if reply else {}
    view = task_view(state, record, now_at(latest))
    return TaskDetail(
        **view.model_dump(),
        history=tuple(history_line(entry, latest.clock) for entry in record.history),
        reasons=explained.get("reasons") or _plain_reasons(view),
        promise=explained.get("promise"),
    )


def _plain_reasons(view: TaskView) -> dict[str, Any]:
    """For a task that has no place in the plan to explain."""
    if view.unplanned:
        return {"unplanned": view.unplanned}
    return {"waits_for": "a plan that holds it to be approved"} if view.status == "open" else {}
