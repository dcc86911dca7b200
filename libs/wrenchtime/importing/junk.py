"""Tells the rows that hold a record from the totals, page footers and repeated headers among them."""

import re
from collections.abc import Mapping

from wrenchtime.importing.cells import key_of
from wrenchtime.importing.day_headings import is_calendar
from wrenchtime.importing.durations import UNITS
from wrenchtime.importing.mapping import NAMING_FIELDS
from wrenchtime.importing.options import TableKind
from wrenchtime.importing.report import Findings
from wrenchtime.importing.sheets import Row
from wrenchtime.importing.tables import Table

_TOTAL_WORD = r"(?:(?:grand|sub|overall|eind|gran)[ -]?)?(?:totals?|totale[sn]?|totali|totais|totaal)"
_TOTAL = re.compile(
    rf"\*+|\W*(?:{_TOTAL_WORD}|sum|summe|suma|soma|gesamt(?:summe|ergebnis)?|count|average)"
    r"(?: (?:for|of|de) .*| (?:hours|records|rows|(?:work )?orders|gene?rale?|complessivo|horas|uren|ore))?[\W\d]*",
    re.IGNORECASE,
)
_SUBTOTAL = re.compile(rf"{_TOTAL_WORD}\b.*|.*\b{_TOTAL_WORD}\W*", re.IGNORECASE)
_FOOTER = re.compile(
    r"page \d|(?:printed|generated|exported|created|run) (?:on|by|at)\b|end of (?:report|list|data)"
    r"|\(?\d+ (?:rows?|records?|results?)\b|totals?\b",
    re.IGNORECASE,
)
_NOT_A_PERSON = re.compile(
    r"(?:shift|team|crew|group) \w{1,5}|\w+ (?:shift|team|crew)|head ?count|cover(?:age)?|on (?:duty|shift)|total .*",
    re.IGNORECASE,
)
_CODE = re.compile(r"(?=\S*\d)\w\S*")
_BRACKETED = re.compile(r"[(\[].*[)\]]")
_NAMELESS: dict[TableKind, str] = {"orders": "has no id, title or asset", "roster": "names no technician"}


def units_row(table: Table, kind: TableKind) -> Row | None:
    """The row below the header, if it gives the columns' units. In a grid, D and M are marks."""
    for row in table.rows[:1] if kind != "roster" and not is_calendar(table.header.cells) else ():
        filled = [cell for cell in row.cells if cell]
        units = [cell for cell in filled if key_of(cell) in UNITS or _BRACKETED.fullmatch(cell)]
        if 2 * len(units) >= len(filled) > 0 and not any(char.isdigit() for char in "".join(filled)):
            return row
    return None


def records_of(table: Table, kind: TableKind, columns: Mapping[str, int], findings: Findings) -> list[Row]:
    """The rows that hold a record, each as wide as the header. The others are reported."""
    width, number = len(table.headings), columns.get("id")
    naming = [columns[field] for field in NAMING_FIELDS[kind] if field in columns]
    reasons = table.passed_over | {row.line: "is part of the header" for row in [table.second_header] if row}
    reasons |= {row.line: "gives the units" for row in [units_row(table, kind)] if row}
    records = []
    for row in table.rows:
        cells = row.cells
        if len(cells) < width:
            cells.extend([""] * (width - len(cells)))
        is_plain = (
            row.line not in reasons and number is not None and len(cells) == width and cells.count("") < width - 2
        )
        if is_plain and _CODE.fullmatch(cells[number or 0]) and not _TOTAL.fullmatch(cells[number or 0]):
            records.append(row)
        elif reason := reasons.get(row.line) or _why_junk(cells, table, kind, naming, number):
            findings.skip(row.line, reason, cells)
        else:
            records.append(row)
    return records


def _why_junk(cells: list[str], table: Table, kind: TableKind, naming: list[int], number: int | None) -> str | None:
    width, names = len(table.headings), [cells[index] for index in naming if cells[index]]
    first = next(filter(None, cells), "")
    if len(cells) > width and any(cells[width:]):
        return f"has {len(cells)} cells under {width} headings; put quotes around text that holds the separator"
    if not any(map(str.isalnum, first)) and not any(map(str.isalnum, "".join(cells))):
        return "holds no value"
    if any(header and cells[: len(header.cells)] == header.cells for header in (table.header, table.second_header)):
        return "repeats the header"
    if _is_total(cells, names, None if number is None else cells[number]):
        return "is a total"
    if (
        kind == "roster"
        and _NOT_A_PERSON.fullmatch(first)
        and all(cell in ("", first) or cell.isdecimal() for cell in cells)
    ):
        return "names a group, or counts people"
    if not names:
        return _NAMELESS.get(kind, "has no id or name")
    if len(cells) - cells.count("") == 1 and width > 1:
        stands_for_id = number is not None and cells[number] and kind != "roster"
        if _FOOTER.match(first) or (stands_for_id and not _CODE.fullmatch(first)):
            return "is a note, not a record"
    return None


def _is_total(cells: list[str], names: list[str], number: str | None) -> bool:
    """Its label may stand in any column. `Total overhaul` is work, if it has a number or the file has none."""
    if number:
        return bool(_TOTAL.fullmatch(number) or _SUBTOTAL.fullmatch(number))
    if any(re.fullmatch(rf"{_TOTAL_WORD}\W*", name, re.IGNORECASE) for name in names):
        return True
    if len(names) > 1:
        return False
    words = [cell for cell in cells if any(map(str.isalpha, cell))]
    is_label = _SUBTOTAL.fullmatch if number == "" or (words and not words[0].lower().startswith("total")) else None
    return any(map(_TOTAL.fullmatch, names or cells)) or bool(len(words) == 1 and is_label and is_label(words[0]))
