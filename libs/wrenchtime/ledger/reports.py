"""What a breakdown, a request, a diagnosis or an update does to a site."""

import itertools
import math
from typing import Any

from wrenchtime.domain.events import TaskEvent
from wrenchtime.domain.fields import LONGEST_ID
from wrenchtime.domain.references import describe_cycle, find_cycle, has_room_for
from wrenchtime.domain.site import Site, folded
from wrenchtime.domain.tasks import Task
from wrenchtime.ledger import progress, retraction
from wrenchtime.ledger.amending import RIVALS, differences, overrides_any
from wrenchtime.ledger.outputs import RefusedError
from wrenchtime.ledger.records import CORRECTION, REPORT, UNDIAGNOSED, Mark, Stamp, TaskRecord
from wrenchtime.ledger.state import SiteState
from wrenchtime.ledger.turn import Turn
from wrenchtime.ledger.unlisted import with_known_asset

MOST_OPEN_TASKS = 50_000
OPENING_TYPES = ("breakdown.reported", "task.requested")

_BEFORE_ANY_REPORT = Stamp(REPORT - 1, 0)
_HALVES = {"hold": "hold_until", "due": "due_working"}
_WORDS = {
    "breakdown.reported": "reported",
    "task.requested": "requested",
    "diagnosis.completed": "diagnosed",
    "task.updated": "updated",
}


def apply_report(turn: Turn, event: TaskEvent) -> str:
    """Returns the id of the task."""
    if (spelled := with_known_asset(turn.state, event.data)) is not event.data:
        event = event.model_copy(update={"data": spelled})
    data, fields = event.data, event.data.given()
    if event.type == "breakdown.reported":
        fields["kind"] = "corrective"
    if data.task is None and (known := _same_breakdown(turn.state, event)):
        _join(turn, known, event)
        return known.task.id

    task = _own_id(turn, event, data.task) if data.task else _free_id(turn.state, str(data.asset))
    _refuse_cycle(turn.state, task, data.predecessors)
    record = turn.state.record(task)
    record = _amend(turn, record, event, fields) if record else _open(turn, task, event, fields)
    if data.status != "open":
        progress.add_mark(
            turn, record, Mark(progress=data.status, at=event.happened, stamp=event.time, basis="reported")
        )
    return task


def _own_id(turn: Turn, event: TaskEvent, number: str) -> str:
    """A breakdown that comes with the number of a different open job gets one of its own, so that neither is lost."""
    ids = itertools.chain([number], (f"{number[: LONGEST_ID - 10]}~{count}" for count in itertools.count(2)))
    unclosed = (each for each in ids if each == number or each not in turn.state.closed)
    task = next(each for each in unclosed if not _is_another_job(turn.state.open.get(each), event))
    if task != number and task not in turn.state.open:
        text = f"a breakdown from {event.source} came with the number of {number}, which is another job; it is {task}"
        turn.write_log("task.renumbered", text, task=task)
        turn.note(turn.state.open[number], "task.renumbered", text)
    return task


def _is_another_job(record: TaskRecord | None, event: TaskEvent) -> bool:
    """Of another asset, or preventive work of another title. What a correction has changed says nothing."""
    if record is None or event.type != "breakdown.reported":
        return False

    def agrees(field: str) -> bool | None:
        old, new = getattr(record.task, field), getattr(event.data, field)
        return folded(old) == folded(new) if old and new and record.stamp_of(field).rank == REPORT else None

    if record.task.corrective:
        return agrees("asset") is False and not agrees("title")
    return agrees("asset") is False or agrees("title") is False


def _refuse_cycle(state: SiteState, task: str, after: tuple[str, ...]) -> None:
    if after:
        waits = {name: record.task.predecessors for name, record in state.open.items() if record.task.after}
        if cycle := find_cycle(waits | {task: after}):
            raise RefusedError(f'"after" {describe_cycle(cycle)}')


def _open(turn: Turn, task: str, event: TaskEvent, fields: dict[str, Any]) -> TaskRecord:
    if len(turn.state.open) >= MOST_OPEN_TASKS:
        raise RefusedError(f"the site already has {MOST_OPEN_TASKS:,} unfinished tasks, which is the most")
    stand_ins = _stand_ins(turn.site, event) if event.type == "breakdown.reported" else {}
    record = TaskRecord(
        task=Task(id=task, **stand_ins | fields),
        reported=event.happened,
        born=event.time,
        stamps={name: _BEFORE_ANY_REPORT for name in stand_ins if name not in fields},
    )
    _refuse_crowded_pin(record.task, fields)
    record = turn.note(record, event.type, f"{_WORDS[event.type]} by {event.source}")
    turn.need_plan(task)
    return record


