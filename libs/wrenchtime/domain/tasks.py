"""A piece of work, and what it needs."""

from collections.abc import Container
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from wrenchtime.domain.errors import shown
from wrenchtime.domain.estimates import DueEstimate, DurationEstimate, TimeEstimate
from wrenchtime.domain.fields import Amount, Count, Id, Ids, Input, Json, Level, Text, listed
from wrenchtime.domain.links import Links, Overlap, task_of
from wrenchtime.domain.technicians import AUTONOMOUS
from wrenchtime.domain.times import Duration, EndTime, Time
from wrenchtime.domain.ways import Mode, Needs


class Pin(Input):
    """What the planner must leave alone: a task's crew, its start, or both."""

    technicians: Ids = ()
    start: Time | None = None

    @model_validator(mode="after")
    def _pins_something(self) -> Self:
        if not self.technicians and self.start is None:
            raise ValueError('must give "technicians", "start" or both')
        return self


class TaskFields(Input):
    """Any of a task's fields, as an event, an asset's defaults or a routine gives them."""

    kind: Literal["preventive", "corrective"] = "preventive"
    urgency: Literal["emergency", "planned"] = "emergency"
    """Of corrective work."""
    work_order: Id | None = None
    title: Text | None = None
    notes: Text | None = None
    links: Annotated[Json, BeforeValidator(listed)] = None
    asset: Id | None = None
    stops_asset: bool = True
    needs_access: bool = True
    project: Id | None = None
    location: Id | None = None
    skill: Id | None = None
    level: Level = AUTONOMOUS
    needs: Needs = ()
    one_skill_each: bool = False
    modes: tuple[Mode, ...] = ()
    duration: DurationEstimate | None = None
    release: TimeEstimate | None = None
    due: DueEstimate | None = None
    due_working: Duration | None = None
    """What `due: {"working": ...}` is read into: the office hours from the report to the due date."""
    hold: Annotated[Text, Field(min_length=1)] | None = None
    hold_until: EndTime | None = None
    parts: dict[Id, Amount] = Field(default_factory=dict)
    weight: Amount | None = None
    after: Links = ()
    crew: Count = 1
    confirm: bool = False
    equipment: dict[Id, Count] = Field(default_factory=dict)
    split: Literal["any", "breaks", "never"] = "any"
    handover: Duration | None = None
    interruptible: bool = False
    pin: Pin | None = None
    reported: Time | None = None
    actual: Duration | None = None

    @model_validator(mode="before")
    @classmethod
    def _first_mode_stands_in(cls, given: Any) -> Any:
        """A task needs no duration of its own when each of its modes has one."""
        modes = given.get("modes") if isinstance(given, dict) and given.get("duration") is None else None
        if isinstance(modes, list) and modes:
            durations = [mode.get("duration") if isinstance(mode, dict) else None for mode in modes]
            return given if None in durations else given | {"duration": durations[0]}
        return given

    @model_validator(mode="before")
    @classmethod
    def _due_in_working_time(cls, given: Any) -> Any:
        due = given.get("due") if isinstance(given, dict) else None
        if not isinstance(due, dict):
            return given
        if due.keys() != {"working"}:
            raise ValueError(f'has the "due" {shown(due)}; give a time, or working time such as {{"working": "8h"}}')
        return given | {"due": None, "due_working": due["working"]}

    def __eq__(self, other: object) -> bool:
        """A `stops_asset` that is written means more than its default."""
        return (
            isinstance(other, TaskFields)
            and super().__eq__(other)
            and ("stops_asset" in self.model_fields_set) == ("stops_asset" in other.model_fields_set)
        )

    __hash__ = None  # type: ignore[assignment]

    @property
    def corrective(self) -> bool:
        return self.kind == "corrective"

    @property
    def emergency(self) -> bool:
        """Whether it is a breakdown, as against backlog: preventive work and planned repairs."""
        return self.kind == "corrective" and self.urgency == "emergency"

    @property
    def takes_asset_down(self) -> bool:
        """A breakdown does unless it says otherwise. Other work does only if it says so."""
        return (
            self.asset is not None and self.stops_asset and (self.emergency or "stops_asset" in self.model_fields_set)
        )

    @property
    def same_crew_as(self) -> tuple[str, ...]:
        """The predecessors whose crew must do it."""
        return tuple(link.task for link in self.after if isinstance(link, Overlap) and link.same_crew)

    @property
    def predecessors(self) -> tuple[str, ...]:
        return tuple(map(task_of, self.after))

    def after_without(self, tasks: Container[str]) -> tuple[str | Overlap, ...]:
        return tuple(link for link in self.after if task_of(link) not in tasks)

    @property
    def crew_size(self) -> int | None:
        """None if it is for the planner to pick."""
        return None if self.needs and "crew" not in self.model_fields_set else self.crew

    @property
    def least_crew(self) -> int:
        """Its `crew_size`, or if that is open, the fewest who could meet its needs."""
        counts = [need.count for need in self.needs]
        return self.crew if self.crew_size is not None else sum(counts) if self.one_skill_each else max(counts)

    @property
    def overlaps(self) -> tuple[str, ...]:
        """The predecessors that need not be finished before it starts."""
        return tuple(link.task for link in self.after if isinstance(link, Overlap) and link.done < 1)

    @property
    def skills(self) -> tuple[str, ...]:
        """Those that its crew practises."""
        if self.needs:
            return tuple(dict.fromkeys(need.skill for need in self.needs if need.count))
        return () if self.skill is None else (self.skill,)

    def in_mode(self, mode: int | None) -> Self:
        """The task as it is done in one mode, with no choice left. With `needs` it has no `skill`, and so pace 1."""
        chosen = self.modes[mode if mode and mode < len(self.modes) else 0] if self.modes else None
        way = self.model_copy(update=chosen.overrides() | {"modes": ()}) if chosen else self
        return way.model_copy(update={"skill": None}) if way.needs and way.skill else way

    def ways(self) -> list[Self]:
        """The task in each of its modes, or in its only way."""
        return [self.in_mode(mode) for mode in range(len(self.modes) or 1)]

    def given(self) -> dict[str, Any]:
        """The task fields that were written, as against those left at their defaults."""
        names = [name for name in TaskFields.model_fields if name in self.model_fields_set]
        return {name: getattr(self, name) for name in names if name != "duration" or self.duration is not None}


class Task(TaskFields):
    id: Id
    duration: DurationEstimate
    status: Literal["open", "done", "cancelled"] = "open"
