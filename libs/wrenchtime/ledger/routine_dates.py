"""When a running site's routines fall due: by the calendar, by their meters, and less what others cover."""

import math
from collections.abc import Iterable, Iterator
from itertools import islice, takewhile
from typing import NamedTuple

from wrenchtime.domain.routines import Routine
from wrenchtime.domain.series import Series
from wrenchtime.domain.tasks import Task
from wrenchtime.domain.times import FURTHEST_TIME
from wrenchtime.ledger import meters
from wrenchtime.ledger.plant import Occurrence
from wrenchtime.ledger.state import SiteState


class Upcoming(NamedTuple):
    routine: Routine
    release: float
    due: float
    task: str | None
    """If it is open already."""


def series_of(state: SiteState, routine: Routine, last: Occurrence) -> Series:
    return Series(routine, state.site.clock, last.date if last.anchor is None else last.anchor)


def date_of_next(state: SiteState, routine: Routine, last: Occurrence, now: float) -> float | None:
    """For the task that is to be open. A meter has a say only once it has passed, not by a forecast."""
    dates = uncovered(state, routine, last, series_of(state, routine, last).dates_from(last.calendar_date), now)
    by_calendar, passed = next(dates, None), meter_passed(state, routine, last)
    if passed is None or any(_is_released(state, each, now) for each in state.site.covering(routine)):
        return by_calendar
    return passed if by_calendar is None else min(passed, by_calendar)


def uncovered(
    state: SiteState, routine: Routine, last: Occurrence, dates: Iterable[float], now: float
) -> Iterator[float]:
    covering = [_covers(state, each, now) for each in state.site.covering(routine)]
    return series_of(state, routine, last).uncovered(dates, covering)


def meter_passed(state: SiteState, routine: Routine, last: Occurrence) -> float | None:
    """When its meter was read at or beyond the next service."""
    readings, total = state.meters.get(routine.meter.id) if routine.meter else None, next_total(state, routine, last)
    if readings is None or total is None or readings.latest[-1].total < total:
        return None
    return meters.reaches(readings, total) if last.metered is None else last.metered


def next_total(state: SiteState, routine: Routine, last: Occurrence) -> float | None:
    meter = routine.meter
    if meter is None or meter.id not in state.meters:
        return None
    known = (last.meter_from, meter.last, state.meters[meter.id].first.total)
    return next(each for each in known if each is not None) + meter.every


def upcoming(state: SiteState, routine: Routine, now: float, until: float, most: int) -> list[Upcoming]:
    """Its open occurrence, and those that are expected before `until` if each is done on its date."""
    last = state.occurrences.get(routine.id)
    if last is None:
        return []
    series, record, found = series_of(state, routine, last), state.open.get(last.task), []
    in_time = takewhile(lambda date: date < until, _expected(state, routine, last, now))
    dates = uncovered(state, routine, last, in_time, now)
    if record:
        release, due = record.task.release, record.task.due
        date = release.mean if release else last.date
        if not record.marks and (sooner := _meter_forecast(state, routine, last, now)) is not None and sooner < date:
            found.append(Upcoming(routine, sooner, series.due(sooner), last.task))
        else:
            found.append(Upcoming(routine, date, due.mean if due else series.due(date), last.task))
    found += [Upcoming(routine, date, series.due(date), None) for date in islice(dates, most)]
    return [each for each in found if each.release < until]


def tasks_to_come(state: SiteState, now: float, until: float, most: int) -> list[Task]:
    """The occurrences before `until` that are not open yet, with at most `most` of each routine."""
    found = (each for routine in state.site.active_routines for each in upcoming(state, routine, now, until, most))
    return [each.routine.occurrence(0, each.release, each.due) for each in found if each.task is None]


def _expected(state: SiteState, routine: Routine, last: Occurrence, now: float) -> Iterator[float]:
    """The dates of the occurrences that are not open yet, whether or not another routine covers them."""
    series, is_open = series_of(state, routine, last), last.task in state.open
    readings = state.meters.get(routine.meter.id) if routine.meter else None
    rate, by_meter = readings and meters.rate_of(readings), _meter_forecast(state, routine, last, now)
    if not routine.meter or by_meter is None or not rate:
        yield from series.dates_from(
            series.following(last.date, max(last.date, now)) if is_open else last.calendar_date
        )
        return
    by_calendar = last.date if is_open else last.calendar_date
    while (date := min(by_meter, math.inf if by_calendar is None else by_calendar)) < FURTHEST_TIME:
        if not is_open:
            yield date
        done, is_open = max(date, now), False
        by_calendar, by_meter = series.following(date, done), done + max(1.0, routine.meter.every / rate)


def _meter_forecast(state: SiteState, routine: Routine, last: Occurrence, now: float) -> float | None:
    total = next_total(state, routine, last)
    date = meters.reaches(state.meters[routine.meter.id], total) if routine.meter and total is not None else None
    return None if date is None else max(date, now)


def _covers(state: SiteState, routine: Routine, now: float) -> Iterator[float]:
    """The dates of a routine that covers others: the one last done, the open one, and those to come."""
    if last := state.occurrences.get(routine.id):
        yield from () if last.done is None else (last.done,)
        yield from (last.date,) if last.task in state.open else ()
        yield from _expected(state, routine, last, now)


def _is_released(state: SiteState, routine: Routine, now: float) -> bool:
    last = state.occurrences.get(routine.id)
    return last is not None and last.task in state.open and (last.metered is not None or last.date <= now)
