"""Puts a running site to the engine: the work that remains, from now on."""

from collections import Counter
from collections.abc import Collection, Iterator
from typing import NamedTuple

from wrenchtime.domain.calendars import Period
from wrenchtime.domain.plans import Situation, Steadiness
from wrenchtime.domain.site import Site
from wrenchtime.domain.tasks import Task
from wrenchtime.domain.time_off import TimeOff
from wrenchtime.domain.times import LONGEST_DURATION, SECOND
from wrenchtime.engine.solver import Problem
from wrenchtime.ledger import downtime, learning, stock, work
from wrenchtime.ledger.experience import Forecast
from wrenchtime.ledger.forecast import forecast, forecast_for_promises
from wrenchtime.ledger.presence import site_as_staffed, site_before_time_off
from wrenchtime.ledger.records import TaskRecord
from wrenchtime.ledger.starts import makes_a_crew
from wrenchtime.ledger.state import Resident, SiteState
from wrenchtime.live import disturbance, journeys, time_asked
from wrenchtime.live.remains import Remains
from wrenchtime.live.room import room_for
from wrenchtime.live.teams import teams

URGENCY = 0.01
"""The price of each weighted minute until a breakdown is mended, even within its due date."""


class ProblemInput(NamedTuple):
    site: Site
    situation: Situation
    expected: Forecast
    resident: Resident

    def problem(self) -> Problem:
        return next_problem(self.resident, self.site, self.situation)

    def for_a_search(self, state: SiteState) -> "ProblemInput":
        return self._replace(site=time_asked.with_time_to_approve(state, self.site, self.situation.now))


def next_problem(resident: Resident, site: Site, situation: Situation) -> Problem:
    """It takes over what the last one worked out, and takes its place."""
    resident.problem = problem = Problem(site, situation, previous=resident.problem)
    return problem


def problem_input(state: SiteState, now: float, released: Collection[str] = (), *, ahead: bool = True) -> ProblemInput:
    """`released` work in progress may be paused, and its rest planned afresh.

    Only choices depend on disturbance and on the breakdowns to come, so timing a plan need not look `ahead`.
    """
    staffed, policy = _as_learned(state, site_as_staffed(state)), state.site.policy
    site = _as_learned(state, site_before_time_off(state)) if state.answers.promised else staffed
    site, remains = time_asked.without_past_time_off(state, site, now), Remains(state, staffed, now)
    tasks = remains.of_all()
    started = [record for record in state.open.values() if record.started]
    sent = {name: order for name in state.schedule.by_task if (order := disturbance.standing_order(state, name))}

    held = {name: order.technicians for name, order in sent.items()}
    held |= {record.task.id: record.crew_at_work for record in started}
    emergency = any(each.task.emergency for name, each in state.open.items() if name not in state.schedule.tasks)
    steady = disturbance.steadiness(state, now, emergency=emergency) if ahead else {}
    steady |= dict.fromkeys(
        released, Steadiness(tolerance=SECOND, price=max(disturbance.LEAST_PRICE, policy.reassign_cost))
    )
    for name in _without_a_free_unit(site, started):
        tasks[name] = tasks[name].model_copy(update={"equipment": {}})
    called_out = dict(pair for each in started for pair in _called_out(staffed, each, tasks[each.task.id], now))
    site = _with_overtime(site, called_out, now).with_(
        tasks=tuple(tasks.values()), parts=stock.parts_now(state), routines=(), channels=()
    )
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
        levels_stand=True,
        trainees={name: people for name in underway if (people := state.open[name].trainees_at_work)},
        positions=journeys.positions(state, now),
        teams=teams(state, now),
        waited={task: max(0.0, now - since) for task, since in journeys.waiting_since(state, now).items()}
        | dict.fromkeys(released, LONGEST_DURATION),
        called=_called(state),
        down=downtime.kept_down(state),
        promised=tuple(_promised(state, called_out, now)),
    )
    return ProblemInput(site, situation, expected, state.resident)


