"""Output for people and for programs. Users' text is never markup, and cannot steer a terminal."""

import sys
from collections.abc import Iterable, Sequence

import orjson
from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

WIDTH_OF_A_PIPE = 160

_CONTROLS = dict.fromkeys((*range(32), *range(127, 160)), " ")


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
    for row in rows:
        whole.add_row(*(cell if isinstance(cell, Text) else text(cell) for cell in row))
    return whole


def write_json(value: object) -> None:
    """UTF-8, whatever the locale."""
    sys.stdout.flush()
    sys.stdout.buffer.write(orjson.dumps(value, option=orjson.OPT_INDENT_2 | orjson.OPT_APPEND_NEWLINE))
    sys.stdout.buffer.flush()
