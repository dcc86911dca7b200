"""The schedule as a table, to print or to load back into a CMMS."""

import codecs
import csv
import io
import re
from collections.abc import Iterator
from datetime import datetime

from xlsxwriter import Workbook

from wrenchtime.domain.plaintext import one_line
from wrenchtime.domain.times import SECOND
from wrenchtime.intake.views import status_of
from wrenchtime.ledger import work
from wrenchtime.ledger.state import SiteState

Cell = str | int | datetime | None

COLUMNS = {
    "Work order": 14,
    "Title": 40,
    "Asset": 16,
    "Type": 11,
    "Technicians": 16,
    "Planned start": 17,
    "Planned finish": 17,
    "Due": 17,
    "Estimated minutes": 10,
    "Minutes late": 9,
    "Status": 9,
    "Why not planned": 30,
}
"""Each with its width in a workbook."""

_LONGEST_CELL = 1000
# Where the comma is the decimal mark, a spreadsheet begins a new cell at a semicolon.
_FORMULA = re.compile(r'(?:^|(?<=;))(?=[ "]*[=+\-@\uff1d\uff0b\uff0d\uff20])')


def as_csv(state: SiteState) -> bytes:
    """With a byte-order mark, without which Excel does not read UTF-8."""
    text = io.StringIO()
    csv.writer(text).writerows([list(COLUMNS), *([_as_text(cell) for cell in row] for row in _rows(state))])
    return codecs.BOM_UTF8 + text.getvalue().encode()


def as_workbook(state: SiteState) -> bytes:
    content, rows = io.BytesIO(), list(_rows(state))
    with Workbook(content, {"in_memory": True}) as book:
        sheet = book.add_worksheet("Schedule")
        heading = book.add_format({"bold": True, "bottom": 1, "text_wrap": True, "valign": "top"})
        words = book.add_format({"text_wrap": True, "valign": "top", "num_format": "@"})
        times = book.add_format({"num_format": "yyyy-mm-dd hh:mm", "valign": "top"})
        numbers = book.add_format({"valign": "top"})
        for column, (name, width) in enumerate(COLUMNS.items()):
            sheet.set_column(column, column, width)
            sheet.write_string(0, column, name, heading)
        for line, row in enumerate(rows, start=1):
            for column, cell in enumerate(row):
                if isinstance(cell, str):
                    # Unlike `write`, it never makes a formula or a link.
                    sheet.write_string(line, column, cell, words)
                elif cell is not None:
                    sheet.write(line, column, cell, times if isinstance(cell, datetime) else numbers)
        sheet.freeze_panes(1, 1)
        sheet.autofilter(0, 0, len(rows), len(COLUMNS) - 1)
        sheet.set_landscape()
        sheet.fit_to_pages(1, 0)
        sheet.repeat_rows(0)
        sheet.set_footer(f"&L{state.site.name[:100]}, times in {state.site.timezone}&R&P / &N")
    return content.getvalue()


def _rows(state: SiteState) -> Iterator[list[Cell]]:
    """Every unfinished task: planned ones by their start, then the others. Times are on the site's wall clock."""

    def wall(minutes: float) -> datetime:
        return state.site.clock.instant(minutes + 30 * SECOND).replace(second=0, microsecond=0, tzinfo=None)

    planned = state.schedule.by_task
    for name in sorted(state.open, key=lambda name: (0, planned[name].likely_start) if name in planned else (1, 0)):
        record, assignment = state.open[name], planned.get(name)
        task, due = record.task, work.due_of(state, record)
        row: list[Cell] = [
            task.id,
            task.title,
            task.asset,
            task.kind,
            ", ".join([*assignment.technicians, *(f"{each} (trainee)" for each in assignment.trainees)])
            if assignment
            else None,
            wall(assignment.likely_start) if assignment else None,
            wall(assignment.likely_finish) if assignment else None,
            wall(due.mean) if due else None,
            round(record.way.in_mode(assignment.mode if assignment else None).duration.mean),
            round(assignment.late_by) if assignment else None,
            status_of(state, record),
            None if assignment else state.schedule.obstacles.get(name, "no approved plan holds it yet"),
        ]
        yield [one_line(cell, _LONGEST_CELL) or None if isinstance(cell, str) else cell for cell in row]


def _as_text(cell: Cell) -> str:
    if isinstance(cell, datetime):
        return cell.isoformat(" ", "minutes")
    return "" if cell is None else _FORMULA.sub("'", str(cell))
