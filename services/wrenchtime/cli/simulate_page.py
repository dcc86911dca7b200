"""The HTML report of a replay or a comparison: one file that loads nothing and runs no script."""

from collections.abc import Iterable, Sequence

from wrenchtime.cli.drawing import Markup, tag
from wrenchtime.cli.simulate_charts import accumulation, bars, colour, timeline
from wrenchtime.cli.simulate_tables import Sheet, details, name_of, notes, side_by_side
from wrenchtime.replay.comparison import Comparison, Contender

_HEAD = """<!doctype html><html lang="en"><meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<style>
:root { color-scheme: light dark; --faint: #8884; --soft: #777 }
body { font: 15px/1.5 system-ui, sans-serif; max-width: 1000px; margin: 2rem auto; padding: 0 1rem }
h1 { margin-bottom: 0; overflow-wrap: anywhere } h2 { margin: 2rem 0 .5rem; font-size: 1.15rem }
.verdict { font-size: 1.2rem } .note { color: var(--soft); margin: .2rem 0 }
table { border-collapse: collapse; width: 100%; font-variant-numeric: tabular-nums; margin-bottom: .6rem }
caption { text-align: left; font-weight: 600; padding: .5rem 0 }
th, td { text-align: left; padding: .3rem .6rem; border-bottom: 1px solid var(--faint); overflow-wrap: anywhere }
.number { text-align: right; white-space: nowrap }
svg { width: 100% } text { font-size: 12px; fill: currentColor } .tick { fill: var(--soft) }
path { fill: none } .grid { stroke: var(--faint) } .line { stroke-width: 2 } .whisker { stroke: currentColor }
.planned { fill: #b4c2cc; background: #b4c2cc } .breakdown { fill: #3b6c8f; background: #3b6c8f }
.late { fill: #e0452b; background: #e0452b }
.key i { display: inline-block; width: .8em; height: .8em; margin: 0 .4em 0 1.2em }
summary { cursor: pointer; font-weight: 600; margin: .6rem 0 }
</style>"""
_KINDS = {"planned": "preventive", "breakdown": "breakdown", "late": "late"}
UNFOLDED = 2


def page(comparison: Comparison, contenders: Sequence[Contender]) -> str:
    names = [name_of(comparison, each) for each in comparison.entries]
    scenario, firsts = contenders[0][1], [outcomes[0] for *_, outcomes in contenders]
    site, start = scenario.site, scenario.start
    period = (start, max([start + 1, *(stint.finish for each in firsts for stint in each.executed)]))
    which = f", in the first of {runs} runs" if (runs := len(comparison.entries[0].runs)) > 1 else ""
    dates = f"{site.clock.spoken(period[0])} to {site.clock.spoken(period[1])}"
    body = [
        tag("h1", f"A replay of {site.name}"),
        tag("p", f"{firsts[0].totals.tasks:,} tasks, {dates} ({site.timezone}), seed {scenario.seed}", class_="note"),
        tag("p", _verdict(comparison), class_="verdict"),
        _table(side_by_side(comparison)),
        *(tag("p", note, class_="note") for note in notes(comparison)),
        tag("h2", "Weighted minutes late"),
        bars([(name, each.weighted_tardiness) for name, each in zip(names, comparison.entries, strict=True)]),
        tag("h2", f"The penalty over time{which}"),
        _key((tag("i", style=f"background: {colour(place)}"), name) for place, name in enumerate(names)),
        accumulation(site, period, firsts),
        tag("h2", f"Who did what{which}"),
        _key((tag("i", class_=kind), words) for kind, words in _KINDS.items()),
    ]
    for place, (name, (_, own, _), outcome) in enumerate(zip(names, contenders, firsts, strict=True)):
        content = (timeline(own.site, period, outcome), *map(_table, details(own.site, outcome)))
        body.append(tag("details", tag("summary", name), *content, **({"open": ""} if place < UNFOLDED else {})))
    return f"{_HEAD}{tag('title', f'A replay of {site.name}')}{tag('body', *body)}</html>\n"


def _verdict(comparison: Comparison) -> str:
    first, best = comparison.entries[0], min(comparison.entries, key=lambda each: each.weighted_tardiness.mean)
    pays = f"{name_of(comparison, best)} pays {best.weighted_tardiness.mean:,.0f} weighted minutes"
    if best is first:
        return f"{pays}{', and no other pays less' if len(comparison.entries) > 1 else ''}."
    share = best.saved.mean / first.weighted_tardiness.mean
    doubt = " That may be luck: the interval of the saving includes 0." if (best.saved.low or 0) < 0 else ""
    return f"{pays}, {share:.0%} less than {name_of(comparison, first)}.{doubt}"


def _key(entries: Iterable[tuple[Markup, str]]) -> Markup:
    return tag("p", *(tag("span", *each) for each in entries), class_="key")


def _table(sheet: Sheet) -> Markup:
    kinds = ["number" if heading.startswith(">") else "words" for heading in sheet.headings]

    def row(cell: str, values: Iterable[object]) -> Markup:
        return tag("tr", *(tag(cell, value, class_=kind) for value, kind in zip(values, kinds, strict=True)))

    headings = row("th", (heading.lstrip(">") for heading in sheet.headings))
    return tag("table", tag("caption", sheet.title), headings, *(row("td", each) for each in sheet.rows))
