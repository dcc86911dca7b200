"""What a CMMS, a sensor or a technician reports, and how it is read and checked."""

import difflib
import re
from collections.abc import Iterator
from datetime import datetime
from typing import Annotated, Any, Literal, get_args

from pydantic import BeforeValidator, Field, JsonValue, ValidationError, model_validator

from wrenchtime.domain.errors import Fault, InputError, faults_of, place_in, shown, suggestion
from wrenchtime.domain.estimates import DurationEstimate
from wrenchtime.domain.fields import Amount, Id, Ids, Input, Record, Text
from wrenchtime.domain.references import Finding, check_task_fields, describe_cycle, find_cycle, unknown
from wrenchtime.domain.site import Site
from wrenchtime.domain.spellings import Spellings
from wrenchtime.domain.tasks import TaskFields
from wrenchtime.domain.times import Duration, EndTime, Reading, Time, parse_instant
from wrenchtime.domain.ways import MOST_MODES


class TaskData(TaskFields):
    task: Id | None = None
    status: Literal["open", "done", "cancelled"] = "open"


def _number_or_name(mode: Any) -> Any:
    if not (mode is None or isinstance(mode, str) or (type(mode) is int and 0 <= mode < MOST_MODES)):
        raise ValueError(f"must be a mode's number, counted from 0, or its name, not {shown(mode)}")
    return mode


def _not_true_or_false(value: Any) -> Any:
    if isinstance(value, bool):
        raise ValueError(f"must be a number, not {shown(value)}")
    return value


class ProgressData(Input):
    task: Id
    technicians: Ids = ()
    trainees: Ids | None = None
    mode: Annotated[int | Id | None, BeforeValidator(_number_or_name)] = None
    remaining: DurationEstimate | None = None
    reason: Text | None = None
    until: EndTime | None = None
    """The end of a hold, if it is known."""
    notes: Text | None = None
    actual: Duration | None = None
    unless_started: bool = False
    """For a cancellation that a machine guesses at: it gives way to any word from the people on the job."""


class PresenceData(Input):
    technician: Id
    start: Time | None = Field(None, alias="from")
    end: EndTime | None = Field(None, alias="to")
    reason: Text | None = None


class CountData(Input):
    part: Id
    stock: Amount


class ReceiptData(Input):
    part: Id
    quantity: Amount


class ReadingData(Input):
    meter: Id
    value: Annotated[float, Field(ge=0, le=1e15), BeforeValidator(_not_true_or_false)]


class _Event(Record):
    id: str
    source: str
    time: float
    """The minute that the sender gives. It decides which of two events is the newer."""
    received: float
    by: str | None = None
    """The technician whose token sent it. Intake sets it; no sender can."""

    @property
    def happened(self) -> float:
        """Its time, unless the sender's clock runs ahead of ours."""
        return min(self.time, self.received)

    @property
    def undated(self) -> bool:
        return self.time == self.received


class TaskEvent(_Event):
    type: Literal["breakdown.reported", "diagnosis.completed", "task.requested", "task.updated"]
    data: TaskData


class ProgressEvent(_Event):
    type: Literal[
        "task.started",
        "task.paused",
        "task.completed",
        "task.cancelled",
        "task.held",
        "task.released",
        "task.reopened",
        "task.extended",
    ]
    data: ProgressData


class PresenceEvent(_Event):
    type: Literal["technician.absent", "technician.returned", "absence.withdrawn"]
    data: PresenceData


class CountEvent(_Event):
    type: Literal["part.counted"]
    data: CountData


class ReceiptEvent(_Event):
    type: Literal["part.received"]
    data: ReceiptData


class ReadingEvent(_Event):
    type: Literal["meter.read"]
    data: ReadingData


_AnyEvent = TaskEvent | ProgressEvent | PresenceEvent | CountEvent | ReceiptEvent | ReadingEvent
Event = Annotated[_AnyEvent, Field(discriminator="type")]

EVENT_CLASSES: dict[str, type[Event]] = {
    name: kind for kind in get_args(_AnyEvent) for name in get_args(kind.model_fields["type"].annotation)
}


def task_named_by(event: Event) -> str | None:
    return event.data.task if isinstance(event, TaskEvent | ProgressEvent) else None


class CloudEvent(Input):
    """The envelope, as it is posted. Extension attributes are allowed and not kept."""

    id: Id
    source: Annotated[Text, Field(min_length=1)]
    type: Text = Field(json_schema_extra={"enum": list(EVENT_CLASSES)})
    data: dict[str, Any]
    time: Text | None = None
    specversion: Annotated[Text, Field(pattern=r"^1\.0$")] = "1.0"
    subject: JsonValue = None
    datacontenttype: JsonValue = None
    dataschema: JsonValue = None

    @model_validator(mode="before")
    @classmethod
    def _without_extensions(cls, given: Any) -> Any:
        if not isinstance(given, dict) or given.keys() <= _ATTRIBUTES:
            return given
        return {name: value for name, value in given.items() if not _is_extension(str(name), given)}


