"""A table's records, read one field at a time."""

from collections.abc import Callable, Iterable
from typing import TypeVar

from wrenchtime.domain.errors import Fault, InputError, shown
from wrenchtime.importing.cells import key_of
from wrenchtime.importing.options import ImportOptions
from wrenchtime.importing.report import Findings, some_of
from wrenchtime.importing.sheets import Row
from wrenchtime.importing.systems import System

T = TypeVar("T")


class Columns:
    """Every list that it gives has one entry for each record. A field with no column is empty throughout."""

    def __init__(
        self,
        headings: list[str],
        chosen: dict[str, int],
        records: list[Row],
        options: ImportOptions,
        findings: Findings,
    ) -> None:
        self.headings, self.chosen, self.records = headings, chosen, records
        self.options, self.findings = options, findings
        self.lines = [row.line for row in records]
        self.system: System | None = None
        self.units: list[str] = [""] * len(headings)
        """What a row of units says under each heading."""
        self.typed = False
        """Whether numbers come from a workbook, where a point is always the decimal mark."""

    def __contains__(self, field: str) -> bool:
        return field in self.chosen

    def heading(self, field: str) -> str:
        return self.headings[self.chosen[field]] if field in self else ""

    def unused(self) -> list[int]:
        return [index for index in range(len(self.headings)) if index not in self.chosen.values()]

    def at(self, index: int) -> list[str]:
        return [row.cells[index] for row in self.records]

    def text(self, field: str) -> list[str]:
        return self.at(self.chosen[field]) if field in self else [""] * len(self.records)

    def lines_where(self, tests: Iterable[object]) -> list[int]:
        return [line for line, holds in zip(self.lines, tests, strict=True) if holds]

    def read(self, field: str, parse: Callable[[str], T], noun: str, cells: list[str] | None = None) -> list[T | None]:
        """Parses each distinct value once. One that raises `ValueError` is left out, with a warning."""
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
        return [values[cell] for cell in cells]

    def stated(self, field: str, parse: Callable[[str], T | None], expected: str) -> dict[str, T]:
        """The meanings that the options give to a field's words, by the key of each word."""
        meanings = {}
        for word, meaning in next((words for name, words in self.options.values.items() if name == field), {}).items():
            try:
                value = parse(meaning)
            except ValueError:
                value = None
            if value is None:
                place = f"--value {shown(f'{field}:{word}')}"
                raise InputError(Fault(place, f"must be {expected}, not {shown(meaning)}"))
            meanings[word_key(word)] = value
        return meanings


def word_key(word: str) -> str:
    """A word's key; a sign such as `!!` stays as it is, to differ from an empty cell."""
    return key_of(word) or word.strip()
