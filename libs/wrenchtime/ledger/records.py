"""Everything that is known about one task: its fields, its progress, its work order and its history."""

import math
from collections.abc import Iterator
from itertools import takewhile
from typing import Any, Literal, NamedTuple, Self

from wrenchtime.domain.estimates import DurationEstimate, Estimate
from wrenchtime.domain.events import ProgressEvent, TaskEvent
from wrenchtime.domain.fields import Record
from wrenchtime.domain.tasks import Task
from wrenchtime.ledger.amending import RIVALS, clearing_rivals, overrides_any, with_fields
from wrenchtime.ledger.orders import Order

Progress = Literal["started", "paused", "done", "cancelled"]
Risk = Literal["unplanned", "kept_waiting", "late", "stale", "unqualified"]
Practice = dict[str, dict[str, float]]
"""Working minutes, by technician and skill."""

REPORT, CORRECTION = 0, 1
HISTORY_KEPT = 50
UNDIAGNOSED = Estimate(30, 60, 120, 480)
"""The duration of a breakdown that nobody has looked at."""


class Stamp(NamedTuple):
    """Who may overwrite a field: a correction outranks a report, and within a rank the newer wins."""

    rank: int
    time: float


class Mark(Record):
    """One step of a task's progress."""

    progress: Progress
    at: float
    stamp: float
    """Orders the marks, whatever order they came in."""
    basis: Literal["reported", "assumed", "planner"]
    technicians: tuple[str, ...] = ()
    remaining: DurationEstimate | None = None
    trainees: tuple[str, ...] = ()
    left: dict[str, float] = {}
    """When a trainee left work that went on without them."""
    mode: int | None = None

    @property
    def staying(self) -> tuple[str, ...]:
        return tuple(name for name in self.trainees if name not in self.left) if self.left else self.trainees


class Stint(NamedTuple):
    """A crew's time on a task, from a start to the next mark."""

    technicians: tuple[str, ...]
    start: float
    end: float
    way: Task
    """The task, in the mode in which they worked."""
    trainees: tuple[str, ...] = ()

    @property
    def people(self) -> tuple[str, ...]:
        return self.technicians + self.trainees


class Handover(NamedTuple):
    """When a task's order went to another crew."""

    at: float
    technicians: tuple[str, ...]


class Closing(Record):
    """What finished work came to, in minutes."""

    late_by: float
    labour: float
    practice: Practice = {}
    notes: str | None = None
    """What was done."""


class Entry(Record):
    """A line of history."""

    at: float
    kind: str
    text: str
    causes: tuple[str, ...] = ()
    """The ids of the events behind it. With none, time passing or a manager caused it."""
    task: str | None = None
    by: str | None = None
    changes: tuple[str, ...] = ()


