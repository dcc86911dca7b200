"""Matches a column's heading to the names that a field goes by."""

import re
from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from functools import cache, lru_cache
from typing import NamedTuple

from wrenchtime.importing.cells import key_of, words_of
from wrenchtime.importing.durations import UNITS
from wrenchtime.importing.options import TableKind
from wrenchtime.importing.vocabulary import Vocabulary

_BRACKETS = re.compile(r"[(\[][^()\[\]]*[)\]]")
_LONGEST = 80
_IDS = ("id", "asset", "location", "parent")
_ID_WORDS = frozenset({"id", "n", "no", "nr", "num", "numero", "nummer", "cod", "code", "codigo", "codice"})
_TIMED = ("duration", "actual")

Test = Callable[[str, Vocabulary], object]
"""Whether a cell can be a value of a field."""


class Name(NamedTuple):
    """A pattern for headings, which are compared without case, accents, spaces or punctuation."""

    pattern: str
    fits: Test | None = None
    """For a name that can mean other things, a test that most of the column's values must pass."""
    beside: tuple[str, ...] = ()
    """Fields of which the table must have one, for the name to count."""


class Fields(NamedTuple):
    """The fields of one kind of table."""

    names: Mapping[str, Sequence[Name]]
    """Each field's English names, best first. Fields choose their columns in this order."""
    contents: Mapping[str, Test]
    """What a field's values look like."""


class Match(NamedTuple):
    rank: int
    fits: Test | None
    beside: tuple[str, ...] = ()


class Headings:
    """All the names of one kind of table: the English patterns, and those in a vocabulary."""

    def __init__(self, table: TableKind, fields: Fields, vocabulary: Vocabulary) -> None:
        self.fields, self.contents, self.vocabulary = list(fields.names), fields.contents, vocabulary
        self._listed: dict[str, list[tuple[str, Match]]] = defaultdict(list)
        self._stems: list[tuple[str, str, Match]] = []
        self._patterns: list[tuple[str, str, Match]] = []
        self._known: dict[str, dict[str, list[Match]]] = {}
        for field, names in fields.names.items():
            first, last = vocabulary.headings(table, field)
            ranked: list[str | Name] = [*first, *names, *last]
            for rank, name in enumerate(ranked):
                if isinstance(name, Name):
                    self._patterns.append((name.pattern, field, Match(rank, name.fits, name.beside)))
                elif name.endswith("*"):
                    self._stems.append((key_of(name), field, Match(rank, None)))
                else:
                    fits = fields.contents.get(field) if name.endswith("?") else None
                    self._listed[key_of(name)].append((field, Match(rank, fits)))

    def fields_of(self, heading: str) -> dict[str, list[Match]]:
        """The fields that a heading may name, each with its matches, best first."""
        if heading not in self._known:
            found: list[tuple[str, Match]] = []
            for key in _keys(heading):
                found += self._listed.get(key, ())
                found += [(field, match) for stem, field, match in self._stems if key.startswith(stem)]
                found += [(field, match) for text, field, match in self._patterns if _compiled(text).fullmatch(key)]
            if (bare := _without_unit(heading)) != heading:
                timed = self.fields_of(bare).items()
                found += [(field, match) for field, matches in timed for match in matches if field in _TIMED]
            if (bare := _without_id(heading)) != heading:
                found += [(field, match) for field, match in self._listed.get(key_of(bare), ()) if field in _IDS]
            fields = self._known[heading] = {}
            for field, match in sorted(found, key=lambda each: each[1].rank):
                fields.setdefault(field, []).append(match)
        return self._known[heading]

    def likeness(self, cells: Sequence[str]) -> int:
        """How much a row looks like a header: 2 for each field that it surely names, and 1 for each that it may."""
        left = [fields for cell in cells if cell and not cell[0].isdigit() and (fields := self.fields_of(cell))]
        score = 0
        for field in self.fields if left else ():
            if naming := [fields for fields in left if field in fields]:
                best = min(naming, key=lambda fields: fields[field][0].rank)
                score += 1 if best[field][0].fits else 2
                left.remove(best)
        return score


@cache
def _compiled(pattern: str) -> re.Pattern[str]:
    return re.compile(pattern, re.VERBOSE)


@lru_cache(maxsize=4096)
def _keys(heading: str) -> tuple[str, ...]:
    """A heading as it is, and without a remark in brackets such as `(h)`."""
    if len(heading) > _LONGEST:
        return ()
    heading = heading.replace("#", "no").replace("%", "percent")
    return tuple({key_of(heading), key_of(_BRACKETS.sub("", heading))} - {""})


def _without_id(heading: str) -> str:
    """Such as `equipo`, of `Equipo_ID` or `Código del equipo`."""
    words = words_of(heading) if len(heading) <= _LONGEST else []
    if len(words) > 1 and words[0] in _ID_WORDS:
        return " ".join(words[2:] if words[1] in ("de", "del", "da", "do", "di") else words[1:])
    return " ".join(words[:-1]) if len(words) > 1 and words[-1] in _ID_WORDS else heading


def _without_unit(heading: str) -> str:
    """Such as `geschatte duur`, of `geschatte_duur_in_uren`."""
    words = words_of(heading) if len(heading) <= _LONGEST else []
    if len(words) < 2 or words[-1] not in UNITS:
        return heading
    return " ".join(words[:-2] if words[-2] in ("in", "en", "em") else words[:-1])
