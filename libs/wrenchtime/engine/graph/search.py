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

EVERY_PLACE = Diligence(most_crews=2**31, skip_chance=0.0, ends_only=False)
ENDS_ONLY = EVERY_PLACE._replace(ends_only=True)
_MOST_PLACES = Diligence(most_crews=40, skip_chance=0.02, ends_only=False)

MOST_TAKEN = 10
_HOT, _COLD = 0.4, 0.01
"""The first and last temperature, as shares of a draft's heat."""
_ENOUGH = 500
_FOCUS = 5


class GraphSearch:
    """Holds one plan, inserts tasks into it, and anneals it."""

    def __init__(self, layout: Layout, prices: Prices, random: Generator | None = None) -> None:
        self._layout, self._model, self._prices = layout, layout.model, prices
        count, slots = len(layout.tasks), layout.first_slot[-1]
        seeds = np.repeat(np.arange(count, dtype=np.int32), 1 + _FOCUS * ~lone_tasks(layout))
        scratch = np.zeros(count + layout.resources, np.uint32)
        self._choices = Choices(
            *layout.derived(_crew_table), seeds, scratch, generator(0) if random is None else random
        )
        self._best = Best(np.zeros(count), np.zeros(slots, np.int32))
        self._taken = np.zeros(2 * MOST_TAKEN, np.int32)
        self._journal = np.empty((MOST_TAKEN + 2) * (count + 2), NODE)
        self.enough_moves: float = _ENOUGH * count**2 + 1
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
        request = Request(ANNEAL, self._taken, _MOST_PLACES, moves, self._cooling.temperature(moves, share))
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
