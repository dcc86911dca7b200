"""All that is stored about a running site. Times are minutes after its origin."""

import copy
from collections.abc import Collection
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple, Self

from pydantic import TypeAdapter

from wrenchtime.domain.calendars import Period
from wrenchtime.domain.events import Event
from wrenchtime.domain.fields import Record
from wrenchtime.domain.plans import Assignment, Option, Plan, Scores
from wrenchtime.domain.site import Site
from wrenchtime.domain.tasks import Task
from wrenchtime.domain.time_off import TimeOff
from wrenchtime.ledger.experience import Breakdowns, Job, Paces
from wrenchtime.ledger.orders import CrewReason, Digest
from wrenchtime.ledger.people import Answers, Journey, Levels, Whereabouts
from wrenchtime.ledger.plant import Occurrence, Readings, Spelling, Stock
from wrenchtime.ledger.records import TaskRecord

_NO_CORNERS = (0.0, 0.0, 0.0, 0.0)
NO_WORK = Option(
    id="1",
    recommended=True,
    scores=Scores(
        cost=0,
        weighted_tardiness=_NO_CORNERS,
        robustness=1,
        late_tasks=0,
        load_deviation=0,
        reassigned=0,
        makespan=_NO_CORNERS,
        tardiness_p50=0,
        tardiness_p90=0,
    ),
    assignments=(),
    unplanned=(),
    warnings=(),
)


class Absence(Record):
    period: Period
    stamp: float
    round: int
    """The last round that began without knowing of it."""


class Presence(Record):
    """A technician's reported absences and returns, kept apart from the site file so that no file undoes them."""

    absences: tuple[Absence, ...] = ()
    returns: tuple[float, ...] = ()
    withdrawn: tuple[Period, ...] = ()
    """Absences in the site file that an event has taken back."""


class EarlyEvents(Record):
    """Events that wait for their task to be reported, or to get a crew."""

    events: tuple[Event, ...]


class Listing(Record):
    """The tasks in the last site file that listed any."""

    tasks: tuple[str, ...] = ()


class Schedule(Record):
    """The approved plan, with its times as of `timed_at`."""

    version: int
    option: Option
    timed_at: float
    evaluated: bool
    """False if the plan was approved without an evaluator's answer."""
    journeys: dict[str, Journey] = {}
    waiting_since: dict[str, float] = {}
    """By task, when its crew began to wait for access."""

    def with_(self, **parts: object) -> "Schedule":
        """With other parts in its option. Unlike `model_copy`, it leaves the cached look-ups behind."""
        fields = {name: getattr(self, name) for name in self.model_fields_set}
        fields["option"] = self.option.model_copy(update=parts)
        return Schedule.model_construct(**fields)

    @cached_property
    def by_task(self) -> dict[str, Assignment]:
        return {assignment.task: assignment for assignment in self.option.assignments}

    @cached_property
    def obstacles(self) -> dict[str, str]:
        return {each.task: each.reason for each in self.option.unplanned}

    @cached_property
    def plan(self) -> Plan:
        return self.option.plan()

    @cached_property
    def held(self) -> set[str]:
        return {each.task for each in self.option.unplanned if each.held}

    @cached_property
    def tasks(self) -> set[str]:
        """Those that it plans, and those that it says cannot be done."""
        return {*self.by_task, *self.obstacles}


class Choice(Record):
    """What approving an option does."""

    plan: Plan
    pauses: tuple[str, ...]
    """Work in progress that it takes its crew off."""
    placed: tuple[str, ...]
    """The tasks that it gives to somebody new."""
    refused: tuple[TimeOff, ...] = ()
    """The leave and wishes that its search did not grant."""


_CHOICES = TypeAdapter(dict[str, Choice])


class Offer(Record):
    """A proposal's choices by option id. Many are kept and one at most is opened, so they stay packed."""

    packed: str
    costs: dict[str, float] = {}

    @classmethod
    def of(cls, choices: dict[str, Choice], costs: dict[str, float]) -> Self:
        return cls(packed=_CHOICES.dump_json(choices, exclude_defaults=True).decode(), costs=costs)

    def choices(self) -> dict[str, Choice]:
        return _CHOICES.validate_json(self.packed)


class ProposedOption(Option):
    summary: str
    changes: tuple[str, ...]
    disturbed: tuple[str, ...]


class Proposal(Record):
    id: str
    options: tuple[ProposedOption, ...]
    evaluated: bool
    since: float
    """The time of the oldest undecided change."""
    told_at: float
    causes: tuple[str, ...]


class Need(Record):
    """Changes that no round has seen yet."""

    count: int
    since: float
    """When the first of them came in."""
    causes: tuple[str, ...]


class Round(Record):
    """One search, whose candidates are with the evaluators."""

    number: int
    began: float
    due: float
    """When the planner stops waiting for the evaluators."""
    need: Need
    candidates: tuple[Plan, ...]
    released: tuple[str, ...]
    """Work in progress that the candidates were free to pause."""


class Kept(Record):
    """The price of giving a task to another crew than a manager chose, and with `place`, of moving it in time."""

    price: float
    place: bool = False


class Decisions(Record):
    """What managers have decided against the planner's advice."""

    kept: dict[str, Kept] = {}
    declined: dict[str, tuple[str, ...]] = {}
    """Work that is set aside, with the crew that was proposed for it."""
    undisturbed: bool = False
    """Whether nothing has happened since the last decision."""

    def after_news_of(self, task: str | None, freed: Collection[str]) -> "Decisions":
        """News of a task bears on that task, and on work that was declined for the people whom it has `freed`.

        News of the whole site bears on all declined work.
        """
        return Decisions(
            kept={name: each for name, each in self.kept.items() if name != task},
            declined={
                name: crew
                for name, crew in self.declined.items()
                if task not in (None, name) and not {*crew} & {*freed}
            },
        )


