"""Lays calendars out over the weeks in which work may happen, and no others.

Outside those weeks every calendar is closed. A plan that runs past them is timed again once they have been extended,
so the time and memory that calendars take follow the work, however far ahead one task lies.
"""

import math
from collections.abc import Callable, Hashable, Iterable, Sequence

import numpy as np

from wrenchtime.domain import spans
from wrenchtime.domain.spans import Span
from wrenchtime.domain.times import WEEK, YEAR
from wrenchtime.engine.kernels.records import Floats, Records
from wrenchtime.engine.problem.arrays import EPSILON, NEVER
from wrenchtime.engine.problem.calendars import BUCKET, CALENDAR, JOINT, PADDING, USAGE, WINDOW, Calendars

FURTHEST = 250 * YEAR

_MOST_REMEMBERED = 2048
_LEAST_ROOM = 4096
"""In windows."""
_remembered: dict[Hashable, Floats] = {}


def windows_of(working: Sequence[Span], shifts: Sequence[Span] = (), stays: Sequence[Span] = ()) -> Floats:
    """Rows of opens, closes, shift_closes and stay. Each of `stays` runs from the end of a window."""
    windows = np.zeros((len(working), 4))
    windows[:, :2] = np.array(working, np.float64).reshape(-1, 2)
    windows[:, 2] = windows[:, 1]
    if shifts and working:
        ends = np.array(shifts, np.float64)[:, 1]
        windows[:, 2] = ends[np.searchsorted(ends, windows[:, 1] - EPSILON)]
    if stays:
        minutes = {start: end - start for start, end in stays}
        windows[:, 3] = [minutes.get(closes, 0.0) for _, closes in working]
    return windows


def remembered(key: Hashable, lay_out: Callable[[], Floats]) -> Floats:
    """One event after another finds the same weeks already laid out."""
    windows = _remembered.get(key)
    if windows is None:
        if len(_remembered) >= _MOST_REMEMBERED:
            _remembered.clear()
        windows = _remembered[key] = lay_out()
    return windows


class Horizon:
    """The calendars of one problem, by number. `ranges` are the stretches of the site's minutes that are laid out."""

    def __init__(self, now: float, period: float, last_change: float) -> None:
        """After the minute `last_change`, every calendar repeats itself with the `period`."""
        self._now, self._period, self._last_change = now, period, last_change
        self._numbers: dict[Hashable, int] = {}
        self._sources: list[Callable[[], Floats]] = [lambda: windows_of([(0, NEVER)]), lambda: windows_of([])]
        self._given: tuple[Records, list[int]] | None = None
        self.ranges: list[Span] = []
        self.room = 1
        """How many times the usual room there is for joint calendars."""

    @property
    def is_empty(self) -> bool:
        """Whether everything is open at all times."""
        return not self._numbers

    def calendar(self, key: Hashable, lay_out: Callable[[Span], Floats]) -> int:
        """The `key` must stand for all that decides the windows, in any site."""

        def windows() -> Floats:
            parts = [remembered((key, within), lambda: lay_out(within)) for within in self.ranges]  # noqa: B023
            return _from(np.concatenate(parts), self._now)

        return self._number(key, windows)

    def fixed_calendar(self, key: Hashable, windows: Floats, zero: float) -> int:
        """One that has these windows whatever the horizon. Its minute `zero` is now."""
        return self._number(key, lambda: _from(windows, zero))

    def _number(self, key: Hashable, windows: Callable[[], Floats]) -> int:
        number = self._numbers.setdefault(key, len(self._sources))
        if number == len(self._sources):
            self._sources.append(windows)
            self._given = None
        return number

    def cover(self, stretches: Iterable[Span]) -> bool:
        """In minutes from now. False if they were laid out already."""
        now, weeks = self._now, set(self.ranges)
        for start, end in stretches:
            first, last = now + max(start, 0.0), now + min(max(end, 0.0), FURTHEST)
            weeks.add((math.floor(first / WEEK) * WEEK, math.ceil(last / WEEK) * WEEK))
        before, self.ranges = self.ranges, spans.union(weeks)
        if self.ranges != before:
            self._given = None
        return self.ranges != before and not self.is_empty

    def cover_work(self, ready: Floats, finish: Floats) -> bool:
        """Doubles each range in which some work becomes ready and does not finish. False if there is none."""
        if self.is_empty or not len(ready) or finish.max() + self._now < self.ranges[0][1] - WEEK / 7:
            return False
        starts, ends = np.array(self.ranges).T - self._now
        place = np.maximum(np.searchsorted(starts, ready, side="right") - 1, 0)
        overrun = np.unique(place[finish >= ends[place] - WEEK / 7])
        return self.cover((starts[each], 2 * ends[each] - starts[each]) for each in overrun)

    def may_open_later(self) -> bool:
        """Whether a calendar that has no windows near the horizon might have some beyond it."""
        return self.ranges[0][1] < self._last_change + 2 * self._period

    def extend(self) -> bool:
        return self.cover([(start - self._now, 2 * end - start - self._now) for start, end in self.ranges])

    def tables(self, room: int = 1) -> Calendars:
        """Fresh ones, for `add_given` to complete. Each user has its own, as it adds to them."""
        if self._given is None:
            self._given = _padded([source() for source in self._sources])
        given, ends = self._given
        spare = (len(given) + _LEAST_ROOM) * room * self.room if self._numbers else 64 * room * self.room
        count = len(ends) + spare // PADDING
        windows, calendars, usage = np.empty(len(given) + spare, WINDOW), np.empty(count, CALENDAR), np.zeros(1, USAGE)
        windows[: len(given)], calendars["end"][: len(ends)], usage["calendars"] = given, ends, len(ends)
        usage["dense_until"] = self.ranges[0][1] - self._now
        usage["recurs_after"] = self.ranges[-1][1] - self._now - self._period
        joints = np.zeros(1 << count.bit_length(), JOINT)
        return Calendars(calendars, windows, np.empty(2 * len(windows), BUCKET), joints, usage)


def _from(windows: Floats, zero: float) -> Floats:
    windows = windows[windows[:, 1] > zero + EPSILON] - (zero, zero, zero, 0)
    windows[:1, 0] = np.maximum(windows[:1, 0], 0)
    return windows


def _padded(calendars: list[Floats]) -> tuple[Records, list[int]]:
    padding = np.zeros((PADDING, 4))
    rows = np.concatenate([part for windows in calendars for part in (windows, padding)])
    windows = np.zeros(len(rows), WINDOW)
    for column, name in enumerate(("opens", "closes", "shift_closes", "stay")):
        windows[name] = rows[:, column]
    return windows, (np.cumsum([len(each) + PADDING for each in calendars]) - PADDING).tolist()
