"""Why a task has its technician, what it waits for, and what the next best choice would cost."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from wrenchtime.domain.plans import Assignment, Plan
from wrenchtime.domain.site import Site
from wrenchtime.domain.times import SECOND, spoken_duration
from wrenchtime.engine.solver import Alternative, Explanation, Problem
from wrenchtime.ledger.orders import CrewReason
from wrenchtime.ledger.records import TaskRecord
from wrenchtime.ledger.state import SiteState
from wrenchtime.ledger.turn import Turn, mode_in_words, names
from wrenchtime.live.problem_input import ProblemInput, expected_by_promises, problem_input
from wrenchtime.live.promises import promises
from wrenchtime.live.stops import describe_stop
from wrenchtime.live.waits import describe_the_others, describe_wait

MOST_KEPT_AT_ONCE = 10
"""A turn with more starts than this is catching up, and has no time to explain them."""


class _Approved(NamedTuple):
    """The approved plan, carried onto the present."""

    data: ProblemInput
    problem: Problem
    plan: Plan

    @classmethod
    def of(cls, state: SiteState, now: float) -> "_Approved":
        data = problem_input(state, now)
        problem = data.problem()
        return cls(data, problem, problem.fit(state.schedule.plan))

    def explain(self, task: str) -> Explanation | None:
        return self.problem.explain(self.plan, task) if any(step.task == task for step in self.plan) else None


def reasons_for(turn: Turn, task: str) -> dict[str, Any]:
    """The reasons and promise dates of a task in the approved plan; nothing for any other."""
    state, site = turn.state, turn.site
    record, assignment = state.open.get(task), state.schedule.by_task.get(task)
    if record is None or assignment is None:
        return {}
    approved = _Approved.of(state, turn.now)
    if (explanation := approved.explain(task)) is None:
        return {}
    if record.started:
        reasons: dict[str, Any] = {
            "technician": _why_they_have_it(state, record),
            "waits_for": "nothing: it is in progress",
            "next_best": "none: work in progress does not move",
        }
    else:
        reasons = {
            "technician": _why_this_crew(state, assignment, explanation, bool(approved.data.expected)),
            "waits_for": _wait_in_words(state, approved.data, assignment, explanation),
            "next_best": _next_best(assignment, explanation),
            "alternatives": [_alternative(site, each) for each in explanation.alternatives],
        }
    reasons |= _further_reasons(state, record, assignment)
    promise = promises(approved.problem, expected_by_promises(state, turn.now), approved.plan, [task])[0]
    return {"reasons": reasons, "promise": promise}


def waits_of(state: SiteState, now: float, tasks: Sequence[str]) -> dict[str, str]:
    """What each of those tasks waits for that are in the approved plan."""
    planned = [state.schedule.by_task[task] for task in tasks if task in state.schedule.by_task]
    if not planned:
        return {}
    approved = _Approved.of(state, now)
    waits = {}
    for each in planned:
        if (why := approved.explain(each.task)) and why.waits_for:
            unavoidable = why.waits_for.kind in ("shift", "access") and not any(
                other.likely_finish < each.likely_finish for other in why.alternatives
            )
            opening = "nobody can start it before" if unavoidable else "it waits until"
            wait = _wait_in_words(state, approved.data, each, why)
            waits[each.task] = f"{opening} {state.site.clock.spoken(each.likely_start)} ({wait})"
    return waits


def keep_crew_reasons(turn: Turn, before: SiteState) -> None:
    """For work that has been started since `before`. Once it is underway, the engine has no choice to explain."""
    state = turn.state
    for task in state.crew_reasons.keys() - state.open.keys():
        del state.crew_reasons[task]
    begun = [
        planned
        for name, record in state.open.items()
        if record.marks and record.crew_at_work and name in before.open and not before.open[name].started
        if (planned := before.schedule.by_task.get(name)) and set(planned.technicians) == set(record.crew_at_work)
    ]
    if 0 < len(begun) <= MOST_KEPT_AT_ONCE:
        approved = _Approved.of(before, turn.now)
        for each in begun:
            if explanation := approved.explain(each.task):
                text = _why_this_crew(before, each, explanation, bool(approved.data.expected))
                state.crew_reasons[each.task] = CrewReason(technicians=each.technicians, text=text)


def _why_they_have_it(state: SiteState, record: TaskRecord) -> str:
    kept, crew = state.crew_reasons.get(record.task.id), record.crew_at_work
    if kept and set(kept.technicians) == set(crew):
        return kept.text
    return f"{names(crew)} started it" if crew else "it needs nobody"


def _wait_in_words(state: SiteState, data: ProblemInput, assignment: Assignment, explanation: Explanation) -> str:
    text = describe_wait(data, explanation.waits_for, assignment)
    is_breakdown = state.open[assignment.task].task.emergency
    return text + describe_the_others(state, data, explanation, assignment) if is_breakdown else text


def _further_reasons(state: SiteState, record: TaskRecord, assignment: Assignment) -> Iterator[tuple[str, str]]:
    if assignment.mode is not None:
        why = "it was begun so" if record.mode is not None else "no other that was tried makes a better plan"
        yield "mode", f"it is done in {mode_in_words(record.task, assignment.mode)}: {why}"
    if stop := describe_stop(state, record.task, assignment):
        yield "stop", stop
    if assignment.call_outs and not record.started:
        on_call = (state.site.technician_by_id[name].on_call for name in assignment.call_outs)
        cost = sum(each.cost for each in on_call if each)
        yield "call_out", f"calling {names(assignment.call_outs)} in costs {cost:,g} weighted minutes"
    if later := assignment.legs[1:]:
        turns = (f"to {names(leg.technicians)} at {state.site.clock.spoken(leg.likely_start)}" for leg in later)
        yield "handover", f"it is handed over {names(turns)}, so that it does not wait for its crew's next shift"


def _why_this_crew(state: SiteState, assignment: Assignment, explanation: Explanation, looks_ahead: bool) -> str:
    record, policy = state.open[assignment.task], state.site.policy
    task, crew, others = record.way.in_mode(assignment.mode), names(assignment.technicians), explanation.alternatives
    if not assignment.technicians:
        return "it needs nobody"
    if task.pin and task.pin.technicians:
        return f"it is pinned to {names(task.pin.technicians)}"
    if task.same_crew_as:
        return f"it goes to whoever does {names(task.same_crew_as)}"
    if len(explanation.able) <= len(assignment.technicians):
        needs = names(map(str, task.needs)) if task.needs else task.skill and f"{task.skill} at level {task.level:g}"
        return f"only {crew} can do it" + (f": it needs {needs}" if needs else "")
    count, skills = len(explanation.able), " or ".join(task.skills)
    able = f"of the {count} who have {skills}" if skills else f"of all {count}"
    if not others:
        return f"{able}, only {crew} can take it"
    if others[0].extra_cost <= 0 and task.id in state.planning.decisions.kept:
        return f"{able}, {crew} has it in the plan that a manager chose"
    if policy.goals or policy.objective != "cost":
        aim = "the goals" if policy.goals else f"the objective {policy.objective}"
        return f"{able}, giving it to {crew} does best on {aim}"
    if others[0].extra_cost > 0:
        return f"{able}, {crew} can fit it in at the lowest cost"
    if others[0].extra_cost < 0:
        return f"{able}, {crew} keeps it: {names(others[0].technicians)} would save too little to be worth the change"
    if all(each.likely_finish > assignment.likely_finish + SECOND for each in others):
        return f"{able}, {crew} can finish it soonest"
    if looks_ahead:
        return f"{able}, giving it to {crew} leaves the most room for the breakdowns that are likely to come"
    return f"{able}, nobody would do it enough better than {crew} to be worth a change"


def _next_best(assignment: Assignment, explanation: Explanation) -> str:
    if not explanation.alternatives:
        return "none: nobody else can take it"
    other = explanation.alternatives[0]
    delay, extra = other.likely_finish - assignment.likely_finish, round(other.extra_cost, 1)
    timing = (
        "at the same time"
        if abs(delay) < 0.5
        else f"{spoken_duration(abs(delay))} {'later' if delay > 0 else 'sooner'}"
    )
    price = f"{abs(extra):,g} weighted minutes {'more' if extra > 0 else 'less'}" if extra else "the same"
    return f"{names(other.technicians)} would finish it {timing}, and the plan would cost {price}"


def _alternative(site: Site, alternative: Alternative) -> dict[str, Any]:
    return {
        "technicians": list(alternative.technicians),
        "extra_cost": round(alternative.extra_cost, 6),
        "planned_finish": site.clock.text(alternative.likely_finish),
    }
