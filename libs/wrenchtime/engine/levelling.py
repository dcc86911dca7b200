"""The levelling index of Masmoudi and Haït: how far the likely workload strays from its mean."""

from collections import defaultdict
from functools import reduce

import numpy as np

from wrenchtime.domain import spans
from wrenchtime.domain.spans import Span
from wrenchtime.engine.arrays import ALWAYS, NEVER, NO_DUE, NOBODY, WORKING, Calendars, Draft, Floats, Ints
from wrenchtime.engine.layout import Layout
from wrenchtime.engine.rules.sheets import decisions_of, with_time_off
from wrenchtime.engine.timing import LIKELY, Times, means
from wrenchtime.engine.ways import demands_of

_Loads = dict[object, dict[frozenset[int], list[tuple[int, int]]]]
"""By kind of load, and by the calendars that bind the work: each task, and how much it takes."""


def levelling_index(layout: Layout, draft: Draft, times: Times) -> float:
    """The variance over time of the load on each skill and each kind of equipment, summed."""
    order = draft.order[times.finish[draft.order, LIKELY] < NEVER]
    calendars = with_time_off(layout.model.calendars, decisions_of(layout, draft).time_off)
    until = levelled_until(layout, order, times.finish[:, LIKELY])
    minutes = max(open_minutes(calendars, len(layout.names), until), times.work[order, LIKELY].max(initial=0))
    start = times.start[:, LIKELY]
    end = times.finish[:, LIKELY] if times.sheet is None else times.sheet.marks["worked_until"]

    loads = _loads_by_hours(layout, draft, order, calendars)
    all_hours = {hours for groups in loads.values() for hours in groups}
    windows = {calendar: _windows(calendars, calendar, until) for calendar in frozenset().union(*all_hours)}
    joint = {hours: _joint([windows[calendar] for calendar in hours], until) for hours in all_hours}
    index = 0.0
    for groups in loads.values() if minutes else ():
        pieces = [_pieces(joint[hours], np.array(group), start, end) for hours, group in groups.items()]
        opens, closes, amounts = map(np.concatenate, zip(*pieces, strict=True))
        index += _variance(opens, closes, amounts, minutes)
    return index


def _loads_by_hours(layout: Layout, draft: Draft, order: Ints, calendars: Calendars) -> _Loads:
    holders, own = draft.holders.tolist(), calendars.rosters["calendar"][:, WORKING].tolist()
    ways, off_the_clock = decisions_of(layout, draft).ways.tolist(), layout.model.tasks["off_the_clock"].tolist()
    loads: _Loads = defaultdict(lambda: defaultdict(list))
    for task in order.tolist():
        first = layout.first_slot[task]
        crew = holders[first : first + layout.crew_size[task]]
        if layout.is_plain:
            way, equipment, rosters = layout.tasks[task], layout.equipment[task], crew
        else:
            _, way, _, equipment = layout.ways[task][ways[task]]
            rosters = _rosters_of(layout, task, holders)
        hours = frozenset(() if off_the_clock[task] else [own[roster] for roster in rosters])
        for kind, amount in demands_of(way, equipment, len(crew) - crew.count(NOBODY)):
            loads[kind][hours].append((task, amount))
    return loads


def levelled_until(layout: Layout, order: Ints, likely_finish: Floats) -> float:
    """The later of the last due date and the last finish."""
    due, finish = means(layout.model.tasks["due"][order]), likely_finish[order]
    return float(max(due.max(initial=0, where=due < NO_DUE / 2), finish.max(initial=0, where=finish < NEVER)))


def open_minutes(calendars: Calendars, technicians: int, until: float) -> float:
    """Those in which anybody is at work. Past the horizon, the weeks before it stand in."""
    used = set(calendars.rosters["calendar"][:technicians, WORKING].tolist()) or {ALWAYS}
    known = min(until, calendars.horizon)
    minutes = spans.length(spans.union(span for calendar in used for span in _windows(calendars, calendar, known)))
    return minutes * until / known if known else 0.0


def _rosters_of(layout: Layout, task: int, holders: list[int]) -> list[int]:
    first = layout.first_slot[task]
    people = [each for each in holders[first : first + layout.crew_size[task] + layout.trainee_slots] if each != NOBODY]
    access = [layout.access_roster(task)] if layout.workforce.access_to(layout.tasks[task]) else []
    time_off = [roster for person in people for roster in layout.time_off_rosters(person)]
    return [roster for roster in (*people, *access, *time_off) if roster != NOBODY]


def _windows(calendars: Calendars, calendar: int, until: float) -> list[Span]:
    first = int(calendars.first_window[calendar, 0])
    end = first + 1 + int(np.argmax(calendars.windows["closes"][first:] >= until))
    return spans.intersection(calendars.windows[first:end].tolist(), [(0.0, until)])


def _joint(hours: list[list[Span]], until: float) -> Floats:
    """Time off that is refused, or comes later, leaves the whole time open."""
    whole = [(0.0, until)]
    windows = reduce(spans.intersection, (each for each in hours if each != whole), whole)
    return np.array(windows, np.float64).reshape(-1, 2)


def _pieces(windows: Floats, loads: Ints, start: Floats, end: Floats) -> tuple[Floats, Floats, Ints]:
    """Cuts tasks that keep the same hours into the stretches in which they are worked. `loads` has task and amount."""
    tasks, amounts = loads.T
    first = np.searchsorted(windows[:, 1], start[tasks], side="right")
    counts = np.maximum(np.searchsorted(windows[:, 0], end[tasks]) - first, 0)
    window = np.repeat(first - np.cumsum(counts) + counts, counts) + np.arange(counts.sum())
    owner = np.repeat(tasks, counts)
    return (
        np.maximum(windows[window, 0], start[owner]),
        np.minimum(windows[window, 1], end[owner]),
        np.repeat(amounts, counts),
    )


def _variance(starts: Floats, ends: Floats, amounts: Ints, minutes: float) -> float:
    moments = np.concatenate([starts, ends])
    by_time = np.argsort(moments)
    load, lasts = np.cumsum(np.concatenate([amounts, -amounts])[by_time])[:-1], np.diff(moments[by_time])
    return float(load**2 @ lasts / minutes - (load @ lasts / minutes) ** 2)
