"""Reads a roster. A technician may have several rows: one for each shift, skill or absence."""

import re
from collections.abc import Mapping
from datetime import datetime, timedelta
from typing import Any

from pydantic import ValidationError

from wrenchtime.domain.calendars import WEEKDAYS, Shift
from wrenchtime.domain.errors import shown
from wrenchtime.domain.technicians import AUTONOMOUS
from wrenchtime.importing.cells import NO, YES, key_of
from wrenchtime.importing.columns import Columns, word_key
from wrenchtime.importing.date_columns import is_whole_day, read_dates, write_time
from wrenchtime.importing.names import Spellings, parse_id
from wrenchtime.importing.numbers import compact, parse_number
from wrenchtime.importing.report import some_of
from wrenchtime.importing.shifts import parse_clock, parse_days, parse_hours
from wrenchtime.importing.target import Entries, Target

Hours = list[dict[str, str]]

_LEVELS = {"trainee": 1, "apprentice": 1, "autonomous": 2, "qualified": 2, "trainer": 3, "expert": 3}
_SKILL_AND_LEVEL = re.compile(r"(.+?)\s*(?:[:=]\s*(.+)|\((?:level )?(\d(?:\.\d+)?)\))", re.IGNORECASE)
_DAY_OFF = NO | {"", "off", "rest", "free", "repos", "frei"}


def read_roster(columns: Columns, target: Target) -> Entries:
    """What the roster says of each technician. A row with a fault is left out whole, lest its shift be wrong."""
    named_shifts = columns.stated("shift", parse_hours, 'hours such as "06:00-14:00"')
    absences = read_dates(columns, ("absent_from", "absent_to"), None)
    matrix = _skill_matrix(columns)
    ids = Spellings(target.technicians)
    technicians: Entries = {}
    everyday = []
    for index, (line, cells) in enumerate(columns.records):
        row = {field: cells[column] for field, column in columns.chosen.items() if cells[column]}
        try:
            name = ids[_short(row.get("id") or row["name"])]
            skills = _skills(row) | {skill: _level(cells[column]) for skill, column in matrix.items() if cells[column]}
            shifts = _shifts(row, named_shifts)
            away = _absences(row, absences["absent_from"][index], absences["absent_to"][index])
        except ValueError as error:
            columns.findings.skip(line, str(error), cells)
            continue
        technician = technicians.setdefault(name, {"id": name})
        if row.get("name", name) != name:
            technician["name"] = row["name"]
        for skill, level in skills.items():
            technician.setdefault("skills", {})[target.skills[skill]] = {"level": level}
        for section, entries in (("shifts", shifts), ("absences", away)):
            for entry in entries:
                if entry not in technician.setdefault(section, []):
                    technician[section].append(entry)
        everyday += [line] * any("days" not in shift for shift in shifts)

    columns.findings.warn_of(everyday, "A shift with no days is worked on all seven")
    names = (cell for field in ("shift", *WEEKDAYS) for cell in dict.fromkeys(columns.text(field)))
    unknown = [cell for cell in dict.fromkeys(names) if _is_shift_name(cell) and word_key(cell) not in named_shifts]
    if "from" not in columns:
        columns.findings.doubt_words("shift", unknown, "Such rows are left out", ("06:00-14:00",))
    return technicians


def merge_roster(roster: Entries, target: Target, columns: Columns) -> Entries:
    """The roster replaces skills and shifts, and adds absences. Paces, and people whom it omits, are kept."""
    technicians = dict(target.technicians)
    for name, news in roster.items():
        before = technicians.get(name, {})
        technicians[name] = technician = before | news
        if "skills" in news and isinstance(held := before.get("skills"), dict):
            kept = {skill: details for skill, details in held.items() if isinstance(details, dict)}
            technician["skills"] = {skill: kept.get(skill, {}) | level for skill, level in news["skills"].items()}
        if "absences" in news and (earlier := before.get("absences")):
            spans = [
                [target.instant_of(each.get(end)) for end in ("from", "to")] for each in (*earlier, *news["absences"])
            ]
            both = enumerate((*earlier, *news["absences"]))
            technician["absences"] = [each for index, each in both if spans.index(spans[index]) == index]

    if tireless := [name for name in roster if not technicians[name].get("shifts")]:
        columns.findings.warn(f"With no shift, a technician is always at work: {some_of(tireless)}")
    if absent := [name for name in technicians if name not in roster]:
        columns.findings.warn(f"Technicians of the site who are not in this file are kept: {some_of(absent)}")
    return technicians


