"""When a technician can be called in, and at what price."""

from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field, PlainSerializer, PlainValidator, SerializeAsAny, ValidationInfo

from wrenchtime.domain import spans
from wrenchtime.domain.calendars import Period, Window, is_time_of_day, lay_out
from wrenchtime.domain.fields import Amount, Input, one_or_more
from wrenchtime.domain.spans import Span
from wrenchtime.domain.times import Clock, Duration


def _read_window(given: Any, info: ValidationInfo) -> Window | Period:
    if isinstance(given, Window | Period):
        return given
    weekly = not isinstance(given, dict) or "days" in given or is_time_of_day(given.get("from"))
    return (Window if weekly else Period).model_validate(given, context=info.context)


WeeklyOrDated = Annotated[
    Window | Period,
    PlainValidator(_read_window, json_schema_input_type=Window | Period),
    PlainSerializer(lambda window: window, return_type=SerializeAsAny[Input]),
]


class OnCall(Input):
    windows: Annotated[tuple[WeeklyOrDated, ...], BeforeValidator(one_or_more)] = ()
    """With none, they can always be called."""
    notice: Duration = 0
    cost: Amount = 0
    called_for: Literal["emergency", "any"] = Field("emergency", alias="for")

    def time(self, clock: Clock, within: Span) -> list[Span]:
        """Holidays do not close it."""
        if not self.windows:
            return [within]
        weekly = tuple(each for each in self.windows if isinstance(each, Window))
        dated = (each.span for each in self.windows if isinstance(each, Period))
        return spans.intersection(spans.union([*lay_out(weekly, clock, within), *dated]), [within])