class Planning(Record):
    """Where the planner stands."""

    need: Need | None = None
    round: Round | None = None
    rounds: int = 0
    last_began: float | None = None
    awaits_chances: int | None = None
    """A round whose plan was approved before the evaluators had scored it."""
    failed_rounds: int = 0
    """Searches in a row that ran out of time or memory."""
    left_overnight: tuple[str, ...] = ()
    """Started repairs whose end of shift has been noticed."""
    crowded_out: tuple[str, ...] = ()
    """Tasks that could each be done, but for which the last search found no room."""
    filed_absences: dict[str, tuple[Absence, ...]] = {}
    """The latest that a site file added for each technician."""
    next_jobs: dict[str, str] = {}
    """By technician, when orders last went out."""
    settles_by: float | None = None
    """After a load, when orders go out at the latest."""
    decisions: Decisions = Decisions()
    expiring: tuple[str, ...] = ()
    """The certificates of whose end managers have been told."""
    slip: float = 0.0
    """How far the clock has pushed the plan since the last round."""
    polish_at: float | None = None
    fruitless_polishes: int = 0
    polished_rounds: int = 0
    """Rounds in a row that polishing has opened."""
    swept_at: float | None = None
    review_levels_at: float | None = None
    suggestions: int = 0
    """How many levels have been suggested."""

    @property
    def busy(self) -> bool:
        return self.need is not None or self.round is not None


class Staffed(NamedTuple):
    """A site with what has been reported, confirmed and promised of its people, and what that was worked out from."""

    filed: Site
    presence: dict[str, Presence]
    levels: dict[str, Levels]
    answers: Answers
    before_time_off: Site
    site: Site


def is_same_task(one: Task | None, other: Task) -> bool:
    """Equality alone overlooks which fields were given, and a `crew` that is left out is the planner's to choose."""
    if one is other or one is None:
        return one is other
    return (
        one == other and one.model_fields_set == other.model_fields_set and (not one.modes or one.modes is other.modes)
    )


class Resident:
    """What the planner has worked out from a site, and may use again. It is only a cache, and checks all it reuses."""

    def __init__(self) -> None:
        self.problem: Any = None
        """The engine's latest."""
        self.tasks: dict[str, tuple[TaskRecord, Task]] = {}
        """By id, a record and its task as the engine was shown it."""
        self.tasks_rest_on: tuple[object, ...] = ()


@dataclass
class SiteState:
    """Its records are frozen, so a copy is cheap and what changed shows by identity."""

    site: Site
    """The last site file, without its tasks and plan."""
    schedule: Schedule
    planning: Planning = field(default_factory=Planning)
    proposal: Proposal | None = None
    listing: Listing = field(default_factory=Listing)
    breakdowns: Breakdowns = field(default_factory=Breakdowns)
    answers: Answers = field(default_factory=Answers)
    open: dict[str, TaskRecord] = field(default_factory=dict)
    closed: dict[str, TaskRecord] = field(default_factory=dict)
    presence: dict[str, Presence] = field(default_factory=dict)
    early: dict[str, EarlyEvents] = field(default_factory=dict)
    occurrences: dict[str, Occurrence] = field(default_factory=dict)
    stock: dict[str, Stock] = field(default_factory=dict)
    unlisted: dict[str, Spelling] = field(default_factory=dict)
    meters: dict[str, Readings] = field(default_factory=dict)
    offers: dict[str, Offer] = field(default_factory=dict)
    paces: dict[str, Paces] = field(default_factory=dict)
    jobs: dict[str, Job] = field(default_factory=dict)
    levels: dict[str, Levels] = field(default_factory=dict)
    whereabouts: dict[str, Whereabouts] = field(default_factory=dict)
    digests: dict[str, Digest] = field(default_factory=dict)
    crew_reasons: dict[str, CrewReason] = field(default_factory=dict)
    staffed: Staffed | None = field(default=None, compare=False, repr=False)
    """Not stored: it saves working the same out for every event."""
    resident: Resident = field(default_factory=Resident, compare=False, repr=False)
    """Not stored. Copies of a state share it."""
    old_layout: bool = field(default=False, compare=False, repr=False)
    """Not stored: whether it was read from keys that hold its schedule in one piece."""

    @classmethod
    def empty(cls, site: Site, now: float) -> Self:
        schedule = Schedule(version=0, option=NO_WORK, timed_at=now, evaluated=True)
        return cls(site.with_(tasks=(), plan=(), time_off=()), schedule, breakdowns=Breakdowns(since=now))

    def copy(self) -> Self:
        twin = copy.copy(self)
        vars(twin).update({name: part.copy() for name, part in vars(self).items() if isinstance(part, dict)})
        twin.old_layout = False
        return twin

    def record(self, task: str) -> TaskRecord | None:
        return self.open.get(task) or self.closed.get(task)

    def put(self, record: TaskRecord) -> None:
        into, other = (self.closed, self.open) if record.closed else (self.open, self.closed)
        into[record.task.id] = record
        other.pop(record.task.id, None)

    def update_planning(self, **changes: object) -> None:
        self.planning = self.planning.model_copy(update=changes)
