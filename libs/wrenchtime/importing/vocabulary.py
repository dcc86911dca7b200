"""The headings and words of each system and language: those of `vocabulary.yaml`, under a user's own."""

from collections.abc import Iterator, Mapping, Sequence
from functools import cache
from importlib.resources import files
from typing import NamedTuple

from wrenchtime.domain.documents import parse_document
from wrenchtime.importing.cells import key_of, words_of
from wrenchtime.importing.options import Dialect, TableKind, Terms, Unit, UrgentEnd, ValueField

_LONGEST_PHRASE = 5


class System(NamedTuple):
    """What is known of a CMMS's conventions, once its headings give it away."""

    name: str
    unit: Unit | None
    urgent: UrgentEnd | None


class Words:
    """What the words of one field mean. Where a word is listed twice, the first meaning counts."""

    def __init__(self, listed: Iterator[tuple[str, str]]) -> None:
        self._cells: dict[str, str] = {}
        self._phrases: dict[str, str] = {}
        self._stems: dict[str, str] = {}
        for word, meaning in listed:
            self._cells.setdefault(key_of(word) or word, meaning)
            if word.endswith("*"):
                self._stems.setdefault(key_of(word), meaning)
            elif not word.startswith("="):
                self._phrases.setdefault(" ".join(words_of(word)), meaning)

    def whole(self, text: str) -> str | None:
        """The meaning of a cell that holds one listed word or phrase."""
        return self._cells.get(key_of(text) or text)

    def each(self, text: str) -> list[str | None]:
        """The meaning of each phrase in a cell, with None for a word that is not listed. Numbers are passed over."""
        if meaning := self.whole(text):
            return [meaning]
        words, meanings = words_of(text)[:30], []
        while words:
            lengths = range(min(len(words), _LONGEST_PHRASE), 1, -1)
            length = next((count for count in lengths if " ".join(words[:count]) in self._phrases), 1)
            phrase, words = " ".join(words[:length]), words[length:]
            stems = (meaning for stem, meaning in self._stems.items() if phrase.startswith(stem))
            if not phrase.isdecimal():
                meanings.append(self._phrases.get(phrase) or next(stems, None))
        return meanings


class Vocabulary:
    def __init__(self, own: Mapping[str, Dialect], headings: Sequence[str] = ()) -> None:
        """With `headings`, it also has the words that only the system which they give away uses."""
        dialects = [*own.items(), *_built_in().items()]
        keys = set(map(key_of, headings))
        name, likeliest = max(dialects, key=lambda each: len(keys.intersection(map(key_of, each[1].signs))))
        recognised = len(keys.intersection(map(key_of, likeliest.signs))) >= 2
        self.system = System(name, likeliest.unit, likeliest.urgent) if recognised else None
        self._exact: list[Terms] = [*own.values(), *[likeliest.own] * recognised]
        self._exact += [each for each in _built_in().values() if each.signs]
        self._languages: list[Terms] = [each for each in _built_in().values() if not each.signs]
        self._words: dict[ValueField, Words] = {}

    def headings(self, table: TableKind, field: str) -> tuple[list[str], list[str]]:
        """Those that outrank the usual English ones, which are a user's and a system's, and those that do not."""
        tables: list[TableKind] = [table, "orders"] if table == "routines" and field != "id" else [table]
        first, last = (
            [heading for terms in group for each in tables for heading in terms.columns.get(each, {}).get(field, ())]
            for group in (self._exact, self._languages)
        )
        return first, last

    def words(self, field: ValueField) -> Words:
        if field not in self._words:
            sections = (terms.values.get(field, {}) for terms in (*self._exact, *self._languages))
            listed = ((word, meaning) for section in sections for meaning, words in section.items() for word in words)
            self._words[field] = Words(listed)
        return self._words[field]


def vocabulary_text() -> str:
    return files(__package__).joinpath("vocabulary.yaml").read_text(encoding="utf-8")


@cache
def _built_in() -> dict[str, Dialect]:
    return {name: Dialect.model_validate(each) for name, each in parse_document(vocabulary_text()).items()}
