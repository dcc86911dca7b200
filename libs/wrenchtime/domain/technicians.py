"""The people who do the work."""

import math
from typing import Annotated, Any, Self

from pydantic import BeforeValidator, model_validator

from wrenchtime.domain.calendars import Period, Shift
from wrenchtime.domain.estimates import Estimate, PaceEstimate
from wrenchtime.domain.fields import Amount, Id, Input, Level, Text, listed
from wrenchtime.domain.on_call import OnCall
from wrenchtime.domain.rotas import Roster, Rota
from wrenchtime.domain.time_off import Leave, Wish
from wrenchtime.domain.times import Duration, EndTime

TRAINEE, AUTONOMOUS, TRAINER = 1, 2, 3
GRACE = 0.1
"""Nobody loses a level before they have faded this much, or one held exactly would be gone in the first idle minute."""
NORMAL_PACE = Estimate.exactly(1.0)


class Skill(Input):
    level: Level = AUTONOMOUS
    pace: PaceEstimate = NORMAL_PACE
    until: EndTime | None = None
    """When its certificate runs out."""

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
    rota: Rota | None = None
    roster: Roster | None = None
    stay_on: Duration = 0
    on_call: OnCall | None = None
    absences: tuple[Period, ...] = ()
    overtime: tuple[Period, ...] = ()
    base: Id | None = None
    hourly_cost: Amount = 0
    learning: Learning | None = None
    leave: tuple[Leave, ...] = ()
    wishes: tuple[Wish, ...] = ()

    @model_validator(mode="after")
    def _has_one_pattern(self) -> Self:
        if self.shifts and self.rota:
            raise ValueError('has both "shifts" and a "rota"; keep one, and put single dates in "roster"')
        return self

    @property
    def has_hours(self) -> bool:
        """Whether their time at work is limited to shifts. One who is only on call has hours, and no shift."""
        return bool(self.shifts or self.rota or self.on_call) or self.roster is not None

    @property
    def always_at_work(self) -> bool:
        return not self.has_hours and not self.absences

    def certified_until(self, skill: str | None) -> float:
        """The minute by which their work in a skill must end."""
        until = self.skills[skill].until if skill in self.skills else None
        return math.inf if until is None else until

    def level(self, skill: str) -> float:
        return self.skills[skill].level if skill in self.skills else 0.0

    def has(self, skill: str | None, level: float) -> bool:
        """Whether they may do work that needs a skill at a level."""
        return skill is None or self.level(skill) >= level

    def pace(self, skill: str | None) -> Estimate:
        return self.skills[skill].pace if skill in self.skills else NORMAL_PACE
