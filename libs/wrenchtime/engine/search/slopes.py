"""What a little delay at each visit would cost, with all that it holds up. Slopes judge moves before they are timed."""

from wrenchtime.engine.kernels.jit import inlined, routine
from wrenchtime.engine.kernels.lanes import Lanes, exactly, maximum, mean, where
from wrenchtime.engine.problem.arrays import NOBODY
from wrenchtime.engine.rules import travel
from wrenchtime.engine.search.state import Search

_SLIVER = 1e-5
_FURTHEST_BACK = 100
"""In visits. Before that, slopes stay as they were until all are found afresh."""


@inlined
def price_of_delay(x: Search, place: int, clock: Lanes, location: int) -> float:
    """What is expected to come of it if somebody is free for a visit at another reading of their clock."""
    s = x.schedule
    if place >= s.heads:
        return 0.0
    visit, rates = s.visits[place], x.costs.rates[s.links[place].resource]
    delay = (
        maximum(clock + travel.leg_to(s, location, s.tasks[s.links[place].task]).minutes, visit.floor) - visit.begins
    )
    return mean(x.slopes[place].whole * delay * where(delay > 0.0, rates.delay, rates.gain))


@routine
def set_slopes(x: Search, number: int) -> None:
    """From those of the tasks after it."""
    s, terms = x.schedule, x.costs.terms[number]
    task, node = s.tasks[number], s.nodes[number]
    own = where(node.finish > terms.due, terms.lateness + terms.haste, terms.haste) + terms.pin
    others, last = exactly(0.0), NOBODY
    for place in range(task.first_successor, task.successor_end):
        later = s.precedences[place].task
        if s.nodes[later].placed:
            others = others + where(
                node.finish + _SLIVER > s.nodes[later].start, x.slopes[s.tasks[later].first_visit].whole, 0.0
            )
    for place in range(task.first_visit, task.visit_end):
        following, onward = s.links[place].next, exactly(0.0)
        if s.links[place].resource != NOBODY and following < s.heads:
            visit = s.visits[following]
            onward = where(
                s.visits[place].ends + (visit.travel + _SLIVER) > visit.begins, x.slopes[following].whole, 0.0
            )
            others, last = others + onward * (1.0 * (s.links[following].task != last)), s.links[following].task
        x.slopes[place].elsewhere = onward
    for place in range(task.first_visit, task.visit_end):
        slope, visit = x.slopes[place], s.visits[place]
        # A task that waits for a window does not feel a small change.
        slope.whole = where(visit.ends - visit.begins > node.work + _SLIVER, 0.0, own + others)
        slope.elsewhere = others - slope.elsewhere


@routine
def update_slopes(x: Search, first_link: int) -> None:
    """After a move: for the tasks that it timed, and backwards along each route that it changed."""
    s, tally, done = x.schedule, x.tally[0], NOBODY
    for place in range(tally.timed - 1, -1, -1):
        set_slopes(x, x.timed[place])
    for entry in range(tally.links - 1, first_link - 1, -1):
        visit = x.log.links[entry].before
        if visit < s.heads and s.links[visit].resource not in (NOBODY, done):
            done = s.links[visit].resource
            for _ in range(_FURTHEST_BACK):
                set_slopes(x, s.links[visit].task)
                visit = s.links[visit].previous
                if visit >= s.heads:
                    break
