"""The load that a plan puts on people and equipment over time, after Masmoudi and Haït, section 4."""

from wrenchtime.domain.workload.backlog import Kind
from wrenchtime.domain.workload.loads import KINDS, MOST_FORECAST, USUAL_KINDS, Load, loads_of
from wrenchtime.domain.workload.periods import Workload, in_periods, round_step, shortest_step

__all__ = [
    "KINDS",
    "MOST_FORECAST",
    "USUAL_KINDS",
    "Kind",
    "Load",
    "Workload",
    "in_periods",
    "loads_of",
    "round_step",
    "shortest_step",
]
