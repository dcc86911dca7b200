"""An event that names a work order, in place of a task, is about its operations."""

from collections.abc import Iterable
from graphlib import TopologicalSorter

from wrenchtime.domain.events import ProgressEvent, TaskEvent
from wrenchtime.ledger.outputs import RefusedError
from wrenchtime.ledger.records import TaskRecord
from wrenchtime.ledger.state import SiteState

_OF_ONE_OPERATION = ("duration", "after", "modes", "parts", "actual")


def operations_of(state: SiteState, work_order: str) -> list[TaskRecord]:
    records = (*state.closed.values(), *state.open.values())
    return in_sequence(each for each in records if each.task.work_order == work_order)


def in_sequence(operations: Iterable[TaskRecord]) -> list[TaskRecord]:
    """The closed ones as they were closed, then each of the others after those that it waits for."""
    found = {each.task.id: each for each in operations}
    closed = sorted((each for each in found.values() if each.closed), key=lambda each: each.marks[-1].at)
    waits = {name: each.task.predecessors for name, each in found.items() if not each.closed}
    return [*closed, *(found[name] for name in TopologicalSorter(waits).static_order() if name in waits)]


def for_each_operation(
    event: TaskEvent | ProgressEvent, operations: list[TaskRecord]
) -> list[TaskEvent | ProgressEvent]:
    """Raises `RefusedError` if it bears on none of them."""
    name, unfinished = event.data.task, [each for each in operations if not each.closed]
    started = [each for each in unfinished if each.started]
    if isinstance(event, TaskEvent) and (own := [each for each in _OF_ONE_OPERATION if each in event.data.given()]):
        raise RefusedError(f'{name} is a work order; give "{own[0]}" for one of its operations')
    match event.type:
        case "task.reopened":
            meant, lack = [each for each in operations if each.closed], "is not closed"
        case "task.paused" | "task.extended":
            meant, lack = started, "has no operation in progress"
        case "task.started":
            meant, lack = started[:1] or unfinished[:1], "is already closed"
        case _:
            meant, lack = unfinished, "is already closed"
    if not meant:
        raise RefusedError(f"the work order {name} {lack}")
    return [
        event.model_copy(update={"data": event.data.model_copy(update={"task": each.task.id} | news)})
        for each, news in zip(meant, _shares(event, meant), strict=True)
    ]


def _shares(event: TaskEvent | ProgressEvent, meant: list[TaskRecord]) -> list[dict[str, object]]:
    """Minutes that are given for the whole are shared out by the operations' estimates."""
    if isinstance(event, TaskEvent):
        return [{} for _ in meant]
    actual, remaining, whole = event.data.actual, event.data.remaining, sum(each.task.duration.mean for each in meant)
    shares = [each.task.duration.mean / whole if whole else 1 / len(meant) for each in meant]
    return [
        {"actual": actual and actual * share, "remaining": remaining and remaining.scaled(share)} for share in shares
    ]