_INSTANT = 1e-8
"""Minutes between the events of a batch, so that their order counts where they give no time."""
_ATTRIBUTES = frozenset(CloudEvent.model_fields)


def _is_extension(name: str, envelope: dict[str, Any]) -> bool:
    """A well-formed name that is neither one of ours nor a likely misspelling of one that is missing."""
    if name in _ATTRIBUTES or not re.fullmatch(r"[a-z0-9]+", name):
        return False
    near = difflib.get_close_matches(name, {"id", "source", "type", "data", "time"} - envelope.keys(), cutoff=0.75)
    return not any(len(name) < len(each) + 2 for each in near)


def read_events(document: Any, site: Site, now: datetime) -> list[Event]:
    """Reads one CloudEvent or a list of them, received at `now`. Raises `InputError` for all if one is wrong."""
    many = isinstance(document, list)
    received = site.clock.minutes(now)
    events: list[Event] = []
    faults: list[Fault] = []
    batch, spellings = document if many else [document], Spellings(site)
    for index, given in enumerate(batch):
        try:
            events.append(_read_event(given, site, spellings, received - (len(batch) - 1 - index) * _INSTANT))
        except InputError as error:
            name = place_in(document, [index], "events") if many else _name_of(given)
            faults += [Fault(f"{name}: {place}" if place else name, cause) for place, cause in error.faults]
    waits = {
        each.data.task: each.data.predecessors for each in events if isinstance(each, TaskEvent) and each.data.task
    }
    if not faults and any(waits.values()) and (cycle := find_cycle(waits)):
        faults.append(Fault(f"task {cycle[0]}: data.after", describe_cycle(cycle)))
    if faults:
        raise InputError(*faults)
    return events


def _name_of(given: Any) -> str:
    return f"event {shown(given['id'])}" if isinstance(given, dict) and "id" in given else "the event"


def _read_event(given: Any, site: Site, spellings: Spellings, received: float) -> Event:
    try:
        envelope = CloudEvent.model_validate(given)
        if envelope.type not in EVENT_CLASSES:
            hint = suggestion(envelope.type, EVENT_CLASSES) or f"; the types are {', '.join(EVENT_CLASSES)}"
            raise InputError(Fault("type", f"{shown(envelope.type)} is not known{hint}"))
        time = _time_of(envelope, site, received)
        fields = {"id": envelope.id, "source": envelope.source, "type": envelope.type, "data": envelope.data}
        event = EVENT_CLASSES[envelope.type].model_validate(
            fields | {"time": time, "received": received}, context=Reading(site.clock, event_time=time)
        )
    except ValidationError as error:
        raise InputError(*faults_of(error, given, whole="")) from None
    if findings := list(_check(event, site)):
        raise InputError(*(Fault(place_in(given, path), cause) for path, cause in findings))
    if isinstance(event, TaskEvent) and (data := spellings.task(event.data)) is not event.data:
        return event.model_copy(update={"data": data})
    return event


def _time_of(envelope: CloudEvent, site: Site, received: float) -> float:
    try:
        return received if envelope.time is None else site.clock.minutes(parse_instant(envelope.time, site.clock.zone))
    except ValueError as error:
        raise InputError(Fault("time", str(error))) from None


def _check(event: Event, site: Site) -> Iterator[Finding]:
    match event:
        case TaskEvent(data=data):
            yield from check_task_fields(site, data, ("data",))
            if data.task is None and event.type != "breakdown.reported":
                yield ("data", "task"), "is required"
            elif data.task is None and data.asset is None:
                yield ("data",), 'must give "task", "asset" or both'
            if event.type == "task.requested" and data.duration is None:
                yield ("data", "duration"), "is required"
        case ProgressEvent(data=progress):
            if progress.unless_started and event.type != "task.cancelled":
                yield ("data", "unless_started"), "goes only with task.cancelled"
            if progress.remaining is None and event.type == "task.extended":
                yield ("data", "remaining"), "is required"
            if progress.until is not None and event.type != "task.held":
                yield ("data", "until"), "goes only with task.held"
            yield from unknown(progress.technicians, site.technician_by_id, "technician", ("data", "technicians"))
            yield from unknown(progress.trainees or (), site.technician_by_id, "technician", ("data", "trainees"))
        case PresenceEvent(data=presence):
            yield from unknown([presence.technician], site.technician_by_id, "technician", ("data", "technician"))
            if presence.end is not None and presence.start is not None and presence.end <= presence.start:
                yield ("data", "to"), 'must be after "from"'
        case CountEvent() | ReceiptEvent():
            yield from unknown([event.data.part], site.part_by_id, "part", ("data", "part"))
        case ReadingEvent(data=reading):
            meters = {routine.meter.id for routine in site.routines if routine.meter}
            yield from unknown([reading.meter], meters, "meter", ("data", "meter"))
