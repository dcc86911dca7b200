"""Reads days and hours as a roster writes them."""

import re

from wrenchtime.domain.calendars import WEEKDAYS
from wrenchtime.domain.errors import shown
from wrenchtime.importing.cells import plain

DAY_NAMES = {
    "mon": "monday montag lundi lunes",
    "tue": "tuesday dienstag mardi martes",
    "wed": "wednesday weds mittwoch mercredi miercoles",
    "thu": "thursday donnerstag jeudi jueves",
    "fri": "friday freitag vendredi viernes",
    "sat": "saturday samstag samedi sabado",
    "sun": "sunday sonntag dimanche domingo",
}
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


def parse_hours(text: str) -> list[dict[str, str]]:
    """Such as `06:00-14:00`, `8am to 4pm` or `8-12, 13-17`."""
    periods = [re.split(_THROUGH, part) for part in _LIST.split(plain(text)) if part]
    if not periods or any(len(ends) != 2 for ends in periods):
        raise ValueError(f'{shown(text)} is not a span of hours; write it as "06:00-14:00"')
    return [{"from": parse_clock(start), "to": parse_clock(end)} for start, end in periods]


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
    name = {"m": "mon", "w": "wed", "f": "fri"}.get(name, name)
    days = [day for day, names in DAY_NAMES.items() if any(each.startswith(name) for each in names.split())]
    # Two letters are read in English or German first: "mi" and "do" start Spanish names too.
    if len(name) < 2 or not days:
        raise _not_days(text)
    return WEEKDAYS.index(days[0])


def _not_days(text: str) -> ValueError:
    return ValueError(f'{shown(text)} is not a list of days; write it as "Mon-Fri" or "Sat, Sun"')
