"""A manager pins, moves or unpins a task by hand."""

from wrenchtime.domain.crews import crew_among
from wrenchtime.domain.errors import shown, suggestion
from wrenchtime.domain.plans import Assignment, Option
from wrenchtime.domain.references import has_room_for
from wrenchtime.domain.site import Site
from wrenchtime.domain.tasks import Pin, Task
from wrenchtime.domain.technicians import Technician
from wrenchtime.domain.times import SECOND
from wrenchtime.engine.problem import Problem
from wrenchtime.ledger import retraction
from wrenchtime.ledger.inputs import Placement, Unpinning
from wrenchtime.ledger.outputs import RefusedError
from wrenchtime.ledger.presence import site_as_staffed
from wrenchtime.ledger.records import CORRECTION, Stamp, TaskRecord
from wrenchtime.ledger.turn import Turn, names
from wrenchtime.live import changes, enactment, timetable
from wrenchtime.live.problem_data import problem_data
from wrenchtime.live.reasons import describe_wait

GRACE = 1.0
"""A start this many minutes in the past means now."""


def place(turn: Turn, request: Placement) -> dict[str, object]:
    """Pins the task and approves the plan that follows. Raises `RefusedError`, which names the clash."""
    state, record = turn.state, _open_record(turn, request.task)
    if record.unconfirmed:
        retraction.retract(turn, record)
        record = state.open[request.task]
    if record.started:
        raise RefusedError(f"{request.task} is being worked on by {names(record.crew_at_work)}; pause it first")
    pin = request.pin or _pin_in_place(turn, request.task)
    if pin.start is not None and turn.now - GRACE <= pin.start < turn.now:
        pin = pin.model_copy(update={"start": turn.now})
    record = _set_pin(turn, record, pin, f"pinned {_describe(turn.site, pin)}", request.by)

    view = problem_data(state, turn.now)
    _check_crew(view.site, record.way, pin)
    _check_start(site_as_staffed(state), record.way, pin, turn.now)
    problem, current = view.problem(), state.schedule.option.plan()
    # A task that gets a new start is taken out, so that it finds its place in its crew's order.
    others = tuple(step for step in current if step.task != request.task or pin.start is None)
    option = timetable.timed(problem, problem.fit(others, insert=[request.task, *state.schedule.by_task]))
    _check_outcome(turn, problem, option, record.task)

    effect = changes.in_words(state, option)
    enactment.enact(turn, option, (), request.by, evaluated=True, what=f"the pin on {request.task}")
    turn.ask_for_round()
    return {
        "assignment": state.schedule.by_task[request.task].model_dump(mode="json"),
        **effect.model_dump(mode="json", include={"scores", "summary", "changes", "disturbed"}),
    }


def unpin(turn: Turn, request: Unpinning) -> dict[str, object]:
    record = _open_record(turn, request.task)
    if record.task.pin:
        _set_pin(turn, record, None, "unpinned", request.by)
        turn.write_log("task.unpinned", f"{request.task} unpinned by {request.by}", task=request.task, by=request.by)
        turn.need_plan(request.task)
    return {"task": request.task, "pin": None}


def _open_record(turn: Turn, task: str) -> TaskRecord:
    record = turn.state.record(task)
    if record is None:
        raise RefusedError(f"there is no task {shown(task)}{suggestion(task, turn.state.open)}", "unknown")
    if record.closed:
        raise RefusedError(f"{task} is already {record.progress}")
    return record


def _pin_in_place(turn: Turn, task: str) -> Pin:
    assignment = turn.state.schedule.by_task.get(task)
    if assignment is None or not assignment.technicians:
        raise RefusedError(f'{task} has no crew to pin it to; give "technicians" or "start"')
    return Pin(technicians=assignment.technicians)


def _set_pin(turn: Turn, record: TaskRecord, pin: Pin | None, text: str, by: str) -> TaskRecord:
    stamp = max(
        Stamp(CORRECTION, turn.now), record.stamp_of("pin"), *(Stamp(CORRECTION, each.stamp) for each in record.marks)
    )
    return turn.note(record.amended({"pin": pin}, stamp), "task.pinned" if pin else "task.unpinned", text, by)


