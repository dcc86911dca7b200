"""The people who do the work."""

from typing import Annotated, Any

from pydantic import BeforeValidator, model_validator

from wrenchtime.domain.calendars import Period, Shift
from wrenchtime.domain.estimates import Estimate, PaceEstimate
from wrenchtime.domain.fields import Id, Input, Level, Text, listed

AUTONOMOUS = 2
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


class Technician(Input):
    id: Id
    name: Text | None = None
    skills: Annotated[dict[Id, Skill], BeforeValidator(_names_alone)] = {}
    shifts: tuple[Shift, ...] = ()
    absences: tuple[Period, ...] = ()
    overtime: tuple[Period, ...] = ()

    def has(self, skill: str | None, level: float) -> bool:
        """Whether they may do work that needs a skill at a level."""
        return skill is None or (self.skills[skill].level if skill in self.skills else 0) >= level

    def pace(self, skill: str | None) -> Estimate:
        return self.skills[skill].pace if skill in self.skills else NORMAL_PACE
