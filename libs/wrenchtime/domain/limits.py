"""How many of each thing a site may have. Each limit is far above real use, and bounds the time and memory of a plan.

They hold for what users send, and not for what is stored already.
"""

from collections.abc import Iterator
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from wrenchtime.domain.site import Site

MOST_ENTRIES = 1_000
"""In any list or mapping that is not named below."""
MOST_PLACES = MOST_SKILLS = 5_000
MOST_LINKS = 2_000_000

_IN_A_SITE = {
    "technicians": 5_000,
    "equipment": 5_000,
    "assets": 200_000,
    "parts": 100_000,
    "tasks": 500_000,
    "plan": 500_000,
    "routines": 20_000,
    "projects": 20_000,
    "travel": 250_000,
    "time_off": 100_000,
    "channels": 10_000,
    "holidays": 10_000,
}
_ELSEWHERE = {
    "technicians": 5_000,
    "trainees": 5_000,
    "after": 10_000,
    "absences": 10_000,
    "overtime": 10_000,
    "stops": 10_000,
    "windows": 10_000,
    "roster": 4_000,
    "leave": 200,
    "wishes": 200,
    "breaks": 50,
    "choices": 50,
    "modes": 50,
    "needs": 50,
}


def most_entries(model: str, field: str) -> int:
    return (_IN_A_SITE if model == "Site" else _ELSEWHERE).get(field, MOST_ENTRIES)


def check_limits(site: "Site") -> Iterator[tuple[tuple[str], str]]:
    """The totals that no one list shows. A plan needs a table of all pairs of places, and of skills by technician."""
    places = {place for leg in site.travel for place in (leg.start, leg.end)}
    skills = {skill for technician in site.technicians for skill in technician.skills}
    links = sum(len(task.after) for task in site.tasks)
    for section, count, most, noun in (
        ("travel", len(places), MOST_PLACES, "places"),
        ("technicians", len(skills), MOST_SKILLS, "different skills"),
        ("tasks", links, MOST_LINKS, 'links in "after"'),
    ):
        if count > most:
            yield (section,), f"has {count:,} {noun}; the most is {most:,}"
