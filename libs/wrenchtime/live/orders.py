"""When a work order is sent, updated or withdrawn."""

import hashlib
from collections.abc import Collection

from wrenchtime.domain.plans import Assignment
from wrenchtime.domain.site import Site
from wrenchtime.domain.tasks import Task
from wrenchtime.ledger.orders import Order
from wrenchtime.ledger.records import Handover, TaskRecord
from wrenchtime.ledger.turn import Turn, mode_in_words, mode_name, names
from wrenchtime.live import notices
from wrenchtime.live.assumptions import ROUNDING

ASSIGNED, UPDATED, WITHDRAWN = "work_order.assigned", "work_order.updated", "work_order.withdrawn"

HANDOVERS_KEPT = 5


def dispatch(turn: Turn, pauses: Collection[str] = ()) -> None:
    """Brings what technicians were told into line with the schedule.

    One whose times only the clock has moved hears of no more than their next order.
    """
    state, retimed = turn.state, set(turn.state.planning.retimed)
    if retimed:
        state.update_planning(retimed=())
    # A task that has dropped out a moment before a round is likely to come back to the same crew.
    round_to_come = state.planning.need and state.site.policy.approval != "manual" and not state.proposal
    for name, record in list(state.open.items()):
        if record.order and name not in state.schedule.by_task and (name in state.schedule.tasks or not round_to_come):
            _withdraw(turn, record, "it is no longer in your plan")

    has_next: set[str] = set()
    for assignment in state.schedule.option.assignments:
        record = state.open[assignment.task]
        is_next = not record.started and not has_next.issuperset(assignment.people)
        if is_next:
            has_next.update(assignment.people)
        if record.order is None:
            if assignment.technicians and _due_to_be_sent(turn, record, assignment):
                _send(turn, record, assignment, None)
        elif set(record.order.technicians) != set(assignment.technicians):
            _send(turn, record, assignment, f"its crew is now {names(assignment.technicians)}")
        elif assignment.task in pauses:
            _send(turn, record, assignment, "pause it for more urgent work")
        elif record.order.mode != assignment.mode and assignment.mode is not None:
            _send(turn, record, assignment, f"it is now done in {mode_in_words(record.task, assignment.mode)}")
        elif record.order.trainees != assignment.trainees:
            trainees = f"its trainee is now {names(assignment.trainees)}"
            _send(turn, record, assignment, trainees if assignment.trainees else "it no longer has a trainee")
        elif record.order.wording != _wording(state.site, record.task, assignment.mode):
            _send(turn, record, assignment, "its details changed")
        elif (is_next or not retimed.isdisjoint(assignment.people)) and _moved(turn, record, record.order, assignment):
            _send(turn, record, assignment, "its times changed")


def pass_on_new_text(turn: Turn) -> None:
    """At once, unless a round is to come, which may have more to tell."""
    state = turn.state
    for task, causes in turn.reworded.items():
        record, assignment = state.open.get(task), state.schedule.by_task.get(task)
        outdated = (
            record and record.order and record.order.wording != _wording(state.site, record.task, record.order.mode)
        )
        if record and assignment and outdated and not state.planning.busy:
            with turn.because_of(causes):
                _send(turn, record, assignment, "its details changed")
    if turn.reworded:
        state.schedule = state.schedule.model_copy(update={"version": state.schedule.version + 1})
        turn.reworded = {}


def withdraw_closed_work(turn: Turn) -> None:
    """Cancelled work is withdrawn at once, and so is work that others finished."""
    for task in sorted(turn.closed):
        record = turn.state.closed.get(task)
        if record is None or record.order is None:
            continue
        workers = {name for mark in record.marks for name in mark.technicians}
        with turn.because_of(record.history[-1].causes):
            if record.progress == "cancelled":
                _withdraw(turn, record, "it was cancelled")
            elif workers and workers.isdisjoint(record.order.technicians):
                _withdraw(turn, record, f"it was done by {names(sorted(workers))}")
    turn.closed.clear()


