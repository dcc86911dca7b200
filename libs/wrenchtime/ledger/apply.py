"""Applies one event to a site, whatever order events come in."""

from wrenchtime.domain.events import (
    CountEvent,
    Event,
    PresenceEvent,
    ProgressEvent,
    ReadingEvent,
    ReceiptEvent,
    TaskEvent,
    task_named_by,
)
from wrenchtime.domain.times import WEEK
from wrenchtime.ledger import (
    holds,
    meters,
    presence,
    progress,
    reopening,
    reports,
    retraction,
    rights,
    stock,
    work_orders,
)
from wrenchtime.ledger.outputs import Outcome, RefusedError
from wrenchtime.ledger.records import TaskRecord
from wrenchtime.ledger.starts import expected_manning
from wrenchtime.ledger.state import EarlyEvents
from wrenchtime.ledger.turn import Turn

LONGEST_WAIT = WEEK


def apply_event(turn: Turn, event: Event) -> None:
    """Applies the event, holds it until it can be applied, or refuses it, and records which."""
    with turn.because_of([event.id]):
        try:
            rights.require_holder(turn, event)
            task = _apply(turn, event)
        except RefusedError as refusal:
            refuse(turn, event, str(refusal))
            return
    if task is not None:
        apply_early_events(turn, task)


def apply_early_events(turn: Turn, task: str) -> None:
    """Those that waited for a task, or for its work order."""
    record = turn.state.record(task) if turn.state.early else None
    for name in (task, record.task.work_order) if record else ():
        if name in turn.state.early:
            for event in sorted(turn.state.early.pop(name).events, key=lambda each: each.time):
                apply_event(turn, event)


def give_up_on_early_events(turn: Turn) -> None:
    for task, early in list(turn.state.early.items()):
        if turn.now - early.events[-1].received > LONGEST_WAIT:
            del turn.state.early[task]
            for event in early.events:
                refuse(turn, event, f"after a week, {_reason_to_wait(turn, event, task)}")


def refuse(turn: Turn, event: Event, reason: str) -> None:
    task = task_named_by(event)
    turn.outcomes.append(_outcome(event, "refused", task, reason))
    with turn.because_of([event.id]):
        turn.write_log("event.refused", f"{event.type} from {event.source} was refused: {reason}", task=task)


def _apply(turn: Turn, event: Event) -> str | None:
    """Returns the task that the event was applied to."""
    task = task_named_by(event)
    if isinstance(event, TaskEvent | ProgressEvent) and (operations := _operations_named(turn, event)):
        _apply_to_each(turn, work_orders.for_each_operation(event, operations))
        turn.outcomes.append(_outcome(event, "applied", task))
        return None
    if task is not None and (reason := _reason_to_wait(turn, event, task)):
        held = turn.state.early[task].events if task in turn.state.early else ()
        turn.state.early[task] = EarlyEvents(events=(*held, event))
        turn.outcomes.append(_outcome(event, "waiting", task, reason))
        return None
    applied_to = _take_effect(turn, event)
    clash = f"{task} is another job, so this one is {applied_to}" if task not in (None, applied_to) else None
    turn.outcomes.append(_outcome(event, "applied", applied_to, clash))
    return applied_to


def _take_effect(turn: Turn, event: Event) -> str | None:
    task = task_named_by(event)
    match event:
        case TaskEvent():
            task = reports.apply_report(turn, event)
        case ProgressEvent():
            _apply_progress(turn, event)
        case PresenceEvent():
            if away := presence.apply_presence(turn, event):
                retraction.retract_work_during(turn, event.data.technician, away)
        case CountEvent() | ReceiptEvent():
            stock.apply_stock_event(turn, event)
        case ReadingEvent():
            meters.apply_reading(turn, event)
    if task is not None:
        holds.keep_to_hold(turn, task)
    return task


def _apply_progress(turn: Turn, event: ProgressEvent) -> None:
    record = turn.state.record(event.data.task)
    assert record is not None
    match event.type:
        case "task.held" | "task.released":
            holds.apply_hold(turn, record, event)
        case "task.reopened":
            reopening.apply_reopening(turn, record, event)
        case "task.extended":
            progress.apply_extension(turn, record, event)
        case _:
            progress.apply_progress(turn, event)


def _operations_named(turn: Turn, event: TaskEvent | ProgressEvent) -> list[TaskRecord]:
    name = event.data.task
    if name is None or event.type in reports.OPENING_TYPES or turn.state.record(name):
        return []
    return work_orders.operations_of(turn.state, name)


def _apply_to_each(turn: Turn, events: list[TaskEvent | ProgressEvent]) -> None:
    """To all or to none: a refusal shows in the trial."""
    for attempt in (turn.fork(), turn):
        for event in events:
            if reason := _reason_to_wait(attempt, event, event.data.task or ""):
                raise RefusedError(reason)
            _take_effect(attempt, event)


def _reason_to_wait(turn: Turn, event: Event, task: str) -> str | None:
    record = turn.state.record(task)
    if record is None:
        return None if event.type in reports.OPENING_TYPES else f"the task {task} has not been reported yet"
    if isinstance(event, ProgressEvent) and event.type == "task.started" and not record.closed:
        needs_people = all(way.least_crew for way in record.way.ways())
        crew = event.data.technicians or expected_manning(turn, record).technicians
        return None if crew or not needs_people else f"the event names no technicians, and {task} has no crew yet"
    return None


def _outcome(event: Event, status: str, task: str | None, reason: str | None = None) -> Outcome:
    return Outcome.model_validate(
        {"id": event.id, "source": event.source, "type": event.type, "status": status, "task": task, "reason": reason}
    )
