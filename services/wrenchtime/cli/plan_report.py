"""A result for the terminal: the options side by side, then each technician's days in the recommended one."""

from collections import defaultdict
from collections.abc import Iterator

from rich.console import RenderableType
from rich.text import Text

from wrenchtime.cli.terminal import table, text
from wrenchtime.domain.plans import Assignment, Option, Result
from wrenchtime.domain.site import Site
from wrenchtime.domain.times import spoken_duration

MOST_ROWS = 600
_NOBODY = ""


def report(site: Site, result: Result) -> Iterator[RenderableType]:
    best = next(option for option in result.options if option.recommended)
    headings = ("option", ">cost", ">robustness", ">late", ">load spread", ">moved", ">lateness p90", "likely end")
    yield table(f"{site.name}, from {site.clock.spoken(0)}", headings, (_scores(site, each) for each in result.options))
    if best.assignments:
        yield table(f"Option {best.id}", ("who", "start", "finish", "task", ">on time", ""), _days(site, best))
    if best.unplanned:
        yield table("Not planned", ("task", "why"), ((each.task, each.reason) for each in best.unplanned))
    yield from (text(warning, "yellow") for warning in best.warnings)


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
    for assignment in option.assignments:
        for name in assignment.technicians or [_NOBODY]:
            queues[name].append(assignment)
    titles, shown = {task.id: task.title for task in site.tasks}, max(3, MOST_ROWS // len(queues))
    for name in (*site.technician_by_id, _NOBODY):
        queue = sorted(queues[name], key=lambda each: each.likely_start)
        for place, each in enumerate(queue[:shown]):
            start, finish = site.clock.spoken(each.likely_start), site.clock.spoken(each.likely_finish)
            yield (
                text("" if place else name or "(waits)", "bold"),
                start,
                finish[-5:] if finish[:-5] == start[:-5] else finish,
                f"{each.task} {titles[each.task] or ''}".strip(),
                "" if each.on_time_chance is None else f"{each.on_time_chance:.0%}",
                _remarks(each, name),
            )
        if len(queue) > shown:
            yield "", "", "", text(f"and {len(queue) - shown} more; --json has all", "dim"), "", ""


def _remarks(assignment: Assignment, name: str) -> Text:
    others = [each for each in assignment.technicians if each != name]
    remarks = [text(f"with {', '.join(others)}")] if others else []
    remarks += [text(f"{spoken_duration(assignment.late_by)} late", "red")] if assignment.late_by else []
    remarks += [text("misses its pinned start", "red")] if assignment.pin_missed else []
    return Text("; ").join(remarks)
