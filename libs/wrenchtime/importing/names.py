"""Reads ids, and matches the names in a file to the spellings that a site already uses."""

import re
from collections import defaultdict
from collections.abc import Iterable, Mapping
from decimal import Decimal
from typing import Any

from wrenchtime.domain.errors import shown
from wrenchtime.domain.fields import LONGEST_ID
from wrenchtime.importing.cells import plain, words_of

_AS_FLOAT = re.compile(r"\d+\.0|\d[.,](\d+)[eE]\+?(\d\d?)")
_WITH_THOUSANDS = re.compile(r"([1-9]\d{0,2}(?:[ ,]\d{3})+)(?:\.0+)?")
_ROUNDED = re.compile(r"\d[.,]\d+[eE]\+\d\d")
_ROOM_FOR_SUFFIX = 20
SHORT_ID = f"an id of at most {LONGEST_ID - _ROOM_FOR_SUFFIX} characters"


def parse_id(text: str) -> str:
    """An id as the CMMS has it, also after a spreadsheet has taken it for a number."""
    if len(text) > LONGEST_ID - _ROOM_FOR_SUFFIX:
        raise ValueError(text)
    if not text[:1].isdigit():
        return text
    if grouped := _WITH_THOUSANDS.fullmatch(text):
        return re.sub("[ ,]", "", grouped[1])
    found = _AS_FLOAT.fullmatch(text)
    if found and (not found[1] or len(found[1]) >= int(found[2])):
        number = Decimal(text.replace(",", "."))
        return str(int(number)) if number == int(number) else text
    return text


def short_name(name: str) -> str:
    try:
        return parse_id(name)
    except ValueError:
        raise ValueError(f"{shown(name)} is too long for a name") from None


def has_lost_digits(text: str) -> bool:
    """Whether a spreadsheet has rounded an id to the likes of `4.00012E+11`."""
    return bool(_ROUNDED.fullmatch(text))


def loose(name: str) -> str:
    """The same for names that differ only in case, accents, spacing, or the leading zeros that spreadsheets drop."""
    return plain(name).lstrip("0") if name.isdecimal() else " ".join(plain(name).split())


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


class People:
    """Finds a site's technician by id or by name, with the surname first or last."""

    def __init__(self, technicians: Mapping[str, Mapping[str, Any]]) -> None:
        self._ids = {loose(name): name for name in reversed(list(technicians))} | {name: name for name in technicians}
        self._names: dict[tuple[str, ...], set[str]] = defaultdict(set)
        for name, technician in technicians.items():
            self._names[_name_key(str(technician.get("name") or name))].add(name)

    def find(self, text: str) -> str | None:
        """None for a stranger, and for a name that two people have."""
        named = self.called(text)
        return self.with_id(text) or (named[0] if len(named) == 1 else None)

    def with_id(self, text: str) -> str | None:
        return self._ids.get(text) or self._ids.get(loose(text))

    def called(self, text: str) -> list[str]:
        """An e-mail address such as `first.last@plant.example` gives a name too."""
        return sorted(self._names.get(_name_key(text.partition("@")[0] or text), ()))

    def find_each(self, text: str) -> dict[str, str | None]:
        names = re.split(r"[;|\n]" if re.search(r"[;|\n]", text) else r"[,&]", text)
        return {name: self.find(name) for name in map(str.strip, names) if name}


def _name_key(name: str) -> tuple[str, ...]:
    return tuple(sorted(words_of(name))) or (name,)
