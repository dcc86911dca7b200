"""A manager pins, moves or unpins a task by hand."""

from wrenchtime.domain.crews import crew_among
from wrenchtime.domain.errors import shown, suggestion
from wrenchtime.domain.estimates import Estimate
from wrenchtime.domain.plans import Assignment, Option
from wrenchtime.domain.references import has_room_for
from wrenchtime.domain.site import Site
from wrenchtime.domain.tasks import Pin, Task
from wrenchtime.domain.technicians import Technician
from wrenchtime.domain.times import SECOND
from wrenchtime.engine.solver import Problem
from wrenchtime.ledger import retraction
from wrenchtime.ledger.inputs import Placement, Unpinning
from wrenchtime.ledger.outputs import RefusedError
from wrenchtime.ledger.presence import site_as_staffed
from wrenchtime.ledger.records import CORRECTION, Stamp, TaskRecord
from wrenchtime.ledger.state import SiteState
from wrenchtime.ledger.turn import Turn, names
from wrenchtime.live import changes, enactment, timetable
from wrenchtime.live.problem_input import ProblemInput, problem_input
from wrenchtime.live.waits import describe_wait

GRACE = 1.0
"""Minutes. A start this far in the past means now, and one that is missed by no more is met: people cut seconds off."""


def place(turn: Turn, request: Placement) -> dict[str, object]:
    """Pins a task, or a work order's operations, and approves the plan that follows.

    Raises `RefusedError`, which names the clash.
    """
    state, tasks = turn.state, [_unstarted(turn, record) for record in _open_records(turn, request.task)]
    pin = request.pin
    if pin and pin.start is not None and turn.now - GRACE <= pin.start < turn.now:
        pin = pin.model_copy(update={"start": turn.now})
    pins = (
        {tasks[0]: pin or _pin_in_place(turn, tasks[0])} if len(tasks) == 1 else _pins_of_operations(turn, tasks, pin)
    )
    for task, own in pins.items():
        _set_pin(turn, state.open[task], own, f"pinned {_describe(turn.site, own)}", request.by)

    data = problem_input(state, turn.now)
    for task, own in pins.items():
        _check_crew(data.site, state.open[task].way, own)
        _check_start(site_as_staffed(state).with_(tasks=data.site.tasks), state.open[task].way, own, turn.now)
    # A task that gets a new start is taken out, so that it finds its place in its crew's order.
    problem, option = _with(state, data, tasks, afresh=bool(pin and pin.start is not None))
    for task in tasks:
        _check_outcome(turn, data, problem, option, state.open[task].task)

    effect = changes.in_words(state, option)
    enactment.enact(turn, option, (), request.by, evaluated=True, what=f"the pin on {request.task}")
    turn.ask_for_round()
    return {
        "assignment": state.schedule.by_task[tasks[0]].model_dump(mode="json"),
        **effect.model_dump(mode="json", include={"scores", "summary", "changes", "disturbed"}),
    }


def unpin(turn: Turn, request: Unpinning) -> dict[str, object]:
    for record in _open_records(turn, request.task):
        if record.task.pin:
            task = _set_pin(turn, record, None, "unpinned", request.by).task.id
            turn.write_log("task.unpinned", f"{task} unpinned by {request.by}", task=task, by=request.by)
            turn.need_plan(task)
    return {"task": request.task, "pin": None}


def _open_records(turn: Turn, name: str) -> list[TaskRecord]:
    """The task of that id, or else the operations of that work order that are still to start, in their order."""
    state, record = turn.state, turn.state.record(name)
    if record and record.closed:
        raise RefusedError(f"{name} is already {record.progress}")
    if record:
        return [record]
    operations = [
        state.open[task] for task in dict.fromkeys([*state.schedule.by_task, *state.open]) if task in state.open
    ]
    operations = [each for each in operations if each.task.work_order == name]
    if not operations:
        raise RefusedError(f"there is no task {shown(name)}{suggestion(name, state.open)}", "unknown")
    return [each for each in operations if not each.started] or operations


def _unstarted(turn: Turn, record: TaskRecord) -> str:
    task = record.task.id
    if record.unconfirmed:
        retraction.retract(turn, record)
    if (record := turn.state.open[task]).started:
        raise RefusedError(f"{task} is being worked on by {names(record.crew_at_work)}; pause it first")
    return task


def _pins_of_operations(turn: Turn, tasks: list[str], pin: Pin | None) -> dict[str, Pin]:
    """The crew takes each operation that it can do. Those that wait for no other follow each other from the start."""
    state, site = turn.state, site_as_staffed(turn.state)
    if pin is None:
        return {task: _pin_in_place(turn, task) for task in tasks if state.open[task].way.least_crew}
    crews = {task: pin.technicians for task in tasks if not _fault_in_crew(site, state.open[task].way, pin)}
    if not crews:
        _check_crew(site, state.open[tasks[0]].way, pin)
    pins = {task: Pin(technicians=crew) for task, crew in crews.items() if crew}
    if pin.start is None:
        return pins
    trial, first = state.copy(), [task for task in tasks if set(tasks).isdisjoint(state.open[task].task.predecessors)]
    for task in tasks:
        own = Pin(technicians=crews.get(task, ()), start=pin.start) if task == first[0] else pins.get(task)
        moved = {"pin": own} | ({"release": Estimate.exactly(pin.start)} if task in first else {})
        trial.put(trial.open[task].with_(task=trial.open[task].task.model_copy(update=moved)))
    timed = _with(trial, problem_input(trial, turn.now), tasks, afresh=True)[1]
    starts = {each.task: each.start[-1] for each in timed.assignments if each.task in first} | {first[0]: pin.start}
    return pins | {task: Pin(technicians=crews.get(task, ()), start=start) for task, start in starts.items()}


