"""Calendars as cumulative tables, inside kernels.

Each calendar has a *clock*, which stands still outside its windows. Work is a plain sum on the clock, and two
look-ups lead there and back. All of them are monotone: a later start or more work never finishes sooner. That is what
makes each lane a schedule in the same order as the others, with the LEAST lane never after any other.
"""

import math
from typing import NamedTuple

from wrenchtime.domain.times import WEEK
from wrenchtime.engine.kernels.jit import inlined, routine
from wrenchtime.engine.kernels.lanes import LEAST, Lanes, anywhere, exactly, lane, maximum, minimum, where
from wrenchtime.engine.kernels.records import Record, Records, record
from wrenchtime.engine.problem.arrays import EPSILON, NEVER

ALWAYS, CLOSED = range(2)
"""The calendars of one endless window, and of none."""

_BLOCK = 6
"""The lanes of a time are seldom more windows apart, and so many are compared at once without a branch."""
PADDING = _BLOCK + 1
"""Every calendar ends with so many windows that open at NEVER."""

WINDOW = record(
    opens="f8",
    closes="f8",
    idle="f8",  # the time before it that is in no window
    worked="f8",  # the clock as it closes
    shift_closes="f8",  # later than `closes` if a break follows
    stay="f8",  # the minutes for which work may go on after it, if that finishes the work
)
CALENDAR = record(
    by_time="f8",  # buckets a minute
    by_clock="f8",
    longest_shift="f8",  # the most work in one shift
    longest_window="f8",
    first="i4",
    end="i4",
    buckets="i4",
    stays="?",
    recurs="?",  # it still has windows near the horizon, and so will have more
)
BUCKET = record(by_time="i4", by_clock="i4")
"""Two for each window: the first window that is not over when a stretch of time, or of the clock, begins."""
JOINT = record(first="i4", second="i4", calendar="i4")
"""A hash table of the joint calendars that have been made."""
USAGE = record(dense_until="f8", recurs_after="f8", calendars="i4", windows="i4", joints="i4", overflowed="?")


class Calendars(NamedTuple):
    """With room for joint calendars, which are made when a crew first needs them."""

    calendars: Records
    windows: Records
    buckets: Records
    joints: Records
    usage: Records


@inlined
def window_at(table: Calendars, number: int, time: float) -> int:
    """The first window that closes at a time or after it."""
    window = _near_time(table, number, time)
    while table.windows[window].closes < time:
        window += 1
    return window


@inlined
def _near_time(table: Calendars, number: int, time: float) -> int:
    calendar = table.calendars[number]
    window: int = table.buckets[2 * calendar.first + min(int(time * calendar.by_time), calendar.buckets - 1)].by_time
    return window if table.windows[window + _BLOCK].closes >= time else _bisect(table, calendar, time, False)


@inlined
def near_clock(table: Calendars, number: int, clock: float) -> int:
    """A window that is at most a few before the first to hold a reading of the clock."""
    calendar = table.calendars[number]
    window: int = table.buckets[2 * calendar.first + min(int(clock * calendar.by_clock), calendar.buckets - 1)].by_clock
    return window if table.windows[window + _BLOCK].worked >= clock else _bisect(table, calendar, clock, True)


