"""Reads CSV and its kin, with whichever separator the file uses."""

import csv
import re
from collections import Counter
from collections.abc import Iterator
from itertools import islice

SEPARATORS = {"\t": "tab", ";": "semicolon", ",": "comma", "|": "bar"}

_LINE = re.compile(r"[^\r\n]*(?:\r*\n|\r)|[^\r\n]+")
_STATED = re.compile(r'"?sep=([^\w\s"]|\t)"?\s*', re.IGNORECASE)
_LINES_SAMPLED = 200


def split_lines(text: str) -> list[str]:
    return _LINE.findall(text)


def likely_separators(lines: list[str]) -> list[str]:
    """The separators that the file may use, first the one that gives most rows the same width."""
    if lines and (stated := _STATED.fullmatch(lines[0].lstrip("\ufeff"))):
        return [stated[1]]

    def evenness(separator: str) -> tuple[int, int]:
        widths = Counter(len(cells) for _, cells in read_rows(lines[:_LINES_SAMPLED], separator))
        return max(((count, width) for width, count in widths.items() if width > 1), default=(0, 0))

    return sorted(SEPARATORS, key=evenness, reverse=True)


def read_rows(lines: list[str], separator: str) -> Iterator[tuple[int, list[str]]]:
    """Each row with the line on which it starts. A stray quote harms no other row."""
    done = 0
    while done < len(lines):
        start = done
        rest = map(lines.__getitem__, range(start, len(lines)))
        reader = csv.reader(rest, delimiter=separator, skipinitialspace=True, strict=True)
        try:
            for cells in reader:
                yield done + 1, cells
                done = start + reader.line_num
        except csv.Error:
            yield done + 1, _read_alone(lines[done].rstrip("\r\n"), separator)
            done += 1


def _read_alone(line: str, separator: str) -> list[str]:
    """Reads a line in which only a well-formed pair of quotes counts as quoting."""
    mark = re.escape(separator)
    cells = re.finditer(rf'(?: *"((?:[^"]|"")*+)" *|([^{mark}]*)){mark}', line + separator)
    return [cell[2] if cell[1] is None else cell[1].replace('""', '"') for cell in islice(cells, 20_000)]
