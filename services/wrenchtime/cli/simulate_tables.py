"""Replays in words and tables, for the terminal and for the HTML report."""

from collections.abc import Iterator
from typing import NamedTuple

from rich.console import RenderableType

from wrenchtime.cli.terminal import table, text
from wrenchtime.domain.site import Site
from wrenchtime.domain.times import spoken_duration
from wrenchtime.replay.comparison import Comparison, Entry, Interval
from wrenchtime.replay.outcome import Outcome

COSTLIEST, MOST_UNFINISHED = 10, 50


class Sheet(NamedTuple):
    """A heading that starts with `>` is for numbers."""

    title: str
    headings: tuple[str, ...]
    rows: list[tuple[object, ...]]


def outcome_report(site: Site, outcome: Outcome) -> Iterator[RenderableType]:
    totals = outcome.totals
    headings = (">tasks", ">weighted minutes late", ">late", ">reassigned", ">breakdowns waited", ">hours worked")
    figures = (f"{totals.weighted_tardiness:,.0f}", totals.late_tasks, totals.reassigned)
    row = (totals.tasks, *figures, f"{totals.breakdown_wait:,.0f} min", f"{totals.labour / 60:,.0f}")
    yield table(f"{site.name} under {outcome.strategy}", headings, [row])
    if totals.downtime or totals.overtime or totals.call_outs:
        more = (f"{totals.downtime / 60:,.1f}", f"{totals.overtime / 60:,.1f}", totals.call_outs, f"{totals.cost:,.0f}")
        yield table("Beside lateness", (">hours down", ">hours stayed on", ">call-outs", ">cost in all"), [more])
    yield from (table(*sheet) for sheet in details(site, outcome))


def comparison_report(comparison: Comparison) -> Iterator[RenderableType]:
    yield table(*side_by_side(comparison))
    yield from map(text, notes(comparison))


def details(site: Site, outcome: Outcome) -> Iterator[Sheet]:
    titles = {task.id: task.title for task in site.tasks}
    costliest = sorted((each for each in outcome.executed if each.penalty), key=lambda each: -each.penalty)
    rows: list[tuple[object, ...]] = [
        (
            f"{each.task} {titles.get(each.task) or ''}".strip(),
            ", ".join(each.technicians),
            site.clock.spoken(each.finish),
            spoken_duration(each.late_by),
            f"{each.penalty:,.0f}",
        )
        for each in costliest[:COSTLIEST]
    ]
    if rows:
        yield Sheet("The costliest tasks", ("task", "who", "finished", ">late by", ">penalty"), rows)
    if outcome.unfinished:
        rows = [(each.task, each.reason) for each in outcome.unfinished[:MOST_UNFINISHED]]
        yield Sheet(f"Never done, and in no total: {len(outcome.unfinished)}", ("task", "why"), rows)


def name_of(comparison: Comparison, entry: Entry) -> str:
    files, strategies = ({getattr(each, field) for each in comparison.entries} for field in ("file", "strategy"))
    if len(files) == 1:
        return entry.strategy
    return entry.file if len(strategies) == 1 else f"{entry.file}, {entry.strategy}"


def side_by_side(comparison: Comparison) -> Sheet:
    first = comparison.entries[0]
    headings = ("", ">weighted minutes late", ">saved", ">share", ">late", ">reassigned", ">breakdowns waited")
    paid = first.weighted_tardiness.mean
    rows: list[tuple[object, ...]] = [
        (
            name_of(comparison, each),
            _bounded(each.weighted_tardiness),
            "" if each is first else _bounded(each.saved),
            f"{each.weighted_tardiness.mean / paid:.2f}" if paid else "",
            f"{each.late_tasks:,.1f}".removesuffix(".0"),
            f"{each.reassigned:,.1f}".removesuffix(".0"),
            f"{each.breakdown_wait:,.0f} min",
        )
        for each in comparison.entries
    ]
    return Sheet("Side by side", headings, rows)


def notes(comparison: Comparison) -> Iterator[str]:
    first, *others = comparison.entries
    if others:
        yield f"Savings and shares are against {name_of(comparison, first)}, on the same draws."
    if first.weighted_tardiness.low is not None:
        samples = f"{len(first.runs)} runs" if comparison.intervals_over == "runs" else "the days of the period"
        yield f"In brackets: 95% confidence intervals, over {samples}."
    for each in comparison.entries:
        if each.unfinished:
            yield f"{name_of(comparison, each)}: {each.unfinished:g} tasks could not be done, and are in no total."


def _bounded(interval: Interval) -> str:
    bounds = "" if interval.low is None else f" ({interval.low:,.0f} to {interval.high:,.0f})"
    return f"{interval.mean:,.0f}{bounds}"
