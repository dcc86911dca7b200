"""Keeps one next occurrence of each routine, true to the routine as it now stands."""

import itertools
import math
from typing import Any

from wrenchtime.domain.routines import Routine
from wrenchtime.domain.series import Series
from wrenchtime.domain.site import Site
from wrenchtime.ledger import progress, retraction
from wrenchtime.ledger.amending import differences
from wrenchtime.ledger.apply import apply_early_events
from wrenchtime.ledger.plant import Occurrence
from wrenchtime.ledger.records import CORRECTION, Stamp, TaskRecord
from wrenchtime.ledger.routine_dates import date_of_next, meter_passed, next_total, series_of, uncovered
from wrenchtime.ledger.turn import Turn

MISSED_KEPT = 100


def create_next_occurrences(turn: Turn) -> None:
    """Also moves those whose meter has passed, and records the dates that have been missed."""
    state, site = turn.state, turn.site
    changed = [routine for routine in site.active_routines if _has_news(turn, routine)]
    filed = _filed_occurrences(turn) if any(each.id not in state.occurrences for each in changed) else {}
    for routine in changed:
        last = state.occurrences.get(routine.id) or _begun(turn, routine, filed.get(routine.stem))
        if last.anchor is None:
            last = last.with_(anchor=last.date, calendar_date=last.date, missed_at=last.date)
        if last.before and last.before.task in state.open:
            last = _gone_back(turn, last, last.before)
        if last.task:
            last = _with_missed(turn, routine, last)
        state.occurrences[routine.id] = last
        if last.task and last.task not in state.open:
            _advance(turn, routine, last)
    _review(turn, {each.id for each in changed})


def note_site_file(turn: Turn, before: Site) -> None:
    """Corrects or cancels the occurrences that have not been started."""
    state, site = turn.state, turn.site
    if (before.routines, before.active_routines, before.timezone) == (
        site.routines,
        site.active_routines,
        site.timezone,
    ):
        return
    old, listed = {each.id: each for each in before.routines}, {each.id for each in site.routines}
    for name in sorted(state.occurrences.keys() - {each.id for each in site.active_routines}):
        _cancel(turn, state.occurrences.pop(name), "its asset is retired" if name in listed else "its routine is gone")
    for routine in site.active_routines:
        last = state.occurrences.get(routine.id)
        if last and routine.id in old and old[routine.id] != routine:
            _correct(turn, old[routine.id], routine, last)
    create_next_occurrences(turn)
    _review(turn, listed)


def _has_news(turn: Turn, routine: Routine) -> bool:
    last = turn.state.occurrences.get(routine.id)
    if last is None or last.anchor is None:
        return True
    if last.before and last.before.task in turn.state.open:
        return True
    if last.task and (last.task not in turn.state.open or (last.missed_at is not None and last.missed_at <= turn.now)):
        return True
    return routine.meter is not None and (last.metered is None) != (meter_passed(turn.state, routine, last) is None)


def _filed_occurrences(turn: Turn) -> dict[str, Occurrence]:
    """A site that was exported comes with its routines' next tasks. They are given by the stem of their ids."""
    found: dict[str, Occurrence] = {}
    for name, record in turn.state.open.items():
        stem, _, number = name.rpartition("-")
        if number.isdecimal() and record.task.release:
            found.setdefault(stem, Occurrence(number=int(number), task=name, date=record.task.release.mean))
    return found


def _begun(turn: Turn, routine: Routine, filed: Occurrence | None) -> Occurrence:
    series = Series.of(routine, turn.site.clock, filed.date if filed else turn.now)
    if filed:
        return filed.with_(anchor=series.anchor, calendar_date=filed.date, missed_at=filed.date)
    return Occurrence(number=0, task="", date=turn.now, anchor=series.anchor, calendar_date=series.first())


def _with_missed(turn: Turn, routine: Routine, last: Occurrence) -> Occurrence:
    """A date on the schedule is missed if the occurrence before is still open then."""
    record, series = turn.state.record(last.task), series_of(turn.state, routine, last)
    if not routine.on_schedule or last.missed_at is None:
        return last.with_(missed_at=None)
    until = record.marks[-1].at if record and record.closed else turn.now
    since = max(last.date, last.missed_at - 1)
    if (following := series.after(since)) and (next_but_one := series.after(following)):
        since = max(since, until - MISSED_KEPT * (next_but_one - following))
    gone = itertools.takewhile(lambda date: date <= until, series.dates_from(series.after(since)))
    missed = [date for date in uncovered(turn.state, routine, last, gone, turn.now) if date not in last.missed]
    if missed:
        spoken = turn.site.clock.spoken
        dates = spoken(missed[0]) if len(missed) == 1 else f"{len(missed)} dates, up to {spoken(missed[-1])}"
        text = f"the routine {routine.id} missed {dates}, as {last.task} was not done"
        turn.write_log("routine.missed", text, task=last.task)
        if record:
            turn.note(record, "routine.missed", text)
    kept = tuple(date for date in (*last.missed, *missed) if date <= until)[-MISSED_KEPT:]
    return last.with_(missed=kept, missed_at=series.after(max(last.date, until)))


