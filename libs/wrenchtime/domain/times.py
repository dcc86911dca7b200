"""Times and durations. Inside Wrenchtime both are minutes, and times count from the site's origin."""

import math
import re
from dataclasses import dataclass
from datetime import UTC, date, datetime, timedelta
from typing import Annotated, Any
from zoneinfo import ZoneInfo, available_timezones

from pydantic import PlainSerializer, PlainValidator, SerializationInfo, ValidationInfo, WithJsonSchema

from wrenchtime.domain.errors import shown, suggestion

SECOND = 1 / 60
HOUR = 60.0
DAY = 24 * HOUR
WEEK = 7 * DAY
YEAR = 366 * DAY

LONGEST_DURATION = 5 * YEAR
FURTHEST_TIME = 100 * YEAR

_NUMBER = r"\d+(?:\.\d*)?|\.\d+"
_UNITS = {"w": WEEK, "d": DAY, "h": HOUR, "m": 1.0, "s": SECOND}
_UNIT_WORDS = "w|weeks?|d|days?|h|hrs?|hours?|m|mins?|minutes?|s|secs?|seconds?"
_PLAIN_DURATION = re.compile(rf"(?:(?:{_NUMBER}) ?(?:{_UNIT_WORDS}) ?)+")
_ISO_DURATION = re.compile(rf"p(?=.*\d)(?:(?:{_NUMBER})[wd])*(?:t(?:(?:{_NUMBER})[hms])+)?")
_DURATION_PART = re.compile(rf"({_NUMBER}) ?([wdhms])")
_DATE = re.compile(r"\d{4}-\d\d-\d\d")


@dataclass(frozen=True)
class Clock:
    """Converts between instants and a site's minutes. It does not tell the time."""

    origin: datetime
    zone: ZoneInfo

    def minutes(self, instant: datetime) -> float:
        """The minute of an instant. One with no zone is read on the site's wall clock."""
        if instant.tzinfo is None:
            instant = instant.replace(tzinfo=self.zone)
        return (instant.astimezone(UTC) - self.origin) / timedelta(minutes=1)

    def instant(self, minutes: float) -> datetime:
        return (self.origin.astimezone(UTC) + timedelta(minutes=minutes)).astimezone(self.zone)

    def text(self, minutes: float) -> str:
        """RFC 3339 in the site's zone, to the nearest second."""
        return datetime.fromtimestamp(math.floor(self.origin.timestamp() + minutes * 60 + 0.5), self.zone).isoformat()

    def spoken(self, minutes: float) -> str:
        """A short form for sentences, such as `Mon 2 Mar 14:30`."""
        instant = self.instant(minutes + SECOND / 2)
        return f"{instant:%a} {instant.day} {instant:%b %H:%M}"

    def wall(self, day: date, minute_of_day: float = 0) -> float:
        """The minute at which the wall clock shows a time of day, which may run past midnight."""
        return self.minutes(datetime.combine(day, datetime.min.time()) + timedelta(minutes=minute_of_day))


@dataclass(frozen=True)
class Reading:
    """What the times in one document count from. It is pydantic's validation context."""

    clock: Clock
    zero: float = 0.0
    """The minute that a site file's bare numbers count from."""
    event_time: float | None = None
    """In an event, the minute that `+2h` counts from."""


def parse_zone(name: Any) -> ZoneInfo:
    try:
        return ZoneInfo(name)
    except (KeyError, ValueError, TypeError, OSError):
        hint = suggestion(str(name), available_timezones()) or '; use a name such as "Europe/Paris"'
        raise ValueError(f"{shown(name)} is not a known time zone{hint}") from None


def parse_number(value: Any) -> float | None:
    """A finite number, also if it was written as text; None for any other kind of value."""
    if isinstance(value, str) and re.fullmatch(rf"-?(?:{_NUMBER})", value.strip()):
        value = float(value)
    if type(value) not in (int, float):
        return None
    if not -1e300 < value < 1e300:
        raise ValueError(f"must be a finite number, not {shown(value)}")
    return float(value)


