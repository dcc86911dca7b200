"""A meter's readings, and when they say that it will reach a total."""

from wrenchtime.domain.events import ReadingEvent
from wrenchtime.domain.times import DAY, HOUR
from wrenchtime.ledger.plant import Reading, Readings
from wrenchtime.ledger.turn import Turn

READINGS_KEPT = 60
SHORTEST_WATCH = HOUR
"""Readings that lie closer together say nothing of a rate."""


def apply_reading(turn: Turn, event: ReadingEvent) -> None:
    """A value that falls corrects the reading before it. If it falls by more than half, the meter was replaced."""
    name, value, at = event.data.meter, event.data.value, event.happened
    known = turn.state.meters.get(name)
    if known is None:
        turn.state.meters[name] = Readings(first=Reading(at, value), latest=(Reading(at, value),))
        return
    (*earlier, last), offset = known.latest, known.offset
    if at < last.at:
        if at < known.first.at and value <= known.first.total:
            first = Reading(at, value)
            turn.state.meters[name] = Readings(first=first, latest=(first, *known.latest), offset=offset)
        return
    total = value + offset
    fits_the_one_before = bool(earlier) and total >= earlier[-1].total
    if total < last.total and not fits_the_one_before and value < (last.total - offset) / 2:
        offset, total = last.total, last.total + value
        turn.write_log(event.type, f"the meter {name} fell to {value:g}, so it is taken to have been replaced")
    kept = [each for each in known.latest if each.total <= total]
    # A sensor may report every second. The two newest are kept, and before them one a day.
    if len(kept) > 2 and kept[-2].at - kept[-3].at < DAY:
        del kept[-2]
    latest = (*kept[1 - READINGS_KEPT :], Reading(at, total))
    first = known.first if known.first.total <= total else latest[0]
    turn.state.meters[name] = Readings(first=first, latest=latest, offset=offset)


def rate_of(readings: Readings) -> float | None:
    """How far it advances in a minute."""
    first, last = readings.latest[0], readings.latest[-1]
    watched = last.at - first.at
    return (last.total - first.total) / watched if watched >= SHORTEST_WATCH and last.total > first.total else None


def reaches(readings: Readings, total: float) -> float | None:
    """The minute of the first reading that is kept of those at a total or beyond, or else a forecast of it."""
    if passed := next((each for each in readings.latest if each.total >= total), None):
        return passed.at
    last, rate = readings.latest[-1], rate_of(readings)
    return last.at + (total - last.total) / rate if rate else None
