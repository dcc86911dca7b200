"""Matches a column's heading to the names that a field goes by."""

import re
from collections.abc import Callable, Sequence
from functools import cache, lru_cache
from typing import NamedTuple

from wrenchtime.importing.cells import key_of

_BRACKETS = re.compile(r"[(\[][^()\[\]]*[)\]]")
_LONGEST = 80


class Name(NamedTuple):
    """A pattern for headings, which are compared without case, accents, spaces or punctuation."""

    pattern: str
    fits: Callable[[str], object] | None = None
    """For a name that can mean other things, a test that most of the column's values must pass."""

    def matches(self, heading: str) -> bool:
        return any(map(_compiled(self.pattern).fullmatch, _keys(heading)))

    def suits(self, values: Sequence[str]) -> bool:
        return self.fits is None or 2 * sum(bool(self.fits(value)) for value in values) >= max(len(values), 1)


Vocabulary = dict[str, list[Name]]
"""Each field's names, best first. Fields choose their columns in this order."""


def likeness(headings: Sequence[str], vocabulary: Vocabulary) -> int:
    """How much a row looks like a header: 2 for each field that it surely names, and 1 for each that it may."""
    left = [heading for heading in headings if heading and not heading[0].isdigit()]
    score = 0
    for names in vocabulary.values():
        found = next(((name, heading) for name in names for heading in left if name.matches(heading)), None)
        if found:
            score += 1 if found[0].fits else 2
            left.remove(found[1])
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
    return tuple({key_of(heading), key_of(_BRACKETS.sub("", heading))})
