"""Finds which day each cell of a grid stands for, through stacked weeks and months, and reads its legend."""

import re
from collections import Counter
from contextlib import suppress
from dataclasses import replace
from datetime import date, timedelta
from itertools import pairwise

from wrenchtime.importing.cells import plain
from wrenchtime.importing.dates import parse_date
from wrenchtime.importing.day_headings import Day, day_headings, year_and_month_in
from wrenchtime.importing.options import ImportOptions
from wrenchtime.importing.report import Findings
from wrenchtime.importing.sheets import Row
from wrenchtime.importing.tables import Grid, Table, distinct
from wrenchtime.importing.target import Target

_WEEK_LABEL = re.compile(
    r"\b(?:week|wk|semana|semaine|settimana|woche|kw)\b\W*(\d\d?|[a-f]|one|two|three|four)\b(?![-/.]\d)"
)
_OF_A_WEEK = re.compile(r"\b(?:week|w/?[ce]|semana|semaine|settimana|woche)\b")
_DATE_IN_TEXT = re.compile(
    r"\d{4}-\d\d-\d\d|\d\d?[-/.]\d\d?[-/.]\d{2,4}"
    r"|\d\d?(?:st|nd|rd|th)?[ -][a-z]{3,},?[ -]\d{2,4}|[a-z]{3,} \d\d?,? \d{4}"
)
_LEGEND = re.compile(r"([^\W\d][\w/]{0,9}) ?(?:=|:| [-\u2013] ) ?([^=;|]+?)(?=[,;|]? +[\w/]{1,10} ?=|[;|]|$)")


def find_grid(table: Table, options: ImportOptions, target: Target, findings: Findings) -> Table:
    """A header may take two rows, such as weekdays above dates, and come again for each week or month."""
    rows = [*table.above, table.header, *table.rows]
    heads = [day_headings(row.cells, options.dates) for row in rows]
    if not any(heads[: len(table.above) + 2]):
        return table
    calendar = _Calendar(table.source.get("sheet", ""), options, target, findings)
    grid, passed_over = Grid({}, {}, set()), {}
    codes = {cell for row in table.rows if len(row.cells) - row.cells.count("") > 3 for cell in row.cells[1:]}
    head: dict[int, Day] = {}
    days: dict[int, date | int] = {}
    for place, (row, found) in enumerate(zip(rows, heads, strict=True)):
        beside = [cell for index, cell in enumerate(row.cells) if cell and index not in (found or head)]
        if found:
            head = _joined(head, found) if place and heads[place - 1] else found
            days, passed_over[row.line] = {}, "gives the days"
            calendar.read_label(" ".join(beside))
        elif legend := _legend_in(row, head, codes):
            grid.legend.update(legend)
            passed_over[row.line] = "explains the codes"
        elif place <= len(table.above) or _is_label(row, head):
            calendar.read_label(" ".join(filter(None, row.cells)))
            days, passed_over[row.line] = {}, "names a week or a month"
        elif head:
            grid.days[row.line] = days = days or calendar.days_of(head)
            grid.columns.update(days)
    _number_weeks(grid, rows, calendar)
    passed_over.pop(table.header.line, None)
    # A later month may be longer than the first.
    headings = distinct(table.headings + [""] * (max(grid.columns, default=0) + 1 - len(table.headings)))
    table = replace(table, headings=headings)
    return replace(table, grid=grid._replace(by_weekday=calendar.by_weekday), passed_over=passed_over, above=[])


def week_of(label: str, options: ImportOptions, findings: Findings) -> date | None:
    """A day of the week that a label such as `Week commencing 1 March 2027` names."""
    found = _DATE_IN_TEXT.search(plain(label))
    readings: dict[date, str] = {}
    for order in [options.dates] if options.dates else ("day-first", "month-first") if found else ():
        with suppress(ValueError, OverflowError):
            if found and (instant := parse_date(found[0], order)):
                readings.setdefault(instant.date(), order)
    edges = [day for day in readings if day.weekday() in (0, 6)]
    if found and len(readings) > 1 and len(edges) != 1:
        question = f'"{found[0]}" may have either the day or the month first'
        findings.doubt(question, "It is read day-first", "dates", ("day-first", "month-first"), "day-first")
    day = next(iter(edges or readings), None)
    return day - timedelta(days=6) if day and re.search(r"\bending|\bw/e\b", plain(label)) else day


