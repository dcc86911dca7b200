"""The leave and wishes that the engine is to see: those that are not over, with time to be approved."""

import math

from wrenchtime.domain import spans
from wrenchtime.domain.site import Site
from wrenchtime.domain.technicians import Technician
from wrenchtime.domain.time_off import Leave, TimeOff, Wish
from wrenchtime.ledger.people import subject_of
from wrenchtime.ledger.state import SiteState

LEAST_LEAD = 1.0


def without_past_time_off(state: SiteState, site: Site, now: float) -> Site:
    def is_over(name: str, entry: Leave | Wish) -> bool:
        answer = _promise(state, name, entry)
        ends = [entry.end] if isinstance(entry, Leave) else [choice.end for choice in entry.choices]
        return (answer.span[1] if answer else max(ends)) <= now

    def current(technician: Technician) -> Technician:
        lists: dict[str, tuple[Leave | Wish, ...]] = {"leave": technician.leave, "wishes": technician.wishes}
        kept = {field: tuple(each for each in own if not is_over(technician.id, each)) for field, own in lists.items()}
        return technician if kept == lists else technician.model_copy(update=kept)

    if not any(each.leave or each.wishes for each in site.technicians):
        return site
    return site.with_(technicians=tuple(map(current, site.technicians)))


def with_time_to_approve(state: SiteState, site: Site, now: float) -> Site:
    """For a search. Leave that it began at once would be in the past by the time that its plan was approved."""
    policy = site.policy
    # A proposal is made afresh after each `tolerance`.
    earliest = math.ceil(now + LEAST_LEAD + (0 if policy.approval == "auto" else 2 * policy.tolerance))

    def later(technician: Technician, leave: Leave) -> Leave:
        if not leave.start < earliest < leave.end or _promise(state, technician.id, leave):
            return leave
        fits = spans.length(site.working_time(technician, (earliest, leave.end))) >= leave.duration
        return leave.model_copy(update={"start": float(earliest)}) if fits else leave

    if not any(each.leave for each in site.technicians):
        return site
    technicians = (
        each.model_copy(update={"leave": tuple(later(each, leave) for leave in each.leave)})
        for each in site.technicians
    )
    return site.with_(technicians=tuple(technicians))


def _promise(state: SiteState, name: str, entry: Leave | Wish) -> TimeOff | None:
    answer = state.answers.given.get(subject_of(name, entry.id))
    return answer if answer and answer.granted else None
