"""Reads Excel and OpenDocument workbooks, after checking that they fit in memory."""

import io
import re
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date, datetime, time, timedelta
from functools import cached_property
from typing import IO, Any, cast

from python_calamine import CalamineError, CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

from wrenchtime.domain.errors import Fault, InputError

LARGEST_UNPACKED = 250_000_000
MOST_CELLS = 10_000_000

_ZIP = b"PK\x03\x04"
_OLD_EXCEL = b"\xd0\xcf\x11\xe0"
_FILLED_CELL = re.compile(rb' r="([A-Z]{1,3})(\d{1,9})"[^>/]*>')
_DAMAGED = Fault("the file", "is damaged, or is not a workbook; export it again, or save it as .xlsx or CSV")
_LONG_NUMBER = re.compile(rb' r="([A-Z]{1,3})(\d{1,9})"[^>/]*><v>(\d{16,40})</v>')
_EXCEL_DAY_ZERO = datetime.fromisoformat("1899-12-31")
_DAY_ZERO_OF_1904 = datetime.fromisoformat("1904-01-01")
_EXACT_UP_TO = 2**53
_HALF_A_SECOND = timedelta(seconds=0.5)


def is_workbook(content: bytes) -> bool:
    return content.startswith((_ZIP, _OLD_EXCEL))


class Workbook:
    def __init__(self, content: bytes) -> None:
        with _refusing_damage():
            if content.startswith(_ZIP):
                _check_size(content)
            self._book = CalamineWorkbook.from_filelike(io.BytesIO(content))
        self._content = content
        sheets = [sheet for sheet in self._book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
        self.names = [sheet.name for sheet in sheets]
        self.visible = [sheet.name for sheet in sheets if sheet.visible == SheetVisibleEnum.Visible]

    def rows(self, name: str) -> Iterator[tuple[int, list[str]]]:
        """Each row with its number, and its cells as text that reads back without doubt."""
        with _refusing_damage():
            sheet = self._book.get_sheet_by_name(name)
            if sheet.start is not None:
                for number, row in enumerate(sheet.iter_rows(), 1):
                    cells = [cell if type(cell) is str else _as_text(cell) for cell in row]
                    if None in cells:
                        places = enumerate(zip(cells, row, strict=True), sheet.start[1] + 1)
                        cells = [
                            self._digits(number, at, cell) if text is None else text for at, (text, cell) in places
                        ]
                    yield number, cast("list[str]", cells)

    def _digits(self, row: int, column: int, number: Any) -> str:
        return self._long_numbers.get((row, column, number)) or str(int(number))

    @cached_property
    def _long_numbers(self) -> dict[tuple[int, int, float], str]:
        """The digits that the file holds of numbers too long for the reader, which gives floats."""
        if not self._content.startswith(_ZIP):
            return {}
        with zipfile.ZipFile(io.BytesIO(self._content)) as archive:
            sheets = (archive.read(name) for name in archive.namelist() if "worksheets/" in name)
            cells = [cell for sheet in sheets for cell in _LONG_NUMBER.findall(sheet)]
        return {(int(row), _column_number(column), float(digits)): digits.decode() for column, row, digits in cells}


@contextmanager
def _refusing_damage() -> Iterator[None]:
    try:
        yield
    except PasswordError:
        raise InputError(Fault("the workbook", "has a password; save a copy without one")) from None
    except InputError:
        raise
    except (CalamineError, zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, ValueError, OverflowError, OSError):
        raise InputError(_DAMAGED) from None
    except BaseException as error:
        # A panic in the Rust reader arrives as a class that cannot be imported.
        if type(error).__name__ == "PanicException":
            raise InputError(_DAMAGED) from None
        raise


def _check_size(content: bytes) -> None:
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        unpacked = sum(part.file_size for part in archive.infolist())
        if unpacked > LARGEST_UNPACKED:
            cause = f"unpacks to {unpacked // 10**6} MB, and the most is {LARGEST_UNPACKED // 10**6} MB"
            raise InputError(Fault("the workbook", f"{cause}; export fewer rows or columns, or save it as CSV"))
        # Reading each part to its end also proves that it is no larger than it says.
        for part in archive.infolist():
            with archive.open(part) as stream:
                column, row = _furthest_cell(stream)
            if _column_number(column) * row > MOST_CELLS and "worksheets/" in part.filename:
                cause = f"has a sheet that reaches column {column.decode()} and row {row}, over {MOST_CELLS:,} cells"
                raise InputError(Fault("the workbook", f"{cause}; delete what lies outside the table"))


def _column_number(letters: bytes) -> int:
    return sum((letter - 64) * 26**place for place, letter in enumerate(reversed(letters)))


def _furthest_cell(stream: IO[bytes]) -> tuple[bytes, int]:
    """The reader lays a sheet out as a full rectangle, so one stray cell can cost gigabytes."""
    columns, row, tail = {b""}, 0, b""
    while chunk := stream.read(1 << 20):
        if cells := _FILLED_CELL.findall(tail + chunk):
            letters, numbers = zip(*cells, strict=True)
            columns.update(letters)
            row = max(row, *map(int, set(numbers)))
        tail = chunk[-200:]
    return max(columns, key=lambda column: (len(column), column)), row


def _as_text(cell: object) -> str | None:
    """None for a whole number that a float cannot hold exactly."""
    if isinstance(cell, float):
        if cell < 1e15 or not cell < 1e40:
            return f"{cell:.15g}"
        return str(int(cell)) if cell < _EXACT_UP_TO else None
    if type(cell) is date and cell.year <= 1904:
        cell = datetime.combine(cell, time())
    if isinstance(cell, time):
        cell = datetime.combine(_EXCEL_DAY_ZERO, cell)
    if isinstance(cell, datetime):
        # A duration of over a day in a cell formatted as a time comes as a date in the workbook's first year.
        if cell.year not in (1899, 1900, 1904):
            return (cell + _HALF_A_SECOND).isoformat(" ", "seconds")
        cell = cell - (_DAY_ZERO_OF_1904 if cell.year == 1904 else _EXCEL_DAY_ZERO)
    if isinstance(cell, timedelta):
        minutes, seconds = divmod(round(abs(cell.total_seconds())), 60)
        return f"{'-' * (cell.days < 0)}{minutes // 60}:{minutes % 60:02}:{seconds:02}"
    return cell.isoformat() if isinstance(cell, date) else str(cell)
