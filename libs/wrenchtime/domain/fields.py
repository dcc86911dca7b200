"""The two kinds of model, and the simple fields that they share."""

import math
import re
from collections.abc import Sized
from functools import cache
from typing import Annotated, Any

from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    JsonValue,
    ValidationError,
    ValidationInfo,
    model_validator,
)
from pydantic_core import InitErrorDetails

from wrenchtime.domain.errors import shown, suggestion
from wrenchtime.domain.limits import most_entries

LONGEST_ID = 200
LONGEST_TEXT = 100_000

_HALF_A_PAIR = re.compile("[\ud800-\udfff]")


class Record(BaseModel):
    """Data that Wrenchtime itself makes."""

    model_config = ConfigDict(frozen=True, serialize_by_alias=True, defer_build=True)


class Input(Record):
    """Data that a user writes. An unknown field is refused, and null means that a field is not given."""

    # A length makes pydantic read each text, however deep it lies, and so refuse half a surrogate pair.
    model_config = ConfigDict(extra="forbid", allow_inf_nan=False, str_max_length=LONGEST_TEXT)

    @model_validator(mode="before")
    @classmethod
    def _known_fields_only(cls, given: Any, info: ValidationInfo) -> Any:
        if not isinstance(given, dict):
            return given
        clearable = _clearable(cls)
        for name, value in given.items():
            if name not in clearable:
                hint = suggestion(str(name), clearable) or f"; the fields are {', '.join(clearable)}"
                raise ValueError(f"has an unknown field {shown(name)}{hint}")
            # Before any entry is read, so that the refusal comes at once.
            if type(value) in (list, dict) and len(value) > (most := most_entries(cls.__name__, name)):
                _refuse_as_too_many(name, value, most, info)
        if None in given.values():
            return {name: value for name, value in given.items() if value is not None or clearable[name]}
        return given


def _refuse_as_too_many(name: str, entries: Sized, most: int, info: ValidationInfo) -> None:
    if not _is_stored(info):
        context = {"field_type": "List", "max_length": most, "actual_length": len(entries)}
        fault = InitErrorDetails(type="too_long", loc=(name,), input=entries, ctx=context)
        raise ValidationError.from_exception_data(name, [fault])


def _is_stored(info: ValidationInfo) -> bool:
    """What is stored is read as JSON, and may be from before a rule. What users send has been parsed already."""
    return info.mode == "json"


@cache
def _clearable(model: type[Input]) -> dict[str, bool]:
    """A model's field names, and whether null is a value of each."""
    return {field.alias or name: field.default is None for name, field in model.model_fields.items()}


def _as_text(value: Any) -> Any:
    return str(value) if type(value) in (int, float) and value - value == 0 else value


def _as_id(value: Any, info: ValidationInfo) -> str:
    if type(value) is int or (type(value) is float and value.is_integer()):
        value = str(int(value))
    if not isinstance(value, str):
        raise ValueError(f"must be text or a whole number, not {shown(value)}")
    if not value.strip():
        raise ValueError("must not be empty")
    if len(value) > LONGEST_ID:
        raise ValueError(f"is {len(value)} characters long; the most is {LONGEST_ID}")
    if value in (".", "..") and not _is_stored(info):
        raise ValueError(f"must not be {shown(value)}, which browsers drop from an address")
    return value


def _not_boolean(value: Any) -> Any:
    if isinstance(value, bool):
        raise ValueError(f"must be a number, not {shown(value)}")
    return value


def _storable(value: JsonValue, info: ValidationInfo) -> JsonValue:
    """Holds free-form JSON to what every other field is held to."""
    unread = [] if _is_stored(info) else [value]
    while unread:
        match each := unread.pop():
            case dict():
                unread += [*each, *each.values()]
            case list():
                unread += each
            case str() if len(each) > LONGEST_TEXT:
                raise ValueError(f"holds a text that is longer than {LONGEST_TEXT:,} characters")
            case str() if _HALF_A_PAIR.search(each):
                raise ValueError(f"holds {shown(each)}, which is not valid Unicode text")
            case int() | float() if not abs(each) < (2**63 if isinstance(each, int) else math.inf):
                raise ValueError(f"holds {shown(each)}, which is no number that can be stored; put it in quotes")
    return value


def listed(value: Any) -> Any:
    """Lets a single value stand for a list of one."""
    return [value] if isinstance(value, str | int) else value


def one_or_more(value: Any) -> Any:
    """Lets a single value or object stand for a list of one."""
    return [value] if isinstance(value, dict) else listed(value)


def _distinct(value: Any) -> Any:
    value = listed(value)
    if isinstance(value, list) and len(value) > 1:
        seen = set()
        for name in map(str, value):
            if name in seen:
                raise ValueError(f"names {shown(name)} twice")
            seen.add(name)
    return value


Id = Annotated[str, Field(min_length=1), BeforeValidator(_as_id)]
Ids = Annotated[tuple[Id, ...], BeforeValidator(_distinct)]
Text = Annotated[str, Field(max_length=LONGEST_TEXT), BeforeValidator(_as_text)]
Json = Annotated[JsonValue, AfterValidator(_storable)]
Amount = Annotated[float, Field(ge=0, le=1e9), BeforeValidator(_not_boolean)]
Share = Annotated[float, Field(ge=0, le=1), BeforeValidator(_not_boolean)]
Count = Annotated[int, Field(ge=0, le=10_000), BeforeValidator(_not_boolean)]
Level = Annotated[float, Field(ge=0, le=3), BeforeValidator(_not_boolean)]
