"""When a work order is sent, updated or withdrawn."""

from collections.abc import Collection, Iterator

from wrenchtime.domain.plans import Assignment
from wrenchtime.ledger.orders import Order
from wrenchtime.ledger.records import TaskRecord
from wrenchtime.ledger.state import SiteState
from wrenchtime.ledger.turn import Turn, mode_in_words, names
from wrenchtime.live import order_messages
from wrenchtime.live.assumptions import ROUNDING
from wrenchtime.live.order_messages import order_for, people_of, wording_of

BACKOFF = 4


def dispatch(turn: Turn, pauses: Collection[str] = (), *, approved: bool = False) -> None:
    """Brings what technicians were told into line with the schedule, which may just have been `approved`.

    New times alone go only to those whose next job it is, or was.
    """
    state = turn.state
    _withdraw_dropped_work(turn)
    was_next, is_next = state.planning.next_jobs, next_jobs(state)
    for assignment in state.schedule.option.assignments:
        record = state.open[assignment.task]
        if record.task.hold and not record.started:
            order_messages.withdraw(turn, record, f"it is held: {record.task.hold}")
        elif awaits_settling(state, record, assignment, turn.now):
            continue
        elif record.order is None:
            if assignment.technicians and (record.task.emergency or sent_at(state, assignment) <= turn.now + ROUNDING):
                order_messages.send(turn, record, order_for(state.site, record, assignment), None)
        elif reason := _news_of(turn, record, record.order, assignment, assignment.task in pauses):
            order_messages.send(turn, record, order_for(state.site, record, assignment), reason)
        elif approved or not goes_to_another_day(state, record, assignment):
            waiting = (
                name for name in record.order.people if assignment.task in (is_next.get(name), was_next.get(name))
            )
            _retime(turn, record, record.order, assignment, {*waiting, *record.crew_at_work, *record.trainees_at_work})
    if is_next != was_next and state.planning.settles_by is None:
        state.update_planning(next_jobs=is_next)


def pass_on_new_text(turn: Turn) -> None:
    """At once, unless a round is to come, which may have more to tell."""
    state = turn.state
    for task, causes in turn.reworded.items() if not state.planning.busy else ():
        record, assignment = state.open.get(task), state.schedule.by_task.get(task)
        if record is None or record.order is None or assignment is None:
            continue
        order = order_for(state.site, record, assignment)
        if order.wording != record.order.wording and not goes_to_another_day(state, record, assignment):
            with turn.because_of(causes):
                order_messages.send(turn, record, order, "its details changed")
    if turn.reworded:
        state.schedule = state.schedule.model_copy(update={"version": state.schedule.version + 1})
        turn.reworded = {}


def withdraw_closed_work(turn: Turn) -> None:
    """Cancelled work is withdrawn at once, and so is work that others finished."""
    for task in sorted(turn.closed):
        record = turn.state.closed.get(task)
        if record is None or record.order is None:
            continue
        workers = {name for mark in record.marks for name in mark.technicians}
        with turn.because_of(record.history[-1].causes):
            if record.progress == "cancelled":
                order_messages.withdraw(turn, record, "it was cancelled")
            elif workers and workers.isdisjoint(record.order.people):
                order_messages.withdraw(turn, record, f"it was done by {names(sorted(workers))}")
            elif spared := [name for leg in record.order.legs for name in leg.technicians if name not in workers]:
                order_messages.withdraw(turn, record, "it was finished before the handover", spared)
    turn.closed.clear()


def next_jobs(state: SiteState) -> dict[str, str]:
    """By technician, the first task in the schedule that they are not at work on."""
    found: dict[str, str] = {}
    for each in state.schedule.option.assignments:
        for name in people_of(each):
            record = None if name in found else state.open.get(each.task)
            if record and name not in record.crew_at_work + record.trainees_at_work:
                found[name] = each.task
    return found


def moved_to_another_day(state: SiteState) -> Iterator[str]:
    """Sent work that retiming has taken to another day, where that needs a manager's approval."""
    for each in state.schedule.option.assignments if state.site.policy.approval == "manual" else ():
        if each.task in state.open and goes_to_another_day(state, state.open[each.task], each):
            yield each.task


def sets_out_at(assignment: Assignment) -> float:
    return assignment.likely_start - assignment.wait - (max(assignment.travel.values()) if assignment.travel else 0.0)


def sent_at(state: SiteState, assignment: Assignment) -> float:
    """An order's notice counts up to when its crew must leave for it. One who is called in may need longer."""
    if not assignment.call_outs:
        return sets_out_at(assignment) - state.site.policy.notice
    on_call = (state.site.technician_by_id[name].on_call for name in assignment.call_outs)
    return sets_out_at(assignment) - max([state.site.policy.notice, *(each.notice for each in on_call if each)])


