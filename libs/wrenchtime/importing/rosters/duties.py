"""Reads when one row of a roster is at work: on its dates, in a cycle of days, or every week."""

import re
from collections.abc import Mapping
from datetime import date, datetime
from typing import Any

from pydantic import ValidationError

from wrenchtime.domain.calendars import ShiftHours
from wrenchtime.domain.errors import shown
from wrenchtime.importing.cells import NO, YES, key_of
from wrenchtime.importing.rosters.codes import Duty, ShiftCodes
from wrenchtime.importing.rosters.hours import Hours, parse_clock, parse_days, parse_hours

_DATED_CLOCK = re.compile(r"(.{6,}?)[ T](\d\d?:\d\d(?::\d\d)?(?: ?[AaPp][Mm])?)")

When = date | int
"""A date, or a place in a cycle of days."""


def hours_of(
    row: Mapping[str, str], days: dict[When, str], day: datetime | None, codes: ShiftCodes
) -> tuple[list[tuple[When, Duty]], list[dict[str, Any]]]:
    """A row's duties on dates or in a cycle, or else its weekly shifts."""
    if date_cell(row) and not days:
        if day is None:
            raise ValueError(f"{shown(date_cell(row))} is not a date")
        days = {day.date(): _span(row) or row.get("shift", "")}
        row = {name: cell for name, cell in row.items() if name.startswith("break")}
    is_ticked = any(key_of(cell) in YES for cell in days.values())
    usual = _usual_duty(row, codes) if is_ticked or not days else Duty()
    duties = [(when, _ticked(cell, usual) or codes.duty(cell) or Duty()) for when, cell in days.items()]
    if not days and "days" in row and not row.keys() & {"shift", "from"}:
        raise ValueError("gives days but no hours")

    breaks = [
        {"from": parse_clock(start), "to": parse_clock(end)} for start, end in _ends(row, "break_from", "break_to")
    ]
    if key_of(row.get("breaks", "")) not in NO | {"", "off"} and (not days or re.search(r"\d\D+\d.*\d", row["breaks"])):
        breaks += parse_hours(row["breaks"])
    worked = [hours for _, duty in duties for hours in duty.hours] if days else usual.hours
    for pause in breaks:
        if (worked or not days) and not any(_holds(hours, pause) for hours in worked):
            raise ValueError(f"the break from {pause['from']} to {pause['to']} is not inside a shift")
    if days:
        return [(when, _with_breaks(duty, breaks)) for when, duty in duties], []
    weekdays = {"days": parse_days(row["days"])} if "days" in row else {}
    return [], [weekdays | hours for hours in _with_breaks(usual, breaks).hours]


def date_cell(row: Mapping[str, str]) -> str:
    dated = _DATED_CLOCK.fullmatch(row.get("from", ""))
    return row.get("date") or (dated[1] if dated else "")


def _ticked(cell: str, usual: Duty) -> Duty | None:
    if usual.hours and key_of(cell) in YES | NO:
        return usual if key_of(cell) in YES else Duty()
    return None


def _ends(row: Mapping[str, str], start: str, end: str) -> list[tuple[str, str]]:
    if (start in row) != (end in row):
        raise ValueError(f"gives only one of {shown(start)} and {shown(end)}")
    return [(row[start], row[end])] if start in row else []


def _span(row: Mapping[str, str]) -> str:
    """Its start and end as one cell would give them, or the word that stands in their place."""
    if "from" in row and not any(map(str.isdigit, row["from"])):
        return row["from"]
    for ends in _ends(row, "from", "to"):
        clocks = [dated[2] if (dated := _DATED_CLOCK.fullmatch(each)) else each for each in ends]
        for clock in clocks:
            parse_clock(clock)
        return "-".join(clocks)
    return ""


def _usual_duty(row: Mapping[str, str], codes: ShiftCodes) -> Duty:
    cell = _span(row) or row.get("shift", "")
    if (duty := codes.duty(cell, guessing=False)) is None:
        raise ValueError(f"the hours of shift {shown(cell)} are not known")
    return duty


def _with_breaks(duty: Duty, breaks: list[Hours]) -> Duty:
    def rested(hours: Hours) -> Hours:
        inside = [dict(pause) for pause in breaks if _holds(hours, pause)]
        return hours | {"breaks": inside} if inside else hours

    hours = tuple(map(rested, duty.hours))
    return duty if hours == duty.hours else Duty(hours)


def _holds(hours: Hours, pause: Hours) -> bool:
    try:
        ShiftHours.model_validate(hours | {"breaks": [pause]})
    except ValidationError:
        return False
    return True
