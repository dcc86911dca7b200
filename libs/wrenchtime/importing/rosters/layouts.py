"""Brings the ways in which rosters are laid out to one: a row for each person, whose days are known."""

import re
from dataclasses import replace

from wrenchtime.domain.calendars import WEEKDAYS
from wrenchtime.importing.cells import key_of
from wrenchtime.importing.headings import Headings
from wrenchtime.importing.mapping import column_named
from wrenchtime.importing.options import ImportOptions
from wrenchtime.importing.report import Findings
from wrenchtime.importing.rosters.grids import find_grid
from wrenchtime.importing.rosters.headings import PERSON_FIELDS, holds_shifts, is_shift, is_turned
from wrenchtime.importing.sheets import Row
from wrenchtime.importing.tables import Table, distinct
from wrenchtime.importing.target import Target


def straighten(table: Table, known: Headings, options: ImportOptions, target: Target, findings: Findings) -> Table:
    named = (options.columns[field] for field in PERSON_FIELDS if options.columns.get(field))
    is_told = any(column_named(heading, table) is not None for heading in named)
    if not is_told and is_turned(table.header.cells, table.rows[:100], known):
        by_shift = "skills" not in known.fields_of(table.headings[0]) and not holds_shifts(table.rows[:100], known)
        table = _from_names_under_shifts(table, known) if by_shift else _transposed(table, known)
    table = find_grid(table, options, target, findings)
    is_named = any(known.fields_of(name).keys() & PERSON_FIELDS for name in table.headings)
    if table.grid.columns and not is_named and not is_told:
        for index in range(min(table.grid.columns)):
            if any(re.search(r"[^\W\d]", "".join(row.cells[index : index + 1])) for row in table.rows):
                return replace(
                    table, headings=distinct([*table.headings[:index], "Name", *table.headings[index + 1 :]])
                )
    return table


def _with_rows(table: Table, days: list[list[str]], people: dict[str, list[str]]) -> Table:
    line = table.header.line
    header = Row(line, ["Name", *(cells[0] for cells in days)])
    rows = [Row(line, [name, *cells]) for name, cells in people.items()]
    return replace(table, header=header, headings=distinct(header.cells), rows=rows, aliases=[], second_header=None)


def _labelled_rows(table: Table) -> list[list[str]]:
    rows = (row.cells for row in table.rows if row.cells[0] and row.cells != table.header.cells)
    return [cells + [""] * len(table.headings) for cells in rows if key_of(cells[0]) != "total"]


def _transposed(table: Table, known: Headings) -> Table:
    """From a column for each person, and a row for each date or skill."""
    rows = _labelled_rows(table)
    people = {
        name: [cells[index] for cells in rows]
        for index, name in enumerate(table.header.cells)
        if index and name and not known.fields_of(name).keys() & {"date", "days", "week"}
        if key_of(name) not in ("notes", "comments", "remarks", "total", "category")
    }
    return _with_rows(table, rows, people)


def _from_names_under_shifts(table: Table, known: Headings) -> Table:
    """From a row for each date, which names the people on each shift."""
    rows = _labelled_rows(table)
    people: dict[str, list[str]] = {}
    for index, shift in enumerate(table.header.cells):
        for place, cells in enumerate(rows) if index and is_shift(shift, known.vocabulary) else ():
            for name in map(str.strip, re.split(r"[,;/&+\n]", cells[index])):
                if name and not known.fields_of(name).keys() & WEEKDAYS:
                    people.setdefault(name, [""] * len(rows))[place] = shift
    return _with_rows(table, rows, people)
