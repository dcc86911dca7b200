"""Readies the kernels that a running day needs. Those for shortest makespans are left to the first plan that asks.

On a first start the planner and an evaluator compile side by side. Each takes last what the other takes first, and so
finds it in the cache.
"""

from wrenchtime.engine.graph.search import GraphSearch
from wrenchtime.engine.lists.search import ListSearch
from wrenchtime.engine.queues.search import QueueSearch
from wrenchtime.engine.warmup import load_search, warm_up


def warm_up_planner() -> None:
    load_search(GraphSearch)
    load_search(QueueSearch)
    warm_up(search=False, workforce=True)
    load_search(ListSearch)


def warm_up_evaluator() -> None:
    warm_up(search=False)
    load_search(ListSearch)
    warm_up(search=False, workforce=True)
