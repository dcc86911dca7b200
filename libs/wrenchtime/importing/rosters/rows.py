"""Reads a roster's rows. A technician may have several: one for each week, date, shift, skill or absence."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date, datetime, timedelta
from typing import Any

from wrenchtime.domain.calendars import WEEKDAYS
from wrenchtime.domain.errors import shown
from wrenchtime.importing.columns import Columns
from wrenchtime.importing.date_columns import is_whole_day, read_dates, write_time
from wrenchtime.importing.names import People, Spellings, short_name
from wrenchtime.importing.rosters.codes import Duty, ShiftCodes
from wrenchtime.importing.rosters.duties import When, date_cell, hours_of
from wrenchtime.importing.rosters.grids import week_of
from wrenchtime.importing.rosters.hours import Hours
from wrenchtime.importing.rosters.skills import Skills
from wrenchtime.importing.target import Target

_CLOCK = re.compile(r"\d\d?(?:[:.]\d\d){0,2} ?(?:[AaPp][Mm])?")


@dataclass
class Person:
    """What a roster says of one technician."""

    name: str | None = None
    role: str | None = None
    skills: dict[str, float] = field(default_factory=dict)
    duties: list[tuple[When, Duty]] = field(default_factory=list)
    shifts: list[dict[str, Any]] = field(default_factory=list)
    """Weekly ones, from a list."""
    absences: list[dict[str, str]] = field(default_factory=list)


def read_roster(columns: Columns, target: Target) -> tuple[dict[str, Person], dict[str, Hours]]:
    """The people, and the shift types that are new. A row with a fault is left out whole, lest its shift be wrong."""
    rows = [{name: cells[at] for name, at in columns.chosen.items() if cells[at]} for _, cells in columns.records]
    days = _cells_by_day(columns, rows)
    dates = read_dates(columns, ("absent_from", "absent_to", "date"), target, {"date": list(map(date_cell, rows))})
    codes = ShiftCodes(columns, target, {*columns.text("shift"), *(cell for each in days for cell in each.values())})
    skills, ids = Skills(columns), _Ids(target, set(columns.text("id")))
    people: dict[str, Person] = {}
    everyday = []
    for index, ((line, cells), row) in enumerate(zip(columns.records, rows, strict=True)):
        try:
            name = row.get("name") or " ".join(filter(None, (row.get("first_name"), row.get("last_name"))))
            name = _whole_name(name, row)
            technician, held = ids.of(row.get("id"), name), skills.of(cells)
            duties, shifts = hours_of(row, days[index], dates["date"][index], codes)
            away = _absences(row, dates["absent_from"][index], dates["absent_to"][index])
        except ValueError as error:
            columns.findings.skip(line, str(error), cells)
            continue
        person = people.setdefault(technician, Person())
        person.name = name if name and ids.is_new_name(technician, name) else person.name
        person.skills |= {target.skills[skill]: level for skill, level in held.items()}
        if "role" in row and "skills" not in columns.chosen | columns.options.columns:
            person.role = target.skills[row["role"][:100]]
        person.duties += duties
        person.shifts += [shift for shift in shifts if shift not in person.shifts]
        person.absences += [each for each in away if each not in person.absences]
        everyday += [line] * any("days" not in shift for shift in shifts)
    columns.findings.warn_of(everyday, "A shift with no days is worked on all seven")
    codes.raise_doubts()
    skills.raise_doubts()
    return people, codes.types


class _Ids:
    """The same person has the same id in every roster, whether or not it has a column of ids."""

    def __init__(self, target: Target, in_file: set[str]) -> None:
        self._people, self._spellings = People(target.technicians), Spellings(target.technicians)
        self._technicians = target.technicians
        self._claimed = set(map(self._people.with_id, in_file))

    def of(self, given: str | None, name: str) -> str:
        text = short_name(given or name)
        if known := self._people.with_id(text):
            return known
        namesakes = self._people.called(name or text)
        if given and name:
            # Somebody who came in with no id has their name for one.
            namesakes = [each for each in namesakes if not self._technicians[each].get("name")]
            namesakes = [each for each in namesakes if each not in self._claimed]
        if len(namesakes) > 1:
            raise ValueError(f"the site has {len(namesakes)} people called {shown(name or text)}; give their ids")
        return namesakes[0] if namesakes else self._spellings[text]

    def is_new_name(self, technician: str, name: str) -> bool:
        return self._spellings[name] != technician and technician not in self._people.called(name)


def _whole_name(name: str, row: Mapping[str, str]) -> str:
    """`Nombre` and `Nom` are whole names, unless the other half stands beside them."""
    if "name" in row and ("first_name" in row) != ("last_name" in row):
        other = row.get("first_name") or row["last_name"]
        if other not in name:
            return f"{other} {name}" if "first_name" in row else f"{name} {other}"
    return name


def _cells_by_day(columns: Columns, rows: list[dict[str, str]]) -> list[dict[When, str]]:
    """For each record of a grid. A column of weeks moves its days, to their dates or along the cycle."""
    named = {columns.chosen[day]: place for place, day in enumerate(WEEKDAYS) if day in columns}
    is_told = columns.options.columns.keys() & WEEKDAYS
    weeks: dict[str, int] = {}
    found, week = [], ""
    for (line, cells), row in zip(columns.records, rows, strict=True):
        places: Mapping[int, When] = named if is_told else columns.grid.days.get(line, named)
        days = {when: _cell_at(cells, index, places) for index, when in places.items()}
        if (week := row.get("week", week)) and all(isinstance(when, int) for when in days):
            start = week_of(f"{columns.heading('week')} {week}", columns.options, columns.findings)
            offset = 0 if start else 7 * weeks.setdefault(week, len(weeks))
            days = {_moved(when, start, offset, min(days)): cell for when, cell in days.items()}
        found.append(days)
    return found


def _moved(place: When, start: date | None, offset: int, first: When) -> When:
    assert isinstance(place, int)
    assert isinstance(first, int)
    return start + timedelta(days=(first - start.weekday()) % 7 + place - first) if start else place + offset


def _cell_at(cells: list[str], index: int, places: Mapping[int, When]) -> str:
    """A day may take two columns, for its start and its end."""
    end = "".join(cells[index + 1 : index + 2]) if index + 1 not in places else ""
    return f"{cells[index]}-{end}" if _CLOCK.fullmatch(cells[index]) and _CLOCK.fullmatch(end) else cells[index]


def _absences(row: Mapping[str, str], start: datetime | None, end: datetime | None) -> list[dict[str, str]]:
    """The last day of an absence is part of it, and one with no end lasts its first day."""
    if not row.keys() & {"absent_from", "absent_to"}:
        return []
    if start is None or (end is None and "absent_to" in row):
        raise ValueError("the absence needs dates such as 2026-08-03")
    end = end or start.replace(hour=0, minute=0, second=0)
    end += timedelta(days=is_whole_day(end))
    if bool(start.tzinfo) != bool(end.tzinfo) or end <= start:
        raise ValueError("the absence must end after it starts, with a zone on both times or on neither")
    return [{"from": write_time(start), "to": write_time(end)}]