@routine
def _bisect(table: Calendars, calendar: Record, value: float, on_clock: bool) -> int:
    low: int = calendar.first
    high = calendar.end
    while low < high:
        window = table.windows[(low + high) // 2]
        if (window.worked if on_clock else window.closes) < value:
            low = (low + high) // 2 + 1
        else:
            high = (low + high) // 2
    return low


@routine
def clock_at(table: Calendars, number: int, time: Lanes) -> Lanes:
    if number == ALWAYS:
        return time
    first = _near_time(table, number, lane(time, LEAST))
    clock = exactly(table.windows[first].opens - table.windows[first].idle)
    while True:
        for step in range(_BLOCK):
            window = table.windows[first + step]
            clock = maximum(clock, minimum(time - window.idle, window.worked))
        first += _BLOCK
        if not anywhere(time > table.windows[first - 1].closes):
            return clock


@inlined
def _time_at(table: Calendars, number: int, clock: Lanes, margin: float) -> Lanes:
    if number == ALWAYS:
        return clock
    sought = clock + margin
    first = near_clock(table, number, lane(sought, LEAST))
    idle = exactly(table.windows[first].idle)
    while True:
        for step in range(_BLOCK):
            idle = where(sought > table.windows[first + step].worked, table.windows[first + step + 1].idle, idle)
        first += _BLOCK
        if not anywhere(sought > table.windows[first].worked):
            return clock + idle


@routine
def start_time(table: Calendars, number: int, clock: Lanes) -> Lanes:
    """When work goes on from a reading of the clock: at a pause, its end."""
    return _time_at(table, number, clock, EPSILON)


@inlined
def finish_time(table: Calendars, number: int, clock: Lanes) -> Lanes:
    """When work reaches a reading of the clock: at a pause, its beginning."""
    return _time_at(table, number, clock, -EPSILON)


@routine
def next_open(table: Calendars, number: int, time: Lanes) -> Lanes:
    return maximum(start_time(table, number, clock_at(table, number, time)), time)


@routine
def time_after(table: Calendars, number: int, time: Lanes, minutes: Lanes) -> Lanes:
    """When so many minutes of a calendar have passed since a time."""
    return where(minutes > 0.0, finish_time(table, number, clock_at(table, number, time) + minutes), time)


@routine
def on_other_clock(table: Calendars, number: int, other: int, clock: Lanes) -> Lanes:
    return clock_at(table, other, finish_time(table, number, clock))


@routine
def joint(table: Calendars, one: int, other: int) -> int:
    """The calendar of the time that is in both. CLOSED if there is no room for it, which `overflowed` then says."""
    first, second = min(one, other), max(one, other)
    if first in (ALWAYS, second):
        return second
    place = (first * 40_503 + second * 257) & (len(table.joints) - 1)
    while table.joints[place].first != ALWAYS:
        if table.joints[place].first == first and table.joints[place].second == second:
            return int(table.joints[place].calendar)
        place = (place + 1) & (len(table.joints) - 1)
    a, b, usage = table.calendars[first], table.calendars[second], table.usage[0]
    if not has_room(table, a.end - a.first + b.end - b.first):
        return CLOSED
    end, entry = _intersect(table, a, b), table.joints[place]
    entry.first, entry.second, usage.joints = first, second, usage.joints + 1
    # Work that keeps a technician's own hours is timed without leaving their clock.
    if end == usage.windows:
        entry.calendar = CLOSED
    elif _is_the_same(table, a, end):
        entry.calendar = first
    else:
        entry.calendar = second if _is_the_same(table, b, end) else add_calendar(table, end)
    return int(entry.calendar)


@inlined
def add_window(table: Calendars, count: int, opens: float, closes: float) -> int:
    """To a calendar in the making that has `count` so far. Returns the new count."""
    window = table.windows[table.usage[0].windows + count]
    window.opens, window.closes, window.shift_closes, window.stay = opens, closes, closes, 0.0
    return count + int(closes > opens + EPSILON)


@inlined
def has_room(table: Calendars, windows: int) -> bool:
    usage = table.usage[0]
    usage.overflowed |= (
        usage.windows + windows + PADDING > len(table.windows)
        or usage.calendars == len(table.calendars)
        or 2 * usage.joints >= len(table.joints)
    )
    return not usage.overflowed


@inlined
def _intersect(table: Calendars, a: Record, b: Record) -> int:
    """Writes the shared windows after those in use, and returns their end."""
    left, right, end = a.first, b.first, int(table.usage[0].windows)
    while left < a.end and right < b.end:
        one, other, window = table.windows[left], table.windows[right], table.windows[end]
        window.opens, window.closes = max(one.opens, other.opens), min(one.closes, other.closes)
        window.shift_closes = min(one.shift_closes, other.shift_closes)
        window.stay = min(one.closes - window.closes + one.stay, other.closes - window.closes + other.stay)
        end += window.closes > window.opens + EPSILON
        left, right = left + (one.closes <= other.closes), right + (other.closes <= one.closes)
    return end


@routine
def _is_the_same(table: Calendars, calendar: Record, end: int) -> bool:
    first = table.usage[0].windows
    if end - first != calendar.end - calendar.first:
        return False
    for step in range(end - first):
        new, old = table.windows[first + step], table.windows[calendar.first + step]
        if (new.opens, new.closes, new.shift_closes, new.stay) != (old.opens, old.closes, old.shift_closes, old.stay):
            return False
    return True


@routine
def add_calendar(table: Calendars, end: int) -> int:
    """Makes a calendar of the windows from those in use up to `end`."""
    usage, windows = table.usage[0], table.windows
    calendar = table.calendars[usage.calendars]
    calendar.first, calendar.end, calendar.stays = usage.windows, end, False
    calendar.longest_shift = calendar.longest_window = worked = in_shift = closed = dense_work = 0.0
    for place in range(calendar.first, end):
        window = windows[place]
        length = window.closes - window.opens
        in_shift = length + (in_shift if window.opens < closed - EPSILON else 0.0)
        window.idle, closed = window.opens - worked, window.shift_closes
        window.worked = worked = window.closes - window.idle
        dense_work += max(0.0, min(window.closes, usage.dense_until) - window.opens)
        calendar.longest_window = max(calendar.longest_window, length + window.stay if length <= WEEK else math.inf)
        calendar.longest_shift = max(calendar.longest_shift, in_shift + window.stay if in_shift <= WEEK else math.inf)
        calendar.stays |= window.stay > 0
    calendar.recurs = closed > usage.recurs_after
    for place in range(end, end + PADDING):
        window = windows[place]
        window.opens, window.idle, window.shift_closes, window.stay = NEVER, NEVER - worked, 0.0, 0.0
        window.closes = window.worked = math.inf
    usage.windows, usage.calendars = end + PADDING, usage.calendars + 1
    _index(table, calendar, usage.dense_until, dense_work + 1)
    return int(usage.calendars - 1)


@inlined
def _index(table: Calendars, calendar: Record, until: float, until_clock: float) -> None:
    calendar.buckets = 2 * (calendar.end + PADDING - calendar.first)
    calendar.by_time, calendar.by_clock = calendar.buckets / until, calendar.buckets / until_clock
    by_time = by_clock = calendar.first
    for place in range(calendar.buckets):
        while table.windows[by_time].closes * calendar.by_time < place - EPSILON:
            by_time += 1
        while table.windows[by_clock].worked * calendar.by_clock < place - EPSILON:
            by_clock += 1
        bucket = table.buckets[2 * calendar.first + place]
        bucket.by_time, bucket.by_clock = by_time, by_clock


@inlined
def add_given(table: Calendars) -> None:
    """Completes the calendars of which Python has written only the windows, and their `end`."""
    usage = table.usage[0]
    given, usage.calendars = usage.calendars, 0
    for number in range(given):
        add_calendar(table, table.calendars[number].end)
