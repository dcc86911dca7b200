"""Opens a file of any format as sheets of tidy text."""

from collections.abc import Iterable, Iterator
from itertools import islice
from typing import NamedTuple

from wrenchtime.domain.errors import Fault, InputError, shown
from wrenchtime.importing import delimited, markup
from wrenchtime.importing.cells import TidyCells, key_of
from wrenchtime.importing.decoding import decode
from wrenchtime.importing.options import ImportOptions
from wrenchtime.importing.report import Findings, UnsettledError, some_of
from wrenchtime.importing.workbooks import Workbook, is_workbook

LARGEST_FILE = 100_000_000
"""In bytes."""

_TOP_ROWS = 100
_OTHER_FORMATS = {
    b"%PDF": "a PDF",
    b"\x1f\x8b": "a gzip archive",
    b"\x89PNG": "a picture",
    b"\xff\xd8\xff": "a picture",
}


class Row(NamedTuple):
    line: int
    cells: list[str]


class Sheet(NamedTuple):
    """One way to see a table in the file. Rows that hold nothing are left out."""

    source: dict[str, str]
    top: list[Row]
    """The first rows, among which the header is."""
    rest: Iterator[Row]


def open_sheets(content: bytes, options: ImportOptions, findings: Findings) -> Iterator[Sheet]:
    """A workbook's sheets, or a text file split by each separator that it may use."""
    if len(content) > LARGEST_FILE:
        raise InputError(Fault("the file", f"is over {LARGEST_FILE // 10**6} MB; export it in parts"))
    for start, name in _OTHER_FORMATS.items():
        if content.startswith(start):
            raise InputError(Fault("the file", f"is {name}; export the list as CSV or Excel"))
    if is_workbook(content):
        book = Workbook(content)
        for name in book.visible if options.sheet is None else [_sheet_named(options.sheet, book.names)]:
            yield _sheet({"format": "workbook", "sheet": name}, book.rows(name))
        return

    text, encoding = decode(content, options.encoding, findings)
    if text.lstrip("\ufeff \r\n").startswith(('{"', "{\n", "{\r", "[{", "[\n", "[\r")):
        raise InputError(Fault("the file", "is JSON, not a table; export the list as CSV or Excel"))
    if markup.is_markup(text):
        for number, rows in enumerate(markup.read_tables(text), 1):
            if options.sheet in (None, str(number)):
                yield _sheet({"format": "markup", "encoding": encoding, "sheet": str(number)}, enumerate(rows, 1))
        return
    lines = delimited.split_lines(text.lstrip("\ufeff"))
    del text
    for separator in delimited.likely_separators(lines):
        source = {"format": "text", "encoding": encoding, "separator": delimited.SEPARATORS.get(separator, separator)}
        yield _sheet(source, delimited.read_rows(lines, separator))


def _sheet_named(wanted: str, names: list[str]) -> str:
    for name in sorted(names, key=lambda name: name != wanted):
        if key_of(name) == key_of(wanted):
            return name
    cause = f"has no sheet {shown(wanted)}; its sheets are {some_of(names, 20)}"
    raise UnsettledError(Fault("the workbook", cause), "sheet", names)


def _sheet(source: dict[str, str], raw: Iterable[tuple[int, list[str]]]) -> Sheet:
    tidy = TidyCells().__getitem__
    rows = (Row(line, list(map(tidy, cells))) for line, cells in raw if "".join(cells).strip(" \t\x00\x1a\xa0"))
    return Sheet(source, list(islice(rows, _TOP_ROWS)), rows)
