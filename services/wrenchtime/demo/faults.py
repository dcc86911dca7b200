"""What goes wrong in the plant. The filler never does: it is left for the breakdown that the user reports."""

from datetime import datetime
from typing import Any, NamedTuple

ID_PREFIX = "BD-"


class Report(NamedTuple):
    """An event that the plant sends. With no time, it happens now."""

    type: str
    data: dict[str, Any]
    time: datetime | None = None


class Fault(NamedTuple):
    asset: str
    title: str
    skill: str
    duration: list[int]

    def report(self, time: datetime) -> Report:
        return Report("breakdown.reported", {"task": f"{ID_PREFIX}{time:%m%d-%H%M%S}", **self._asdict()}, time)


# Short enough to begin and end while one watches.
STOPPAGES = (
    Fault("capper", "Cap chute blocked", "mechanical", [4, 6, 8, 14]),
    Fault("rinser", "Bottle jam at the infeed", "mechanical", [3, 5, 7, 12]),
    Fault("labeller", "Labels drift off centre", "controls", [5, 8, 10, 18]),
    Fault("palletiser", "Gripper loses pressure", "hydraulics", [6, 9, 12, 20]),
    Fault("conveyor", "Drive tripped on overload", "electrical", [3, 5, 8, 14]),
    Fault("wrapper", "Film does not seal", "electrical", [5, 8, 10, 16]),
)

# Long enough to upset the plan, so that there is something to decide.
FAILURES = (
    Fault("capper", "Capper gearbox seized", "mechanical", [45, 60, 75, 120]),
    Fault("conveyor", "Conveyor motor burnt out", "electrical", [40, 55, 70, 110]),
    Fault("palletiser", "Lift cylinder leaks", "hydraulics", [40, 50, 65, 100]),
    Fault("labeller", "Label servo faults", "controls", [35, 50, 60, 100]),
)
