"""Sets a draft out on a sheet, and works it out under the workforce rules."""

import numpy as np

from wrenchtime.domain.ways import MOST_NEEDS
from wrenchtime.engine.arrays import Calendars, Decisions, Draft, Floats, Lanes
from wrenchtime.engine.layout import Layout
from wrenchtime.engine.randomness import Generator
from wrenchtime.engine.rules.arrays import CANDIDATE, COVER, MARK, RESOURCE, Bench, Frame, Sheet
from wrenchtime.engine.rules.tables import tables_of

_UNUSED = np.zeros(1, np.uint64)


def decisions_of(layout: Layout, draft: Draft) -> Decisions:
    """A plain draft takes each task's only way, holds nothing back, and has no time off to place."""
    count = len(layout.tasks)
    return draft.decisions or Decisions(np.zeros(count, np.int32), np.zeros(count), np.zeros((0, 2)))


def frame_for(layout: Layout, draft: Draft, lanes: Lanes, *, judging: bool, random: Generator = _UNUSED) -> Frame:
    """It has calendars of its own, as they hold the draft's time off."""
    rules, people = layout.derived(tables_of).rules, len(layout.names)
    rosters = np.zeros(2 * (people + len(layout.time_off) + 2) + 2 * len(layout.time_off), np.int32)
    resources, candidates = np.zeros(layout.resources, RESOURCE), np.zeros(people + 1, CANDIDATE)
    bench = Bench(resources, candidates, np.zeros(MOST_NEEDS, COVER), rosters, random)
    calendars = with_time_off(layout.model.calendars, decisions_of(layout, draft).time_off)
    certain = judging and all((each == each[:, :1]).all() for each in lanes)
    first_lane = lanes.pace.shape[1] - 1 if certain else 0
    return Frame(layout.model._replace(calendars=calendars), rules, lanes, bench, first_lane, judging)


def sheet_of(layout: Layout, draft: Draft, lanes: int) -> Sheet:
    tables, decisions, count = layout.derived(tables_of), decisions_of(layout, draft), len(layout.tasks)
    rules, marks, seats = tables.rules, np.zeros(count + 1, MARK), tables.seats.copy()
    marks["way"][:count], marks["hold"][:count] = rules.jobs["first_way"] + decisions.ways, decisions.holds
    slots = len(draft.holders)
    seats["holder"][:slots] = draft.holders
    levels = np.zeros((len(seats), len(tables.skills) * rules.learning))
    if rules.learning:
        levels[slots : slots + len(rules.people)] = rules.levels
    times, reached = np.zeros((count + 1, 3, lanes)), np.zeros((len(rules.shares), lanes))
    return Sheet(draft.order.copy(), marks, seats, times, reached, levels)


def with_time_off(calendars: Calendars, time_off: Floats) -> Calendars:
    """The last windows are two for each leave or wish: the time before it, and the time after."""
    if not len(time_off):
        return calendars
    windows = calendars.windows.copy()
    gaps = windows[-2 * len(time_off) :]
    gaps["closes"][::2], gaps["opens"][1::2] = time_off.T
    return calendars._replace(windows=windows)
