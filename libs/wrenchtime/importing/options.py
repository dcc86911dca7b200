"""What a user can tell the importer: as flags, in a saved mapping file, or with an upload."""

from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, BeforeValidator, ValidationError, model_validator

from wrenchtime.domain.calendars import Date
from wrenchtime.domain.documents import parse_document
from wrenchtime.domain.errors import InputError, faults_of, shown
from wrenchtime.domain.estimates import DurationEstimate, Estimate
from wrenchtime.domain.fields import Input, Text
from wrenchtime.domain.times import parse_zone

TableKind = Literal["orders", "roster", "assets", "routines", "parts"]
ValueField = Literal["status", "kind", "priority", "skill", "shift", "level", "every", "period"]
DateOrder = Literal["day-first", "month-first", "year-first"]
Unit = Literal["hours", "minutes", "seconds", "days"]
DecimalMark = Literal["point", "comma"]
UrgentEnd = Literal["low", "high"]


def _known_encoding(name: str) -> str:
    try:
        "a".encode(name)
    except (LookupError, ValueError):
        raise ValueError(f'{shown(name)} is not an encoding; use a name such as "utf-8" or "cp1252"') from None
    return name


def _known_zone(name: str) -> str:
    return parse_zone(name).key


def _split(given: Any) -> Any:
    return [word.strip() for word in str(given).split(",") if word.strip()] if type(given) in (str, int) else given


WordList = Annotated[tuple[Text, ...], BeforeValidator(_split)]

_MEANINGS: dict[ValueField, tuple[str, ...]] = {
    "status": ("open", "reopened", "held", "done", "cancelled", "negation", "filler"),
    "kind": ("emergency", "corrective", "preventive", "negation"),
    "priority": ("emergency", "urgent", "high", "medium", "low", "very low"),
    "level": ("0", "1", "2", "3"),
    "period": ("d", "w", "mo", "y"),
}


class Terms(Input):
    columns: dict[TableKind, dict[str, WordList]] = {}
    """By table and field, the headings."""
    values: dict[ValueField, dict[Text, WordList]] = {}
    """By field and meaning, the words."""

    @model_validator(mode="after")
    def _meanings_are_known(self) -> Self:
        for field, meanings in self.values.items():
            for meaning in meanings if field in _MEANINGS else ():
                if meaning.partition(" for ")[0] not in _MEANINGS[field]:
                    raise ValueError(f"gives {field} the meaning {shown(meaning)}; use {', '.join(_MEANINGS[field])}")
        return self


class Dialect(Terms):
    """One section of a vocabulary: the terms of a system, a language or a plant."""

    signs: WordList = ()
    unit: Unit | None = None
    urgent: UrgentEnd | None = None
    own: Terms = Terms()
    """Terms that would mislead in another system's export."""


class ImportOptions(Input):
    """Whatever is left out is told from the file, or else reported as a doubt."""

    table: TableKind | None = None
    sheet: Text | None = None
    encoding: Annotated[str, AfterValidator(_known_encoding)] | None = None
    columns: dict[str, Text] = {}
    """The column of each field. An empty name leaves the field out."""
    values: dict[ValueField, dict[Text, Text]] = {}
    """For a field, what the file's own words mean. The empty word stands for an empty cell."""
    dates: DateOrder | None = None
    timezone: Annotated[str, AfterValidator(_known_zone)] | None = None
    unit: Unit | None = None
    """The unit of bare numbers under a heading that names none."""
    decimal: DecimalMark | None = None
    urgent: UrgentEnd | None = None
    default_duration: DurationEstimate = Estimate(30, 60, 120, 240)
    start: Date | None = None
    """The first date of a rota, or of a grid that does not give its year."""
    assignees: Literal["plan", "pin"] = "plan"
    """Whether an order's assignee is where planning starts from, or is binding."""
    reopen: Literal["yes", "no"] | None = None
    """Whether a finished order reopens when an export merely lists it as open."""
    missing: Literal["done", "cancelled"] | None = None
    """How to close the orders that have gone from a full export."""
    vocabulary: dict[str, Dialect] = {}

    def given(self) -> dict[str, Any]:
        """The options that differ from their defaults, as JSON-ready values."""
        return self.model_dump(mode="json", exclude_defaults=True)

    def overridden_by(self, other: "ImportOptions") -> "ImportOptions":
        values = {field: self.values.get(field, {}) | words for field, words in other.values.items()}
        changes = {name: getattr(other, name) for name in other.model_fields_set}
        merged = {"columns": self.columns | other.columns, "vocabulary": self.vocabulary | other.vocabulary}
        return self.model_copy(update=changes | merged | {"values": self.values | values})

    def lasting(self) -> dict[str, Any]:
        """Those that hold for the next export too. Closing what is missing must be asked for each time."""
        return {name: value for name, value in self.given().items() if name != "missing"}


def read_options(content: bytes | str | dict[str, Any]) -> ImportOptions:
    """Reads a saved mapping: JSON, YAML, or the values that they hold. Raises `InputError`."""
    document = content if isinstance(content, dict) else parse_document(content)
    try:
        return ImportOptions.model_validate(document)
    except ValidationError as error:
        raise InputError(*faults_of(error, document, "the mapping")) from None