def _describe(site: Site, pin: Pin) -> str:
    crew = [f"to {names(pin.technicians)}"] if pin.technicians else []
    return " ".join(crew + ([] if pin.start is None else [f"at {site.clock.spoken(pin.start)}"]))


def _check_crew(site: Site, task: Task, pin: Pin) -> None:
    known = site.technician_by_id
    if not has_room_for(task, pin.technicians):
        raise RefusedError(
            f"{task.id} has a crew of {max(way.crew for way in task.ways())}, not {len(pin.technicians)}"
        )
    for name in pin.technicians:
        if name not in known:
            raise RefusedError(f"there is no technician {shown(name)}{suggestion(name, known)}", "invalid")
    pinned = [known[name] for name in pin.technicians]
    faults = [_fault_in(site, way, pinned) for way in task.ways() if has_room_for(way, pin.technicians)]
    if pinned and all(faults):
        raise RefusedError(str(faults[0]))


def _fault_in(site: Site, way: Task, pinned: list[Technician]) -> str | None:
    if not way.needs:
        unable = next((each.id for each in pinned if not each.has(way.skill, way.level)), None)
        return unable and f"{unable} does not have {way.skill} at level {way.level:g}, which {way.id} needs"
    if crew_among(way, pinned, [each for each in site.technicians if each not in pinned]) is None:
        needs = names(map(str, way.needs))
        return f"no crew with {names(each.id for each in pinned)} in it holds what {way.id} needs: {needs}"
    return None


def _check_start(site: Site, task: Task, pin: Pin, now: float) -> None:
    if pin.start is None:
        return
    when = site.clock.spoken(pin.start)
    if pin.start < now:
        raise RefusedError(f"{when} is in the past")
    if (release := site.release_of(task)) and pin.start < release.mean:
        raise RefusedError(f"{task.id} is not released until {site.clock.spoken(release.mean)}")
    if all(way.least_crew for way in task.ways()) and not site.access_time(task, (pin.start, pin.start + SECOND)):
        raise RefusedError(f"there is no access to {task.asset} at {when}")
    for technician in (site.technician_by_id[name] for name in pin.technicians):
        if any(start <= pin.start < end for start, end in (absence.span for absence in technician.absences)):
            raise RefusedError(f"{technician.id} is away at {when}")
        if not site.working_time(technician, (pin.start, pin.start + SECOND)):
            raise RefusedError(f"{technician.id} is off shift or on a break at {when}")


def _check_outcome(turn: Turn, problem: Problem, option: Option, task: Task) -> None:
    placed = next((each for each in option.assignments if each.task == task.id), None)
    if placed is None:
        raise RefusedError(
            f"{task.id} cannot go there: {problem.obstacles.get(task.id, 'it waits for unapproved work')}"
        )
    if placed.pin_missed:
        raise RefusedError(f"{task.id} cannot start then: {_in_the_way(turn.site, problem, option, task, placed)}")
    before = turn.state.schedule.by_task
    for other in option.assignments:
        if other.pin_missed and other.task in before and not before[other.task].pin_missed:
            raise RefusedError(f"{task.id} would make {other.task} miss its pinned start")


def _in_the_way(site: Site, problem: Problem, option: Option, task: Task, placed: Assignment) -> str:
    wait = problem.explain(option.plan(), task.id).waits_for
    if wait and wait.kind != "pin":
        return describe_wait(site, wait, placed)
    # The likely times meet the pin, so it is the worst corner that misses it.
    earlier = option.assignments[: option.assignments.index(placed)]
    ahead = [each for each in earlier if each.task in task.predecessors or each.shares_anything_with(placed)]
    last = max(ahead, key=lambda each: each.finish[-1], default=None)
    if last and last.finish[-1] > placed.likely_start:
        return f"{last.task} may run until {site.clock.spoken(last.finish[-1])}"
    return f"at worst, its release or its crew's hours hold it back until {site.clock.spoken(placed.start[-1])}"
