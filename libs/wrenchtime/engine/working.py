"""When a crew can do a piece of work: shifts, breaks, absences and the rules of `split`.

Every function here is monotone: a later start or more work never finishes sooner. That is what makes each
corner, and each random draw, a schedule in the same order as the others.
"""

import math
from typing import NamedTuple

from wrenchtime.engine.arrays import (
    ALWAYS,
    EPSILON,
    NEVER,
    ON_SITE,
    SPLIT_ANY,
    SPLIT_NEVER,
    USUAL_WEEK,
    USUALLY_ON_SITE,
    USUALLY_WORKING,
    WORKING,
    Calendars,
    Ints,
)
from wrenchtime.engine.compiling import inlined, routine

MIXED = -1
"""In place of a calendar: the crew's members keep different hours."""


class Crew(NamedTuple):
    """The technicians in `holders[first:end]`."""

    holders: Ints
    first: int
    end: int


@inlined
def shared_calendar(calendars: Calendars, crew: Crew, view: int) -> int:
    """The one calendar that binds a crew, or MIXED."""
    shared = ALWAYS
    for slot in range(crew.first, crew.end):
        own = calendars.rosters[crew.holders[slot]].calendar[view]
        if own != ALWAYS and own != shared:
            if shared != ALWAYS:
                return MIXED
            shared = own
    return shared


@inlined
def window_at(calendars: Calendars, calendar: int, time: float) -> int:
    """The first window that is open at a time or after it."""
    bucket = min(int(time * calendars.buckets_per_minute), calendars.first_window.shape[1] - 1)
    window: int = calendars.first_window[calendar, bucket] + 0
    while calendars.windows[window].closes <= time + EPSILON:
        window += 1
    return window


@inlined
def plain_span(calendars: Calendars, calendar: int, ready: float, work: float) -> tuple[float, float]:
    """The start and finish of work that may pause at any time, on one calendar."""
    windows, window = calendars.windows, window_at(calendars, calendar, ready)
    start = max(ready, windows[window].opens)
    finish = start + work
    while finish > windows[window].closes + EPSILON:
        finish += windows[window + 1].opens - windows[window].closes
        window += 1
    return start, finish


@inlined
def joint_window(calendars: Calendars, crew: Crew, view: int, time: float) -> tuple[float, float]:
    """The next stretch, from a time on, that is in the calendars of all members."""
    while True:
        opens, closes = time, math.inf
        for slot in range(crew.first, crew.end):
            calendar = calendars.rosters[crew.holders[slot]].calendar[view]
            window = calendars.windows[window_at(calendars, calendar, opens)]
            opens, closes = max(opens, window.opens), min(closes, window.closes)
        if closes > opens + EPSILON:
            return opens, closes
        time = opens


@routine
def _longest_together(calendars: Calendars, crew: Crew, split: int) -> float:
    """The most work that a crew can do under a rule of `split` in a usual week; 0 if it never meets in one."""
    if crew.end - crew.first == 1:
        alone: float = calendars.rosters[crew.holders[crew.first]].longest[split]
        return alone
    longest = worked = time = limit = 0.0
    while time < 2 * USUAL_WEEK:
        opens, time = joint_window(calendars, crew, USUALLY_WORKING, time)
        if opens >= NEVER:
            break
        if opens >= limit:
            worked = 0.0
            limit = time if split == SPLIT_NEVER else joint_window(calendars, crew, USUALLY_ON_SITE, opens)[1]
            if limit - opens > USUAL_WEEK:
                return math.inf
        worked += time - opens
        longest = max(longest, worked)
    return longest


@inlined
def unbroken_limit(calendars: Calendars, crew: Crew, split: int, least_work: float) -> float:
    """How much of a task's work must be done without a forbidden pause; 0 if it may pause at any time.

    Work that is too long for any usual window even in its least corner is simply split. Otherwise corners and
    draws that are too long wait for the longest window, as the longest that fits does, and are split from
    there: starting them at once could finish more work sooner than less.
    """
    if split == SPLIT_ANY:
        return 0.0
    longest = _longest_together(calendars, crew, split)
    return longest if least_work <= longest + EPSILON else 0.0


@routine
def crew_span(
    calendars: Calendars, crew: Crew, ready: float, work: float, split: int, unbroken: float
) -> tuple[float, float]:
    """The start and finish of any work by any crew. `unbroken` is its `unbroken_limit`."""
    unbroken = min(work, unbroken)
    start, limit, done, time = ready, -1.0, 0.0, ready
    while True:
        opens, time = joint_window(calendars, crew, WORKING, time)
        if limit < 0 or (opens >= limit and done < unbroken - EPSILON):
            start, done, limit = opens, 0.0, time
            if unbroken > 0 and split != SPLIT_NEVER:
                limit = joint_window(calendars, crew, ON_SITE, opens)[1]
        if work - done <= time - opens + EPSILON:
            break
        done += time - opens
    finish = opens + work - done
    # Past the horizon everybody seems to be at work, even those whom only overtime ever brought together.
    if finish >= calendars.horizon and _longest_together(calendars, crew, SPLIT_NEVER) == 0:
        return start, NEVER
    return start, finish
