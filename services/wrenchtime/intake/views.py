"""What the read routes show of a site's state."""

from typing import Any, Literal

from pydantic import ConfigDict, Field

from wrenchtime.domain.fields import Record
from wrenchtime.domain.plans import Assignment, CrewLeg, ProjectOutcome, Scores, Unplanned
from wrenchtime.domain.time_off import TimeOff
from wrenchtime.domain.times import Clock
from wrenchtime.ledger import work
from wrenchtime.ledger.downtime import downtime_of
from wrenchtime.ledger.presence import site_as_staffed
from wrenchtime.ledger.records import Entry, Risk, TaskRecord
from wrenchtime.ledger.state import ProposedOption, SiteState
from wrenchtime.ledger.turn import mode_name

Status = Literal["open", "planned", "sent", "started", "paused", "held", "done", "cancelled"]


class ScheduledAssignment(Assignment):
    status: Status


class ScheduleView(Record):
    site: str
    version: int = Field(description="Rises when the plan or its tasks change, and not with the clock alone.")
    origin: str
    timed_at: str
    evaluated: bool
    scores: Scores
    assignments: tuple[ScheduledAssignment, ...]
    unplanned: tuple[Unplanned, ...]
    warnings: tuple[str, ...]
    time_off: tuple[TimeOff, ...] = Field(description="Leave and wishes that were not over when it was timed.")
    projects: tuple[ProjectOutcome, ...]
    awaiting_approval: tuple[str, ...] = Field(description="Unfinished tasks that no approved plan holds yet.")
    proposal: str | None


class ProposalView(Record):
    id: str
    site: str
    origin: str
    since: str
    approves_itself_at: str | None
    evaluated: bool
    causes: tuple[str, ...]
    options: tuple[ProposedOption, ...]


class HistoryLine(Record):
    time: str
    type: str
    text: str
    causes: tuple[str, ...]
    task: str | None
    by: str | None
    changes: tuple[str, ...]


class TaskView(Record):
    """Also has the task's fields, as a site file gives them, with its `mode` in force. Durations are minutes."""

    model_config = ConfigDict(extra="allow")

    id: str
    status: Status
    given: tuple[str, ...] = Field(description="The fields that were written, as against those that are only in force.")
    asset_name: str | None
    work_done: str | None = Field(description="The notes that came with its completion.")
    legs: tuple[CrewLeg, ...] = Field(description="Each crew and its times, if it is to be handed over.")
    call_outs: tuple[str, ...] = Field(description="The technicians who are to be called in for it.")
    unconfirmed: bool = Field(description="Its status was assumed, not reported.")
    technicians: tuple[str, ...]
    trainees: tuple[str, ...]
    mode: int | None = Field(description="As planned, or once it has begun, as it is done.")
    mode_name: str | None
    travel: dict[str, float] = Field(description="By technician, the minutes that they have yet to travel to it.")
    planned_start: str | None
    planned_finish: str | None
    on_time_chance: float | None
    pin_missed: bool
    unplanned: str | None = Field(description="What is missing, if it cannot be done.")
    risks: tuple[Risk, ...]
    revision: int
    started_at: str | None
    closed_at: str | None
    late_by: float | None = Field(description="As planned, or once it is done, as it was.")
    labour: float | None
    worked: float = Field(description="Minutes of its estimate that are used up, while it is unfinished.")
    downtime: float | None


def status_of(state: SiteState, record: TaskRecord) -> Status:
    if record.progress and record.progress != "paused":
        return record.progress
    if record.task.hold or record.task.id in state.schedule.held:
        return "held"
    if record.progress and not record.just_reopened:
        return record.progress
    return "sent" if record.order else "planned" if record.task.id in state.schedule.by_task else "open"


def schedule_view(state: SiteState) -> ScheduleView:
    schedule, option, clock = state.schedule, state.schedule.option, state.site.clock
    assignments = (
        ScheduledAssignment(**vars(each), status=status_of(state, state.open[each.task]))
        for each in option.assignments
        if each.task in state.open
    )
    return ScheduleView(
        site=state.site.name,
        version=schedule.version,
        origin=clock.text(0),
        timed_at=clock.text(schedule.timed_at),
        evaluated=schedule.evaluated,
        scores=option.scores,
        assignments=tuple(assignments),
        unplanned=option.unplanned,
        warnings=option.warnings,
        time_off=option.time_off,
        projects=option.projects,
        awaiting_approval=tuple(sorted(state.open.keys() - schedule.tasks)),
        proposal=state.proposal.id if state.proposal else None,
    )


def proposal_view(state: SiteState) -> ProposalView | None:
    proposal, clock, timeout = state.proposal, state.site.clock, state.site.policy.approval_timeout
    if proposal is None:
        return None
    return ProposalView(
        id=proposal.id,
        site=state.site.name,
        origin=clock.text(0),
        since=clock.text(proposal.since),
        approves_itself_at=None if timeout is None else clock.text(proposal.since + timeout),
        evaluated=proposal.evaluated,
        causes=proposal.causes,
        options=proposal.options,
    )


def history_line(entry: Entry, clock: Clock) -> HistoryLine:
    kept = entry.model_dump(exclude={"at", "kind"})
    return HistoryLine(time=clock.text(entry.at), type=entry.kind, **kept)


def task_view(state: SiteState, record: TaskRecord, now: float) -> TaskView:
    site, name, closing = state.site, record.task.id, record.closing
    planned = None if record.closed else state.schedule.by_task.get(name)
    manning = record.marks[-1] if record.closed else planned
    mode = manning.mode if manning and record.mode is None else record.mode
    in_force = {
        "modes": record.task.modes,
        "release": site.release_of(record.task),
        "location": site.location_of(record.task),
        "due": work.due_of(state, record),
        "weight": site.weight_of(record.task),
        "reported": record.reported_at,
    }
    way = record.task if mode is None else record.task.in_mode(mode)
    fields: dict[str, Any] = way.model_copy(update=in_force).model_dump(
        mode="json", exclude={"status"}, context=site.clock
    )
    if way.crew_size is None:
        # The planner picks its size.
        fields["crew"] = len(planned.technicians) if planned else record.task.least_crew
    first, down = next(record.stints(), None), downtime_of(record, now)
    return TaskView(
        **fields,
        status=status_of(state, record),
        given=tuple(name for name, value in record.task.given().items() if value is not None),
        asset_name=asset.name if (asset := site.asset_of(record.task)) else None,
        work_done=closing.notes if closing else None,
        legs=planned.legs if planned else (),
        call_outs=planned.call_outs if planned else (),
        unconfirmed=record.unconfirmed,
        technicians=manning.technicians if manning else (),
        trainees=manning.trainees if manning else (),
        mode=mode,
        mode_name=mode_name(record.task, mode),
        travel=planned.travel if planned else {},
        planned_start=planned.planned_start if planned else None,
        planned_finish=planned.planned_finish if planned else None,
        on_time_chance=planned.on_time_chance if planned else None,
        pin_missed=bool(planned and planned.pin_missed),
        unplanned=state.schedule.obstacles.get(name),
        risks=() if record.closed else record.risks,
        revision=record.revision,
        started_at=site.clock.text(first.start) if first else None,
        closed_at=site.clock.text(record.marks[-1].at) if record.closed else None,
        late_by=round(closing.late_by, 2) if closing else planned.late_by if planned else None,
        worked=0.0 if record.closed else round(work.used_up(site_as_staffed(state), record, now), 2),
        labour=round(closing.labour, 2) if closing else None,
        downtime=round(down[1] - down[0], 2) if down else None,
    )
