"""What must hold of a running site after every turn. Use `check_rules` as a `Day`'s watch."""

from tests.support.feasibility import violations
from wrenchtime.live.order_messages import people_of
from wrenchtime.live.problem_input import problem_input
from wrenchtime.live.time_off import UNDECIDED


def held_orders(messages):
    """What technicians hold after reading (type, data) in order: {task: {technician: data}}. Checks the sequence."""
    held, revisions = {}, {}
    for kind, data in messages:
        if kind.startswith("work_order."):
            task, name = data["task"], data["technician"]
            assert data["revision"] > revisions.get(task, 0), f"{task}: revision {data['revision']} came too late"
            revisions[task], crew = data["revision"], held.setdefault(task, {})
            assert (name in crew) == (kind != "work_order.assigned"), f"{kind} for {task} to {name} makes no sense"
            if kind == "work_order.withdrawn":
                del crew[name]
            else:
                crew[name] = data
    return {task: crew for task, crew in held.items() if crew}


def schedule_violations(state):
    """The feasibility checker's findings, as of when the schedule was timed."""
    view = problem_input(state, state.schedule.timed_at)
    now, option = view.situation.now, state.schedule.option
    # People are shown the real start of work in progress. The checker wants its rest, from now.
    rest = [
        each.model_copy(update={"start": (now,) * 4, "likely_start": now})
        if each.task in view.situation.underway
        else each
        for each in option.assignments
    ]
    # Work that has begun is put to the engine in its one mode.
    rest = [each if state.open[each.task].mode is None else each.model_copy(update={"mode": None}) for each in rest]
    promised = {(each.technician, each.id): each for each in view.situation.promised}
    time_off = tuple(promised.get((each.technician, each.id), each) for each in option.time_off)
    site = view.site.with_(tasks=tuple(task for task in view.site.tasks if task.id in state.schedule.tasks))
    found = violations(
        site, option.model_copy(update={"assignments": tuple(rest), "time_off": time_off}), view.situation
    )
    # Work that awaits approval has its claim on parts, but is not shown to the checker.
    if any(task.parts for task in view.site.tasks if task.id not in state.schedule.tasks):
        found = [each for each in found if not each.endswith("is listed with held: True")]
    # Such work was drawn out to where the schedule before this one had the task that it overlaps.
    drawn_out = tuple(
        f"{name} takes "
        for name, record in state.open.items()
        if record.started and any(each in state.open and not state.open[each].started for each in record.task.overlaps)
    )
    return [each for each in found if not each.startswith(drawn_out)]


def check_rules(day, turn):
    state = day.state
    assert not state.open.keys() & state.closed.keys()
    planned = [each.task for each in state.schedule.option.assignments]
    assert len(planned) == len(set(planned))
    assert state.schedule.tasks <= state.open.keys(), "the schedule holds a closed task"
    settled = turn.now - state.schedule.timed_at < 0.01 and not turn.shaken and not state.planning.busy
    if settled and day.checked_version != state.schedule.version:
        day.checked_version = state.schedule.version
        assert not (found := schedule_violations(state)), found
    if not state.planning.busy:
        assert state.proposal or state.schedule.tasks == state.open.keys(), "a task is neither planned nor awaited"
        if state.planning.settles_by is None:
            _check_orders(day)
        _check_time_off(day)


def _check_time_off(day):
    """What technicians have been told is what the schedule keeps."""
    held = {}
    for notice in (each for each in day.notices if each.type.startswith("time_off.") and each.technician):
        key = (notice.technician, notice.data["id"])
        if notice.type == "time_off.granted":
            held[key] = notice.data["planned_start"]
        elif notice.type == "time_off.withdrawn":
            del held[key]
    for each in day.state.schedule.option.time_off:
        assert not each.granted or held[each.technician, each.id] == each.planned_start
        assert each.granted or day.state.proposal or each.reason != UNDECIDED, f"{each.id} has had no answer"


def _check_orders(day):
    state = day.state
    held = held_orders((each.type, each.data) for each in day.notices)
    for task, crew in held.items():
        if task in state.closed:
            assert state.closed[task].progress == "done", f"the order for the cancelled {task} stands"
        else:
            planned = state.schedule.by_task[task]
            roles = dict.fromkeys(people_of(planned), "crew") | dict.fromkeys(planned.trainees, "trainee")
            assert {name: data["role"] for name, data in crew.items()} == roles
            assert planned.mode is None or {data["mode"] for data in crew.values()} == {planned.mode}
    for task, each in state.schedule.by_task.items():
        soon = each.likely_start < state.schedule.timed_at + state.site.policy.notice
        due = each.technicians and (soon or state.open[task].task.emergency) and not state.open[task].task.hold
        assert task in held or not due, f"{task} is unsent"
