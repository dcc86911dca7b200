"""Finds the table in a file: its sheet, its header, and whether it lists work orders or technicians."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from wrenchtime.domain.errors import Fault, InputError, shown
from wrenchtime.importing.cells import key_of
from wrenchtime.importing.headings import Vocabulary, likeness
from wrenchtime.importing.options import ImportOptions, TableKind
from wrenchtime.importing.order_columns import ORDER_COLUMNS
from wrenchtime.importing.report import Findings, some_of
from wrenchtime.importing.roster_columns import ROSTER_COLUMNS
from wrenchtime.importing.sheets import Row, Sheet, open_sheets

VOCABULARIES: dict[TableKind, Vocabulary] = {"orders": ORDER_COLUMNS, "roster": ROSTER_COLUMNS}

_MOST_COLUMNS = 2000
_SURE = 6
"""The likeness at which a row is a header beyond doubt."""


@dataclass
class Table:
    kind: TableKind
    source: dict[str, str]
    header: Row
    headings: list[str]
    """One for each column, and all different."""
    rows: list[Row]


class _Header(NamedTuple):
    score: int
    kind: TableKind
    place: int
    sheet: Sheet


def find_table(content: bytes, options: ImportOptions, findings: Findings) -> Table:
    header = _best_header(open_sheets(content, options, findings), options, findings)
    sheet = header.sheet
    top, rows = sheet.top[header.place], [*sheet.top[header.place + 1 :], *sheet.rest]
    findings.warn_of((row.line for row in sheet.top[: header.place]), "What stands above the header is passed over")

    usual = Counter(len(row.cells) for row in rows).most_common(1)
    width = max(len(top.cells), usual[0][0] if usual and usual[0][1] > 1 else 0)
    if width > _MOST_COLUMNS:
        raise InputError(Fault(f"line {top.line}", f"starts a table of {width} columns; the most is {_MOST_COLUMNS}"))
    return Table(header.kind, sheet.source, top, _distinct(top.cells + [""] * (width - len(top.cells))), rows)


def _best_header(sheets: Iterator[Sheet], options: ImportOptions, findings: Findings) -> _Header:
    best: _Header | None = None
    tables: list[str] = []
    for sheet in sheets:
        header = max(_headers(sheet, options), key=lambda each: each.score, default=None)
        if header and header.score > 2 and "sheet" in sheet.source:
            tables.append(sheet.source["sheet"])
        if header and (best is None or header.score > best.score):
            best = header
        if best and best.score >= _SURE and "separator" in sheet.source:
            break
    if best is None:
        raise InputError(Fault("the file", "is empty"))
    if best.score < 2:
        widest = max(best.sheet.top, key=lambda row: sum(map(bool, row.cells)))
        cause = f"has no heading that is known: {some_of(filter(None, widest.cells), 12)}"
        raise InputError(Fault(f"line {widest.line}", f"{cause}; say which is which, as in --column title=NAME"))
    if len(tables) > 1:
        assumed = f"Only {shown(best.sheet.source['sheet'])} is read"
        findings.doubt(f"The sheets {some_of(tables)} all hold tables", assumed, "sheet", tables)
    return best


def _headers(sheet: Sheet, options: ImportOptions) -> Iterator[_Header]:
    """Each row that may be the header, as far as one that surely is and is as wide as the next."""
    named = {key_of(heading) for heading in options.columns.values()} - {""}
    kinds = [kind for kind in VOCABULARIES if options.table in (None, kind)]
    kinds = [kind for kind in kinds if options.columns.keys() <= VOCABULARIES[kind].keys()] or kinds
    for place, row in enumerate(sheet.top):
        cells = row.cells[:_MOST_COLUMNS]
        bonus = 3 * len(named.intersection(map(key_of, cells))) if named else 0
        scores = {kind: likeness(cells, VOCABULARIES[kind]) + bonus for kind in kinds}
        yield from (_Header(score, kind, place, sheet) for kind, score in scores.items())
        following = sheet.top[place + 1 : place + 2]
        if max(scores.values()) >= 2 * _SURE and all(len(each.cells) <= len(cells) for each in following):
            return


def _distinct(cells: list[str]) -> list[str]:
    headings: dict[str, None] = {}
    for number, cell in enumerate(cells, 1):
        heading = name = " ".join(cell.split()) or f"column {number}"
        repeat = 1
        while heading in headings:
            repeat += 1
            heading = f"{name} ({repeat})"
        headings[heading] = None
    return list(headings)
