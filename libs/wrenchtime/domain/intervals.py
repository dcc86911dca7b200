"""How far apart a routine's dates lie: minutes, days on the wall clock, or months on the calendar."""

import re
from dataclasses import dataclass
from datetime import timedelta
from typing import Annotated, Any

from dateutil.relativedelta import relativedelta
from pydantic import PlainSerializer, PlainValidator, WithJsonSchema

from wrenchtime.domain.errors import shown
from wrenchtime.domain.times import DAY, SCALAR_SCHEMA, Clock, parse_duration

MOST_MONTHS = 50 * 12

_MEAN_MONTH = 365.25 * DAY / 12
_WORDS = {
    **{"hourly": "1h", "daily": "1d", "weekly": "1w", "fortnightly": "2w", "monthly": "1mo", "quarterly": "3mo"},
    **{"half-yearly": "6mo", "yearly": "1y", "annually": "1y", "annual": "1y"},
}
_COUNT = r"(\d{1,6}(?:\.\d+)?) ?"
# Only a capital M is a month: "1m" is a minute, as it is in any duration.
_MONTHS = re.compile(rf"(?:{_COUNT}(?i:y|yrs?|years?) ?)?(?:{_COUNT}(?:M|(?i:mos?|mths?|months?)))?")


@dataclass(frozen=True)
class Months:
    count: int


def parse_interval(value: Any) -> float | Months:
    if isinstance(value, Months):
        return value
    if not isinstance(value, str):
        return parse_duration(value)
    text = _WORDS.get(value.strip().lower(), value.strip())
    found = _MONTHS.fullmatch(text[1:].upper() if text[:1] in ("P", "p") else text)
    if not found or not any(found.groups()):
        try:
            return parse_duration(text)
        except ValueError as error:
            raise ValueError(str(error).replace('"1.5h" or "PT1H30M"', '"2w", "3mo", "1y" or "monthly"')) from None
    months = 12 * float(found[1] or 0) + float(found[2] or 0)
    if not months.is_integer() or not 1 <= months <= MOST_MONTHS:
        raise ValueError(f"{shown(value)} must be whole months, from one month to {MOST_MONTHS // 12} years")
    return Months(int(months))


def mean_minutes(interval: float | Months) -> float:
    return interval.count * _MEAN_MONTH if isinstance(interval, Months) else interval


def later(clock: Clock, minute: float, interval: float | Months, times: int = 1) -> float:
    """Whole days keep the wall clock. Months keep the day too, or take the month's last."""
    if not times or not (isinstance(interval, Months) or interval % DAY == 0):
        return minute + times * mean_minutes(interval)
    step = relativedelta(months=interval.count) if isinstance(interval, Months) else timedelta(minutes=interval)
    return clock.minutes(clock.instant(minute).replace(tzinfo=None, fold=0) + step * times)


def _write(interval: float | Months) -> float | str:
    return f"{interval.count}mo" if isinstance(interval, Months) else interval


Interval = Annotated[
    float | Months,
    PlainValidator(parse_interval),
    PlainSerializer(_write),
    WithJsonSchema({**SCALAR_SCHEMA, "examples": ["2w", "3mo"]}),
]
