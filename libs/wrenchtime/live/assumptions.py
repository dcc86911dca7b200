"""Work that starts and ends by itself: waits, and all work of a team that does not report its progress."""

import math
from collections.abc import Iterator

from wrenchtime.domain.plans import Assignment, CrewLeg
from wrenchtime.ledger import progress, work
from wrenchtime.ledger.records import TaskRecord
from wrenchtime.ledger.starts import Manning
from wrenchtime.ledger.state import SiteState
from wrenchtime.ledger.turn import Turn

ROUNDING = 1e-5


def assume_progress(turn: Turn, *, provisional: bool = False) -> None:
    """Takes such work to have gone as the schedule says, up to now.

    A `provisional` schedule has been retimed for an event, and its round is not over. Nothing starts by it.
    """
    state = turn.state
    for assignment in state.schedule.option.assignments:
        record = state.open.get(assignment.task)
        if record is None or assignment.likely_start > turn.now + ROUNDING:
            continue
        if not record.started:
            start = _assumed_start(state, record, assignment)
            if provisional or start is None or start > turn.now + ROUNDING or _is_held_up(state, record, assignment):
                continue
            manning = Manning(assignment.technicians, assignment.trainees, assignment.mode)
            progress.infer(turn, record, "started", min(start, turn.now), basis="assumed", manning=manning)
            if start > assignment.likely_start + ROUNDING:
                turn.shaken = True
                continue
            record = state.open[assignment.task]
        if leg := _next_leg(state, record, assignment):
            if leg.likely_start <= turn.now + ROUNDING:
                manning = Manning(leg.technicians, mode=record.mode)
                progress.infer(
                    turn, record, "started", min(leg.likely_start, turn.now), basis="assumed", manning=manning
                )
                turn.need_plan(assignment.task)
        elif (
            work.runs_by_itself(state.site, record) and (end := _end(state, record, assignment)) <= turn.now + ROUNDING
        ):
            progress.infer(turn, record, "done", min(end, turn.now), basis="assumed")


def moments(state: SiteState) -> Iterator[float]:
    """The times at which something is to be assumed."""
    for assignment in state.schedule.option.assignments:
        record = state.open.get(assignment.task)
        if record and record.started and work.runs_by_itself(state.site, record):
            leg = _next_leg(state, record, assignment)
            yield leg.likely_start if leg else assignment.likely_finish
        elif record and not record.started and (start := _assumed_start(state, record, assignment)) is not None:
            yield start


def _next_leg(state: SiteState, record: TaskRecord, assignment: Assignment) -> CrewLeg | None:
    """The handover that is to be assumed next."""
    follows_the_plan = assignment.legs[1:] and set(record.crew_at_work) == set(assignment.technicians)
    return assignment.legs[1] if follows_the_plan and state.site.policy.progress == "assumed" else None


def _end(state: SiteState, record: TaskRecord, assignment: Assignment) -> float:
    """Not before that of any work that it overlaps."""
    others = filter(None, map(state.record, record.task.overlaps))
    return max([assignment.likely_finish, *(each.marks[-1].at if each.closed else math.inf for each in others)])


def _assumed_start(state: SiteState, record: TaskRecord, assignment: Assignment) -> float | None:
    policy = state.site.policy
    if assignment.technicians and policy.progress == "reported":
        return None
    if record.marks and record.marks[-1].basis == "reported":
        # Somebody said that it was paused, so it is not taken to go on in the same breath.
        return max(assignment.likely_start, record.marks[-1].at + policy.tolerance)
    return assignment.likely_start


def _is_held_up(state: SiteState, record: TaskRecord, assignment: Assignment) -> bool:
    """Whether something that was to be over by now is not known to be."""
    unfinished = (state.open[task] for task in record.task.predecessors if task in state.open)
    if record.still_binds("after") and any(
        not (each.started and each.task.id in record.task.overlaps) for each in unfinished
    ):
        return True
    for earlier in state.schedule.option.assignments:
        if earlier is assignment:
            break
        if earlier.task in state.open and earlier.shares_anything_with(assignment):
            return True
    return False
