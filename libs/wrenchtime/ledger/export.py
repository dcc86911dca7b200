"""Writes a running site out as a site file."""

from typing import Any

from wrenchtime.domain.tasks import Task
from wrenchtime.ledger.presence import site_as_staffed
from wrenchtime.ledger.records import TaskRecord
from wrenchtime.ledger.state import SiteState


def site_file_of(state: SiteState) -> dict[str, Any]:
    """With what events have changed, and the approved plan. Without secrets, progress and history."""
    site, known = site_as_staffed(state), state.site.technician_by_id
    records = sorted((*state.open.values(), *state.closed.values()), key=lambda record: record.born)
    ids = {record.task.id for record in records}
    whole = site.with_(tasks=tuple(_as_filed(record, ids) for record in records))
    document = whole.model_dump(mode="json", exclude_unset=True, exclude={"plan", "channels"}, context=site.clock)
    plan = [
        {"task": each.task, "technicians": list(each.technicians)} | _equipment(each.equipment)
        for each in state.schedule.option.assignments
        if each.task in state.open and all(name in known for name in each.technicians)
    ]
    channels = [channel.without_secrets() for channel in site.channels]
    return document | {"origin": site.clock.text(0), "plan": plan, "channels": channels}


def _as_filed(record: TaskRecord, ids: set[str]) -> Task:
    task = record.task
    changes: dict[str, Any] = {"reported": record.reported_at} if task.corrective else {}
    if record.closed:
        changes["status"] = record.progress
    if gone := set(task.predecessors) - ids:
        changes["after"] = task.after_without(gone)
    return task.model_copy(update=changes)


def _equipment(held: dict[str, tuple[int, ...]]) -> dict[str, Any]:
    return {"equipment": {kind: list(units) for kind, units in held.items()}} if held else {}
