"""Checks that the ids in a site or an event name things that exist, and that no task waits for itself."""

from collections.abc import Collection, Iterable, Iterator, Mapping
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise

from wrenchtime.domain.errors import Path, shown, suggestion
from wrenchtime.domain.intervals import mean_minutes
from wrenchtime.domain.limits import check_limits
from wrenchtime.domain.recurrence_rules import has_dates
from wrenchtime.domain.series import Series
from wrenchtime.domain.site import Site
from wrenchtime.domain.tasks import TaskFields
from wrenchtime.domain.technicians import Technician
from wrenchtime.domain.ways import Mode

Finding = tuple[Path, str]

_SECTIONS_WITH_IDS = (
    *("technicians", "equipment", "assets", "parts", "tasks", "routines", "projects"),
    *("channels", "sources"),
)


def check_site(site: Site, earlier_tasks: Collection[str] = ()) -> Iterator[Finding]:
    """Every fault between the parts of a site. `earlier_tasks` exist though the site does not list them."""
    yield from check_limits(site)
    for section in _SECTIONS_WITH_IDS:
        yield from _repeated_ids(site, section)
    task_ids = {task.id for task in site.tasks}.union(earlier_tasks)
    for index, task in enumerate(site.tasks):
        if task.status == "open":
            yield from check_task_fields(site, task, ("tasks", index))
            yield from unknown(task.predecessors, task_ids, "task", ("tasks", index, "after"))
            if task.pin and not has_room_for(task, task.pin.technicians):
                count = len(task.pin.technicians)
                yield ("tasks", index, "pin"), f'names {count} technicians for a crew of {task.crew}; raise "crew"'
    for index, technician in enumerate(site.technicians):
        yield from _repeated_time_off(technician, ("technicians", index))
        yield from _check_shift_names(site, technician, ("technicians", index))
    yield from _check_parents(site)
    yield from _check_covers(site)
    for index, asset in enumerate(site.assets):
        if asset.defaults:
            yield from check_task_fields(site, asset.defaults, ("assets", index, "defaults"))
    for index, routine in enumerate(site.routines):
        if routine.rule and not has_dates(routine.rule, site.clock, Series.of(routine, site.clock).anchor):
            yield ("routines", index, "rule"), f"{shown(routine.rule)} never falls on any date"
        elif routine.rule and routine.first is not None and Series.of(routine, site.clock).first() is None:
            yield ("routines", index, "rule"), 'has an UNTIL before any date from "first" on'
        yield from check_task_fields(site, routine.task, ("routines", index, "task"))
        yield from unknown(routine.task.predecessors, task_ids, "task", ("routines", index, "task", "after"))
    for index, channel in enumerate(site.channels):
        yield from unknown(channel.technicians, site.technician_by_id, "technician", ("channels", index, "technicians"))
    yield from _check_travel(site)
    yield from _check_filed_time_off(site)

    waits = {task.id: task.predecessors for task in site.tasks if task.status == "open"}
    if cycle := find_cycle(waits):
        index = next(index for index, task in enumerate(site.tasks) if task.id == cycle[0])
        yield ("tasks", index, "after"), describe_cycle(cycle)
    elif site.plan:
        whole = site.with_first_occurrences()
        yield from _check_plan(whole, task_ids.union(task.id for task in whole.tasks), waits)


def check_task_fields(site: Site, fields: TaskFields, path: Path) -> Iterator[Finding]:
    yield from _check_way(site, fields, path)
    for index, mode in enumerate(fields.modes):
        yield from _check_way(site, mode, (*path, "modes", index))
    if fields.parts:
        yield from unknown(fields.parts, site.part_by_id, "part", (*path, "parts"))
    if fields.due_working is not None and not site.office_hours:
        yield (*path, "due"), 'counts working time, but the site has no "office_hours"'
    if fields.project:
        yield from unknown([fields.project], site.project_by_id, "project", (*path, "project"))
    if fields.pin:
        yield from unknown(fields.pin.technicians, site.technician_by_id, "technician", (*path, "pin", "technicians"))


def has_room_for(task: TaskFields, pinned: Collection[str]) -> bool:
    return any(way.crew_size is None or way.crew_size >= len(pinned) for way in task.ways())


def _check_way(site: Site, way: TaskFields | Mode, path: Path) -> Iterator[Finding]:
    if way.equipment:
        yield from unknown(way.equipment, [kind.id for kind in site.equipment], "equipment", (*path, "equipment"))
    if way.needs and way.skill:
        yield (*path, "needs"), f'is in place of "skill"; list {shown(way.skill)} among the needs, or leave it out'


def _repeated_time_off(technician: Technician, path: Path) -> Iterator[Finding]:
    seen = set()
    for section in ("leave", "wishes"):
        for index, entry in enumerate(getattr(technician, section)):
            if entry.id in seen:
                yield (*path, section, index, "id"), "is also the id of another leave or wish of this technician"
            seen.add(entry.id)


def _check_shift_names(site: Site, technician: Technician, path: Path) -> Iterator[Finding]:
    rota = technician.rota.days if technician.rota else ()
    for field, days in (("rota", rota), ("roster", (technician.roster or {}).values())):
        names = dict.fromkeys(day for day in days if isinstance(day, str))
        yield from unknown(names, site.shift_types, "shift type", (*path, field))


