"""Chooses the search that suits a site's structure."""

from collections.abc import Callable

from wrenchtime.engine.arrays import Prices
from wrenchtime.engine.budget import Searcher
from wrenchtime.engine.graph.search import GraphSearch
from wrenchtime.engine.layout import Layout
from wrenchtime.engine.randomness import Generator

Method = Callable[[Layout, Prices, Generator], Searcher]

TINY = 10
"""A site with no more tasks than this is solved long before any budget ends."""


def method_for(layout: Layout, objective: str) -> Method:
    return GraphSearch


METHODS: tuple[Method, ...] = (GraphSearch,)
