"""Reads work orders as the fields of tasks."""

import html
import re
from collections import Counter
from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Any

from wrenchtime.domain.errors import shown
from wrenchtime.importing.cells import plain
from wrenchtime.importing.columns import Columns, word_key
from wrenchtime.importing.date_columns import is_whole_day, read_dates, warn_of_unused_dates, write_time
from wrenchtime.importing.duration_columns import read_durations
from wrenchtime.importing.names import SHORT_ID, has_lost_digits, parse_id
from wrenchtime.importing.numbers import compact, parse_number
from wrenchtime.importing.orders.headings import DATE_FIELDS
from wrenchtime.importing.orders.priorities import read_priorities, says_emergency
from wrenchtime.importing.orders.statuses import Status, read_statuses
from wrenchtime.importing.orders.work_types import read_work_types
from wrenchtime.importing.report import some_of
from wrenchtime.importing.target import Target

_LONGEST_STINT = timedelta(hours=12)
_ABOUT_TIME = re.compile(
    r"time|tiempo|temp[os]|tijd|zeit|dur|duur|hour|hora|hrs|uren|minut|(?<![a-z])(?:h|min|ore)(?![a-z])"
)
_NOT_WORK = re.compile("down|parad|paro|stop|stilstand|fermo|meter|run|operating|cost|response|open|hold")
_WHERE = ("location", "area")
_URGENCIES: dict[str | None, str] = {"emergency": "emergency", "corrective": "planned"}

Dates = dict[str, list[datetime | None]]


@dataclass(slots=True, eq=False)
class Order:
    """One row of an export."""

    line: int
    cells: list[str]
    number: str
    """With that of its operation. Empty if the export gives none."""
    part_of: str
    """The number of the work order whose operation it is."""
    step: int | None
    fields: dict[str, Any]
    """What the export says, as a site file would."""
    status: Status | None
    assignees: str
    subject: tuple[str, str]
    """Its title and asset, in the export's own words."""
    dated: datetime | None
    """The date that tells it from other orders on the same subject."""
    known_by: str | None
    """The time by which it must have been reported, for history that does not say when it was."""
    id: str = ""
    in_sequence: bool = True

    @property
    def is_open(self) -> bool:
        return bool(self.fields["status"] == "open")

    def take_status(self, status: Status) -> None:
        self.status, self.fields["status"] = status, status.of_task
        self.fields.pop("hold", None)
        self.fields |= {"hold": status.hold} if status.hold else {}


def read_orders(columns: Columns, target: Target) -> list[Order]:
    dates = read_dates(columns, DATE_FIELDS, target)
    if "due" not in columns and "finished" not in columns:
        warn_of_unused_dates(columns)
    dates["reported"] = either(dates["reported"], dates["date"])
    statuses = read_statuses(columns, list(map(bool, dates["finished"])))
    states = [status.of_task if status else "open" for status in statuses]
    types = _with_emergencies(read_work_types(columns), says_emergency(columns))
    kinds = ["corrective" if each == "emergency" else each for each in types]
    titles = either(columns.text("title"), columns.text("problem"))
    places = either(columns.read("asset", parse_id, SHORT_ID), columns.read("location", parse_id, SHORT_ID))
    work = read_work(columns, target, places, kinds)
    _doubt_unused_durations(columns)
    actuals = _actuals(read_durations(columns, "actual", work["crew"]), dates, states)

    fields: dict[str, list[Any]] = {
        "title": titles,
        "kind": kinds,
        "urgency": list(map(_URGENCIES.get, types)),
        **work,
        "reported": [each and write_time(each) for each in dates["reported"]],
        "release": [each and write_time(each) for each in dates["release"]],
        "due": [each and write_time(_deadline(each)) for each in dates["due"]],
        "after": columns.read("after", _ids, "a list of ids"),
        "status": states,
        "hold": [status and status.hold for status in statuses],
        "actual": actuals,
        "notes": columns.read("notes", without_html, "text"),
    }
    return list(
        map(
            Order,
            columns.lines,
            (row.cells for row in columns.records),
            *_numbers(columns),
            records_from(fields),
            statuses,
            columns.text("assignee"),
            ((title or "", place or "") for title, place in zip(titles, places, strict=True)),
            either(dates["reported"], dates["release"], dates["due"], dates["started"], dates["finished"]),
            _known_by(columns, dates, states, kinds, actuals, work["duration"]),
        )
    )


def read_work(
    columns: Columns, target: Target, places: list[str | None], kinds: list[str | None]
) -> dict[str, list[Any]]:
    """The task fields that an order and a routine have in common."""
    assets = [place and target.assets[place] for place in places]
    crews = columns.read("crew", lambda cell: _whole(cell, 10_000) or None, "a number of people")
    locations = (columns.read(field, lambda cell: target.locations[parse_id(cell)], SHORT_ID) for field in _WHERE)
    return {
        "asset": assets,
        "location": either(*locations),
        "skill": _skills(columns, target),
        "level": columns.read("level", lambda cell: _whole(cell, 3), "a level from 0 to 3"),
        "crew": crews,
        "duration": [each and estimate_of(each) for each in read_durations(columns, "duration", crews)],
        "weight": _weights(columns, kinds, assets, target),
    }


def records_from(fields: dict[str, list[Any]]) -> list[dict[str, Any]]:
    """Each record's fields, without those that it has no value for."""
    records: list[dict[str, Any]] = [{} for _ in next(iter(fields.values()))]
    for name, values in fields.items():
        for record, value in zip(records, values, strict=True) if values.count(None) < len(values) else ():
            if value is not None:
                record[name] = value
    return records


