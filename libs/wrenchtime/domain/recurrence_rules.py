"""RFC 5545 recurrence rules, as dateutil reads them, on a site's wall clock."""

import calendar
import re
import threading
from bisect import bisect_right
from collections.abc import Iterator
from datetime import UTC, datetime, tzinfo
from functools import lru_cache

from dateutil.rrule import rrule, rrulestr

from wrenchtime.domain.errors import shown
from wrenchtime.domain.times import Clock

_EXAMPLE = '"FREQ=MONTHLY;BYDAY=1MO"'
_LAST_YEARS = range(9940, 9968)
"""Every calendar is among them. dateutil looks for a date until the year 9999, so from these it soon gives up."""


def tidy_rule(text: str) -> str:
    """Raises `ValueError` for what is not one rule."""
    rule = "".join(text.split()).upper().removeprefix("RRULE:").strip(";")
    if "DTSTART" in rule:
        raise ValueError('must not have a DTSTART; give that as the routine\'s "first"')
    if re.search(r"FREQ=(SECONDLY|MINUTELY)|BYSECOND", rule):
        raise ValueError(f'{shown(text)} recurs by minutes or seconds; use "every" for that')
    if re.search(r"(INTERVAL|COUNT)=(-|\+?0+(;|$))", rule):
        raise ValueError(f"{shown(text)} must have an INTERVAL and a COUNT of at least 1")
    if "COUNT=" in rule and "UNTIL=" in rule:
        raise ValueError(f"{shown(text)} has both COUNT and UNTIL; keep one")
    try:
        if ":" in rule or "FREQ=" not in rule or len(rule) > 1000:
            raise ValueError("it must be one rule with a FREQ")
        rrulestr(rule, ignoretz=True)
        _until(rule, UTC)
    except (ValueError, OverflowError) as error:
        cause = "each part must be NAME=VALUE" if "unpack" in str(error) else error
        raise ValueError(f"{shown(text)} is not a recurrence rule ({cause}); write it as {_EXAMPLE}") from None
    return rule


def has_dates(rule: str, clock: Clock, start: float) -> bool:
    """False for such as 30 February."""
    begins = clock.instant(start).replace(tzinfo=None)
    alike = next(year for year in _LAST_YEARS if calendar.monthrange(year, 2) == calendar.monthrange(begins.year, 2))
    try:
        endless = rrulestr(re.sub(r";UNTIL=[^;]*|UNTIL=[^;]*;", "", rule), dtstart=begins.replace(year=alike))
        return next(iter(endless), None) is not None
    except (ValueError, IndexError, OverflowError):
        return False


def date_after(rule: str, clock: Clock, start: float, minute: float) -> float | None:
    """The first of the dates of a rule that begins at `start` which is later than a minute."""
    return _Dates.of(rule, clock, start).after(minute)


class _Dates:
    """A rule's dates as minutes, worked out once, as far as they are asked for."""

    def __init__(self, coming: Iterator[float]) -> None:
        self._coming, self._known, self._lock = coming, list[float](), threading.Lock()

    @staticmethod
    @lru_cache(maxsize=4096)
    def of(rule: str, clock: Clock, start: float) -> "_Dates":
        if not has_dates(rule, clock, start):
            return _Dates(iter(()))
        begins = clock.instant(start)
        dates = rrulestr(rule, dtstart=begins.replace(tzinfo=None), ignoretz=True)
        assert isinstance(dates, rrule)
        return _Dates(map(clock.minutes, dates.replace(dtstart=begins, until=_until(rule, clock.zone))))

    def after(self, minute: float) -> float | None:
        known = self._known
        with self._lock:
            while (not known or known[-1] <= minute) and (date := next(self._coming, None)) is not None:
                # The hour that spring skips falls on the one after it.
                known += [date] if not known or date > known[-1] else []
            place = bisect_right(known, minute)
            return known[place] if place < len(known) else None


def _until(rule: str, zone: tzinfo) -> datetime | None:
    """A date alone is the whole day, and a time with no Z is on the site's wall clock."""
    found = re.search(r"UNTIL=([^;]+)", rule)
    if not found:
        return None
    until = datetime.fromisoformat(found[1] if "T" in found[1] else f"{found[1]}T235959")
    return until if until.tzinfo else until.replace(tzinfo=zone)
