"""The part of the feasibility checker that judges an option's times. Each is held against the option's other times."""

from collections.abc import Iterator

from tests.support.plain_hours import Hours, from_on
from tests.support.plain_people import People
from tests.support.plain_work import LIKELY, PASSES, Work, links_of, pace_of, resources_of
from wrenchtime.domain import spans
from wrenchtime.domain.holds import holds_of
from wrenchtime.domain.plans import Assignment, Situation
from wrenchtime.domain.site import Site
from wrenchtime.domain.tasks import Task

SLACK = 1e-4
"""Minutes. Results are rounded."""

_PASS_NAMES = ("corner 1", "corner 2", "corner 3", "corner 4", "the likely times")


def _starts(assignment: Assignment) -> tuple[float, ...]:
    return (*assignment.start, assignment.likely_start)


def _finishes(assignment: Assignment) -> tuple[float, ...]:
    return (*assignment.finish, assignment.likely_finish)


class Timetable:
    def __init__(
        self, site: Site, situation: Situation, hours: Hours, tasks: dict[str, Task], planned: dict[str, Assignment]
    ) -> None:
        self._site, self._situation, self._hours, self._tasks, self._planned = site, situation, hours, tasks, planned
        self.holds = holds_of(site, situation.now)
        self.work = {
            name: Work(site, situation, hours, tasks[name].in_mode(each.mode), each) for name, each in planned.items()
        }

    def faults(self) -> Iterator[str]:
        people = People.at_first(self._site, self._situation, self._hours)
        last_on: dict[object, Assignment] = {}
        for name, assignment in self._planned.items():
            work = self.work[name]
            first_crew = assignment.model_copy(update={"handovers": ()})
            ahead = {each: last_on[each] for each in resources_of(first_crew) if each in last_on}
            yield from self._clashes(assignment, ahead)
            faults = [] if work.underway else [*self._start(assignment, people, ahead), *_pin(work.way, assignment)]
            faults += self._legs(assignment, last_on) if assignment.handovers else self._working_time(assignment)
            yield from (f"{name} {fault}" for fault in faults)
            people = people.after(work.way, assignment, assignment.likely_finish)
            last_on.update(dict.fromkeys(resources_of(assignment), assignment))

    def _clashes(self, later: Assignment, ahead: dict[object, Assignment]) -> Iterator[str]:
        underway = self._situation.underway
        for resource, earlier in ahead.items():
            if later.task in underway:
                if earlier.task not in underway:
                    yield f"{earlier.task} is put before {later.task}, which is underway, on {resource}"
            elif any(start < finish - SLACK for start, finish in zip(_starts(later), _finishes(earlier), strict=True)):
                yield f"{earlier.task} and {later.task} overlap on {resource}"

    def _links(self, work: Work) -> dict[str, float]:
        links = {} if work.underway else links_of(work.way)
        return {name: done for name, done in links.items() if name in self._planned}

    def _start(self, assignment: Assignment, people: People, ahead: dict[object, Assignment]) -> Iterator[str]:
        work = self.work[assignment.task]
        missing = [name for name in work.way.predecessors if name in self._tasks and name not in self._planned]
        yield from (f"comes after {name}, which is not planned" for name in missing)
        travel = people.travel(work.way, assignment)
        for name in travel.keys() | assignment.travel.keys():
            if abs(travel.get(name, 0) - assignment.travel.get(name, 0)) > SLACK:
                yield f"is {travel.get(name, 0):g} minutes away for {name}, not {assignment.travel.get(name, 0):g}"

        limits = [self._limits(assignment, travel, ahead, lane) for lane in range(len(PASSES))]
        pin = [work.way.pin.start] if work.way.pin and work.way.pin.start is not None else []
        ready = [
            max([*each.values(), *pin, *(_finishes(other)[lane] for other in ahead.values())])
            for lane, each in enumerate(limits)
        ]
        released = people.free_to_team_up(assignment)
        if self._site.policy.fixed_teams and work.start(ready[LIKELY] + SLACK, LIKELY)[0] < released:
            limits = [each | {"its people may change teams": released} for each in limits]
            ready = [max(each, released) for each in ready]
        elif assignment.likely_start < released - SLACK:
            limits[LIKELY]["its people may change teams"] = released
        for lane, start in enumerate(_starts(assignment)):
            early = [what for what, moment in limits[lane].items() if start < moment - SLACK]
            yield from (f"starts before {what} in {_PASS_NAMES[lane]}" for what in early)
            if work.gate and not _has_waited(work, ready[lane], start, lane):
                yield f"starts outside its access windows without waiting in {_PASS_NAMES[lane]}"

    def _limits(
        self, assignment: Assignment, travel: dict[str, float], ahead: dict[object, Assignment], lane: int
    ) -> dict[str, float]:
        work, limits = self.work[assignment.task], {"now": self._situation.now}
        if release := self._site.release_of(work.way):
            limits["its release"] = PASSES[lane](release)
        if assignment.task in self.holds.releases:
            limits[self.holds.awaited[assignment.task]] = self.holds.releases[assignment.task]
        for name in assignment.call_outs:
            on_shift = self._hours.of((name,)).first_start(self._situation.now)
            on_call = self._site.technician_by_id[name].on_call
            comes = self._situation.called.get(name, self._situation.now) + (on_call.notice if on_call else 0.0)
            limits[f"{name} has had notice"] = min(on_shift, comes)
        if assignment.held_start is not None:
            limits["its held start"] = assignment.held_start
        # A little is taken off working minutes, since a rounded time could carry their end over a night.
        for name, minutes in ((name, travel[name]) for name in assignment.people if name in travel):
            free = _finishes(ahead[name])[lane] if name in ahead else self._situation.now
            limits[f"{name} arrives"] = self._hours.of((name,), None, work.called or ()).after(
                free, max(0.0, minutes - SLACK / 10)
            )
        for name, done in self._links(work).items():
            other, its_work = self._planned[name], self.work[name]
            if done == 1:
                limits[f"{name} is done"] = _finishes(other)[lane]
            else:
                minutes = max(0.0, done * its_work.minutes[lane] - SLACK / 10)
                limits[f"{done:.0%} of {name} is done"] = its_work.calendar.after(_starts(other)[lane], minutes)
        return limits

    def _legs(self, assignment: Assignment, last_on: dict[object, Assignment]) -> Iterator[str]:
        """In the likely times, the crews do all the work and the handovers between them, each when it is free."""
        work, legs, done = self.work[assignment.task], assignment.by_crew(), 0.0
        for before, leg in zip((None, *legs), legs, strict=False):
            is_first_crew = leg.technicians == assignment.technicians
            calendar = work.calendar if is_first_crew else self._hours.joint(work.way, leg.technicians)
            pace = pace_of(self._site, work.way, leg.technicians, PASSES[LIKELY])
            done += spans.length(calendar.worked(leg.likely_start, leg.likely_finish)) / pace
            busy = (last_on[name] for name in leg.technicians if name in last_on and not work.underway)
            if any(leg.likely_start < each.likely_finish - SLACK for each in (before, *busy) if each):
                yield f"is handed to {' and '.join(leg.technicians)} too soon"
        needed = work.way.duration.mean + (len(legs) - 1) * (work.way.handover or 0.0)
        if work.way.handover is None or done < needed - 10 * SLACK:
            yield f"takes {needed:g} minutes with a handover of {work.way.handover}, and gets {done:g}"

    def _working_time(self, assignment: Assignment) -> Iterator[str]:
        work = self.work[assignment.task]
        if work.too_long_for_access:
            yield f'has split "{work.way.split}", and is longer than every access window'
        overlapped = [self._planned[name] for name, done in self._links(work).items() if done < 1]
        for lane, (start, finish) in enumerate(zip(_starts(assignment), _finishes(assignment), strict=True)):
            others = {each.task: _finishes(each)[lane] for each in overlapped}
            faults = [f"finishes before {name}" for name, other in others.items() if finish < other - SLACK]
            kept_waiting = any(abs(finish - other) <= SLACK for other in others.values())
            faults += _is_worked(work, start, finish, lane, kept_waiting)
            yield from (f"{fault} in {_PASS_NAMES[lane]}" for fault in faults)


