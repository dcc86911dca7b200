"""Makes a change to the schedule, spreads it as far as times change, and undoes it.

Tasks are timed in the order of their keys, which rise along every route and every precedence. A move that keeps that so
can make no cycle, and has each task timed once.
"""

from typing import NamedTuple

from wrenchtime.engine.kernels.jit import inlined, routine
from wrenchtime.engine.kernels.lanes import maximum, mean
from wrenchtime.engine.problem.arrays import NOBODY
from wrenchtime.engine.rules import downtime
from wrenchtime.engine.search.pricing import set_price
from wrenchtime.engine.search.slopes import price_of_delay
from wrenchtime.engine.search.state import REFUSED, Search
from wrenchtime.engine.search.totals import update_totals
from wrenchtime.engine.timing.routes import link, unlink
from wrenchtime.engine.timing.schedule import SOUND, Schedule
from wrenchtime.engine.timing.times import set_crew, time_task

_TIMING_EFFORT = 3
"""In steps of an estimate."""


class Checkpoint(NamedTuple):
    nodes: int
    visits: int
    links: int
    missing: int
    change: float


@inlined
def begin_move(x: Search) -> Checkpoint:
    tally = x.tally[0]
    tally.nodes = tally.visits = tally.links = tally.accounted = 0
    tally.change = 0.0
    return checkpoint(x)


@inlined
def checkpoint(x: Search) -> Checkpoint:
    tally = x.tally[0]
    tally.stamp += 1
    return Checkpoint(tally.nodes, tally.visits, tally.links, tally.missing, tally.change)


@inlined
def has_room(x: Search, number: int) -> bool:
    """Whether the log can take a task's change, and leave enough for any one move."""
    task, tally = x.schedule.tasks[number], x.tally[0]
    visits = max(tally.visits, tally.links) + 3 * (task.visit_end - task.first_visit)
    return bool(tally.nodes + len(x.marks) < len(x.log.tasks) and visits + x.schedule.heads < len(x.log.visits))


@inlined
def _save(x: Search, number: int) -> None:
    s, tally, log = x.schedule, x.tally[0], x.log
    node = s.nodes[number]
    if node.stamp != tally.stamp:
        log.tasks[tally.nodes], log.nodes[tally.nodes] = number, node
        node.stamp, tally.nodes = tally.stamp, tally.nodes + 1
        for place in range(s.tasks[number].first_visit, s.tasks[number].visit_end):
            log.visits[tally.visits] = s.visits[place]
            for skill in range(s.skills.tracked):
                log.levels[tally.visits, skill] = s.levels[place, skill]
            tally.visits += 1


@routine
def touch(x: Search, number: int) -> None:
    """Call this before any change to a task. It is timed afresh, and its old price is taken back."""
    tally, node = x.tally[0], x.schedule.nodes[number]
    if not x.marks[number].moved:
        _save(x, number)
        x.marks[number].moved, x.moved[tally.moved] = True, number
        tally.moved, tally.change = tally.moved + 1, tally.change - node.price - node.fee
        node.price = node.fee = 0.0


@routine
def detach(x: Search, visit: int) -> None:
    entry = x.log.links[x.tally[0].links]
    entry.visit, entry.before, entry.was_linked = visit, x.schedule.links[visit].previous, True
    x.tally[0].links += 1
    unlink(x.schedule, visit)


@routine
def attach(x: Search, visit: int, before: int) -> None:
    """Its task must have its key."""
    s, entry = x.schedule, x.log.links[x.tally[0].links]
    entry.visit, entry.before, entry.was_linked = visit, before, False
    x.tally[0].links += 1
    s.visits[visit].key = s.nodes[s.links[visit].task].key
    link(s, visit, before)


@routine
def take_out(x: Search, number: int) -> None:
    s = x.schedule
    touch(x, number)
    for visit in range(s.tasks[number].first_visit, s.tasks[number].visit_end):
        if s.links[visit].resource != NOBODY:
            detach(x, visit)
    x.tally[0].missing += s.nodes[number].placed
    s.nodes[number].placed = s.nodes[number].called = False


@routine
def roll_back(x: Search, point: Checkpoint) -> None:
    s, tally, log = x.schedule, x.tally[0], x.log
    for place in range(tally.moved):
        x.marks[x.moved[place]].moved = False
    for place in range(tally.links - 1, point.links - 1, -1):
        if log.links[place].was_linked:
            link(s, log.links[place].visit, log.links[place].before)
        else:
            unlink(s, log.links[place].visit)
    for place in range(tally.nodes - 1, point.nodes - 1, -1):
        task = s.tasks[log.tasks[place]]
        s.nodes[log.tasks[place]] = log.nodes[place]
        for visit in range(task.visit_end - 1, task.first_visit - 1, -1):
            tally.visits -= 1
            s.visits[visit] = log.visits[tally.visits]
            for skill in range(s.skills.tracked):
                s.levels[visit, skill] = log.levels[tally.visits, skill]
    if tally.accounted > point.nodes:
        update_totals(x, point.nodes, tally.accounted)
        tally.accounted = point.nodes
    tally.nodes, tally.links, tally.missing, tally.change = point.nodes, point.links, point.missing, point.change
    tally.moved, tally.stamp = 0, tally.stamp + 1