def awaits_settling(state: SiteState, record: TaskRecord, assignment: Assignment | None, now: float) -> bool:
    """An emergency never does, unless it came with the site file and could not be started on soon anyway."""
    if state.planning.settles_by is None:
        return False
    soon = assignment is None or sets_out_at(assignment) <= now + state.site.policy.respond_within
    return not (record.task.emergency and (soon or record.filed is None or bool(record.order)))


def _withdraw_dropped_work(turn: Turn) -> None:
    state, schedule = turn.state, turn.state.schedule
    # A task that has dropped out a moment before a round is likely to come back to the same crew.
    round_to_come = state.planning.need and state.site.policy.approval != "manual" and not state.proposal
    for name in sorted(state.open.keys() - schedule.by_task.keys()):
        if name in schedule.held:
            order_messages.withdraw(turn, state.open[name], f"it cannot go ahead ({schedule.obstacles[name]})")
        elif name in schedule.obstacles or not round_to_come:
            order_messages.withdraw(turn, state.open[name], "it is no longer in your plan")


def _news_of(turn: Turn, record: TaskRecord, order: Order, new: Assignment, paused: bool) -> str | None:
    """What has changed beside its times."""
    if order.technicians != new.technicians and set(order.technicians) != set(new.technicians):
        handed_over = any(set(leg.technicians) == set(new.technicians) for leg in order.legs)
        return f"{'it has been handed over to' if handed_over else 'its crew is now'} {names(new.technicians)}"
    if paused:
        return "pause it for more urgent work"
    if (order.legs or new.legs) and [set(leg.technicians) for leg in order.legs] != [
        set(leg.technicians) for leg in new.legs
    ]:
        return f"it is handed over to {names(new.legs[1].technicians)}" if new.legs[1:] else "it is not handed over"
    if order.mode != new.mode and new.mode is not None:
        return f"it is now done in {mode_in_words(record.task, new.mode)}"
    if order.trainees != new.trainees:
        return f"its trainee is now {names(new.trainees)}" if new.trainees else "it no longer has a trainee"
    if order.call_outs != new.call_outs and not record.started:
        return f"it is a call-out for {names(new.call_outs)}" if new.call_outs else "it is no longer a call-out"
    return "its details changed" if order.wording != wording_of(turn.site, record.task, new.mode) else None


def _retime(turn: Turn, record: TaskRecord, old: Order, assignment: Assignment, concerned: set[str]) -> None:
    another_day = _day_differs(turn.state, record, assignment) and turn.site.policy.approval == "manual"
    if concerned.isdisjoint(old.people) and not another_day:
        return
    new = order_for(turn.site, record, assignment)
    moved = {name for name in new.people if _has_moved(turn, record, name, old, new)}
    stale = moved.union(old.behind)
    if another_day or stale & concerned:
        overdue = old.overdue + 1 if old.start <= turn.now and not record.started else 0
        order = new.model_copy(update={"overdue": overdue}) if moved else old
        order = order.model_copy(update={"behind": tuple(sorted(stale - concerned))})
        order_messages.send(turn, record, order, "its times changed", only=stale & concerned)


def _has_moved(turn: Turn, record: TaskRecord, name: str, old: Order, new: Order) -> bool:
    tolerance, told, now = (
        turn.site.policy.tolerance + ROUNDING,
        old.crews[old.leg_of(name)],
        new.crews[new.leg_of(name)],
    )
    if told.start <= turn.now and not record.started and now.start - turn.now <= turn.site.policy.respond_within:
        # They know that it is next, and late. To hear that four times an hour helps nobody.
        tolerance *= BACKOFF ** min(old.overdue, 4)
    finish_moved = abs(now.finish - told.finish) > tolerance
    if record.started and not new.leg_of(name):
        # A crew at work knows better than we do how it is going, unless the estimate itself has changed.
        return finish_moved and record.task.duration != old.duration
    return finish_moved or abs(now.start - told.start) > tolerance


def goes_to_another_day(state: SiteState, record: TaskRecord, assignment: Assignment) -> bool:
    return state.site.policy.approval == "manual" and _day_differs(state, record, assignment)


def _day_differs(state: SiteState, record: TaskRecord, assignment: Assignment) -> bool:
    order, instant = record.order, state.site.clock.instant
    if order is None or record.started or abs(assignment.likely_start - order.start) <= state.site.policy.tolerance:
        return False
    return instant(order.start).date() != instant(assignment.likely_start).date()
