"""A plan, the situation that it is made in, and what it comes to."""

from functools import lru_cache
from typing import Self

from pydantic import Field

from wrenchtime.domain.fields import Record
from wrenchtime.domain.time_off import TimeOff

Corners = tuple[float, float, float, float]


class Step(Record):
    """One task's place in a plan, or with `time_off` and an empty `task`, that of a leave or a wish."""

    task: str
    technicians: tuple[str, ...] = ()
    equipment: dict[str, tuple[int, ...]] = Field(default_factory=dict)
    """The units that it holds, counted from 1. The engine picks those that are not given."""
    mode: int | None = None
    """Counted from 0. If a task has modes and this is not given, the engine picks one that the crew can do."""
    trainees: tuple[str, ...] = ()
    held_start: float | None = None
    """The minute before which the plan does not let it start, though it could."""
    time_off: TimeOff | None = Field(None, exclude_if=lambda given: given is None)
    handovers: tuple[tuple[str, ...], ...] = Field((), exclude_if=lambda given: not given)
    """The crews that take the task over from `technicians`, in turn."""
    call_outs: tuple[str, ...] = Field((), exclude_if=lambda given: not given)
    """The technicians who are called in for it."""

    @property
    def people(self) -> tuple[str, ...]:
        return (*self.technicians, *self.trainees)

    @property
    def is_plain(self) -> bool:
        """Whether it says no more than who does the task, and with which units."""
        return (
            self.mode is None
            and not self.trainees
            and self.held_start is None
            and not (self.handovers or self.call_outs)
        )

    def shares_anything_with(self, other: "Step") -> bool:
        """Whether the two need the same technician or the same unit of equipment."""
        units = (set(held).intersection(other.equipment.get(kind, ())) for kind, held in self.equipment.items())
        return not set(self.people).isdisjoint(other.people) or any(units)


def plain_step(task: str, technicians: tuple[str, ...], equipment: dict[str, tuple[int, ...]]) -> Step:
    """One plan after another has nearly the same steps, and sharing them is much quicker than making them."""
    return Step(task=task, technicians=technicians, equipment=equipment) if equipment else _bare_step(task, technicians)


@lru_cache(maxsize=25_000)
def _bare_step(task: str, technicians: tuple[str, ...]) -> Step:
    return Step(task=task, technicians=technicians, equipment={})


Plan = tuple[Step, ...]
"""Each technician and each unit of equipment takes its tasks in this order."""


class Steadiness(Record):
    """The price of moving a task's start by more than `tolerance` from where the current plan has it."""

    tolerance: float
    price: float
    start: float | None = None
    """The start that its crew was told. With none, where the current plan has it."""
    crew_price: float = 0.0
    """Of giving it to another crew, on top of `reassign_cost`."""


class Position(Record):
    """Where a technician last was. They may be `travelled` working minutes on their way to `bound_for`."""

    location: str | None
    bound_for: str | None = None
    travelled: float = 0.0


class Team(Record):
    """Who a technician has worked with in the shift that is running. Alone, they are its only member."""

    members: tuple[str, ...]
    until: float


class Situation(Record):
    """What a running day adds to a site."""

    now: float = 0.0
    """Nothing is worked on before this minute."""
    underway: dict[str, tuple[str, ...]] = {}
    """Work in progress and its real crew. It goes on from `now`, before all else; its duration is what remains."""
    held: dict[str, tuple[str, ...]] = {}
    """The technicians from whom taking a task counts as reassigning it."""
    steady: dict[str, Steadiness] = {}
    urgency: float = 0.0
    """The price of each weighted minute until corrective work is done, late or not."""
    haste: float = 0.0
    """The price of each minute until any task is done."""
    time_values: dict[str, float] = {}
    """By technician, the price of each working minute: time that the next breakdown may need."""
    levels_stand: bool = False
    """Whether who may do what goes by the site's levels alone, however they would rise or fade within the plan."""
    trainees: dict[str, tuple[str, ...]] = {}
    """Of the work that is underway."""
    positions: dict[str, Position] = {}
    """By technician. One who has none is at their base."""
    teams: dict[str, Team] = {}
    """By technician, under `fixed_teams`."""
    waited: dict[str, float] = {}
    """By task, the minutes that its crew has already waited for access."""
    called: dict[str, float] = {}
    """By technician, the minute at which they were called in, while that call-out lasts."""
    down: dict[str, tuple[str, ...]] = {}
    """By work order that has begun, the assets that it keeps down from `now` until its last finish."""
    promised: tuple[TimeOff, ...] = ()
    """Leave and wishes that have been granted, and stand."""


