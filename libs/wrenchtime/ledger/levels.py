"""Estimates each level as it rises and fades. The planner goes by the confirmed one."""

import math

from wrenchtime.domain.site import Site
from wrenchtime.domain.technicians import GRACE, Learning, Technician
from wrenchtime.ledger.people import Levels, Standing
from wrenchtime.ledger.records import Practice, TaskRecord
from wrenchtime.ledger.state import SiteState
from wrenchtime.ledger.turn import Turn

ROUNDING = 1e-6

_NO_LEARNING = Learning()


def estimate_at(technician: Technician, standing: Standing, now: float) -> float:
    return (technician.learning or _NO_LEARNING).level_after(standing.estimate, max(0.0, now - standing.as_of), 0.0)


def confirmed_level(technician: Technician, skill: str, standing: Standing | None) -> float:
    return technician.level(skill) if standing is None or standing.confirmed is None else standing.confirmed


def lost_below(confirmed: float) -> float:
    """The estimate under which a confirmed level no longer holds."""
    return min(math.floor(confirmed), confirmed - GRACE)


def as_confirmed(state: SiteState, technician: Technician) -> Technician:
    standings = state.levels[technician.id].skills if technician.id in state.levels else {}
    changed = {
        name: technician.skills[name].model_copy(update={"level": each.confirmed})
        for name, each in standings.items()
        if each.confirmed is not None and name in technician.skills
    }
    return technician.model_copy(update={"skills": technician.skills | changed}) if changed else technician


def put(state: SiteState, name: str, skill: str, standing: Standing) -> None:
    state.levels[name] = Levels(skills=state.levels[name].skills | {skill: standing})


def note_progress(turn: Turn, before: TaskRecord, after: TaskRecord) -> None:
    """Credits what a task's closing has gained, and takes back what it has lost."""
    state, old, new = turn.state, _practice(before), _practice(after)
    for name in (old.keys() | new.keys()) & state.levels.keys() if old != new else ():
        learning = state.site.technician_by_id[name].learning or _NO_LEARNING
        for skill, standing in state.levels[name].skills.items():
            if minutes := new.get(name, {}).get(skill, 0.0) - old.get(name, {}).get(skill, 0.0):
                as_of = max(standing.as_of, after.marks[-1].at) if minutes > 0 else standing.as_of
                idle = max(0.0, as_of - standing.as_of - minutes) if minutes > 0 else 0.0
                estimate = max(0.0, learning.level_after(standing.estimate, idle, minutes))
                put(state, name, skill, standing.model_copy(update={"estimate": estimate, "as_of": as_of}))
        state.update_planning(review_levels_at=turn.now)


def note_site_file(turn: Turn, before: Site) -> None:
    """A level that the file changes is the manager's word. One that it repeats undoes nothing."""
    state, site = turn.state, turn.site
    for name in state.levels.keys() - site.technician_by_id.keys():
        del state.levels[name]
    for technician in (each for each in site.technicians if each.learning or each.id in state.levels):
        old, known = before.technician_by_id.get(technician.id), state.levels.get(technician.id, Levels())
        skills = {
            skill: _as_filed(old, technician, skill, known.skills.get(skill), turn.now) for skill in technician.skills
        }
        if skills != known.skills:
            state.levels[technician.id] = Levels(skills=skills)
            state.update_planning(review_levels_at=turn.now)


def _as_filed(old: Technician | None, new: Technician, skill: str, standing: Standing | None, now: float) -> Standing:
    if old is None or standing is None or new.level(skill) not in (old.level(skill), standing.confirmed):
        return Standing(estimate=new.level(skill), as_of=now)
    if new.level(skill) == standing.confirmed:
        standing = standing.model_copy(update={"confirmed": None})
    if new.learning != old.learning:
        standing = standing.model_copy(update={"estimate": estimate_at(old, standing, now), "as_of": now})
    return standing


def _practice(record: TaskRecord) -> Practice:
    return record.closing.practice if record.closing else {}
