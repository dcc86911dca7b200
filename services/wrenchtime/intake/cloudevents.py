"""Takes CloudEvents out of an HTTP request: structured, binary or a batch."""

from collections.abc import Mapping
from typing import Any
from urllib.parse import unquote

from wrenchtime.domain.documents import parse_json
from wrenchtime.domain.errors import Fault, InputError

LONGEST_BATCH = 10_000

_HEADER_PREFIX = "ce-"


def events_in(headers: Mapping[str, str], body: bytes) -> Any:
    """One event or a list of them, unchecked."""
    document = parse_json(body)
    structured = headers.get("content-type", "").lower().startswith("application/cloudevents")
    if not structured and any(f"{_HEADER_PREFIX}{name}" in headers for name in ("specversion", "id", "type")):
        attributes = {
            name.removeprefix(_HEADER_PREFIX): _header_text(name, value)
            for name, value in headers.items()
            if name.startswith(_HEADER_PREFIX)
        }
        return attributes | {"data": document}
    return within_batch_limit(document)


def within_batch_limit(document: Any) -> Any:
    if isinstance(document, list) and len(document) > LONGEST_BATCH:
        raise InputError(Fault("the batch", f"has {len(document):,} events; send at most {LONGEST_BATCH:,} at once"))
    return document


def _header_text(name: str, value: str) -> str:
    """Some senders quote a value, and some send UTF-8 with no percent-encoding."""
    if len(value) > 1 and value[0] == value[-1] == '"':
        value = value[1:-1].replace('\\"', '"').replace("\\\\", "\\")
    try:
        return unquote(value.encode("latin-1").decode(), errors="strict")
    except UnicodeError:
        raise InputError(Fault(f"the header {name}", "is not percent-encoded UTF-8")) from None
