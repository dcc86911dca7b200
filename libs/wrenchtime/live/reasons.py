"""Why a task has its technician, what it waits for, and what the next best choice would cost."""

from typing import Any

from wrenchtime.domain.plans import Assignment
from wrenchtime.domain.policy import Policy
from wrenchtime.domain.site import Site
from wrenchtime.domain.tasks import Task
from wrenchtime.domain.times import SECOND, spoken_duration
from wrenchtime.engine.problem import Alternative, Explanation, Wait
from wrenchtime.ledger.turn import Turn, mode_in_words, names
from wrenchtime.live.problem_data import problem_data
from wrenchtime.live.promises import promises


def reasons_for(turn: Turn, task: str) -> dict[str, Any]:
    """The reasons and promise dates of a task in the approved plan; nothing for any other."""
    state, site = turn.state, turn.site
    record, assignment = state.open.get(task), state.schedule.by_task.get(task)
    if record is None or assignment is None:
        return {}
    view = problem_data(state, turn.now)
    problem = view.problem()
    plan = problem.fit(state.schedule.option.plan())
    if all(step.task != task for step in plan):
        return {}
    if record.started:
        reasons: dict[str, Any] = {
            "technician": f"{names(record.crew_at_work)} started it" if record.crew_at_work else "it needs nobody",
            "waits_for": "nothing: it is in progress",
            "next_best": "none: work in progress does not move",
        }
    else:
        explanation = problem.explain(plan, task)
        reasons = {
            "technician": _why_this_crew(
                record.way.in_mode(assignment.mode), assignment, explanation, site.policy, bool(view.expected)
            ),
            "waits_for": describe_wait(site, explanation.waits_for, assignment),
            "next_best": _next_best(assignment, explanation),
            "alternatives": [_alternative(site, each) for each in explanation.alternatives],
        }
    if assignment.mode is not None:
        why = "it was begun so" if record.mode is not None else "no other that was tried makes a better plan"
        reasons["mode"] = f"it is done in {mode_in_words(record.task, assignment.mode)}: {why}"
    return {"reasons": reasons, "promise": promises(problem, view.expected, plan, [task])[0]}


def describe_wait(site: Site, wait: Wait | None, assignment: Assignment) -> str:
    if wait is None:
        return "nothing: it can start now"
    until = site.clock.spoken(assignment.likely_start)
    return {
        "release": f"it is not released until {until}",
        "predecessor": f"it comes after {wait.task}, and can start at {until}",
        "technician": f"{wait.subject} is busy with {wait.task} until {until}",
        "equipment": f"{wait.subject} is in use for {wait.task} until {until}",
        "shift": f"{wait.subject or names(assignment.technicians)} cannot work on it until {until}",
        "pin": f"it is pinned to start at {until}",
        "hold": f"the plan holds it back until {until}, to level the workload",
        "team": f"{wait.subject or names(assignment.technicians)} must stay with another team until {until}",
        "travel": f"{wait.subject or names(assignment.technicians)} cannot get there before {until}",
        "access": f"there is no access to {wait.subject} until {until}",
    }[wait.kind]


def _why_this_crew(
    task: Task, assignment: Assignment, explanation: Explanation, policy: Policy, looks_ahead: bool
) -> str:
    crew, others = names(assignment.technicians), explanation.alternatives
    if not assignment.technicians:
        return "it needs nobody"
    if task.pin and task.pin.technicians:
        return f"it is pinned to {names(task.pin.technicians)}"
    if len(explanation.able) <= len(assignment.technicians):
        needs = names(map(str, task.needs)) if task.needs else task.skill and f"{task.skill} at level {task.level:g}"
        return f"only {crew} can do it" + (f": it needs {needs}" if needs else "")
    count, skills = len(explanation.able), " or ".join(task.skills)
    able = f"of the {count} who have {skills}" if skills else f"of all {count}"
    if not others:
        return f"{able}, only {crew} can take it"
    if policy.goals or policy.objective != "cost":
        aim = "the goals" if policy.goals else f"the objective {policy.objective}"
        return f"{able}, giving it to {crew} does best on {aim}"
    if others[0].extra_cost > 0:
        return f"{able}, {crew} can fit it in at the lowest cost"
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
