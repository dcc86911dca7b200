"""Reads a table's dates, once it is settled whether the day or the month comes first."""

import re
from collections.abc import Sequence
from datetime import UTC, datetime, time, tzinfo

from wrenchtime.domain.errors import shown
from wrenchtime.importing.cells import key_of
from wrenchtime.importing.columns import Columns
from wrenchtime.importing.dates import day_and_month, parse_date
from wrenchtime.importing.options import DateOrder

_CLOCK = re.compile(r"\d\d?:\d\d(?::\d\d)?(?: ?[AaPp][Mm])?")
_MIDNIGHT = time()


def read_dates(columns: Columns, fields: Sequence[str], zone: tzinfo | None) -> dict[str, list[datetime | None]]:
    """Each field's times. Those that name no zone get `zone`, or stay on the site's wall clock."""
    cells = {field: _with_time_of_day(columns, field) for field in fields}
    order, mixed = _order(columns, cells)

    def read(field: str) -> list[datetime | None]:
        own_zone = UTC if key_of(columns.heading(field)).endswith(("utc", "gmt")) else zone

        def parse(cell: str) -> datetime | None:
            instant = parse_date(cell, (mixed and _only_order(cell)) or order)
            return instant.replace(tzinfo=own_zone) if own_zone and instant and not instant.tzinfo else instant

        return columns.read(field, parse, "a date", cells[field])

    return {field: read(field) for field in fields}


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
    fellows = (key.replace("date", "time"), f"{key}time") if key else ()
    for index in columns.unused():
        if key_of(columns.headings[index]) in fellows:
            columns.chosen[f"{field} time"] = index
            return [
                f"{day} {clock}" if day and _CLOCK.fullmatch(clock) and ":" not in day and len(day) > 5 else day
                for day, clock in zip(cells, columns.at(index), strict=True)
            ]
    return cells


def _only_order(cell: str) -> DateOrder | None:
    first, second = day_and_month(cell) or (0, 0)
    return "day-first" if 0 < second <= 12 < first <= 31 else "month-first" if 0 < first <= 12 < second <= 31 else None


def _order(columns: Columns, cells: dict[str, list[str]]) -> tuple[DateOrder, bool]:
    """The order of the file's dates, and whether some of them contradict it."""
    if columns.options.dates:
        return columns.options.dates, False
    starts = {cell[:12]: cell for column in cells.values() for cell in column}
    written = {cell: numbers for cell in starts.values() if (numbers := day_and_month(cell)) and min(numbers)}
    proofs = {order: cell for cell in reversed(written) if (order := _only_order(cell))}
    if len(proofs) == 1:
        order, proof = proofs.popitem()
        columns.findings.readings.append(f"Dates are {order}, as {shown(proof)} shows")
        columns.findings.learned["dates"] = order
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
        columns.findings.doubt(question, f"Dates that fit both are read {order}", "dates", ("day-first", "month-first"))
    return order, bool(proofs)
