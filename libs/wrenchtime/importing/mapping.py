"""Chooses the column for each field, by its heading and by what it holds."""

import re
from collections.abc import Callable
from functools import cache
from itertools import islice
from typing import NamedTuple

from wrenchtime.domain.errors import Fault, InputError, shown, suggestion
from wrenchtime.importing.cells import key_of
from wrenchtime.importing.contents import is_amount, is_date, is_kind
from wrenchtime.importing.headings import Headings, Test
from wrenchtime.importing.options import ImportOptions, TableKind
from wrenchtime.importing.report import Findings, UnsettledError, some_of
from wrenchtime.importing.tables import Table

NAMING_FIELDS: dict[TableKind, tuple[str, ...]] = {
    "orders": ("title", "id", "problem", "asset", "location"),
    "roster": ("name", "id", "first_name", "last_name"),
    "assets": ("id", "name"),
    "routines": ("title", "id", "asset"),
    "parts": ("id", "name"),
}

_LABEL = re.compile(r"(?:grand |sub-?)?tota|sum\b", re.IGNORECASE)
_VALUES_SAMPLED = 200
_ROWS_COUNTED = 1000
_POOLED = ("reported", "due", "finished")
"""Fields that take each record's value from the best of their rival columns that has one."""


class Choice(NamedTuple):
    columns: dict[str, int]
    rivals: dict[str, list[int]]


def guess_columns(table: Table, known: Headings, fixed: dict[str, int | None]) -> Choice:
    """No column serves two fields, unless `fixed` says so. None there leaves a field out."""
    choice = Choice({field: index for field, index in fixed.items() if index is not None}, {})
    taken, sample = set(choice.columns.values()), cache(lambda index: sample_of(table, index))
    for field in (field for field in known.fields if field not in fixed):
        if candidates := _candidates(table, known, field, choice.columns, taken, sample):
            filled = {index: _filled(table, index) for index in candidates} if candidates[1:] else {candidates[0]: 1}
            fullest = max(filled.values())
            choice.columns[field] = next(index for index in candidates if 2 * filled[index] > fullest or not fullest)
            taken.add(choice.columns[field])
            if field in _POOLED and len(rivals := [index for index in candidates if sample(index)]) > 1:
                choice.rivals[field] = rivals
                taken.update(rivals)
    return choice


def choose_columns(
    table: Table, kind: TableKind, known: Headings, options: ImportOptions, findings: Findings
) -> Choice:
    for field in options.columns:
        if field not in known.fields:
            hint = suggestion(field, known.fields) or f"; the fields are {', '.join(known.fields)}"
            raise InputError(Fault(shown(field), f"is not a field of the {kind}{hint}"))
    fixed = {field: _require_column(field, name, table) if name else None for field, name in options.columns.items()}
    chosen, rivals = guess_columns(table, known, fixed)
    if kind == "orders" and not {"status", "user_status"} & {*chosen, *fixed}:
        chosen |= _status_by_its_words(table, set(chosen.values()), known, findings)
    if kind == "orders" and not {"title", "problem"} & {*chosen, *fixed}:
        chosen |= _wordiest_as_title(table, set(chosen.values()), findings)

    naming = NAMING_FIELDS[kind]
    if not chosen.keys() & naming:
        cause = f"has no column for the {naming[0]} or the {naming[1]} among {some_of(table.headings, 12)}; choose one"
        raise UnsettledError(Fault(f"line {table.header.line}", cause), f"columns.{naming[0]}", table.headings)
    for field, indices in rivals.items():
        names = some_of(table.headings[index] for index in indices)
        findings.readings.append(f"An order's {shown(field)} is the first of {names} that it has")
    return Choice(dict(sorted(chosen.items(), key=lambda item: item[1])), rivals)


def column_named(wanted: str, table: Table) -> int | None:
    if wanted in table.headings:
        return table.headings.index(wanted)
    for index in range(len(table.headings)):
        if key_of(wanted) in (*map(key_of, table.names_of(index)), f"column{index + 1}"):
            return index
    return None


