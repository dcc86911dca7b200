"""Reads whether an order is preventive, a planned repair or an emergency."""

import re

from wrenchtime.domain.errors import shown
from wrenchtime.importing.cells import NO, YES, key_of
from wrenchtime.importing.columns import Columns, word_key
from wrenchtime.importing.vocabulary import Words

CHOICES = ("corrective", "preventive", "emergency")

_SAP_ORDER_TYPES = {"pm01": "corrective", "pm02": "preventive"}
"""As most plants use them. Each may choose otherwise."""


def read_work_types(columns: Columns) -> list[str | None]:
    """One of the choices for each order, or None where nothing tells."""
    key, words = key_of(columns.heading("kind")), columns.vocabulary.words("kind")
    stated = columns.stated("kind", lambda meaning: meaning if meaning in CHOICES else None, " or ".join(CHOICES))
    if re.search("corrective|reactive|breakdown|unplanned", key):
        ticked = "emergency" if "breakdown" in key else "corrective"
        stated = dict.fromkeys(YES, ticked) | dict.fromkeys(NO, "preventive") | stated
    elif re.search("prevent|planned|pm$", key):
        stated = dict.fromkeys(YES, "preventive") | dict.fromkeys(NO, "corrective") | stated
    cells = columns.text("kind")
    meanings = {cell: stated.get(word_key(cell)) or _type_of(cell, words) for cell in dict.fromkeys(cells)}
    columns.findings.read_as(columns.heading("kind"), meanings)

    unknown = [cell for cell, meaning in meanings.items() if cell and not meaning]
    usual = {cell: _SAP_ORDER_TYPES[key_of(cell)] for cell in unknown if key_of(cell) in _SAP_ORDER_TYPES}
    assumed = "".join(f"{cell} is taken as {kind}, as is usual in SAP. " for cell, kind in usual.items())
    rest = f"{'Any other' if usual else 'Such an'} order is taken as preventive"
    columns.findings.doubt_words("kind", dict.fromkeys(unknown, "preventive") | usual, assumed + rest, CHOICES)
    meanings |= usual

    if "kind" not in columns and "" not in stated:
        if "problem" in columns:
            heading = shown(columns.heading("problem"))
            columns.findings.readings.append(f"An order with a {heading} is corrective, unless that names routine work")
            cells = columns.text("problem")
            meanings = {cell: _type_of(cell, words) or "corrective" if cell else None for cell in set(cells)}
        else:
            text = "No column tells the kind of work, so all is preventive"
            columns.findings.warn(text, "--value kind:=corrective, for repairs")
    return list(map(meanings.__getitem__, cells))


def _type_of(text: str, words: Words) -> str | None:
    meanings = words.each(text)
    found = next((kind for kind in ("emergency", "corrective", "preventive") if kind in meanings), None)
    # Both "non-emergency" and "not planned" are repairs that can wait.
    return "corrective" if found and "negation" in meanings[: meanings.index(found)] else found
