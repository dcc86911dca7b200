"""Which events a technician's token may send."""

from wrenchtime.domain.errors import shown
from wrenchtime.domain.events import Event, PresenceEvent, ProgressEvent, TaskEvent, task_named_by
from wrenchtime.intake.center import Center
from wrenchtime.intake.problems import ProblemError
from wrenchtime.ledger.records import TaskRecord
from wrenchtime.ledger.rights import holders_of, was_made_while_held
from wrenchtime.streams import inbox

_OF_A_BREAKDOWN = {"task", "asset", "title", "notes", "links", "location", "urgency", "stops_asset"}
_OF_THE_WORK = {"task", "duration", "notes", "links"}


async def signed(center: Center, site: str, event: Event, technician: str) -> Event:
    """The event in the technician's name. Raises `ProblemError` if it is not theirs to send."""
    records = await center.records(site, [task], "open", "closed") if (task := task_named_by(event)) else []
    allowed = _may_send(technician, event, records[0] if records else None)
    # A phone that missed the answer sends a tap again, and its first may have cost the technician the task.
    if not allowed and await inbox.sender_of(center.server, site, event.id, event.source) != technician:
        raise ProblemError(403, f"event {shown(event.id)} is not about the work or the presence of {technician}")
    return event.model_copy(update={"by": technician})


def _may_send(technician: str, event: Event, record: TaskRecord | None) -> bool:
    match event:
        case PresenceEvent(data=data):
            return data.technician == technician
        case TaskEvent(type="breakdown.reported", data=data):
            return record is None and bool(data.asset or data.title) and data.model_fields_set <= _OF_A_BREAKDOWN
        case TaskEvent(type="diagnosis.completed" | "task.updated", data=data) if data.model_fields_set <= _OF_THE_WORK:
            named: tuple[str, ...] = ()
        case ProgressEvent(data=data) if event.type != "task.cancelled":
            named = (*data.technicians, *(data.trainees or ()))
        case _:
            return False
    if record is None:
        return False
    if technician in (holders := holders_of(record)):
        return holders.issuperset(named)
    # The planner will not apply it, but hands it to the managers.
    return was_made_while_held(record, technician, event)
