"""Knows the headings of a grid: dates, weekdays, numbered days, weeks and months."""

import re
from collections.abc import Sequence
from contextlib import suppress
from datetime import date
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from wrenchtime.importing.cells import plain, words_of
from wrenchtime.importing.dates import MONTHS, parse_date
from wrenchtime.importing.options import DateOrder
from wrenchtime.importing.rosters.hours import DAY_NAMES, weekday_of

_ORDERS: tuple[DateOrder, ...] = ("day-first", "month-first")
_INITIALS = ("mtwtfss", "mdmdfss", "mdwdvzz", "lmmjvsd", "lmxjvsd", "lmmgvsd", "stqqssd")
_WEEK = re.compile(r"(?:w|wk|week|kw|cw|s|sem|semana|semaine|settimana|woche)?\W*(\d\d?)")
_PRINTED = re.compile(r"(?:export|print|generat|updat|creat|revis|issu)ed\b.{0,30}?20\d\d[-\d]*", re.IGNORECASE)
_A_LEAP_YEAR = 2028
_LONGEST_GAP = 3
"""In days, as over a weekend."""


class Day(NamedTuple):
    """As much as a heading says."""

    weekday: int | None = None
    day: int | None = None
    month: int | None = None
    year: int | None = None


def day_headings(cells: Sequence[str], stated: DateOrder | None = None) -> dict[int, Day]:
    """By column, earliest first, if the row names a run of days. The run shows whether the month comes first."""
    filled = {index: cell for index, cell in enumerate(cells) if cell}
    letters = {index: cell.lower() for index, cell in filled.items() if len(cell) == 1 and cell.isalpha()}
    for week in _INITIALS if len(letters) >= 5 else ():
        if (first := (week * 60).find("".join(letters.values()))) >= 0:
            return {index: Day((first + step) % 7) for step, index in enumerate(letters)}
    for order in [stated] if stated else _ORDERS:
        days = {index: day for index, cell in filled.items() if len(cell) < 40 and (day := _day(cell, order))}
        others = len(filled) - len(days)
        bare = all(day.weekday is None and day.month is None for day in days.values())
        if len(days) >= (7 if bare else 2 if others <= 1 else 3):
            runs = (days, dict(reversed(days.items()))) if len(days) >= 4 else (days,)
            if run := next((run for run in runs if all(map(_follows, pairwise(run.values())))), None):
                return run
    return {}


def month_headings(cells: Sequence[str]) -> dict[int, tuple[int, int | None]]:
    """By column, the month and perhaps the year, if the row names a run of months."""
    months = {index: month for index, cell in enumerate(cells) if cell and len(cell) < 30 and (month := _month(cell))}
    if "".join(cell for cell in cells if len(cell) == 1).lower() == "jfmamjjasond":
        initials = (index for index, cell in enumerate(cells) if len(cell) == 1)
        return {index: (number, None) for number, index in enumerate(initials, 1)}
    for run in (months, dict(reversed(months.items()))) if len(months) >= 4 else ():
        if all((second[0] - first[0]) % 12 == 1 for first, second in pairwise(run.values())):
            return run
    return {}


def week_headings(cells: Sequence[str]) -> dict[int, int | date]:
    """By column, the week's number or its first date, if the row names a run of weeks."""
    numbers = {index: int(found[1]) for index, cell in enumerate(cells) if (found := _WEEK.fullmatch(plain(cell)))}
    worded = not any(cells[index].isdecimal() for index in numbers)
    if len(numbers) >= (4 if worded else 40) and all(b in (a + 1, 1) for a, b in pairwise(numbers.values())):
        return dict(numbers)
    for order in _ORDERS:
        days = {index: _day(cell, order) for index, cell in enumerate(cells) if 5 <= len(cell) < 40}
        dates = {index: date(day.year, day.month or 1, day.day or 1) for index, day in days.items() if day and day.year}
        if len(dates) >= 4 and all((second - first).days == 7 for first, second in pairwise(dates.values())):
            return dict(dates)
    return {}


def is_calendar(cells: Sequence[str]) -> bool:
    return bool(month_headings(cells) or week_headings(cells))


def year_and_month_in(text: str) -> tuple[int | None, int | None]:
    """Of a title such as `Roster March 2027`."""
    text = _PRINTED.sub("", text)
    if found := re.search(r"\b(20\d\d)-(\d\d)\b", text):
        return int(found[1]), int(found[2]) if 1 <= int(found[2]) <= 12 else None
    year = re.search(r"(?<!\d)20\d\d(?!\d)", text)
    return int(year[0]) if year else None, next((MONTHS[word] for word in words_of(text) if word in MONTHS), None)


def _month(cell: str) -> tuple[int, int | None] | None:
    words = words_of(cell)
    if words and words[0] in MONTHS and all(word.isdecimal() and len(word) in (2, 4) for word in words[1:2]):
        return (MONTHS[words[0]], 2000 + int(words[1]) % 100 if words[1:] else None) if len(words) <= 2 else None
    if found := re.fullmatch(r"(20\d\d)-(0[1-9]|1[0-2])(?:-01(?: 00:00:00)?)?", cell):
        return int(found[2]), int(found[1])
    return None


@lru_cache(maxsize=4096)
def _day(cell: str, order: DateOrder) -> Day | None:
    text, weekday = re.sub(r"\W+(?:start|from|in)$", "", plain(cell).strip()), None
    for word in re.findall(r"[a-z]+(?:-feira)?", text):
        # "Mar" is a month unless it stands alone, or before one.
        if weekday is None and (word not in MONTHS or word == text.rstrip(".")):
            weekday = weekday_of(word.removesuffix("-feira"))
            text = text if weekday is None else text.replace(word, "", 1).strip(" ,.()-\n")
    if not text:
        return None if weekday is None else Day(weekday)
    if found := re.fullmatch(r"(?:day ?)?(\d\d?)(?:st|nd|rd|th|\.)?", text):
        return Day(weekday, int(found[1]))
    for dated in (text, f"{text.rstrip('.')} {_A_LEAP_YEAR}") if len(text) > 2 and re.search(r"\d", text) else ():
        with suppress(ValueError, OverflowError):
            instant = parse_date(dated, order)
            if instant and not (instant.hour or instant.minute):
                return Day(weekday, instant.day, instant.month, instant.year if dated == text else None)
    return None


def _follows(pair: tuple[Day, Day]) -> bool:
    first, second = pair
    if first.month and first.day and second.month and second.day:
        start, end = (date(_A_LEAP_YEAR, each.month or 1, each.day or 1) for each in pair)
        return 0 < (end - start).days % 366 <= _LONGEST_GAP + (first.month == 2)
    if first.day is not None and second.day is not None:
        return 0 < second.day - first.day <= _LONGEST_GAP or (first.day >= 26 and second.day <= _LONGEST_GAP)
    if first.weekday is None or second.weekday is None:
        return False
    return 0 < (second.weekday - first.weekday) % len(DAY_NAMES) <= _LONGEST_GAP + 2