def expected_by_promises(state: SiteState, now: float) -> Forecast:
    return forecast_for_promises(state, now) if state.site.policy.look_ahead else ()


def releasable(state: SiteState, now: float) -> tuple[str, ...]:
    """Work in progress that a plan may take its crew off."""
    site = site_as_staffed(state)
    waiting = [
        site.weight_of(each.task)
        for each in state.open.values()
        if each.task.emergency and not each.task.hold and not each.started
    ]
    heaviest = max(waiting, default=0.0)
    outweighed = [
        name
        for name, record in state.open.items()
        if record.task.interruptible and _movable(site, record) and site.weight_of(record.task) < heaviest
    ]
    return tuple(dict.fromkeys([*outweighed, *repairs_left_overnight(state, now)]))


def repairs_left_overnight(state: SiteState, now: float) -> list[str]:
    """Started repairs whose crew's shift is over, so that the next shift might carry on."""
    if not any(each.has_hours for each in state.site.technicians):
        return []
    site = site_as_staffed(state)

    def gone_home(record: TaskRecord) -> bool:
        *_, stint = record.stints()
        called_out = work.call_out(site, stint)
        if called_out and now < called_out[1]:
            return False
        crew = (site.technician_by_id[name] for name in stint.technicians)
        return any(not site.shift_time(each.model_copy(update={"absences": ()}), (now, now + SECOND)) for each in crew)

    return [
        name
        for name, each in state.open.items()
        if each.marks and each.task.emergency and _movable(site, each) and gone_home(each)
    ]


def _movable(site: Site, record: TaskRecord) -> bool:
    """Started, not pinned, and with a crew that the engine too could have chosen."""
    crew = record.crew_at_work
    return bool(crew) and not record.task.pin and makes_a_crew(site, record.way, crew)


def _as_learned(state: SiteState, site: Site) -> Site:
    if not (site.policy.learn and state.paces):
        return site
    return site.with_(technicians=tuple(learning.as_learned(state, each) for each in site.technicians))


def _without_a_free_unit(site: Site, started: list[TaskRecord]) -> Iterator[str]:
    """Work that began though its equipment was in use. It is believed to make do, and holds up no earlier work."""
    free = Counter({kind.id: kind.units for kind in site.equipment})
    for record in sorted(started, key=lambda each: each.marks[-1].at):
        needed = Counter(record.way.equipment)
        if needed <= free:
            free -= needed
        else:
            yield record.task.id


def _called(state: SiteState) -> dict[str, float]:
    """A call is paid for once its order has gone out, and lasts while they hold one."""
    calls = sorted(
        (order.called_at, name)
        for record in state.open.values()
        if (order := record.order) and order.called_at is not None
        for name in order.call_outs
    )
    return {name: at for at, name in reversed(calls) if name in state.site.technician_by_id}


def _called_out(site: Site, record: TaskRecord, rest: Task, now: float) -> list[tuple[str, float]]:
    """A crew that started outside its hours stays for that job, and for no other. Gives each one's end."""
    *_, stint = record.stints()
    called_out = work.call_out(site, stint)
    if not called_out:
        return []
    until = min(called_out[1], now + rest.duration.mean * site.pace_of(rest, stint.technicians).mean)
    return [(name, until) for name in stint.people if until > now]


def _with_overtime(site: Site, until: dict[str, float], now: float) -> Site:
    technicians = (
        each.model_copy(update={"overtime": (*each.overtime, Period.of(now, until[each.id]))})
        if each.id in until
        else each
        for each in site.technicians
    )
    return site.with_(technicians=tuple(technicians)) if until else site


def _promised(state: SiteState, called_out: dict[str, float], now: float) -> Iterator[TimeOff]:
    """One who is called out of their time off goes back to it after the job."""
    for each in state.answers.promised:
        start, end = each.span
        if start <= now < end and each.technician in called_out:
            yield each.model_copy(update={"start": min(called_out[each.technician], end)})
        elif now < end:
            yield each
