"""The workload as an SVG picture, or as an HTML page around it. Neither loads anything or runs a script."""

from collections.abc import Iterator, Sequence

from wrenchtime.cli.drawing import Markup, Scale, round_steps, scale, tag
from wrenchtime.cli.workload_figure import Figure, height_of, name_of
from wrenchtime.domain.workload import Load
from wrenchtime.domain.workload.curves import tidy

WIDTH, LEFT, COLUMNS = 1000, 50, 930
_TOP, _HEADING, _AXIS, _LINE = 62, 28, 26, 18
_LONGEST_NAME = 110

_PICTURE_STYLE = Markup("""
text { font: 12px system-ui, sans-serif; fill: #17202e } .title { font-size: 17px; font-weight: 600 }
.name { font-size: 13px; font-weight: 600 } .tick { fill: #5a6678 } .paper { fill: #fff }
.possible { fill: #d3e2fb } .likely { fill: #86aef0 } .necessary { fill: #1a57c4 }
.grid, .capacity, .planned, .before { fill: none } .grid { stroke: #17202e22 }
.capacity { stroke: #5a6678; stroke-width: 1.5; stroke-dasharray: 6 4 }
.planned { stroke: #17202e; stroke-width: 1 } .before { stroke: #d55e00; stroke-width: 1.5; stroke-dasharray: 2 2 }
""")
_PAGE_HEAD = """<!doctype html><html lang="en"><meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<style>
body { font: 15px/1.5 system-ui, sans-serif; color: #17202e; max-width: 1000px; margin: 2rem auto; padding: 0 1rem }
svg { width: 100%; height: auto } table { border-collapse: collapse; width: 100%; font-variant-numeric: tabular-nums }
th, td { text-align: right; padding: .3rem .6rem; border-bottom: 1px solid #8884 }
tr > :first-child { text-align: left; overflow-wrap: anywhere }
</style>"""
_MEANINGS = (
    "The necessary load is there however long the tasks take, and the possible load is the most that there can be. "
    "The likely load spreads the work between the two. The planned line takes every likely time as certain."
)


def picture(figure: Figure) -> Markup:
    parts, top = [tag("text", _short(figure.title), x=LEFT, y=26, class_="title"), *_key(figure)], _TOP
    ticks = figure.ticks(11)
    for load in figure.drawn():
        before = figure.before.get((load.kind, load.id), [])
        height = 50 if (most := height_of(load, before)) == 1 else 90 if most == 2 else 130
        parts.append(tag("g", *_chart(figure, load, height, ticks), transform=f"translate(0 {top + _HEADING})"))
        top += _HEADING + height + _AXIS
    for note in figure.notes():
        top += _LINE
        parts.append(tag("text", note, x=LEFT, y=top))
    size = {"width": WIDTH, "height": top + _LINE}
    return tag(
        "svg",
        tag("style", _PICTURE_STYLE),
        tag("rect", **size, class_="paper"),
        *parts,
        **size,
        xmlns="http://www.w3.org/2000/svg",
        viewBox=f"0 0 {WIDTH} {top + _LINE}",
        role="img",
        aria_label=figure.title,
    )


def page(figure: Figure) -> str:
    headings, rows = figure.table()
    head = tag("tr", *(tag("th", each.lstrip(">")) for each in headings))
    table = tag("table", head, *(tag("tr", *(tag("td", cell) for cell in row)) for row in rows))
    return (
        f"{_PAGE_HEAD}{tag('title', figure.title)}{tag('body', picture(figure), table, tag('p', _MEANINGS))}</html>\n"
    )


def _key(figure: Figure) -> Iterator[Markup]:
    names = ["necessary", "likely", "possible", "capacity", "planned", *(["before"] if figure.unlevelled else [])]
    for place, name in enumerate(names):
        x = LEFT + 110 * place
        yield tag("path", d=f"M{x} 42h22v11h-22z" if place < 3 else f"M{x} 48h22", class_=name)
        yield tag("text", "planned, before levelling" if name == "before" else name, x=x + 28, y=52)


def _chart(figure: Figure, load: Load, height: int, ticks: Sequence[tuple[float, str]]) -> Iterator[Markup]:
    before = figure.before.get((load.kind, load.id))
    most = height_of(load, before or [])
    steps = round_steps(most) if most > 5 else list(range(most + 1))
    y = scale((0, steps[-1]), (height, 0))
    yield tag("text", _short(f"{name_of(load)}: {load.work / 60:,.1f} h"), x=LEFT, y=-9, class_="name")
    for name in ("possible", "likely", "necessary"):
        outline = _outline(figure.columns(getattr(load, name), COLUMNS), y)
        yield tag("path", d=f"M{LEFT} {height}L{outline}V{height}z", class_=name)
    for step in steps:
        yield tag("path", d=f"M{LEFT} {y(step):.1f}h{COLUMNS}", class_="grid")
        yield tag("text", f"{step:,.0f}", x=LEFT - 8, y=y(step) + 4, text_anchor="end", class_="tick")
    for share, words in ticks:
        x = LEFT + share * COLUMNS
        yield tag("path", d=f"M{x:.1f} 0V{height + 5}", class_="grid")
        if x < WIDTH - 70:
            yield tag("text", words, x=x + 2, y=height + 16, class_="tick")
    for name, curve in (("capacity", load.capacity), ("before", before), ("planned", load.planned)):
        values = [] if curve is None else figure.columns(curve, COLUMNS)
        if values and min(values) <= steps[-1] + 1e-6:
            yield tag(
                "path",
                d=f"M{_outline([min(each, steps[-1] + 4 / height * steps[-1]) for each in values], y)}",
                class_=name,
            )


def _outline(values: Sequence[float], y: Scale) -> str:
    points = tidy([(LEFT + place + 0.5, round(y(value), 1)) for place, value in enumerate(values)])
    ends = [(LEFT, y(values[0])), *points, (LEFT + COLUMNS, y(values[-1]))]
    return " ".join(f"{x:g} {round(height, 1):g}" for x, height in ends)


def _short(words: str) -> str:
    return words if len(words) <= _LONGEST_NAME else f"{words[: _LONGEST_NAME // 2]}…{words[-_LONGEST_NAME // 2 :]}"