def sets_out_at(assignment: Assignment) -> float:
    """An order's notice counts up to when its crew must leave for it."""
    return assignment.likely_start - assignment.wait - (max(assignment.travel.values()) if assignment.travel else 0.0)


def _due_to_be_sent(turn: Turn, record: TaskRecord, assignment: Assignment) -> bool:
    return record.task.corrective or sets_out_at(assignment) - turn.now <= turn.site.policy.notice + ROUNDING


def _moved(turn: Turn, record: TaskRecord, order: Order, assignment: Assignment) -> bool:
    tolerance = turn.site.policy.tolerance + ROUNDING
    finish_moved = abs(assignment.likely_finish - order.finish) > tolerance
    if record.started:
        # A crew at work knows better than we do how it is going, unless the estimate itself has changed.
        return finish_moved and record.task.duration != order.duration
    return finish_moved or abs(assignment.likely_start - order.start) > tolerance


def _send(turn: Turn, record: TaskRecord, assignment: Assignment, reason: str | None) -> None:
    """One message to each technician who had the task or has it now."""
    old = record.order
    new = Order(
        technicians=assignment.technicians,
        start=assignment.likely_start,
        finish=assignment.likely_finish,
        duration=record.task.duration,
        wording=_wording(turn.site, record.task, assignment.mode),
        mode=assignment.mode,
        trainees=assignment.trainees,
        travel=assignment.travel,
    )
    told = old.people if old else ()
    for name in told:
        if old and name not in new.people:
            record = _tell(turn, record, WITHDRAWN, name, old, reason)
    for name in new.people:
        record = _tell(turn, record, *((UPDATED, name, new, reason) if name in told else (ASSIGNED, name, new, None)))
    if set(old.technicians if old else ()) != set(new.technicians):
        record = record.with_(handovers=(*record.handovers[1 - HANDOVERS_KEPT :], Handover(turn.now, new.technicians)))
    turn.state.put(record.with_(order=new if new.technicians else None))


def _withdraw(turn: Turn, record: TaskRecord, reason: str) -> None:
    order = record.order
    assert order is not None
    for name in order.people:
        record = _tell(turn, record, WITHDRAWN, name, order, reason)
    turn.state.put(record.with_(order=None))


def _tell(turn: Turn, record: TaskRecord, kind: str, name: str, order: Order, reason: str | None) -> TaskRecord:
    task, clock, revision = record.task, turn.site.clock, record.revision + 1
    data = {
        "task": task.id,
        "technician": name,
        "revision": revision,
        "planned_start": clock.text(order.start),
        "planned_finish": clock.text(order.finish),
        "title": task.title,
        "asset": task.asset,
        "notes": task.notes,
        "links": task.links or [],
        "kind": task.kind,
        "crew": list(order.technicians),
        "trainees": list(order.trainees),
        "role": "trainee" if name in order.trainees else "crew",
        "mode": order.mode,
        "mode_name": mode_name(task, order.mode),
        "location": turn.site.location_of(task),
        "travel": round(order.travel.get(name, 0.0), 2),
        "reason": reason,
    }
    notices.send(turn, kind, task.id, (record.born, revision), name, data)
    text = {
        ASSIGNED: f"order sent to {name}, for {clock.spoken(order.start)}",
        UPDATED: f"order updated for {name}, for {clock.spoken(order.start)}: {reason}",
        WITHDRAWN: f"order withdrawn from {name}: {reason}",
    }[kind]
    return turn.note(record.with_(revision=revision, told=tuple(dict.fromkeys((*record.told, name)))), kind, text)


def _wording(site: Site, task: Task, mode: int | None) -> str:
    # What a task does not have stays out, or every order that an earlier release sent would be sent again.
    more = filter(None, (site.location_of(task), mode_name(task, mode)))
    text = repr((task.title, task.asset, task.notes, task.links, *more))
    return hashlib.blake2s(text.encode(errors="backslashreplace"), digest_size=8).hexdigest()
