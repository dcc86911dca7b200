"""Keeps exactly one next occurrence of each routine."""

import itertools

from wrenchtime.domain.routines import Routine
from wrenchtime.domain.series import Series
from wrenchtime.ledger.apply import apply_early_events
from wrenchtime.ledger.records import TaskRecord
from wrenchtime.ledger.state import Occurrence
from wrenchtime.ledger.turn import Turn


def create_next_occurrences(turn: Turn) -> None:
    for routine in turn.site.routines:
        last = turn.state.occurrences.get(routine.id)
        if last is None and (filed := _filed_occurrence(turn, routine)):
            turn.state.occurrences[routine.id] = filed
        elif last is None:
            _create(turn, routine, 1, turn.now if routine.first is None else routine.first)
        elif last.task not in turn.state.open:
            record = turn.state.closed.get(last.task)
            closed = record.marks[-1].at if record else turn.now
            if record and record.progress == "cancelled":
                # Cancelling skips this occurrence; it does not bring the next one forward.
                closed = max(closed, last.date)
            _create(
                turn, routine, last.number + 1, Series(routine, turn.site.clock, last.date).following(last.date, closed)
            )


def _filed_occurrence(turn: Turn, routine: Routine) -> Occurrence | None:
    """A site that was exported comes with its routines' next tasks."""
    for name, record in turn.state.open.items():
        if routine.made(name) and record.task.release:
            return Occurrence(number=int(name.rpartition("-")[2]), task=name, date=record.task.release.mean)
    return None


def _create(turn: Turn, routine: Routine, first_number: int, date: float | None) -> None:
    if date is None:
        return
    series = Series.of(routine, turn.site.clock, date)
    numbered = ((number, series.occurrence(number, date)) for number in itertools.count(first_number))
    number, task = next((number, task) for number, task in numbered if not turn.state.record(task.id))
    turn.state.occurrences[routine.id] = Occurrence(number=number, task=task.id, date=date)
    record = TaskRecord(task=task, reported=turn.now, born=turn.now)
    turn.note(record, "routine.due", f"created by the routine {routine.id}, for {turn.site.clock.spoken(date)}")
    turn.need_plan(task.id)
    apply_early_events(turn, task.id)
