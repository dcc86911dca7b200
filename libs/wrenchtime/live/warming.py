"""Readies the kernels that a running day needs. Those for shortest makespans are left to the first `plan` that asks."""

from wrenchtime.engine.graph.search import GraphSearch
from wrenchtime.engine.queues.search import QueueSearch
from wrenchtime.engine.warmup import load_search, warm_up


def warm_up_planner() -> None:
    """The search comes first, so that on a first start an evaluator compiles the rest meanwhile."""
    load_search(GraphSearch)
    load_search(QueueSearch)
    warm_up(search=False)
