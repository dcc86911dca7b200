"""Readies the kernels that a running day needs: first those for plain sites, and then, while it works, the rest."""

from wrenchtime.engine.methods import LIST_METHODS, sketch_methods
from wrenchtime.engine.warmup import load_search, warm_up


def warm_up_planner() -> None:
    for method in sketch_methods("cost"):
        load_search(method)
    # Last, as on a first start an evaluator has compiled these meanwhile.
    warm_up(search=False)


def warm_up_planner_fully() -> None:
    """What a running day is likeliest to ask for comes first."""
    warm_up_evaluator_fully()
    for method in LIST_METHODS:
        load_search(method)
    warm_up(workforce=True)


def warm_up_evaluator() -> None:
    warm_up(search=False)


def warm_up_evaluator_fully() -> None:
    warm_up(search=False, workforce=True)
