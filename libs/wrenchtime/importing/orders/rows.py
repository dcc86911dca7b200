"""Reads work orders as the fields of tasks."""

import re
from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Any

from wrenchtime.importing.columns import Columns, either, records_from
from wrenchtime.importing.date_columns import is_whole_day, read_dates, warn_of_unused_dates, write_time
from wrenchtime.importing.duration_columns import doubt_unused_durations, read_durations
from wrenchtime.importing.names import SHORT_ID, parse_id
from wrenchtime.importing.numbers import compact
from wrenchtime.importing.orders.headings import DATE_FIELDS
from wrenchtime.importing.orders.numbering import read_numbers
from wrenchtime.importing.orders.priorities import says_emergency
from wrenchtime.importing.orders.statuses import Status, read_statuses
from wrenchtime.importing.orders.work import longest, read_work, without_html
from wrenchtime.importing.orders.work_types import read_work_types
from wrenchtime.importing.target import Target

_LONGEST_STINT = timedelta(hours=12)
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
    doubt_unused_durations(columns)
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
            *read_numbers(columns),
            records_from(fields),
            statuses,
            columns.text("assignee"),
            ((title or "", place or "") for title, place in zip(titles, places, strict=True)),
            either(dates["reported"], dates["release"], dates["due"], dates["started"], dates["finished"]),
            _known_by(columns, dates, states, kinds, actuals, work["duration"]),
        )
    )


def _with_emergencies(types: list[str | None], urgent: list[bool]) -> list[str | None]:
    return ["emergency" if says and kind != "preventive" else kind for kind, says in zip(types, urgent, strict=True)]


def _deadline(due: datetime) -> datetime:
    return due.replace(hour=23, minute=59) if is_whole_day(due) else due


def _ids(text: str) -> list[str]:
    return list(dict.fromkeys(parse_id(name.strip()) for name in re.split("[,;\n]", text) if name.strip()))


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
