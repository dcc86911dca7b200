"""Reads one date or time, as people and exports write it."""

import re
from datetime import UTC, datetime, timedelta, timezone
from functools import lru_cache

from wrenchtime.importing.cells import plain
from wrenchtime.importing.numbers import parse_number
from wrenchtime.importing.options import DateOrder

_MONTH_NAMES = (
    "january janvier januar enero janeiro gennaio januari",
    "february fevrier februar febrero fevereiro febbraio februari",
    "march mars marz mrz marzo marco maart mrt",
    "april avril abril aprile",
    "may mai mayo maio maggio mei",
    "june juin juni junio junho giugno",
    "july juillet juli julio julho luglio",
    "august aout agosto augustus",
    "september septembre septiembre setembro settembre",
    "october octobre oktober octubre outubro ottobre",
    "november novembre noviembre novembro",
    "december decembre dezember diciembre dezembro dicembre",
)
_MONTHS = {
    name[:length]: number
    for number, names in enumerate(_MONTH_NAMES, 1)
    for name in names.split()
    for length in (3, 4, 5, len(name))
    if name[:length] != "jui"
}
# fmt: off
_ZONE_HOURS = {
    "z": 0, "utc": 0, "gmt": 0, "bst": 1, "cet": 1, "cest": 2, "eet": 2, "eest": 3, "aest": 10, "aedt": 11,
    "est": -5, "edt": -4, "cst": -6, "cdt": -5, "mst": -7, "mdt": -6, "pst": -8, "pdt": -7,
}
# fmt: on
_TIME = re.compile(
    r"(?<=.{6})[ t,-](?P<hour>\d\d?)[:h.](?P<minute>\d\d)"
    r"(?:[:.](?P<second>\d\d)(?:[.,:]\d+)?)? ?(?:(?P<half>[ap])\.? ?m\b\.?)?"
    rf" ?(?P<zone>{'|'.join(_ZONE_HOURS)})? ?(?:(?P<sign>[-+])(?P<hours>\d\d?):?(?P<minutes>\d\d)?)?(?: \(.*\))?(?= |$)"
)
_FILLER = re.compile(r"\b(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*|at|de|of)\b|(?<=\d)(?:st|nd|rd|th|er)\b|[年月日]")
_PIECE = re.compile(r"\d+|[^\W\d]+")
_ISO = re.compile(r"\d{4}-\d\d-\d\d(?:[T ]\d\d:|$)")
_DAY_AND_MONTH = re.compile(r"(?:[a-z]+,? )?(\d\d?)[-/. ]+(\d\d?)[-/. ]+\d{2}", re.IGNORECASE)
_NO_DATE = re.compile(r"[0\W]+|false")
_EXCEL_EPOCH = datetime.fromisoformat("1899-12-30")
_UNIX_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)


def parse_date(text: str, order: DateOrder) -> datetime | None:
    """A time to the second, with a zone only if the text has one. None for the stand-ins for "no date"."""
    instant = _iso(text) or _written(plain(text), order)
    if instant is None or instant.year <= 1901 or instant.year >= 2999 or instant.date() == _UNIX_EPOCH.date():
        return None
    if not 1970 <= instant.year < 2200:
        raise ValueError(text)
    return instant.replace(microsecond=0) if instant.microsecond else instant


def is_date(text: str) -> bool:
    for order in ("day-first", "month-first"):
        try:
            parse_date(text, order)
        except (ValueError, OverflowError):
            continue
        return not _NO_DATE.fullmatch(text.lower())
    return False


def day_and_month(text: str) -> tuple[int, int] | None:
    """The first two numbers of a date that may have either first."""
    found = _DAY_AND_MONTH.match(text)
    return (int(found[1]), int(found[2])) if found else None


def _iso(text: str) -> datetime | None:
    try:
        return datetime.fromisoformat(text) if _ISO.match(text) else None
    except ValueError:
        return None


def _written(text: str, order: DateOrder) -> datetime | None:
    if _NO_DATE.fullmatch(text):
        return None
    if len(text) > 80:
        raise ValueError(text)
    if (clock := _TIME.search(text)) and re.search(r"\d", text[: clock.start()]):
        return _at(_day(f"{text[: clock.start()]} {text[clock.end() :]}".strip(), order), clock)
    if re.fullmatch(r"(?:19|20)\d{6}(?:t?\d{6})?", text):
        return datetime.fromisoformat(f"{text[:8]}T{text[8:].lstrip('t') or '00'}")
    if re.fullmatch(r"\d+(?:[.,]\d+)?(?:e\+?\d+)?", text):
        return _counted(parse_number(text))
    return _day(text, order)


def _counted(number: float) -> datetime:
    """Excel's days, or Unix seconds or milliseconds. Their plausible ranges do not overlap."""
    if 25_569 <= number < 110_000:
        return _EXCEL_EPOCH + timedelta(seconds=round(number * 86_400))
    for scale in (1, 1000):
        if 6e8 < number / scale < 4e9:
            return _UNIX_EPOCH + timedelta(seconds=number // scale)
    raise ValueError(number)


@lru_cache(maxsize=8192)
def _day(text: str, order: DateOrder) -> datetime:
    if ":" in text:
        raise ValueError(text)
    pieces = _PIECE.findall(_FILLER.sub(" ", text))
    if len(pieces) == 1 and len(pieces[0]) == 8:
        return datetime.fromisoformat(pieces[0])
    first, second, third = pieces
    if first in _MONTHS:
        month, day, year = pieces
    elif len(first) == 4 or (order == "year-first" and len(third) < 4):
        year, month, day = pieces
    elif second in _MONTHS or order != "month-first":
        day, month, year = pieces
    else:
        month, day, year = pieces
    if len(year) not in (2, 4):
        raise ValueError(text)
    century = 0 if len(year) == 4 else 1900 if int(year) >= 70 else 2000
    return datetime(century + int(year), _MONTHS.get(month) or int(month), int(day))  # noqa: DTZ001


def _at(day: datetime, clock: re.Match[str]) -> datetime:
    hour, minute, second = int(clock["hour"]), int(clock["minute"]), int(clock["second"] or 0)
    if clock["half"] and hour <= 12:
        hour = hour % 12 + 12 * (clock["half"] == "p")
    if (hour, minute, second) > (24, 0, 0) or max(minute, second) > 59:
        raise ValueError(clock[0])
    instant = day + timedelta(seconds=hour * 3600 + minute * 60 + second)
    if clock["sign"]:
        offset = timedelta(hours=int(clock["hours"]), minutes=int(clock["minutes"] or 0))
        return instant.replace(tzinfo=timezone(offset if clock["sign"] == "+" else -offset))
    return instant.replace(tzinfo=timezone(timedelta(hours=_ZONE_HOURS[clock["zone"]]))) if clock["zone"] else instant
