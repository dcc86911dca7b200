"""Reads a table's dates, once it is settled whether the day or the month comes first."""

import re
from collections.abc import Iterable, Mapping, Sequence
from datetime import UTC, datetime, time
from itertools import islice
from zoneinfo import ZoneInfo

from wrenchtime.domain.errors import shown
from wrenchtime.importing.cells import key_of
from wrenchtime.importing.columns import Columns
from wrenchtime.importing.dates import day_and_month, is_date, parse_date
from wrenchtime.importing.options import DateOrder
from wrenchtime.importing.report import some_of
from wrenchtime.importing.target import Target

_CLOCK = re.compile(r"\d\d?:\d\d(?::\d\d)?(?: ?[AaPp][Mm])?")
_MIDNIGHT = time()


def read_dates(
    columns: Columns, fields: Sequence[str], target: Target, given: Mapping[str, list[str]] | None = None
) -> dict[str, list[datetime | None]]:
    """Each field's times. Those that name no zone stay on the site's wall clock, unless the file's is another."""
    cells = {field: _with_time_of_day(columns, field) for field in fields} | dict(given or {})
    order, mixed = date_order(columns, cells.values())
    zone, local = target.foreign_zone, target.foreign_zone or ZoneInfo(target.zone or "UTC")

    def read(field: str) -> list[datetime | None]:
        own_zone = UTC if key_of(columns.heading(field)).endswith(("utc", "gmt")) else zone

        def parse(cell: str) -> datetime | None:
            instant = parse_date(cell, (mixed and _only_order(cell)) or order, local)
            return instant.replace(tzinfo=own_zone) if own_zone and instant and not instant.tzinfo else instant

        return columns.read(field, parse, "a date", cells[field])

    return {field: read(field) for field in fields}


def warn_of_unused_dates(columns: Columns) -> None:
    """A heading such as `End date` may be a promise or a record, and only the user can tell."""
    unused = {columns.headings[index]: [*islice(filter(None, columns.at(index)), 20)] for index in columns.unused()}
    dated = [heading for heading, cells in unused.items() if cells and all(map(looks_dated, cells))]
    if dated:
        text = f"The dates in {some_of(dated)} are not used; choose their column if they are due or completion dates"
        columns.findings.warn(text, "--column due=NAME, or finished=NAME")


def looks_dated(cell: str) -> bool:
    return not re.fullmatch(r"[\d.,]{1,7}|\d+[.,]\d+|\d+", cell) and is_date(cell)


def is_whole_day(instant: datetime) -> bool:
    """Databases and workbooks cannot tell a date from midnight, and almost always mean the date."""
    return instant.time() == _MIDNIGHT


def write_time(instant: datetime) -> str:
    if instant.tzinfo:
        return instant.isoformat()
    return instant.isoformat(" ", "seconds" if instant.second else "minutes")


def _with_time_of_day(columns: Columns, field: str) -> list[str]:
    """A date column, joined with its fellow if there is one: `Basic start date` and `Basic start time`."""
    cells, key = columns.text(field), key_of(columns.heading(field))
    for index in columns.unused() if key else ():
        other = key_of(columns.headings[index])
        if "time" in other and _event(other) == _event(key) and any(map(_CLOCK.fullmatch, columns.at(index))):
            columns.chosen[f"{field} time"] = index
            return [
                f"{day} {clock}" if day and _CLOCK.fullmatch(clock) and ":" not in day and len(day) > 5 else day
                for day, clock in zip(cells, columns.at(index), strict=True)
            ]
    return cells


def _event(key: str) -> str:
    """What a column gives the date or time of, with SAP's abbreviations evened out."""
    return re.sub("date|time|(?<=bas)ic|(?<=fin)ish|(?:on|at)$", "", key)


def _only_order(cell: str) -> DateOrder | None:
    first, second = day_and_month(cell) or (0, 0)
    return "day-first" if 0 < second <= 12 < first <= 31 else "month-first" if 0 < first <= 12 < second <= 31 else None


def date_order(columns: Columns, cells: Iterable[list[str]]) -> tuple[DateOrder, bool]:
    """The order of the file's dates, and whether some of them contradict it."""
    stated = columns.options.dates
    if stated == "year-first":
        return stated, False
    starts = {cell[:10] if cell[0].isdigit() else cell[:20]: cell for column in cells for cell in column if cell}
    written = {cell: numbers for cell in starts.values() if (numbers := day_and_month(cell)) and min(numbers)}
    proofs = {order: cell for cell in reversed(written) if (order := _only_order(cell))}
    if stated and (stated in proofs or not proofs):
        return stated, False
    if len(proofs) == 1:
        order, proof = proofs.popitem()
        columns.findings.readings.append(f"Dates are {order}, as {shown(proof)} shows")
        columns.findings.learned["dates"] = order
        if stated:
            columns.findings.warn(f"Dates cannot be {stated} in this file, which has {shown(proof)}")
        return order, False

    unclear = next(
        (cell for cell, (first, second) in written.items() if first != second and max(first, second) <= 12), ""
    )
    american = any(re.search(r"/.*[AaPp][Mm]$|^\d/|/\d/", cell) for cell in written)
    order = "month-first" if american else "day-first"
    if proofs or unclear:
        both = " and ".join(map(shown, proofs.values()))
        question = (
            f"Dates are written both ways: {both}"
            if proofs
            else f"{shown(unclear)} may have either the day or the month first"
        )
        columns.findings.doubt(
            question, f"Dates that fit both are read {order}", "dates", ("day-first", "month-first"), order
        )
    return order, bool(proofs)