def parse_duration(value: Any) -> float:
    minutes = parse_number(value)
    if minutes is None:
        text = value.strip().lower() if isinstance(value, str) and len(value) < 60 else ""
        if not (_PLAIN_DURATION.fullmatch(text) or _ISO_DURATION.fullmatch(text)):
            raise ValueError(f'{shown(value)} is not a duration; write minutes, or "90m", "1.5h" or "PT1H30M"')
        minutes = sum(float(number) * _UNITS[unit] for number, unit in _DURATION_PART.findall(text))
    if minutes < 0:
        raise ValueError(f"{shown(value)} must not be negative")
    if minutes > LONGEST_DURATION:
        raise ValueError(f"{shown(value)} is longer than five years; bare numbers are minutes")
    return minutes


def parse_instant(value: Any, zone: ZoneInfo) -> datetime:
    """An RFC 3339 time, or a local one, in UTC."""
    text = value.isoformat() if isinstance(value, date) else value
    try:
        if not (isinstance(text, str) and _DATE.match(text.strip())):
            raise ValueError
        instant = datetime.fromisoformat(text.strip().upper())
    except ValueError:
        raise ValueError(
            f'{shown(value)} is not a time; write "2026-03-02 14:30" or "2026-03-02T14:30:00+01:00"'
        ) from None
    if not 1970 <= instant.year <= 2200:
        raise ValueError(f"{shown(value)} must lie between the years 1970 and 2200")
    return (instant if instant.tzinfo else instant.replace(tzinfo=zone)).astimezone(UTC)


def parse_time(value: Any, reading: Reading | None) -> float:
    """A time in minutes. Stored data, which has no `reading`, holds minutes already."""
    if reading is None:
        return float(value)
    if isinstance(value, str) and value.strip().startswith("+"):
        if reading.event_time is None:
            raise ValueError(f"{shown(value)} counts from an event; in a site file give a time, or minutes")
        return reading.event_time + parse_duration(value.strip()[1:])
    minutes = parse_number(value)
    if minutes is None:
        return reading.clock.minutes(parse_instant(value, reading.clock.zone))
    if reading.event_time is not None:
        raise ValueError(f'{shown(value)} is a bare number; in an event give a time, or "+{abs(minutes):g}m"')
    if abs(minutes) > FURTHEST_TIME:
        raise ValueError(f"{shown(value)} is more than 100 years from the origin; bare numbers are minutes")
    return reading.zero + minutes


def parse_end(value: Any, reading: Reading | None) -> float:
    """The time at which something ends or is due. A date alone stands for the end of that day."""
    minutes = parse_time(value, reading)
    alone = type(value) is date or (isinstance(value, str) and _DATE.fullmatch(value.strip()))
    return reading.clock.wall(date.fromisoformat(str(value).strip()), DAY) if reading and alone else minutes


def write_time(minutes: float, info: SerializationInfo) -> Any:
    """Minutes, or RFC 3339 when the serialisation context is a `Clock`."""
    return info.context.instant(minutes).isoformat() if isinstance(info.context, Clock) else minutes


def spoken_duration(minutes: float) -> str:
    """Such as `25 min`, `2 h 5 min` or `3 d 4 h`."""
    hours, rest = divmod(max(1, round(minutes)), 60)
    days, hours = divmod(hours, 24)
    parts = [(days, "d"), (hours, "h"), (0 if days else rest, "min")]
    return " ".join(f"{count} {unit}" for count, unit in parts if count)


def spoken_hours(minutes: float) -> str:
    """Such as `40 h`, for working time, in which a day would be read as a shift."""
    hours, rest = divmod(max(1, round(minutes)), 60)
    return " ".join(f"{count:,} {unit}" for count, unit in ((hours, "h"), (rest, "min")) if count)


def _read_time(value: Any, info: ValidationInfo) -> float:
    return parse_time(value, info.context)


def _read_end(value: Any, info: ValidationInfo) -> float:
    return parse_end(value, info.context)


SCALAR_SCHEMA = {"type": ["number", "string"]}

Time = Annotated[
    float,
    PlainValidator(_read_time),
    PlainSerializer(write_time),
    WithJsonSchema({**SCALAR_SCHEMA, "examples": ["2026-03-02 14:30"]}),
]
EndTime = Annotated[
    float,
    PlainValidator(_read_end),
    PlainSerializer(write_time),
    WithJsonSchema({**SCALAR_SCHEMA, "examples": ["2026-03-02 14:30", "2026-03-02"]}),
]
Duration = Annotated[float, PlainValidator(parse_duration), WithJsonSchema({**SCALAR_SCHEMA, "examples": ["90m"]})]
