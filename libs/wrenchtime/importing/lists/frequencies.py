"""Reads how often preventive work comes back: in words, or as marks in a calendar."""

import re
from collections.abc import Callable, Sequence
from datetime import date, timedelta
from itertools import pairwise
from typing import Any, TypeVar

from wrenchtime.domain.calendars import WEEKDAYS
from wrenchtime.domain.intervals import parse_interval
from wrenchtime.importing.cells import NO, key_of, plain, words_of
from wrenchtime.importing.columns import Columns, word_key
from wrenchtime.importing.day_headings import day_headings, month_headings, week_headings, year_and_month_in
from wrenchtime.importing.numbers import parse_number
from wrenchtime.importing.target import Target
from wrenchtime.importing.vocabulary import Vocabulary

T = TypeVar("T")

_COUNTED = re.compile(
    r"(?:(?:every|each|once (?:a|per|every)|cada|a cada|ogni|elke|iedere|om de|per|alle|tous les) )?"
    r"(\d+(?:[.,]\d+)?)?[ -]?([a-z]+)\.?"
)
_NUMBER_WORDS = ("one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten", "eleven", "twelve")
_METERED = frozenset({"h", "hr", "hrs", "hour", "hours", "km", "miles", "cycles", "horas", "uur", "ore"})
_WITHIN_A_MONTH = "4w"


def read_frequencies(columns: Columns) -> list[dict[str, Any] | None]:
    """Each routine's `every`, or the `meter` that it counts on; None where that is not known."""
    vocabulary, periods = columns.vocabulary, columns.vocabulary.words("period")
    in_heading = next((word for word in words_of(columns.heading("every"))[1:] if periods.whole(word)), "")
    cells = [
        f"{cell} {unit or in_heading}".strip() if cell[-1:].isdigit() else cell or unit
        for cell, unit in zip(columns.text("every"), columns.text("every_unit"), strict=True)
    ]
    stated = columns.stated("every", lambda text: _frequency(text, vocabulary), 'a frequency such as "3 months"')
    meanings = {cell: stated.get(word_key(cell)) or _frequency(cell, vocabulary) for cell in dict.fromkeys(cells)}
    unknown = {cell: "" for cell, meaning in meanings.items() if cell and not meaning}
    columns.findings.doubt_words("every", unknown, "Such rows are left out", ("1 month", "2 weeks", "30 days"))
    columns.findings.read_as(
        columns.heading("every"), {cell: each and each.get("every") for cell, each in meanings.items()}
    )
    return [meanings[cell] for cell in cells]


def _frequency(text: str, vocabulary: Vocabulary) -> dict[str, Any] | None:
    if every := vocabulary.words("every").whole(text):
        return {"every": every}
    text = " ".join(
        str(_NUMBER_WORDS.index(word) + 1) if word in _NUMBER_WORDS else word for word in plain(text).split()
    )
    found = _COUNTED.fullmatch(re.sub(r"\(s\)| (?:running|operating|run)(?= )", "", text))
    if not found:
        return None
    count = parse_number(found[1] or "1", "point" if re.search(r",\d{3}$", found[1] or "") else None)
    if found[2] in _METERED and 0 < count <= 1e9:
        return {"meter": {"id": "hours" if found[2][0] in "huo" else found[2], "every": count}}
    try:
        every = f"{count:g}{vocabulary.words('period').whole(found[2])}"
        return {"every": every} if count and parse_interval(every) else None
    except ValueError:
        return None


def read_calendar(columns: Columns, target: Target) -> list[dict[str, Any] | None] | None:
    """For a grid of months, weeks or days, each row's `every` or `rule` and its `first`; None if there is no grid."""
    headers = [columns.table.header.cells, *(row.cells for row in columns.table.above[-1:])]
    title = " ".join(
        [*(cell for row in columns.table.above for cell in row.cells), columns.table.source.get("sheet", "")]
    )
    for cells in headers:
        if months := month_headings(cells):
            first, given = next(iter(months.values()))
            year = _year(columns, target, given or year_and_month_in(title)[0])
            dates = {at: date(year + (month < first), month, 1) for at, (month, _) in months.items()}
            return _by_row(columns, dates, _by_months)
        if weeks := week_headings(cells):
            dates = {at: week for at, week in weeks.items() if isinstance(week, date)}
            year = 0 if dates else _year(columns, target, year_and_month_in(title)[0])
            numbers = {at: week for at, week in weeks.items() if isinstance(week, int)}
            dates |= {at: date.fromisocalendar(year, 1, 1) + timedelta(weeks=week - 1) for at, week in numbers.items()}
            return _by_row(columns, dates, _by_weeks)
    if days := day_headings(headers[0]):
        codes = {at: each.day if each.day else WEEKDAYS[each.weekday or 0][:2].upper() for at, each in days.items()}
        form = "FREQ=MONTHLY;BYMONTHDAY=" if next(iter(days.values())).day else "FREQ=WEEKLY;BYDAY="
        return _by_row(columns, codes, lambda marked: {"rule": form + ",".join(dict.fromkeys(map(str, marked)))})
    return None


def _year(columns: Columns, target: Target, given: int | None) -> int:
    """A calendar repeats each year, so which one it is only decides where it begins."""
    return (columns.options.start and columns.options.start.year) or given or target.today.year


def _by_row(
    columns: Columns, periods: dict[int, T], read: Callable[[list[T]], dict[str, Any]]
) -> list[dict[str, Any] | None]:
    columns.grid.columns.update(periods)
    marks = (
        [when for at, when in periods.items() if cells[at] and key_of(cells[at]) not in NO]
        for _, cells in columns.records
    )
    return [read(marked) if marked else None for marked in marks]


def _by_months(dates: Sequence[date]) -> dict[str, Any]:
    months = ",".join(map(str, sorted({day.month for day in dates})))
    return {"rule": f"FREQ=YEARLY;BYMONTH={months};BYMONTHDAY=1", "first": dates[0], "within": _WITHIN_A_MONTH}


def _by_weeks(dates: Sequence[date]) -> dict[str, Any]:
    gaps = {(second - first).days // 7 for first, second in pairwise(dates)}
    if len(gaps) == 1 and len(dates) > 2:
        return {"every": f"{gaps.pop()}w", "from": "schedule", "first": dates[0], "within": "1w"}
    weeks = ",".join(str(day.isocalendar().week) for day in dates)
    weekday = WEEKDAYS[dates[0].weekday()][:2].upper()
    return {"rule": f"FREQ=YEARLY;BYWEEKNO={weeks};BYDAY={weekday}", "first": dates[0], "within": "1w"}
