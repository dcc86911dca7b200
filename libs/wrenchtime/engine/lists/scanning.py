"""Passes a move on through the order, retiming only the tasks that it reaches, and then keeps or undoes it."""

from wrenchtime.engine.arrays import NOBODY
from wrenchtime.engine.compiling import inlined, routine
from wrenchtime.engine.corners import differ, exactly, greatest, load, mean, store
from wrenchtime.engine.lists.arrays import KEPT, TRIAL, Change, Walk
from wrenchtime.engine.lists.pricing import add_up, price_of_the_whole, price_task, squares_around
from wrenchtime.engine.rules.arrays import FINISH, START, Frame, Sheet
from wrenchtime.engine.rules.mustering import muster
from wrenchtime.engine.rules.readiness import await_tasks
from wrenchtime.engine.rules.timing import pass_on, rewind, time_task

WISH_LURE = 3.0


@inlined
def note(walk: Walk, number: int) -> None:
    """Says that a task is about to change."""
    tally = walk.tally[0]
    if not walk.trial.marks[number].noted:
        walk.trial.marks[number].noted = True
        walk.entries[tally.noted].noted = number
        tally.noted += 1
        tally.first = min(tally.first, walk.entries[number].place)


@routine
def scan(walk: Walk, whim: float, turn: int) -> Change:
    """`whim` and `turn` are for the crews that are open."""
    frame, sheet, tally, makespan = walk.frame, walk.trial, walk.tally[0], exactly(0.0)
    tally.tried += 1
    rewind(frame, sheet)
    for place in range(tally.count):
        number = sheet.order[place]
        mark = sheet.marks[number]
        if place >= tally.first and (mark.noted or _is_reached(frame, sheet, number)):
            note(walk, number)
            if mark.open:
                await_tasks(frame, sheet, number)
                muster(frame, sheet, number, whim, turn)
            time_task(frame, sheet, number)
            price_task(walk, number)
            mark.open, mark.moved = False, _has_moved(walk, number)
        pass_on(frame, sheet, number)
        if not mark.faulty:
            makespan = greatest(makespan, load(sheet.times[number, FINISH]))
    store(walk.standing[TRIAL].makespan, makespan)
    return _change(walk)


@inlined
def _is_reached(frame: Frame, sheet: Sheet, number: int) -> bool:
    task, reached = frame.model.tasks[number], False
    for slot in range(task.first_slot, task.slot_end):
        seat = sheet.seats[slot]
        if seat.holder != NOBODY:
            resource = frame.bench.resources[seat.holder]
            reached |= resource.stale | (seat.previous != resource.last)
            reached |= sheet.marks[sheet.seats[resource.last].task].moved
    for index in range(task.first_predecessor, task.predecessor_end):
        reached |= sheet.marks[frame.model.related[index]].moved
    return reached


@inlined
def _has_moved(walk: Walk, number: int) -> bool:
    rules, now, before = walk.frame.rules, walk.trial.times[number], walk.kept.times[number]
    job = rules.jobs[number]
    moved: bool = differ(load(now[FINISH]), load(before[FINISH])) or now[FINISH, -1] != before[FINISH, -1]
    moved |= rules.learning or job.overlap_end > job.first_overlap
    for slot in range(walk.frame.model.tasks[number].first_slot, job.people_end):
        seat, kept = walk.trial.seats[slot], walk.kept.seats[slot]
        moved |= seat.place != kept.place or seat.team != kept.team or seat.team_until != kept.team_until
    return moved


@inlined
def _change(walk: Walk) -> Change:
    tally, trial, kept = walk.tally[0], walk.standing[TRIAL], walk.standing[KEPT]
    price, lure, faults = walk.prices.makespan * (mean(load(trial.makespan)) - mean(load(kept.makespan))), 0.0, 0
    for index in range(tally.noted):
        now, before = walk.trial.marks[walk.entries[index].noted], walk.kept.marks[walk.entries[index].noted]
        price, lure = price + (now.price - before.price), lure + (now.lure - before.lure)
        faults += int(now.faulty) - int(before.faulty)
    for index in range(len(walk.requests) if tally.time_off_moved else 0):
        request = walk.requests[index]
        gain = request.worth[TRIAL] - request.worth[KEPT]
        faults -= round(gain) if request.is_leave else 0
        price, lure = price - walk.prices.weights.wishes * gain, lure + WISH_LURE * gain
    if tally.sums_matter:
        _sum_up(walk)
        trial.price = price_of_the_whole(walk)
        price += trial.price - kept.price
    return Change(price, lure, faults)


