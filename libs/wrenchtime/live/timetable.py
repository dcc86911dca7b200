"""Keeps the approved plan's times true, and carries a plan made earlier onto the present."""

from collections.abc import Collection, Iterable, Iterator, Sequence

from wrenchtime.domain.plans import NO_ROOM, Assignment, Option, Plan, ProjectOutcome, Step, Unplanned
from wrenchtime.domain.times import Clock
from wrenchtime.engine.solver import RUNS, Problem
from wrenchtime.ledger import progress
from wrenchtime.ledger.presence import absences_since
from wrenchtime.ledger.records import TaskRecord
from wrenchtime.ledger.state import Choice, Schedule, SiteState
from wrenchtime.ledger.turn import Turn
from wrenchtime.live import journeys, time_off
from wrenchtime.live.problem_input import problem_input


def retime(turn: Turn, *, chances: bool = True) -> None:
    """Works the approved plan out afresh from now. Steps that can no longer stand leave it."""
    before = turn.state.schedule
    problem = problem_input(turn.state, turn.now, ahead=False).problem()
    plan = problem.fit(tuple(step for step in before.option.plan() if step.task not in turn.freed))
    news = turn.shaken or bool(turn.freed)
    publish(turn, timed(problem, plan, RUNS if chances else 0), news=news, evaluated=before.evaluated)


def timed(problem: Problem, plan: Plan, runs: int = RUNS) -> Option:
    return only_obstacles_unplanned(
        problem, problem.evaluate([plan], objective=problem.site.policy.objective, runs=runs)[0]
    )


def only_obstacles_unplanned(problem: Problem, option: Option) -> Option:
    """Live, a task that a plan merely leaves out is not unplanned: it awaits approval."""
    unplanned = tuple(each for each in option.unplanned if each.task in problem.obstacles)
    return option.model_copy(update={"unplanned": unplanned})


def pauses_in(state: SiteState, plan: Sequence[Step], released: Collection[str]) -> tuple[str, ...]:
    """Those of `released` that are in progress, and that the plan gives to others or puts other work before."""
    steps = [step for step in plan if step.task in state.open] if released else []
    return tuple(
        step.task
        for index, step in enumerate(steps)
        if step.task in released
        and (record := state.open[step.task]).started
        and (set(step.technicians) != set(record.crew_at_work) or any(map(step.shares_anything_with, steps[:index])))
    )


def as_it_stands(state: SiteState, choice: Choice) -> Choice:
    """Without the pauses that have lost their reason since it was made."""
    return choice.model_copy(update={"pauses": pauses_in(state, choice.plan, choice.pauses)})


def carry(turn: Turn, choice: Choice, round_number: int) -> tuple[Problem, Option]:
    """Makes the pauses of a choice from an earlier round, and times as much of its plan as still stands."""
    state = turn.state
    for task in choice.pauses:
        progress.infer(turn, state.open[task], "paused", turn.now, reason="the new plan takes its crew off it")
    problem = problem_input(state, turn.now).problem()
    plan = time_off.as_asked_now(state, choice.plan, round_number)
    option = timed(problem, problem.fit(plan, insert=state.schedule.by_task))

    if clashes := set(_given_to_the_absent(state, option, round_number, turn.now)):
        option = timed(problem, problem.fit(tuple(_without(option.plan(), clashes))))
    return problem, option


def publish(turn: Turn, option: Option, *, news: bool, evaluated: bool, timed_at: float | None = None) -> None:
    """Makes an option the schedule. Its version rises with `news`, and not with the clock alone."""
    assignments = with_real_starts(turn.state, option.assignments)
    option = Option.model_construct(
        id="1",
        recommended=True,
        scores=option.scores,
        assignments=assignments,
        unplanned=option.unplanned + _crowded_out(turn.state, option),
        warnings=time_off.warnings_as_answered(turn.state, option),
        time_off=time_off.as_answered(turn.state, option.time_off),
        projects=tuple(_projects_as_begun(turn.state, option.projects, assignments)),
    )
    version = turn.state.schedule.version + news
    timed_at = turn.now if timed_at is None else timed_at
    journeys.note_arrivals(turn.state, timed_at)
    waiting_since = journeys.still_waiting(turn.state, option, timed_at)
    turn.state.schedule = Schedule(
        version=version,
        option=option,
        timed_at=timed_at,
        evaluated=evaluated,
        journeys=journeys.journeys_in(turn.state, option),
        waiting_since=waiting_since,
    )
    turn.shaken, turn.freed = False, set()


def with_real_starts(
    state: SiteState, assignments: Iterable[Assignment], pauses: tuple[str, ...] = ()
) -> tuple[Assignment, ...]:
    """The engine times work in progress from now. People are shown when it really began, and in which mode."""
    begun, clock = {name: record for name, record in state.open.items() if record.marks}, state.site.clock
    return tuple(
        _as_begun(each, begun[each.task], clock, paused=each.task in pauses) if each.task in begun else each
        for each in assignments
    )


def _crowded_out(state: SiteState, option: Option) -> tuple[Unplanned, ...]:
    listed = {each.task for each in option.assignments} | {each.task for each in option.unplanned}
    waiting = (task for task in state.planning.crowded_out if task in state.open and task not in listed)
    return tuple(Unplanned(task=task, reason=NO_ROOM) for task in waiting)


def _as_begun(assignment: Assignment, record: TaskRecord, clock: Clock, *, paused: bool) -> Assignment:
    changes: dict[str, object] = {} if record.mode is None else {"mode": record.mode}
    if record.started and not paused:
        start = round(record.began_at, 6)
        changes |= {"start": (start,) * 4, "likely_start": start, "planned_start": clock.text(start)}
    return assignment.model_copy(update=changes)


def _projects_as_begun(
    state: SiteState, projects: Sequence[ProjectOutcome], assignments: Sequence[Assignment]
) -> Iterator[ProjectOutcome]:
    records = ((state.open[each.task], each) for each in assignments if each.task in state.open) if projects else ()
    started = sorted(((record, each) for record, each in records if record.started), key=lambda pair: pair[1].start)
    first = {record.task.project: each for record, each in reversed(started)}
    for project in projects:
        began = first.get(project.id)
        yield project.model_copy(update={"start": began.start, "planned_start": began.planned_start} if began else {})


def _given_to_the_absent(state: SiteState, option: Option, round_number: int, now: float) -> Iterator[tuple[str, str]]:
    """Steps that would wait for an absence which their round did not know of, and which nobody has vetted since."""
    for name, (start, end) in absences_since(state, round_number):
        for assignment in option.assignments if end > now else ():
            approved = state.schedule.by_task.get(assignment.task)
            vetted = approved is not None and name in approved.people
            if name in assignment.people and not vetted and start < assignment.likely_finish:
                yield assignment.task, name


def _without(plan: Plan, clashes: set[tuple[str, str]]) -> Iterator[Step]:
    """A step goes with a member of its crew, and does without a trainee."""
    for step in plan:
        if not any((step.task, name) in clashes for name in step.technicians):
            kept = tuple(name for name in step.trainees if (step.task, name) not in clashes)
            yield step if kept == step.trainees else step.model_copy(update={"trainees": kept})
