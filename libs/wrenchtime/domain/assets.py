"""What is maintained, and the equipment that the work holds."""

from datetime import timedelta
from typing import Annotated, Self

from pydantic import AfterValidator, model_validator

from wrenchtime.domain import spans
from wrenchtime.domain.calendars import Window, lay_out
from wrenchtime.domain.estimates import DurationEstimate
from wrenchtime.domain.fields import Amount, Count, Id, Input, Share, Text
from wrenchtime.domain.spans import Span
from wrenchtime.domain.tasks import TaskFields
from wrenchtime.domain.time_off import Dates
from wrenchtime.domain.times import Clock, Duration


class Equipment(Input):
    id: Id
    units: Count = 1


def _at_least_a_minute(mtbf: float) -> float:
    if mtbf < 1:
        raise ValueError('must be at least a minute; it is the mean time between breakdowns, such as "30d"')
    return mtbf


class Asset(Input):
    id: Id
    name: Text | None = None
    parent: Id | None = None
    retired: bool = False
    weight: Amount = 1
    downtime_cost: Amount = 0
    defaults: TaskFields | None = None
    mtbf: Annotated[Duration, AfterValidator(_at_least_a_minute)] | None = None
    availability: Share | None = None
    opening: tuple[Window, ...] = ()
    due_from_allowance: bool = False
    location: Id | None = None
    access: tuple[Window, ...] = ()
    wait: DurationEstimate | None = None
    stops: tuple[Dates, ...] = ()
    open_when_down: bool = False

    @model_validator(mode="after")
    def _allowance_has_a_contract(self) -> Self:
        if self.due_from_allowance and self.availability is None:
            raise ValueError('has "due_from_allowance", which needs "availability"')
        return self

    def open_hours(self, clock: Clock, within: Span) -> list[Span]:
        return lay_out(self.opening, clock, within) if self.opening else spans.union([within])

    def allowance(self, clock: Clock, month: Span) -> float:
        """The minutes of its opening hours for which it may be down in a month."""
        return (1 - (self.availability or 0)) * spans.length(self.open_hours(clock, month))

    def allowance_runs_out(self, clock: Clock, stop: float, downtime: list[Span]) -> float:
        """When a stop at minute `stop` has used up what earlier `downtime` left of the month's allowance.

        This is the due date of Marmier, Varnier and Zerhouni, section 2.1. An allowance
        that outlasts its month is followed by the whole of the next month's.
        """
        month = month_of(clock, stop)
        used = spans.length(spans.intersection(self.open_hours(clock, (month[0], stop)), spans.union(downtime)))
        left = self.allowance(clock, month) - used
        if left <= 0:
            return stop
        end = spans.reach(self.open_hours(clock, (stop, month[1])), left)
        if end is None:
            month = month_of(clock, month[1])
            end = spans.reach(self.open_hours(clock, month), self.allowance(clock, month))
        return month[1] if end is None else end


def month_of(clock: Clock, minute: float) -> Span:
    """The calendar month, in the site's zone, that holds a minute."""
    first = clock.instant(minute).date().replace(day=1)
    return (clock.wall(first), clock.wall((first + timedelta(days=32)).replace(day=1)))
