"""Reads a column of durations, once its unit and its decimal mark are settled."""

import re
from contextlib import suppress
from statistics import median
from typing import get_args

from wrenchtime.domain.errors import shown
from wrenchtime.importing.cells import key_of, plain
from wrenchtime.importing.columns import Columns
from wrenchtime.importing.durations import UNITS, is_bare, parse_duration, unit_in_heading
from wrenchtime.importing.numbers import decimal_mark_in, parse_number, reads_either_way
from wrenchtime.importing.options import DecimalMark, Unit
from wrenchtime.importing.report import some_of

_LABOUR = re.compile(
    r".*(labou?r|labh|manh|effort).*|(actual|act|planned|estimated)?(work|arbeit?)|ismnw|istarbeit|.*(manuren|horashombre|homemhora|oreuomo).*"
)
_ABOUT_TIME = re.compile(
    r"time|tiempo|temp[os]|tijd|zeit|dur|duur|hour|hora|hrs|uren|minut|(?<![a-z])(?:h|min|ore)(?![a-z])"
)
_NOT_WORK = re.compile("down|parad|paro|stop|stilstand|fermo|meter|run|operating|cost|response|open|hold")


def read_durations(columns: Columns, field: str, crews: list[int | None]) -> list[list[float] | None]:
    """Each record's minutes: one value, or the ends of a range. Zero is how exports write "not known"."""
    cells = columns.text(field)
    if (units := _unit_column(columns, field)) is not None and not unit_in_heading(columns.heading(field)):
        own_units = zip(cells, columns.at(units), strict=True)
        cells = [f"{cell} {unit}" if key_of(unit) in UNITS and is_bare(cell) else cell for cell, unit in own_units]
    distinct = list(dict.fromkeys(cells))
    bare = [cell for cell in distinct if is_bare(cell) and cell.strip("0.,")]
    unit = _unit(columns, field, bare) if bare else "hours"
    decimal = _decimal_mark(columns, field, bare, unit)
    durations = columns.read(field, lambda cell: parse_duration(cell, unit, decimal), "a duration", cells)
    durations = [each if each and each[-1] else None for each in durations]

    if _LABOUR.fullmatch(key_of(columns.heading(field))) and any(crew and crew > 1 for crew in crews):
        columns.findings.readings.append(f"{shown(columns.heading(field))} is labour, which a crew shares")
        return [each and [end / (crew or 1) for end in each] for each, crew in zip(durations, crews, strict=True)]
    return durations


def doubt_unused_durations(columns: Columns) -> None:
    """Every order would get the default, though the file may have its hours under a heading that is not known."""
    if not {"duration", "actual"} & {*columns.chosen, *columns.options.columns}:
        timed = [
            columns.headings[index]
            for index in columns.unused()
            if _ABOUT_TIME.search(plain(columns.headings[index]))
            and not _NOT_WORK.search(plain(columns.headings[index]))
            if any(re.fullmatch(r"\d{1,4}(?:[.,]\d+)?", cell) for cell in columns.at(index)[:200])
        ]
        if timed:
            question = f"No heading is known as a duration, but {some_of(timed)} may be one"
            columns.findings.doubt(question, "It is not used", "columns.duration", timed)


def _unit_column(columns: Columns, field: str) -> int | None:
    """SAP has one for the work and one for the duration, each to the right of its numbers."""
    if field not in columns or "unit" not in columns:
        return None
    beside, chosen = columns.chosen[field] + 1, columns.chosen["unit"]
    if beside in columns.unused():
        words = {key_of(cell) for cell in set(columns.at(beside)) if cell}
        if words and words <= UNITS.keys():
            columns.chosen[f"{field} unit"] = beside
            return beside
    return chosen


def _unit(columns: Columns, field: str, bare: list[str]) -> Unit:
    heading = columns.heading(field)
    unit = (
        unit_in_heading(heading)
        or unit_in_heading(columns.units[columns.chosen[field]])
        or columns.options.unit
        or (columns.vocabulary.system and columns.vocabulary.system.unit)
    )
    if unit:
        columns.findings.readings.append(f"{shown(heading)} is in {unit}")
        return unit
    unit = _likeliest_unit(bare)
    question = f"{shown(heading)} does not name the unit of numbers such as {shown(bare[0])}"
    columns.findings.doubt(question, f"They are read as {unit}", "unit", get_args(Unit), unit)
    return unit


def _likeliest_unit(bare: list[str]) -> Unit:
    numbers = []
    for cell in bare:
        with suppress(ValueError):
            numbers.append(parse_number(cell))
    if not numbers or median(numbers) < (20 if all(number.is_integer() for number in numbers) else 50):
        return "hours"
    return "seconds" if median(numbers) >= 900 else "minutes"


def _decimal_mark(columns: Columns, field: str, bare: list[str], unit: Unit) -> DecimalMark | None:
    unclear = next(filter(reads_either_way, bare), None)
    if unclear is None or (columns.typed and "." in unclear):
        return None if columns.typed else columns.options.decimal
    if mark := columns.options.decimal or decimal_mark_in(bare):
        return mark
    # A job of a thousand hours is as rare as a thousandth of a minute.
    as_fraction = unit in ("hours", "days")
    mark = "point" if ("." in unclear) == as_fraction else "comma"
    question = f"{shown(unclear)} in {shown(columns.heading(field))} may have a decimal mark or a thousands mark"
    assumed = f"It is read as {parse_number(unclear, mark):g} {unit}"
    columns.findings.doubt(question, assumed, "decimal", get_args(DecimalMark), mark)
    return mark
