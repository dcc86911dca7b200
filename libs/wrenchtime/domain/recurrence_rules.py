"""RFC 5545 recurrence rules, as dateutil reads them, on a site's wall clock."""

import calendar
import re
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
    dates = _dates(rule, clock, start)
    found = dates.after(clock.instant(minute)) if dates else None
    # The wall clock shows an hour twice in autumn, so later on the wall need not be later.
    while dates and found and clock.minutes(found) <= minute:
        found = dates.after(found)
    return clock.minutes(found) if found else None


@lru_cache(maxsize=4096)
def _dates(rule: str, clock: Clock, start: float) -> rrule | None:
    if not has_dates(rule, clock, start):
        return None
    begins = clock.instant(start)
    dates = rrulestr(rule, dtstart=begins.replace(tzinfo=None), ignoretz=True)
    assert isinstance(dates, rrule)
    return dates.replace(dtstart=begins, until=_until(rule, clock.zone), cache=True)


def _until(rule: str, zone: tzinfo) -> datetime | None:
    """A date alone is the whole day, and a time with no Z is on the site's wall clock."""
    found = re.search(r"UNTIL=([^;]+)", rule)
    if not found:
        return None
    until = datetime.fromisoformat(found[1] if "T" in found[1] else f"{found[1]}T235959")
    return until if until.tzinfo else until.replace(tzinfo=zone)
