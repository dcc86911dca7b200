"""A site: its people, assets and work, and the rules that follow from them."""

import re
from collections import Counter
from collections.abc import Hashable, Iterable, Iterator
from datetime import UTC, datetime, timedelta
from functools import cached_property
from itertools import islice
from typing import Annotated, Any
from zoneinfo import ZoneInfo

from pydantic import AfterValidator, BeforeValidator, Discriminator, Field, Tag, model_validator

from wrenchtime.domain import spans
from wrenchtime.domain.access import Access, AccessRules
from wrenchtime.domain.assets import Asset, Equipment
from wrenchtime.domain.calendars import Date, ShiftHours, Window, lay_out, lay_out_shift, working_minutes_after
from wrenchtime.domain.errors import shown
from wrenchtime.domain.estimates import Estimate
from wrenchtime.domain.fields import Count, Id, Ids, Input, Text
from wrenchtime.domain.formulas import Formula
from wrenchtime.domain.parts import Part
from wrenchtime.domain.plans import Assignment
from wrenchtime.domain.policy import Channel, Policy
from wrenchtime.domain.projects import Project
from wrenchtime.domain.rotas import shifts_by_day
from wrenchtime.domain.routines import Routine
from wrenchtime.domain.series import covered_by, latest_occurrences, occurrences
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


def folded(name: str) -> str:
    """What is left of a name without its case and spacing."""
    return " ".join(name.casefold().split())