def sample_of(table: Table, index: int, most: int = _VALUES_SAMPLED) -> list[str]:
    """A column's first values. Notes and totals, which fill few cells of their row, would mislead."""
    least = min(3, len(table.headings) - 1)
    rows = (row for row in table.rows if index < len(row.cells) and row.cells[index] and row is not table.second_header)
    values = [row.cells for row in islice(rows, most)]
    full = [cells for cells in values if len(cells) - cells.count("") >= least]
    cells = [cells[index] for cells in full or values if cells[index] != table.headings[index]]
    return [cell for cell in cells if not _LABEL.match(cell)] or cells


def _require_column(field: str, wanted: str, table: Table) -> int:
    if (index := column_named(wanted, table)) is not None:
        return index
    hint = suggestion(wanted, table.headings) or f"; the columns are {some_of(table.headings, 30)}"
    fault = Fault(f"line {table.header.line}", f"has no column {shown(wanted)}{hint}")
    raise UnsettledError(fault, f"columns.{field}", table.headings)


def _candidates(
    table: Table,
    known: Headings,
    field: str,
    chosen: dict[str, int],
    taken: set[int],
    sample: Callable[[int], list[str]],
) -> list[int]:
    """The columns that may hold a field, best heading first."""

    def holds(index: int, fits: Test | None) -> bool:
        values, contents = sample(index), known.contents.get(field)
        if fits:
            # Types of work are a plant's own, so a few that are known will do. The others become a doubt.
            return (4 if fits is is_kind else 2) * sum(bool(fits(each, known.vocabulary)) for each in values) >= len(
                values
            )
        # However good the heading, times of day are not dates, and dates are not durations.
        if values and contents in (is_date, is_amount) and not any(contents(each, known.vocabulary) for each in values):
            other = is_amount if contents is is_date else is_date
            return not any(other(each, known.vocabulary) for each in values)
        return True

    ranks: dict[int, int] = {}
    for index in (index for index in range(len(table.headings)) if index not in taken):
        matches = [match for name in table.names_of(index) for match in known.fields_of(name).get(field, ())]
        matches = [match for match in matches if not match.beside or chosen.keys() & match.beside]
        if fitting := [match.rank for match in matches if holds(index, match.fits)]:
            ranks[index] = min(fitting)
    return sorted(ranks, key=lambda index: (not sample(index), ranks[index]))


def _filled(table: Table, index: int) -> int:
    """In rows from all over the file. Zero is how exports write "not known"."""
    rows = table.rows[:: len(table.rows) // _ROWS_COUNTED + 1]
    return sum(index < len(cells) and bool(cells[index].strip("0.,:")) for _, cells in rows)


def _status_by_its_words(table: Table, taken: set[int], known: Headings, findings: Findings) -> dict[str, int]:
    """Whatever its heading: passing it over would send out orders that are closed or held."""
    words = known.vocabulary.words("status")
    for index in (index for index in range(len(table.headings)) if index not in taken):
        meanings = [words.each(cell) for cell in sample_of(table, index)]
        states = [each[-1] for each in meanings if each and None not in each and each[-1] not in ("filler", "negation")]
        if 2 * len(states) > len(meanings) and set(states) - {"open"}:
            heading = table.headings[index]
            assumed = f"{shown(heading)} is taken, as it holds words for one"
            findings.doubt("No heading is known as a status", assumed, "columns.status", table.headings, heading)
            return {"status": index}
    return {}


def _wordiest_as_title(table: Table, taken: set[int], findings: Findings) -> dict[str, int]:
    def phrases(index: int) -> int:
        return sum(len(value) for value in set(sample_of(table, index)) if " " in value and value[0].isalpha())

    best = max((index for index in range(len(table.headings)) if index not in taken), key=phrases, default=None)
    if best is None or not phrases(best):
        return {}
    assumed = f"{shown(table.headings[best])} is taken, as it has the most text"
    findings.doubt("No heading is known as a title", assumed, "columns.title", table.headings, table.headings[best])
    return {"title": best}
