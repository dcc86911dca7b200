"""Where each technician last worked, and with whom. It is kept only for a site with travel or fixed teams."""

import math
from collections.abc import Collection, Iterator

from wrenchtime.domain.site import Site
from wrenchtime.ledger.people import Whereabouts
from wrenchtime.ledger.records import Stint, TaskRecord
from wrenchtime.ledger.state import SiteState


def matters(site: Site) -> bool:
    return bool(site.travel) or site.policy.fixed_teams


def note_progress(state: SiteState, before: TaskRecord, after: TaskRecord) -> None:
    """`after` must be in the state."""
    if not matters(state.site):
        return
    still = {(each.start, name) for each in _visits(after) for name in each.people}
    if never_there := {name for each in _visits(before) for name in each.people if (each.start, name) not in still}:
        _recall(state, never_there)
    _note(state, after, state.site.technician_by_id)


def note_arrival(state: SiteState, name: str, location: str | None, at: float) -> None:
    """With no `location`, they are at their base."""
    known = state.whereabouts.get(name) or Whereabouts()
    state.whereabouts[name] = known.model_copy(update={"location": location, "located": at})


def note_site_file(state: SiteState, before: Site, now: float) -> None:
    site = state.site
    for name in [name for name in state.whereabouts if name not in site.technician_by_id or not matters(site)]:
        del state.whereabouts[name]
    if matters(site) and not matters(before):
        _recall(state, site.technician_by_id)
    for name in state.whereabouts.keys() & before.technician_by_id.keys():
        if before.technician_by_id[name].base not in (None, site.technician_by_id[name].base):
            note_arrival(state, name, None, now)


def _recall(state: SiteState, names: Collection[str]) -> None:
    for name in names:
        state.whereabouts.pop(name, None)
    for record in (*state.closed.values(), *state.open.values()):
        _note(state, record, names)


def _note(state: SiteState, record: TaskRecord, names: Collection[str]) -> None:
    """Reports come in any order, so the latest start counts."""
    location = state.site.location_of(record.task)
    for visit in _visits(record):
        for name in (name for name in visit.people if name in names):
            known = state.whereabouts.get(name) or Whereabouts()
            news: dict[str, object] = {}
            if known.began is None or visit.start >= known.began:
                news |= {"team": visit.people, "began": visit.start, "ended": _finite(visit.end)}
            if location and (known.located is None or visit.end >= known.located):
                news |= {"location": location, "located": visit.start if visit.end == math.inf else visit.end}
            if news:
                state.whereabouts[name] = known.model_copy(update=news)


def _visits(record: TaskRecord) -> Iterator[Stint]:
    """Work that was completed with no start was done all the same."""
    yield from record.stints()
    if record.progress == "done" and not any(record.stints()):
        last = record.marks[-1]
        yield Stint(last.technicians, last.at, last.at, record.task, last.trainees)


def _finite(minute: float) -> float | None:
    return minute if minute < math.inf else None