class _Calendar:
    """Turns headings into dates, or into places in a cycle, by what the labels above them say."""

    def __init__(self, title: str, options: ImportOptions, target: Target, findings: Findings) -> None:
        self._options, self._findings = options, findings
        self._near = options.start or target.today
        self._year, self._month = year_and_month_in(title)
        self._week: date | None = None
        self._last: date | None = None
        self.weeks: dict[str, int] = {}
        """The place in the cycle of each week that has a label."""
        self._label = ""
        self.by_weekday = False

    def read_label(self, text: str) -> None:
        year, month = year_and_month_in(text)
        self._year, self._month = year or self._year, month or self._month
        undated, dates = _DATE_IN_TEXT.subn("", plain(text))
        # The date on which a weekly pattern was printed, or took effect, is not that of its only week.
        if dates > 1 or _OF_A_WEEK.search(undated) or not re.search("[a-z]{4}", undated):
            self._week = week_of(text, self._options, self._findings) or self._week
        if found := _WEEK_LABEL.search(plain(text)):
            self._label = found[1]

    def days_of(self, head: dict[int, Day]) -> dict[int, date | int]:
        days, week, self._week = list(head.values()), self._week, None
        if all(each.day is None for each in days):
            places = _places([each.weekday or 0 for each in days])
            if week:
                first = week + timedelta(days=(places[0] - week.weekday()) % 7)
                return {index: first + timedelta(place - places[0]) for index, place in zip(head, places, strict=True)}
            self.by_weekday = True
            number = self.weeks.setdefault(self._label, len(self.weeks)) if self._label and len(days) <= 7 else 0
            return {index: 7 * number + place for index, place in zip(head, places, strict=True)}
        counted = [each.day for each in days] == list(range(1, len(days) + 1))
        is_a_month = days[0].month or self._month or days[0].weekday is not None or len(days) in (29, 30, 31)
        if counted and not is_a_month:
            return {index: place for place, index in enumerate(head)}
        dates = self._dates(days, week)
        self._last, self._month = next(filter(None, reversed(dates))), None
        self._year = self._year and self._last.year
        return {index: day for index, day in zip(head, dates, strict=True) if day}

    def _dates(self, days: list[Day], week: date | None) -> list[date | None]:
        first, near = days[0], week or (self._last + timedelta(days=1) if self._last else self._near)
        month, year = first.month or (None if week else self._month), first.year or (None if self._last else self._year)
        choices = [
            day
            for each_year in ([year] if year else range(near.year - 1, near.year + 2))
            for each_month in ([month] if month else range(1, 13))
            if (day := _date(each_year, each_month, first.day))
        ]
        fitting = [day for day in choices if first.weekday in (None, day.weekday())] or choices or [near]
        start = min(fitting, key=lambda day: abs(day - near))
        is_told = month and (year or first.weekday is not None)
        if not (is_told or week or self._last or self._options.start):
            question = f"The days do not give their {'year' if month else 'month'}"
            self._findings.doubt(question, f"The first is taken as {start}", "start", (), start.isoformat())
        dates: list[date | None] = [start]
        year, month = start.year, start.month
        for before, each in pairwise(days):
            following = each.month or (month % 12 + 1 if (each.day or 0) < (before.day or 0) else month)
            year, month = year + (following < month), following
            dates.append(_date(year, month, each.day))
        return dates


def _date(year: int, month: int, day: int | None) -> date | None:
    """None for the 31st that a template gives to every month."""
    try:
        return date(year, month, day or 0)
    except ValueError:
        return None


def _places(weekdays: list[int]) -> list[int]:
    """In days from the Monday of the first week."""
    places = weekdays[:1]
    for weekday in weekdays[1:]:
        places.append(places[-1] + (weekday - places[-1]) % 7)
    return places


def _joined(upper: dict[int, Day], lower: dict[int, Day]) -> dict[int, Day]:
    dated, other = (lower, upper) if any(day.day for day in lower.values()) else (upper, lower)
    return {
        index: day._replace(weekday=other[index].weekday) if day.weekday is None and index in other else day
        for index, day in dated.items()
    }


def _is_label(row: Row, head: dict[int, Day]) -> bool:
    filled = [cell for cell in row.cells if cell]
    text = plain(" ".join(filled))
    in_grid = sum(bool(cell) and index in head for index, cell in enumerate(row.cells))
    if len(filled) > 4 or (in_grid and len(filled) > 2 and not all(_WEEK_LABEL.search(plain(each)) for each in filled)):
        return False
    return bool(_WEEK_LABEL.search(text) or _DATE_IN_TEXT.search(text) or all(year_and_month_in(text)))


def _legend_in(row: Row, head: dict[int, Day], codes: set[str]) -> dict[str, str]:
    """Such as `D = 06:00-18:00`, or a short code beside its hours."""
    filled = [cell for cell in row.cells if cell]
    if any("=" in cell for cell in filled) or (len(filled) == 1 and re.search(r":.*\d.*[-\u2013]", filled[0])):
        entries = (re.sub(r"^(?:key|legend|codes?)\W+", "", cell, flags=re.IGNORECASE) for cell in filled)
        return {code: meaning.strip(" ,") for entry in entries for code, meaning in _LEGEND.findall(entry)}
    is_short = 2 <= len(filled) <= 3 < len(head or range(7)) and len(filled[0]) <= 3 and filled[0] in codes
    return {filled[0]: " ".join(filled[1:])} if is_short and len(filled[-1]) > 2 else {}


def _number_weeks(grid: Grid, rows: list[Row], calendar: _Calendar) -> None:
    """Stacked weeks with no labels are told from the pages of one week by the names that come again."""
    if calendar.weeks or not calendar.by_weekday:
        return
    blocks: dict[tuple[str, ...], list[int]] = {}
    weeks: Counter[int] = Counter()
    for row in (row for row in rows if row.line in grid.days):
        days = grid.days[row.line]
        seen = blocks.setdefault(tuple(row.cells[: min(days)] or row.cells[max(days) + 1 :]), [])
        seen += [id(days)] * (id(days) not in seen)
        weeks[id(days)] = max(weeks[id(days)], len(seen) - 1)
    for days in {id(days): days for days in grid.days.values()}.values():
        days |= {index: place + 7 * weeks[id(days)] for index, place in days.items() if isinstance(place, int)}
