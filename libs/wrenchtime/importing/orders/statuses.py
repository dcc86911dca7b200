"""Reads whether an order is open, held or closed. A word that is not known holds its orders back."""

import re
from typing import NamedTuple

from wrenchtime.importing.cells import NO, YES, key_of
from wrenchtime.importing.columns import Columns, word_key
from wrenchtime.importing.vocabulary import Words

CHOICES = ("done", "open", "cancelled", "held", "reopened")

_CLOSED = ("cancelled", "done")
_PRECEDENCE = ("cancelled", "done", "unknown", "held", "reopened", "open")
"""Between the columns of one order."""
_CODES = re.compile(r"[A-Z\d]{1,5}(?:[ ,/]+[A-Z\d]{1,5})*")
_LONGEST_REASON = 200


class Status(NamedTuple):
    state: str
    """One of the choices, or `unknown`."""
    hold: str | None = None

    @property
    def of_task(self) -> str:
        return self.state if self.state in _CLOSED else "open"


def read_statuses(columns: Columns, finished: list[bool]) -> list[Status | None]:
    """Each order's status; None where nothing tells. With no word, an order that has a completion date is done."""
    stated = columns.stated("status", lambda meaning: meaning if meaning in CHOICES else None, _listed(CHOICES))
    system, user, holds = (columns.text(field) for field in ("status", "user_status", "hold"))
    readings = {field: _read_column(columns, field, stated) for field in ("status", "user_status")}

    combined: dict[tuple[str, str, str, bool], Status | None] = {}
    unknown: dict[str, str] = {}
    for key in dict.fromkeys(zip(system, user, holds, finished, strict=True)):
        words = {"status": key[0], "user_status": key[1]}
        parts = [status for field, word in words.items() if (status := readings[field][word])]
        if not parts and (key[3] or "" in stated):
            parts = [Status("done") if "" not in stated else _status(stated[""], "on hold")]
        if key_of(key[2]) in YES:
            parts.append(Status("held", "on hold"))
        # A reason often outlives its hold.
        elif key[2] and key_of(key[2]) not in NO and (not parts or any(each.state == "held" for each in parts)):
            parts.insert(0, Status("held", key[2][:_LONGEST_REASON]))
        combined[key] = status = min(parts, key=lambda each: _PRECEDENCE.index(each.state), default=None)
        if status and status.state == "unknown":
            found = (
                word for field, word in words.items() if (each := readings[field][word]) and each.state == "unknown"
            )
            unknown |= dict.fromkeys(found, "held")

    columns.findings.doubt_words("status", unknown, "Such an order is held until then", CHOICES)
    if not {"status", "user_status", "finished"} & columns.chosen.keys() and "" not in stated:
        text = "No column tells which orders are finished, so all are open"
        columns.findings.warn(text, "--value status:=done, for history")
    return list(map(combined.__getitem__, zip(system, user, holds, finished, strict=True)))


def status_of(text: str, words: Words) -> Status:
    meanings = [meaning for meaning in words.each(text) if meaning != "filler"]
    unknown = Status("unknown", f"status {text[:_LONGEST_REASON]} is not known")
    if "reopened" in meanings:
        return Status("reopened")
    if closed := next((state for state in _CLOSED if state in meanings), None):
        # "Not completed" is open, and "cannot complete" or "waiting to close" may be anything.
        before = meanings[: meanings.index(closed)]
        if "negation" in before:
            return Status("open")
        waits = any(each and each.startswith("held") for each in before) and not _CODES.fullmatch(text)
        partly = re.search(r"(?<!100)(?<=\d) ?%", text)
        return unknown if None in before or waits or partly else Status(closed)
    if holds := [each for each in meanings if each and each.startswith("held")]:
        return unknown if meanings[0] == "negation" else _status(max(holds, key=len), text)
    return Status("open") if set(meanings) == {"open"} else unknown


def _status(meaning: str, text: str) -> Status:
    state, _, reason = meaning.partition(" for ")
    return Status(state, (reason or text[:_LONGEST_REASON]) if state == "held" else None)


def _read_column(columns: Columns, field: str, stated: dict[str, str]) -> dict[str, Status | None]:
    if re.search("done|complete|closed|finished", key_of(columns.heading(field))):
        stated = dict.fromkeys(YES, "done") | dict.fromkeys(NO, "open") | stated
    words = columns.vocabulary.words("status")
    read = {
        cell: _status(stated[word_key(cell)], cell) if word_key(cell) in stated else status_of(cell, words)
        for cell in dict.fromkeys(columns.text(field))
        if cell
    }
    known = {cell: status.state for cell, status in read.items() if status.state != "unknown"}
    columns.findings.read_as(columns.heading(field), known)
    return {"": None, **read}


def _listed(choices: tuple[str, ...]) -> str:
    return " or ".join(choices)