def _check_parents(site: Site) -> Iterator[Finding]:
    parents = {asset.id: [asset.parent] for asset in site.assets if asset.parent}
    cycle = find_cycle(parents)
    for index, asset in enumerate(site.assets):
        yield from unknown(parents.get(asset.id, ()), site.asset_by_id, "asset", ("assets", index, "parent"))
        if cycle and asset.id == cycle[0]:
            yield ("assets", index, "parent"), describe_cycle(cycle, "is part of")


def _check_covers(site: Site) -> Iterator[Finding]:
    covers = {routine.id: routine.covers for routine in site.routines}
    cycle = find_cycle(covers)
    lengths = {each.id: mean_minutes(each.every) for each in site.routines if each.every and not each.meter}
    for index, routine in enumerate(site.routines):
        yield from unknown(routine.covers, covers, "routine", ("routines", index, "covers"))
        for name in routine.covers:
            if routine.id in lengths and lengths.get(name, 0) > lengths[routine.id]:
                cause = f"names {shown(name)}, which comes less often; the rarer routine covers the more frequent"
                yield ("routines", index, "covers"), cause
        if cycle and routine.id == cycle[0]:
            yield ("routines", index, "covers"), describe_cycle(cycle, "covers")


def _check_travel(site: Site) -> Iterator[Finding]:
    first: dict[tuple[str, str], int] = {}
    for index, leg in enumerate(site.travel):
        earlier = first.setdefault((leg.start, leg.end), index)
        if leg.start == leg.end and leg.minutes:
            yield ("travel", index), f"leads from {shown(leg.start)} to itself, which takes no time"
        elif site.travel[earlier].minutes != leg.minutes:
            yield ("travel", index), f"gives other minutes than travel[{earlier}] for the same way; keep one"


def _check_filed_time_off(site: Site) -> Iterator[Finding]:
    seen = set()
    for index, entry in enumerate(site.time_off):
        path = ("time_off", index)
        yield from unknown([entry.technician], site.technician_by_id, "technician", (*path, "technician"))
        if technician := site.technician_by_id.get(entry.technician):
            choices = {wish.id: len(wish.choices) for wish in technician.wishes}
            asked = [*choices, *(leave.id for leave in technician.leave)]
            yield from unknown([entry.id], asked, "leave or wish", (*path, "id"))
            if entry.choice is not None and entry.choice >= choices.get(entry.id, entry.choice + 1):
                yield (*path, "choice"), f"must be at most {choices[entry.id] - 1}; choices are counted from 0"
        if (entry.technician, entry.id) in seen:
            yield path, "is listed twice"
        seen.add((entry.technician, entry.id))


def unknown(names: Iterable[str], known: Collection[str], noun: str, path: Path) -> Iterator[Finding]:
    for name in names:
        if name not in known:
            yield path, f"names the unknown {noun} {shown(name)}{suggestion(name, known)}"


def find_cycle(waits: Mapping[str, Iterable[str]]) -> list[str]:
    """Tasks that each wait for the next, with the first again at the end; empty if there is no cycle."""
    try:
        TopologicalSorter(waits).prepare()
    except CycleError as error:
        return list(reversed(error.args[1]))
    return []


def describe_cycle(cycle: list[str], link: str = "after") -> str:
    names = cycle if len(cycle) <= 12 else [*cycle[:6], "...", *cycle[-3:]]
    return f"forms a cycle: {f' {link} '.join(names)}; remove one of these links"


def _repeated_ids(site: Site, section: str) -> Iterator[Finding]:
    first: dict[str, int] = {}
    for index, entry in enumerate(getattr(site, section)):
        if first.setdefault(entry.id, index) != index:
            yield (section, index, "id"), f"is also the id of {section}[{first[entry.id]}]"


def _check_plan(site: Site, task_ids: Collection[str], waits: Mapping[str, Iterable[str]]) -> Iterator[Finding]:
    queues: dict[str, list[str]] = {}
    if isinstance(site.plan, dict):
        yield from unknown(site.plan, site.technician_by_id, "technician", ("plan",))
        for technician, tasks in site.plan.items():
            yield from unknown(tasks, task_ids, "task", ("plan", technician))
            queues[technician] = list(tasks)
    else:
        seen, modes = set(), {task.id: len(task.modes) for task in site.tasks if task.status == "open"}
        for index, step in enumerate(site.plan):
            yield from unknown([step.task], task_ids, "task", ("plan", index, "task"))
            yield from unknown(step.technicians, site.technician_by_id, "technician", ("plan", index, "technicians"))
            yield from unknown(step.trainees, site.technician_by_id, "technician", ("plan", index, "trainees"))
            yield from unknown(step.call_outs, site.technician_by_id, "technician", ("plan", index, "call_outs"))
            for crew in step.handovers:
                yield from unknown(crew, site.technician_by_id, "technician", ("plan", index, "handovers"))
            if step.mode and step.task in modes and step.mode >= modes[step.task]:
                cause = f"must be at most {modes[step.task] - 1}; modes are counted from 0"
                yield ("plan", index, "mode"), cause if modes[step.task] else 'is given, but the task has no "modes"'
            if step.task in seen:
                yield ("plan", index), "is in the plan twice"
                return
            seen.add(step.task)
            for technician in dict.fromkeys((*step.technicians, *step.trainees)):
                queues.setdefault(technician, []).append(step.task)

    before = {task: list(after) for task, after in waits.items()}
    for queue in queues.values():
        for earlier, later in pairwise(task for task in queue if task in before):
            before[later].append(earlier)
    if cycle := find_cycle(before):
        yield ("plan",), f'cannot be worked in this order: with "after", it {describe_cycle(cycle)}'