@inlined
def _sum_up(walk: Walk) -> None:
    tally, sums, standing = walk.tally[0], walk.sums[TRIAL], walk.standing[TRIAL]
    for index in range(len(sums)):
        sums[index] = walk.sums[KEPT, index]
    # The kept plan's workload cannot be told on calendars that have changed, so it is then worked out afresh.
    afresh = tally.levels and tally.time_off_moved
    for place in range(tally.count if afresh else 0):
        note(walk, walk.trial.order[place])
    standing.squares = 0.0 if afresh else walk.standing[KEPT].squares
    for index in range(tally.noted):
        number = walk.entries[index].noted
        for sheet, sign in ((walk.trial, 1.0), (walk.kept, -1.0)):
            add_up(walk.frame, sheet, number, sums, sign)
            if tally.levels and (sign > 0 or not afresh):
                standing.squares += sign * squares_around(walk.frame, sheet, walk.trial.marks, number)


@routine
def conclude(walk: Walk, keep: bool) -> None:
    """Makes the two sheets the same again."""
    tally, source, target = walk.tally[0], TRIAL if keep else KEPT, KEPT if keep else TRIAL
    sheets = (walk.trial, walk.kept)
    given, taken = sheets[source], sheets[target]
    for index in range(tally.noted):
        number = walk.entries[index].noted
        given.marks[number].noted = given.marks[number].moved = False
        _copy_task(walk.frame, given, taken, number)
    for place in range(tally.first, tally.end):
        taken.order[place] = given.order[place]
        walk.entries[given.order[place]].place = place
    for index in range(len(walk.requests) if tally.time_off_moved else 0):
        request = walk.requests[index]
        request.start[target], request.end[target] = request.start[source], request.end[source]
        request.worth[target] = request.worth[source]
        open_gap(walk, index)
        walk.frame.bench.resources[request.person].stale = False
    for index in range(walk.sums.shape[1] if tally.sums_matter and keep else 0):
        walk.sums[KEPT, index] = walk.sums[TRIAL, index]
    walk.standing[target] = walk.standing[source]
    tally.noted, tally.first, tally.end, tally.time_off_moved = 0, len(given.order), 0, False


@inlined
def _copy_task(frame: Frame, given: Sheet, taken: Sheet, number: int) -> None:
    task, job = frame.model.tasks[number], frame.rules.jobs[number]
    taken.marks[number] = given.marks[number]
    for kind in range(given.times.shape[1]):
        store(taken.times[number, kind], load(given.times[number, kind]))
        taken.times[number, kind, -1] = given.times[number, kind, -1]
    for slot in range(task.first_slot, task.slot_end):
        taken.seats[slot] = given.seats[slot]
        for skill in range(given.levels.shape[1]):
            taken.levels[slot, skill] = given.levels[slot, skill]
    for overlap in range(job.first_overlap, job.overlap_end):
        for lane in range(given.reached.shape[1]):
            taken.reached[overlap, lane] = given.reached[overlap, lane]


@inlined
def open_gap(walk: Walk, index: int) -> None:
    """Writes a request's time off into its calendar."""
    windows = walk.frame.model.calendars.windows
    before = len(windows) - 2 * (len(walk.requests) - index)
    windows[before].closes, windows[before + 1].opens = (
        walk.requests[index].start[TRIAL],
        walk.requests[index].end[TRIAL],
    )


@routine
def sort_by_start(walk: Walk) -> None:
    """The plan stays the same, but tasks that are near in the order are then near in time."""
    order, times, tally = walk.trial.order, walk.trial.times, walk.tally[0]
    for end in range(tally.underway, tally.count):
        number, place = order[end], end
        while place > tally.underway and times[order[place - 1], START, -1] > times[number, START, -1]:
            order[place], place = order[place - 1], place - 1
        order[place] = number
    tally.first, tally.end = 0, tally.count
    conclude(walk, True)
