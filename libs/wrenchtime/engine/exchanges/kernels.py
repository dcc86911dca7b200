"""Simulated annealing by exchanges."""

from typing import NamedTuple

from wrenchtime.engine.arrays import Floats, Ints
from wrenchtime.engine.compiling import inlined, kernel
from wrenchtime.engine.corners import store
from wrenchtime.engine.exchanges.arrays import Exchanges
from wrenchtime.engine.exchanges.clocks import on_clock
from wrenchtime.engine.exchanges.guessing import guess_price
from wrenchtime.engine.exchanges.moves import propose
from wrenchtime.engine.exchanges.pricing import price_move
from wrenchtime.engine.exchanges.slopes import find_slopes
from wrenchtime.engine.exchanges.staging import dismiss, is_allowed, locate, make, undo
from wrenchtime.engine.graph.arrays import Choices, Graph
from wrenchtime.engine.graph.kernels import Best, keep
from wrenchtime.engine.graph.retiming import ready_for
from wrenchtime.engine.randomness import below, bits
from wrenchtime.engine.sharing import shared

KIND, FIRST, COUNT, REACH = range(4)

_BATCH = 16
"""Moves of one shape in a row, so that the processor predicts their branches."""
_KEEP_AT_ONCE = 200
"""With more tasks than this, keeping every new best plan would take longer than finding it."""
_TASKS_FOR_EACH_CHANGE = 20
"""Slopes are found afresh after one move has been taken for so many tasks."""


class Annealing(NamedTuple):
    shapes: Ints
    """The moves to draw from: their kind, the part of `orders` that they draw a pair from, and how near the two are."""
    orders: Ints
    tolerances: Floats
    """1,024 quantiles of how much worse a move may be at temperature 1."""
    moves: int
    temperature: float


@kernel
def anneal(whole: Graph, all_choices: Choices, own: Exchanges, annealing: Annealing, best: Best) -> float:
    """Returns the change in price, less that of the makespan and the loads, which are not kept up."""
    graph, choices, exchanges, total = shared(whole), shared(all_choices), shared(own), 0.0
    tally, move, random = graph.tally[0], exchanges.move[0], exchanges.random
    if move.taken < 0:
        _set_clocks(graph, exchanges)
    for _ in range((annealing.moves + _BATCH - 1) // _BATCH):
        if not 0 <= move.taken * _TASKS_FOR_EACH_CHANGE < len(graph.nodes):
            find_slopes(graph, exchanges)
            move.taken = 0
        shape = annealing.shapes[below(random, len(annealing.shapes))]
        order = annealing.orders[shape[FIRST] : shape[FIRST] + shape[COUNT]]
        for _ in range(_BATCH):
            draw = bits(random)
            allowed = annealing.temperature * annealing.tolerances[draw & 1023]
            place = ((draw >> 35) * len(order)) >> 28
            near = place + ((((draw >> 10) & 0xFFFFFF) * (2 * shape[REACH] + 1)) >> 24) - shape[REACH]
            one, other = order[place], order[min(abs(near), 2 * (len(order) - 1) - near)]
            if propose(graph, choices, exchanges, shape[KIND], one, other) and is_allowed(graph, exchanges):
                change = _try_move(graph, exchanges, allowed)
                total += change
                tally.excess += change
                if tally.excess < -1e-10 and len(graph.nodes) <= _KEEP_AT_ONCE:
                    keep(graph, best)
            dismiss(exchanges)
    if tally.excess < -1e-10:
        keep(graph, best)
    return total


@inlined
def _try_move(graph: Graph, exchanges: Exchanges, allowed: float) -> float:
    """Takes the move at hand if it costs no more than is allowed. Returns the change in price."""
    locate(graph, exchanges)
    if guess_price(graph, exchanges) > allowed:
        return 0.0
    make(graph, exchanges)
    change = price_move(graph, exchanges, allowed)
    if change > allowed:
        undo(graph, exchanges)
        return 0.0
    exchanges.move[0].taken += 1
    return change


@inlined
def _set_clocks(graph: Graph, exchanges: Exchanges) -> None:
    for number in exchanges.tasks:
        task, node = graph.model.tasks[number], graph.nodes[number]
        store(node.clocked, on_clock(graph, exchanges, task, node, ready_for(graph, task, node)[0]))
