"""Ruin and recreate: a few tasks that are near each other are taken out, and each put back at its cheapest place."""

from wrenchtime.engine.kernels.jit import routine
from wrenchtime.engine.problem.arrays import NOBODY
from wrenchtime.engine.search.insertion import Diligence, insert, may_be_inserted
from wrenchtime.engine.search.propagation import Checkpoint, has_room, propagate, take_out
from wrenchtime.engine.search.slopes import update_slopes
from wrenchtime.engine.search.state import REFUSED, Search

_TRIES, _SKIP_CHANCE = 3, 0.1


@routine
def ruin_and_recreate(x: Search, point: Checkpoint, count: int, allowed: float) -> float:
    """Of the tasks in `picked`, some of which may be left out already. Returns the change in price."""
    s, tally, was_missing = x.schedule, x.tally[0], x.tally[0].missing
    for place in range(count):
        number = x.picked[place]
        if s.nodes[number].placed and not s.tasks[number].underway and has_room(x, number):
            take_out(x, number)
            s.nodes[number].hold = 0.0
    if propagate(x, point, REFUSED) == REFUSED:
        return REFUSED
    update_slopes(x, point.links)
    # A second round is for those whose predecessors came later in the first.
    for _ in range(2):
        for place in range(count):
            number = x.picked[place]
            if may_be_inserted(s, number):
                diligence = Diligence(_TRIES, False, _SKIP_CHANCE, NOBODY)
                if not insert(x, number, diligence, REFUSED if was_missing else allowed) and not was_missing:
                    return REFUSED
    for place in range(count):
        task = s.tasks[x.picked[place]]
        for each in range(
            task.first_successor, task.first_successor if s.nodes[x.picked[place]].placed else task.successor_end
        ):
            if s.nodes[s.precedences[each].task].placed:
                return REFUSED
    return float(tally.change)
