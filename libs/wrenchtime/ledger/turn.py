"""One turn of the planner: a working copy of a site's state, and what is to leave with its commit."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any

from wrenchtime.domain.site import Site
from wrenchtime.domain.tasks import Task
from wrenchtime.ledger.outputs import Candidates, Notice, Outcome, Reply
from wrenchtime.ledger.records import Entry, TaskRecord
from wrenchtime.ledger.state import Need, SiteState

CAUSES_KEPT = 20
TEXT_FIELDS = frozenset({"title", "notes", "links"})
"""They reach the technician, and have no bearing on the plan."""


@dataclass
class Turn:
    state: SiteState
    now: float
    causes: tuple[str, ...] = ()
    """The ids of the events that are being acted on."""
    prompted_at: float | None = None
    """When the first of the events came in that this turn acts on."""
    shaken: bool = False
    """Whether the schedule's times no longer follow from the state."""
    reworded: dict[str, tuple[str, ...]] = field(default_factory=dict)
    """Tasks of which only the text has changed, each with the events that changed it."""
    freed: set[str] = field(default_factory=set)
    """Tasks that are to leave the schedule, because their technician is away."""
    closed: set[str] = field(default_factory=set)
    log: list[Entry] = field(default_factory=list)
    outcomes: list[Outcome] = field(default_factory=list)
    notices: list[Notice] = field(default_factory=list)
    replies: list[Reply] = field(default_factory=list)
    candidates: Candidates | None = None
    unevaluated_rounds: int = 0
    settled: bool = False
    """Whether a round has ended in it."""

    @property
    def site(self) -> Site:
        return self.state.site

    def fork(self) -> "Turn":
        """A turn in which to try something out."""
        return Turn(
            self.state.copy(), self.now, self.causes, self.prompted_at, shaken=self.shaken, freed=set(self.freed)
        )

    def merge(self, fork: "Turn") -> None:
        """Keeps what was tried."""
        self.state, self.shaken, self.freed = fork.state, fork.shaken, fork.freed
        self.closed |= fork.closed
        self.reworded |= fork.reworded
        self.replies += fork.replies
        self.log += fork.log
        self.outcomes += fork.outcomes
        self.notices += fork.notices

    @contextmanager
    def because_of(self, causes: Iterable[str]) -> Iterator[None]:
        outer, self.causes = self.causes, tuple(causes)
        try:
            yield
        finally:
            self.causes = outer

    def prompted(self, at: float) -> None:
        self.prompted_at = min(at, self.now if self.prompted_at is None else self.prompted_at)

    def ask_for_round(self) -> None:
        since = self.prompted_at if self.causes and self.prompted_at is not None else self.now
        need = self.state.planning.need or Need(count=0, since=since, causes=())
        causes = merge_causes(need.causes, self.causes)
        self.state.update_planning(need=Need(count=need.count + 1, since=need.since, causes=causes))

    def task_changed(self, task: str, fields: Iterable[str]) -> None:
        changed = set(fields)
        if changed and changed <= TEXT_FIELDS:
            self.reworded[task] = merge_causes(self.reworded.get(task, ()), self.causes)
        else:
            self.need_plan(task)

    def need_plan(self, task: str | None = None) -> None:
        """Something changed about a task or, with none, about the whole site."""
        self.ask_for_round()
        # A task that is merely new leaves the schedule true until it is planned.
        record = None if task is None else self.state.record(task)
        if record is None or record.marks or task in self.state.schedule.tasks:
            self.shaken = True
        self._let_decisions_lapse(task, record)

    def _let_decisions_lapse(self, task: str | None, record: TaskRecord | None) -> None:
        before = self.state.planning.decisions
        if before.kept or before.declined or before.undisturbed:
            freed = record.marks[-1].technicians if record and record.closed else ()
            self.state.update_planning(decisions=before.after_news_of(task, freed))
            self.shaken |= self.state.planning.decisions.declined != before.declined

    def note(self, record: TaskRecord, kind: str, text: str, by: str | None = None) -> TaskRecord:
        """Stores a record with a new line in its history."""
        record = record.noted(Entry(at=self.now, kind=kind, text=text, causes=self.causes, by=by))
        self.state.put(record)
        return record

    def write_log(self, kind: str, text: str, **details: Any) -> None:
        self.log.append(Entry(at=self.now, kind=kind, text=text, causes=self.causes, **details))


def merge_causes(*groups: tuple[str, ...]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(cause for group in groups for cause in group))[-CAUSES_KEPT:]


def mode_name(task: Task, mode: int | None) -> str | None:
    return task.modes[mode].name if mode is not None and mode < len(task.modes) else None


def mode_in_words(task: Task, mode: int) -> str:
    """Such as `mode 1` or `the mode "with the hoist"`."""
    return f'the mode "{name}"' if (name := mode_name(task, mode)) else f"mode {mode}"


def names(people: Iterable[str]) -> str:
    """Such as `T1`, `T1 and T2` or `T1, T2 and T3`."""
    *others, last = [*people] or ["nobody"]
    return f"{', '.join(others)} and {last}" if others else last
