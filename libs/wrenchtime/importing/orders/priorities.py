"""Turns priorities into factors on a task's weight. Each step of urgency doubles it."""

import re
from statistics import fmean
from typing import get_args

from wrenchtime.domain.errors import shown
from wrenchtime.importing.cells import plain
from wrenchtime.importing.columns import Columns, word_key
from wrenchtime.importing.numbers import compact, parse_number
from wrenchtime.importing.options import UrgentEnd
from wrenchtime.importing.report import some_of
from wrenchtime.importing.vocabulary import Words

_FACTORS = {"emergency": 8.0, "urgent": 4.0, "very low": 0.25, "high": 2.0, "medium": 1.0, "low": 0.5}
_STEP = re.compile(r"(?:p|prio|priority)?[ -]?(\d{1,3})(?:[.,]0+)?(?:\W.*)?|([a-e])")
_HEAVIEST = 1000


def read_priorities(columns: Columns, kinds: list[str | None], field: str = "priority") -> list[float | None]:
    """A priority's factor depends on no other row, so that it stays the same in the next export."""
    cells, words = columns.text(field), columns.vocabulary.words("priority")
    expected = f"a word such as high, or a factor up to {_HEAVIEST}"
    stated = columns.stated("priority", lambda meaning: _stated_factor(meaning, words), expected)
    factors = {cell: stated.get(word_key(cell), factor_of_word(cell, words)) for cell in dict.fromkeys(cells)}
    steps = {cell: step for cell in factors if word_key(cell) not in stated and (step := _step(cell)) is not None}
    unknown = [cell for cell, factor in factors.items() if cell and factor is None and cell not in steps]
    choices = ("high", "medium", "low", "urgent", "emergency")
    columns.findings.doubt_words("priority", dict.fromkeys(unknown, ""), "It gives no weight until then", choices)

    if any(factors[cell] is None for cell in steps):
        worded = [(step, factor) for cell, step in steps.items() if (factor := factors[cell])]
        if urgent := columns.options.urgent or _end_in_words(worded) or _assumed_end(columns, field, steps, kinds):
            factors |= {cell: _factor_of_step(step, urgent) for cell, step in steps.items()}
    weights = sorted(((factor, cell) for cell, factor in factors.items() if factor is not None), reverse=True)
    columns.findings.read_as(columns.heading(field), {cell: f"weight {factor:g}" for factor, cell in weights})
    return [factors[cell] for cell in cells]


def says_emergency(columns: Columns) -> list[bool]:
    """Only a word does. The top of a scale of numbers may be anything."""
    cells, words = columns.text("priority"), columns.vocabulary.words("priority")
    stated = columns.stated("priority", str, "a word")
    emergencies = {cell for cell in set(cells) if "emergency" in words.each(stated.get(word_key(cell), cell))}
    return list(map(emergencies.__contains__, cells))


def factor_of_word(text: str, words: Words) -> float | None:
    meanings = words.each(text)
    return next((factor for meaning, factor in _FACTORS.items() if meaning in meanings), None)


def _stated_factor(meaning: str, words: Words) -> float | None:
    factor = factor_of_word(meaning, words) or parse_number(meaning)
    return factor if factor <= _HEAVIEST else None


def _step(text: str) -> int | None:
    """The place on a scale: 2 for `2`, `P2` and `B`."""
    found = _STEP.fullmatch(plain(text))
    return None if found is None else int(found[1]) if found[1] else ord(found[2]) - ord("a") + 1


def _factor_of_step(step: int, urgent: UrgentEnd) -> float:
    # Beyond five steps, doubling would make a scale of 1 to 99 absurd.
    if urgent == "low":
        return compact(8 / 2**step if step <= 5 else 1.25 / step)
    return compact(2**step / 4 if step <= 5 else 1.6 * step)


def _end_in_words(worded: list[tuple[int, float]]) -> UrgentEnd | None:
    """What the likes of `1 - High` and `3 - Low` say of the scale."""
    if len({step for step, _ in worded}) < 2 or min(worded)[1] == max(worded)[1]:
        return None
    return "low" if min(worded)[1] > max(worded)[1] else "high"


def _assumed_end(columns: Columns, field: str, steps: dict[str, int], kinds: list[str | None]) -> UrgentEnd | None:
    rows = [(steps[cell], kind) for cell, kind in zip(columns.text(field), kinds, strict=True) if cell in steps]
    repairs, routine = ([step for step, kind in rows if kind == wanted] for wanted in ("corrective", "preventive"))
    urgent: UrgentEnd | None = None
    assumed = "It gives no weights until then"
    if (system := columns.vocabulary.system) and system.urgent:
        urgent = system.urgent
        assumed = f"The {urgent} end is taken, as is usual in {system.name}"
    elif min(len(repairs), len(routine)) >= 5 and abs(fmean(repairs) - fmean(routine)) >= 1:
        urgent = "low" if fmean(repairs) < fmean(routine) else "high"
        assumed = f"The {urgent} end is taken, as the corrective orders lie there"
    scale = some_of(sorted(steps, key=steps.__getitem__))
    question = f"{shown(columns.heading(field))} ({scale}) does not tell which end is urgent"
    columns.findings.doubt(question, assumed, "urgent", get_args(UrgentEnd), urgent or "")
    return urgent