def _is_worked(work: Work, start: float, finish: float, lane: int, kept_waiting: bool) -> Iterator[str]:
    worked, minutes = work.calendar.worked(start, finish), work.minutes[lane]
    spare = spans.length(worked) - minutes
    if spare < -SLACK or (spare > SLACK and not kept_waiting):
        yield f"takes {minutes:g} minutes and gets {spans.length(worked):g}"
    elif not work.underway and work.calendar.first_start(start) > start + SLACK:
        yield "starts while its crew is not at work or has no access"
    elif unbroken := work.unbroken(lane):
        first = next(from_on(work.calendar.stretches(work.way.split), start))
        # Work that is too long even with its crew staying on is split at the end of their shift.
        stay = work.calendar.stay_after(first[1])
        if spans.length(spans.intersection(worked, [first])) + stay < unbroken - SLACK or (
            minutes <= unbroken and finish > first[1] + stay + SLACK
        ):
            yield f'is split though it has split "{work.way.split}"'


def _has_waited(work: Work, ready: float, start: float, lane: int) -> bool:
    """A start outside the windows needs a whole wait since the crew was ready and the last window closed."""
    if work.gate.first_start(start - SLACK) <= start + SLACK:
        return True
    chance = work.first_chance(ready - SLACK, lane)
    opens, closes = next(from_on(work.gate.working, chance))
    waiting_since = closes if opens <= chance else chance
    next_opening = work.gate.first_start(waiting_since)
    return start >= min(waiting_since + work.waits[lane], next_opening) - 2 * SLACK


def _pin(task: Task, assignment: Assignment) -> Iterator[str]:
    if task.pin is None or task.pin.start is None:
        return
    if min(_starts(assignment)) < task.pin.start - SLACK:
        yield "starts before its pinned start"
    if max(_starts(assignment)) > task.pin.start + SLACK and not assignment.pin_missed:
        yield "misses its pinned start, and is not flagged"
