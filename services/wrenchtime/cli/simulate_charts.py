"""The report's charts, as SVG. All text passes through `tag`, which escapes it."""

import math
from collections.abc import Iterable, Iterator, Sequence
from itertools import accumulate

from wrenchtime.cli.drawing import Markup, Scale, round_steps, scale, tag
from wrenchtime.domain.site import Site
from wrenchtime.domain.spans import Span
from wrenchtime.domain.times import spoken_duration
from wrenchtime.replay.comparison import Interval
from wrenchtime.replay.outcome import Executed, Outcome

WIDTH, LEFT, RIGHT, AXIS = 1000, 170, 60, 26
COLOURS = ("#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00", "#7a6fbe", "#777777")
"""Mostly Okabe and Ito's, which colour-blind readers can tell apart."""
LONGEST_LABEL = 24


def colour(place: int) -> str:
    return COLOURS[place % len(COLOURS)]


def bars(rows: Sequence[tuple[str, Interval]]) -> Markup:
    """Each figure, with whiskers for its interval."""
    steps, height = round_steps(max(each.high or each.mean for _, each in rows)), 34 * len(rows)
    x, parts = scale((0, steps[-1]), (LEFT, WIDTH - RIGHT)), []
    for place, (name, each) in enumerate(rows):
        middle = 34 * place + 17
        parts += [
            _label(name, middle),
            tag("rect", x=LEFT, y=middle - 11, width=x(each.mean) - LEFT, height=22, fill=colour(place)),
            tag("text", f"{each.mean:,.0f}", x=x(each.high or each.mean) + 6, y=middle + 4),
        ]
        if each.low is not None and each.high is not None:
            whisker = f"M{x(each.low):.1f} {middle - 5}v10m0 -5H{x(each.high):.1f}m0 -5v10"
            parts.append(tag("path", d=whisker, class_="whisker"))
    ticks = [(x(step), f"{step:,.10g}") for step in steps]
    return _chart("Weighted minutes late", height, [*_columns(ticks, height), *parts])


def accumulation(site: Site, period: Span, outcomes: Sequence[Outcome]) -> Markup:
    """The penalty paid so far, a line for each replay."""
    steps, height = round_steps(max(each.totals.weighted_tardiness for each in outcomes)), 260
    x, y = scale(period, (LEFT, WIDTH - RIGHT)), scale((0, steps[-1]), (height, 10))
    parts = list(_columns(_dates(site, period, x), height))
    for step in steps:
        parts += [
            tag("path", d=f"M{LEFT} {y(step):.1f}H{WIDTH - RIGHT}", class_="grid"),
            _label(f"{step:,.10g}", y(step)),
        ]
    for place, outcome in enumerate(outcomes):
        late = sorted((each.finish, each.penalty) for each in outcome.executed if each.penalty)
        totals = accumulate(penalty for _, penalty in late)
        stairs = "".join(f"H{x(time):.1f}V{y(total):.1f}" for (time, _), total in zip(late, totals, strict=True))
        parts.append(tag("path", d=f"M{LEFT} {height}{stairs}H{WIDTH - RIGHT}", stroke=colour(place), class_="line"))
    return _chart("The penalty over time", height, parts)


def timeline(site: Site, period: Span, outcome: Outcome) -> Markup:
    """Who did what, and when."""
    rows = {name: 20 * place for place, name in enumerate(site.technician_by_id)}
    x, breakdowns = scale(period, (LEFT, WIDTH - RIGHT)), {task.id for task in site.tasks if task.corrective}
    parts = [
        *_columns(_dates(site, period, x), 20 * len(rows)),
        *(_label(name, top + 10) for name, top in rows.items()),
    ]
    for stint in outcome.executed:
        kind = "late" if stint.late_by else "breakdown" if stint.task in breakdowns else "planned"
        for name in stint.technicians:
            for start, end in site.working_time(site.technician_by_id[name], (stint.start, stint.finish)):
                box = {"x": x(start), "y": rows[name] + 3, "width": max(0.6, x(end) - x(start) - 0.5), "height": 14}
                parts.append(tag("rect", tag("title", _story(site, stint)), **box, class_=kind))
    return _chart("Each technician's work", 20 * len(rows), parts)


def _story(site: Site, stint: Executed) -> str:
    late = f", {spoken_duration(stint.late_by)} late" if stint.late_by else ""
    return f"{stint.task}: {site.clock.spoken(stint.start)} to {site.clock.spoken(stint.finish)}{late}"


def _chart(title: str, height: int, parts: Iterable[Markup]) -> Markup:
    return tag("svg", *parts, viewBox=f"0 0 {WIDTH} {height + AXIS}", role="img", aria_label=title)


def _label(words: str, middle: float) -> Markup:
    short = words if len(words) <= LONGEST_LABEL else f"{words[:11]}…{words[-12:]}"
    return tag("text", short, x=LEFT - 8, y=middle + 4, text_anchor="end")


def _columns(ticks: Iterable[tuple[float, str]], height: int) -> Iterator[Markup]:
    for x, words in ticks:
        yield tag("path", d=f"M{x:.1f} 0V{height}", class_="grid")
        yield tag("text", words, x=x, y=height + 18, text_anchor="middle", class_="tick")


def _dates(site: Site, period: Span, x: Scale) -> list[tuple[float, str]]:
    start, end = period
    usual = (15, 30, 60, 120, 240, 360, 720, 1440)
    step = next((each for each in usual if 7 * each >= end - start), 1440 * math.ceil((end - start) / 7 / 1440))
    day = site.clock.instant(start).date()
    moments = (site.clock.wall(day, step * count) for count in range(int((end - start + 1440) / step) + 1))
    return [(x(each), site.clock.spoken(each)) for each in moments if start <= each <= end]