class TaskRecord(Record):
    task: Task
    reported: float
    broke_down: float | None = None
    """When backlog became an emergency. Its downtime and its due date count from then."""
    filed: Task | None = None
    """The task as the last site file gave it."""
    born: float
    """The time of the report behind every field that has no stamp."""
    stamps: dict[str, Stamp] = {}
    marks: tuple[Mark, ...] = ()
    closing: Closing | None = None
    reopened: float | None = None
    """The stamp of its last reopening. An older report of its end does not close it."""
    order: Order | None = None
    revision: int = 0
    told: tuple[str, ...] = ()
    """Everybody who has ever been sent its order."""
    handovers: tuple[Handover, ...] = ()
    """The last few."""
    risks: tuple[Risk, ...] = ()
    alerted: tuple[Risk, ...] = ()
    history: tuple[Entry, ...] = ()

    def with_(self, **fields: Any) -> Self:
        return self.model_copy(update=fields)

    @property
    def reported_at(self) -> float:
        """When the task became known: as its `reported` field says, or else as its first report does."""
        if self.broke_down is not None:
            return self.broke_down
        return self.reported if self.task.reported is None else self.task.reported

    @property
    def progress(self) -> Progress | None:
        return self.marks[-1].progress if self.marks else None

    @property
    def started(self) -> bool:
        return self.progress == "started"

    @property
    def closed(self) -> bool:
        return self.progress in ("done", "cancelled")

    @property
    def has_parts(self) -> bool:
        """Work takes its parts when it begins."""
        return any(mark.progress in ("started", "done") for mark in self.marks)

    @property
    def just_reopened(self) -> bool:
        """Whether nothing has been reported of its progress since it was reopened."""
        return self.reopened is not None and self.progress == "paused" and self.marks[-1].stamp <= self.reopened

    @property
    def unconfirmed(self) -> bool:
        return bool(self.marks) and self.marks[-1].basis == "assumed"

    @property
    def crew_at_work(self) -> tuple[str, ...]:
        return self.marks[-1].technicians if self.started else ()

    @property
    def trainees_at_work(self) -> tuple[str, ...]:
        return self.marks[-1].staying if self.started else ()

    @property
    def mode(self) -> int | None:
        """The one in which it was last started, which what remains of it keeps."""
        starts = (mark for mark in reversed(self.marks) if mark.progress == "started") if self.task.modes else ()
        return next((self._known(mark.mode) for mark in starts), None)

    @property
    def way(self) -> Task:
        """The task in the mode that it was started in. Until then, with all its modes."""
        mode = self.mode
        return self.task if mode is None else self._begun_in(mode)

    def _known(self, mode: int | None) -> int:
        """Its modes may have changed since a start named one."""
        return mode if mode and mode < len(self.task.modes) else 0

    def _begun_in(self, mode: int | None) -> Task:
        """A duration that is given once work has begun is that of the work as it is being done."""
        if not self.task.modes:
            return self.task
        way, corrected = self.task.in_mode(mode), self.stamp_of("duration")
        began = min(mark.stamp for mark in self.marks if mark.progress == "started")
        overrules = corrected >= Stamp(CORRECTION, began) and corrected > self.stamp_of("modes")
        return way.model_copy(update={"duration": self.task.duration}) if overrules else way

    def stints(self) -> Iterator[Stint]:
        for mark, following in zip(self.marks, (*self.marks[1:], None), strict=False):
            if mark.progress == "started":
                end = max(mark.at, following.at) if following else math.inf
                yield Stint(mark.technicians, mark.at, end, self._begun_in(mark.mode), mark.staying)

    @property
    def began_at(self) -> float:
        """When its present crew started. They may have said so more than once."""
        crew = set(self.crew_at_work)
        run = takewhile(lambda mark: mark.progress == "started" and set(mark.technicians) == crew, reversed(self.marks))
        return min(mark.at for mark in run)

    def still_binds(self, field: str) -> bool:
        """Whether a release, a predecessor or a pinned start holds it back. A start overrules what was said before."""
        starts = [mark.stamp for mark in self.marks if mark.progress == "started"]
        return not starts or (not self.started and self.stamp_of(field).time >= starts[-1])

    def stamp_of(self, field: str) -> Stamp:
        if field in self.stamps:
            return self.stamps[field]
        return Stamp(REPORT, self.born if field in self.task.model_fields_set else -math.inf)

    def time_of(self, event: TaskEvent | ProgressEvent) -> float:
        """An event that gives no time is the latest word, even after one from a clock that runs ahead."""
        return max([event.time, *(stamp.time for stamp in self.stamps.values())]) if event.undated else event.time

    def amended(self, fields: dict[str, Any], stamp: Stamp) -> Self:
        """With those of `fields` that nothing newer or of higher rank has set."""
        fields = {name: value for name, value in fields.items() if self._gives_way(name, stamp)}
        if not fields:
            return self
        if fields.get("needs") and "crew" not in fields and self._crew_is_outgrown(fields, stamp):
            fields["crew"] = None
        if self._modes_only_stood_in() and overrides_any(self.task.modes, fields):
            fields = {"modes": ()} | fields
        fields = clearing_rivals(self.task, fields)
        return self.with_(task=with_fields(self.task, fields), stamps=self.stamps | dict.fromkeys(fields, stamp))

    def _gives_way(self, field: str, stamp: Stamp) -> bool:
        rival = RIVALS.get(field)
        outranked = rival is not None and getattr(self.task, rival) and stamp < self.stamp_of(rival)
        return not outranked and stamp >= self.stamp_of(field)

    def _modes_only_stood_in(self) -> bool:
        """Whether its modes are an asset's defaults, and no work has begun in one of them."""
        return self.stamp_of("modes").rank < REPORT and not self.marks

    def _crew_is_outgrown(self, fields: dict[str, Any], stamp: Stamp) -> bool:
        """Whether its `crew` only stood in for a report, or is too small for new `needs`."""
        if "crew" not in self.task.model_fields_set or stamp < self.stamp_of("crew"):
            return False
        too_small = self.task.crew < with_fields(self.task, fields | {"crew": None}).least_crew
        return too_small or self.stamp_of("crew").rank < REPORT

    def noted(self, entry: Entry) -> Self:
        """With one more line of history. The first line is always kept."""
        return self.with_(history=(*self.history[:1], *self.history[1:][2 - HISTORY_KEPT :], entry))

    def last_estimate(self) -> tuple[Estimate, float]:
        """The newest word on how much work there is, and the minute from which work counts against it."""
        for mark in reversed(self.marks):
            if mark.remaining is not None:
                corrected = self.stamp_of("duration") > Stamp(CORRECTION, mark.stamp)
                return (self.way.duration, -math.inf) if corrected else (mark.remaining, mark.at)
        return self.way.duration, -math.inf
