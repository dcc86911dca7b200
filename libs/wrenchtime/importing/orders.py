"""Reads work orders as the fields of tasks."""

import html
import re
from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Any

from wrenchtime.domain.errors import shown
from wrenchtime.importing.columns import Columns, word_key
from wrenchtime.importing.date_columns import is_whole_day, read_dates, warn_of_unused_dates, write_time
from wrenchtime.importing.duration_columns import read_durations
from wrenchtime.importing.names import has_lost_digits, parse_id
from wrenchtime.importing.numbers import compact, parse_number
from wrenchtime.importing.priorities import read_priorities
from wrenchtime.importing.target import Target
from wrenchtime.importing.word_columns import read_kinds, read_statuses

_DATE_FIELDS = ("reported", "date", "release", "due", "started", "finished")
_LONGEST_STINT = timedelta(hours=12)
_SHORT_ID = "an id of at most 180 characters"

Dates = dict[str, list[datetime | None]]


@dataclass(slots=True)
class Order:
    """One row of an export."""

    line: int
    cells: list[str]
    number: str
    """Empty if the export gives none."""
    fields: dict[str, Any]
    """What the export says, as a site file would."""
    subject: tuple[str, str]
    """Its title and asset, in the export's own words."""
    dated: datetime | None
    """The date that tells it from other orders on the same subject."""
    known_by: str | None
    """The time by which it must have been reported, for history that does not say when it was."""
    id: str = ""


def read_orders(columns: Columns, target: Target) -> list[Order]:
    dates = read_dates(columns, _DATE_FIELDS, target.foreign_zone)
    if "due" not in columns and "finished" not in columns:
        warn_of_unused_dates(columns)
    dates["reported"] = [own or plain for own, plain in zip(dates["reported"], dates["date"], strict=True)]
    statuses = read_statuses(columns, [bool(each) for each in dates["finished"]])
    kinds = read_kinds(columns)
    crews = columns.read("crew", lambda cell: _whole(cell, 10_000) or None, "a number of people")
    titles = _either(columns.text("title"), columns.text("problem"))
    places = _either(columns.read("asset", parse_id, _SHORT_ID), columns.read("location", parse_id, _SHORT_ID))
    assets = [place and target.assets[place] for place in places]
    durations = read_durations(columns, "duration", crews)
    actuals = _actuals(read_durations(columns, "actual", crews), dates, statuses)

    fields: dict[str, list[Any]] = {
        "title": titles,
        "kind": kinds,
        "asset": assets,
        "skill": _skills(columns, target),
        "level": columns.read("level", lambda cell: _whole(cell, 3), "a level from 0 to 3"),
        "crew": crews,
        "duration": [each and _estimate(each) for each in durations],
        "weight": _weights(columns, kinds, assets, target),
        "reported": [each and write_time(each) for each in dates["reported"]],
        "release": [each and write_time(each) for each in dates["release"]],
        "due": [each and write_time(_deadline(each)) for each in dates["due"]],
        "after": columns.read("after", _ids, "a list of ids"),
        "status": statuses,
        "actual": actuals,
        "notes": columns.read("notes", _without_html, "text"),
    }
    fields = {name: values for name, values in fields.items() if any(value is not None for value in values)}
    numbers = _numbers(columns)
    dated = _either(dates["reported"], dates["release"], dates["due"], dates["started"], dates["finished"])
    known_by = _known_by(columns, dates, statuses, kinds, actuals, durations)
    return [
        Order(
            row.line,
            row.cells,
            numbers[index],
            {name: value for name, value in zip(fields, values, strict=True) if value is not None},
            (titles[index] or "", places[index] or ""),
            dated[index],
            known_by[index],
        )
        for index, (row, *values) in enumerate(zip(columns.records, *fields.values(), strict=True))
    ]


def _either(*choices: list[Any]) -> list[Any]:
    """For each record, the first of the columns that has a value."""
    return [next(filter(None, values), None) for values in zip(*choices, strict=True)]


def _whole(text: str, most: int) -> int:
    number = parse_number(text)
    if not number.is_integer() or number > most:
        raise ValueError(text)
    return int(number)


def _estimate(minutes: list[float]) -> float | list[float]:
    return compact(minutes[0]) if len(minutes) == 1 else [compact(end) for end in minutes]


