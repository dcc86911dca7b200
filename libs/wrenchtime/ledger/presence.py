"""Who is away: the site file's absences, those reported since, and the time off that has been promised."""

import math
from collections import defaultdict
from collections.abc import Iterator

from wrenchtime.domain.calendars import Period
from wrenchtime.domain.events import PresenceEvent
from wrenchtime.domain.site import Site
from wrenchtime.domain.spans import Span
from wrenchtime.domain.technicians import Technician
from wrenchtime.domain.times import DAY, SECOND
from wrenchtime.ledger import levels
from wrenchtime.ledger.outputs import RefusedError
from wrenchtime.ledger.state import Absence, Presence, SiteState, Staffed
from wrenchtime.ledger.turn import Turn

KEPT_FOR = 62 * DAY


def apply_presence(turn: Turn, event: PresenceEvent) -> Span | None:
    """Returns the time for which an absence stands."""
    name, clock, away = event.data.technician, turn.site.clock, None
    if name not in turn.site.technician_by_id:
        raise RefusedError(f"{name} is no longer one of the site's technicians")
    start = event.happened if event.data.start is None else event.data.start
    if event.type == "technician.returned":
        _add_return(turn, name, start)
        _end_time_off(turn.state, name, start)
        turn.write_log(event.type, f"{name} is back from {clock.spoken(start)}")
    elif event.type == "absence.withdrawn":
        _withdraw(turn, name, event)
    elif event.data.end is not None and event.data.end <= start:
        raise RefusedError('its "to" had passed by the time of the event, and it gives no "from"')
    else:
        period = Period.of(start, math.inf if event.data.end is None else event.data.end)
        presence = _recent(turn, name)
        # Of a return and an absence with the same time, the one that came in later counts.
        stamp = math.nextafter(event.happened, math.inf) if event.happened in presence.returns else event.happened
        absence = Absence(period=period, stamp=stamp, round=turn.state.planning.rounds)
        turn.state.presence[name] = presence.model_copy(update={"absences": (*presence.absences, absence)})
        if (back := _first_start_after(turn.state, name, max(start, stamp))) is not None:
            seen_at_work(turn, name, back)
        if away := _effective_span(absence, turn.state.presence[name]):
            _free_work_during(turn, name, away)
        until = "further notice" if period.end is None else clock.spoken(period.end)
        turn.write_log(event.type, f"{name} is away from {clock.spoken(start)} until {until}")
    turn.need_plan()
    return away


def _withdraw(turn: Turn, name: str, event: PresenceEvent) -> None:
    """Those that touch the time that it gives, or with only a `from`, the 24 hours from then; else all to come."""
    start, end = event.data.start, event.data.end
    if start is not None and end is None:
        end = start + DAY

    def meant(period: Period) -> bool:
        begins_in_time = end is None or period.start < end
        return begins_in_time and (period.start > event.happened if start is None else period.span[1] > start)

    presence = _recent(turn, name)
    gone = [each for each in presence.absences if meant(each.period) and (event.undated or each.stamp <= event.time)]
    filed = [
        each for each in turn.site.technician_by_id[name].absences if meant(each) and each not in presence.withdrawn
    ]
    if not gone and not filed:
        raise RefusedError(f'"{name}" has no such absence; one that has begun ends with technician.returned')
    kept = tuple(each for each in presence.absences if each not in gone)
    turn.state.presence[name] = presence.model_copy(
        update={"absences": kept, "withdrawn": (*presence.withdrawn, *filed)}
    )
    first = min(each.start for each in (*filed, *(each.period for each in gone)))
    turn.write_log(event.type, f"{name} will not be away from {turn.site.clock.spoken(first)} after all")


def seen_at_work(turn: Turn, name: str, at: float) -> None:
    """A technician who starts a task is back, whatever was said of them before."""
    technician = turn.site.technician_by_id.get(name)
    at = min(at, turn.now)
    if technician and any(start <= at < end for start, end in _absences(technician, turn.state.presence.get(name))):
        _add_return(turn, name, at)


def note_filed_absences(turn: Turn, name: str, periods: list[Period]) -> None:
    """Absences that a site file has just added."""
    planning, presence = turn.state.planning, turn.state.presence.get(name)
    if presence and presence.withdrawn:
        still = tuple(each for each in presence.withdrawn if each not in periods)
        turn.state.presence[name] = presence.model_copy(update={"withdrawn": still})
    absences = tuple(Absence(period=period, stamp=period.start, round=planning.rounds) for period in periods)
    turn.state.update_planning(filed_absences=planning.filed_absences | {name: absences})
    for period in periods:
        _free_work_during(turn, name, period.span)


def _first_start_after(state: SiteState, name: str, minute: float) -> float | None:
    marks = (mark for record in (*state.open.values(), *state.closed.values()) for mark in record.marks)
    starts = (each for each in marks if each.at > minute and each.progress == "started" and each.basis == "reported")
    return min((each.at for each in starts if name in each.technicians), default=None)


def _free_work_during(turn: Turn, name: str, absence: Span) -> None:
    """Takes from a technician the work that was planned for a time at which they will be away."""
    start, end = absence
    schedule = turn.state.schedule
    untaught: set[str] = set()
    for assignment in schedule.option.assignments if end > turn.now else ():
        overlaps = assignment.likely_start < end and max(assignment.likely_finish, turn.now) >= start
        if overlaps and name in assignment.people and assignment.likely_finish != start:
            (turn.freed if name in assignment.technicians else untaught).add(assignment.task)
    if untaught:
        steps = schedule.option.assignments
        alone = (each.model_copy(update={"trainees": ()}) if each.task in untaught else each for each in steps)
        turn.state.schedule = schedule.with_(assignments=tuple(alone))