def _stand_ins(site: Site, breakdown: TaskEvent) -> dict[str, Any]:
    asset = site.asset_by_id.get(breakdown.data.asset or "")
    defaults, data = asset.defaults.given() if asset and asset.defaults else {}, breakdown.data
    overruled = {old for new, old in RIVALS.items() if getattr(data, new)} | ({"crew"} if data.needs else set())
    if asset and asset.defaults and overrides_any(asset.defaults.modes, data.given()):
        overruled.add("modes")
    return {"duration": UNDIAGNOSED} | {name: value for name, value in defaults.items() if name not in overruled}


def _amend(turn: Turn, record: TaskRecord, event: TaskEvent, fields: dict[str, Any]) -> TaskRecord:
    if record.closed and not record.unconfirmed:
        raise RefusedError(f"{record.task.id} is already {record.progress}")
    opening = event.type in OPENING_TYPES
    if event.type == "breakdown.reported" and record.task.urgency == "planned" and "urgency" not in fields:
        fields = fields | {"urgency": _stand_ins(turn.site, event).get("urgency", "emergency")}
    # A new hold or due date replaces all of the old one.
    rest = {
        other: None for name, other in _HALVES.items() if name in fields and getattr(record.task, other) is not None
    }
    amended = record.amended(rest | fields, Stamp(REPORT if opening else CORRECTION, record.time_of(event)))
    _refuse_crowded_pin(amended.task, fields)
    if amended.task.emergency and not record.task.emergency:
        amended = amended.with_(broke_down=event.happened)
    elif opening and event.happened < record.reported:
        amended = amended.with_(reported=event.happened)
    changed = differences(record.task, amended.task)
    what = f"changed {', '.join(changed)}" if changed else "nothing newer than what was known"
    amended = turn.note(amended, event.type, f"{_WORDS[event.type]} by {event.source}: {what}")
    if changed or amended.reported_at != record.reported_at:
        retraction.reconsider(turn, record, amended)
        turn.task_changed(record.task.id, changed if amended.reported_at == record.reported_at else ["reported"])
    return turn.state.record(record.task.id) or amended


def _refuse_crowded_pin(task: Task, fields: dict[str, Any]) -> None:
    if fields.get("pin") and task.pin and not has_room_for(task, task.pin.technicians):
        largest = max(way.crew for way in task.ways())
        raise RefusedError(f'"pin" names {len(task.pin.technicians)} technicians for a crew of {largest}')


def _same_breakdown(state: SiteState, event: TaskEvent) -> TaskRecord | None:
    """The repair that a sensor's report is about: one that is open, or was when the sensor spoke."""
    asset, given = event.data.asset, _stand_ins(state.site, event) | event.data.given()
    stops_asset, planned = given.get("stops_asset", True), given.get("urgency") == "planned"

    def repairs_it(record: TaskRecord) -> bool:
        task = record.task
        return (
            task.asset == asset
            and (task.corrective if planned else task.emergency)
            and (task.stops_asset or not stops_asset)
        )

    if still_open := next(filter(repairs_it, state.open.values()), None):
        return still_open
    return next((each for each in filter(repairs_it, state.closed.values()) if event.time < each.marks[-1].at), None)


def _join(turn: Turn, record: TaskRecord, event: TaskEvent) -> None:
    """A repeat adds only what nobody has said yet, and a higher weight."""
    text, given = f"reported again by {event.source}", event.data.given()
    news = {name: value for name, value in given.items() if record.stamp_of(name) <= Stamp(REPORT, -math.inf)}
    for name in RIVALS.keys() & news.keys():
        if getattr(record.task, RIVALS[name]) and record.stamp_of(RIVALS[name]).rank >= REPORT:
            del news[name]
    if (given.get("weight") or 0) > turn.site.weight_of(record.task) and record.stamp_of("weight").rank <= REPORT:
        news["weight"] = given["weight"]
    if news and not record.closed:
        _amend(turn, record, event, news)
    elif not record.closed and event.happened < record.reported:
        turn.note(record.with_(reported=event.happened), event.type, text)
        turn.need_plan(record.task.id)
    elif all(entry.text != text for entry in record.history):
        turn.note(record, event.type, text)


def _free_id(state: SiteState, asset: str) -> str:
    ids = (f"{asset[: LONGEST_ID - 20]}-breakdown-{number}" for number in itertools.count(1))
    return next(task for task in ids if not state.record(task))