def _deadline(due: datetime) -> datetime:
    return due.replace(hour=23, minute=59) if is_whole_day(due) else due


def _ids(text: str) -> list[str]:
    return list(dict.fromkeys(parse_id(name.strip()) for name in re.split("[,;\n]", text) if name.strip()))


def _without_html(text: str) -> str | None:
    """Odoo and Maximo keep long descriptions as HTML."""
    if not re.search(r"</(?:p|div)>|<br ?/?>|<!-- RICH TEXT -->", text):
        return text
    lines = re.sub(r"</(?:p|div|li)>|<br ?/?>", "\n", text)
    return html.unescape(re.sub(r"<[a-zA-Z/!][^<>]*>", "", lines)).replace("\xa0", " ").strip() or None


def _numbers(columns: Columns) -> list[str]:
    """Each order's number, with that of its operation if the export lists operations."""
    numbers = [number or "" for number in columns.read("id", parse_id, _SHORT_ID)]
    text = f"A spreadsheet has rounded the numbers in {shown(columns.heading('id'))}; export them again as text"
    columns.findings.warn_of(columns.lines_where(map(has_lost_digits, numbers)), text)
    steps = columns.read("operation", lambda cell: _whole(cell, 999_999), "an operation's number")
    return [
        f"{number}/{step:04}" if number and step is not None else number
        for number, step in zip(numbers, steps, strict=True)
    ]


def _skills(columns: Columns, target: Target) -> list[str | None]:
    stated = columns.stated("skill", lambda meaning: parse_id(meaning.strip()), "a skill, or nothing for anybody")
    cells = columns.text("skill")
    renamed = {cell: stated.get(word_key(cell), cell) for cell in set(cells)}
    return columns.read(
        "skill", lambda cell: target.skills[parse_id(cell)], _SHORT_ID, [renamed[each] for each in cells]
    )


def _weights(columns: Columns, kinds: list[str | None], assets: list[str | None], target: Target) -> list[float | None]:
    """A task's weight replaces its asset's, so a priority multiplies that rather than hide it."""

    def parse(cell: str) -> float:
        if (weight := parse_number(cell, columns.options.decimal)) > 1e9:
            raise ValueError(cell)
        return compact(weight)

    given = columns.read("weight", parse, "a weight")
    return [
        weight if weight is not None or factor is None else compact(min(factor * target.weights.get(asset, 1), 1e9))
        for weight, factor, asset in zip(given, read_priorities(columns, kinds), assets, strict=True)
    ]


def _actuals(booked: list[list[float] | None], dates: Dates, statuses: list[str]) -> list[float | None]:
    """The working minutes of finished orders. Start to finish counts only if it can have been one stint."""

    def actual(minutes: list[float] | None, start: datetime | None, end: datetime | None) -> float | None:
        if minutes:
            return compact(sum(minutes) / len(minutes))
        if not (start and end) or is_whole_day(start) or bool(start.tzinfo) != bool(end.tzinfo):
            return None
        return compact((end - start) / timedelta(minutes=1)) if timedelta() < end - start <= _LONGEST_STINT else None

    rows = zip(statuses, booked, dates["started"], dates["finished"], strict=True)
    return [actual(minutes, start, end) if status == "done" else None for status, minutes, start, end in rows]


def _known_by(
    columns: Columns,
    dates: Dates,
    statuses: list[str],
    kinds: list[str | None],
    actuals: list[float | None],
    durations: list[list[float] | None],
) -> list[str | None]:
    """A replay needs to know when history was reported, and a repair is due from then."""

    def latest(index: int) -> datetime | None:
        if dates["reported"][index] or (statuses[index] == "open" and kinds[index] != "corrective"):
            return None
        start, end = dates["release"][index] or dates["started"][index], dates["finished"][index]
        if start or not end or is_whole_day(end) or end.year < 1976:
            return start or end
        return end - timedelta(minutes=round(actuals[index] or (durations[index] or [0])[-1]))

    times = [write_time(each) if each else None for each in map(latest, range(len(statuses)))]
    text = "With no date of report, an order counts as reported at its start, or its finish less its working time"
    columns.findings.warn_of(columns.lines_where(times), text)
    return times