def _with(state: SiteState, data: ProblemInput, tasks: list[str], *, afresh: bool) -> tuple[Problem, Option]:
    problem = data.problem()
    others = tuple(step for step in state.schedule.plan if not (afresh and step.task in tasks))
    return problem, timetable.timed(problem, problem.fit(others, insert=[*tasks, *state.schedule.by_task]))


def _pin_in_place(turn: Turn, task: str) -> Pin:
    assignment = turn.state.schedule.by_task.get(task)
    if assignment is None or not assignment.technicians:
        raise RefusedError(f'{task} has no crew to pin it to; give "technicians" or "start"')
    return Pin(technicians=assignment.technicians)


def _set_pin(turn: Turn, record: TaskRecord, pin: Pin | None, text: str, by: str) -> TaskRecord:
    stamp = max(
        Stamp(CORRECTION, turn.now), record.stamp_of("pin"), *(Stamp(CORRECTION, each.stamp) for each in record.marks)
    )
    turn.state.update_planning(decisions=turn.state.planning.decisions.after_news_of(record.task.id, ()))
    return turn.note(record.amended({"pin": pin}, stamp), "task.pinned" if pin else "task.unpinned", text, by)


def _describe(site: Site, pin: Pin) -> str:
    crew = [f"to {names(pin.technicians)}"] if pin.technicians else []
    return " ".join(crew + ([] if pin.start is None else [f"at {site.clock.spoken(pin.start)}"]))


def _check_crew(site: Site, task: Task, pin: Pin) -> None:
    if fault := _fault_in_crew(site, task, pin):
        raise RefusedError(fault)


def _fault_in_crew(site: Site, task: Task, pin: Pin) -> str | None:
    known = site.technician_by_id
    if not has_room_for(task, pin.technicians):
        return f"{task.id} has a crew of {max(way.crew for way in task.ways())}, not {len(pin.technicians)}"
    for name in pin.technicians:
        if name not in known:
            raise RefusedError(f"there is no technician {shown(name)}{suggestion(name, known)}", "invalid")
    pinned = [known[name] for name in pin.technicians]
    faults = [_fault_in(site, way, pinned) for way in task.ways() if has_room_for(way, pin.technicians)]
    return faults[0] if pinned and all(faults) else None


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
    when, moment = site.clock.spoken(pin.start), (pin.start, pin.start + GRACE + SECOND)
    if pin.start < now:
        raise RefusedError(f"{when} is in the past")
    if (release := site.release_of(task)) and pin.start + GRACE < release.mean:
        raise RefusedError(f"{task.id} is not released until {site.clock.spoken(release.mean)}")
    if all(way.least_crew for way in task.ways()) and not site.access_time(task, moment):
        raise RefusedError(f"there is no access to {task.asset} at {when}")
    for technician in (site.technician_by_id[name] for name in pin.technicians):
        if any(start <= pin.start < end - GRACE for start, end in (absence.span for absence in technician.absences)):
            raise RefusedError(f"{technician.id} is away at {when}")
        if not site.working_time(technician, moment) and not site.on_call_time(technician, moment):
            raise RefusedError(f"{technician.id} is off shift or on a break at {when}")


def _check_outcome(turn: Turn, data: ProblemInput, problem: Problem, option: Option, task: Task) -> None:
    placed = next((each for each in option.assignments if each.task == task.id), None)
    if placed is None:
        raise RefusedError(
            f"{task.id} cannot go there: {problem.obstacles.get(task.id, 'it waits for unapproved work')}"
        )
    if _misses_its_pin(task, placed):
        wait = problem.explain(option.plan(), task.id).waits_for
        raise RefusedError(f"{task.id} cannot start then: {describe_wait(data, wait, placed)}")
    before = turn.state.schedule.by_task
    for other in (each for each in option.assignments if each.pin_missed and each.task in before):
        pinned = turn.state.open[other.task].task
        if _misses_its_pin(pinned, other) and not _misses_its_pin(pinned, before[other.task]):
            raise RefusedError(f"{task.id} would make {other.task} miss its pinned start")


def _misses_its_pin(task: Task, placed: Assignment) -> bool:
    """In its likely times. If only a worse corner does, the pin stands, and is flagged."""
    start = task.pin.start if task.pin else None
    return start is not None and placed.pin_missed and placed.likely_start > start + GRACE
