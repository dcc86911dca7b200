"""Brings closed work back, with its history."""

from wrenchtime.domain.events import ProgressEvent
from wrenchtime.domain.references import describe_cycle, find_cycle
from wrenchtime.ledger import progress, retraction
from wrenchtime.ledger.outputs import RefusedError
from wrenchtime.ledger.records import CORRECTION, Mark, Stamp, TaskRecord
from wrenchtime.ledger.turn import Turn


def apply_reopening(turn: Turn, record: TaskRecord, event: ProgressEvent) -> None:
    """The work that was done stands. Without `remaining`, so does what was left of its estimate."""
    name, remaining = record.task.id, event.data.remaining
    if not record.closed and event.undated:
        raise RefusedError(f"{name} is not closed")
    if not record.closed:
        # The news of its closing may be still to come, and must then not close it.
        turn.note(record.with_(reopened=event.time), event.type, f"reopened by {event.source}, though it was open")
        return
    end = record.marks[-1]
    if end.basis == "reported" and not event.undated and event.time < end.stamp:
        raise RefusedError(f"{name} was closed after that")

    waits = {task: each.task.predecessors for task, each in turn.state.open.items() if each.task.after}
    if cycle := find_cycle(waits | {name: record.task.predecessors}):
        raise RefusedError(f'with {name} open, "after" {describe_cycle(cycle)}')

    marks, stamp = record.marks[:-1], max(event.time, end.stamp)
    if marks:
        marks = (*marks, Mark(progress="paused", at=end.at, stamp=end.stamp, basis="reported", remaining=remaining))
    task = record.task.model_copy(update={"status": "open", "actual": None})
    # Its crew took the order to be over, so they are told again.
    order = record.order and record.order.model_copy(update={"wording": ""})
    after = record.with_(task=task, marks=marks, closing=None, reopened=stamp, order=order, alerted=())
    if remaining is not None and not marks:
        modes = {"modes": tuple(each.model_copy(update={"duration": None}) for each in task.modes)}
        after = after.amended({"duration": remaining} | (modes if task.modes else {}), Stamp(CORRECTION, stamp))
    reason = event.data.reason or event.data.notes
    after = turn.note(after, event.type, f"reopened by {event.source}{f': {reason}' if reason else ''}")
    progress.note_consequences(turn, record, after)
    retraction.retract_successors(turn, name)
    turn.need_plan()
