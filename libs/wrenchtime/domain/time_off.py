"""Time off whose dates the planner chooses: leave that it must place, and wishes that it may grant."""

from collections.abc import Iterable
from typing import Annotated, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from wrenchtime.domain.calendars import Period
from wrenchtime.domain.fields import Count, Id, Input, Record, one_or_more
from wrenchtime.domain.times import Duration, EndTime, Time


class Dates(Period):
    """A period with an end."""

    end: EndTime = Field(alias="to")


class Leave(Dates):
    """`duration` of working time, in one piece, between the dates."""

    id: Id
    duration: Duration

    @model_validator(mode="after")
    def _takes_time(self) -> Self:
        if not self.duration:
            raise ValueError('must have a "duration" above 0')
        return self


class Wish(Input):
    id: Id
    choices: Annotated[tuple[Dates, ...], Field(min_length=1), BeforeValidator(one_or_more)]
    """Best first."""


class TimeOff(Record):
    """What a plan makes of one leave or wish. `start` and `end` are minutes after the origin."""

    technician: str
    id: str
    kind: Literal["leave", "wish"]
    granted: bool
    choice: int | None = None
    """Of a wish, counted from 0."""
    start: float | None = None
    end: float | None = None
    planned_start: str | None = None
    planned_finish: str | None = None
    reason: str | None = None
    """Why it is not granted."""

    @property
    def span(self) -> tuple[float, float]:
        """Of one that is granted."""
        return (self.start or 0.0, self.end or 0.0)


def leave_warnings(time_off: Iterable[TimeOff]) -> list[str]:
    unplaced = (each for each in time_off if each.kind == "leave" and not each.granted)
    return [f"the leave {each.id} of {each.technician} is not placed: {each.reason}" for each in unplaced]


class FiledTimeOff(Input):
    """One of an option's `time_off`, given back with its plan."""

    technician: Id
    id: Id
    start: Time | None = None
    choice: Count | None = None
    """It decides for a wish, since two choices may have the same start."""

    @model_validator(mode="before")
    @classmethod
    def _without_results(cls, given: object) -> object:
        if not isinstance(given, dict):
            return given
        results = TimeOff.model_fields.keys() - cls.model_fields.keys()
        if given.get("granted") is False:
            results |= {"start", "choice"}
        return {key: value for key, value in given.items() if key not in results}
