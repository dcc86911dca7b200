"""Readies the kernels that a running day needs. Those for the makespan of projects can wait until it works."""

from wrenchtime.engine.warmup import warm_up


def warm_up_planner() -> None:
    warm_up()


def warm_up_planner_fully() -> None:
    warm_up(makespan=True)


def warm_up_evaluator() -> None:
    warm_up(search=False)
