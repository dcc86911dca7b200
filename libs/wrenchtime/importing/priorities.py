"""Turns priorities into factors on a task's weight. Each step of urgency doubles it."""

import re
from statistics import fmean
from typing import get_args

from wrenchtime.domain.errors import shown
from wrenchtime.importing.cells import plain, words_of
from wrenchtime.importing.columns import Columns, word_key
from wrenchtime.importing.numbers import compact, parse_number
from wrenchtime.importing.options import UrgentEnd
from wrenchtime.importing.report import some_of

_WORDS = {
    8.0: "emergency|immediate|notfall|emergencia",
    4.0: "urgente?|critical?|critique|kritisch|dringend|highest|(very|sehr|tres|muy) (high|hoch|haute|elevee?|alta)",
    0.25: "lowest|(very|sehr|tres|muy) (low|niedrig|basse|faible|baja)",
    2.0: "high|major|important|haute?|elevee?|hoch|alt[ao]|hoog",
    1.0: "medium|med|normale?|moderate|standard|routine|moyenne|moyen|mittel|medi[ao]",
    0.5: "low|minor|basse?|faible|niedrig|baj[ao]|baixa|bassa|laag",
}
_STEP = re.compile(r"(?:p|prio|priority)?[ -]?(\d{1,3})(?:[.,]0+)?(?:\W.*)?|([a-e])")
_HEAVIEST = 1000


def read_priorities(columns: Columns, kinds: list[str | None]) -> list[float | None]:
    """A priority's factor depends on no other row, so that it stays the same in the next export."""
    cells = columns.text("priority")
    stated = columns.stated("priority", _stated_factor, f"a word such as high, or a factor up to {_HEAVIEST}")
    factors = {cell: stated.get(word_key(cell), _factor_of_word(cell)) for cell in dict.fromkeys(cells)}
    steps = {cell: step for cell in factors if word_key(cell) not in stated and (step := _step(cell)) is not None}
    unknown = [cell for cell, factor in factors.items() if cell and factor is None and cell not in steps]
    columns.findings.doubt_words(
        "priority", unknown, "Such an order keeps its asset's weight", ("high", "medium", "low")
    )

    if any(factors[cell] is None for cell in steps):
        worded = [(step, factor) for cell, step in steps.items() if (factor := factors[cell])]
        if urgent := columns.options.urgent or _end_in_words(worded) or _assumed_end(columns, steps, kinds):
            factors |= {cell: _factor_of_step(step, urgent) for cell, step in steps.items()}
    weights = sorted(((factor, cell) for cell, factor in factors.items() if factor is not None), reverse=True)
    columns.findings.read_as(columns.heading("priority"), {cell: f"weight {factor:g}" for factor, cell in weights})
    return [factors[cell] for cell in cells]


def _factor_of_word(text: str) -> float | None:
    words = " ".join(words_of(text))
    if re.search(r"\b(non|not) ?(urgent|critical|emergency)", words):
        return 0.5
    return next((factor for factor, pattern in _WORDS.items() if re.search(rf"\b({pattern})\b", words)), None)


def _stated_factor(meaning: str) -> float | None:
    factor = _factor_of_word(meaning) or parse_number(meaning)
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


def _assumed_end(columns: Columns, steps: dict[str, int], kinds: list[str | None]) -> UrgentEnd | None:
    rows = [(steps[cell], kind) for cell, kind in zip(columns.text("priority"), kinds, strict=True) if cell in steps]
    repairs, routine = ([step for step, kind in rows if kind == wanted] for wanted in ("corrective", "preventive"))
    urgent: UrgentEnd | None = None
    assumed = "It gives no weights until then"
    if columns.system and columns.system.urgent:
        urgent = columns.system.urgent
        assumed = f"The {urgent} end is taken, as is usual in {columns.system.name}"
    elif min(len(repairs), len(routine)) >= 5 and abs(fmean(repairs) - fmean(routine)) >= 1:
        urgent = "low" if fmean(repairs) < fmean(routine) else "high"
        assumed = f"The {urgent} end is taken, as the corrective orders lie there"
    scale = some_of(sorted(steps, key=steps.__getitem__))
    question = f"{shown(columns.heading('priority'))} ({scale}) does not tell which end is urgent"
    columns.findings.doubt(question, assumed, "urgent", get_args(UrgentEnd))
    return urgent
