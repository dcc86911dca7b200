"""Who has worked with whom in the shift that is running, for a site with fixed teams."""

from wrenchtime.domain.plans import Team
from wrenchtime.domain.site import Site
from wrenchtime.domain.spans import Span
from wrenchtime.domain.technicians import Technician
from wrenchtime.domain.times import DAY
from wrenchtime.ledger.presence import site_before_time_off
from wrenchtime.ledger.state import SiteState
from wrenchtime.ledger.work import ROUNDING


def teams(state: SiteState, now: float) -> dict[str, Team]:
    """A team that has lost a member, to an absence or to other work, binds the others no longer."""
    if not state.site.policy.fixed_teams:
        return {}
    site, found = site_before_time_off(state), {}
    for name, seen in state.whereabouts.items():
        shift = shift_at(site, site.technician_by_id[name], now)
        worked_in_it = shift and seen.team and (seen.ended is None or seen.ended > shift[0] + ROUNDING)
        if shift and worked_in_it and all(_is_with(state, site, member, seen.team, now) for member in seen.team):
            found[name] = Team(members=seen.team, until=shift[1])
    return found


def _is_with(state: SiteState, site: Site, name: str, team: tuple[str, ...], now: float) -> bool:
    technician, seen = site.technician_by_id.get(name), state.whereabouts.get(name)
    if technician is None or seen is None or set(seen.team) != set(team):
        return False
    return not any(start <= now < end for start, end in (absence.span for absence in technician.absences))


def shift_at(site: Site, technician: Technician, now: float) -> Span | None:
    within = (now - 2 * DAY, now + 2 * DAY)
    if technician.has_hours:
        shifts = site.shifts_of(technician, within)
    else:
        today = site.clock.instant(now).date()
        shifts = [(site.clock.wall(today), site.clock.wall(today, DAY))]
    return next((shift for shift in shifts if shift[0] <= now < shift[1]), None)
