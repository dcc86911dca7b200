"""Weekly windows, shifts and periods, laid out on a site's minutes."""

import math
import re
from collections.abc import Iterable, Iterator
from datetime import date, timedelta
from functools import lru_cache
from typing import Annotated, Any, Self

from pydantic import BeforeValidator, Field, PlainSerializer, PlainValidator, WithJsonSchema, model_validator

from wrenchtime.domain import spans
from wrenchtime.domain.errors import shown, suggestion
from wrenchtime.domain.fields import Input, listed
from wrenchtime.domain.spans import Span
from wrenchtime.domain.times import FURTHEST_TIME, WEEK, Clock, EndTime, Time

WEEKDAYS = ("mon", "tue", "wed", "thu", "fri", "sat", "sun")
_FULL_NAMES = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
_DAY = 1440


def _read_weekday(value: Any) -> str:
    name = str(value).strip().lower()
    if name not in WEEKDAYS and name not in _FULL_NAMES:
        raise ValueError(f"{shown(value)} is not a day{suggestion(name, WEEKDAYS) or '; write mon to sun'}")
    return name[:3]


def is_time_of_day(value: Any) -> bool:
    """Whether it looks like one, as against a dated time."""
    return isinstance(value, str) and re.match(r"\s*\d{1,2}:", value) is not None


def _read_time_of_day(value: Any) -> int:
    match = re.fullmatch(r"(\d{1,2}):([0-5]\d)(?::00)?", value.strip()) if isinstance(value, str) else None
    if not match or (minute := int(match[1]) * 60 + int(match[2])) > _DAY:
        raise ValueError(f'{shown(value)} is not a time of day; write it as "06:00"')
    return minute


def _write_time_of_day(minute: int) -> str:
    return f"{minute // 60:02}:{minute % 60:02}"


def _read_date(value: Any) -> date:
    try:
        return date.fromisoformat(str(value).strip())
    except ValueError:
        raise ValueError(f'{shown(value)} is not a date; write it as "2026-12-25"') from None


Weekday = Annotated[str, BeforeValidator(_read_weekday), WithJsonSchema({"enum": list(WEEKDAYS)})]
Date = Annotated[date, BeforeValidator(_read_date)]
TimeOfDay = Annotated[
    int,
    PlainValidator(_read_time_of_day),
    PlainSerializer(_write_time_of_day),
    WithJsonSchema({"type": "string", "examples": ["06:00"]}),
]


class Period(Input):
    """One stretch of time. With no `to`, it has no known end."""

    start: Time = Field(alias="from")
    end: EndTime | None = Field(None, alias="to")

    @model_validator(mode="after")
    def _ends_after_it_starts(self) -> Self:
        if self.end is not None and self.end <= self.start:
            raise ValueError('must have its "to" after its "from"')
        return self

    @classmethod
    def of(cls, start: float, end: float) -> Self:
        return cls.model_validate({"from": start, "to": end if math.isfinite(end) else None})

    @property
    def span(self) -> Span:
        return (self.start, math.inf if self.end is None else self.end)


class Hours(Input):
    """From one time of day to another, which is on the next day unless it is later."""

    start: TimeOfDay = Field(alias="from")
    end: TimeOfDay = Field(alias="to")

    @property
    def minutes(self) -> int:
        return (self.end - self.start) % _DAY or _DAY


class Window(Hours):
    """Hours that come back every week, on the wall clock."""

    days: Annotated[tuple[Weekday, ...], Field(min_length=1), BeforeValidator(listed)] = WEEKDAYS


class ShiftHours(Hours):
    """One shift, on whatever day it is worked."""

    breaks: tuple[Hours, ...] = ()

    @model_validator(mode="after")
    def _breaks_lie_inside(self) -> Self:
        for pause, (_, end) in zip(self.breaks, self.break_offsets(), strict=True):
            if end > self.minutes:
                hours = f"{_write_time_of_day(pause.start)} to {_write_time_of_day(pause.end)}"
                raise ValueError(f"has a break from {hours}, which is not inside the shift")
        if not spans.without([(0, self.minutes)], self.break_offsets()):
            raise ValueError("has no working time outside its breaks")
        return self

    def break_offsets(self) -> list[Span]:
        """The breaks, in minutes after the shift's start."""
        offsets = [(pause.start - self.start) % _DAY for pause in self.breaks]
        return [(offset, offset + pause.minutes) for offset, pause in zip(offsets, self.breaks, strict=True)]


class Shift(ShiftHours, Window):
    """A weekly shift."""

    on_holidays: bool = False


@lru_cache(maxsize=50_000)
def lay_out_shift(shift: ShiftHours, clock: Clock, day: date, *, breaks: bool) -> tuple[Span, ...]:
    """A shift that begins on a day, less its breaks if `breaks`."""
    parts = spans.without([(0, shift.minutes)], shift.break_offsets() if breaks else [])
    return tuple((clock.wall(day, shift.start + a), clock.wall(day, shift.start + b)) for a, b in parts)


def lay_out(
    windows: tuple[Window, ...], clock: Clock, within: Span, holidays: tuple[date, ...] = (), *, breaks: bool = False
) -> list[Span]:
    """The time that weekly windows cover, less their breaks if `breaks`. Only `on_holidays` opens a holiday."""
    first, last = (clock.instant(edge).date() for edge in within)
    return spans.intersection(_lay_out_days(windows, clock, first, last, holidays, breaks), [within])


@lru_cache(maxsize=1024)
def _lay_out_days(
    windows: tuple[Window, ...], clock: Clock, first: date, last: date, holidays: tuple[date, ...], breaks: bool
) -> list[Span]:
    laid: list[Span] = []
    for window in windows:
        parts: list[Span] = [(0, window.minutes)]
        if breaks and isinstance(window, Shift):
            parts = spans.without(parts, window.break_offsets())
        for day in _days(first - timedelta(days=1), last, window.days):
            if day not in holidays or (isinstance(window, Shift) and window.on_holidays):
                laid += [(clock.wall(day, window.start + a), clock.wall(day, window.start + b)) for a, b in parts]
    return spans.union(laid)


@lru_cache(maxsize=4096)
def working_minutes_after(
    windows: tuple[Window, ...], clock: Clock, holidays: tuple[date, ...], start: float, minutes: float
) -> float:
    """When so many minutes of the windows have gone by. With no windows, every minute counts."""
    if not windows or not minutes:
        return start + minutes
    stretch, end = 2 * WEEK, None
    while end is None and stretch < FURTHEST_TIME:
        end, stretch = spans.reach(lay_out(windows, clock, (start, start + stretch), holidays), minutes), 4 * stretch
    return start + FURTHEST_TIME if end is None else end


def _days(first: date, last: date, weekdays: Iterable[str]) -> Iterator[date]:
    days = (first + timedelta(days=count) for count in range((last - first).days + 1))
    return (day for day in days if WEEKDAYS[day.weekday()] in weekdays)