def _advance(turn: Turn, routine: Routine, last: Occurrence) -> None:
    state, record = turn.state, turn.state.closed.get(last.task)
    closed, done = record.marks[-1].at if record else turn.now, record is not None and record.progress == "done"
    if not done:
        # Cancelling skips this occurrence; it does not bring the next one forward.
        closed = max(closed, last.date)
    following = series_of(state, routine, last).following(last.date, closed)
    state.occurrences[routine.id] = _counting_afresh(turn, routine, last).with_(
        before=last.with_(before=None, missed=()),
        task="",
        calendar_date=following,
        previous=(last.date, closed),
        done=last.date if done else None,
    )
    for other in turn.site.active_routines if done and routine.covers else ():
        waiting = state.occurrences.get(other.id)
        if waiting and waiting.metered is not None and routine in turn.site.covering(other):
            state.occurrences[other.id] = _counting_afresh(turn, other, waiting)


def _gone_back(turn: Turn, last: Occurrence, reopened: Occurrence) -> Occurrence:
    """The one that was closed by mistake is the open one again, unless the next has been started."""
    if last.task and not _unstarted(turn, last):
        return last.with_(before=None)
    _cancel(turn, last, f"{reopened.task} was reopened")
    return reopened.with_(number=last.number, anchor=last.anchor, missed=last.missed)


def _counting_afresh(turn: Turn, routine: Routine, last: Occurrence) -> Occurrence:
    """Once, however many services the meter has run past."""
    total = next_total(turn.state, routine, last)
    if routine.meter is None or total is None:
        return last
    reached, every = turn.state.meters[routine.meter.id].latest[-1].total, routine.meter.every
    on_the_mark = routine.on_schedule and reached >= total
    return last.with_(meter_from=total + (reached - total) // every * every if on_the_mark else reached, metered=None)


def _correct(turn: Turn, old: Routine, new: Routine, last: Occurrence) -> None:
    if old.meter != new.meter and not (old.meter and new.meter and old.meter.counts_as(new.meter)):
        last = last.with_(meter_from=None, metered=None)
    if (old.first, old.every, old.rule, old.on_schedule) != (new.first, new.every, new.rule, new.on_schedule):
        restarts = old.first != new.first or old.rule != new.rule
        series = Series.of(new, turn.site.clock, turn.now) if restarts else series_of(turn.state, new, last)
        if last.previous and (new.first is None or new.first <= last.previous[1]):
            date = series.following(*last.previous)
        else:
            date = series.first() if restarts or last.number <= 1 else last.calendar_date or last.date
        last = last.with_(anchor=series.anchor, calendar_date=date, missed=last.missed if last.previous else ())
    turn.state.occurrences[new.id] = last
    if record := _unstarted(turn, last):
        was = series_of(turn.state, old, last).occurrence(last.number, last.date)
        _amend(turn, record, differences(was, series_of(turn.state, new, last).occurrence(last.number, last.date)))


def _review(turn: Turn, names: set[str]) -> None:
    """Gives each of the routines, and each that one of them covers, the task that it should have."""
    state, site = turn.state, turn.site
    touched = [
        routine
        for routine in (site.active_routines if names else ())
        if routine.id in names or any(each.id in names for each in site.covering(routine))
    ]
    for routine in sorted(touched, key=lambda each: len(site.covering(each))):
        last = state.occurrences[routine.id]
        last = state.occurrences[routine.id] = last.with_(metered=meter_passed(state, routine, last))
        date, record = date_of_next(state, routine, last, turn.now), _unstarted(turn, last)
        if not last.task and date is not None:
            _create(turn, routine, last, date)
        elif record and date is None:
            _cancel(turn, last, "it is no longer due")
            state.occurrences[routine.id] = last.with_(task="")
        elif record and date is not None and not math.isclose(date, last.date, abs_tol=1e-6, rel_tol=0):
            moved = series_of(state, routine, last).occurrence(last.number, date)
            state.occurrences[routine.id] = last.with_(date=date, missed_at=date)
            _amend(turn, record, {"release": moved.release, "due": moved.due})


def _unstarted(turn: Turn, last: Occurrence) -> TaskRecord | None:
    record = turn.state.open.get(last.task)
    return record if record and not record.marks else None


def _amend(turn: Turn, record: TaskRecord, fields: dict[str, Any]) -> None:
    amended = record.amended(fields, Stamp(CORRECTION, turn.now))
    if changed := differences(record.task, amended.task):
        amended = turn.note(amended, "routine.changed", f"its routine changed {', '.join(changed)}")
        retraction.reconsider(turn, record, amended)
        turn.task_changed(record.task.id, changed)


def _cancel(turn: Turn, last: Occurrence, reason: str) -> None:
    if record := _unstarted(turn, last):
        progress.infer(turn, record, "cancelled", turn.now, reason=reason)


def _create(turn: Turn, routine: Routine, last: Occurrence, date: float) -> None:
    series = series_of(turn.state, routine, last)
    number = next(each for each in itertools.count(last.number + 1) if not turn.state.record(f"{routine.stem}-{each}"))
    task = series.occurrence(number, date)
    turn.state.occurrences[routine.id] = last.with_(number=number, task=task.id, date=date, missed_at=date)
    record = TaskRecord(task=task, reported=turn.now, born=turn.now)
    turn.note(record, "routine.due", f"created by the routine {routine.id}, for {turn.site.clock.spoken(date)}")
    turn.need_plan(task.id)
    apply_early_events(turn, task.id)
