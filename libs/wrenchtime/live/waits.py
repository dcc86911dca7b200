"""Says what a task waits for, and what keeps the others who could do it from starting sooner."""

from wrenchtime.domain.plans import Assignment
from wrenchtime.domain.site import Site
from wrenchtime.domain.tasks import Task
from wrenchtime.domain.times import SECOND, spoken_duration
from wrenchtime.engine.solver import Explanation, Wait
from wrenchtime.ledger.state import SiteState
from wrenchtime.ledger.turn import names
from wrenchtime.live.problem_input import ProblemInput

MOST_NAMED = 3


def describe_wait(data: ProblemInput, wait: Wait | None, assignment: Assignment) -> str:
    if wait is None:
        return "nothing: it can start now"
    site = data.site
    task = next(each for each in site.tasks if each.id == assignment.task)
    until, who = site.clock.spoken(assignment.likely_start), wait.subject or names(assignment.technicians)
    match wait.kind:
        case "predecessor":
            return f"it comes after {wait.task}, and can start at {until}"
        case "technician":
            return f"{wait.subject} is busy with {wait.task} until {until}"
        case "equipment":
            return f"{wait.subject} is in use for {wait.task} until {until}"
        case "pin":
            return f"it is pinned to start at {until}"
        case "team":
            return f"{who} must stay with another team until {until}"
        case "travel":
            return f"{who} cannot get there before {until}"
        case "access":
            return f"there is no access to {wait.subject} until {until}"
        case "hold" if stops_at_a_price(site, task):
            return f"the plan holds it back until {until}, so that {task.asset} is down for less time"
        case "hold":
            return f"the plan holds it back until {until}, to level the workload"
        case "parts":
            return f"it waits for {wait.subject}, and can start at {until}"
        case "call_out":
            return f"{who} must be called in, and can start at {until}"
        case "shift":
            return _for_working_time(task, wait, who, until)
    return f"it is not released until {until}"


def describe_the_others(state: SiteState, data: ProblemInput, explanation: Explanation, assignment: Assignment) -> str:
    """For a breakdown that waits for its crew: a clause to follow its wait, or nothing."""
    wait, site, now = explanation.waits_for, data.site, data.situation.now
    others = [name for name in explanation.able if name not in assignment.technicians]
    if wait is None or wait.kind not in ("technician", "shift") or not others:
        return ""
    first = {name: each for each in reversed(state.schedule.option.assignments) for name in each.people}
    present = [name for name in others if site.shift_time(site.technician_by_id[name], (now, now + SECOND))]
    busy = {
        name: first[name] for name in present if name in first and first[name].likely_start < assignment.likely_start
    }
    facts = [
        f"{name} has {each.task} until {site.clock.spoken(each.likely_finish)}"
        for name, each in sorted(busy.items(), key=lambda pair: pair[1].likely_finish)[:MOST_NAMED]
    ]
    if len(busy) > MOST_NAMED:
        facts.append(f"{len(busy) - MOST_NAMED} more are busy for longer")
    if free := [name for name in present if name not in busy]:
        facts.append(f"the plan would gain too little from {_some(free)}")
    if away := [name for name in others if name not in present]:
        facts.append(f"{_some(away)} {'is' if len(away) == 1 else 'are'} not at work")
    return f"; of the others who could do it, {', '.join(facts)}"


def stops_at_a_price(site: Site, task: Task) -> bool:
    """Whether it takes down an asset whose downtime costs something."""
    if not task.takes_asset_down:
        return False
    return any(above.id == task.asset for each in site.assets if each.downtime_cost for above in site.lineage(each.id))


def _for_working_time(task: Task, wait: Wait, who: str, until: str) -> str:
    if wait.subject is None and task.split != "any":
        length = spoken_duration(task.duration.mean)
        return f"its {length} of work may not be split, and {who} cannot do it in one go until {until}"
    return f"{who} cannot work on it until {until}"


def _some(people: list[str]) -> str:
    rest = len(people) - MOST_NAMED
    return names([*people[:MOST_NAMED], f"{rest} more"] if rest > 1 else people)
