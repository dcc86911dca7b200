"""Rules that make no plan: whenever people are free, they pick what starts now."""

import math
from collections.abc import Callable
from typing import NamedTuple

from wrenchtime.domain.site import Site
from wrenchtime.domain.tasks import Task

ATC_HORIZON = 240
"""The slack, in minutes, at which a task's urgency has fallen to 1/e."""
IMPATIENCE = 1.0
"""Tackenberg and Duckwitz's gamma: how strongly people discount a deadline that is far off."""


class Opening(NamedTuple):
    """A task that a free crew could start now. Durations are likely working minutes."""

    task: Task
    crew: tuple[str, ...]
    seniority: int
    """The first place that a member of the crew has in the site's list of technicians."""
    weight: float
    time_left: float
    """Until it is due."""
    work: float
    least_work: float
    """With the fastest crew that the site has, free or not."""


Preference = Callable[[Opening], tuple[float, ...]]
"""The opening with the highest value is taken."""
Rule = Callable[[Site, float], Preference]
"""Given the site with its known, unfinished tasks, and the time."""


def always(preference: Preference) -> Rule:
    return lambda site, now: preference


def priority(opening: Opening) -> tuple[float, ...]:
    """The heaviest task, then the earliest due, goes to the first technician who is free."""
    return opening.weight, -opening.time_left, -opening.seniority


def apparent_tardiness_cost(opening: Opening) -> tuple[float, ...]:
    """Weight for each minute of work, less for slack, and less again for a slow crew."""
    if not opening.work:
        return (math.inf,)
    worth = opening.weight / opening.work * (opening.least_work / opening.work) ** 2
    return worth * math.exp(-max(0.0, opening.time_left - opening.work) / ATC_HORIZON), worth


def own_choice(opening: Opening) -> tuple[float, ...]:
    """Each free technician in turn picks by equation 7 of Tackenberg and Duckwitz.

    A site gives neither setup times nor characters, so the equation's second term is 0 and its factor F is 1.
    """
    delay = max(0.0, opening.time_left) / opening.work if opening.work else 0.0
    return -opening.seniority, opening.weight / (1 + IMPATIENCE * delay), opening.weight
