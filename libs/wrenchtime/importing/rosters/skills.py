"""Reads skills: from lists, from numbered columns, or from a matrix of marks."""

import re
from collections.abc import Iterable, Mapping

from wrenchtime.domain.errors import shown
from wrenchtime.domain.technicians import AUTONOMOUS, TRAINER
from wrenchtime.importing.cells import NO, YES, key_of
from wrenchtime.importing.columns import Columns, word_key
from wrenchtime.importing.names import short_name
from wrenchtime.importing.numbers import compact, parse_number
from wrenchtime.importing.vocabulary import Vocabulary

_SKILL_AND_LEVEL = re.compile(r"(.+?)\s*(?:[:=]\s*(.+)|\((?:level )?(\d(?:\.\d+)?)\))", re.IGNORECASE)
_NOT_A_SKILL = re.compile(
    r"active|team|crew|group|line|n[or]?|sno|s[lr]no|number|sex|gender|grade|band|fte|area|site|dep(artmen)?t|initials"
    r"|total.*|.*(hours|hrs|days|shifts|years|count|score|average)|column\d+"
)


class Skills:
    def __init__(self, columns: Columns) -> None:
        self._columns = columns
        self._stated = columns.stated("level", self._level, "a level from 0 to 3")
        self._doubted: dict[str, str] = {}
        more = [index for index in columns.unused() if "skills" in columns.known.fields_of(columns.headings[index])]
        self._lists = [columns.chosen["skills"], *more] if "skills" in columns else []
        self._matrix = {} if self._lists and not columns.grid.columns else self._matrix_columns()
        columns.chosen |= {f"skill {skill}": index for skill, index in self._matrix.items()}
        columns.chosen |= {f"skills {number}": index for number, index in enumerate(self._lists[1:], 2)}

    def of(self, cells: list[str]) -> dict[str, float]:
        """Raises `ValueError` for a list that cannot be read."""
        level = cells[self._columns.chosen["level"]] if "level" in self._columns else ""
        usual, skills = self._stated_level(level) if level else AUTONOMOUS, {}
        for part in filter(None, map(str.strip, re.split(r"[,;|\n]", "\n".join(cells[at] for at in self._lists)))):
            found = _SKILL_AND_LEVEL.fullmatch(part)
            skills[short_name(found[1] if found else part)] = (
                self._stated_level(found[2] or found[3]) if found else usual
            )
        return skills | {skill: self._mark(cells[index]) for skill, index in self._matrix.items() if cells[index]}

    def raise_doubts(self) -> None:
        assumed = "A number above 3 is taken as a trainer, and any other mark as a trainee, who does not work alone"
        self._columns.findings.doubt_words("level", self._doubted, assumed, ("2", "1", "3", "0"))

    def _matrix_columns(self) -> dict[str, int]:
        columns = self._columns
        cells = {columns.headings[index]: columns.at(index) for index in columns.unused()}
        return {name[:100]: columns.headings.index(name) for name in marked_columns(cells, columns.vocabulary)}

    def _mark(self, text: str) -> float:
        try:
            return self._stated_level(text)
        except ValueError:
            return int(self._doubted.setdefault(text, str(TRAINER) if text.isdecimal() else "1"))

    def _stated_level(self, text: str) -> float:
        return self._stated[word_key(text)] if word_key(text) in self._stated else self._level(text)

    def _level(self, text: str) -> float:
        if (level := level_of(text, self._columns.vocabulary)) is None:
            advice = "write 1 for a trainee, 2 for autonomous or 3 for a trainer"
            raise ValueError(f"{shown(text)} is not a level; {advice}")
        return level


def level_of(text: str, vocabulary: Vocabulary) -> float | None:
    key = key_of(text)
    if listed := vocabulary.words("level").whole(text):
        return int(listed)
    if not key.isdigit() and (key in YES | NO or text in ("✓", "✔", "✔️", "☑", "√", "●")):
        return 0 if key in NO else AUTONOMOUS
    return compact(parse_number(text)) if re.fullmatch(r"[0-2](?:[.,]\d+)?|3(?:[.,]0+)?", text) else None


def marked_columns(cells: Mapping[str, Iterable[str]], vocabulary: Vocabulary) -> list[str]:
    """The headings under which there are only marks, provided that one of the marks is a tick or a level."""
    marks = {
        heading: {cell: level_of(cell, vocabulary) for cell in set(column) if cell}
        for heading, column in cells.items()
        if not _NOT_A_SKILL.fullmatch(key_of(heading)) and not vocabulary.words("shift").whole(heading)
    }
    marks = {
        heading: levels
        for heading, levels in marks.items()
        if levels and all(level is not None or len(cell) == 1 for cell, level in levels.items())
    }
    return list(marks) if any(level is not None for levels in marks.values() for level in levels.values()) else []
