"""Reads one date or time, as people and exports write it."""

import re
from datetime import UTC, datetime, timedelta, timezone, tzinfo
from functools import lru_cache
from zoneinfo import ZoneInfo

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
MONTHS = {
    name[:length]: number
    for number, names in enumerate(_MONTH_NAMES, 1)
    for name in names.split()
    for length in (3, 4, 5, len(name))
    if name[:length] != "jui"
}
_REGIONS = {
    name: region
    for region, names in {
        "UTC": "z utc gmt",
        "Europe/London": "bst",
        "Europe/Lisbon": "wet west",
        "Europe/Paris": "cet cest mez mesz",
        "Europe/Athens": "eet eest",
        "Australia/Sydney": "aest aedt",
        "America/New_York": "est edt et",
        "America/Chicago": "cst cdt ct",
        "America/Denver": "mst mdt mt",
        "America/Los_Angeles": "pst pdt pt",
    }.items()
    for name in names.split()
}
_TIME = re.compile(
    r"(?<=.{6})[ t,-](?P<hour>\d\d?)[:h.](?P<minute>\d\d)"
    r"(?:[:.](?P<second>\d\d)(?:[.,:]\d+)?)? ?(?:(?P<half>[ap])\.? ?m\b\.?)?"
    rf" ?(?P<zone>{'|'.join(_REGIONS)})? ?(?:(?P<sign>[-+])(?P<hours>\d\d?):?(?P<minutes>\d\d)?)?(?: \(.*\))?(?= |$)"
)
_FILLER = re.compile(r"\b(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*|at|de|of)\b|(?<=\d)(?:st|nd|rd|th|er)\b|[年月日]")
_PIECE = re.compile(r"\d+|[^\W\d]+")
_ISO = re.compile(r"\d{4}-\d\d-\d\d(?:[T ]\d\d:|$)")
_DAY_AND_MONTH = re.compile(r"(?:[a-z]+,? )?(\d\d?)[-/. ]+(\d\d?)[-/. ]+\d{2}", re.IGNORECASE)
_NUMERIC = re.compile(r"(\d\d?[-/.]\d\d?[-/.]\d{2,4}) ([01]?\d|2[0-3]):([0-5]\d)(?::([0-5]\d))?")
_NO_DATE = re.compile(r"[0\W]+|false")
_EXCEL_EPOCH = datetime.fromisoformat("1899-12-30")
_UNIX_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)


def parse_date(text: str, order: DateOrder, local: tzinfo | None = None) -> datetime | None:
    """A time to the second, with a zone only if the text has one. None for the stand-ins for "no date".

    `local` is the zone that an abbreviation such as CST stands for, if it is one of that zone's own.
    """
    instant = _numeric(text, order) or _iso(text) or _written(plain(text), order, local)
    if instant is None:
        return None
    if not 1970 < instant.year < 2200:
        if instant.year <= 1901 or instant.year >= 2999 or instant.date() == _UNIX_EPOCH.date():
            return None
        if instant.year != 1970:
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


def _numeric(text: str, order: DateOrder) -> datetime | None:
    """The commonest form, which is worth a short cut."""
    if not (found := _NUMERIC.fullmatch(text)) or text.startswith(("00.00", "00/00", "00-00")):
        return None
    day, hour, minute, second = found.groups()
    return _day(day, order) + _since_midnight(hour, minute, second)


@lru_cache(maxsize=8192)
def _since_midnight(hour: str, minute: str, second: str | None) -> timedelta:
    return timedelta(hours=int(hour), minutes=int(minute), seconds=int(second or 0))


def _iso(text: str) -> datetime | None:
    try:
        return datetime.fromisoformat(text) if _ISO.match(text) else None
    except ValueError:
        return None


def _written(text: str, order: DateOrder, local: tzinfo | None) -> datetime | None:
    if _NO_DATE.fullmatch(text):
        return None
    if len(text) > 80:
        raise ValueError(text)
    if (clock := _TIME.search(text)) and re.search(r"\d", text[: clock.start()]):
        return _at(_day(f"{text[: clock.start()]} {text[clock.end() :]}".strip(), order), clock, local)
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
    if first in MONTHS:
        month, day, year = pieces
    elif len(first) == 4 or (order == "year-first" and len(third) < 4):
        year, month, day = pieces
    elif second in MONTHS or order != "month-first":
        day, month, year = pieces
    else:
        month, day, year = pieces
    if len(year) not in (2, 4):
        raise ValueError(text)
    century = 0 if len(year) == 4 else 1900 if int(year) >= 70 else 2000
    return datetime(century + int(year), MONTHS.get(month) or int(month), int(day))  # noqa: DTZ001


def _at(day: datetime, clock: re.Match[str], local: tzinfo | None) -> datetime:
    hour, minute, second = int(clock["hour"]), int(clock["minute"]), int(clock["second"] or 0)
    if clock["half"] and hour <= 12:
        hour = hour % 12 + 12 * (clock["half"] == "p")
    if (hour, minute, second) > (24, 0, 0) or max(minute, second) > 59:
        raise ValueError(clock[0])
    instant = day + timedelta(seconds=hour * 3600 + minute * 60 + second)
    if clock["sign"]:
        offset = timedelta(hours=int(clock["hours"]), minutes=int(clock["minutes"] or 0))
        return instant.replace(tzinfo=timezone(offset if clock["sign"] == "+" else -offset))
    return _on_the_wall(instant, clock["zone"].upper(), local) if clock["zone"] else instant


def _on_the_wall(instant: datetime, abbreviation: str, local: tzinfo | None) -> datetime:
    """People and exports write CET all year, and mean the region's clock. It only decides the hour that comes twice."""
    region: tzinfo = ZoneInfo(_REGIONS[abbreviation.lower()])
    seasons = (datetime(instant.year, month, 1, tzinfo=local) for month in (1, 7))
    if local and abbreviation != "GMT" and any(each.tzname() == abbreviation for each in seasons):
        region = local
    first, second = (instant.replace(tzinfo=region, fold=fold) for fold in (0, 1))
    offset = (second if second.tzname() == abbreviation else first).utcoffset()
    return instant.replace(tzinfo=timezone(offset or timedelta()))
