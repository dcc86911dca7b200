"""Finds the table in a file: its sheet and its header, which may take two rows."""

from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from datetime import date
from itertools import accumulate, zip_longest
from typing import NamedTuple

from wrenchtime.domain.errors import Fault, InputError, shown
from wrenchtime.importing.cells import key_of
from wrenchtime.importing.day_headings import day_headings, is_calendar
from wrenchtime.importing.headings import Fields, Headings
from wrenchtime.importing.lists.headings import ASSET_FIELDS, PART_FIELDS, ROUTINE_FIELDS
from wrenchtime.importing.options import ImportOptions, TableKind
from wrenchtime.importing.orders.headings import ORDER_FIELDS
from wrenchtime.importing.report import Findings, UnsettledError, some_of
from wrenchtime.importing.rosters.headings import ROSTER_FIELDS, is_turned
from wrenchtime.importing.sheets import Row, Sheet, open_sheets
from wrenchtime.importing.vocabulary import Vocabulary

FIELDS: dict[TableKind, Fields] = {
    "orders": ORDER_FIELDS,
    "roster": ROSTER_FIELDS,
    "assets": ASSET_FIELDS,
    "routines": ROUTINE_FIELDS,
    "parts": PART_FIELDS,
}

_MOST_COLUMNS = 2000
_SURE = 6
"""The likeness at which a row is a header beyond doubt."""


class Grid(NamedTuple):
    """The part of a table that has a column for each day, week or month."""

    days: dict[int, dict[int, date | int]]
    """By line and column, the date, or the place in a cycle of days."""
    legend: dict[str, str]
    columns: set[int]
    by_weekday: bool = False
    """Whether the places count from a Monday."""


@dataclass
class Table:
    source: dict[str, str]
    header: Row
    headings: list[str]
    """One for each column, and all different."""
    rows: list[Row]
    likeness: dict[TableKind, int]
    above: list[Row] = field(default_factory=list)
    second_header: Row | None = None
    aliases: list[list[str]] = field(default_factory=list)
    """What else each column is called, in a header of two rows."""
    grid: Grid = field(default_factory=lambda: Grid({}, {}, set()))
    passed_over: dict[int, str] = field(default_factory=dict)
    """By line, why a row holds no record."""

    def names_of(self, index: int) -> list[str]:
        return [self.headings[index], *(self.aliases[index] if index < len(self.aliases) else ())]


class _Header(NamedTuple):
    likeness: dict[TableKind, int]
    place: int
    sheet: Sheet

    @property
    def score(self) -> int:
        return max(self.likeness.values())


def all_headings(vocabulary: Vocabulary) -> dict[TableKind, Headings]:
    return {kind: Headings(kind, fields, vocabulary) for kind, fields in FIELDS.items()}


def find_table(
    content: bytes, options: ImportOptions, remembered: Mapping[TableKind, ImportOptions], findings: Findings
) -> Table:
    own = {name: terms for each in (*remembered.values(), options) for name, terms in each.vocabulary.items()}
    known = all_headings(Vocabulary(own))
    kinds = [kind for kind in FIELDS if options.table in (None, kind)]
    kinds = [kind for kind in kinds if options.columns.keys() <= FIELDS[kind].names.keys()] or kinds
    named = {
        kind: {key_of(name) for name in (remembered.get(kind, options).columns | options.columns).values()} - {""}
        for kind in kinds
    }
    sheets = open_sheets(content, options, findings)
    header = _best_header(((each, _headers(each, known, named)) for each in sheets), findings)

    sheet = header.sheet
    top, rows = sheet.top[header.place], [*sheet.top[header.place + 1 :], *sheet.rest]
    usual = Counter(len(row.cells) for row in rows).most_common(1)
    width = max(len(top.cells), usual[0][0] if usual and usual[0][1] > 1 else 0)
    if width > _MOST_COLUMNS:
        raise InputError(Fault(f"line {top.line}", f"starts a table of {width} columns; the most is {_MOST_COLUMNS}"))
    headings = distinct(top.cells + [""] * (width - len(top.cells)))
    table = Table(sheet.source, top, headings, rows, header.likeness, sheet.top[: header.place])
    _join_second_header(table, known[max(header.likeness, key=header.likeness.__getitem__)])
    return table


