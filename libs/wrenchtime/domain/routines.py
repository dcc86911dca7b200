"""Preventive work that comes back."""

from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, Field, model_validator

from wrenchtime.domain.estimates import Estimate
from wrenchtime.domain.fields import LONGEST_ID, Amount, Id, Ids, Input, Text
from wrenchtime.domain.intervals import Interval, mean_minutes
from wrenchtime.domain.recurrence_rules import tidy_rule
from wrenchtime.domain.tasks import Task, TaskFields
from wrenchtime.domain.times import Time


class Meter(Input):
    id: Id
    every: Annotated[Amount, Field(gt=0)]
    last: Annotated[float, Field(ge=0, le=1e15)] | None = None
    """Its value at the last service. With none, the first reading stands in."""

    def counts_as(self, other: "Meter") -> bool:
        """Whether the two count from the same value of the same meter."""
        return (self.id, self.last) == (other.id, other.last)


class Routine(Input):
    id: Id
    every: Interval | None = None
    rule: Annotated[Text, AfterValidator(tidy_rule)] | None = None
    meter: Meter | None = None
    counts_from: Literal["completion", "schedule"] = Field("completion", alias="from")
    first: Time | None = None
    within: Interval | None = None
    covers: Ids = ()
    task: TaskFields

    @model_validator(mode="after")
    def _can_recur(self) -> Self:
        if self.every is None and not self.rule and not self.meter:
            raise ValueError('must give "every", "rule" or "meter"')
        if self.every is not None and self.rule:
            raise ValueError('has both "every" and "rule"; keep one')
        if self.every is not None and mean_minutes(self.every) < 1:
            raise ValueError('must have an "every" of at least one minute')
        if self.rule and self.counts_from == "completion" and "counts_from" in self.model_fields_set:
            raise ValueError('has a "rule", whose dates cannot count from completion; leave "from" out')
        task = self.task
        if task.duration is None:
            raise ValueError('must give its task a "duration"')
        if task.release or task.due or task.due_working is not None or (task.pin and task.pin.start is not None):
            raise ValueError('must not fix its task\'s times; use the routine\'s "first" and "within"')
        return self

    @property
    def on_schedule(self) -> bool:
        """Whether its dates stand, whenever the work is done."""
        return bool(self.rule) or self.counts_from == "schedule"

    def occurrence(self, number: int, release: float, due: float) -> Task:
        """Each has a work order of its own, or its asset would count as down from one to the next."""
        own: dict[str, Any] = {"release": Estimate.exactly(release), "due": Estimate.exactly(due)}
        if self.task.work_order:
            own["work_order"] = f"{self.task.work_order[: LONGEST_ID - 10]}-{number}"
        return Task(id=f"{self.stem}-{number}", **self.task.given() | own)

    def made(self, task: str) -> bool:
        """Whether a task's id is that of one of its occurrences."""
        stem, _, number = task.rpartition("-")
        return stem == self.stem and number.isdecimal()

    @property
    def stem(self) -> str:
        return self.id[: LONGEST_ID - 10]