def _doubt_unused_durations(columns: Columns) -> None:
    """Every order would get the default, though the file may have its hours under a heading that is not known."""
    if not {"duration", "actual"} & {*columns.chosen, *columns.options.columns}:
        timed = [
            columns.headings[index]
            for index in columns.unused()
            if _ABOUT_TIME.search(plain(columns.headings[index]))
            and not _NOT_WORK.search(plain(columns.headings[index]))
            if any(re.fullmatch(r"\d{1,4}(?:[.,]\d+)?", cell) for cell in columns.at(index)[:200])
        ]
        if timed:
            question = f"No heading is known as a duration, but {some_of(timed)} may be one"
            columns.findings.doubt(question, "It is not used", "columns.duration", timed)


def _with_emergencies(types: list[str | None], urgent: list[bool]) -> list[str | None]:
    return ["emergency" if says and kind != "preventive" else kind for kind, says in zip(types, urgent, strict=True)]


def either(first: list[Any], *others: list[Any]) -> list[Any]:
    """For each record, the first of the columns that has a value."""
    for other in filter(any, others):
        first = [value or fallback for value, fallback in zip(first, other, strict=True)]
    return [value or None for value in first]


def _whole(text: str, most: int) -> int:
    number = parse_number(text)
    if not number.is_integer() or number > most:
        raise ValueError(text)
    return int(number)


def estimate_of(minutes: list[float]) -> float | list[float]:
    return compact(minutes[0]) if len(minutes) == 1 else [compact(end) for end in minutes]


def longest(duration: float | list[float] | None) -> float:
    return duration[-1] if isinstance(duration, list) else duration or 0


def _deadline(due: datetime) -> datetime:
    return due.replace(hour=23, minute=59) if is_whole_day(due) else due


def _ids(text: str) -> list[str]:
    return list(dict.fromkeys(parse_id(name.strip()) for name in re.split("[,;\n]", text) if name.strip()))


def without_html(text: str) -> str | None:
    """Odoo and Maximo keep long descriptions as HTML."""
    if not re.search(r"</(?:p|div)>|<br ?/?>|<!-- RICH TEXT -->", text):
        return text
    lines = re.sub(r"</(?:p|div|li)>|<br ?/?>", "\n", text)
    return html.unescape(re.sub(r"<[a-zA-Z/!][^<>]*>", "", lines)).replace("\xa0", " ").strip() or None


def _numbers(columns: Columns) -> tuple[list[str], list[str], list[int | None]]:
    """Each row's number, the work order that it is part of, and its place in that."""
    numbers = [number or "" for number in columns.read("id", parse_id, SHORT_ID)]
    text = f"A spreadsheet has rounded the numbers in {shown(columns.heading('id'))}; export them again as text"
    columns.findings.warn_of(columns.lines_where(map(has_lost_digits, numbers)), text)
    operations, sequence = (
        columns.read(field, lambda cell: _whole(cell, 999_999), "an operation's number")
        for field in ("operation", "sequence")
    )
    steps = [place if step is None else step for step, place in zip(operations, sequence, strict=True)]
    parents = [parent or "" for parent in columns.read("parent", parse_id, SHORT_ID)]
    if not {"operation", "sequence", "parent"} & columns.chosen.keys():
        return numbers, parents, steps

    for index in range(1, len(numbers)):
        # A report prints an order's number only beside its first operation.
        if not numbers[index] and not parents[index] and operations[index] is not None:
            numbers[index] = numbers[index - 1]
    rows = Counter(numbers)
    for index, (number, step) in enumerate(zip(numbers, steps, strict=True)):
        parent = "" if parents[index] == number else parents[index]
        if (
            step is not None
            and (number or parent)
            and (operations[index] is not None or rows[number] > 1 or not number)
        ):
            numbers[index], parent = f"{number or parent}/{step:04}", number or parent
        parents[index] = parent
    return numbers, parents, steps


def _skills(columns: Columns, target: Target) -> list[str | None]:
    stated = columns.stated("skill", lambda meaning: parse_id(meaning.strip()), "a skill, or nothing for anybody")
    cells = columns.text("skill")
    renamed = {cell: stated.get(word_key(cell), cell) for cell in set(cells)}
    return columns.read(
        "skill", lambda cell: target.skills[parse_id(cell)], SHORT_ID, [renamed[each] for each in cells]
    )


def parse_weight(cell: str, columns: Columns) -> float:
    if (weight := parse_number(cell, columns.options.decimal)) > 1e9:
        raise ValueError(cell)
    return compact(weight)


def _weights(columns: Columns, kinds: list[str | None], assets: list[str | None], target: Target) -> list[float | None]:
    """A task's weight replaces its asset's, so a priority multiplies that rather than hide it."""
    given = columns.read("weight", lambda cell: parse_weight(cell, columns), "a weight")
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
    durations: list[float | list[float] | None],
) -> list[str | None]:
    """A replay needs to know when history was reported, and a repair is due from then."""

    def latest(index: int) -> datetime | None:
        if dates["reported"][index] or (statuses[index] == "open" and kinds[index] != "corrective"):
            return None
        start, end = dates["release"][index] or dates["started"][index], dates["finished"][index]
        if start or not end or is_whole_day(end) or end.year < 1976:
            return start or end
        return end - timedelta(minutes=round(actuals[index] or longest(durations[index])))

    times = [write_time(each) if each else None for each in map(latest, range(len(statuses)))]
    text = "With no date of report, an order counts as reported at its start, or its finish less its working time"
    columns.findings.warn_of(columns.lines_where(times), text)
    return times
