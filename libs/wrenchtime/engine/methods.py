"""Chooses the search that suits a site's structure."""

import math
from collections.abc import Callable
from typing import NamedTuple

from wrenchtime.engine.arrays import Prices
from wrenchtime.engine.budget import Searcher
from wrenchtime.engine.graph.search import GraphSearch
from wrenchtime.engine.layout import Layout
from wrenchtime.engine.networks import is_certain, runs_round_the_clock
from wrenchtime.engine.projects.pools import pools_of
from wrenchtime.engine.projects.search import ProjectSearch
from wrenchtime.engine.queues.building import lone_tasks
from wrenchtime.engine.queues.search import QueueSearch
from wrenchtime.engine.randomness import Generator
from wrenchtime.engine.shops.search import ShopSearch, is_shop
from wrenchtime.engine.turns import TurnSearch

Method = Callable[[Layout, Prices, Generator], Searcher]

METHODS: tuple[Method, ...] = (GraphSearch, QueueSearch, ProjectSearch, ShopSearch)


_FEWEST_LONE = 0.4
"""The share of lone tasks below which the queues have too little to move."""


class Phase(NamedTuple):
    method: Method
    share: float
    warmth: float = 1.0


def enough_moves(layout: Layout) -> float:
    return 200 * (len(layout.tasks) + 1) ** 3 if layout.is_tiny else math.inf


def phases_for(layout: Layout, objective: str) -> list[Phase]:
    """The main search. The graph can do it for any site; the others are faster where they apply."""
    if layout.is_tiny:
        return [Phase(GraphSearch, 1.0)]
    if objective == "cost":
        lone = int(lone_tasks(layout).sum())
        if lone + len(layout.underway) == len(layout.tasks):
            return [Phase(QueueSearch, 1.0)]
        if lone >= _FEWEST_LONE * len(layout.tasks):
            return [Phase(TurnSearch, 1.0)]
    if objective == "makespan" and runs_round_the_clock(layout):
        method = ShopSearch if is_shop(layout) else ProjectSearch if pools_of(layout) else None
        if method:
            # They see only the means, so with estimates the graph has the last word.
            return [Phase(method, 1.0)] if is_certain(layout) else [Phase(method, 0.3), Phase(GraphSearch, 0.7, 0.3)]
    return [Phase(GraphSearch, 1.0)]