class CrewLeg(Record):
    """One crew's part of a task that is handed over."""

    technicians: tuple[str, ...]
    start: Corners
    finish: Corners
    planned_start: str
    planned_finish: str
    likely_start: float
    likely_finish: float


class Assignment(Step):
    """A step with its times. Numbers are minutes after the origin."""

    start: Corners
    finish: Corners
    planned_start: str
    planned_finish: str
    likely_start: float
    likely_finish: float
    on_time: float
    on_time_chance: float | None
    late_by: float = Field(description="Minutes by which the likely finish is after the mean due date, or 0.")
    pin_missed: bool
    travel: dict[str, float] = Field(default_factory=dict, description="By technician, minutes on the way to it.")
    wait: float = Field(0.0, description="The likely minutes that its crew waits for access, before the start.")
    around: tuple[TimeOff, ...] = Field(
        (),
        exclude_if=lambda given: not given,
        description="Offline, time off that the plan grants, so that the assignments alone give it back.",
    )
    legs: tuple[CrewLeg, ...] = Field(
        (), exclude_if=lambda given: not given, description="Each crew and its times, if the task is handed over."
    )

    def by_crew(self) -> list[Self]:
        """Itself, or if it is handed over, one with the technicians and times of each leg."""
        return [self.model_copy(update=dict(leg)) for leg in self.legs] or [self]

    def step(self) -> Step:
        step = plain_step(self.task, self.technicians, self.equipment)
        if self.is_plain:
            return step
        choices = {"mode": self.mode, "trainees": self.trainees, "held_start": self.held_start}
        rare = {"handovers": self.handovers, "call_outs": self.call_outs}
        return step.model_copy(update=choices | {name: value for name, value in rare.items() if value})


NO_ROOM = "beside the other work, no crew that could do it has enough working time left"


class Unplanned(Record):
    task: str
    reason: str
    held: bool = Field(False, exclude_if=lambda given: not given, description="It waits for a hold to end.")


class Scores(Record):
    cost: float
    weighted_tardiness: Corners
    robustness: float
    late_tasks: int
    load_deviation: float
    reassigned: int
    makespan: Corners
    tardiness_p50: float | None
    tardiness_p90: float | None
    downtime: float = 0.0
    overtime: float = 0.0
    labour_cost: float = 0.0
    training_time: float = 0.0
    time_off: float = 1.0
    levelling_index: float | None = None
    desirability: float | None = None


class ProjectOutcome(Record):
    """A project's planned tasks, taken together."""

    id: str
    start: Corners
    finish: Corners
    planned_start: str
    planned_finish: str
    on_time: float
    late_by: float
    unplanned: int
    """How many of its open tasks the plan leaves out. They are not in its times."""


class Option(Record):
    id: str
    recommended: bool
    scores: Scores
    assignments: tuple[Assignment, ...]
    unplanned: tuple[Unplanned, ...]
    warnings: tuple[str, ...]
    time_off: tuple[TimeOff, ...] = ()
    projects: tuple[ProjectOutcome, ...] = ()
    levels: dict[str, dict[str, float]] = {}
    """Of each technician who learns, at the likely end of the plan."""

    def plan(self) -> Plan:
        granted = (Step(task="", time_off=each) for each in self.time_off if each.granted)
        return (*(assignment.step() for assignment in self.assignments), *granted)


class Result(Record):
    """What `wrenchtime plan` and `wrenchtime score` give."""

    site: str
    origin: str
    options: tuple[Option, ...]
