"""A piece of work, and what it needs."""

from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, JsonValue, model_validator

from wrenchtime.domain.estimates import DurationEstimate, TimeEstimate
from wrenchtime.domain.fields import Amount, Count, Id, Ids, Input, Level, Text, listed
from wrenchtime.domain.technicians import AUTONOMOUS
from wrenchtime.domain.times import Duration, Time


class Pin(Input):
    """What the planner must leave alone: a task's crew, its start, or both."""

    technicians: Ids = ()
    start: Time | None = None

    @model_validator(mode="after")
    def _pins_something(self) -> Self:
        if not self.technicians and self.start is None:
            raise ValueError('must give "technicians", "start" or both')
        return self


class TaskFields(Input):
    """Any of a task's fields, as an event, an asset's defaults or a routine gives them."""

    kind: Literal["preventive", "corrective"] = "preventive"
    title: Text | None = None
    notes: Text | None = None
    links: Annotated[JsonValue, BeforeValidator(listed)] = None
    asset: Id | None = None
    stops_asset: bool = True
    skill: Id | None = None
    level: Level = AUTONOMOUS
    duration: DurationEstimate | None = None
    release: TimeEstimate | None = None
    due: TimeEstimate | None = None
    weight: Amount | None = None
    after: Ids = ()
    crew: Count = 1
    confirm: bool = False
    equipment: dict[Id, Count] = Field(default_factory=dict)
    split: Literal["any", "breaks", "never"] = "any"
    interruptible: bool = False
    pin: Pin | None = None
    reported: Time | None = None
    actual: Duration | None = None

    def given(self) -> dict[str, Any]:
        """The task fields that were written, as against those left at their defaults."""
        names = [name for name in TaskFields.model_fields if name in self.model_fields_set]
        return {name: getattr(self, name) for name in names if name != "duration" or self.duration is not None}


class Task(TaskFields):
    id: Id
    duration: DurationEstimate
    status: Literal["open", "done", "cancelled"] = "open"

    @property
    def corrective(self) -> bool:
        return self.kind == "corrective"
