"""Reads one duration, as people and exports write it."""

import re

from wrenchtime.domain import times
from wrenchtime.importing.cells import plain
from wrenchtime.importing.numbers import parse_number
from wrenchtime.importing.options import DecimalMark, Unit

MINUTES_IN: dict[Unit, float] = {"hours": times.HOUR, "minutes": 1, "seconds": times.SECOND, "days": times.DAY}

_WORDS: dict[Unit, str] = {
    "hours": "h hr hrs hour hours std stunden heure heures hora horas hs ora ore u uur uren",
    "minutes": "m mn min mins minute minutes minuten minuut minuto minutos minuti",
    "seconds": "s sec secs second seconds",
    "days": "d day days tag tage jour jours dia dias dag dagen giorno giorni",
}
UNITS: dict[str, Unit] = {word: unit for unit, words in _WORDS.items() for word in words.split()}

_CLOCK = re.compile(r"(?:(\d+) days?,? )?(\d+):([0-5]\d)(?::([0-5]\d)(?:\.\d+)?)?(?: ?h(?:rs?|ours?)?)?")
_HOURS_AND_MINUTES = re.compile(r"(\d+) ?h ?([0-5]\d)")
_PART = re.compile(r"(\d[\d.,]*(?:e[-+]\d+)?|[.,]\d+) ?([a-z]+)\.?(?:,? (?:and )?)?")
_RANGE = re.compile(r"(?<![e\s]) ?(?:-|\u2013|to|\.\.) ?(?=\d)")


def parse_duration(text: str, unit: Unit, decimal: DecimalMark | None = None) -> list[float]:
    """The minutes of `1.5`, `1:30`, `1h30` or `90 min`, or the two ends of a range such as `1-2 h`."""
    ends = _RANGE.split(plain(text))
    if len(ends) > 1 and (last := _PART.fullmatch(ends[-1])):
        unit = UNITS.get(last[2], unit)
    minutes = [_minutes(end, unit, decimal) for end in ends]
    if len(ends) > 2 or minutes != sorted(minutes) or minutes[-1] > times.LONGEST_DURATION:
        raise ValueError(text)
    return minutes


def is_bare(text: str) -> bool:
    """Whether a duration leaves its unit unsaid."""
    return bool(re.fullmatch(r"[\d.,' +\u2013-]+(?:e[-+]?\d+|to[\d., ]+)?", plain(text)))


def unit_in_heading(heading: str) -> Unit | None:
    text = plain(heading)
    if named := [UNITS[word] for word in re.findall("[a-z]+", text) if word in UNITS and word not in ("std", "tag")]:
        return named[-1]
    ending = re.search("(hours?|hrs?|minutes|mins?|seconds|secs|days)", text)
    return UNITS[ending[1]] if ending else None


def _minutes(text: str, unit: Unit, decimal: DecimalMark | None) -> float:
    if clock := _CLOCK.fullmatch(text):
        days, hours, minutes, seconds = (int(part or 0) for part in clock.groups())
        return days * times.DAY + hours * times.HOUR + minutes + seconds * times.SECOND
    if short := _HOURS_AND_MINUTES.fullmatch(text):
        return int(short[1]) * times.HOUR + int(short[2])
    if text.startswith("p"):
        return times.parse_duration(text)
    parts = _PART.findall(text) if len(text) < 60 else []
    if parts and not _PART.sub("", text) and all(word in UNITS for _, word in parts):
        return sum(parse_number(number, decimal) * MINUTES_IN[UNITS[word]] for number, word in parts)
    return parse_number(text, decimal) * MINUTES_IN[unit]
