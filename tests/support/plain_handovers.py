"""How crews take a task over from each other, shift by shift. It shares no code with the engine."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from tests.support.plain_hours import ROUNDING, Calendar, from_on


class Crew(NamedTuple):
    calendar: Calendar
    pace: float
    free: float


class Leg(NamedTuple):
    crew: int
    start: float
    finish: float
    worked: float


def legs_of(crews: Sequence[Crew], start: float, work: float, handover: float) -> list[Leg]:
    """`work` and `handover` are at pace 1. The last leg has no end if the crews run out of time."""
    legs, turn, time, began, worked = [], 0, start, start, 0.0
    while True:
        calendar, pace, _ = crews[turn]
        opens, closes = next(from_on(calendar.working, time), (math.inf, math.inf))
        if opens == math.inf:
            return [*legs, Leg(turn, began, math.inf, worked)]
        if work * pace <= closes + calendar.stay_after(closes) - opens + ROUNDING:
            return [*legs, Leg(turn, began, opens + work * pace, worked + work * pace)]
        work, worked, time = work - (closes - opens) / pace, worked + closes - opens, closes
        back = calendar.first_start(closes)
        if back >= calendar.shift_end(opens) - ROUNDING:
            others = ((_takes_over(crew, closes, handover), place) for place, crew in enumerate(crews) if place != turn)
            comes, other = min(others)
            if comes < back - ROUNDING:
                legs.append(Leg(turn, began, closes, worked))
                turn, time, began, worked, work = other, comes, comes, 0.0, work + handover


def _takes_over(crew: Crew, moment: float, handover: float) -> float:
    """Never, if too little is left of its next shift to be worth two handovers."""
    start = crew.calendar.first_start(max(moment, crew.free))
    return start if start < math.inf and crew.calendar.shift_end(start) - start > 2 * handover * crew.pace else math.inf
