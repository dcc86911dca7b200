"""Reads the tables that some systems, Maximo among them, save as .xls though they are HTML or XML."""

import re
from html.parser import HTMLParser

_TABLE = re.compile(r"<(?:\w+:)?table[\s>]", re.IGNORECASE)
_WIDEST = 1000


def is_markup(text: str) -> bool:
    return text.lstrip("\ufeff \t\r\n").startswith("<") and bool(_TABLE.search(text))


def read_tables(text: str) -> list[list[list[str]]]:
    parser = _Tables()
    parser.feed(text)
    parser.close()
    return parser.tables


class _Tables(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.tables: list[list[list[str]]] = []
        self._row: list[str] = []
        self._cell: int | None = None

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        tag = tag.rpartition(":")[2]
        if tag == "table":
            self.tables.append([])
        elif tag in ("tr", "row") and self.tables:
            self._row, self._cell = [], None
            self.tables[-1].append(self._row)
        elif tag in ("td", "th", "cell"):
            numbers = {name: min(int(value[:9]), _WIDEST) for name, value in attrs if value and value.isdecimal()}
            self._row += [""] * (numbers.get("ss:index", 0) - 1 - len(self._row))
            self._cell = len(self._row)
            self._row += [""] * max(numbers.get("colspan", 1), numbers.get("ss:mergeacross", 0) + 1)
        elif tag == "br":
            self.handle_data("\n")

    def handle_endtag(self, tag: str) -> None:
        if tag.rpartition(":")[2] in ("td", "th", "cell", "table"):
            self._cell = None

    def handle_data(self, data: str) -> None:
        if self._cell is not None:
            self._row[self._cell] += data
