"""A graph as Python uses it."""

import math
from collections.abc import Sequence

import numpy as np

from wrenchtime.engine.arrays import NOBODY, Draft, Prices
from wrenchtime.engine.cooling import Cooling
from wrenchtime.engine.graph.arrays import CHOICE, LINK, NODE, PLACED, QUEUED, TALLY, Choices, Diligence, Graph
from wrenchtime.engine.graph.kernels import ANNEAL, INSERT, LOAD, LOAD_GHOSTS, TAKE_OUT, Best, Request, perform
from wrenchtime.engine.layout import Layout
from wrenchtime.engine.prices import heat_of
from wrenchtime.engine.queues.building import lone_tasks
from wrenchtime.engine.randomness import Generator, generator

EVERY_PLACE = Diligence(elsewhere_chance=1.0, skip_chance=0.0, ends_only=False)
ENDS_ONLY = EVERY_PLACE._replace(ends_only=True)

_MOST_TAKEN, _MOST_TAKEN_IF_COUPLED = 5, 10
"""By one ruin. Where most tasks are coupled, a better plan is more moves away."""
_SKIP_CHANCE = 0.08
_OTHER_TECHNICIANS = 0.5
"""How many an insertion tries on average, beside those from whom the ruin took a task."""
_HOT, _COLD = 1.0, 0.04
"""The first and last temperature, as shares of a draft's heat."""
_MOVES_IN_A_DESCENT = 500
"""For each pair of tasks."""
_COUPLED_SEEDS = 10
"""How much likelier a ruin is to start from a coupled task, which no other search moves, than from a lone one."""


class GraphSearch:
    """Holds one plan, inserts tasks into it, and anneals it."""

    def __init__(self, layout: Layout, prices: Prices, random: Generator | None = None) -> None:
        self._layout, self._model, self._prices = layout, layout.model, prices
        count, slots = len(layout.tasks), layout.first_slot[-1]
        lone = layout.derived(lone_tasks)
        seeds = np.repeat(np.arange(count, dtype=np.int32), np.where(lone, 1, _COUPLED_SEEDS))
        scratch = np.zeros(count + layout.resources, np.uint32)
        self._choices = Choices(
            *layout.derived(_crew_table), seeds, scratch, generator(0) if random is None else random
        )
        self._best = Best(np.zeros(count), np.zeros(slots, np.int32))
        most_taken = _MOST_TAKEN if 2 * lone.sum() > count else _MOST_TAKEN_IF_COUPLED
        self._taken = np.zeros(2 * most_taken, np.int32)
        self._diligence = Diligence(_OTHER_TECHNICIANS / max(len(layout.names), 1), _SKIP_CHANCE, ends_only=False)
        self._journal = np.empty((most_taken + 2) * (count + 2), NODE)
        self.enough_moves: float = _MOVES_IN_A_DESCENT * count**2 + 1
        self.price = 0.0
        """The price of the plan at hand, kept up to date change by change. Infinite if it cannot be finished."""

    def load(self, draft: Draft, ghosts: Sequence[int] = ()) -> None:
        """Starts afresh from a draft, and adds ghosts, which must be listed after their predecessors."""
        layout = self._layout
        count, slots = len(layout.tasks), layout.first_slot[-1]
        nodes, links = np.zeros(count + 1, NODE), np.zeros(slots + layout.resources, LINK)
        nodes["number"] = np.arange(count + 1)
        links["task"] = np.append(layout.task_of_slot, np.full(layout.resources, count))
        links["previous"] = links["next"] = np.arange(len(links))
        links["former_holder"] = NOBODY
        loads, queue, tally = np.zeros(len(layout.names)), np.zeros(count + 1, QUEUED), np.zeros(1, TALLY)
        holders = draft.holders.copy()
        self._graph = Graph(self._model, self._prices, nodes, links, holders, loads, self._journal, queue, tally)
        self.price = 0.0
        self._perform(LOAD, draft.order)
        self._perform(LOAD_GHOSTS, ghosts)

    def insert(self, ghosts: Sequence[int], diligence: Diligence = EVERY_PLACE) -> None:
        """A task that no crew can finish stays a ghost."""
        self._perform(INSERT, ghosts, diligence)

    def price_with(self, task: int, crew: int) -> float | None:
        """Moves a task to its best place on one of its trade's crews. None if that crew cannot finish it."""
        states = self._graph.nodes["state"]
        if states[task] == PLACED:
            self._perform(TAKE_OUT, [task])
        self._perform(INSERT, [task], EVERY_PLACE._replace(only_crew=crew))
        return self.price if states[task] == PLACED else None

    def start(self, draft: Draft, warmth: float) -> None:
        self.load(draft)
        heat = heat_of(self._layout, self._prices, draft, self._graph.nodes["finish"])
        self._cooling = Cooling(*heat.temperatures(_HOT, _COLD, warmth), self.enough_moves)

    def advance(self, moves: int, share: float) -> int:
        if self.price == math.inf:
            return 0
        self._graph.tally["tried"] = 0
        request = Request(ANNEAL, self._taken, self._diligence, moves, self._cooling.temperature(moves, share))
        self.price += perform(self._graph, self._choices, request, self._best)
        return int(self._graph.tally["tried"][0])

    @property
    def best_price(self) -> float:
        return self.price - float(self._graph.tally["excess"][0])

    def best(self) -> Draft:
        return self._draft(self._best)

    def current(self) -> Draft:
        return self._draft(Best(self._graph.nodes["key"], self._graph.holders))

    def _draft(self, plan: Best) -> Draft:
        placed = np.flatnonzero(self._graph.nodes["state"][:-1] == PLACED)
        order = placed[np.lexsort((plan.keys[placed], ~self._layout.model.tasks["underway"][placed]))]
        return Draft(order.astype(np.int32), plan.holders.copy())

    def _perform(self, action: int, tasks: Sequence[int] | np.ndarray, diligence: Diligence = EVERY_PLACE) -> None:
        if len(tasks):
            request = Request(action, np.array(tasks, np.int32), diligence)
            self.price += perform(self._graph, self._choices, request, self._best)


def _crew_table(layout: Layout) -> tuple[np.ndarray, np.ndarray]:
    """Each task's best pace and possible crews, and the members of those crews."""
    model = layout.model
    members: list[int] = []
    trades = np.zeros(len(layout.workforce.trades), CHOICE)
    trades["fastest"] = 1
    for number, example in zip(*np.unique(model.tasks["trade"], return_index=True), strict=True):
        trade = layout.workforce.trades[number]
        crews = [] if trade.obstacle else trade.crews
        trades["first_member"][number], trades["crews"][number] = len(members), len(crews)
        members += [member for crew in crews for member in crew]
        if trade.able:
            paces = model.paces[model.pace_row[model.tasks["skill"][example], list(trade.able)]]
            trades["fastest"][number] = paces.min(axis=0)
    return trades[model.tasks["trade"]], np.array(members, np.int32)
