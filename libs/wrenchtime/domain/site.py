"""A site: its people, assets and work, and the rules that follow from them."""

import re
from collections.abc import Iterable
from datetime import UTC, datetime
from functools import cached_property
from typing import Annotated, Any
from zoneinfo import ZoneInfo

from pydantic import AfterValidator, BeforeValidator, Discriminator, Field, Tag, model_validator

from wrenchtime.domain import spans
from wrenchtime.domain.assets import Asset, Equipment
from wrenchtime.domain.calendars import Date, lay_out
from wrenchtime.domain.errors import shown
from wrenchtime.domain.estimates import Estimate
from wrenchtime.domain.fields import Count, Id, Ids, Input
from wrenchtime.domain.formulas import Formula
from wrenchtime.domain.plans import Assignment
from wrenchtime.domain.policy import Channel, Policy
from wrenchtime.domain.projects import Project
from wrenchtime.domain.routines import Routine
from wrenchtime.domain.sources import Source
from wrenchtime.domain.spans import Span
from wrenchtime.domain.tasks import Task
from wrenchtime.domain.technicians import NORMAL_PACE, Technician
from wrenchtime.domain.time_off import FiledTimeOff
from wrenchtime.domain.times import Clock, Time
from wrenchtime.domain.travel import Leg, Routes

PLAN_FORMS = ("by technician", "as assignments")
CONNECTIONS = ("channels", "sources", "alertmanager")
"""The sections that are about other systems, and have no bearing on the plan."""


def check_site_name(name: str) -> str:
    if not re.fullmatch(r"[\w-]{1,200}", name):
        raise ValueError(f"{shown(name)} may hold only letters, digits, - and _")
    return name


class FiledStep(Input):
    """One of an option's assignments, given back as a site's `plan`. Its times are worked out afresh."""

    task: Id
    technicians: Ids = ()
    equipment: dict[Id, tuple[Count, ...]] = {}
    mode: Count | None = None
    trainees: Ids = ()
    held_start: Time | None = None
    around: tuple[FiledTimeOff, ...] = ()
    """It counts unless the site has a `time_off` of its own."""


_RESULT_FIELDS = {*Assignment.model_fields, "status"} - {*FiledStep.model_fields}


def _without_results(given: Any) -> Any:
    if isinstance(given, dict):
        return {name: value for name, value in given.items() if name not in _RESULT_FIELDS}
    return given


def _plan_form(given: Any) -> str:
    return PLAN_FORMS[isinstance(given, list | tuple)]


FiledPlan = Annotated[
    Annotated[dict[Id, Ids], Tag(PLAN_FORMS[0])]
    | Annotated[tuple[Annotated[FiledStep, BeforeValidator(_without_results)], ...], Tag(PLAN_FORMS[1])],
    Discriminator(_plan_form),
]


