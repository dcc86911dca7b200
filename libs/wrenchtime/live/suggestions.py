"""An estimate that crosses a whole level becomes a suggestion, and a manager confirms or dismisses it."""

import math

from wrenchtime.domain.errors import shown
from wrenchtime.domain.technicians import GRACE, Technician
from wrenchtime.domain.times import HOUR, SECOND, YEAR
from wrenchtime.ledger import levels
from wrenchtime.ledger.inputs import LevelDecision
from wrenchtime.ledger.outputs import RefusedError
from wrenchtime.ledger.people import Standing, Suggestion
from wrenchtime.ledger.state import SiteState
from wrenchtime.ledger.turn import Turn
from wrenchtime.live import notices

SUGGESTED, CONFIRMED, DISMISSED = "level.suggested", "level.confirmed", "level.dismissed"


def review_levels(turn: Turn) -> None:
    state, due = turn.state, turn.state.planning.review_levels_at
    if due is None or turn.now < due - levels.ROUNDING:
        return
    practising, moments = _practising(state), []
    for name, known in list(state.levels.items()):
        technician = state.site.technician_by_id[name]
        for skill, standing in known.skills.items():
            if (name, skill) in practising:
                # Work is credited when it is done. Until then, what looks like fading is not.
                moments.append(turn.now + HOUR)
            standing = _reviewed(turn, technician, skill, standing, fades=(name, skill) not in practising)
            moments.append(_next_crossing(technician, skill, standing))
    soonest = min((moment for moment in moments if turn.now < moment < turn.now + 100 * YEAR), default=None)
    state.update_planning(review_levels_at=soonest)


def decide_on(turn: Turn, request: LevelDecision) -> dict[str, object]:
    """One that was dismissed can still be confirmed, for as long as the estimate bears it out."""
    name, skill, standing, suggestion = _find(turn.state, request.suggestion)
    if request.confirms:
        changes: dict[str, object] = {"confirmed": float(suggestion.level), "suggestion": None}
        turn.state.update_planning(review_levels_at=turn.now)
        turn.need_plan()
    else:
        changes = {"suggestion": suggestion.model_copy(update={"dismissed": True})}
    levels.put(turn.state, name, skill, standing.model_copy(update=changes))
    status = "confirmed" if request.confirms else "dismissed"
    text = f"level {suggestion.level} in {skill} for {name} {status} by {request.by}"
    turn.write_log(CONFIRMED if request.confirms else DISMISSED, text, by=request.by)
    return {"id": suggestion.id, "technician": name, "skill": skill, "level": suggestion.level, "status": status}


def _find(state: SiteState, wanted: str) -> tuple[str, str, Standing, Suggestion]:
    for name, known in state.levels.items():
        for skill, standing in known.skills.items():
            if standing.suggestion and standing.suggestion.id == wanted:
                return name, skill, standing, standing.suggestion
    if wanted in map(str, range(1, state.planning.suggestions + 1)):
        raise RefusedError(f"suggestion {wanted} has been confirmed or has lapsed")
    raise RefusedError(f"there is no suggestion {shown(wanted)}", "unknown")


def _reviewed(turn: Turn, technician: Technician, skill: str, standing: Standing, *, fades: bool) -> Standing:
    confirmed = levels.confirmed_level(technician, skill, standing)
    estimate = levels.estimate_at(technician, standing, turn.now) if fades else standing.estimate
    old = standing.suggestion.level if standing.suggestion else None
    if not fades and old is not None and estimate < math.floor(confirmed) + 1:
        return standing
    if (level := _level_borne_out(confirmed, standing.estimate, estimate, old)) == old:
        return standing
    suggestion = None
    if level is not None:
        turn.state.update_planning(suggestions=turn.state.planning.suggestions + 1)
        suggestion = Suggestion(id=str(turn.state.planning.suggestions), level=level, since=turn.now)
        _tell(turn, technician.id, skill, suggestion, confirmed, estimate)
    levels.put(turn.state, technician.id, skill, standing := standing.model_copy(update={"suggestion": suggestion}))
    return standing


def _level_borne_out(confirmed: float, practised: float, estimate: float, suggested: int | None) -> int | None:
    """`practised` is the estimate after the latest work. A level that was reached then holds until it has faded."""
    reached = max(math.floor(practised + levels.ROUNDING), suggested or 0)
    held = min(reached, math.floor(estimate + GRACE))
    if held > confirmed:
        return held
    still_short = suggested is not None and suggested < confirmed and estimate < math.floor(confirmed)
    return math.floor(estimate) if estimate < levels.lost_below(confirmed) or still_short else None


def _next_crossing(technician: Technician, skill: str, standing: Standing) -> float:
    """When fading alone will next change what is to be suggested."""
    confirmed, suggestion = levels.confirmed_level(technician, skill, standing), standing.suggestion
    edge = levels.lost_below(confirmed)
    if suggestion:
        edge = suggestion.level - (GRACE if suggestion.level > confirmed else 0)
    if edge <= 0 or not (technician.learning and technician.learning.loss):
        return math.inf
    return standing.as_of + (standing.estimate - edge + levels.ROUNDING) / technician.learning.loss * HOUR + SECOND


def _practising(state: SiteState) -> set[tuple[str, str]]:
    return {
        (name, skill)
        for record in state.open.values()
        for name in record.crew_at_work + record.trainees_at_work
        for skill in record.way.skills
    }


def _tell(turn: Turn, name: str, skill: str, suggestion: Suggestion, confirmed: float, estimate: float) -> None:
    how = "has reached" if suggestion.level > confirmed else "has faded to"
    summary = (
        f"{name} {how} level {suggestion.level} in {skill}, and is planned at {confirmed:g} until that is confirmed"
    )
    data = {
        "suggestion": suggestion.id,
        "technician": name,
        "skill": skill,
        "level": suggestion.level,
        "confirmed": confirmed,
        "estimated": round(estimate, 3),
        "summary": summary,
    }
    with turn.because_of(()):
        notices.send(turn, SUGGESTED, f"levels/{name}/{skill}", suggestion.id, None, data)
        turn.write_log(SUGGESTED, f"suggestion {suggestion.id}: {summary}")
