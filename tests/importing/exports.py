"""Imports files that a test writes in place."""

import io
from datetime import UTC, date, datetime, time, timedelta

import xlsxwriter

from wrenchtime.domain import read_site
from wrenchtime.importing import import_file, read_options

NOW = datetime(2026, 3, 2, 6, tzinfo=UTC)

_FORMATS = {datetime: "yyyy-mm-dd hh:mm", date: "yyyy-mm-dd", time: "hh:mm", timedelta: "[h]:mm"}


def imported(content, site=None, **options):
    """Also checks what holds for every import: the values make a site, and every row is accounted for."""
    content = content.encode() if isinstance(content, str) else content
    result = import_file(content, read_options(options), site=site, now=NOW)
    read_site(result.values, now=NOW)
    if result.report.table == "orders":
        changes = [result.report.counts[change] for change in ("added", "updated", "unchanged")]
        assert sum(changes) + len(result.report.skipped) == result.report.rows
        assert site is not None or len(result.values["tasks"]) == sum(changes)
    return result


def tasks_of(content, site=None, **options):
    return imported(content, site, **options).values["tasks"]


def column(heading, *cells):
    """An export with one column besides the order's number and title."""
    return f"Work order\tTitle\t{heading}\n" + "".join(f"W{n}\tJob {n}\t{cell}\n" for n, cell in enumerate(cells, 1))


def field_of(name, content, **options):
    return [task.get(name) for task in tasks_of(content, **options)]


def doubts_of(content, **options):
    return {doubt.option: doubt for doubt in imported(content, **options).report.doubts}


def warned_lines(report, words):
    return [line for warning in report.warnings if words in warning.text for line in warning.lines]


def workbook(corner=(0, 0), **sheets):
    stream = io.BytesIO()
    with xlsxwriter.Workbook(stream, {"in_memory": True}) as book:
        formats = {kind: book.add_format({"num_format": code}) for kind, code in _FORMATS.items()}
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for row, cells in enumerate(rows, corner[0]):
                for place, cell in enumerate(cells, corner[1]):
                    sheet.write(row, place, cell, formats.get(type(cell)))
    return stream.getvalue()