class Site(Input):
    """A site file, read. Its ids may dangle: `read_site` checks them, and the live center lives with them."""

    name: Annotated[Id, AfterValidator(check_site_name)] = Field(alias="site")
    timezone: str = "UTC"
    origin: datetime
    holidays: tuple[Date, ...] = ()
    technicians: tuple[Technician, ...] = Field((), max_length=5_000)
    equipment: tuple[Equipment, ...] = Field((), max_length=5_000)
    assets: tuple[Asset, ...] = ()
    tasks: tuple[Task, ...] = Field((), max_length=500_000)
    routines: tuple[Routine, ...] = Field((), max_length=20_000)
    projects: tuple[Project, ...] = Field((), max_length=20_000)
    travel: tuple[Leg, ...] = Field((), max_length=250_000)
    plan: FiledPlan = ()
    time_off: tuple[FiledTimeOff, ...] = ()
    """Where `plan` has put leave and wishes."""
    policy: Policy = Policy()
    channels: tuple[Channel, ...] = Field((), max_length=10_000)
    sources: tuple[Source, ...] = ()
    alertmanager: dict[str, Formula] = {}

    @model_validator(mode="before")
    @classmethod
    def _assignments_with_their_key(cls, given: Any) -> Any:
        """Takes a whole option as the plan, or just `{"assignments": [...]}`."""
        plan = given.get("plan") if isinstance(given, dict) else None
        option = plan if isinstance(plan, dict) else {}
        steps = option.get("assignments")
        if isinstance(steps, list) and all(isinstance(step, dict) for step in steps):
            return ({"time_off": option["time_off"]} if option.get("time_off") else {}) | given | {"plan": steps}
        return given

    def with_(self, **sections: Any) -> "Site":
        """A copy with other sections. Unlike `model_copy`, it leaves the cached look-ups behind."""
        kept = {name: getattr(self, name) for name in self.model_fields_set}
        return self.model_construct(**kept | sections)

    def with_first_occurrences(self) -> "Site":
        """With each routine's first task, as the live center creates it, unless the site lists one of its tasks."""
        firsts = [
            routine.occurrence(1, routine.first or 0.0)
            for routine in self.routines
            if not any(routine.made(task.id) for task in self.tasks)
        ]
        return self.with_(tasks=(*self.tasks, *firsts)) if firsts else self

    @cached_property
    def clock(self) -> Clock:
        return Clock(self.origin.astimezone(UTC), ZoneInfo(self.timezone))

    @cached_property
    def technician_by_id(self) -> dict[str, Technician]:
        return {technician.id: technician for technician in self.technicians}

    @cached_property
    def asset_by_id(self) -> dict[str, Asset]:
        return {asset.id: asset for asset in self.assets}

    @cached_property
    def project_by_id(self) -> dict[str, Project]:
        return {project.id: project for project in self.projects}

    @cached_property
    def routes(self) -> Routes:
        return Routes(self.travel)

    def asset_of(self, task: Task) -> Asset | None:
        return None if task.asset is None else self.asset_by_id.get(task.asset)

    def weight_of(self, task: Task) -> float:
        if task.weight is not None:
            return task.weight
        asset = self.asset_of(task)
        return asset.weight if asset else 1.0

    def location_of(self, task: Task) -> str | None:
        asset = self.asset_of(task)
        return task.location or (asset.location if asset else None)

    def release_of(self, task: Task) -> Estimate | None:
        """The later of its own and its project's."""
        project = self.project_by_id.get(task.project) if task.project else None
        if project is None or project.release is None:
            return task.release
        return Estimate(*map(max, project.release, task.release or project.release))

    def due_of(self, task: Task) -> Estimate | None:
        """The earlier of its own and its project's."""
        project = self.project_by_id.get(task.project) if task.project else None
        if project is None or project.due is None:
            return self._own_due(task)
        return Estimate(*map(min, project.due, self._own_due(task) or project.due))

    def _own_due(self, task: Task) -> Estimate | None:
        if task.due is not None or not task.corrective:
            return task.due
        reported, asset = task.reported or 0.0, self.asset_of(task)
        if asset and asset.due_from_allowance and task.stops_asset:
            return Estimate.exactly(asset.allowance_runs_out(self.clock, reported, []))
        return Estimate.exactly(reported + task.duration.most)

    def pace_of(self, task: Task, crew: Iterable[str]) -> Estimate:
        """The slowest pace of a crew, corner by corner."""
        known = {} if task.needs else self.technician_by_id
        paces = [known[name].pace(task.skill) for name in crew if name in known]
        return Estimate(*map(max, zip(*paces, strict=True))) if paces else NORMAL_PACE

    def access_time(self, task: Task, within: Span) -> list[Span]:
        """When its asset lets work on a task go on. With a `wait` that is always, once it has started."""
        asset = self.asset_of(task)
        closed_at_times = asset and asset.access and asset.wait is None
        return lay_out(asset.access, self.clock, within) if asset and closed_at_times else [within]

    def working_time(self, technician: Technician, within: Span) -> list[Span]:
        """When a technician works: their shifts and overtime, less breaks, holidays and absences."""
        return self._time_of(technician, within, breaks=True)

    def shift_time(self, technician: Technician, within: Span) -> list[Span]:
        """When a technician is on site: the same, with the breaks left in."""
        return self._time_of(technician, within, breaks=False)

    def _time_of(self, technician: Technician, within: Span, *, breaks: bool) -> list[Span]:
        time = [within]
        if technician.shifts:
            time = lay_out(technician.shifts, self.clock, within, self.holidays, breaks=breaks)
        if technician.overtime:
            time = spans.intersection(spans.union([*time, *(extra.span for extra in technician.overtime)]), [within])
        return spans.without(time, [absence.span for absence in technician.absences])