def _end_time_off(state: SiteState, name: str, back: float) -> None:
    for subject, each in state.answers.given.items():
        if each.granted and each.technician == name and each.span[0] <= back < each.span[1]:
            shorter = each.model_copy(update={"end": back, "planned_finish": state.site.clock.text(back)})
            state.answers = state.answers.with_(given=state.answers.given | {subject: shorter})


def absences_since(state: SiteState, round_number: int) -> Iterator[tuple[str, Span]]:
    """The absences that a round did not know of."""
    for name in {*state.presence, *state.planning.filed_absences}:
        presence = state.presence.get(name, Presence())
        for absence in (*presence.absences, *state.planning.filed_absences.get(name, ())):
            stands = absence in presence.absences or absence.period not in presence.withdrawn
            if absence.round >= round_number and stands and (span := _effective_span(absence, presence)):
                yield name, span


def site_as_staffed(state: SiteState) -> Site:
    """The site with every absence and level as it now stands. Time off that has been promised is an absence."""
    return _staffed(state).site


def site_before_time_off(state: SiteState) -> Site:
    """The same, for those who are given the time off apart."""
    return _staffed(state).before_time_off


def _staffed(state: SiteState) -> Staffed:
    known = state.staffed
    if (
        known is None
        or known.filed is not state.site
        or known.answers is not state.answers
        or (known.presence, known.levels) != (state.presence, state.levels)
    ):
        site = _as_reported(state)
        parts = (state.site, dict(state.presence), dict(state.levels), state.answers)
        known = state.staffed = Staffed(*parts, site, _with_time_off(site, state))
    return known


def _as_reported(state: SiteState) -> Site:
    technicians = tuple(
        levels.as_confirmed(
            state, _away(each, _absences(each, state.presence[each.id])) if each.id in state.presence else each
        )
        for each in state.site.technicians
    )
    return state.site.with_(technicians=technicians) if state.presence or state.levels else state.site


def _with_time_off(site: Site, state: SiteState) -> Site:
    taken = defaultdict(list)
    for promise in state.answers.promised:
        if promise.span[0] < promise.span[1]:
            taken[promise.technician].append(promise.span)
    technicians = tuple(
        _away(each, [*(absence.span for absence in each.absences), *taken[each.id]]) if each.id in taken else each
        for each in site.technicians
    )
    return site.with_(technicians=technicians) if taken else site


def _away(technician: Technician, absences: list[Span]) -> Technician:
    return technician.model_copy(update={"absences": tuple(Period.of(*span) for span in absences)})


def left_at(state: SiteState, name: str, since: float, now: float) -> float | None:
    """When a technician who was at work at `since` left, if they are away now.

    One who starts a task in their time off stays for that task, and keeps the rest of the time.
    """
    technician = site_before_time_off(state).technician_by_id.get(name)
    if technician is None:
        return now
    spans = [absence.span for absence in technician.absences]
    spans += [each.span for each in state.answers.promised if each.technician == name and each.span[0] > since]
    return next((max(start, since) for start, end in spans if start <= now < end), None)


def _absences(technician: Technician, presence: Presence | None) -> list[Span]:
    presence = presence or Presence()
    # A site that was read and put back has the reported absences in its file. They stay the events' to correct.
    apart = {_to_the_second(each) for each in (*presence.withdrawn, *(each.period for each in presence.absences))}
    periods = (period for period in technician.absences if _to_the_second(period) not in apart)
    filed = [Absence(period=period, stamp=period.start, round=0) for period in periods]
    return [span for each in (*filed, *presence.absences) if (span := _effective_span(each, presence))]


def _to_the_second(period: Period) -> tuple[int, int | None]:
    return round(period.start / SECOND), None if period.end is None else round(period.end / SECOND)


def _effective_span(absence: Absence, presence: Presence) -> Span | None:
    """An absence, cut short by a return. A newer word on the same absence replaces it."""
    start, end = absence.period.span
    endings = [back for back in presence.returns if back >= max(start, absence.stamp)]
    for other in presence.absences:
        corrects = other.period.start == start or (end == math.inf and other.period.start <= other.stamp)
        if other.stamp > absence.stamp and corrects and other.period.span[1] > start:
            endings.append(other.period.start)
    end = min([end, *endings])
    return (start, end) if start < end else None


def _add_return(turn: Turn, name: str, at: float) -> None:
    presence = _recent(turn, name)
    turn.state.presence[name] = presence.model_copy(update={"returns": (*presence.returns, at)})


def _recent(turn: Turn, name: str) -> Presence:
    """A technician's presence, less what ended too long ago to matter."""
    presence, horizon = turn.state.presence.get(name, Presence()), turn.now - KEPT_FOR
    absences = tuple(
        each for each in presence.absences if (_effective_span(each, presence) or (0, each.stamp))[1] > horizon
    )
    # An old return may be all that ends a long absence in the site file.
    filed = [period.span for period in turn.site.technician_by_id[name].absences]
    returns = tuple(back for back in presence.returns if back > horizon or any(a <= back < b for a, b in filed))
    withdrawn = tuple(each for each in presence.withdrawn if each.span in filed)
    return Presence(absences=absences, returns=returns, withdrawn=withdrawn)
