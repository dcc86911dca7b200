"""Reads days and hours as a roster writes them."""

import re
from typing import Any

from wrenchtime.domain.calendars import WEEKDAYS
from wrenchtime.domain.errors import shown
from wrenchtime.importing.cells import plain

DAY_NAMES = {
    "mon": "monday montag lundi lunes maandag segunda lunedi",
    "tue": "tuesday dienstag mardi martes dinsdag terca martedi",
    "wed": "wednesday weds mittwoch mercredi miercoles woensdag quarta mercoledi",
    "thu": "thursday donnerstag jeudi jueves donderdag quinta giovedi",
    "fri": "friday freitag vendredi viernes vrijdag sexta venerdi",
    "sat": "saturday samstag samedi sabado zaterdag sabato",
    "sun": "sunday sonntag dimanche domingo zondag domenica",
}
Hours = dict[str, Any]
"""`from`, `to` and perhaps `breaks`, as a site file has them."""

_GROUPS = {r"week ?days?|work ?days?": "mon-fri", r"weekends?": "sat-sun", r"daily|every ?day|all( days)?": "mon-sun"}
_THROUGH = r"\s*(?:[-\u2013\u2014]|\b(?:to|through|thru|bis|a|au)\b)\s*"
_CLOCK = re.compile(r"(\d\d?)(?:[:.h]?([0-5]\d)(?::00)?|h)? ?(?:([ap])\.?m?\.?)?")
_LIST = re.compile(r"\s*(?:[,;/&+\n]|\band\b)\s*")


def parse_days(text: str) -> list[str]:
    """Such as `Mon-Fri`, `Sat, Sun` or `weekdays`."""
    spec = plain(text).replace(".", "")
    for pattern, days in _GROUPS.items():
        spec = re.sub(pattern, days, spec)
    numbers: set[int] = set()
    for part in re.sub(_THROUGH, "-", _LIST.sub(" ", spec)).split():
        first, *_, last = [_weekday(name, text) for name in part.split("-")] * 2
        numbers.update((first + step) % 7 for step in range((last - first) % 7 + 1))
    if not numbers:
        raise _not_days(text)
    return [WEEKDAYS[number] for number in sorted(numbers)]


def parse_hours(text: str) -> list[Hours]:
    """Such as `06:00-14:00`, `8am to 4pm`, `8-4` or `8-12, 1-5`."""
    periods = [re.split(_THROUGH, part) for part in _LIST.split(plain(text)) if part]
    if not periods or any(len(ends) != 2 for ends in periods):
        raise ValueError(f'{shown(text)} is not a span of hours; write it as "06:00-14:00"')
    hours: list[Hours] = []
    for start, end in periods:
        first, last = parse_clock(start), parse_clock(end)
        follows_noon = bool(hours) and first < hours[-1]["to"] <= _after_noon(first)
        if _is_bare(start) and (follows_noon or (first < "04" and (_is_bare(end) or "p" in end))):
            first = _after_noon(first)
        # 08:00-04:00 is a slip for 16:00, but 06:00-06:00 is a whole day and 22:00-06:00 a night.
        is_early = _is_bare(end) if first == last else parse_clock(start) < "13" and not re.search("[ap]", end)
        if is_early and last <= first < _after_noon(last):
            last = _after_noon(last)
        hours.append({"from": first, "to": last})
    return hours


def may_be_at_night(text: str) -> bool:
    """`10-6`, `12-8` and `4-12` are by day in some places, and by night in others."""
    found = re.fullmatch(r"(\d\d?)(?:[:.]\d\d)? ?(?:[-\u2013]|to) ?(\d\d?)(?:[:.]\d\d)?", text)
    return bool(found and re.fullmatch(r"1[012]-[5-8]|[45]-(?:1|1[12])", f"{found[1]}-{found[2]}"))


def weekday_of(name: str) -> int | None:
    """Monday is 0. Two letters are read in English or German first: "mi" and "do" start Spanish names too."""
    days = (day for day, names in DAY_NAMES.items() if any(each.startswith(name) for each in names.split()))
    return next(map(WEEKDAYS.index, days), None) if len(name) > 1 else None


def _is_bare(clock: str) -> bool:
    """Whether it is written as on a clock of twelve hours, with no am or pm."""
    return bool(re.fullmatch(r"(?:[1-9]|1[0-2])(?:[:.]\d\d)?", clock))


def _after_noon(clock: str) -> str:
    return f"{int(clock[:2]) + 12}{clock[2:]}" if "01" < clock < "12" else clock


def parse_clock(text: str) -> str:
    text = plain(text)
    # A spreadsheet keeps a time as a fraction of a day.
    if re.fullmatch(r"0[.,](?:\d|[27]5|\d{3,})", text):
        hour, minute = divmod(round(float(text.replace(",", ".")) * 1440), 60)
        return f"{hour:02}:{minute:02}"
    if found := _CLOCK.fullmatch(text):
        hour, minute = int(found[1]), int(found[2] or 0)
        if found[3] and hour <= 12:
            hour = hour % 12 + 12 * (found[3] == "p")
        if (hour, minute) <= (24, 0):
            return f"{hour:02}:{minute:02}"
    raise ValueError(f'{shown(text)} is not a time of day; write it as "06:00"')


def _weekday(name: str, text: str) -> int:
    if (day := weekday_of({"m": "mon", "w": "wed", "f": "fri"}.get(name, name))) is None:
        raise _not_days(text)
    return day


def _not_days(text: str) -> ValueError:
    return ValueError(f'{shown(text)} is not a list of days; write it as "Mon-Fri" or "Sat, Sun"')
