"""Turns a round's options into the schedule: at once, or through a proposal that a manager approves."""

from collections.abc import Sequence

from wrenchtime.domain.errors import shown
from wrenchtime.domain.plans import Assignment, Option
from wrenchtime.domain.times import SECOND
from wrenchtime.ledger.inputs import Approval, Decline
from wrenchtime.ledger.outputs import RefusedError
from wrenchtime.ledger.presence import site_as_staffed
from wrenchtime.ledger.state import Choice, Offer, Proposal, Round, SiteState
from wrenchtime.ledger.turn import Turn, merge_causes, names
from wrenchtime.live import changes, choices, disturbance, enactment, notices, orders, time_off, timetable
from wrenchtime.live.gains import pays

PROPOSAL_WAITING, PROPOSAL_DECLINED = "proposal.waiting", "proposal.declined"
OFFERS_KEPT = 300
REMINDER_GAP = 1.0
"""Managers hear of a proposal that keeps changing at most once in this many minutes."""
FRESH_FOR = 2 * SECOND


def settle(turn: Turn, options: Sequence[Option], *, evaluated: bool, as_timed: bool = False) -> None:
    """Ends the round under way, whose candidates came to `options`: `as_timed` when it began, or else just now."""
    state, finished = turn.state, turn.state.planning.round
    assert finished is not None
    state.update_planning(round=None)
    best, choice, mode = options[0], choice_of(state, options[0], finished.released), state.site.policy.approval
    turn.settled = True
    others = {each.id: choice_of(state, each, finished.released) for each in options[1:]}
    turn.prompted(finished.need.since)
    with turn.because_of(finished.need.causes):
        # Leave that no plan can place is nobody's choice, so the news of it awaits no approval.
        time_off.decline(turn, (each for each in choice.refused if each.kind == "leave"), finished.number)
        if mode != "auto":
            timetable.retime(turn)
        if mode != "auto" and not _is_worth_asking(turn, best):
            _drop_proposals(state)
            time_off.decline(turn, choice.refused, finished.number)
            enactment.tell_everybody(turn)
        elif mode == "auto" or (mode == "exceptions" and not _is_exception(turn, best)):
            # Unless something has happened meanwhile, those times stand, and the order leaves the sooner.
            undisturbed = as_timed and state.planning.need is None and not finished.released
            fresh = undisturbed and 0 <= turn.now - finished.began <= FRESH_FOR
            option = best if fresh else timetable.carry(turn, choice, finished.number)[1]
            _drop_proposals(state)
            time_off.decline(turn, choice.refused, finished.number)
            by, timed_at = f"the policy {shown(mode)}", finished.began if fresh else None
            enactment.enact(turn, option, choice.pauses, by, evaluated, timed_at=timed_at)
        else:
            _propose(turn, finished, options, {best.id: choice} | others, evaluated)
            enactment.tell_everybody(turn)
    if finished.need.causes and not state.proposal and _lost_time_off(state, choice):
        turn.ask_for_round()


def approve(turn: Turn, request: Approval) -> dict[str, object]:
    """Carries a manager's choice onto the present. Raises `RefusedError` if what it does can no longer be done."""
    state, offer = turn.state, _offer(turn.state, request.proposal)
    offered, option_id = offer.choices(), request.option or "1"
    if option_id not in offered:
        raise RefusedError(f"option {shown(option_id)} is not one of {names(offered)}", "invalid")

    choice = timetable.as_it_stands(state, offered[option_id])
    problem, option = timetable.carry(turn, choice, int(request.proposal))
    crews = {each.task: set(each.technicians) for each in option.assignments}
    for step in choice.plan:
        record = state.open.get(step.task) if step.task in choice.placed else None
        if record and not record.started and crews.get(step.task) != set(step.technicians):
            cause = problem.obstacles.get(step.task, "an absence, a pin or a change to the task has come between")
            raise RefusedError(f"{step.task} can no longer go to {names(step.technicians)}: {cause}")
    if option_id != "1":
        forgone = offer.costs.get(option_id, 0.0) - offer.costs.get("1", 0.0)
        choices.stand_by(state, choice.plan, offered["1"].plan, forgone, declined={})
    _take(turn, request.proposal, option_id, option, choice, request.by)
    return {"proposal": request.proposal, "option": option_id, "version": turn.state.schedule.version}


