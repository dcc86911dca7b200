"""A plan's assignments as fuzzy stretches of work, each tied to those that it must follow."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import accumulate

from wrenchtime.domain.plans import Assignment, Corners
from wrenchtime.domain.site import Site
from wrenchtime.domain.spans import Span
from wrenchtime.domain.tasks import Task
from wrenchtime.domain.workload import presence
from wrenchtime.domain.workload.curves import Curve, envelope
from wrenchtime.domain.workload.hours import Calendars, WorkClock
from wrenchtime.domain.workload.presence import Moment, Terms

ROUNDING = 1e-5
"""Minutes. An option's times are rounded."""
_MOST_POINTS, _STAIRS = 40, 8


@dataclass(eq=False)
class Job:
    """One assignment. Its times are minutes worked on its `hours`."""

    number: int
    assignment: Assignment
    task: Task
    hours: WorkClock
    starts: Corners
    finishes: Corners
    start: Moment
    finish: Moment
    planned: Span
    follows: list["Job"]
    """Its predecessors, and the last task of each of its people and units."""
    waits_for: dict["Job", Curve] = field(default_factory=dict)
    """Those of them that may finish after its earliest start, each with the necessity that it has finished."""
    alone: bool = True
    """Whether its time cannot be mistaken for that of a task before or after it."""
    delayed: bool = False
    """Whether its ramps are no longer straight."""

    @property
    def work(self) -> float:
        return (sum(self.finishes) - sum(self.starts)) / 4

    def likely(self) -> Terms:
        if self.alone:
            return presence.likely_alone(self.start, self.finish, self.work)
        return presence.likely_in_succession(self.start, self.finish)


def jobs_of(site: Site, assignments: Sequence[Assignment], calendars: Calendars, now: float) -> list[Job]:
    tasks = {task.id: task for task in site.tasks}
    jobs: dict[str, Job] = {}
    last: dict[object, Job] = {}
    every: list[Job] = []
    for each in (leg for whole in assignments if whole.task in tasks for leg in whole.by_crew()):
        task = tasks[each.task].in_mode(each.mode)
        earlier = [jobs.get(name) for name in (*task.predecessors, task.id) if name not in task.overlaps]
        earlier += [last.get(holder) for holder in _holders(each)]
        follows = [job for job in dict.fromkeys(earlier) if job and _in_order(job.assignment, each, now)]
        job = jobs[each.task] = _job(site, len(every), each, task, _hours(each, task, calendars, now), follows, jobs)
        _put_behind_the_others(job, now)
        last.update(dict.fromkeys(_holders(each), job))
        every.append(job)
    return every


def _holders(assignment: Assignment) -> Iterator[object]:
    yield from assignment.people
    yield from ((kind, unit) for kind, units in assignment.equipment.items() for unit in units)


def _in_order(first: Assignment, second: Assignment, now: float) -> bool:
    """Work that has been reported as started may not have waited."""
    return all(finish <= max(start, now) + ROUNDING for finish, start in zip(first.finish, second.start, strict=True))


def _hours(assignment: Assignment, task: Task, calendars: Calendars, now: float) -> WorkClock:
    """Work in progress that outlasts its crew's hours goes on regardless of them."""
    hours = calendars.of(task, assignment)
    if assignment.start[3] > now + ROUNDING:
        return hours
    ends = (end for end in assignment.finish if end > now + ROUNDING)
    within = all(hours.worked_by(end - 2 * ROUNDING) < hours.worked_by(end + ROUNDING) for end in ends)
    return hours if within else calendars.always


def _job(
    site: Site, number: int, each: Assignment, task: Task, hours: WorkClock, follows: list[Job], jobs: dict[str, Job]
) -> Job:
    starts = [hours.worked_by(time) for time in (*each.start, each.likely_start)]
    finishes = [hours.worked_by(time) for time in (*each.finish, each.likely_finish)]
    # A task that would finish before one that it overlaps keeps its crew, but they are not working.
    for name in task.overlaps:
        if name in jobs:
            other, pace = jobs[name].assignment, site.pace_of(task, each.technicians)
            works = (*(a * b for a, b in zip(task.duration, pace, strict=True)), task.duration.mean * pace.mean)
            ends = zip((*each.finish, each.likely_finish), (*other.finish, other.likely_finish), strict=True)
            for k, (mine, theirs) in enumerate(ends):
                if abs(mine - theirs) <= ROUNDING:
                    finishes[k] = min(finishes[k], starts[k] + works[k])
    first, last = _rising(starts), _rising(finishes)
    planned = (starts[4], finishes[4])
    return Job(number, each, task, hours, first, last, Moment.of(first), Moment.of(last), planned, follows)


def _rising(times: list[float]) -> Corners:
    least, low, high, most = accumulate(times[:4], max)
    return least, low, high, most


def _put_behind_the_others(job: Job, now: float) -> None:
    """Between the corners, times are drawn straight on each task's own hours. Where those of two tasks differ, the
    later could then begin too soon, so it is delayed as the plan would delay it.
    """
    start = job.start
    for other in job.follows:
        if other.assignment.finish[3] <= max(job.assignment.start[0], now):
            continue
        job.alone = other.alone = False
        end = other.finish
        if other.hours is not job.hours:
            end = Moment(*(job.hours.ramp_from_the_clock(other.hours.ramp_on_the_clock(ramp)) for ramp in end))
        job.waits_for[other] = end.must
        if other.delayed or other.hours is not job.hours:
            start = Moment(envelope(min, start.may, end.may), envelope(min, start.must, end.must))
    if start != job.start:
        least, low, high, most = (last - first for first, last in zip(job.starts, job.finishes, strict=True))
        job.start, job.delayed = Moment(_coarse(start.may), _coarse(start.must)), True
        job.finish = job.start.after((least, low, high, most))


def _coarse(ramp: Curve) -> Curve:
    """Each pause bends a ramp, and a chain hands all its bends on. Past some number, stairs just under it stand in."""
    if len(ramp) <= _MOST_POINTS:
        return ramp
    stairs, place = [], 1
    for step in range(_STAIRS):
        level = (step + 1) / _STAIRS
        while place < len(ramp) - 1 and ramp[place][1] < level:
            place += 1
        (start, first), (end, last) = ramp[place - 1], ramp[place]
        time = end if last <= level else start + (end - start) * (level - first) / (last - first)
        stairs += [(time, step / _STAIRS), (time, level)]
    return stairs
