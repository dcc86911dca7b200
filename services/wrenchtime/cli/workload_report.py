"""The workload for the terminal. Its marks differ in shape, so it needs no colour, and it falls back on ASCII."""

import math
from collections.abc import Iterator
from itertools import groupby
from typing import NamedTuple

from rich.console import RenderableType
from rich.text import Text

from wrenchtime.cli.terminal import table, text
from wrenchtime.cli.workload_figure import Figure, height_of, name_of
from wrenchtime.domain.workload import Load

MOST_COLUMNS, MOST_ROWS, MOST_CHARTS = 120, 8, 40
_MARGIN, _TICK_WIDTH = 8, 12
_LAYERS = {"necessary": "blue", "likely": "cyan", "possible": "cyan", "capacity": "dim"}


class Marks(NamedTuple):
    layers: str
    heights: str
    axis: str
    line: str
    tick: str


_BLOCKS = Marks("█▒░·", " ▁▂▃▄▅▆▇█", "│", "─", "┬")
_ASCII = Marks("#o-.", " 123456789", "|", "-", "+")


def report(figure: Figure, width: int, encoding: str) -> Iterator[RenderableType]:
    marks, columns = _marks_for(encoding), max(_TICK_WIDTH, min(MOST_COLUMNS, width - _MARGIN - 2))
    loads = figure.drawn()
    yield text(figure.title, "bold")
    if loads:
        key = zip(marks.layers, _LAYERS.items(), strict=True)
        yield Text("   ").join(text(2 * mark, style) + f" {name}" for mark, (name, style) in key)
    axis = list(_axis(figure, marks, columns))
    for load in loads[:MOST_CHARTS]:
        yield Text("\n", no_wrap=True).join(
            [Text(), text(name_of(load), "bold"), *_chart(figure, load, marks, columns), *axis]
        )
    if len(loads) > MOST_CHARTS:
        yield text(f"and {len(loads) - MOST_CHARTS} more; --html and --json have all", "dim")
    if loads:
        yield table("", *figure.table())
    yield from map(text, figure.notes())


def _marks_for(encoding: str) -> Marks:
    try:
        "".join(_BLOCKS).encode(encoding)
    except (UnicodeError, LookupError):
        return _ASCII
    return _BLOCKS


def _chart(figure: Figure, load: Load, marks: Marks, columns: int) -> Iterator[Text]:
    before = figure.before.get((load.kind, load.id), [])
    height = height_of(load, before)
    a_row = _people_in_a_row(height)
    layers = [figure.columns(getattr(load, name), columns) for name in _LAYERS]
    styles = dict(zip(marks.layers, _LAYERS.values(), strict=True))
    for row in range(math.ceil(height / a_row - 1e-9), 0, -1):
        middle, top = (row - 0.5) * a_row, round(row * a_row, 6)
        cells = (
            next((mark for mark, layer in zip(marks.layers, layers, strict=True) if layer[place] > middle - 1e-9), " ")
            for place in range(columns)
        )
        runs = (text("".join(run), styles.get(mark, "")) for mark, run in groupby(cells))
        yield Text().join([_margin(f"{top:,.0f}" if top == int(top) else "", marks), *runs])
    for name, curve in (("before", before), ("after", load.planned)) if figure.unlevelled else ():
        steps = 8 / height if marks is _BLOCKS else min(1.0, 9 / height)
        line = "".join(marks.heights[round(value * steps)] for value in figure.columns(curve, columns))
        yield _margin(name, marks) + line


def _people_in_a_row(height: int) -> float:
    """A round number of them, or such that a whole number of rows is one person."""
    if height <= MOST_ROWS:
        return 1 / min(4, MOST_ROWS // height)
    least = math.ceil(height / MOST_ROWS)
    return least if least < 5 else 5 * math.ceil(least / 5)


def _margin(words: str, marks: Marks) -> Text:
    return Text().join([text(f"{words:>{_MARGIN - 1}} {marks.axis}", "dim")])


def _axis(figure: Figure, marks: Marks, columns: int) -> Iterator[Text]:
    line, labels = [marks.line] * columns, ""
    for share, words in figure.ticks(max(1, columns // _TICK_WIDTH)):
        place = int(share * columns + 1e-6)
        if place + len(words) <= columns:
            line[place], labels = marks.tick, labels.ljust(place) + words
    yield from (text(" " * (_MARGIN + 1) + each, "dim") for each in ("".join(line), labels))
