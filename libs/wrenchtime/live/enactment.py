"""What follows from approving a plan: the schedule, the history, the orders and the alerts."""

from wrenchtime.domain.plans import Option
from wrenchtime.ledger.apply import apply_early_events
from wrenchtime.ledger.turn import Turn, names
from wrenchtime.live import alerts, changes, orders, time_off, timetable
from wrenchtime.live.assumptions import assume_progress

APPROVED = "plan.approved"


def enact(
    turn: Turn,
    option: Option,
    pauses: tuple[str, ...],
    by: str,
    evaluated: bool,
    what: str = "",
    *,
    timed_at: float | None = None,
) -> None:
    """`what` names a decision that belongs in the history even if it changes nothing."""
    state, before = turn.state, turn.state.schedule
    rearranged = not changes.same_plan(before.option, option)
    if rearranged or what:
        found = changes.changes_in(state, option, pauses)
        text = f"{what or 'a new plan'} approved by {by}: {changes.summary(found)}"
        turn.write_log(APPROVED, text, by=by, changes=changes.sentences(found))
    for assignment in option.assignments:
        old, crew = before.by_task.get(assignment.task), assignment.technicians
        if old is None:
            turn.note(state.open[assignment.task], APPROVED, f"planned for {names(crew)}" if crew else "planned", by)
        elif set(old.technicians) != set(crew):
            turn.note(
                state.open[assignment.task], APPROVED, f"moved from {names(old.technicians)} to {names(crew)}", by
            )
        elif new_way := changes.other_way(state.open[assignment.task], old, assignment):
            turn.note(state.open[assignment.task], APPROVED, new_way, by)
    time_off.promise(turn, option.time_off)
    news = rearranged or turn.shaken or option.unplanned != before.option.unplanned
    timetable.publish(turn, option, news=news, evaluated=evaluated, timed_at=timed_at)
    tell_everybody(turn, pauses, approved=True)


def tell_everybody(turn: Turn, pauses: tuple[str, ...] = (), *, approved: bool = False) -> None:
    """Acts on the schedule as it stands, which must be freshly timed."""
    orders.dispatch(turn, pauses, approved=approved)
    alerts.flag_risks(turn)
    with turn.because_of(()):
        assume_progress(turn)
    for task in [name for name in turn.state.early if name in turn.state.schedule.by_task]:
        apply_early_events(turn, task)
