"""Puts a running site to the engine: the work that remains, from now on."""

from collections import Counter
from collections.abc import Collection, Iterator
from typing import Any, NamedTuple

from wrenchtime.domain.calendars import Period
from wrenchtime.domain.estimates import Estimate
from wrenchtime.domain.plans import Situation, Steadiness
from wrenchtime.domain.site import Site
from wrenchtime.domain.tasks import Pin, Task
from wrenchtime.domain.times import SECOND
from wrenchtime.engine.problem import Problem
from wrenchtime.ledger import learning, work
from wrenchtime.ledger.experience import Forecast
from wrenchtime.ledger.forecast import forecast
from wrenchtime.ledger.presence import site_as_staffed
from wrenchtime.ledger.records import TaskRecord
from wrenchtime.ledger.state import SiteState
from wrenchtime.live.room import room_for

# Prices in weighted minutes late. They are small, so they decide between plans of nearly the same cost.
UPDATE_PRICE = 1.0
"""Moving a sent order beyond the tolerance, which sends its crew a message."""
URGENCY = 0.01
"""Each weighted minute until a breakdown is mended, even within its due date."""
TIME_TO_PLAN = 5 * SECOND
"""A breakdown that is due its duration after its report must not be late for the moment that planning takes."""


class Outlook(NamedTuple):
    site: Site
    situation: Situation
    expected: Forecast

    def problem(self) -> Problem:
        return Problem(self.site, self.situation)


def outlook(state: SiteState, now: float, released: Collection[str] = (), *, ahead: bool = True) -> Outlook:
    """`released` work in progress may be paused, and its rest planned afresh.

    Only choices depend on the breakdowns to come, so timing a plan as it stands need not look `ahead`.
    """
    site, policy = site_as_staffed(state), state.site.policy
    if policy.learn and state.paces:
        site = site.with_(technicians=tuple(learning.as_learned(state, each) for each in site.technicians))
    tasks = {name: _what_remains(state, site, record, now) for name, record in state.open.items()}
    started = [record for record in state.open.values() if record.started]
    sent = {name: each.order for name, each in state.open.items() if each.order and name in state.schedule.by_task}

    held = {name: order.technicians for name, order in sent.items()}
    held |= {record.task.id: record.crew_at_work for record in started}
    steady = dict.fromkeys(sent, Steadiness(tolerance=policy.tolerance, price=UPDATE_PRICE))
    steady |= dict.fromkeys(released, Steadiness(tolerance=SECOND, price=max(UPDATE_PRICE, policy.reassign_cost)))
    for name in _without_a_free_unit(site, started):
        tasks[name] = tasks[name].model_copy(update={"equipment": {}})
    for record in started:
        site = _with_call_out(site, record, tasks[record.task.id], now)
    site = site.with_(tasks=tuple(tasks.values()), routines=(), channels=())
    underway = {record.task.id: record.crew_at_work for record in started if record.task.id not in released}
    expected = forecast(state, now) if ahead and policy.look_ahead else ()
    room = room_for(site, underway, expected, now)
    situation = Situation(
        now=now,
        underway=underway,
        held=held,
        steady=steady,
        urgency=URGENCY + room.urgency,
        haste=room.haste,
        time_values=room.time_values,
    )
    return Outlook(site, situation, expected)


def releasable(state: SiteState, now: float) -> tuple[str, ...]:
    """Work in progress that a plan may take its crew off."""
    site = state.site
    waiting = [site.weight_of(each.task) for each in state.open.values() if each.task.corrective and not each.started]
    heaviest = max(waiting, default=0.0)
    outweighed = [
        name
        for name, record in state.open.items()
        if record.task.interruptible and _movable(site, record) and site.weight_of(record.task) < heaviest
    ]
    return tuple(dict.fromkeys([*outweighed, *repairs_left_overnight(state, now)]))


def repairs_left_overnight(state: SiteState, now: float) -> list[str]:
    """Started repairs whose crew's shift is over, so that the next shift might carry on."""
    site = state.site
    if not any(each.shifts for each in site.technicians):
        return []

    def gone_home(record: TaskRecord) -> bool:
        *_, stint = record.stints()
        called_out = work.call_out(site, stint)
        if called_out and now < called_out[1]:
            return False
        crew = (site.technician_by_id[name] for name in stint.technicians)
        return any(not site.shift_time(each.model_copy(update={"absences": ()}), (now, now + SECOND)) for each in crew)

    return [
        name for name, each in state.open.items() if each.task.corrective and _movable(site, each) and gone_home(each)
    ]


def _movable(site: Site, record: TaskRecord) -> bool:
    """Started, not pinned, and with a crew that the engine too could have chosen."""
    task, crew, known = record.task, record.crew_at_work, site.technician_by_id
    if not crew or task.pin or len(crew) != task.crew:
        return False
    return all(name in known and known[name].has(task.skill, task.level) for name in crew)


def _what_remains(state: SiteState, site: Site, record: TaskRecord, now: float) -> Task:
    changes: dict[str, Any] = {}
    if record.task.due is None and record.task.corrective and (due := work.due_of(state, record)):
        changes["due"] = Estimate.exactly(due.mean + TIME_TO_PLAN)
    if site.policy.learn and state.jobs:
        record = learning.with_usual_duration(state, record)
    task = record.task
    if task.after:
        changes["after"] = task.after_without(state.closed)
    if record.marks:
        changes["duration"] = work.remaining(site, record, now)
        changes |= {
            field: empty for field, empty in (("release", None), ("after", ())) if not record.still_binds(field)
        }
        if task.pin and not record.still_binds("pin"):
            changes["pin"] = Pin(technicians=task.pin.technicians) if task.pin.technicians else None
    if record.started:
        changes["split"] = "any"
    return task.model_copy(update=changes) if changes else task


def _without_a_free_unit(site: Site, started: list[TaskRecord]) -> Iterator[str]:
    """Work that began though its equipment was in use. It is believed to make do, and holds up no earlier work."""
    free = Counter({kind.id: kind.units for kind in site.equipment})
    for record in sorted(started, key=lambda each: each.marks[-1].at):
        needed = Counter(record.task.equipment)
        if needed <= free:
            free -= needed
        else:
            yield record.task.id


def _with_call_out(site: Site, record: TaskRecord, rest: Task, now: float) -> Site:
    """A crew that started outside its hours stays for that job, and for no other."""
    *_, stint = record.stints()
    called_out = work.call_out(site, stint)
    if not called_out:
        return site
    until = min(called_out[1], now + rest.duration.mean * site.pace_of(rest, stint.technicians).mean)
    if until <= now:
        return site
    extra = Period.of(now, until)
    technicians = tuple(
        each.model_copy(update={"overtime": (*each.overtime, extra)}) if each.id in stint.technicians else each
        for each in site.technicians
    )
    return site.with_(technicians=technicians)
