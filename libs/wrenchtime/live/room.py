"""Keeps room for the breakdowns to come, by putting a price on the time that they will need.

A technician's minute is worth the weighted breakdown work that is likely to fall to them in it, and more when the
team is behind. Slow work is then dear, and so is routine work for the person whom the next breakdown will want.
The constants were tuned on replays.
"""

from collections import defaultdict
from collections.abc import Collection
from statistics import fmean
from typing import NamedTuple

from wrenchtime.domain import spans
from wrenchtime.domain.site import Site
from wrenchtime.domain.technicians import Technician
from wrenchtime.domain.times import DAY, WEEK
from wrenchtime.ledger.experience import Forecast

TIME_VALUE = 0.27
PULL_OF_PACE = 1.6
"""Breakdowns fall to technicians in proportion to their speed, raised to this power."""
HASTE = 0.13
"""For each minute until any task is done, as a share of the mean value of a minute."""
URGENCY = 0.06
"""For each weighted minute until a breakdown is mended, if breakdowns took all of the team's time."""
HOURS_AHEAD = 8
"""Room is kept for the breakdowns of these coming hours."""
LEAST_PRESSURE, GREATEST_PRESSURE, PULL_OF_PRESSURE = 0.2, 4.0, 0.75


class Room(NamedTuple):
    """Prices in weighted minutes late."""

    time_values: dict[str, float]
    haste: float
    urgency: float


def room_for(site: Site, underway: Collection[str], expected: Forecast, now: float) -> Room:
    """The site's tasks are the work that remains."""
    rate = sum(each.rate for each in expected)
    usual_length = sum(each.rate / rate * each.breakdown.duration.mean for each in expected)
    presence = {each.id: _presence(site, each, now) for each in site.technicians} if usual_length else {}
    people = [each for each in site.technicians if presence.get(each.id)]
    if not people:
        return Room({}, 0.0, 0.0)
    shares, weighted = _breakdown_loads(people, presence, expected)
    values = {name: TIME_VALUE * weighted[name] / max(1.0, share) for name, share in shares.items()}
    backlog = _pressing_work(site, underway, now, usual_length) / max(1.0, sum(presence.values()))
    pressure = min(LEAST_PRESSURE + backlog / usual_length, GREATEST_PRESSURE)
    return Room(
        time_values={name: value * pressure**PULL_OF_PRESSURE for name, value in values.items()},
        haste=HASTE * fmean(values.values()),
        urgency=URGENCY * min(1.0, fmean(shares.values())) * pressure**0.5,
    )


def _breakdown_loads(
    people: list[Technician], presence: dict[str, float], expected: Forecast
) -> tuple[dict[str, float], dict[str, float]]:
    """By technician, the share of their working time that breakdowns will take, plain and weighted."""
    demand: dict[tuple[str | None, float], float] = defaultdict(float)
    weighted_demand = demand.copy()
    for each in expected:
        breakdown = each.breakdown
        minutes = each.rate * fmean(each.by_hour[:HOURS_AHEAD] or [1]) * breakdown.crew * breakdown.duration.mean
        demand[breakdown.skill, breakdown.level] += minutes
        weighted_demand[breakdown.skill, breakdown.level] += minutes * breakdown.weight

    shares = {each.id: 0.0 for each in people}
    weighted = shares.copy()
    for skill, level in demand:
        able = [(each, each.pace(skill).mean) for each in people if each.has(skill, level)]
        # What they get through together, at pace 1, if each works as hard as they are pulled.
        capacity = sum(presence[each.id] * pace**-PULL_OF_PACE / pace for each, pace in able)
        for technician, pace in able:
            shares[technician.id] += demand[skill, level] * pace**-PULL_OF_PACE / capacity
            weighted[technician.id] += weighted_demand[skill, level] * pace**-PULL_OF_PACE / capacity
    return shares, weighted


def _pressing_work(site: Site, underway: Collection[str], now: float, soon: float) -> float:
    """The minutes of work that is in hand, or is due within a day and about to be released."""
    minutes = 0.0
    for task in site.tasks:
        due = site.due_of(task) if task.project else task.due
        if task.id in underway or (due and due.mean < now + DAY):
            release, way = site.release_of(task), task.in_mode(None)
            wait = max(0.0, release.mean - now) if release else 0.0
            minutes += way.least_crew * min(way.duration.mean, GREATEST_PRESSURE * soon) * max(0.0, 1 - wait / soon)
    return minutes


def _presence(site: Site, technician: Technician, now: float) -> float:
    """The share of the coming week for which they are at work."""
    today = now // DAY * DAY
    return spans.length(site.working_time(technician, (today, today + WEEK))) / WEEK
