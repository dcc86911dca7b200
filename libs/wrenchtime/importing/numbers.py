"""Reads numbers with either decimal mark."""

import re
import unicodedata
from collections.abc import Iterable

from wrenchtime.importing.options import DecimalMark

_EITHER_WAY = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")
_PLAIN = re.compile(r"\+?(?:\d+[.,]?\d*|[.,]\d+)(?:[eE][-+]?\d{1,2})?")
_GROUPED = re.compile(r"([1-9]\d{0,2}([ ',.])\d{3}(?:\2\d{3})*)(?:(?!\2)[.,](\d*))?")
_MARKS: dict[str, DecimalMark] = {".": "point", ",": "comma"}


def parse_number(text: str, decimal: DecimalMark | None = None) -> float:
    """A number that is not negative. `decimal` only decides the likes of `1,250`."""
    text = unicodedata.normalize("NFKC", text)
    in_thousands = decimal and reads_either_way(text) and _MARKS[text[-4]] != decimal
    if _PLAIN.fullmatch(text) and not in_thousands:
        return float(text.replace(",", "."))
    if grouped := _GROUPED.fullmatch(text):
        return float(f"{grouped[1].replace(grouped[2], '')}.{grouped[3] or 0}")
    raise ValueError(text)


def reads_either_way(text: str) -> bool:
    return bool(_EITHER_WAY.fullmatch(text))


def decimal_mark_in(cells: Iterable[str]) -> DecimalMark | None:
    """The mark that the cells use, if they show one and only one."""
    found = (re.fullmatch(r"(?:\d*|[\d ',.]+[ ',.]\d{3})([.,])\d+", cell) for cell in cells)
    marks = {each[1] for each in found if each and not reads_either_way(each[0]) and each[0].count(each[1]) == 1}
    return _MARKS[marks.pop()] if len(marks) == 1 else None


def compact(number: float) -> float:
    """Rounded to what is worth writing, and whole where it can be."""
    number = round(number, 3)
    return int(number) if number == int(number) else number


def parse_whole(text: str, most: int) -> int:
    number = parse_number(text)
    if not number.is_integer() or number > most:
        raise ValueError(text)
    return int(number)
