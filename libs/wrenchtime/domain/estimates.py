"""A guess with four corners: surely between the outer two, and likely between the inner two."""

from collections.abc import Callable
from typing import Annotated, Any, NamedTuple, Self

from pydantic import PlainSerializer, PlainValidator, SerializationInfo, ValidationInfo, WithJsonSchema

from wrenchtime.domain.errors import shown
from wrenchtime.domain.times import SCALAR_SCHEMA, parse_duration, parse_end, parse_number, parse_time, write_time

SLOWEST_PACE = 1000

_CORNERS_OF_LENGTH = {1: (0, 0, 0, 0), 2: (0, 0, 1, 1), 3: (0, 1, 1, 2), 4: (0, 1, 2, 3)}


class Estimate(NamedTuple):
    least: float
    low: float
    high: float
    most: float

    @classmethod
    def exactly(cls, value: float) -> Self:
        return cls(value, value, value, value)

    @property
    def mean(self) -> float:
        return (self.least + self.low + self.high + self.most) / 4

    def scaled(self, factor: float) -> "Estimate":
        return Estimate(*[corner * factor for corner in self])

    def shortest_form(self) -> list[float]:
        """The fewest values that stand for these corners."""
        if self.least == self.most:
            return [self.least]
        if self.least == self.low and self.high == self.most:
            return [self.least, self.most]
        return [self.least, self.low, self.most] if self.low == self.high else list(self)


def parse_estimate(value: Any, parse: Callable[[Any], float]) -> Estimate:
    if isinstance(value, Estimate):
        return value
    if not isinstance(value, list | tuple):
        return Estimate.exactly(parse(value))
    if len(value) not in _CORNERS_OF_LENGTH:
        raise ValueError(f"{shown(value)} must have one to four values")
    numbers = [parse(each) for each in value]
    if numbers != sorted(numbers):
        raise ValueError(f"{shown(value)} must rise; did you mean {shown(sorted(value, key=parse))}?")
    return Estimate(*[numbers[index] for index in _CORNERS_OF_LENGTH[len(numbers)]])


def _parse_pace(value: Any) -> float:
    pace = parse_number(value)
    if pace is None or not 0 < pace <= SLOWEST_PACE:
        raise ValueError(f"must be a number above 0 and at most {SLOWEST_PACE}, not {shown(value)}")
    return pace


def _read_durations(value: Any) -> Estimate:
    return parse_estimate(value, parse_duration)


def _read_paces(value: Any) -> Estimate:
    return parse_estimate(value, _parse_pace)


def _read_times(value: Any, info: ValidationInfo) -> Estimate:
    return parse_estimate(value, lambda each: parse_time(each, info.context))


def _read_ends(value: Any, info: ValidationInfo) -> Estimate:
    return parse_estimate(value, lambda each: parse_end(each, info.context))


def _write(estimate: Estimate) -> Any:
    values = estimate.shortest_form()
    return values if len(values) > 1 else values[0]


def _write_times(estimate: Estimate, info: SerializationInfo) -> Any:
    values = estimate.shortest_form()
    if info.context:
        values = [write_time(value, info) for value in values]
    return values if len(values) > 1 else values[0]


_SCHEMA = WithJsonSchema(
    {"anyOf": [SCALAR_SCHEMA, {"type": "array", "items": SCALAR_SCHEMA, "minItems": 1, "maxItems": 4}]}
)

DurationEstimate = Annotated[Estimate, PlainValidator(_read_durations), PlainSerializer(_write), _SCHEMA]
PaceEstimate = Annotated[Estimate, PlainValidator(_read_paces), PlainSerializer(_write), _SCHEMA]
TimeEstimate = Annotated[Estimate, PlainValidator(_read_times), PlainSerializer(_write_times), _SCHEMA]
DueEstimate = Annotated[Estimate, PlainValidator(_read_ends), PlainSerializer(_write_times), _SCHEMA]
