"""Leave and wishes in a running site: what is promised, what is declined, and who is told."""

from collections.abc import Iterable, Iterator
from typing import Any

from wrenchtime.domain.plans import Option, Plan
from wrenchtime.domain.site import Site
from wrenchtime.domain.time_off import Leave, TimeOff, Wish, leave_warnings
from wrenchtime.ledger.people import subject_of
from wrenchtime.ledger.state import SiteState
from wrenchtime.ledger.turn import Turn
from wrenchtime.live import notices

GRANTED, DECLINED, WITHDRAWN = "time_off.granted", "time_off.declined", "time_off.withdrawn"
UNPLACED = "time_off.unplaced"
UNDECIDED = "no approved plan has decided on it yet"


def note_site_file(turn: Turn, before: Site) -> None:
    """An answer goes with its entry, and an entry that changes is asked afresh."""
    state, old, new = turn.state, dict(_entries(before)), dict(_entries(turn.site))
    restated = {subject for subject in old.keys() | new.keys() if old.get(subject) != new.get(subject)}
    if not restated:
        return
    for subject in sorted(restated & state.answers.given.keys()):
        if (answer := state.answers.given[subject]).granted and answer.span[1] > turn.now:
            reason = f"the site file {'has changed it' if subject in new else 'no longer asks for it'}"
            _tell(turn, WITHDRAWN, answer.model_copy(update={"reason": reason}), answer.technician)
    asked_in = state.answers.asked_in | dict.fromkeys(restated, state.planning.rounds)
    state.answers = state.answers.with_(
        given={subject: each for subject, each in state.answers.given.items() if subject not in restated},
        asked_in={subject: number for subject, number in asked_in.items() if subject in new},
    )
    state.schedule = state.schedule.with_(
        time_off=tuple(each for each in state.schedule.option.time_off if _subject(each) not in restated)
    )


def promise(turn: Turn, time_off: Iterable[TimeOff]) -> None:
    """Of a plan that has been approved."""
    for each in unpromised(turn.state, time_off):
        _record(turn, each)
        if each.span[1] > turn.now:
            _tell(turn, GRANTED, each, each.technician)


def decline(turn: Turn, refused: Iterable[TimeOff], round_number: int) -> None:
    """Each is told once, though every round tries again. Managers hear of leave, which ought to be placed."""
    for each in refused:
        if _subject(each) not in turn.state.answers.given and _known_to(turn.state, each, round_number):
            _record(turn, each)
            _show_answers(turn.state)
            _tell(turn, DECLINED, each, each.technician)
            if each.kind == "leave":
                _tell(turn, UNPLACED, each, None)


def unpromised(state: SiteState, time_off: Iterable[TimeOff]) -> list[TimeOff]:
    """Those that are granted here, and have not been promised."""
    given = state.answers.given
    return [
        each for each in time_off if each.granted and not (_subject(each) in given and given[_subject(each)].granted)
    ]


def awaits_an_answer(state: SiteState) -> bool:
    return any(_subject(each) not in state.answers.given for each in state.schedule.option.time_off)


def refused_in(option: Option) -> tuple[TimeOff, ...]:
    return tuple(each for each in option.time_off if not each.granted)


def granted_in(plan: Plan) -> Iterator[TimeOff]:
    return (step.time_off for step in plan if step.time_off)


def as_asked_now(state: SiteState, plan: Plan, round_number: int) -> Plan:
    """Without the time off that a site file has changed since the plan's round began."""
    if not state.answers.asked_in:
        return plan
    return tuple(step for step in plan if not step.time_off or _known_to(state, step.time_off, round_number))


def as_answered(state: SiteState, time_off: Iterable[TimeOff]) -> tuple[TimeOff, ...]:
    """Timing a plan as it stands places nothing, and so cannot say why. The search that declined it could."""
    given = state.answers.given
    return tuple(
        given.get(_subject(each)) or (each if each.granted else each.model_copy(update={"reason": UNDECIDED}))
        for each in time_off
    )


def warnings_as_answered(state: SiteState, option: Option) -> tuple[str, ...]:
    """Leave is warned of once it has been declined, and not while it awaits a decision."""
    timed = set(leave_warnings(option.time_off))
    decided = (each for each in as_answered(state, option.time_off) if each.reason != UNDECIDED)
    return (*(each for each in option.warnings if each not in timed), *leave_warnings(decided))


def _show_answers(state: SiteState) -> None:
    option = state.schedule.option
    shown = state.schedule.with_(
        time_off=as_answered(state, option.time_off), warnings=warnings_as_answered(state, option)
    )
    state.schedule = shown.model_copy(update={"version": shown.version + 1})


def _entries(site: Site) -> Iterator[tuple[str, Leave | Wish]]:
    for technician in site.technicians:
        for entry in technician.leave + technician.wishes:
            yield subject_of(technician.id, entry.id), entry


def _subject(each: TimeOff) -> str:
    return subject_of(each.technician, each.id)


def _known_to(state: SiteState, each: TimeOff, round_number: int) -> bool:
    technician = state.site.technician_by_id.get(each.technician)
    asked = technician is not None and any(entry.id == each.id for entry in technician.leave + technician.wishes)
    return asked and state.answers.asked_in.get(_subject(each), -1) < round_number


def _record(turn: Turn, answer: TimeOff) -> None:
    turn.state.answers = turn.state.answers.with_(given=turn.state.answers.given | {_subject(answer): answer})


def _tell(turn: Turn, kind: str, each: TimeOff, to: str | None) -> None:
    state, clock = turn.state, turn.site.clock
    state.answers = state.answers.with_(revision=state.answers.revision + 1)
    fields = {"technician", "id", "kind", "choice", "planned_start", "planned_finish", "reason"}
    data: dict[str, Any] = each.model_dump(mode="json", include=fields) | {"revision": state.answers.revision}
    notices.send(turn, kind, _subject(each), state.answers.revision, to, data)
    if to is not None:
        news = each.reason or f"from {clock.spoken(each.span[0])} to {clock.spoken(each.span[1])}"
        turn.write_log(kind, f"the {each.kind} {each.id} of {each.technician} is {kind.partition('.')[2]}: {news}")
