"""What a roster's cell means: hours, the code of a shift, a day off, or leave."""

import re
from contextlib import suppress
from itertools import pairwise
from typing import NamedTuple

from wrenchtime.importing.cells import NO, plain
from wrenchtime.importing.columns import Columns, word_key
from wrenchtime.importing.report import some_of
from wrenchtime.importing.rosters.hours import Hours, may_be_at_night, parse_hours
from wrenchtime.importing.target import Target

_TWO_SHIFTS = {"day": "06:00-18:00", "night": "18:00-06:00"}
_THREE_SHIFTS = {"day": "08:00-16:00", "early": "06:00-14:00", "late": "14:00-22:00", "night": "22:00-06:00"}
_SPAN = re.compile(r"\d[\d:.h]* ?(?:[ap]\.?m?\.?)? ?(?:[-\u2013\u2014]|to) ?\d[\d:.h]* ?(?:[ap]\.?m?\b\.?)?")
_LONGEST_CODE = 40


class Duty(NamedTuple):
    """One person's day. With no hours, they are off."""

    hours: tuple[Hours, ...] = ()
    code: str | None = None
    """The name of its shift type."""
    away: bool = False

    @property
    def window(self) -> Hours:
        """A split shift is one with a long break."""
        if len(self.hours) == 1:
            return self.hours[0]
        gaps = [{"from": a["to"], "to": b["from"]} for a, b in pairwise(self.hours) if a["to"] != b["from"]]
        return {"from": self.hours[0]["from"], "to": self.hours[-1]["to"]} | ({"breaks": gaps} if gaps else {})


class ShiftCodes:
    """A code means what the user says, else the roster's legend, else the site's shift type, else the vocabulary."""

    def __init__(self, columns: Columns, target: Target, cells: set[str]) -> None:
        self._findings, self._words = columns.findings, columns.vocabulary.words("shift")
        self._stated = columns.stated("shift", self._described, 'hours such as "06:00-14:00", "off" or "leave"')
        self._legend = {word_key(code): meaning for code, meaning in columns.grid.legend.items()}
        filed = target.site.shift_types
        self._filed = {word_key(name): filed[name].model_dump(mode="json", exclude_defaults=True) for name in filed}
        self._names = {word_key(name): name for name in filed}
        usual = set(map(self._usual, cells))
        self._guesses = _TWO_SHIFTS if usual & _THREE_SHIFTS.keys() == _TWO_SHIFTS.keys() else _THREE_SHIFTS
        if "early" in usual:
            # Beside E or M, these are the late shift, and not leave or absence.
            self._guesses = self._guesses | dict.fromkeys("la", _THREE_SHIFTS["late"])
        self._doubted: dict[str, str] = {}
        self.types: dict[str, Hours] = {}
        """The shift types that the site must learn."""

    def duty(self, cell: str, *, guessing: bool = True) -> Duty | None:
        """None if it is not known, unless `guessing`: an unknown code then puts nobody at work."""
        key = word_key(cell)
        duty = self._stated.get(key) or (self._known(self._legend[key]) if key in self._legend else None)
        if duty is None and key in self._filed:
            return Duty((self._filed[key],), self._names[key])
        duty = duty or (self._known(cell) if cell else Duty())
        if duty is None:
            guess = self._guesses.get(self._usual(cell) or key, "off")
            self._doubted.setdefault(cell, guess if guessing else "")
            duty = self._described(guess) if guessing else None
        elif key not in self._stated and may_be_at_night(cell):
            self._doubted[cell] = "{from}-{to}".format_map(duty.window)
        if duty and duty.hours and not _SPAN.search(plain(cell)) and len(cell) <= _LONGEST_CODE:
            name = self._names.setdefault(key, cell)
            if any(self._filed.get(key, {}).get(end) != duty.window[end] for end in ("from", "to")):
                self.types[name] = duty.window
            return duty._replace(code=name)
        return duty

    def raise_doubts(self) -> None:
        by_guess: dict[str, list[str]] = {}
        for cell, guess in self._doubted.items():
            by_guess.setdefault(guess, []).append(cell)
        assumed = "; ".join(
            f"{some_of(cells)} is taken as {guess}" if guess else f"rows with {some_of(cells)} are left out"
            for guess, cells in by_guess.items()
        )
        self._findings.doubt_words(
            "shift", self._doubted, assumed[:1].upper() + assumed[1:], ("06:00-14:00", "off", "leave")
        )

    def _usual(self, cell: str) -> str | None:
        return self._words.whole(self._legend.get(word_key(cell), cell))

    def _known(self, text: str) -> Duty | None:
        with suppress(ValueError):
            return self._described(text)
        return None

    def _described(self, text: str) -> Duty:
        """Raises `ValueError` unless it gives hours, or is a word for a day off or for leave."""
        meanings = self._words.each(text)
        if "leave" in meanings:
            return Duty(away=True)
        if spans := _SPAN.findall(plain(text)) if re.search(r"[^\W\d]{2}|^\D", text) else []:
            return Duty(tuple(parse_hours(", ".join(spans))))
        if meanings == ["off"] or word_key(text) in NO - {"n"}:
            return Duty()
        listed = self._words.whole(text) or ""
        return Duty(tuple(parse_hours(listed if _SPAN.search(listed) else text)))
