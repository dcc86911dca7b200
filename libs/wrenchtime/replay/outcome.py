"""What a replay comes to. Times are minutes after the site's origin."""

from wrenchtime.domain.fields import Record
from wrenchtime.domain.plans import Unplanned


class Executed(Record):
    """A crew's time on a task. Only a task that was interrupted or handed over has several."""

    task: str
    technicians: tuple[str, ...]
    start: float
    finish: float
    paused: bool
    """Whether it was left unfinished."""
    late_by: float
    penalty: float
    mode: int | None = None
    trainees: tuple[str, ...] = ()
    call_outs: tuple[str, ...] = ()
    """Those who were called in for it."""


class Totals(Record):
    weighted_tardiness: float
    late_tasks: int
    reassigned: int
    """How often an order that had been sent was taken from a technician."""
    tasks: int
    unfinished: int
    labour: float
    """The technicians' working minutes."""
    breakdown_wait: float
    """The mean minutes from a breakdown's report to the start of its repair."""
    downtime: float = 0.0
    """The minutes of production that were lost, summed over the assets."""
    overtime: float = 0.0
    call_outs: int = 0
    cost: float = 0.0
    """The weighted tardiness, and what the downtime, the call-outs and the reassignments cost."""


class Outcome(Record):
    strategy: str
    site: str
    origin: str
    seed: int
    executed: tuple[Executed, ...]
    unfinished: tuple[Unplanned, ...]
    totals: Totals
