"""The people who do the work."""

from typing import Annotated, Any

from pydantic import BeforeValidator, Field, model_validator

from wrenchtime.domain.calendars import Period, Shift
from wrenchtime.domain.estimates import Estimate, PaceEstimate
from wrenchtime.domain.fields import Amount, Id, Input, Level, Text, listed
from wrenchtime.domain.time_off import Leave, Wish

TRAINEE, AUTONOMOUS, TRAINER = 1, 2, 3
GRACE = 0.1
"""Nobody loses a level before they have faded this much, or one held exactly would be gone in the first idle minute."""
NORMAL_PACE = Estimate.exactly(1.0)


class Skill(Input):
    level: Level = AUTONOMOUS
    pace: PaceEstimate = NORMAL_PACE

    @model_validator(mode="before")
    @classmethod
    def _a_level_alone(cls, given: Any) -> Any:
        return {"level": given} if type(given) in (int, float) else {} if given is None else given


def _names_alone(given: Any) -> Any:
    given = listed(given)
    if isinstance(given, list) and all(isinstance(name, str | int) for name in given):
        return {name: {} for name in given}
    return given


class Learning(Input):
    """Levels an hour, while working in a skill and while not."""

    gain: Amount = 0
    loss: Amount = 0

    def level_after(self, level: float, idle: float, practised: float) -> float:
        """After minutes away from a skill, and then minutes of work in it."""
        return min(TRAINER, max(0.0, level - self.loss * idle / 60) + self.gain * practised / 60)


class Technician(Input):
    id: Id
    name: Text | None = None
    skills: Annotated[dict[Id, Skill], BeforeValidator(_names_alone)] = {}
    shifts: tuple[Shift, ...] = ()
    absences: tuple[Period, ...] = ()
    overtime: tuple[Period, ...] = ()
    base: Id | None = None
    hourly_cost: Amount = 0
    learning: Learning | None = None
    leave: tuple[Leave, ...] = Field((), max_length=200)
    wishes: tuple[Wish, ...] = Field((), max_length=200)

    def level(self, skill: str) -> float:
        return self.skills[skill].level if skill in self.skills else 0.0

    def has(self, skill: str | None, level: float) -> bool:
        """Whether they may do work that needs a skill at a level."""
        return skill is None or self.level(skill) >= level

    def pace(self, skill: str | None) -> Estimate:
        return self.skills[skill].pace if skill in self.skills else NORMAL_PACE
