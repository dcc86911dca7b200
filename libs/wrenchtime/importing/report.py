"""What an import tells its user: how it read the file, what it was unsure of, and what it left out."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import islice
from typing import Any, Literal

from pydantic import Field

from wrenchtime.domain.errors import Fault, InputError, shown
from wrenchtime.domain.fields import Record
from wrenchtime.importing.options import TableKind

_ANSWERS: dict[str, Literal["choice", "text", "date", "zone"]] = {
    "start": "date",
    "timezone": "zone",
    "values.shift": "text",
    "values.every": "text",
}


class Remark(Record):
    text: str
    lines: list[int] = []
    flag: str = Field("", exclude=True)
    """What would change it, on the command line."""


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
    """The option, as the command line has it."""
    answer: Literal["choice", "text", "date", "zone"] = "choice"
    """What settles it. With `text`, the choices are only suggestions."""
    guesses: dict[str, str] = {}
    """The answer that was assumed: for each of the words, or else for the empty word."""

    @classmethod
    def about(cls, option: str, question: str, assumed: str, choices: Sequence[str], guess: str = "") -> "Doubt":
        name, _, key = option.partition(".")
        answer = _ANSWERS.get(option, "choice" if choices else "text")
        value = "DATE" if answer == "date" else "|".join(choices) or "NAME"
        return cls(
            question=question,
            assumed=assumed,
            option=option,
            choices=list(choices),
            flag=f"--column {key}=NAME" if key else f"--{name} {value}",
            answer=answer,
            guesses={"": guess} if guess else {},
        )

    @property
    def subjects(self) -> set[str]:
        """What it is about, in a form by which the same doubt is known in another export."""
        return {f"{self.option}.{word.casefold()}" for word in self.words} or {self.option}


class UnsettledError(InputError):
    """A file that cannot be read until a doubt is settled."""

    def __init__(self, fault: Fault, option: str, choices: Sequence[str]) -> None:
        super().__init__(fault)
        self.doubt = Doubt.about(option, str(fault), "Nothing is imported", choices)


class Heading(Record):
    name: str
    examples: list[str]


class Difference(Record):
    id: str
    field: str
    before: Any
    after: Any


class Changes(Record):
    """What the import does to the site, by id. Orders that are closed or reopened count as updated too."""

    added: list[str] = []
    updated: list[str] = []
    closed: list[str] = []
    reopened: list[str] = []
    differences: list[Difference] = []
    """Of the first few that are updated."""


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
    fields: list[str] = []
    """Every field that this kind of table can have."""
    headings: list[Heading] = []
    changes: Changes = Changes()
    missing: list[str] = []
    """The open orders that have gone from the export."""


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

    def warn(self, text: str, flag: str = "") -> None:
        self.warnings.append(Remark(text=text, flag=flag))

    def warn_of(self, lines: Iterable[int], text: str, flag: str = "") -> None:
        """Warns if there are any such lines."""
        if found := sorted(set(lines)):
            self.warnings.append(Remark(text=text, lines=found, flag=flag))

    def skip(self, line: int, reason: str, cells: Iterable[str]) -> None:
        self.skipped.append(Skipped(line=line, reason=reason, text=" | ".join(filter(None, cells))[:200]))

    def doubt(self, question: str, assumed: str, option: str, choices: Sequence[str], guess: str = "") -> None:
        if all(doubt.option != option for doubt in self.doubts):
            self.doubts.append(Doubt.about(option, question, assumed, choices, guess))

    def doubt_words(self, name: str, guesses: Mapping[str, str], assumed: str, choices: Sequence[str]) -> None:
        """Asks what the words in a field mean, if there are any. A guess is empty where none was made."""
        if words := list(guesses):
            self.doubts.append(
                Doubt(
                    question=f"The meaning of {name} {some_of(words)} is not known",
                    assumed=assumed,
                    option=f"values.{name}",
                    choices=list(choices),
                    words=list(words),
                    flag=f"--value {shown(f'{name}:{words[0][:40]}={choices[0]}')}"
                    + (f" (or {', '.join(choices[1:])})" if choices[1:] else ""),
                    answer=_ANSWERS.get(f"values.{name}", "choice"),
                    guesses={word: guess for word, guess in guesses.items() if guess},
                )
            )


def some_of(words: Iterable[str], most: int = 6) -> str:
    """The first few of a user's words, quoted."""
    distinct = list(dict.fromkeys(words))
    rest = f" and {len(distinct) - most} more" if len(distinct) > most else ""
    return ", ".join(map(shown, distinct[:most])) + rest
