"""Chooses the search that suits a site's structure."""

import math
from collections.abc import Callable
from typing import NamedTuple

from wrenchtime.engine.arrays import Prices
from wrenchtime.engine.budget import Searcher
from wrenchtime.engine.exchanges.search import ExchangeSearch
from wrenchtime.engine.graph.search import GraphSearch
from wrenchtime.engine.layout import Layout
from wrenchtime.engine.lists.search import ListSearch, TieSearch
from wrenchtime.engine.musters.search import MusterSearch, can_muster
from wrenchtime.engine.networks import is_certain, runs_round_the_clock
from wrenchtime.engine.prices import Stance, stance_for
from wrenchtime.engine.projects.pools import pools_of
from wrenchtime.engine.projects.search import ProjectSearch
from wrenchtime.engine.queues.building import lone_tasks
from wrenchtime.engine.queues.search import QueueSearch
from wrenchtime.engine.randomness import Generator
from wrenchtime.engine.shops.search import ShopSearch, is_shop
from wrenchtime.engine.turns import TurnSearch

Method = Callable[[Layout, Prices, Generator], Searcher]

METHODS: tuple[Method, ...] = (GraphSearch, QueueSearch, ExchangeSearch, ProjectSearch, ShopSearch)
"""Those for plain sites."""
LIST_METHODS: tuple[Method, ...] = (ListSearch, TieSearch)
"""Those that know every workforce rule."""

_FEWEST_LONE, _FEWEST_LONE_IF_LARGE = 0.8, 0.4
"""The share of lone tasks below which a turn of the queues gains nothing."""
_LARGE = 1000
"""In tasks. An exchange then passes its change on to so many that it is slow."""
_FEWEST_TO_SKETCH, _MOST_TO_LIST_AFRESH = 30, 70
"""In tasks."""
_ROUGHLY_SKETCHED = {"travel", "access", "learning"}


class Phase(NamedTuple):
    method: Method
    share: float
    warmth: float = 1.0
    stance: Stance | None = None
    """If it is not the search's own."""
    sketched: bool = False
    """Whether it searches a plain sketch of the site, by the method that suits that. `method` is then for a site that
    turns out to have no sketch.
    """


def enough_moves(layout: Layout) -> float:
    return 200 * (len(layout.tasks) + 1 + len(layout.time_off) + len(layout.uses)) ** 3 if layout.is_tiny else math.inf


def stance_of(layout: Layout, objective: str) -> Stance:
    return stance_for("goals" if layout.site.policy.goals else objective)


def general_method(layout: Layout, stance: Stance) -> Method:
    """The quicker of the searches that can move any task of a site."""
    return GraphSearch if layout.is_plain and stance.is_plain else ListSearch


def phases_for(layout: Layout, objective: str) -> list[Phase]:
    """The main search."""
    stance = stance_of(layout, objective)
    if stance.leads not in ("goals", "levelling"):
        return _phases_for_one_lead(layout, objective)
    # A good plan for the plain objective is the best place to start from.
    first = _plain_objective(objective)
    phases = [
        each._replace(share=0.3 * each.share, stance=stance_for(first)) for each in _phases_for_one_lead(layout, first)
    ]
    return [*phases, Phase(ListSearch, 0.6), Phase(TieSearch if stance.leads == "goals" else ListSearch, 0.1, 0.1)]


def _plain_objective(objective: str) -> str:
    return "cost" if objective == "levelling" else objective


def _phases_for_one_lead(layout: Layout, objective: str) -> list[Phase]:
    if objective == "makespan" and layout.uses == {"needs"} and _suits_musters(layout):
        return _by_the_means(layout, MusterSearch)
    if not layout.is_plain or objective in ("labour_cost", "training_time"):
        return _list_phases(layout, objective)
    return _plain_phases(layout, objective)


def _list_phases(layout: Layout, objective: str) -> list[Phase]:
    """A list's move takes time in proportion to the tasks, so the more there are, the more it keeps of a sketch."""
    count = len(layout.tasks)
    if count < _FEWEST_TO_SKETCH or "teams" in layout.uses or objective in ("labour_cost", "training_time"):
        return [Phase(ListSearch, 0.8), Phase(TieSearch, 0.2, 0.3)]
    share = 0.3 if layout.uses & _ROUGHLY_SKETCHED else 0.55
    warmth = min(1.0, (_MOST_TO_LIST_AFRESH / count) ** 2)
    return [
        Phase(ListSearch, 0.1, 0.01),
        Phase(ListSearch, share, sketched=True),
        Phase(ListSearch, 0.8 - share, warmth),
        Phase(TieSearch, 0.1, 0.3 * warmth),
    ]


def sketch_methods(objective: str, layout: Layout | None = None) -> tuple[Method, ...]:
    """All that a sketch of one site, or of any, may turn out to need. It couples no task that is lone in its site."""
    if _plain_objective(objective) != "cost":
        return (GraphSearch, ShopSearch, ProjectSearch) if objective == "makespan" else (GraphSearch,)
    return (GraphSearch, QueueSearch) if layout and _is_all_lone(layout) else (GraphSearch, QueueSearch, ExchangeSearch)


def method_for_sketch(sketch: Layout, objective: str) -> Method:
    return _plain_phases(sketch, _plain_objective(objective))[0].method


def _plain_phases(layout: Layout, objective: str) -> list[Phase]:
    """The graph can search any plain site; the others are faster where they apply."""
    if layout.is_tiny:
        return [Phase(GraphSearch, 1.0)]
    if objective == "cost":
        if _is_all_lone(layout):
            return [Phase(QueueSearch, 1.0)]
        fewest = _FEWEST_LONE if len(layout.tasks) < _LARGE else _FEWEST_LONE_IF_LARGE
        return [Phase(TurnSearch if layout.derived(lone_tasks).mean() >= fewest else ExchangeSearch, 1.0)]
    if objective == "makespan" and runs_round_the_clock(layout):
        method = ShopSearch if is_shop(layout) else ProjectSearch if pools_of(layout) else None
        if method:
            return _by_the_means(layout, method)
    return [Phase(GraphSearch, 1.0)]


def _is_all_lone(layout: Layout) -> bool:
    return int(layout.derived(lone_tasks).sum()) + len(layout.underway) == len(layout.tasks)


def _suits_musters(layout: Layout) -> bool:
    return not layout.is_tiny and runs_round_the_clock(layout) and can_muster(layout)


def _by_the_means(layout: Layout, method: Method) -> list[Phase]:
    """The searches for a short makespan see only the means, so with estimates a general one has the last word."""
    if is_certain(layout):
        return [Phase(method, 1.0)]
    return [Phase(method, 0.3), Phase(general_method(layout, Stance()), 0.7, 0.3)]