def _skill_matrix(columns: Columns) -> dict[str, int]:
    """In a roster with no list of skills, the columns that hold nothing but ticks and levels."""
    matrix = {}
    for index in () if "skills" in columns else columns.unused():
        heading, marks = columns.headings[index], {key_of(cell) for cell in columns.at(index) if cell}
        if marks and marks <= {*YES, *NO, *_LEVELS, "", "2", "3"} and key_of(heading) not in ("active", "team", "no"):
            matrix[heading[:100]] = index
    columns.chosen |= {f"skill {skill}": index for skill, index in matrix.items()}
    return matrix


def _short(name: str) -> str:
    try:
        return parse_id(name)
    except ValueError:
        raise ValueError(f"{shown(name)} is too long for a name") from None


def _skills(row: Mapping[str, str]) -> dict[str, float]:
    usual = _level(row["level"]) if "level" in row else AUTONOMOUS
    skills = {}
    for part in filter(None, map(str.strip, re.split(r"[,;|\n]", row.get("skills", "")))):
        found = _SKILL_AND_LEVEL.fullmatch(part)
        skills[_short(found[1] if found else part)] = _level(found[2] or found[3]) if found else usual
    return skills


def _level(text: str) -> float:
    key = key_of(text)
    if key in _LEVELS:
        return _LEVELS[key]
    if not key.isdigit() and (key in YES | NO or text in "✓✔"):
        return 0 if key in NO else AUTONOMOUS
    if re.fullmatch(r"[0-2](?:[.,]\d+)?|3(?:[.,]0+)?", text):
        return compact(parse_number(text))
    raise ValueError(f"{shown(text)} is not a level; write 1 for a trainee, 2 for autonomous or 3 for a trainer")


def _is_shift_name(text: str) -> bool:
    return key_of(text) not in _DAY_OFF | YES and not re.search(r"\d.*\d", text)


def _hours(text: str, named: Mapping[str, Hours]) -> Hours:
    if word_key(text) in named:
        return named[word_key(text)]
    if _is_shift_name(text):
        raise ValueError(f"the hours of shift {shown(text)} are not known")
    return [] if key_of(text) in _DAY_OFF else parse_hours(text)


def _between(row: Mapping[str, str], start: str, end: str) -> Hours:
    if (start in row) != (end in row):
        raise ValueError(f"gives only one of {shown(start)} and {shown(end)}")
    return [{"from": parse_clock(row[start]), "to": parse_clock(row[end])}] if start in row else []


def _shifts(row: Mapping[str, str], named: Mapping[str, Hours]) -> list[dict[str, Any]]:
    usual = _between(row, "from", "to") or _hours(row.get("shift", ""), named)
    days_of: dict[tuple[str, str], list[str]] = {}
    for day in filter(row.__contains__, WEEKDAYS):
        for hours in usual if usual and key_of(row[day]) in YES else _hours(row[day], named):
            days_of.setdefault((hours["from"], hours["to"]), []).append(day)
    shifts: list[dict[str, Any]] = [{"days": days, "from": start, "to": end} for (start, end), days in days_of.items()]
    if not row.keys() & WEEKDAYS:
        if "days" in row and not usual:
            raise ValueError("gives days but no hours")
        shifts = [({"days": parse_days(row["days"])} if "days" in row else {}) | hours for hours in usual]

    breaks = _between(row, "break_from", "break_to")
    breaks += [] if key_of(row.get("breaks", "")) in _DAY_OFF else parse_hours(row["breaks"])
    for pause in breaks:
        holders = [shift for shift in shifts if not _fault_in(shift | {"breaks": [*shift.get("breaks", []), pause]})]
        if not holders:
            raise ValueError(f"the break from {pause['from']} to {pause['to']} is not inside a shift")
        for shift in holders:
            shift.setdefault("breaks", []).append(dict(pause))
    return shifts


def _fault_in(shift: dict[str, Any]) -> bool:
    try:
        Shift.model_validate(shift)
    except ValidationError:
        return True
    return False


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
