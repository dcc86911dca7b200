"""A result for the terminal: the options side by side, then each technician's days in the recommended one."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from itertools import pairwise

from rich.console import RenderableType
from rich.text import Text

from wrenchtime.cli.terminal import table, text
from wrenchtime.cli.workforce_report import levelling_in_words, workforce_tables
from wrenchtime.domain.holds import holds_of
from wrenchtime.domain.plans import Assignment, Option, Result, Scores
from wrenchtime.domain.site import Site
from wrenchtime.domain.tasks import Task
from wrenchtime.domain.times import spoken_duration

MOST_ROWS = 600
_NOBODY = ""

_FURTHER_SCORES: dict[str, tuple[str, Callable[[Scores], str]]] = {
    "downtime": (">downtime", lambda scores: f"{scores.downtime / 60:,.1f} h"),
    "overtime": (">overtime", lambda scores: f"{scores.overtime / 60:,.1f} h"),
    "labour_cost": (">labour cost", lambda scores: f"{scores.labour_cost:,.2f}"),
    "training_time": (">training", lambda scores: f"{scores.training_time / 60:,.1f} h"),
    "time_off": (">time off", lambda scores: f"{scores.time_off:.0%}"),
    "levelling_index": (">levelling index", lambda scores: f"{scores.levelling_index or 0:,.3f}"),
    "desirability": (">desirability", lambda scores: f"{scores.desirability or 0:.3f}"),
}


def report(site: Site, result: Result, objective: str, unlevelled: Option | None) -> Iterator[RenderableType]:
    best = next(option for option in result.options if option.recommended)
    further = [_FURTHER_SCORES[name] for name in _in_use(site, objective)]
    headings = ("option", ">cost", ">robustness", ">late", ">load spread", ">moved", ">lateness p90", "likely end")
    yield table(f"{site.name}, from {site.clock.spoken(0)}", headings, (_scores(site, each) for each in result.options))
    if further:
        rows = ((each.id, *(written(each.scores) for _, written in further)) for each in result.options)
        yield table("", ("option", *(heading for heading, _ in further)), rows)
    if unlevelled:
        yield text(levelling_in_words(best, unlevelled), "bold") + "\n"
    if best.assignments:
        yield table(f"Option {best.id}", ("who", "start", "finish", "task", ">on time", ""), _days(site, best))
    yield from workforce_tables(site, best)
    for title, held in (("Held", True), ("Not planned", False)):
        if left_out := [(each.task, each.reason) for each in best.unplanned if each.held == held]:
            yield table(title, ("task", "why"), left_out)
    yield from (text(warning, "yellow") for warning in best.warnings)


def _in_use(site: Site, objective: str) -> list[str]:
    used = {
        "downtime": any(each.downtime_cost for each in site.assets),
        "overtime": any(each.stay_on for each in site.technicians),
        "labour_cost": any(each.hourly_cost for each in site.technicians),
        "training_time": site.policy.training,
        "time_off": any(each.leave or each.wishes for each in site.technicians),
        "levelling_index": objective == "levelling",
        "desirability": bool(site.policy.goals),
    }
    return [name for name in _FURTHER_SCORES if used[name] or name == objective or name in site.policy.goals]


def _scores(site: Site, option: Option) -> tuple[object, ...]:
    scores, end = option.scores, max((each.likely_finish for each in option.assignments), default=None)
    return (
        text(f"{option.id} recommended", "bold green") if option.recommended else option.id,
        f"{scores.cost:,.1f}",
        f"{scores.robustness:.1%}",
        scores.late_tasks,
        f"{scores.load_deviation:,.0f} min",
        scores.reassigned,
        "" if scores.tardiness_p90 is None else f"{scores.tardiness_p90:,.0f}",
        "" if end is None else site.clock.spoken(end),
    )


def _days(site: Site, option: Option) -> Iterator[tuple[object, ...]]:
    queues: dict[str, list[Assignment]] = defaultdict(list)
    for assignment in (leg for each in option.assignments for leg in each.by_crew()):
        for name in assignment.people or [_NOBODY]:
            queues[name].append(assignment)
    awaited = holds_of(site).awaited
    tasks, shown = {task.id: task for task in site.tasks}, max(3, MOST_ROWS // len(queues))
    for name in (*site.technician_by_id, _NOBODY):
        queue = sorted(queues[name], key=lambda each: each.likely_start)
        for place, each in enumerate(queue[:shown]):
            start, finish = site.clock.spoken(each.likely_start), site.clock.spoken(each.likely_finish)
            yield (
                text("" if place else name or "(waits)", "bold"),
                start,
                finish[-5:] if finish[:-5] == start[:-5] else finish,
                f"{each.task} {tasks[each.task].title or ''}".strip(),
                "" if each.on_time_chance is None else f"{each.on_time_chance:.0%}",
                Text("; ").join(_remarks(site, tasks[each.task], each, name, awaited.get(each.task))),
            )
        if len(queue) > shown:
            yield "", "", "", text(f"and {len(queue) - shown} more; --json has all", "dim"), "", ""


def _remarks(site: Site, task: Task, assignment: Assignment, name: str, awaited: str | None) -> Iterator[Text]:
    if task.work_order:
        yield text(f"part of {task.work_order}")
    if name in assignment.call_outs:
        yield text("called in", "yellow")
    for before, after in pairwise(assignment.legs):
        if after.likely_start == assignment.likely_start:
            yield text(f"takes over from {', '.join(before.technicians)}")
        if before.likely_start == assignment.likely_start:
            yield text(f"hands over to {', '.join(after.technicians)}")
    if awaited:
        yield text(f"after {awaited}")
    if assignment.mode is not None and task.modes:
        yield text(task.modes[assignment.mode].name or f"mode {assignment.mode}")
    if others := ", ".join(each for each in assignment.technicians if each != name):
        yield text(f"as a trainee of {others}" if name in assignment.trainees else f"with {others}")
    if assignment.trainees and name not in assignment.trainees:
        yield text(f"trains {', '.join(assignment.trainees)}")
    if travel := assignment.travel.get(name):
        yield text(f"first travels {spoken_duration(travel)} to {site.location_of(task)}")
    if assignment.wait:
        yield text(f"first waits {spoken_duration(assignment.wait)} for access")
    if assignment.held_start is not None:
        yield text(f"held until {site.clock.spoken(assignment.held_start)}")
    if assignment.late_by:
        yield text(f"{spoken_duration(assignment.late_by)} late", "red")
    if assignment.pin_missed:
        yield text("misses its pinned start", "red")
