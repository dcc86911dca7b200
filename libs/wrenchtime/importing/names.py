"""Reads ids, and matches the names in a file to the spellings that a site already uses."""

import re
from collections.abc import Iterable
from decimal import Decimal

from wrenchtime.domain.fields import LONGEST_ID
from wrenchtime.importing.cells import plain

_AS_FLOAT = re.compile(r"\d+\.0|\d[.,](\d+)[eE]\+?(\d\d?)")
_WITH_THOUSANDS = re.compile(r"([1-9]\d{0,2}(?:[ ,]\d{3})+)(?:\.0+)?")
_ROUNDED = re.compile(r"\d[.,]\d+[eE]\+\d\d")
_ROOM_FOR_SUFFIX = 20


def parse_id(text: str) -> str:
    """An id as the CMMS has it, also after a spreadsheet has taken it for a number."""
    if len(text) > LONGEST_ID - _ROOM_FOR_SUFFIX:
        raise ValueError(text)
    if grouped := _WITH_THOUSANDS.fullmatch(text):
        return re.sub("[ ,]", "", grouped[1])
    found = _AS_FLOAT.fullmatch(text)
    if found and (not found[1] or len(found[1]) >= int(found[2])):
        number = Decimal(text.replace(",", "."))
        return str(int(number)) if number == int(number) else text
    return text


def has_lost_digits(text: str) -> bool:
    """Whether a spreadsheet has rounded an id to the likes of `4.00012E+11`."""
    return bool(_ROUNDED.fullmatch(text))


def loose(name: str) -> str:
    """The same for names that differ only in case, accents, spacing, or the leading zeros that spreadsheets drop."""
    return name.lstrip("0") if name.isdecimal() else " ".join(plain(name).split())


class Spellings(dict[str, str]):
    """Gives each name as it was first spelled."""

    def __init__(self, known: Iterable[str] = ()) -> None:
        super().__init__((name, name) for name in known)
        self._first = {loose(name): name for name in reversed(self)}

    def also(self, alias: str, name: str) -> None:
        self._first.setdefault(loose(alias), name)

    def __missing__(self, name: str) -> str:
        self[name] = spelling = self._first.setdefault(loose(name), name)
        return spelling
