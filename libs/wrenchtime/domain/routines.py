"""Preventive work that comes back."""

import math
from typing import Literal, Self

from pydantic import Field, model_validator

from wrenchtime.domain.estimates import Estimate
from wrenchtime.domain.fields import LONGEST_ID, Id, Input
from wrenchtime.domain.tasks import Task, TaskFields
from wrenchtime.domain.times import Duration, Time


class Routine(Input):
    id: Id
    every: Duration
    counts_from: Literal["completion", "schedule"] = Field("completion", alias="from")
    first: Time | None = None
    within: Duration | None = None
    task: TaskFields

    @model_validator(mode="after")
    def _can_recur(self) -> Self:
        if self.every < 1:
            raise ValueError('must have an "every" of at least one minute')
        if self.task.duration is None:
            raise ValueError('must give its task a "duration"')
        if self.task.release or self.task.due or (self.task.pin and self.task.pin.start is not None):
            raise ValueError('must not fix its task\'s times; use the routine\'s "first" and "within"')
        return self

    def occurrence(self, number: int, date: float) -> Task:
        """The task that is released at `date`."""
        due = date + (self.every if self.within is None else self.within)
        times = {"release": Estimate.exactly(date), "due": Estimate.exactly(due)}
        return Task(id=f"{self._stem}{number}", **self.task.given() | times)

    def made(self, task: str) -> bool:
        """Whether a task's id is that of one of its occurrences."""
        return task.startswith(self._stem) and task.removeprefix(self._stem).isdecimal()

    @property
    def _stem(self) -> str:
        return f"{self.id[: LONGEST_ID - 10]}-"

    def next_date(self, last_date: float, closed: float) -> float:
        """The date of the occurrence that follows one closed at `closed`. Missed dates do not pile up."""
        if self.counts_from == "completion":
            return closed + self.every
        return last_date + self.every * max(1, math.floor((closed - last_date) / self.every) + 1)
