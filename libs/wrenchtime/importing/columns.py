"""A table's records, read one field at a time."""

from collections.abc import Callable, Iterable
from itertools import compress
from typing import Any, TypeVar

from wrenchtime.domain.errors import Fault, InputError, shown
from wrenchtime.importing.cells import key_of
from wrenchtime.importing.headings import Headings
from wrenchtime.importing.options import ImportOptions, ValueField
from wrenchtime.importing.report import Findings, some_of
from wrenchtime.importing.sheets import Row
from wrenchtime.importing.tables import Table

T = TypeVar("T")


class Columns:
    """Every list that it gives has one entry for each record. A field with no column is empty throughout."""

    def __init__(
        self,
        table: Table,
        chosen: dict[str, int],
        records: list[Row],
        options: ImportOptions,
        known: Headings,
        findings: Findings,
    ) -> None:
        self.table, self.headings, self.grid = table, table.headings, table.grid
        self.chosen, self.records = chosen, records
        self.options, self.known, self.vocabulary, self.findings = options, known, known.vocabulary, findings
        self.lines = [row.line for row in records]
        self.rivals: dict[str, list[int]] = {}
        """For a field that several columns give, all of them, best heading first."""
        self.units: list[str] = [""] * len(self.headings)
        """What a row of units says under each heading."""
        self.typed = table.source["format"] == "workbook"
        """Whether numbers come from a workbook, where a point is always the decimal mark."""

    def __contains__(self, field: str) -> bool:
        return field in self.chosen

    def heading(self, field: str) -> str:
        return self.headings[self.chosen[field]] if field in self else ""

    def unused(self) -> list[int]:
        used = {
            *self.chosen.values(),
            *self.grid.columns,
            *(index for rivals in self.rivals.values() for index in rivals),
        }
        return [index for index in range(len(self.headings)) if index not in used]

    def at(self, index: int) -> list[str]:
        return [row.cells[index] for row in self.records]

    def text(self, field: str) -> list[str]:
        if field in self.rivals:
            return [next(filter(None, cells), "") for cells in zip(*map(self.at, self.rivals[field]), strict=True)]
        return self.at(self.chosen[field]) if field in self else [""] * len(self.records)

    def lines_where(self, tests: Iterable[object]) -> list[int]:
        return list(compress(self.lines, tests))

    def read(self, field: str, parse: Callable[[str], T], noun: str, cells: list[str] | None = None) -> list[T | None]:
        """Parses each distinct value once. One that raises `ValueError` is left out, with a warning."""
        if cells is None and field not in self:
            return [None] * len(self.records)
        cells = self.text(field) if cells is None else cells
        values: dict[str, T | None] = dict.fromkeys(cells)
        unread: dict[str, None] = {}
        for cell in filter(None, values):
            try:
                values[cell] = parse(cell)
            except (ValueError, OverflowError):
                unread[cell] = None
        if unread:
            text = f"{shown(self.heading(field))} is left out where it is not {noun}: {some_of(unread, 3)}"
            self.findings.warn_of(self.lines_where(cell in unread for cell in cells), text)
        return list(map(values.__getitem__, cells))

    def stated(self, field: ValueField, parse: Callable[[str], T | None], expected: str) -> dict[str, T]:
        """The meanings that the options give to a field's words, by the key of each word."""
        meanings = {}
        for word, meaning in self.options.values.get(field, {}).items():
            try:
                value = parse(meaning)
            except ValueError:
                value = None
            if value is None:
                place = f"the meaning of {field} {shown(word)}"
                raise InputError(Fault(place, f"must be {expected}, not {shown(meaning)}"))
            meanings[word_key(word)] = value
        return meanings


def word_key(word: str) -> str:
    """A word's key; a sign such as `!!` stays as it is, to differ from an empty cell."""
    return key_of(word) or word.strip()


def either(first: list[Any], *others: list[Any]) -> list[Any]:
    """For each record, the first of the columns that has a value."""
    for other in filter(any, others):
        first = [value or fallback for value, fallback in zip(first, other, strict=True)]
    return [value or None for value in first]


def records_from(fields: dict[str, list[Any]]) -> list[dict[str, Any]]:
    """Each record's fields, without those that it has no value for."""
    records: list[dict[str, Any]] = [{} for _ in next(iter(fields.values()))]
    for name, values in fields.items():
        for record, value in zip(records, values, strict=True) if values.count(None) < len(values) else ():
            if value is not None:
                record[name] = value
    return records
