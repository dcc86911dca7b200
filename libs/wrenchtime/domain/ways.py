"""The ways in which a task can be done: what its crew must hold between them, and its modes."""

from typing import Annotated, Any

from pydantic import BeforeValidator, Field, model_validator

from wrenchtime.domain.estimates import DurationEstimate
from wrenchtime.domain.fields import Count, Id, Input, Level, Text, one_or_more
from wrenchtime.domain.technicians import AUTONOMOUS

MOST_NEEDS = MOST_MODES = 50


class Need(Input):
    skill: Id
    level: Level = AUTONOMOUS
    count: Count = 1

    @model_validator(mode="before")
    @classmethod
    def _a_skill_alone(cls, given: Any) -> Any:
        return {"skill": given} if type(given) in (str, int) else given

    def __str__(self) -> str:
        return f"{self.count} with {self.skill} at level {self.level:g}"


Needs = Annotated[tuple[Need, ...], BeforeValidator(one_or_more)]


class Mode(Input):
    """The fields that it gives override the task's."""

    name: Text | None = None
    duration: DurationEstimate | None = None
    crew: Count = 1
    skill: Id | None = None
    level: Level = AUTONOMOUS
    needs: Needs = ()
    one_skill_each: bool = False
    equipment: dict[Id, Count] = Field(default_factory=dict)

    def overrides(self) -> dict[str, Any]:
        fields = {name: getattr(self, name) for name in self.model_fields_set - {"name"}}
        if self.duration is None:
            fields.pop("duration", None)
        return {"needs": ()} | fields if "skill" in fields else fields
