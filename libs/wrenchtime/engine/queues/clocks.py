"""Tabulates each calendar's working clock. Where a window's edge falls inside a cell, work seems to end later."""

import math

import numpy as np

from wrenchtime.engine.arrays import (
    ALWAYS,
    EPSILON,
    NEVER,
    ON_SITE,
    SPLIT_BREAKS,
    SPLIT_NEVER,
    WORKING,
    Calendars,
    Floats,
    Records,
)
from wrenchtime.engine.queues.arrays import REAL_TIME, STAFF, Clocks

OUT_OF_HOURS = 1e30
"""The real time of work that runs past the table, or past its technician's last hour."""

_CELL_MINUTES = (1, 5, 15, 30, 60)
_MOST_CELLS = 2_000_000


def tabulate(calendars: Calendars, now: float, until: float) -> tuple[Records, Clocks]:
    """Each technician's clock, and the tables of the clocks up to a minute."""
    views = [(int(each[WORKING]), int(each[ON_SITE])) for each in calendars.rosters["calendar"]]
    rows = {view: row for row, view in enumerate(dict.fromkeys([(ALWAYS, ALWAYS), *views]), REAL_TIME)}
    staff = np.zeros(len(views), STAFF)
    staff["clock"], staff["longest"] = [rows[view] for view in views], calendars.rosters["longest"]

    until = min(until, calendars.horizon) if len(rows) > 1 else 0.0
    least = until * len(rows) / _MOST_CELLS
    minutes = next((each for each in _CELL_MINUTES if each >= least), math.ceil(least / 60) * 60)
    edges, lead = np.arange(math.ceil(until / minutes) + 2) * float(minutes), now % 1
    worked, idle = np.zeros((2, len(rows), len(edges)))
    stretch_end = np.full((3, len(rows), len(edges)), np.inf)
    for (working, on_site), row in list(rows.items())[1:]:
        opens, closes = _windows(calendars, working, until)
        opens[opens == 0] = -lead
        # The clock starts at the fraction that puts the end of the first window on a whole minute.
        zero = (opens[0] - closes[0]) % 1 if len(opens) else 0.0
        ends = zero + np.cumsum(closes - opens)
        real, clock = np.ravel([opens, closes], "F"), np.ravel([ends - (closes - opens), ends], "F")
        real, clock = np.append(-lead - 1, real), np.append(zero, clock)
        worked[row] = np.interp(edges - lead, real, clock)
        idle[row] = np.append(closes - ends, OUT_OF_HOURS)[np.searchsorted(ends, edges + minutes - 1e-6)]
        shift_ends = np.interp(_windows(calendars, on_site, until)[1], real, clock)
        for split, limits in ((SPLIT_NEVER, ends), (SPLIT_BREAKS, shift_ends)):
            stretch_end[split, row] = np.append(limits, np.inf)[np.searchsorted(limits, edges + minutes - 1e-6)]
    return staff, Clocks(worked, idle, stretch_end, 1 / minutes, lead)


def _windows(calendars: Calendars, calendar: int, until: float) -> tuple[Floats, Floats]:
    windows = calendars.windows[calendars.first_window[calendar, 0] :]
    windows = windows[: np.argmax(windows["closes"] == np.inf) + 1]
    windows = windows[windows["opens"] < min(until, NEVER) - EPSILON]
    return np.maximum(windows["opens"], 0), np.minimum(windows["closes"], until)
