"""What the passing of time does to a site, and when the planner must next look at it."""

from collections.abc import Iterator

from wrenchtime.domain.times import HOUR, SECOND
from wrenchtime.ledger import holds
from wrenchtime.ledger.apply import give_up_on_early_events
from wrenchtime.ledger.progress import pause_work_of_the_absent
from wrenchtime.ledger.recurrence import create_next_occurrences
from wrenchtime.ledger.retention import forget_old_tasks
from wrenchtime.ledger.state import SiteState
from wrenchtime.ledger.turn import Turn
from wrenchtime.live import (
    approval,
    assumptions,
    certificates,
    digests,
    enactment,
    orders,
    rounds,
    suggestions,
    timetable,
)
from wrenchtime.live.assumptions import ROUNDING
from wrenchtime.live.problem_input import repairs_left_overnight

TICK = 1.0
"""While work is, or should be, in progress, the plan is retimed this often."""
LONGEST_SLEEP = HOUR


def next_wake(state: SiteState) -> float | None:
    """The minute at which there is next something to decide, if no input comes first."""
    moments = [rounds.next_round_at(state), rounds.evaluation_due_at(state), approval.timeout_at(state)]
    moments += [state.planning.review_levels_at, state.planning.settles_by, certificates.next_warning(state)]
    moments.append(holds.next_end(state))
    if not state.planning.busy:
        moments += [_next_tick(state), digests.next_due(state)]
    return min((moment for moment in moments if moment is not None), default=None)


def follow_up(turn: Turn) -> None:
    """Does what follows from the state and the time alone."""
    give_up_on_early_events(turn)
    forget_old_tasks(turn)
    pause_work_of_the_absent(turn)
    holds.end_holds(turn)
    create_next_occurrences(turn)
    suggestions.review_levels(turn)
    certificates.warn_of_expiry(turn)
    overnight = tuple(repairs_left_overnight(turn.state, turn.now))
    if overnight != turn.state.planning.left_overnight:
        if not set(overnight) <= set(turn.state.planning.left_overnight):
            turn.ask_for_round()
        turn.state.update_planning(left_overnight=overnight)


def tick(turn: Turn) -> None:
    """Lets the clock push the plan. Once it has slipped by more than the tolerance, it is planned afresh."""
    state, before = turn.state, turn.state.schedule
    # After a round it can wait for the next turn, so that the round's orders leave the sooner.
    due = None if state.planning.busy or turn.settled else _next_tick(state)
    clock_went_back = turn.now < before.timed_at - TICK
    if due is None or not (turn.now >= due - ROUNDING or clock_went_back):
        return
    timetable.retime(turn)
    moved = [
        abs(each.likely_finish - before.by_task[each.task].likely_finish)
        for each in state.schedule.option.assignments
        if each.task in before.by_task
    ]
    if state.proposal:
        moved.append(abs(turn.now - before.timed_at))
    slip = state.planning.slip + max(moved, default=0.0)
    if slip > state.planning.slip + ROUNDING:
        state.update_planning(slip=slip)
    dropped = len(state.schedule.by_task) < len(before.by_task)
    to_approve = not state.proposal and any(orders.moved_to_another_day(state))
    if slip > state.site.policy.tolerance + ROUNDING or dropped or to_approve:
        turn.ask_for_round()
    else:
        enactment.tell_everybody(turn)


def _next_tick(state: SiteState) -> float | None:
    if not state.open and not state.early and not state.proposal:
        return None
    last = state.schedule.timed_at
    soonest = last + min(TICK, max(SECOND, state.site.policy.tolerance))
    earliest_start = min((each.start[0] for each in state.schedule.option.assignments), default=last + LONGEST_SLEEP)
    ticks = [soonest if state.proposal else max(soonest, earliest_start), last + LONGEST_SLEEP]
    return min(*ticks, *(moment for moment in _appointments(state) if moment > last + ROUNDING))


def _appointments(state: SiteState) -> Iterator[float]:
    """Moments that are kept exactly: an order comes within notice, or progress is to be assumed."""
    yield from assumptions.moments(state)
    for assignment in state.schedule.option.assignments:
        record = state.open.get(assignment.task)
        if record and record.order is None and assignment.technicians:
            yield orders.sent_at(state, assignment)
