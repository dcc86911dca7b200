"""How bad input is reported: where it is, what is wrong, and how to mend it."""

import difflib
import json
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

from pydantic import ValidationError
from pydantic_core import ErrorDetails

Path = Sequence[str | int]

MOST_SHOWN = 20

_CAUSES = {
    "missing": "is required",
    "model_type": "must be an object",
    "model_attributes_type": "must be an object",
    "dict_type": "must be an object",
    "tuple_type": "must be a list",
    "list_type": "must be a list",
    "string_type": "must be text",
    "string_unicode": "is not valid Unicode text",
    "finite_number": "must be a finite number",
    "float_type": "must be a number",
    "float_parsing": "must be a number",
    "int_type": "must be a whole number",
    "int_parsing": "must be a whole number",
    "int_from_float": "must be a whole number",
    "bool_type": "must be true or false",
    "bool_parsing": "must be true or false",
    "greater_than": "must be more than {gt:g}",
    "greater_than_equal": "must be at least {ge:g}",
    "less_than_equal": "must be at most {le:g}",
    "literal_error": "must be {expected}",
    "too_short": "must not be empty",
    "string_too_short": "must not be empty",
    "too_long": "has more than {max_length:,} entries",
    "string_too_long": "is longer than {max_length:,} characters",
}


class Fault(NamedTuple):
    """One thing that is wrong. The cause is worded to follow the place."""

    place: str
    cause: str

    def __str__(self) -> str:
        return f"{self.place} {self.cause}".strip()


class InputError(ValueError):
    """Input that cannot be used, with every fault found in it."""

    def __init__(self, *faults: Fault) -> None:
        self.faults = faults
        lines = [str(fault) for fault in faults[:MOST_SHOWN]]
        if len(faults) > MOST_SHOWN:
            lines.append(f"and {len(faults) - MOST_SHOWN} more")
        super().__init__("\n".join(lines))


def shown(value: object) -> str:
    """A user's value as they might have written it, cut to fit in a message."""
    text = json.dumps(value, ensure_ascii=False, default=str, skipkeys=True)
    text = text.encode(errors="backslashreplace").decode()
    return text if len(text) <= 80 else f"{text[:77]}..."


def suggestion(word: str, known: Iterable[str]) -> str:
    """The tail of a message that offers the nearest known word, or nothing."""
    by_lower = {name.lower(): name for name in known}
    near = difflib.get_close_matches(word.lower(), by_lower, n=1)
    return f"; did you mean {shown(by_lower[near[0]])}?" if near else ""


def place_in(document: Any, path: Path, root: str = "") -> str:
    """Names a spot in a document, such as `tasks[3] (WO-17): duration`."""
    place, joint = root, ""
    for key in path:
        if key == "[key]":
            continue
        document = _child(document, key)
        if isinstance(key, int):
            place, joint = f"{place}[{key}]", "."
            if isinstance(document, dict):
                name = document.get("id", document.get("task"))
                place += f" ({shown(name).strip(chr(34))})" if isinstance(name, str | int) and name != "" else ""
                joint = ": "
        else:
            place, joint = f"{place}{joint}{key}", "."
    return place


def faults_of(error: ValidationError, document: Any, whole: str = "the document") -> list[Fault]:
    """Rewords pydantic's findings about a document. `whole` is the place of those about all of it."""
    found = error.errors(include_url=False)
    # A list whose only entry is wrong is also reported as too short, which would mislead.
    found = [each for each in found if each["type"] != "too_short" or not each["input"]]
    return [Fault(place_in(document, each["loc"]) or whole, _cause(each)) for each in found]


def _child(document: Any, key: str | int) -> Any:
    if isinstance(document, dict):
        return document.get(key)
    if isinstance(document, list) and isinstance(key, int) and key < len(document):
        return document[key]
    return None


def _cause(error: ErrorDetails) -> str:
    kind, context = error["type"], error.get("ctx", {})
    if kind == "value_error":
        return str(context["error"])
    if kind not in _CAUSES:
        return f"is not valid: {error['msg']}"
    cause = _CAUSES[kind].format(**context)
    # What was given for a channel may be a secret.
    unshown = "channels" in error["loc"] or kind in (
        "missing",
        "too_short",
        "too_long",
        "string_too_long",
        "string_too_short",
    )
    return cause if unshown else f"{cause}, not {shown(error['input'])}"