def decline(turn: Turn, request: Decline) -> dict[str, object]:
    """The schedule stays. Work that the proposal would add, or take to another day, is set aside."""
    state, offer = turn.state, _offer(turn.state, request.proposal)
    choice, overtaken = offer.choices()["1"], state.planning.round
    outdated = state.proposal is not None and state.proposal.id != request.proposal
    aside = {*orders.moved_to_another_day(state), *(state.open.keys() - state.schedule.by_task.keys())}
    declined = {step.task: step.technicians for step in choice.plan if step.task in aside}
    forgone = state.schedule.option.scores.cost - offer.costs.get("1", 0.0)
    choices.stand_by(state, state.schedule.plan, choice.plan, forgone, declined)
    _drop_proposals(state)
    state.update_planning(round=None, polish_at=None, settles_by=None)

    text = f"proposal {request.proposal} declined by {request.by}" + (f": {request.reason}" if request.reason else "")
    turn.write_log(PROPOSAL_DECLINED, text, by=request.by)
    for task in declined:
        turn.note(state.open[task], PROPOSAL_DECLINED, text, request.by)
    not_granted = {"granted": False, "reason": "a manager declined the plan that held it"}
    asked = (
        each.model_copy(update=not_granted) for each in time_off.unpromised(state, time_off.granted_in(choice.plan))
    )
    time_off.decline(turn, (*choice.refused, *asked), int(request.proposal))
    turn.shaken = True
    timetable.retime(turn)
    enactment.tell_everybody(turn)
    if overtaken or outdated or state.open.keys() - state.schedule.tasks:
        turn.ask_for_round()
    return {"proposal": request.proposal, "version": state.schedule.version}


def approve_if_timed_out(turn: Turn) -> None:
    proposal, deadline = turn.state.proposal, timeout_at(turn.state)
    if proposal and deadline is not None and turn.now >= deadline:
        choice = timetable.as_it_stands(turn.state, turn.state.offers[proposal.id].choices()["1"])
        _take(turn, proposal.id, "1", timetable.carry(turn, choice, int(proposal.id))[1], choice, "the time-out")


def timeout_at(state: SiteState) -> float | None:
    timeout = state.site.policy.approval_timeout
    return None if state.proposal is None or timeout is None else state.proposal.since + timeout


def choice_of(state: SiteState, option: Option, released: Sequence[str]) -> Choice:
    approved, assignments = state.schedule.by_task, option.assignments
    placed = (
        each.task
        for each in assignments
        if each.task not in approved or set(each.technicians) != set(approved[each.task].technicians)
    )
    pauses = timetable.pauses_in(state, assignments, released)
    return Choice(plan=option.plan(), pauses=pauses, placed=tuple(placed), refused=time_off.refused_in(option))


def _offer(state: SiteState, proposal: str) -> Offer:
    if proposal in state.offers:
        return state.offers[proposal]
    if proposal in map(str, range(1, state.planning.rounds + 1)):
        now_open = f"proposal {state.proposal.id} is waiting" if state.proposal else "none is waiting"
        raise RefusedError(f"proposal {proposal} has been decided or has lapsed; {now_open}")
    raise RefusedError(f"there is no proposal {shown(proposal)}", "unknown")


def _is_worth_asking(turn: Turn, option: Option) -> bool:
    """A manager who has just turned the planner's advice down is not offered a better plan until something happens."""
    state = turn.state
    if _adds_work(state, option) or any(orders.moved_to_another_day(state)):
        return True
    if state.planning.decisions.undisturbed and not time_off.awaits_an_answer(state):
        return False
    price = disturbance.price_of(state, option, turn.now)
    return pays(state.schedule.option, option, state.site.policy, turn.now, price)


