"""The planner's one decision: given a site's state, what has come in and the time, what now?"""

from collections.abc import Callable, Sequence
from typing import Any

from wrenchtime import engine
from wrenchtime.domain.site import Site
from wrenchtime.ledger.apply import apply_event
from wrenchtime.ledger.filing import apply_site_file
from wrenchtime.ledger.inputs import (
    AnyRequest,
    Approval,
    Decline,
    Evaluation,
    EventsAccepted,
    Input,
    Inquiry,
    LevelDecision,
    Placement,
    SiteFiled,
    Unpinning,
    WhatIf,
)
from wrenchtime.ledger.outputs import RefusedError, Reply
from wrenchtime.ledger.recurrence import create_next_occurrences
from wrenchtime.ledger.state import Choice, SiteState
from wrenchtime.ledger.turn import Turn
from wrenchtime.live import (
    alerts,
    approval,
    choices,
    digests,
    enactment,
    orders,
    placements,
    reasons,
    rounds,
    settling,
    suggestions,
    time_off,
    timetable,
    waking,
)
from wrenchtime.live.assumptions import ROUNDING, assume_progress
from wrenchtime.live.effort import Effort
from wrenchtime.live.what_if import what_if


def decide(state: SiteState, inputs: Sequence[Input], now: float, effort: Effort, *, evaluators: bool = True) -> Turn:
    """Leaves `state` as it is. A burst of inputs leads to at most one search.

    Without `evaluators`, the planner does not wait for their answer.
    """
    turn = Turn(state.copy(), now)
    assume_progress(turn, provisional=state.planning.busy)
    for message in inputs:
        _take(turn, message, effort)
    alerts.pass_on_renumbering(turn)
    if effort.watched:
        reasons.keep_crew_reasons(turn, state)
    _catch_up(turn, effort.watched)
    approval.approve_if_timed_out(turn)
    if settling.is_overdue(turn.state, now):
        settling.end(turn)
    waking.tick(turn)
    orders.pass_on_new_text(turn)

    if _has_come(rounds.evaluation_due_at(turn.state), turn):
        rounds.settle_without_evaluators(turn)
    _catch_up(turn, effort.watched)
    if _has_come(rounds.next_round_at(turn.state), turn):
        rounds.begin(turn, effort)
        if turn.settled:
            _catch_up(turn, effort.watched)
    return _finish(turn, evaluators)


def polish(
    state: SiteState, now: float, effort: Effort, stop: Callable[[], bool], *, evaluators: bool = True
) -> Turn | None:
    """A search between events. None if `stop` cuts it short."""
    turn = Turn(state.copy(), now)
    return _finish(turn, evaluators) if rounds.polish(turn, effort, stop) else None


def _finish(turn: Turn, evaluators: bool) -> Turn:
    if turn.state.planning.round and not evaluators:
        rounds.settle_without_evaluators(turn)
        _catch_up(turn)
    if not evaluators:
        turn.candidates = None
        if turn.state.planning.awaits_chances:
            turn.state.update_planning(awaits_chances=None)
            turn.unevaluated_rounds += 1
    digests.gather(turn)
    return turn


def _has_come(moment: float | None, turn: Turn) -> bool:
    """A clock that was set back must not keep a round waiting."""
    began = turn.state.planning.last_began
    return moment is not None and (moment <= turn.now + ROUNDING or (began is not None and turn.now < began))


def _catch_up(turn: Turn, watched: bool = True) -> None:
    """Makes the schedule true to the state."""
    waking.follow_up(turn)
    alerts.flag_closed_work(turn)
    orders.withdraw_closed_work(turn)
    if turn.freed or turn.shaken:
        timetable.retime(turn, chances=watched)


def _take(turn: Turn, message: Input, effort: Effort) -> None:
    match message:
        case SiteFiled():
            before, need = turn.site, turn.state.planning.need
            apply_site_file(turn, message)
            with turn.because_of(["site file"]):
                time_off.note_site_file(turn, before)
            if message.site.plan or message.site.time_off:
                _start_from_filed_plan(turn, message.site)
            elif turn.state.planning.need is not need:
                settling.begin(turn, len(turn.state.open))
        case EventsAccepted():
            for event in message.events:
                turn.prompted(event.received)
                apply_event(turn, event)
        case Evaluation():
            _catch_up(turn)
            rounds.take_evaluation(turn, message)
        case _:
            _catch_up(turn)
            turn.replies.append(_answer(turn, message, effort))


def _start_from_filed_plan(turn: Turn, site: Site) -> None:
    create_next_occurrences(turn)
    filed = engine.score(site.with_first_occurrences()).options[0]
    time_off.promise(turn, filed.time_off)
    choice = Choice(plan=filed.plan(), pauses=(), placed=())
    _, option = timetable.carry(turn, choice, round_number=0)
    if site.policy.approval == "auto":
        settling.begin(turn, len(turn.state.open))
        choices.keep_filed_crews(turn.state, option, turn.now)
    enactment.enact(turn, option, (), by="the site file", evaluated=True, what="the site's first plan")


def _answer(turn: Turn, request: AnyRequest, effort: Effort) -> Reply:
    if turn.now > request.expires:
        return Reply(id=request.id, verdict="failed", reason="the planner got to the request too late")
    trial = turn.fork()
    try:
        body = _serve(trial, request, effort)
    except RefusedError as refusal:
        return Reply(id=request.id, verdict=refusal.verdict, reason=str(refusal))
    if not (isinstance(request, Placement) and request.dry_run):
        turn.merge(trial)
    return Reply(id=request.id, verdict="ok", body=body)


def _serve(turn: Turn, request: AnyRequest, effort: Effort) -> dict[str, Any]:
    match request:
        case Approval():
            return approval.approve(turn, request)
        case Decline():
            return approval.decline(turn, request)
        case Placement():
            return placements.place(turn, request)
        case Unpinning():
            return placements.unpin(turn, request)
        case LevelDecision():
            return suggestions.decide_on(turn, request)
        case WhatIf():
            return what_if(turn, request, effort)
        case Inquiry():
            return {} if request.task is None else reasons.reasons_for(turn, request.task)
