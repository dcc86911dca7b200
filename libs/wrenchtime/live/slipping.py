"""The kernel of a rollout: technicians work down their queues, and each breakdown is slipped in where it costs least.

It is loaded on import, and compiled if need be, so that no round ever waits for it.
"""

import math
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numba import typeof

from wrenchtime.engine.kernels.jit import inlined, kernel
from wrenchtime.engine.kernels.records import Floats, Records
from wrenchtime.engine.problem.arrays import EPSILON

PLACES, DEPTH = 3, 4
"""A breakdown is tried at the first places of each queue, and judged by its effect on the first tasks."""

ENTRY = np.dtype([("task", "i8"), *((name, "f8") for name in ("likely_work", "due", "weight", "haste"))])
TECHNICIAN = np.dtype(
    [
        ("first", "i8"),
        ("waiting", "i8"),  # the first entry that is not underway
        ("awaited", "i8"),  # a future ends when every head has come this far
        ("end", "i8"),
        ("first_window", "i8"),
        ("time_value", "f8"),
        ("head", "i8"),  # the next entry to start, in the future at hand
        ("window", "i8"),
        ("free", "f8"),
        ("lost", "f8"),  # the minutes that breakdowns have taken, in all futures
    ]
)
ARRIVAL = np.dtype([("kind", "i8"), *((name, "f8") for name in ("at", "due", "weight", "haste", "luck"))])


class Team(NamedTuple):
    technicians: Records
    entries: Records
    """All queues, end to end."""
    windows: Floats
    """When each opens and closes. Each technician's last is endless."""
    breakdown_work: Floats
    """By kind and technician, the likely minutes. Infinite for those who cannot do it."""


class Runs(NamedTuple):
    """By task and future."""

    start: Floats
    """With no breakdown."""
    work: Floats
    release: Floats
    """Raised to where the breakdowns have pushed the task."""
    unreached: Floats
    """Set to 1 where the breakdowns ran out before the task, and the awaited ones, had started."""


@inlined
def _span(team: Team, technician: Any, ready: float, work: float) -> tuple[float, float]:
    windows, window = team.windows, technician.window
    while windows[window, 1] <= ready + EPSILON:
        window += 1
    start = max(ready, windows[window, 0])
    finish = start + work
    while finish > windows[window, 1] + EPSILON:
        finish += windows[window + 1, 0] - windows[window, 1]
        window += 1
    return start, finish


@inlined
def _start_next(team: Team, runs: Runs, run: int, technician: Any, before: float) -> bool:
    """Unless it could not start before a time."""
    if technician.head == technician.end:
        return False
    task = team.entries[technician.head].task
    start, finish = _span(team, technician, max(technician.free, runs.start[task, run]), runs.work[task, run])
    if start >= before and technician.head >= technician.waiting:
        return False
    runs.release[task, run] = max(runs.release[task, run], start)
    technician.free, technician.head = finish, technician.head + 1
    while team.windows[technician.window, 1] <= start:
        technician.window += 1
    return True


@inlined
def _price_of_queue(team: Team, runs: Runs, run: int, technician: Any, place: int, free: float) -> float:
    price = 0.0
    for index in range(technician.head + place, min(technician.head + DEPTH, technician.end)):
        entry = team.entries[index]
        free = _span(team, technician, max(free, runs.start[entry.task, run]), entry.likely_work)[1]
        price += entry.weight * max(0.0, free - entry.due) + entry.haste * free
    return price


@inlined
def _best_place(team: Team, runs: Runs, run: int, arrival: Any) -> tuple[int, int]:
    """The technician, and how many of their tasks go first."""
    least, best = math.inf, (0, 0)
    for number in range(len(team.technicians)):
        technician, work = team.technicians[number], team.breakdown_work[arrival.kind, number]
        free = technician.free
        for place in range(min(PLACES, technician.end - technician.head + 1) if work < math.inf else 0):
            if place:
                entry = team.entries[technician.head + place - 1]
                free = _span(team, technician, max(free, runs.start[entry.task, run]), entry.likely_work)[1]
            finish = _span(team, technician, max(free, arrival.at), work)[1]
            price = arrival.weight * max(0.0, finish - arrival.due) + arrival.haste * finish
            price += technician.time_value * work
            if price >= least:
                break
            price += _price_of_queue(team, runs, run, technician, place, finish)
            price -= _price_of_queue(team, runs, run, technician, place, free)
            if price < least:
                least, best = price, (number, place)
    return best


@inlined
def _mend(team: Team, runs: Runs, run: int, arrival: Any) -> float:
    """Returns the breakdown's penalty."""
    number, place = _best_place(team, runs, run, arrival)
    technician, work = team.technicians[number], team.breakdown_work[arrival.kind, number] * arrival.luck
    for _ in range(place):
        _start_next(team, runs, run, technician, math.inf)
    technician.free = _span(team, technician, max(technician.free, arrival.at), work)[1]
    technician.lost += work
    penalty: float = arrival.weight * max(0.0, technician.free - arrival.due)
    return penalty


def _play(team: Team, runs: Runs, arrivals: Records, penalties: Floats) -> None:
    """`arrivals` are by future and turn. Adds each future's breakdowns to its penalty."""
    technicians = team.technicians
    for run in range(len(penalties)):
        for technician in technicians:
            technician.head, technician.window, technician.free = technician.first, technician.first_window, 0.0
        reached = False
        for arrival in arrivals[run]:
            reached = True
            for technician in technicians:
                while _start_next(team, runs, run, technician, arrival.at):
                    pass
                reached &= technician.head >= technician.awaited
            if reached:
                break
            penalties[run] += _mend(team, runs, run, arrival)
        for technician in technicians:
            for index in range(technician.end if reached else technician.head, technician.end):
                runs.unreached[team.entries[index].task, run] = 1.0
            _start_next(team, runs, run, technician, math.inf)


def _load() -> Callable[[Team, Runs, Records, Floats], None]:
    compiled: Any = kernel(_play)
    table = np.zeros((1, 1))
    team = Team(np.zeros(1, TECHNICIAN), np.zeros(1, ENTRY), table, table)
    sample = (team, Runs(table, table, table, table), np.zeros((1, 1), ARRIVAL), np.zeros(1))
    compiled.compile(tuple(map(typeof, sample)))
    loaded: Callable[[Team, Runs, Records, Floats], None] = compiled
    return loaded


play_futures = _load()
