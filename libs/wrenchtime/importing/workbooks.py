"""Reads Excel and OpenDocument workbooks, after checking that they fit in memory."""

import io
import re
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date, datetime, time, timedelta
from typing import IO

from python_calamine import CalamineError, CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

from wrenchtime.domain.errors import Fault, InputError

LARGEST_UNPACKED = 250_000_000
MOST_CELLS = 10_000_000

_ZIP = b"PK\x03\x04"
_OLD_EXCEL = b"\xd0\xcf\x11\xe0"
_FILLED_CELL = re.compile(rb' r="([A-Z]{1,3})(\d{1,9})"[^>/]*>')
_DAMAGED = Fault("the file", "is damaged, or is not a workbook; export it again, or save it as .xlsx or CSV")
_EXCEL_DAY_ZERO = datetime.fromisoformat("1899-12-31")


def is_workbook(content: bytes) -> bool:
    return content.startswith((_ZIP, _OLD_EXCEL))


class Workbook:
    def __init__(self, content: bytes) -> None:
        with _refusing_damage():
            if content.startswith(_ZIP):
                _check_size(content)
            self._book = CalamineWorkbook.from_filelike(io.BytesIO(content))
        sheets = [sheet for sheet in self._book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
        self.names = [sheet.name for sheet in sheets]
        self.visible = [sheet.name for sheet in sheets if sheet.visible == SheetVisibleEnum.Visible]

    def rows(self, name: str) -> Iterator[tuple[int, list[str]]]:
        """Each row with its number, and its cells as text that reads back without doubt."""
        with _refusing_damage():
            sheet = self._book.get_sheet_by_name(name)
            if sheet.start is not None:
                for number, row in enumerate(sheet.iter_rows(), 1):
                    yield number, [cell if type(cell) is str else _as_text(cell) for cell in row]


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
            width = sum((letter - 64) * 26**place for place, letter in enumerate(reversed(column)))
            if width * row > MOST_CELLS and "worksheets/" in part.filename:
                cause = f"has a sheet that reaches column {column.decode()} and row {row}, over {MOST_CELLS:,} cells"
                raise InputError(Fault("the workbook", f"{cause}; delete what lies outside the table"))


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


def _as_text(cell: object) -> str:
    if isinstance(cell, float):
        return f"{cell:.15g}"
    if isinstance(cell, time):
        cell = datetime.combine(_EXCEL_DAY_ZERO, cell)
    if isinstance(cell, datetime):
        # A duration of over a day in a cell formatted as a time comes as a date in early 1900.
        if cell.year > 1900:
            return (cell + timedelta(seconds=0.5)).isoformat(" ", "seconds")
        cell = cell - _EXCEL_DAY_ZERO
    if isinstance(cell, timedelta):
        minutes, seconds = divmod(round(abs(cell.total_seconds())), 60)
        return f"{'-' * (cell.days < 0)}{minutes // 60}:{minutes % 60:02}:{seconds:02}"
    return cell.isoformat() if isinstance(cell, date) else str(cell)
