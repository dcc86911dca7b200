"""What an option makes of projects, time off and levels, for the terminal."""

import math
from collections.abc import Iterator
from datetime import datetime

from rich.table import Table

from wrenchtime.cli.terminal import table, text
from wrenchtime.domain.plans import Option, ProjectOutcome
from wrenchtime.domain.site import Site
from wrenchtime.domain.technicians import GRACE
from wrenchtime.domain.time_off import TimeOff
from wrenchtime.domain.times import spoken_duration

_GAINED = ("", "may now be trained", "can now work alone", "can now train others")
_LOST = ("can no longer be trained", "can no longer work alone", "can no longer train others")
_LEAST_CHANGE = 0.005


def workforce_tables(site: Site, option: Option) -> Iterator[Table]:
    if option.projects:
        headings = ("project", "start", "finish", "at best", "plausibly", "at worst", ">sure", "")
        yield table("Projects", headings, (_project(site, each) for each in option.projects))
    if option.time_off:
        yield table("Time off", ("who", "what", "from", "to", ""), (_time_off(site, each) for each in option.time_off))
    if changes := list(_level_changes(site, option)):
        yield table("Levels at the end", ("who", "skill", ">from", ">to", ""), changes)


def levelling_in_words(levelled: Option, unlevelled: Option) -> str:
    before, after = unlevelled.scores.levelling_index or 0.0, levelled.scores.levelling_index or 0.0
    change = f" ({(after - before) / before:+.0%})" if before else ""
    return f"Levelling index: {before:,.3f} before, {after:,.3f} after{change}"


def _project(site: Site, outcome: ProjectOutcome) -> tuple[object, ...]:
    clock, project = site.clock, site.project_by_id.get(outcome.id)
    start, finish = (
        clock.minutes(datetime.fromisoformat(each)) for each in (outcome.planned_start, outcome.planned_finish)
    )
    least, low, high, most = map(clock.spoken, outcome.finish)
    remarks = [f"{spoken_duration(outcome.late_by)} late"] if outcome.late_by else []
    remarks += [f"{outcome.unplanned} not planned"] if outcome.unplanned else []
    return (
        f"{outcome.id} {(project and project.title) or ''}".strip(),
        clock.spoken(start),
        clock.spoken(finish),
        least,
        low if low == high else f"{low} to {high[-5:] if high[:-5] == low[:-5] else high}",
        most,
        f"{outcome.on_time:.0%}",
        text("; ".join(remarks), "red"),
    )


def _time_off(site: Site, answer: TimeOff) -> tuple[object, ...]:
    what = f"{answer.kind} {answer.id}"
    if not answer.granted or answer.start is None or answer.end is None:
        return answer.technician, what, "", "", text(f"not granted: {answer.reason}", "yellow")
    wish = next((each for each in site.technician_by_id[answer.technician].wishes if each.id == answer.id), None)
    rank = f", choice {answer.choice + 1} of {len(wish.choices)}" if wish and answer.choice is not None else ""
    return answer.technician, what, site.clock.spoken(answer.start), site.clock.spoken(answer.end), f"granted{rank}"


def _level_changes(site: Site, option: Option) -> Iterator[tuple[object, ...]]:
    for name, levels in option.levels.items():
        for skill, after in levels.items():
            before = site.technician_by_id[name].level(skill)
            if abs(after - before) >= _LEAST_CHANGE:
                held, holds = math.floor(before), math.floor(before if 0 < before - after < GRACE else after)
                remark = (
                    text(_GAINED[holds], "green")
                    if holds > held
                    else text(_LOST[holds] if holds < held else "", "yellow")
                )
                yield name, skill, f"{before:.2f}", f"{after:.2f}", remark
