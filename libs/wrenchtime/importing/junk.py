"""Tells the rows that hold a record from the totals, page footers and repeated headers among them."""

import re
from collections.abc import Mapping

from wrenchtime.importing.cells import key_of
from wrenchtime.importing.durations import UNITS
from wrenchtime.importing.report import Findings
from wrenchtime.importing.sheets import Row
from wrenchtime.importing.tables import Table

_NAMING_FIELDS = ("id", "title", "name", "problem", "asset", "location")
_TOTAL = re.compile(
    r"\*+|(?:(?:grand|sub|overall)[ -]?)?(?:totals?|totale|totaal|sum|summe|gesamt|count|average)"
    r"(?: (?:for|of) .*| hours| records| rows| general)?\W*\d*\W*",
    re.IGNORECASE,
)
_FOOTER = re.compile(
    r"page \d|(?:printed|generated|exported|created|run) (?:on|by|at)\b|end of (?:report|list|data)"
    r"|\(?\d+ (?:rows?|records?|results?)\b|totals?\b",
    re.IGNORECASE,
)
_CODE = re.compile(r"(?=\S*\d)\w\S*")
_BRACKETED = re.compile(r"[(\[].*[)\]]")


def units_row(table: Table) -> Row | None:
    """The row below the header, if it gives the columns' units."""
    for row in table.rows[:1]:
        filled = [cell for cell in row.cells if cell]
        units = [cell for cell in filled if key_of(cell) in UNITS or _BRACKETED.fullmatch(cell)]
        if 2 * len(units) >= len(filled) > 0 and not any(char.isdigit() for char in "".join(filled)):
            return row
    return None


def records_of(table: Table, columns: Mapping[str, int], findings: Findings) -> list[Row]:
    """The rows that hold a record, each as wide as the header. The others are reported."""
    width, units = len(table.headings), units_row(table)
    naming = [columns[field] for field in _NAMING_FIELDS if field in columns]
    records = []
    for row in table.rows:
        row.cells.extend([""] * (width - len(row.cells)))
        if reason := "gives the units" if row is units else _why_junk(row.cells, table, naming, columns.get("id")):
            findings.skip(row.line, reason, row.cells)
        else:
            records.append(row)
    return records


def _why_junk(cells: list[str], table: Table, naming: list[int], id_column: int | None) -> str | None:
    width, header = len(table.headings), table.header.cells
    names = [cells[index] for index in naming if cells[index]]
    first = next(filter(None, cells), "")
    if len(cells) > width and any(cells[width:]):
        return f"has {len(cells)} cells under {width} headings; put quotes around text that holds the separator"
    if not any(map(str.isalnum, first)) and not any(map(str.isalnum, "".join(cells))):
        return "holds no value"
    if cells[: len(header)] == header:
        return "repeats the header"
    if len(names) <= 1 and _TOTAL.fullmatch(first):
        return "is a total"
    if not names:
        return "has no id, title or asset" if table.kind == "orders" else "names no technician"
    if len(cells) - cells.count("") == 1 and width > 1:
        stands_for_id = id_column is not None and cells[id_column] and table.kind == "orders"
        if _FOOTER.match(first) or (stands_for_id and not _CODE.fullmatch(first)):
            return "is a note, not a record"
    return None
