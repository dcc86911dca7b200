"""What each task loads, and the curves that add up to."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple, get_args

from wrenchtime.domain import spans
from wrenchtime.domain.plans import Option
from wrenchtime.domain.site import Site
from wrenchtime.domain.spans import Span
from wrenchtime.domain.tasks import Task
from wrenchtime.domain.technicians import AUTONOMOUS
from wrenchtime.domain.workload.backlog import Backlog, Kind, Subject, backlogs, needs_of, time_for
from wrenchtime.domain.workload.chains import Bounds
from wrenchtime.domain.workload.curves import Curve, above_zero, area, during, total
from wrenchtime.domain.workload.hours import Calendars, WorkClock
from wrenchtime.domain.workload.jobs import Job, jobs_of
from wrenchtime.domain.workload.presence import Terms

KINDS: tuple[Kind, ...] = get_args(Kind)
USUAL_KINDS: tuple[Kind, ...] = ("team", "skill", "equipment")
MOST_FORECAST = 500
"""Occurrences of one routine."""


class Load(NamedTuple):
    """People or units at work, over the site's minutes."""

    kind: Kind
    id: str | None
    """None for the team, and for the work that needs no skill."""
    tasks: int
    work: float
    """The work content, in minutes of one person or unit: the mean of the corners, and the area of `likely`."""
    necessary: Curve
    likely: Curve
    possible: Curve
    planned: Curve
    """In the plan's likely times, as if they were certain."""
    capacity: Curve
    corrective: Curve
    """The part of `likely` that is repairs."""
    forecast: Curve
    """The part of `likely` that is occurrences of routines which are not open yet."""
    backlog: Backlog


def loads_of(
    site: Site,
    option: Option,
    now: float = 0.0,
    *,
    until: float | None = None,
    kinds: Collection[Kind] = KINDS,
    call_outs: Mapping[str, list[Span]] | None = None,
    forecast: Sequence[Task] = (),
) -> list[Load]:
    """From `now` on. With `until`, tasks that cannot start by then are left out, and the curves hold up to then.

    `call_outs` are the times at which work in progress goes on, though its crew's hours or its asset's access say no.
    `forecast` are the occurrences of routines that are still to be opened.
    """
    assignments = [each for each in option.assignments if until is None or each.start[0] < until]
    end = max([now + 1, until or now, *(max(each.finish[3], each.likely_finish) for each in assignments)])
    calendars = Calendars(site, option, (now, end), call_outs or {})
    jobs = jobs_of(site, assignments, calendars, now)
    holders: dict[Subject, dict[object, list[Job]]] = {subject: {} for subject in _subjects(site)}
    for job in jobs:
        for subject, holder in _demands(site, job):
            holders.setdefault(subject, {}).setdefault(holder, []).append(job)
    left_out, coming = backlogs(site, option, until or end), defaultdict(list)
    for task in forecast:
        for needed, count in needs_of(task):
            coming[needed].append((task, count))
    for needed in (*left_out, *coming):
        holders.setdefault(needed, {})

    bounds, loads = Bounds(site, jobs), []
    for kind, name in sorted((each for each in holders if each[0] in kinds), key=lambda each: KINDS.index(each[0])):
        chains = [tuple(chain) for chain in holders[kind, name].values()]
        counts = Counter(job for chain in chains for job in chain)
        necessary, possible = bounds.of(chains)
        parts = [(job.task.corrective, (job.hours, count, job.likely())) for job, count in counts.items()]
        preventive, corrective = (_summed(part for repair, part in parts if repair == which) for which in (False, True))
        planned = _summed((job.hours, count, [(1, during([job.planned]))]) for job, count in counts.items())
        work = sum(job.work * count for job, count in counts.items())
        capacity = _capacity(site, calendars, (kind, name), holders[kind, name], counts)
        expected, at_most = _forecast(coming[kind, name], capacity, now)
        loads.append(
            Load(
                kind=kind,
                id=name,
                tasks=len({job.task.id for job in counts}) + len(coming[kind, name]),
                work=work + area(expected),
                necessary=necessary,
                likely=total([(1, preventive), (1, corrective), (1, expected)]),
                possible=total([(1, possible), (1, at_most)]) if at_most else possible,
                planned=planned,
                capacity=capacity,
                corrective=corrective,
                forecast=expected,
                backlog=left_out.get((kind, name), Backlog()),
            )
        )
    return loads


def _forecast(coming: Sequence[tuple[Task, int]], capacity: Curve, now: float) -> tuple[Curve, Curve]:
    """The likely and the possible load of occurrences that have no crew yet, in the hours at which there is any."""
    hours = spans.union(above_zero(capacity)) if coming else []
    times = [(time_for(task, hours, now), task.in_mode(None).duration.mean, count) for task, count in coming]
    return (
        total((count * minutes / spans.length(time), during(time)) for time, minutes, count in times if minutes),
        total((count, during(time)) for time, minutes, count in times if minutes),
    )


def _subjects(site: Site) -> Iterator[Subject]:
    """Those that are listed even with no work."""
    yield "team", None
    yield from (("skill", name) for name in sorted({name for each in site.technicians for name in each.skills}))
    yield from (("equipment", each.id) for each in site.equipment)
    yield from (("technician", each.id) for each in site.technicians)


def _demands(site: Site, job: Job) -> Iterator[tuple[Subject, object]]:
    """Each person or unit that a task takes, and what they count towards. A trainee counts towards no skill."""
    assignment, task = job.assignment, job.task
    for name in assignment.people:
        yield ("team", None), name
        yield ("technician", name), name
    for kind, units in assignment.equipment.items():
        yield from ((("equipment", kind), unit) for unit in units)
    if not task.needs:
        yield from ((("skill", task.skill), name) for name in assignment.technicians)
        return
    for skill in task.skills:
        # Somebody who covers two needs in one skill is still one person.
        counts = [need.count for need in task.needs if need.skill == skill]
        levels = {name: each.level(skill) for name in assignment.people if (each := site.technician_by_id.get(name))}
        ablest = sorted(assignment.technicians, key=lambda name: -levels.get(name, 0))
        yield from ((("skill", skill), name) for name in ablest[: sum(counts) if task.one_skill_each else max(counts)])


def _summed(parts: Iterable[tuple[WorkClock, int, Terms]]) -> Curve:
    alike: dict[WorkClock, Terms] = defaultdict(list)
    for hours, count, terms in parts:
        alike[hours] += [(count * weight, curve) for weight, curve in terms]
    return total((1, hours.load_on_the_clock(total(terms))) for hours, terms in alike.items())


def _capacity(
    site: Site, calendars: Calendars, subject: Subject, holders: Collection[object], jobs: Iterable[Job]
) -> Curve:
    """For a skill, those at work who could do some of its tasks, or whom the plan has trained to."""
    kind, name = subject
    if kind == "equipment":
        return during(calendars.always.spans, sum(each.units for each in site.equipment if each.id == name))
    people = list(site.technician_by_id)
    if kind == "technician":
        people = [name] if name in site.technician_by_id else []
    elif name is not None:
        asked = (each for job in jobs for each in job.task.needs or [job.task])
        level = min([AUTONOMOUS, *(each.level for each in asked if each.skill == name)])
        people = [each.id for each in site.technicians if each.has(name, level) or each.id in holders]
    alike = Counter(calendars.by_technician[each] for each in people)
    return total((count, during(hours.spans)) for hours, count in alike.items())
