"""What technicians have been told, as it is stored."""

from wrenchtime.domain.estimates import DurationEstimate
from wrenchtime.domain.fields import Record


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
    behind: tuple[str, ...] = ()
    """Those who still have older times than these. They are told when it becomes their next job."""

    @property
    def people(self) -> tuple[str, ...]:
        return self.technicians + self.trainees
