"""Output for people and for programs. Users' text is never markup, and cannot steer a terminal."""

import sys
from collections.abc import Iterable, Sequence

import orjson
from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from wrenchtime.domain.plaintext import CONTROLS

WIDTH_OF_A_PIPE = 160

_MANY_ROWS = 50
_GAP = 3
"""What a table adds to each column's width."""
_CONTROLS = dict.fromkeys(CONTROLS, " ")


def console(*, stderr: bool = False) -> Console:
    stream = sys.stderr if stderr else sys.stdout
    if hasattr(stream, "reconfigure"):
        stream.reconfigure(errors="replace")
    width = None if stream.isatty() else WIDTH_OF_A_PIPE
    return Console(stderr=stderr, markup=False, emoji=False, highlight=False, width=width)


def text(words: object, style: str = "") -> Text:
    return Text(str(words).translate(_CONTROLS), style)


def table(title: str, headings: Sequence[str], rows: Iterable[Sequence[object]]) -> Table:
    """A heading that starts with `>` is for numbers."""
    whole = Table(title=text(title, "bold") if title else None, title_justify="left", box=box.SIMPLE_HEAD)
    for heading in headings:
        whole.add_column(heading.lstrip(">"), justify="right" if heading.startswith(">") else "left", overflow="fold")
    cells = [[cell if isinstance(cell, Text) else text(cell) for cell in row] for row in rows]
    if len(cells) > _MANY_ROWS and _fits(headings, cells):
        # If no cell has to wrap, one tall row looks the same, and takes rich a fraction of the time.
        cells = [[Text("\n").join(column) for column in zip(*cells, strict=True)]]
    for row in cells:
        whole.add_row(*row)
    return whole


def _fits(headings: Sequence[str], cells: list[list[Text]]) -> bool:
    columns = zip(map(text, headings), *cells, strict=True)
    return sum(max(cell.cell_len for cell in column) + _GAP for column in columns) + 1 <= console().width


def write_json(value: object) -> None:
    """UTF-8, whatever the locale."""
    sys.stdout.flush()
    sys.stdout.buffer.write(orjson.dumps(value, option=orjson.OPT_INDENT_2 | orjson.OPT_APPEND_NEWLINE))
    sys.stdout.buffer.flush()
