"""How far people have got on their way to their next task, and with their wait for access.

Nobody reports either, so both are read from the approved plan. Otherwise each retiming would begin them anew.
"""

from collections.abc import Iterator

from wrenchtime.domain import spans
from wrenchtime.domain.plans import Assignment, Option, Position
from wrenchtime.domain.site import Site
from wrenchtime.domain.technicians import Technician
from wrenchtime.ledger import whereabouts
from wrenchtime.ledger.people import Journey, Whereabouts
from wrenchtime.ledger.presence import site_as_staffed
from wrenchtime.ledger.state import SiteState
from wrenchtime.ledger.work import ROUNDING

_UNSEEN = Whereabouts()


def positions(state: SiteState, now: float) -> dict[str, Position]:
    if not state.site.travel:
        return {}
    site = site_as_staffed(state)
    return {each.id: _position(state, site, each, now) for each in site.technicians}


def note_arrivals(state: SiteState, now: float) -> None:
    """Before the plan gives way to another, which may send them on from there."""
    for name, position in positions(state, now).items():
        if position.location != _last_seen_at(state, name):
            whereabouts.note_arrival(state, name, position.location, now)


def journeys_in(state: SiteState, option: Option) -> dict[str, Journey]:
    site, found = state.site, {}
    for name, each in _next_tasks(state, option).items() if site.travel else ():
        here, there = _last_seen_at(state, name), site.location_of(state.open[each.task].task)
        if here and there and name in each.travel:
            found[name] = Journey(
                origin=here,
                destination=there,
                minutes=site.routes.minutes(here, there),
                left=each.travel[name],
                arrive_by=each.likely_start - each.wait,
            )
    return found


def waiting_since(state: SiteState, now: float) -> dict[str, float]:
    """By task, when its crew began to wait for access."""
    began = dict(state.schedule.waiting_since)
    for each in _ready(state, state.schedule.option):
        if each.wait and each.likely_start - each.wait <= now:
            began.setdefault(each.task, each.likely_start - each.wait)
    return {task: since for task, since in began.items() if task in state.open and _still_waits(state, task, since)}


def still_waiting(state: SiteState, option: Option, now: float) -> dict[str, float]:
    """The waits that go on under another plan. A crew that is called away will have to wait afresh."""
    began, before = waiting_since(state, now), state.schedule.by_task
    stay = (each for each in _ready(state, option) if each.task in began) if began else ()
    return {
        each.task: began[each.task]
        for each in stay
        if each.task in before and not set(each.technicians).isdisjoint(before[each.task].technicians)
    }


def _still_waits(state: SiteState, task: str, since: float) -> bool:
    record = state.open[task]
    return not record.started and all(mark.at <= since + ROUNDING for mark in record.marks)


def _ready(state: SiteState, option: Option) -> Iterator[Assignment]:
    """Those for an asset with a wait, that are the next of all their people."""
    if any(each.wait for each in option.assignments) or state.schedule.waiting_since:
        next_tasks = _next_tasks(state, option)
        for each in {each.task: each for each in next_tasks.values()}.values():
            if all(next_tasks.get(name) is each for name in each.people):
                yield each


def _next_tasks(state: SiteState, option: Option) -> dict[str, Assignment]:
    """Of those who are not at work on any."""
    first = {name: each for each in reversed(option.assignments) if each.task in state.open for name in each.people}
    started = (record for record in state.open.values() if record.started)
    busy = {name for record in started for name in record.crew_at_work + record.trainees_at_work}
    return {name: each for name, each in first.items() if name not in busy and not state.open[each.task].started}


def _last_seen_at(state: SiteState, name: str) -> str | None:
    return state.whereabouts.get(name, _UNSEEN).location or state.site.technician_by_id[name].base


def _position(state: SiteState, site: Site, technician: Technician, now: float) -> Position:
    """They set out no sooner than they must, so that a breakdown does not find them far off for tomorrow's work."""
    seen, here = state.whereabouts.get(technician.id, _UNSEEN), _last_seen_at(state, technician.id)
    journey, timed_at = state.schedule.journeys.get(technician.id), state.schedule.timed_at
    has_worked_since = seen.began is not None and (seen.ended is None or seen.ended > timed_at + ROUNDING)
    if journey is None or journey.origin != here or has_worked_since:
        return Position(location=here)

    def working_minutes(start: float, end: float) -> float:
        if start >= end:
            return 0.0
        hours = site.working_time(technician, (start, end))
        return spans.length(
            spans.union([*hours, *site.on_call_time(technician, (start, end))]) if technician.on_call else hours
        )

    left = max(
        min(journey.left, working_minutes(now, journey.arrive_by)), journey.left - working_minutes(timed_at, now)
    )
    if left <= ROUNDING:
        return Position(location=journey.destination)
    return Position(location=here, bound_for=journey.destination, travelled=max(0.0, journey.minutes - left))
