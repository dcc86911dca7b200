"""The stored form of messages and state: plain JSON beside a format version."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Self

from pydantic import BaseModel

FORMAT = 2
"""Each format only adds to the one before, so the same code reads them all."""

DAY_SECONDS = 86_400
RETENTION_SECONDS = 35 * DAY_SECONDS
"""How long duplicate records and parked messages are kept."""


class NewerFormatError(Exception):
    def __init__(self, what: str, found: int) -> None:
        super().__init__(f"{what} has format {found}, and this release reads up to {FORMAT}; upgrade Wrenchtime")


def require_known_format(what: str, found: bytes | int) -> None:
    if int(found) > FORMAT:
        raise NewerFormatError(what, int(found))


def pack(record: BaseModel) -> bytes:
    """Leaves out what was never set, as a task's fields must tell given values from defaults."""
    return record.__pydantic_serializer__.to_json(record, exclude_unset=True)


@dataclass(frozen=True)
class Entry:
    """A stream entry, with its message still unread."""

    id: str
    fields: Mapping[bytes, bytes]

    @classmethod
    def of(cls, entry_id: bytes, fields: Mapping[bytes, bytes]) -> Self:
        return cls(entry_id.decode(), fields)

    def text(self, field: str) -> str:
        return self.fields.get(field.encode(), b"").decode(errors="replace")

    @property
    def site(self) -> str:
        return self.text("site")

    @property
    def size(self) -> int:
        """What it adds to its site's backlog."""
        size = self.fields.get(b"size", b"")
        return int(size) if size.isdigit() else 0

    @property
    def position(self) -> tuple[int, int]:
        milliseconds, _, sequence = self.id.partition("-")
        return int(milliseconds), int(sequence)

    @property
    def added_at(self) -> float:
        """Seconds since the epoch, on the server's clock."""
        return self.position[0] / 1000

    def message(self) -> bytes:
        """Raises `NewerFormatError`, or `ValueError` for an entry that no service wrote."""
        if not (self.fields.get(b"format", b"").isdigit() and b"message" in self.fields):
            raise ValueError('the entry has no "format" and "message"')
        require_known_format("the message", self.fields[b"format"])
        return self.fields[b"message"]


def entry_fields(site: str, message: bytes) -> list[str | bytes | int]:
    return ["format", FORMAT, "site", site, "message", message]
