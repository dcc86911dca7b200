"""What a user can tell the importer: as flags, in a saved mapping file, or with an upload."""

from typing import Annotated, Any, Literal

from pydantic import AfterValidator, ValidationError

from wrenchtime.domain.documents import parse_document
from wrenchtime.domain.errors import InputError, faults_of, shown
from wrenchtime.domain.estimates import DurationEstimate, Estimate
from wrenchtime.domain.fields import Input, Text
from wrenchtime.domain.times import parse_zone

TableKind = Literal["orders", "roster"]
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


class ImportOptions(Input):
    """Whatever is left out is told from the file, or else reported as a doubt."""

    table: TableKind | None = None
    sheet: Text | None = None
    encoding: Annotated[str, AfterValidator(_known_encoding)] | None = None
    columns: dict[str, Text] = {}
    """The column of each field. An empty name leaves the field out."""
    values: dict[Literal["status", "kind", "priority", "skill", "shift"], dict[Text, Text]] = {}
    """For a field, what the file's own words mean. The empty word stands for an empty cell."""
    dates: DateOrder | None = None
    timezone: Annotated[str, AfterValidator(_known_zone)] | None = None
    unit: Unit | None = None
    """The unit of bare numbers under a heading that names none."""
    decimal: DecimalMark | None = None
    urgent: UrgentEnd | None = None
    default_duration: DurationEstimate = Estimate(30, 60, 120, 240)

    def given(self) -> dict[str, Any]:
        """The options that differ from their defaults, as JSON-ready values."""
        return self.model_dump(mode="json", exclude_defaults=True)

    def overridden_by(self, other: "ImportOptions") -> "ImportOptions":
        values = {field: self.values.get(field, {}) | words for field, words in other.values.items()}
        changes = {name: getattr(other, name) for name in other.model_fields_set}
        return self.model_copy(
            update=changes | {"columns": self.columns | other.columns, "values": self.values | values}
        )


def read_options(content: bytes | str | dict[str, Any]) -> ImportOptions:
    """Reads a saved mapping: JSON, YAML, or the values that they hold. Raises `InputError`."""
    document = content if isinstance(content, dict) else parse_document(content)
    try:
        return ImportOptions.model_validate(document)
    except ValidationError as error:
        raise InputError(*faults_of(error, document, "the mapping")) from None
