"""Times and prices entries on a technician's working clock."""

from typing import Any

from wrenchtime.engine.arrays import EPSILON, SPLIT_ANY, Floats
from wrenchtime.engine.compiling import inlined
from wrenchtime.engine.corners import (
    LEAST,
    Four,
    any_below,
    corner,
    differ,
    exactly,
    greatest,
    least,
    load,
    look_up,
    mean,
    store,
    where_above,
    whole,
)
from wrenchtime.engine.queues.arrays import REAL_TIME, Clocks, Queues

_SLIVER = 1e-5


@inlined
def _cells(clocks: Clocks, time: Four) -> Four:
    last = float(clocks.idle.shape[1] - 1)
    return least(greatest(time * exactly(clocks.cells_per_minute), exactly(0.0)), exactly(last))


@inlined
def on_clock(clocks: Clocks, clock: int, real: Four) -> Four:
    if clock == REAL_TIME:
        return real
    worked: Floats = clocks.worked[clock]
    cells = least(_cells(clocks, real + exactly(clocks.lead)), exactly(float(len(worked) - 2)))
    before = look_up(worked, cells)
    return before + (cells - whole(cells)) * (look_up(worked[1:], cells) - before)


@inlined
def real_time(clocks: Clocks, clock: int, time: Four, nudge: float) -> Four:
    """At a pause, a `nudge` below 0 gives the time at which it begins, and one above 0 the time at which it ends."""
    if clock == REAL_TIME:
        return time
    return time + look_up(clocks.idle[clock], _cells(clocks, time + exactly(nudge)))


@inlined
def _unsplit_start(queues: Queues, technician: int, split: int, start: Four, work: Four) -> Four:
    """Puts off a start until the work fits, by the rule of `working.unbroken_limit`."""
    staff = queues.staff[technician]
    if corner(work, LEAST) > staff.longest[split] + EPSILON:
        return start
    ends, unbroken = queues.clocks.stretch_end[split, staff.clock], least(work, exactly(staff.longest[split]))
    while True:
        end = look_up(ends, _cells(queues.clocks, start + exactly(_SLIVER)))
        later = greatest(start, where_above(start + unbroken, end + exactly(EPSILON), end))
        if not any_below(start, later):
            return start
        start = later


@inlined
def place(queues: Queues, number: int, technician: int, earliest: Four, work: Four) -> tuple[Four, float]:
    """The finish and the price of an entry that a technician could start at `earliest`."""
    entry, staff, start = queues.entries[number], queues.staff[technician], earliest
    clock = staff.clock
    if entry.split != SPLIT_ANY and clock != REAL_TIME:
        start = _unsplit_start(queues, technician, entry.split, start, work)
    finish = real_time(queues.clocks, clock, start + work, -EPSILON)
    late = greatest(finish - load(entry.due), exactly(0.0))
    price = mean(late * exactly(entry.lateness) + finish * exactly(entry.haste) + work * exactly(staff.time_value))
    if entry.anchored:
        price += _disturbance(queues.anchors[number], technician, real_time(queues.clocks, clock, start, _SLIVER))
    return start + work, price


@inlined
def _disturbance(anchor: Any, technician: int, start: Four) -> float:
    price: float = anchor.moving if abs(mean(start) - anchor.settled) > anchor.tolerance + _SLIVER else 0.0
    price += anchor.reassigning if technician != anchor.holder else 0.0
    price += anchor.leaving_home if technician != anchor.home else 0.0
    return price


@inlined
def release_and_work(queues: Queues, number: int, technician: int) -> tuple[Four, Four]:
    """What they would be for a task with another technician."""
    entry = queues.entries[number]
    release, clock = load(entry.release), queues.staff[technician].clock
    if clock != queues.staff[entry.technician].clock:
        release = on_clock(queues.clocks, clock, load(queues.anchors[number].release))
    return release, load(entry.duration) * load(queues.paces[entry.trade, technician])


@inlined
def refresh(queues: Queues, before: int, last_changed: int) -> float:
    """Retimes a queue after an entry, as far as anything changes, and then its slopes. Returns the change in price."""
    entries, technician = queues.entries, queues.entries[before].technician
    head = len(entries) - len(queues.staff) + technician
    time, number, change, past = load(entries[before].finish), entries[before].next + 0, 0.0, before == last_changed
    while number != head and not (past and not differ(time, load(entries[number].ready))):
        entry = entries[number]
        store(entry.ready, time)
        time, price = place(queues, number, technician, greatest(time, load(entry.release)), load(entry.work))
        store(entry.finish, time)
        change += price - entry.price
        entry.price, past, number = price, past or number == last_changed, entry.next
    _update_slopes(queues, head, number)
    return change


@inlined
def _update_slopes(queues: Queues, head: int, unchanged: int) -> None:
    entries, clock = queues.entries, queues.staff[queues.entries[head].technician].clock
    slope, number = load(entries[unchanged].slope), entries[unchanged].previous
    while number != head:
        entry = entries[number]
        finish = real_time(queues.clocks, clock, load(entry.finish), -EPSILON)
        slope = slope + where_above(finish, load(entry.due), exactly(entry.lateness)) + exactly(entry.haste)
        # An entry that waits for its release, or for a long enough stretch, does not feel a small change.
        slope = where_above(load(entry.ready) + exactly(_SLIVER), load(entry.finish) - load(entry.work), slope)
        store(entry.slope, slope)
        number = entry.previous
