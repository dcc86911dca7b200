"""Fixed teams: those who share a task stay together until their next shift. It is judged in the likely times."""

from __future__ import annotations

from datetime import timedelta
from functools import partial
from random import Random
from typing import TYPE_CHECKING

import numpy as np

from wrenchtime.domain.site import Site
from wrenchtime.domain.spans import Span
from wrenchtime.domain.technicians import Technician
from wrenchtime.engine.kernels.jit import routine
from wrenchtime.engine.kernels.records import Floats, Record, Records, record
from wrenchtime.engine.problem.arrays import EPSILON, NOBODY
from wrenchtime.engine.problem.calendars import (
    window_at,
)
from wrenchtime.engine.problem.data import ProblemData
from wrenchtime.engine.problem.horizon import windows_of
from wrenchtime.engine.rules.waits import Wait

if TYPE_CHECKING:
    from wrenchtime.engine.timing.schedule import Schedule, Timed


_INSTANT = 1e-6
TEAM_MEMBER = record(tag="i8", team="i8", until="f8", shift_starts="i8")
"""By technician. A team is known by the sum of its members' tags. `team` is the one that they are in now."""


def tabulate(data: ProblemData) -> Records:
    """With no rows unless teams are fixed."""
    site, random = data.site, Random(0)
    people = np.zeros(len(data.names) * site.policy.fixed_teams, TEAM_MEMBER)
    people["tag"] = [random.getrandbits(48) for _ in people]
    for person, technician in enumerate(site.technicians[: len(people)]):
        people["shift_starts"][person] = data.hours.horizon.calendar(
            ("shift starts", data.hours.key_of(person)), partial(_shift_starts, site, technician)
        )
        if team := data.situation.teams.get(technician.id):
            people["team"][person] = people["tag"][data.people(team.members)].sum()
            people["until"][person] = team.until - data.now
    return people


def _shift_starts(site: Site, technician: Technician, within: Span) -> Floats:
    """As windows that are open for an instant. With no shifts, each day is one."""
    if technician.shifts or technician.rota or technician.roster:
        starts = {start for start, _ in site.shifts_of(technician, within)}
    else:
        first, last = (site.clock.instant(edge).date() for edge in within)
        starts = {site.clock.wall(first + timedelta(days=count)) for count in range((last - first).days + 1)}
    return windows_of([(start, start + _INSTANT) for start in sorted(starts) if within[0] <= start < within[1]])


@routine
def team_of(s: Schedule, task: Record) -> int:
    team = 0
    for visit in range(task.first_visit, task.people_end):
        if s.links[visit].resource != NOBODY:
            team += s.teams[s.links[visit].resource].tag
    return team


@routine
def bound_until(s: Schedule, task: Record) -> float:
    """When the last of a task's people is released from a team of other people."""
    team, until = team_of(s, task), 0.0
    for visit in range(task.first_visit, task.first_visit if task.underway else task.people_end):
        before = s.visits[s.links[visit].previous]
        if s.links[visit].resource != NOBODY and before.team != team:
            until = max(until, before.team_until)
    return until


@routine
def bind(s: Schedule, task: Record, finish: float) -> bool:
    """Keeps a task's people together until their next shifts. Says whether that is a change."""
    team, changed = team_of(s, task), False
    for number in range(task.first_visit, task.people_end):
        if s.links[number].resource != NOBODY:
            visit, starts = s.visits[number], s.teams[s.links[number].resource].shift_starts
            until = s.calendars.windows[window_at(s.calendars, starts, finish + EPSILON)].opens
            changed |= visit.team != team or visit.team_until != until
            visit.team, visit.team_until = team, until
    return changed


def wait_of(timed: Timed, task: int, ready: float) -> Wait | None:
    return Wait("team") if timed.nodes["team_hold"][task] > max(ready, timed.solution.holds[task]) else None
