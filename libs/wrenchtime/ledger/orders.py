"""What technicians have been told, and what waits to be told to them, as it is stored."""

from typing import NamedTuple

from wrenchtime.domain.estimates import DurationEstimate
from wrenchtime.domain.fields import Record
from wrenchtime.ledger.outputs import Notice


class OrderLeg(NamedTuple):
    """One crew's part of an order."""

    technicians: tuple[str, ...]
    start: float
    finish: float


class Order(Record):
    """What a task's crew was last told."""

    technicians: tuple[str, ...]
    start: float
    finish: float
    duration: DurationEstimate
    wording: str
    """A digest of the task's text."""
    mode: int | None = None
    trainees: tuple[str, ...] = ()
    travel: dict[str, float] = {}
    legs: tuple[OrderLeg, ...] = ()
    """Of work that is handed over. The first is that of `technicians`."""
    call_outs: tuple[str, ...] = ()
    called_at: float | None = None
    """When those `call_outs` were made."""
    overdue: int = 0
    """How often in a row it was put off only after its start had passed."""
    behind: tuple[str, ...] = ()
    """Those who still have older times than these. They are told when it becomes their next job."""

    @property
    def crews(self) -> tuple[OrderLeg, ...]:
        return self.legs or (OrderLeg(self.technicians, self.start, self.finish),)

    @property
    def people(self) -> tuple[str, ...]:
        people = self.technicians + self.trainees
        later = (name for leg in self.legs for name in leg.technicians)
        return tuple(dict.fromkeys((*people, *later))) if self.legs else people

    def leg_of(self, name: str) -> int:
        """The number of their first leg. A trainee goes with the first crew."""
        return next((number for number, leg in enumerate(self.legs) if name in leg.technicians), 0)


class Digest(Record):
    """The messages that wait to go to one person's chat, SMS or e-mail."""

    notices: tuple[Notice, ...]
    due: float
    """When to look at them again."""


class CrewReason(Record):
    """Why work that has started was given to its crew."""

    technicians: tuple[str, ...]
    text: str