def distinct(cells: list[str]) -> list[str]:
    headings: dict[str, None] = {}
    for number, cell in enumerate(cells, 1):
        heading = name = " ".join(cell.split()) or f"column {number}"
        repeat = 1
        while heading in headings:
            repeat += 1
            heading = f"{name} ({repeat})"
        headings[heading] = None
    return list(headings)


def _best_header(sheets: Iterator[tuple[Sheet, Iterator[_Header]]], findings: Findings) -> _Header:
    best: _Header | None = None
    tables: list[str] = []
    for sheet, headers in sheets:
        header = max(headers, key=lambda each: each.score, default=None)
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
        cells = [cell for cell in widest.cells[:_MOST_COLUMNS] if cell]
        cause = f"has no heading that is known: {some_of(cells, 12)}; say which column holds the title"
        raise UnsettledError(Fault(f"line {widest.line}", cause), "columns.title", cells)
    if len(tables) > 1:
        read = best.sheet.source["sheet"]
        question = f"The sheets {some_of(tables)} all hold tables"
        findings.doubt(question, f"Only {shown(read)} is read", "sheet", tables, read)
    return best


def _headers(sheet: Sheet, known: dict[TableKind, Headings], named: dict[TableKind, set[str]]) -> Iterator[_Header]:
    """Each row that may be the header, as far as one that surely is and is as wide as the next."""
    best = 0
    for place, row in enumerate(sheet.top):
        cells, below = row.cells[:_MOST_COLUMNS], sheet.top[place + 1 :]
        scores = {kind: known[kind].likeness(cells) + 3 * len(named[kind] & set(map(key_of, cells))) for kind in named}
        # Below a header, a row of dates is a record, or the head of the next week.
        if best < _SURE - 2:
            days = len(day_headings(cells))
            is_roster = days or (max(scores.values()) < _SURE and is_turned(cells, below, known["roster"]))
            if "roster" in scores and is_roster:
                scores["roster"] = max(scores["roster"] + 2, 2 * _SURE if days >= 5 else _SURE - 2)
            if "routines" in scores and is_calendar(cells):
                scores["routines"] += _SURE
        yield _Header(scores, place, sheet)
        best = max(best, *scores.values())
        if max(scores.values()) >= 2 * _SURE and all(len(each.cells) <= len(cells) for each in below[:1]):
            return


def _filled_right(before: str, cell: str) -> str:
    """A merged cell has its text in its first column."""
    return cell or before


def _join_second_header(table: Table, known: Headings) -> None:
    """Codes above labels, or a group such as `Actual` above `Start` and `Finish`."""
    own = table.header.cells
    if day_headings(own):
        return
    for other in (*table.above[-1:], *table.rows[:1]):
        filled, is_above = [cell for cell in other.cells if cell], other.line < table.header.line
        if len(filled) < 2 or other.cells == own or any(map(str.isdigit, "".join(filled))) or day_headings(filled):
            continue
        upper, lower = (other.cells, own) if is_above else (own, other.cells)
        pairs = list(zip_longest(upper, lower, fillvalue=""))
        groups = list(accumulate([str(top) for top, _ in pairs], _filled_right))
        joined = [f"{group} {low}" if group and low else "" for group, (_, low) in zip(groups, pairs, strict=True)]
        joined = [name if known.fields_of(name) else "" for name in joined]
        cells = [pair[not is_above] for pair in pairs]
        names = zip(cells, joined, strict=True)
        understood = len({both or cell for cell, both in names if cell and (both or known.fields_of(cell))})
        if understood >= 2 and 2 * understood > len(filled):
            table.aliases = [[cell] if cell and not both else [] for cell, both in zip(cells, joined, strict=True)]
            columns = zip_longest(joined, own, cells, table.headings, fillvalue="")
            table.headings = distinct([both or cell or alias for both, cell, alias, _ in columns])
            table.second_header = other
            table.above = table.above[:-1] if is_above else table.above
            return
