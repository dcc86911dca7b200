"""Writes a running site out as a site file."""

from typing import Any

from wrenchtime.domain.plans import Step
from wrenchtime.domain.site import Site
from wrenchtime.domain.tasks import Task
from wrenchtime.domain.time_off import TimeOff
from wrenchtime.ledger.presence import site_before_time_off
from wrenchtime.ledger.records import TaskRecord
from wrenchtime.ledger.state import SiteState
from wrenchtime.ledger.stock import parts_now


def site_file_of(state: SiteState) -> dict[str, Any]:
    """With what events have changed, and the approved plan. Without secrets, progress and history."""
    site, known = site_before_time_off(state), state.site.technician_by_id
    records = sorted((*state.open.values(), *state.closed.values()), key=lambda record: record.born)
    ids = {record.task.id for record in records}
    whole = site.with_(parts=parts_now(state)) if state.stock else site
    document = sections_of(whole) | {"tasks": [_written(site, _as_filed(site, each, ids)) for each in records]}
    plan = [
        _step(site, each)
        for each in state.schedule.option.assignments
        if each.task in state.open and all(name in known for name in each.people)
    ]
    if time_off := [_time_off(site, each) for each in state.answers.promised if each.technician in known]:
        document["time_off"] = time_off
    return document | {"plan": plan}


def sections_of(site: Site) -> dict[str, Any]:
    """All but its tasks and plan, without secrets."""
    apart = {"tasks", "plan", "time_off", "channels"}
    document = site.model_dump(mode="json", exclude_unset=True, exclude=apart, context=site.clock)
    channels = [channel.without_secrets() for channel in site.channels]
    return document | {"origin": site.clock.text(0), "channels": channels}


def _written(site: Site, task: Task) -> dict[str, Any]:
    fields = task.model_dump(mode="json", exclude_unset=True, exclude={"due_working"}, context=site.clock)
    return fields if task.due or task.due_working is None else fields | {"due": {"working": task.due_working}}


def _as_filed(site: Site, record: TaskRecord, ids: set[str]) -> Task:
    task = record.task
    changes: dict[str, Any] = {"reported": record.reported_at} if task.corrective or task.due_working else {}
    if task.parts and (record.has_parts or not task.parts.keys() <= site.part_by_id.keys()):
        listed = {name: quantity for name, quantity in task.parts.items() if name in site.part_by_id}
        changes["parts"] = {} if record.has_parts else listed
    if record.closed:
        changes["status"] = record.progress
    if gone := set(task.predecessors) - ids:
        changes["after"] = task.after_without(gone)
    if task.project and task.project not in site.project_by_id:
        changes["project"] = None
    return task.model_copy(update=changes)


def _step(site: Site, step: Step) -> dict[str, Any]:
    more = {
        "equipment": {kind: list(units) for kind, units in step.equipment.items()} or None,
        "mode": step.mode,
        "trainees": list(step.trainees) or None,
        "handovers": [list(crew) for crew in step.handovers] or None,
        "call_outs": list(step.call_outs) or None,
        "held_start": None if step.held_start is None else site.clock.instant(step.held_start).isoformat(),
    }
    given = {name: value for name, value in more.items() if value is not None}
    return {"task": step.task, "technicians": list(step.technicians)} | given


def _time_off(site: Site, promise: TimeOff) -> dict[str, Any]:
    start = site.clock.instant(promise.span[0]).isoformat()
    return {"technician": promise.technician, "id": promise.id, "start": start}
