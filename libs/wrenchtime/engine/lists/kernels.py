"""What Python asks of a list: load a draft, add tasks, place one, and anneal."""

from typing import NamedTuple

from wrenchtime.engine.arrays import NOBODY, Ints
from wrenchtime.engine.compiling import inlined, kernel, routine
from wrenchtime.engine.lists.arrays import KEPT, Best, Change, Walk
from wrenchtime.engine.lists.insertion import append, place_best
from wrenchtime.engine.lists.leave import move_time_off
from wrenchtime.engine.lists.moves import propose
from wrenchtime.engine.lists.scanning import conclude, note, scan, sort_by_start
from wrenchtime.engine.randomness import below, tolerance, uniform
from wrenchtime.engine.sharing import shared

APPEND, INSERT, PLACE, ANNEAL = range(4)

_MOVES_BETWEEN_SORTS = 50


class Request(NamedTuple):
    action: int
    tasks: Ints
    only: int = NOBODY
    tries: int = 0
    temperature: float = 0.0


@kernel
def perform(whole: Walk, request: Request, best: Best) -> float:
    """Returns the change in price. To APPEND no tasks is to load those in the order."""
    walk = shared(whole)
    if request.action == ANNEAL:
        return _anneal(walk, request, best)
    tally, price, appending = walk.tally[0], 0.0, request.action == APPEND
    # Appended tasks are priced all together, and inserted ones each before the next is added.
    for index in range(1 if appending else len(request.tasks)):
        if request.action != PLACE:
            price += _add(walk, request.tasks if appending else request.tasks[index : index + 1])
        if not appending:
            change = place_best(walk, request.tasks[index], request.only)
            price, tally.faults = price + change.price, tally.faults + change.faults
        sort_by_start(walk)
    _keep(walk, best)
    return price


@inlined
def _add(walk: Walk, tasks: Ints) -> float:
    tally, price = walk.tally[0], 0.0
    for place in range(tally.count):
        if not walk.trial.marks[walk.trial.order[place]].placed:
            note(walk, walk.trial.order[place])
    for adding in range(2):
        for index in range(len(tasks) if adding else 0):
            append(walk, tasks[index])
        change = scan(walk, 0.0, 0)
        conclude(walk, True)
        price, tally.faults = price + change.price, tally.faults + change.faults
    return price


@inlined
def _anneal(walk: Walk, request: Request, best: Best) -> float:
    tally, random, price = walk.tally[0], walk.frame.bench.random, 0.0
    movable, requests = tally.count - tally.underway, len(walk.requests)
    time_off_odds = max(2.0 * requests, 0.1 * movable) if requests else 0.0
    for move in range(request.tries):
        for_time_off = uniform(random) * (movable + time_off_odds) < time_off_odds
        if for_time_off:
            move_time_off(walk)
        if movable and (not for_time_off or uniform(random) < 0.3):
            propose(walk)
        change = scan(walk, uniform(random) ** 3, below(random, 1 << 20))
        keep = _is_acceptable(change, request.temperature, tolerance(random, request.temperature))
        conclude(walk, keep)
        if keep:
            price, tally.excess, tally.faults = (
                price + change.price,
                tally.excess + change.price,
                tally.faults + change.faults,
            )
            if tally.excess < -1e-10 or change.faults < 0:
                _keep(walk, best)
        if move % _MOVES_BETWEEN_SORTS == 0:
            sort_by_start(walk)
    return price


@inlined
def _is_acceptable(change: Change, temperature: float, allowed: float) -> bool:
    return change.faults < 0 or (change.faults == 0 and change.price - temperature * change.lure <= allowed + 1e-12)


@routine
def _keep(walk: Walk, best: Best) -> None:
    sheet = walk.kept
    walk.tally[0].excess = 0.0
    for number in range(len(best.ways)):
        mark = sheet.marks[number]
        best.order[number], best.holds[number] = sheet.order[number], mark.hold if mark.hold_binds else 0.0
        best.ways[number] = mark.way - walk.frame.rules.jobs[number].first_way
    for slot in range(len(best.holders)):
        best.holders[slot] = sheet.seats[slot].holder
    for index in range(len(walk.requests)):
        best.time_off[index, 0], best.time_off[index, 1] = (
            walk.requests[index].start[KEPT],
            walk.requests[index].end[KEPT],
        )
