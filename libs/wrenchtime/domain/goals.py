"""What a manager wants of each criterion, and the desirability of Derringer and Suich that follows from it."""

import math
from collections.abc import Mapping
from typing import Annotated, Any, Literal, Self, get_args

from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from wrenchtime.domain.errors import shown, suggestion
from wrenchtime.domain.fields import Amount, Input
from wrenchtime.domain.times import parse_duration

Objective = Literal["cost", "makespan", "robustness", "labour_cost", "training_time", "levelling"]

CRITERIA = (
    "cost",
    "weighted_tardiness",
    "robustness",
    "late_tasks",
    "load_deviation",
    "reassigned",
    "makespan",
    "labour_cost",
    "training_time",
    "time_off",
    "levelling_index",
)
OBJECTIVES: tuple[str, ...] = get_args(Objective)


_SHARES = ("robustness", "time_off")
"""They run from 0 to 1, and more is better. Of the others less is, but a manager may want more or less training."""


def _minutes_if_text(value: Any) -> Any:
    if isinstance(value, str) and value.strip().endswith("%"):
        raise ValueError(f"must be a number, not {shown(value)}; write 90% as 0.9")
    return parse_duration(value) if isinstance(value, str) else value


class Goal(Input):
    """A target above the limit asks for more of a criterion, and one below it for less."""

    target: Annotated[Amount, BeforeValidator(_minutes_if_text)]
    limit: Annotated[Amount, BeforeValidator(_minutes_if_text)]
    weight: Annotated[Amount, Field(gt=0)] = 1

    @model_validator(mode="after")
    def _has_a_direction(self) -> Self:
        if self.target == self.limit:
            raise ValueError('must have a "limit" that differs from its "target", on the worse side of it')
        return self

    def progress(self, value: float) -> float:
        """1 at the target and beyond, 0 at the limit, and below 0 past the limit."""
        return min(1.0, (value - self.limit) / (self.target - self.limit))


def _known_criteria(given: Any) -> Any:
    for name in given if isinstance(given, dict) else ():
        if name not in CRITERIA:
            hint = suggestion(str(name), CRITERIA) or f"; the criteria are {', '.join(CRITERIA)}"
            raise ValueError(f"has an unknown criterion {shown(name)}{hint}")
    return given


def _worth_wanting(goals: dict[str, Goal]) -> dict[str, Goal]:
    for name, goal in goals.items():
        if name in _SHARES and max(goal.target, goal.limit) > 1:
            raise ValueError(f"puts {name} above 1, but it runs from 0 to 1; write 90% as 0.9")
        if name != "training_time" and (goal.target > goal.limit) != (name in _SHARES):
            raise ValueError(f'has a "target" for {name} that is worse than its "limit"; did you swap them?')
    return goals


Goals = Annotated[dict[str, Goal], BeforeValidator(_known_criteria), AfterValidator(_worth_wanting)]


def desirability(goals: Mapping[str, Goal], values: Mapping[str, float]) -> float:
    """The weighted geometric mean of each goal's progress. It is 0 as soon as one limit is reached."""
    weights = sum(goal.weight for goal in goals.values())
    return float(
        math.prod(max(0.0, goal.progress(values[name])) ** (goal.weight / weights) for name, goal in goals.items())
    )


def shortfall(goals: Mapping[str, Goal], values: Mapping[str, float]) -> float:
    """How far past their limits the criteria are. It tells apart plans whose desirability is 0."""
    return sum(goal.weight * max(0.0, -goal.progress(values[name])) for name, goal in goals.items())
