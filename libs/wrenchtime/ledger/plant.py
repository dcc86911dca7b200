"""What a running site knows of its assets, stores, meters and routines beyond the site file, as it is stored."""

from typing import Any, NamedTuple, Self

from wrenchtime.domain.fields import Record


class Spelling(Record):
    text: str


class Movement(NamedTuple):
    at: float
    quantity: float


class Stock(Record):
    """Of one part."""

    level: float
    """Below 0 if work has begun with parts whose delivery has not been reported."""
    counted_at: float | None = None
    movements: tuple[Movement, ...] = ()
    """The latest receipts and issues, for a count whose news comes late."""
    delivered: tuple[Movement, ...] = ()
    """How much of each of the site file's deliveries is in `level` already."""


class Reading(NamedTuple):
    at: float
    total: float


class Readings(Record):
    """Of one meter. A total is its value plus all that the meters before it had run."""

    first: Reading
    latest: tuple[Reading, ...]
    offset: float = 0.0


class Occurrence(Record):
    """Where a routine stands: its latest task, and what the date of that follows from."""

    number: int
    task: str
    """Empty while the next one has no date, or waits for its meter."""
    date: float
    anchor: float | None = None
    """Format 1 has none, nor any of the fields below."""
    calendar_date: float | None = None
    """By the calendar alone, before a meter or a routine that covers it has a say."""
    previous: tuple[float, float] | None = None
    """The date of the occurrence before, and when that was closed."""
    before: "Occurrence | None" = None
    """Where it stood until then, in case that one is reopened."""
    done: float | None = None
    """The date of the last occurrence, if it was done."""
    meter_from: float | None = None
    """The total that its meter counts from."""
    metered: float | None = None
    """When its meter was read beyond the next service."""
    missed: tuple[float, ...] = ()
    """The latest dates that went by while an earlier occurrence was open."""
    missed_at: float | None = None
    """When to look next whether a date has been missed."""

    def with_(self, **fields: Any) -> Self:
        """The same object if nothing changes, so that it is not stored again."""
        same = all(getattr(self, name) == value for name, value in fields.items())
        return self if same else self.model_copy(update=fields)