@routine
def propagate(x: Search, point: Checkpoint, bound: float) -> float:
    """Times all that has changed since a checkpoint. Returns the change in price since the move began.

    It is given up as soon as the slopes say that this will be above `bound`.
    """
    s, tally, weights = x.schedule, x.tally[0], x.costs.weights[0]
    tally.timed, expected = 0, _queue_changes(x, point)
    hopeless, limit = expected == REFUSED, bound + weights.slack
    while tally.queued and not hopeless:
        number = _pop(x)
        node, mark = s.nodes[number], x.marks[number]
        expected, mark.credit, mark.queued = expected - mark.credit, 0.0, False
        _save(x, number)
        changed = time_task(s, number) | mark.moved
        x.timed[tally.timed], tally.timed = number, tally.timed + 1
        tally.change += set_price(x, number)
        if x.costs.terms[number].stops:
            before, node.stopping = node.stopping, downtime.cost_alone(s, number, node.start, node.finish)
            expected += node.stopping - before
        if changed:
            expected += _queue_followers(x, number)
        overrun = weights.makespan * mean(maximum(node.finish - x.totals[0].makespan, 0.0))
        hopeless = node.fault != SOUND or tally.change + expected + overrun > limit
    for place in range(tally.queued):
        x.marks[x.heap[place].task].queued, x.marks[x.heap[place].task].credit = False, 0.0
    for place in range(tally.moved):
        x.marks[x.moved[place]].moved = False
    tally.effort += _TIMING_EFFORT * (tally.timed + 2 * tally.moved)
    tally.queued = tally.moved = 0
    if hopeless or s.calendars.usage[0].overflowed:
        return REFUSED
    if weights.has_totals:
        tally.change += update_totals(x, point.nodes, tally.nodes)
        tally.accounted = tally.nodes
    return float(tally.change)


@inlined
def _queue_changes(x: Search, point: Checkpoint) -> float:
    """Queues the moved tasks, and those that have lost the one before them. Returns what is expected of the latter."""
    s, tally, expected = x.schedule, x.tally[0], 0.0
    for place in range(tally.moved):
        number = x.moved[place]
        if s.nodes[number].placed:
            if not _is_in_order(s, number):
                return REFUSED
            set_crew(s, number)
            _push(x, number)
        else:
            for each in range(s.tasks[number].first_successor, s.tasks[number].successor_end):
                _push(x, s.precedences[each].task)
        for each in range(s.downtime.tasks[number].first_asset, s.downtime.tasks[number].asset_end):
            asset = s.downtime.assets[s.downtime.numbers[each]]
            expected -= asset.cost * asset.minutes
    for entry in range(point.links, tally.links):
        before = x.log.links[entry].before
        if x.log.links[entry].was_linked and not x.marks[s.links[before].task].moved:
            expected += _queue_next(x, before)
    return expected


@inlined
def _is_in_order(s: Schedule, number: int) -> bool:
    task, key, in_order = s.tasks[number], s.nodes[number].key, True
    for place in range(task.first_visit, task.visit_end):
        own = s.links[place]
        if own.resource != NOBODY:
            in_order &= s.visits[own.previous].key < key and (own.next >= s.heads or key < s.visits[own.next].key)
    for place in range(task.first_predecessor, task.successor_end):
        other = s.nodes[s.precedences[place].task]
        in_order &= not other.placed or (other.key < key if place < task.first_successor else key < other.key)
    return in_order


@inlined
def _queue_followers(x: Search, number: int) -> float:
    s, task, expected = x.schedule, x.schedule.tasks[number], 0.0
    for place in range(task.first_successor, task.successor_end):
        _push(x, s.precedences[place].task)
    for place in range(task.first_visit, task.visit_end):
        if s.links[place].resource != NOBODY:
            expected += _queue_next(x, place)
    return expected


@routine
def _queue_next(x: Search, before: int) -> float:
    """Returns how much more is now expected of the task after a visit."""
    s, place = x.schedule, x.schedule.links[before].next
    if place >= s.heads:
        return 0.0
    mark, visit = x.marks[s.links[place].task], s.visits[before]
    first = not mark.queued
    _push(x, s.links[place].task)
    if mark.moved or s.links[place].resource >= len(s.people):
        return 0.0
    old, credit = mark.credit, price_of_delay(x, place, visit.ends, visit.location)
    # Of a task with several resources, the one that is held up most decides.
    mark.credit = credit if first or not s.nodes[s.links[place].task].is_shared else max(old, credit)
    return float(mark.credit - old)


@inlined
def _push(x: Search, number: int) -> None:
    heap, node = x.heap, x.schedule.nodes[number]
    if node.placed and not x.marks[number].queued:
        x.marks[number].queued, place = True, x.tally[0].queued
        x.tally[0].queued += 1
        while place and heap[(place - 1) >> 1].key > node.key:
            heap[place] = heap[(place - 1) >> 1]
            place = (place - 1) >> 1
        heap[place].key, heap[place].task = node.key, number


@inlined
def _pop(x: Search) -> int:
    heap, count, place = x.heap, x.tally[0].queued - 1, 0
    number: int = heap[0].task
    x.tally[0].queued, key = count, heap[count].key
    while 2 * place + 1 < count:
        child = 2 * place + 1
        child += heap[child + 1].key < heap[child].key
        if heap[child].key >= key:
            break
        heap[place] = heap[child]
        place = child
    heap[place] = heap[count]
    return number
