"""Systems that speak a language of their own, and the rules that turn their messages into events."""

import hashlib
import json
import re
from datetime import UTC, datetime
from typing import Annotated, Any

from pydantic import AfterValidator, Field

from wrenchtime.domain.errors import shown
from wrenchtime.domain.fields import Id, Input, Text
from wrenchtime.domain.formulas import Condition, Formula, Message, fill, holds
from wrenchtime.domain.tasks import TaskFields
from wrenchtime.domain.times import parse_number

SPARKPLUG = "spBv1.0/"
"""What the topics of Sparkplug B begin with."""

_SWITCHES = {name for name, field in TaskFields.model_fields.items() if field.annotation is bool}
_LEVEL = r"(?:\+|[^/+#]*)"
_TOPIC_FILTER = re.compile(rf"(?:{_LEVEL}/)*(?:{_LEVEL}|#)")
_LONGEST_TOPIC = 1000
_MILLISECONDS_FROM = 1e11
"""As seconds this is the year 5138, and as milliseconds 1973."""


def _topic_filter(topic: str) -> str:
    if not (0 < len(topic) <= _LONGEST_TOPIC and topic.isprintable() and _TOPIC_FILTER.fullmatch(topic)):
        raise ValueError(f'{shown(topic)} is not a topic filter; write one such as "plant/+/alarm" or "plant/#"')
    if topic.startswith("$share/"):
        raise ValueError("must not be a shared subscription; intakes take turns by themselves")
    return topic


class Rule(Input):
    when: dict[Text, Condition] = {}
    type: Text
    data: dict[str, Formula]

    def fits(self, message: Message) -> bool:
        return all(holds(condition, message.at(path)) for path, condition in self.when.items())


class Source(Input):
    id: Id
    topic: Annotated[Text, AfterValidator(_topic_filter)] | None = None
    time: Formula = None
    rules: tuple[Rule, ...] = Field((), description="With none, its messages are CloudEvents already.")

    def events_in(self, message: Message, arrival: str) -> list[Any]:
        """Unchecked CloudEvents, one for each rule that fits. A list is taken as several messages.

        `arrival` is unique to this delivery, and names a message that nothing else tells from the next.
        """
        bodies = message.body if isinstance(message.body, list) else [message.body]
        if not self.rules:
            return bodies
        return [
            self._event(rule, number, part, f"{arrival}/{index}")
            for index, part in enumerate(message._replace(body=body) for body in bodies)
            for number, rule in enumerate(self.rules)
            if rule.fits(part)
        ]

    def _event(self, rule: Rule, number: int, message: Message, arrival: str) -> dict[str, Any]:
        time = _as_time(fill(self.time, message))
        # With no time in it, the same message again may well be news: a sensor sends "ON" for every fault.
        name = digest(message if time else arrival)
        data = fields_from(rule.data, message)
        return {"id": f"{name}-{number}", "source": self.id, "type": rule.type, "time": time, "data": data}


def fields_from(formulas: dict[str, Any], message: Message) -> dict[str, Any]:
    """Without the fields that the message has nothing for. Some systems write nothing as `false`."""
    values = {name: fill(formula, message) for name, formula in formulas.items()}
    return {
        name: each for name, each in values.items() if each is not None and (each is not False or name in _SWITCHES)
    }


def digest(value: Any, length: int = 20) -> str:
    return hashlib.sha256(json.dumps(value, sort_keys=True).encode()).hexdigest()[:length]


def _as_time(value: Any) -> Any:
    """A number counts seconds or milliseconds since 1970. What is no time is left for the event's check to name."""
    try:
        if not value or (number := parse_number(value)) is None:
            return value or None
        return datetime.fromtimestamp(number / 1000 if number > _MILLISECONDS_FROM else number, UTC).isoformat()
    except (ValueError, OverflowError, OSError):
        return value
