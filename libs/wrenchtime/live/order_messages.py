"""What a work order says, and the messages that carry it to each of its people."""

import hashlib
from collections.abc import Collection, Iterable

from wrenchtime.domain.plans import Assignment
from wrenchtime.domain.site import Site
from wrenchtime.domain.tasks import Task
from wrenchtime.ledger.orders import Order, OrderLeg
from wrenchtime.ledger.outputs import ASSIGNED, UPDATED, WITHDRAWN
from wrenchtime.ledger.records import Handover, TaskRecord
from wrenchtime.ledger.turn import Turn, mode_name
from wrenchtime.live import notices

HANDOVERS_KEPT = 5


def people_of(assignment: Assignment) -> tuple[str, ...]:
    """With those who take it over."""
    later = (name for leg in assignment.legs for name in leg.technicians)
    return tuple(dict.fromkeys((*assignment.people, *later))) if assignment.legs else assignment.people


def order_for(site: Site, record: TaskRecord, assignment: Assignment) -> Order:
    legs = [OrderLeg(each.technicians, each.likely_start, each.likely_finish) for each in assignment.legs]
    return Order(
        technicians=assignment.technicians,
        start=assignment.likely_start,
        finish=assignment.likely_finish,
        duration=record.task.duration,
        wording=wording_of(site, record.task, assignment.mode),
        mode=assignment.mode,
        trainees=assignment.trainees,
        travel=assignment.travel,
        legs=(legs[0]._replace(start=assignment.likely_start), *legs[1:]) if legs else (),
        call_outs=assignment.call_outs,
    )


def wording_of(site: Site, task: Task, mode: int | None) -> str:
    # What a task does not have stays out, or every order that an earlier release sent would be sent again.
    more = filter(None, (site.location_of(task), mode_name(task, mode)))
    text = repr((task.title, task.asset, task.notes, task.links, *more))
    return hashlib.blake2s(text.encode(errors="backslashreplace"), digest_size=8).hexdigest()


def send(turn: Turn, record: TaskRecord, new: Order, reason: str | None, only: Collection[str] | None = None) -> None:
    """One message to each technician who had the task or has it now, or `only` to some."""
    old = record.order
    told = old.people if old else ()
    if new.call_outs:
        called_at = old.called_at if old and set(new.call_outs) <= set(old.call_outs) else turn.now
        new = new.model_copy(update={"called_at": called_at})
    for name in told:
        if old and name not in new.people:
            record = _tell(turn, record, WITHDRAWN, name, old, reason)
    for name in (name for name in new.people if only is None or name in only):
        record = _tell(turn, record, *((UPDATED, name, new, reason) if name in told else (ASSIGNED, name, new, None)))
    if set(old.technicians if old else ()) != set(new.technicians):
        record = record.with_(handovers=(*record.handovers[1 - HANDOVERS_KEPT :], Handover(turn.now, new.technicians)))
    turn.state.put(record.with_(order=new if new.technicians else None))


def withdraw(turn: Turn, record: TaskRecord, reason: str, people: Iterable[str] | None = None) -> None:
    """Takes back its order, if it has one."""
    if order := record.order:
        for name in order.people if people is None else people:
            record = _tell(turn, record, WITHDRAWN, name, order, reason)
        turn.state.put(record.with_(order=None))


def _tell(turn: Turn, record: TaskRecord, kind: str, name: str, order: Order, reason: str | None) -> TaskRecord:
    task, clock, revision, number = record.task, turn.site.clock, record.revision + 1, order.leg_of(name)
    leg, before, after = order.crews[number], order.crews[:number][-1:], order.crews[number + 1 :][:1]
    data = {
        "task": task.id,
        "technician": name,
        "revision": revision,
        "planned_start": clock.text(leg.start),
        "planned_finish": clock.text(leg.finish),
        "title": task.title,
        "asset": task.asset,
        "notes": task.notes,
        "links": task.links or [],
        "kind": task.kind,
        "urgency": task.urgency if task.corrective else None,
        "work_order": task.work_order,
        "parts": task.parts,
        "crew": list(leg.technicians),
        "trainees": [] if number else list(order.trainees),
        "role": "trainee" if name in order.trainees else "crew",
        "called_in": name in order.call_outs,
        "takes_over_from": [other for each in before for other in each.technicians],
        "hands_over_to": [other for each in after for other in each.technicians],
        "mode": order.mode,
        "mode_name": mode_name(task, order.mode),
        "location": turn.site.location_of(task),
        "travel": round(order.travel.get(name, 0.0), 2),
        "reason": reason,
    }
    notices.send(turn, kind, task.id, (record.born, revision), name, data)
    text = {
        ASSIGNED: f"order sent to {name}, for {clock.spoken(leg.start)}",
        UPDATED: f"order updated for {name}, for {clock.spoken(leg.start)}: {reason}",
        WITHDRAWN: f"order withdrawn from {name}: {reason}",
    }[kind]
    return turn.note(record.with_(revision=revision, told=tuple(dict.fromkeys((*record.told, name)))), kind, text)
