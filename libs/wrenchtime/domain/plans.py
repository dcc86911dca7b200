"""A plan, the situation that it is made in, and what it comes to."""

from pydantic import Field

from wrenchtime.domain.fields import Record

Corners = tuple[float, float, float, float]


class Step(Record):
    """One task's place in a plan."""

    task: str
    technicians: tuple[str, ...] = ()
    equipment: dict[str, tuple[int, ...]] = Field(default_factory=dict)
    """The units that it holds, counted from 1. The engine picks those that are not given."""

    def shares_anything_with(self, other: "Step") -> bool:
        """Whether the two need the same technician or the same unit of equipment."""
        units = (set(held).intersection(other.equipment.get(kind, ())) for kind, held in self.equipment.items())
        return not set(self.technicians).isdisjoint(other.technicians) or any(units)


Plan = tuple[Step, ...]
"""Each technician and each unit of equipment takes its tasks in this order."""


class Steadiness(Record):
    """The price of moving a task's start by more than `tolerance` from where the current plan has it."""

    tolerance: float
    price: float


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

    def step(self) -> Step:
        return Step(task=self.task, technicians=self.technicians, equipment=self.equipment)


NO_ROOM = "beside the other work, no crew that could do it has enough working time left"


class Unplanned(Record):
    task: str
    reason: str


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


class Option(Record):
    id: str
    recommended: bool
    scores: Scores
    assignments: tuple[Assignment, ...]
    unplanned: tuple[Unplanned, ...]
    warnings: tuple[str, ...]

    def plan(self) -> Plan:
        return tuple(assignment.step() for assignment in self.assignments)


class Result(Record):
    """What `wrenchtime plan` and `wrenchtime score` give."""

    site: str
    origin: str
    options: tuple[Option, ...]