class FiledStep(Input):
    """One of an option's assignments, given back as a site's `plan`. Its times are worked out afresh."""

    task: Id
    technicians: Ids = ()
    equipment: dict[Id, tuple[Count, ...]] = {}
    mode: Count | None = None
    trainees: Ids = ()
    held_start: Time | None = None
    handovers: tuple[Ids, ...] = ()
    call_outs: Ids = ()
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
    title: Text | None = None
    timezone: str = "UTC"
    origin: datetime
    holidays: tuple[Date, ...] = ()
    office_hours: tuple[Window, ...] = ()
    shift_types: dict[Id, ShiftHours] = {}
    technicians: tuple[Technician, ...] = ()
    equipment: tuple[Equipment, ...] = ()
    assets: tuple[Asset, ...] = ()
    parts: tuple[Part, ...] = ()
    tasks: tuple[Task, ...] = ()
    routines: tuple[Routine, ...] = ()
    projects: tuple[Project, ...] = ()
    travel: tuple[Leg, ...] = ()
    plan: FiledPlan = ()
    time_off: tuple[FiledTimeOff, ...] = ()
    """Where `plan` has put leave and wishes."""
    policy: Policy = Policy()
    channels: tuple[Channel, ...] = ()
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
        listed = latest_occurrences(self.tasks if self.routines else ())
        new = (each for each in self.active_routines if each.stem not in listed)
        firsts = [task for each in new for task in islice(occurrences(each, self.covering(each), self.clock), 1)]
        return self.with_(tasks=(*self.tasks, *firsts)) if firsts else self

    def occurrences_before(self, until: float, most: int) -> list[Task]:
        """At most `most` of each routine's tasks that follow those which the site lists."""
        listed = latest_occurrences(self.tasks if self.routines else ())
        to_come = (
            occurrences(each, self.covering(each), self.clock, listed.get(each.stem), until)
            for each in self.active_routines
        )
        return [task for each in to_come for task in islice(each, most)]

    @cached_property
    def active_routines(self) -> tuple[Routine, ...]:
        """Those whose asset is not retired, or part of one that is."""
        return tuple(each for each in self.routines if not any(a.retired for a in self.lineage(each.task.asset)))

    def covering(self, routine: Routine) -> list[Routine]:
        return self._covered_by.get(routine.id, [])

    @cached_property
    def _covered_by(self) -> dict[str, list[Routine]]:
        return covered_by(self.active_routines)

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
    def part_by_id(self) -> dict[str, Part]:
        return {part.id: part for part in self.parts}

    @cached_property
    def asset_spellings(self) -> dict[str, str]:
        """Ids by their folded form, and by that of each name which only one asset has."""
        uses = Counter(folded(each.name) for each in self.assets if each.name)
        by_name = {folded(each.name): each.id for each in self.assets if each.name and uses[folded(each.name)] == 1}
        return by_name | {folded(each.id): each.id for each in reversed(self.assets)}

    @cached_property
    def skill_spellings(self) -> dict[str, str]:
        held = dict.fromkeys(name for each in self.technicians for name in each.skills)
        return {folded(name): name for name in reversed(held)}

    @cached_property
    def routes(self) -> Routes:
        return Routes(self.travel)

    def asset_of(self, task: Task) -> Asset | None:
        return None if task.asset is None else self.asset_by_id.get(task.asset)

    def lineage(self, asset: str | None) -> list[Asset]:
        """A listed asset, its parent, and so on up."""
        found: dict[str, Asset] = {}
        while asset is not None and asset in self.asset_by_id and asset not in found:
            found[asset] = self.asset_by_id[asset]
            asset = found[asset].parent
        return list(found.values())

    def weight_of(self, task: Task) -> float:
        if task.weight is not None:
            return task.weight
        asset = self.asset_of(task)
        return asset.weight if asset else 1.0

    def location_of(self, task: Task) -> str | None:
        asset = None if task.location else self.asset_of(task)
        if asset is None or asset.location or not asset.parent:
            return task.location or (asset.location if asset else None)
        return next((each.location for each in self.lineage(asset.id) if each.location), None)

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
        if task.due is not None or not (task.emergency or task.due_working is not None):
            return task.due
        reported, asset = task.reported or 0.0, self.asset_of(task)
        if task.due_working is not None:
            hours = self.office_hours
            return Estimate.exactly(working_minutes_after(hours, self.clock, self.holidays, reported, task.due_working))
        if asset and asset.due_from_allowance and task.stops_asset:
            return Estimate.exactly(asset.allowance_runs_out(self.clock, reported, []))
        return Estimate.exactly(reported + task.duration.most)

    def pace_of(self, task: Task, crew: Iterable[str]) -> Estimate:
        """The slowest pace of a crew, corner by corner."""
        known = {} if task.needs else self.technician_by_id
        paces = [known[name].pace(task.skill) for name in crew if name in known]
        return Estimate(*map(max, zip(*paces, strict=True))) if paces else NORMAL_PACE

    def access_of(self, task: Task, now: float = 0.0) -> Access | None:
        """None if it can be worked on at any time. `now` is the earliest that an open breakdown can be worked on."""
        return self._access_rules.of(task, now) if self.assets else None

    @cached_property
    def _access_rules(self) -> AccessRules:
        return AccessRules(self)

    def access_time(self, task: Task, within: Span) -> list[Span]:
        """When its asset lets work on a task go on. With a `wait` that is always, once it has started."""
        access = self.access_of(task)
        return access.time(self.clock, within) if access and access.wait is None else [within]

    def stops_of(self, asset: str) -> list[Span]:
        """When production hands it over, or one of its ancestors."""
        return spans.union(stop.span for each in self.lineage(asset) for stop in each.stops)

    def production_time(self, asset: Asset, within: Span) -> list[Span]:
        """When its downtime counts: within its `opening`, and outside its stops."""
        return spans.without(asset.open_hours(self.clock, within), self.stops_of(asset.id))

    def working_time(self, technician: Technician, within: Span) -> list[Span]:
        """When a technician works: their shifts and overtime, less breaks, holidays and absences."""
        return self._time_of(technician, within, breaks=True)

    def shift_time(self, technician: Technician, within: Span) -> list[Span]:
        """When a technician is on site: the same, with the breaks left in."""
        return self._time_of(technician, within, breaks=False)

    def on_call_time(self, technician: Technician, within: Span) -> list[Span]:
        """When they can be called in: their on-call windows, less absences. Shifts are left in."""
        windows = technician.on_call.time(self.clock, within) if technician.on_call else []
        return spans.without(windows, [absence.span for absence in technician.absences])

    def shifts_of(self, technician: Technician, within: Span) -> list[Span]:
        """Each shift that touches a time, whole and by its start, though it adjoins the next or they are absent."""
        laid = self._shifts(technician, within, breaks=False)
        return sorted(shift for shift in laid if shift[1] > within[0] and shift[0] < within[1])

    def hours_key(self, technician: Technician) -> Hashable:
        """Technicians of one site with the same key have the same working time, shifts and on-call time."""
        roster = None if technician.roster is None else frozenset(technician.roster.items())
        pattern = (technician.shifts, technician.rota, roster, technician.stay_on, technician.on_call)
        return (*pattern, technician.absences, technician.overtime)

    def _shifts(self, technician: Technician, within: Span, *, breaks: bool) -> Iterator[Span]:
        first, last = (self.clock.instant(edge).date() for edge in within)
        days = shifts_by_day(
            technician.shifts,
            technician.rota,
            technician.roster or {},
            types=self.shift_types,
            holidays=frozenset(self.holidays),
            first=first - timedelta(days=1),
            last=last,
        )
        return (part for day, shift in days for part in lay_out_shift(shift, self.clock, day, breaks=breaks))

    def _time_of(self, technician: Technician, within: Span, *, breaks: bool) -> list[Span]:
        time = [within]
        if technician.rota or technician.roster:
            time = spans.intersection(spans.union(self._shifts(technician, within, breaks=breaks)), time)
        elif technician.has_hours:
            time = lay_out(technician.shifts, self.clock, within, self.holidays, breaks=breaks)
        if technician.overtime:
            time = spans.intersection(spans.union([*time, *(extra.span for extra in technician.overtime)]), [within])
        return spans.without(time, [absence.span for absence in technician.absences])