def _lost_time_off(state: SiteState, choice: Choice) -> bool:
    """Whether some that it grants could not stand by the time that it was approved."""
    return bool(time_off.unpromised(state, time_off.granted_in(choice.plan)))


def _adds_work(state: SiteState, option: Option) -> bool:
    return any(each.task in state.open and each.task not in state.schedule.by_task for each in option.assignments)


def _is_exception(turn: Turn, option: Option) -> bool:
    approved = turn.state.schedule.by_task
    taken = (_taken_from_the_present(turn, each) for each in option.assignments if each.task not in approved)
    made_late = (
        each.late_by and each.task in approved and not approved[each.task].late_by for each in option.assignments
    )
    return option.scores.reassigned > 0 or any(made_late) or any(taken)


def _taken_from_the_present(turn: Turn, assignment: Assignment) -> bool:
    """For a task that has left the schedule, as when a diagnosis shows that its technician cannot do it."""
    record, staff = turn.state.open.get(assignment.task), site_as_staffed(turn.state).technician_by_id
    lose_it = set(record.handovers[-1].technicians if record and record.handovers else ()) - set(assignment.technicians)
    return any(name in staff and all(each.span[1] <= turn.now for each in staff[name].absences) for name in lose_it)


def _propose(
    turn: Turn, finished: Round, options: Sequence[Option], offered: dict[str, Choice], evaluated: bool
) -> None:
    state, waiting = turn.state, turn.state.proposal
    offer = Offer.of(offered, {option.id: option.scores.cost for option in options})
    unchanged = waiting is not None and state.offers[waiting.id].packed == offer.packed
    remind = waiting is None or (not unchanged and bool(turn.causes) and turn.now - waiting.told_at >= REMINDER_GAP)
    state.proposal = proposal = Proposal(
        id=waiting.id if waiting and unchanged else str(finished.number),
        options=tuple(changes.in_words(state, option, offered[option.id].pauses) for option in options),
        evaluated=evaluated,
        since=waiting.since if waiting else finished.need.since,
        told_at=waiting.told_at if waiting and not remind else turn.now,
        causes=merge_causes(waiting.causes if waiting else (), turn.causes),
    )
    # A manager may still be reading an earlier proposal, so it stays approvable.
    state.offers[proposal.id] = offer
    for lapsed in sorted(state.offers, key=int)[:-OFFERS_KEPT]:
        del state.offers[lapsed]
    if remind:
        deadline = timeout_at(state)
        data = {
            "proposal": proposal.id,
            "summary": proposal.options[0].summary,
            "options": [
                {"id": each.id, "summary": each.summary, "cost": each.scores.cost} for each in proposal.options
            ],
            "approves_itself_at": None if deadline is None else state.site.clock.text(deadline),
        }
        notices.send(turn, PROPOSAL_WAITING, proposal.id, turn.now, None, data)
        turn.write_log(PROPOSAL_WAITING, f"proposal {proposal.id}: {proposal.options[0].summary}")


def _take(turn: Turn, proposal_id: str, option_id: str, option: Option, choice: Choice, by: str) -> None:
    state, waiting, overtaken = turn.state, turn.state.proposal, turn.state.planning.round
    assert waiting is not None
    _drop_proposals(state)
    # A round under way began from a plan that is no longer the approved one.
    state.update_planning(round=None, polish_at=None, settles_by=None)
    with turn.because_of(waiting.causes):
        time_off.decline(turn, choice.refused, int(proposal_id))
        enactment.enact(
            turn, option, choice.pauses, by, waiting.evaluated, f"option {option_id} of proposal {proposal_id}"
        )
    if (
        overtaken
        or time_off.awaits_an_answer(state)
        or _lost_time_off(state, choice)
        or any(task not in state.schedule.tasks for task in state.open)
    ):
        with turn.because_of(merge_causes(waiting.causes, overtaken.need.causes if overtaken else ())):
            turn.ask_for_round()


def _drop_proposals(state: SiteState) -> None:
    state.proposal = None
    state.offers.clear()
