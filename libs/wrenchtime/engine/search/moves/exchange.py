"""Two runs of visits change places, between two routes or within one: swaps, relocations, or-opt and cross-exchange.

A task that has other resources too keeps its moment, and only changes one member of its crew.
"""

from typing import NamedTuple

from wrenchtime.engine.kernels.jit import inlined, routine
from wrenchtime.engine.problem.arrays import ABLE, NOBODY
from wrenchtime.engine.search.estimation import price_of_rest, skim_along, walk_along, walk_from, walk_over
from wrenchtime.engine.search.insertion import key_range
from wrenchtime.engine.search.propagation import attach, detach, touch
from wrenchtime.engine.search.slopes import price_of_delay
from wrenchtime.engine.search.state import KEY_GAP, REFUSED, Search
from wrenchtime.engine.timing.schedule import Schedule

_WORTH_SKIMMING = 3
"""With more visits than this between two runs, a move is first judged without timing those."""


class Run(NamedTuple):
    """The visits from `first` up to `after`, which follow `before`. It may be empty."""

    before: int
    first: int
    after: int


@inlined
def _run_from(s: Schedule, first: int, length: int) -> Run:
    after = first
    for _ in range(length):
        if after < s.heads:
            after = s.links[after].next
    return Run(s.links[first].previous, first, after)


@inlined
def _is_able(s: Schedule, visit: int, person: int) -> bool:
    return bool(s.eligibility[s.modes[s.nodes[s.links[visit].task].mode].requirement, person].role == ABLE)


@inlined
def exchange_between(x: Search, visit: int, other: int, length: int, other_length: int, allowed: float) -> bool:
    s = x.schedule
    person, partner = s.links[visit].resource, s.links[other].resource
    if partner == NOBODY:
        return False
    # Most pairs fail here, so all is asked in one branch.
    can_swap = _is_able(s, visit, partner) & ((other_length == 0) | _is_able(s, other, person))
    is_after_work_underway = (other >= s.heads) | (s.visits[other].key >= -1.0)
    if not (can_swap & (partner != person) & is_after_work_underway):
        return False
    own, theirs = _run_from(s, visit, length), _run_from(s, other, other_length)
    there = walk_over(x, own.first, own.after, theirs.before, theirs.after)
    if there.change == REFUSED:
        return False
    here = walk_over(x, theirs.first, theirs.after, own.before, own.after)
    rest_there = there.change + price_of_delay(x, theirs.after, there.clock, there.location)
    if here.change + price_of_delay(x, own.after, here.clock, here.location) + rest_there > allowed:
        return False
    change = price_of_rest(x, own.after, here, allowed - rest_there)
    if change == REFUSED or change + price_of_rest(x, theirs.after, there, allowed - change) > allowed:
        return False
    _exchange(x, own, theirs)
    return True


@inlined
def exchange_within(x: Search, visit: int, distance: int, length: int, other_length: int, allowed: float) -> bool:
    """The other run begins so many visits after the first one ends."""
    s = x.schedule
    early = _run_from(s, visit, length)
    late = _run_from(s, _run_from(s, early.after, distance).after, other_length)
    if (early.after == late.first) + (early.first == early.after) + (late.first == late.after) > 1:
        return False
    for run in (early, late):
        place = run.first
        while place != run.after:
            if s.nodes[s.links[place].task].is_shared:
                return False
            place = s.links[place].next
    ahead = walk = walk_along(x, late.first, late.after, walk_from(x, early.before))
    for skims in range(int(distance > _WORTH_SKIMMING and early.after != late.first), -1, -1):
        walk = skim_along(x, early.after, late.first, ahead) if skims else walk_along(x, early.after, late.first, ahead)
        walk = walk_along(x, early.first, early.after, walk)
        if walk.change + price_of_delay(x, late.after, walk.clock, walk.location) > allowed:
            return False
    if price_of_rest(x, late.after, walk, allowed) > allowed:
        return False
    _exchange(x, early, late)
    return True


@routine
def _exchange(x: Search, one: Run, other: Run) -> None:
    middle = _pick_up(x, one, 0)
    end = _pick_up(x, other, middle)
    last = _lay_down(x, middle, end, one.before)
    _lay_down(x, 0, middle, last if one.after == other.first else other.before)


@routine
def _pick_up(x: Search, run: Run, count: int) -> int:
    visit = run.first
    while visit != run.after:
        x.picked[count], following = visit, x.schedule.links[visit].next
        touch(x, x.schedule.links[visit].task)
        detach(x, visit)
        count, visit = count + 1, following
    return count


@routine
def _lay_down(x: Search, first: int, end: int, before: int) -> int:
    s = x.schedule
    for place in range(first, end):
        visit = x.picked[place]
        node = s.nodes[s.links[visit].task]
        if not node.is_shared:
            node.key = max(s.visits[before].key, key_range(s, s.links[visit].task)[0]) + KEY_GAP
        attach(x, visit, before)
        before = visit
    return before
