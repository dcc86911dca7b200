"""Reads the columns that hold a site's own words: the status and the kind of work."""

import re
from collections.abc import Callable

from wrenchtime.domain.errors import shown
from wrenchtime.importing.cells import NO, YES, key_of
from wrenchtime.importing.columns import Columns, word_key
from wrenchtime.importing.meanings import kind_of, status_of

STATUSES = ("done", "open", "cancelled")
KINDS = ("corrective", "preventive")

_SAP_ORDER_TYPES = {"pm01": "corrective", "pm02": "preventive"}
"""As most plants use them. Each may choose otherwise."""


def read_statuses(columns: Columns, finished: list[bool]) -> list[str]:
    """Each order's status. Where no word tells, one with a completion date is done."""
    ticked = re.search("done|complete|closed|finished", key_of(columns.heading("status")))
    meanings = _meanings(columns, "status", STATUSES, status_of, ("done", "open") if ticked else None)
    assumed = "Such an order is done if it has a completion date, and else open"
    columns.findings.doubt_words("status", _unknown(meanings), assumed, STATUSES)
    if "status" not in columns and "finished" not in columns and not meanings.get(""):
        columns.findings.warn(
            "No column tells which orders are finished, so all are open; for history, give --value status:=done"
        )
    cells = columns.text("status")
    return [meanings[cell] or ("done" if ended else "open") for cell, ended in zip(cells, finished, strict=True)]


def read_kinds(columns: Columns) -> list[str | None]:
    key = key_of(columns.heading("kind"))
    ticked = KINDS if re.search("corrective|reactive|breakdown|unplanned", key) else KINDS[::-1]
    is_flag = re.search("prevent|planned|corrective|reactive|breakdown|pm$", key)
    meanings = _meanings(columns, "kind", KINDS, kind_of, ticked if is_flag else None)
    unknown = _unknown(meanings)
    usual = {word: _SAP_ORDER_TYPES[key_of(word)] for word in unknown if key_of(word) in _SAP_ORDER_TYPES}
    assumed = "".join(f"{word} is taken as {kind}, as is usual in SAP. " for word, kind in usual.items())
    rest = f"{'Any other' if usual else 'Such an'} order is taken as preventive"
    columns.findings.doubt_words("kind", unknown, assumed + rest, KINDS)
    meanings |= usual

    if "kind" not in columns and not meanings.get(""):
        if "problem" in columns:
            heading = shown(columns.heading("problem"))
            columns.findings.readings.append(f"An order with a {heading} is corrective, unless that names routine work")
            problems = columns.text("problem")
            kinds = {problem: kind_of(problem) or "corrective" for problem in set(problems) if problem}
            return [kinds.get(problem) for problem in problems]
        columns.findings.warn(
            "No column tells the kind of work, so all is preventive; for repairs, give --value kind:=corrective"
        )
    return [meanings[cell] for cell in columns.text("kind")]


def _meanings(
    columns: Columns,
    field: str,
    choices: tuple[str, ...],
    known: Callable[[str], str | None],
    ticked: tuple[str, ...] | None,
) -> dict[str, str | None]:
    """The meaning of each word in a column. `ticked` gives those of yes and no."""
    stated = columns.stated(field, lambda meaning: meaning if meaning in choices else None, " or ".join(choices))
    if ticked:
        stated = dict.fromkeys(YES, ticked[0]) | dict.fromkeys(NO, ticked[1]) | stated
    meanings = {word: stated.get(word_key(word)) or known(word) for word in dict.fromkeys(columns.text(field))}
    columns.findings.read_as(columns.heading(field), meanings)
    return meanings


def _unknown(meanings: dict[str, str | None]) -> list[str]:
    return [word for word, meaning in meanings.items() if word and not meaning]
