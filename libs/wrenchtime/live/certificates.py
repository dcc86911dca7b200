"""Tells managers of a certificate that is about to run out, and finds work that was started without one."""

import math
from collections.abc import Iterator

from wrenchtime.domain.site import Site
from wrenchtime.domain.technicians import Technician
from wrenchtime.domain.times import DAY, SECOND
from wrenchtime.ledger.records import Stint
from wrenchtime.ledger.state import SiteState
from wrenchtime.ledger.turn import Turn, names
from wrenchtime.live import notices
from wrenchtime.live.assumptions import ROUNDING

EXPIRING = "certificate.expiring"
WARNING = 30 * DAY


def warn_of_expiry(turn: Turn) -> None:
    """Once for each certificate and date, so that one which is renewed is told of again in its time."""
    told, clock = turn.state.planning.expiring, turn.site.clock
    near = {
        _key(name, skill, until): (name, skill, until)
        for name, skill, until in _certificates(turn.site)
        if turn.now + ROUNDING >= until - WARNING
    }
    for key, (name, skill, until) in near.items():
        if key not in told:
            tense = "runs" if until > turn.now else "ran"
            summary = f"the certificate of {name} in {skill} {tense} out on {clock.instant(until - SECOND).date()}"
            data = {"technician": name, "skill": skill, "until": clock.text(until), "summary": summary}
            with turn.because_of(()):
                notices.send(turn, EXPIRING, f"certificates/{name}/{skill}", key, None, data)
                turn.write_log(EXPIRING, summary)
    if tuple(near) != told:
        turn.state.update_planning(expiring=tuple(near))


def next_warning(state: SiteState) -> float | None:
    untold = (each[-1] for each in _certificates(state.site) if _key(*each) not in state.planning.expiring)
    return min((until - WARNING for until in untold), default=None)


def shortcoming(site: Site, stint: Stint) -> str | None:
    """What the crew of a stint lacked when it started. One that is merely too small may yet be joined by others."""
    way, crew = stint.way, [site.technician_by_id[name] for name in stint.technicians if name in site.technician_by_id]

    def qualified(member: Technician, skill: str | None, level: float) -> bool:
        return member.has(skill, level) and stint.start < member.certified_until(skill)

    if way.needs:
        short = (
            need for need in way.needs if sum(qualified(each, need.skill, need.level) for each in crew) < need.count
        )
        unmet = [str(need) for need in short] if len(crew) >= way.least_crew else []
        return f"it was started by {names(stint.technicians)}, who do not hold {names(unmet)}" if unmet else None
    for member in crew:
        if not member.has(way.skill, way.level):
            return f"it was started by {member.id}, who does not have {way.skill} at level {way.level:g}"
        if not qualified(member, way.skill, way.level):
            return f"it was started by {member.id}, whose certificate in {way.skill} has lapsed"
    return None


def _certificates(site: Site) -> Iterator[tuple[str, str, float]]:
    for technician in site.technicians:
        for skill in technician.skills:
            if (until := technician.certified_until(skill)) < math.inf:
                yield technician.id, skill, until


def _key(name: str, skill: str, until: float) -> str:
    return repr((name, skill, round(until)))
