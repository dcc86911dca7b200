"""How a site file picks values out of another system's message: templates, look-ups and conditions."""

import json
import re
from typing import Annotated, Any, NamedTuple

from pydantic import AfterValidator, BeforeValidator

from wrenchtime.domain.errors import shown
from wrenchtime.domain.fields import Json
from wrenchtime.domain.times import parse_number

_PLACEHOLDER = re.compile(r"\{([^{}]+)\}")
_LOOK_UP = {"from", "values", "else"}
_BOUNDS = {"above", "below"}


class Message(NamedTuple):
    """What another system sent."""

    body: Any
    topic: str = ""

    def at(self, path: str) -> Any:
        """The value at a path such as `order.assets.0.id`, or None. `$` is the whole body, `$topic.1` a level."""
        whole = {"$": self.body, "$topic": self.topic}
        if path in whole:
            return whole[path]
        if path.startswith("$topic."):
            return _below(self.topic.split("/"), path.removeprefix("$topic."))
        return _below(self.body, path)


def fill(formula: Any, message: Message) -> Any:
    """What a formula comes to; None if the message lacks something that it needs."""
    match formula:
        case str():
            return _fill_template(formula, message)
        case {"values": values}:
            return values.get(_as_word(message.at(formula["from"])), formula.get("else"))
        case dict():
            parts = {name: fill(each, message) for name, each in formula.items()}
            return {name: part for name, part in parts.items() if part is not None} or None
        case list():
            return [part for each in formula if (part := fill(each, message)) is not None] or None
    return formula


def holds(condition: Any, value: Any) -> bool:
    match condition:
        case list():
            return any(holds(each, value) for each in condition)
        case dict():
            number = _as_number(value)
            return number is not None and condition.get("above", -1e300) < number < condition.get("below", 1e300)
    return _as_word(condition) == _as_word(value)


def _below(value: Any, path: str) -> Any:
    while not (isinstance(value, dict) and path in value):
        key, dot, path = path.partition(".")
        if isinstance(value, list):
            value = value[int(key)] if re.fullmatch("[0-9]{1,9}", key) and int(key) < len(value) else None
        else:
            value = value.get(key) if isinstance(value, dict) else None
        if value is None or not dot:
            return value
    return value[path]


def _fill_template(template: str, message: Message) -> Any:
    """A placeholder that stands alone keeps its value's type."""
    if alone := _PLACEHOLDER.fullmatch(template):
        value = message.at(alone[1].strip())
        return None if value == "" else value
    values = {path: message.at(path.strip()) for path in _PLACEHOLDER.findall(template)}
    if any(value is None or value is False or value == "" for value in values.values()):
        return None
    return _PLACEHOLDER.sub(lambda found: _as_word(values[found[1]]), template)


def _as_word(value: Any) -> str:
    """The same for 3, 3.0 and "3", as systems differ in which they send. Nothing is the empty word."""
    if isinstance(value, float) and value.is_integer():
        value = int(value)
    return value if isinstance(value, str) else "" if value is None else json.dumps(value)


def _as_number(value: Any) -> float | None:
    try:
        return parse_number(value)
    except ValueError:
        return None


def _sound_formula(formula: Any) -> Any:
    if isinstance(formula, str) and set("{}").intersection(_PLACEHOLDER.sub("", formula)):
        raise ValueError(f'{shown(formula)} has a stray brace; write a placeholder as "{{order.id}}"')
    if isinstance(formula, dict) and formula.keys() & _LOOK_UP:
        path, values = formula.get("from"), formula.get("values")
        if not (formula.keys() <= _LOOK_UP and isinstance(path, str) and "{" not in path and isinstance(values, dict)):
            raise ValueError('is not a look-up; write {"from": "priority", "values": {"HIGH": 10}, "else": 1}')
    elif isinstance(formula, dict | list):
        for part in formula.values() if isinstance(formula, dict) else formula:
            if part is None:
                raise ValueError("has a part with no value; in YAML, put quotes around a {placeholder}")
            _sound_formula(part)
    return formula


def _sound_condition(condition: Any) -> Any:
    for each in condition if isinstance(condition, list) else [condition]:
        if isinstance(each, dict) and not (each and each.keys() <= _BOUNDS):
            raise ValueError('must be a value, a list of values, or bounds such as {"above": 80}')
        if isinstance(each, dict) and any(type(bound) not in (int, float) for bound in each.values()):
            raise ValueError(f"must have numbers as its bounds, not {shown(each)}")
    return condition


def _with_words_as_keys(given: Any) -> Any:
    """YAML reads the keys in `{3: done, true: 5}` as a number and a truth value."""
    if isinstance(given, dict):
        return {_as_word(key): _with_words_as_keys(value) for key, value in given.items()}
    return list(map(_with_words_as_keys, given)) if isinstance(given, list) else given


Formula = Annotated[Json, BeforeValidator(_with_words_as_keys), AfterValidator(_sound_formula)]
Condition = Annotated[Json, AfterValidator(_sound_condition)]
