"""Shifts that do not follow the week: a rota that repeats, and a roster of dates."""

from collections.abc import Iterator, Mapping
from datetime import date, timedelta
from typing import Annotated, Any

from pydantic import Field, PlainSerializer, PlainValidator, TypeAdapter

from wrenchtime.domain.calendars import WEEKDAYS, Date, Shift, ShiftHours
from wrenchtime.domain.fields import Id, Input

_ID = TypeAdapter(Id)


def _read_day(given: Any) -> str | ShiftHours | None:
    if given is None:
        return None
    return ShiftHours.model_validate(given) if isinstance(given, dict | ShiftHours) else _ID.validate_python(given)


DayShift = Annotated[
    str | ShiftHours | None,
    PlainValidator(_read_day, json_schema_input_type=str | ShiftHours | None),
    PlainSerializer(lambda day: day, return_type=str | ShiftHours | None),
]
"""The name of a shift type, the hours themselves, or None for a day off."""
Roster = dict[Date, DayShift]


class Rota(Input):
    """Its days repeat without end, before `start` as well as after."""

    start: Date
    days: tuple[DayShift, ...] = Field(min_length=1)

    def on(self, day: date) -> str | ShiftHours | None:
        return self.days[(day - self.start).days % len(self.days)]


def shifts_by_day(
    weekly: tuple[Shift, ...],
    rota: Rota | None,
    roster: Mapping[date, str | ShiftHours | None],
    *,
    types: Mapping[str, ShiftHours],
    holidays: frozenset[date],
    first: date,
    last: date,
) -> Iterator[tuple[date, ShiftHours]]:
    """Each shift that begins from the first date to the last. The roster overrules the rest."""
    for day in (first + timedelta(days=count) for count in range((last - first).days + 1)):
        if day in roster or rota:
            given = rota.on(day) if rota and day not in roster else roster[day]
            if hours := types.get(given) if isinstance(given, str) else given:
                yield day, hours
        else:
            weekday, closed = WEEKDAYS[day.weekday()], day in holidays
            yield from ((day, each) for each in weekly if weekday in each.days and (each.on_holidays or not closed))
