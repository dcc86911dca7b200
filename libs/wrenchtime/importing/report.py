"""What an import tells its user: how it read the file, what it was unsure of, and what it left out."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import islice
from typing import Any

from wrenchtime.domain.errors import shown
from wrenchtime.domain.fields import Record
from wrenchtime.importing.options import TableKind


class Remark(Record):
    text: str
    lines: list[int] = []


class Doubt(Record):
    """Something that the file does not tell, and what was done meanwhile."""

    question: str
    assumed: str
    option: str
    """The option that settles it, with a dot before a key: `dates`, `values.status`."""
    choices: list[str] = []
    words: list[str] = []
    """For an option under `values`, the file's words that need a meaning."""
    flag: str


class Skipped(Record):
    line: int
    reason: str
    text: str


class Report(Record):
    table: TableKind
    source: dict[str, str]
    """How the file was read: its format, encoding, separator or sheet, and the CMMS if it shows."""
    header_line: int
    columns: dict[str, str]
    unused_columns: list[str]
    readings: list[str]
    """How values were understood, where the file or an option settled it."""
    rows: int
    """The rows below the header that hold anything. Each is imported or skipped."""
    imported: int
    counts: dict[str, int]
    doubts: list[Doubt]
    warnings: list[Remark]
    skipped: list[Skipped]
    mapping: dict[str, Any]
    """Options that read the next export as this one was read. They settle no doubt by themselves."""


@dataclass
class Findings:
    """The parts of a report, gathered while a file is read."""

    readings: list[str] = field(default_factory=list)
    doubts: list[Doubt] = field(default_factory=list)
    warnings: list[Remark] = field(default_factory=list)
    skipped: list[Skipped] = field(default_factory=list)
    learned: dict[str, str] = field(default_factory=dict)
    """Options that this file settles and the next one may not."""

    def read_as(self, heading: str, meanings: Mapping[str, object]) -> None:
        """Notes what a column's words were taken to mean."""
        words: dict[object, list[str]] = {}
        for word, meaning in meanings.items():
            if word and meaning is not None:
                words.setdefault(meaning, []).append(word)
        if words:
            groups = (f"{some_of(same)} as {meaning}" for meaning, same in islice(words.items(), 12))
            self.readings.append(f"{shown(heading)} is read with {'; '.join(groups)}")

    def warn(self, text: str) -> None:
        self.warnings.append(Remark(text=text))

    def warn_of(self, lines: Iterable[int], text: str) -> None:
        """Warns if there are any such lines."""
        if found := sorted(set(lines)):
            self.warnings.append(Remark(text=text, lines=found))

    def skip(self, line: int, reason: str, cells: Iterable[str]) -> None:
        self.skipped.append(Skipped(line=line, reason=reason, text=" | ".join(filter(None, cells))[:200]))

    def doubt(self, question: str, assumed: str, option: str, choices: Sequence[str]) -> None:
        name, _, key = option.partition(".")
        flag = f"--column {key}=NAME" if key else f"--{name} {'|'.join(choices) or 'NAME'}"
        self.doubts.append(Doubt(question=question, assumed=assumed, option=option, choices=list(choices), flag=flag))

    def doubt_words(self, name: str, words: Sequence[str], assumed: str, choices: Sequence[str]) -> None:
        """Asks what the words in a field mean, if there are any."""
        if words:
            self.doubts.append(
                Doubt(
                    question=f"The meaning of {name} {some_of(words)} is not known",
                    assumed=assumed,
                    option=f"values.{name}",
                    choices=list(choices),
                    words=list(words),
                    flag=f"--value {shown(f'{name}:{words[0][:40]}={choices[0]}')}"
                    + (f" (or {', '.join(choices[1:])})" if choices[1:] else ""),
                )
            )


def some_of(words: Iterable[str], most: int = 6) -> str:
    """The first few of a user's words, quoted."""
    distinct = list(dict.fromkeys(words))
    rest = f" and {len(distinct) - most} more" if len(distinct) > most else ""
    return ", ".join(map(shown, distinct[:most])) + rest
