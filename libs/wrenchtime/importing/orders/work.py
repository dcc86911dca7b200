"""Reads the task fields that an order and a routine have in common."""

import html
import re
from typing import Any

from wrenchtime.importing.columns import Columns, either, word_key
from wrenchtime.importing.duration_columns import read_durations
from wrenchtime.importing.names import SHORT_ID, parse_id
from wrenchtime.importing.numbers import compact, parse_number, parse_whole
from wrenchtime.importing.orders.priorities import read_priorities
from wrenchtime.importing.target import Target

_WHERE = ("location", "area")


def read_work(
    columns: Columns, target: Target, places: list[str | None], kinds: list[str | None]
) -> dict[str, list[Any]]:
    assets = [place and target.assets[place] for place in places]
    crews = columns.read("crew", lambda cell: parse_whole(cell, 10_000) or None, "a number of people")
    locations = (columns.read(field, lambda cell: target.locations[parse_id(cell)], SHORT_ID) for field in _WHERE)
    return {
        "asset": assets,
        "location": either(*locations),
        "skill": _skills(columns, target),
        "level": columns.read("level", lambda cell: parse_whole(cell, 3), "a level from 0 to 3"),
        "crew": crews,
        "duration": [each and estimate_of(each) for each in read_durations(columns, "duration", crews)],
        "weight": _weights(columns, kinds, assets, target),
    }


def estimate_of(minutes: list[float]) -> float | list[float]:
    return compact(minutes[0]) if len(minutes) == 1 else [compact(end) for end in minutes]


def longest(duration: float | list[float] | None) -> float:
    return duration[-1] if isinstance(duration, list) else duration or 0


def without_html(text: str) -> str | None:
    """Odoo and Maximo keep long descriptions as HTML."""
    if not re.search(r"</(?:p|div)>|<br ?/?>|<!-- RICH TEXT -->", text):
        return text
    lines = re.sub(r"</(?:p|div|li)>|<br ?/?>", "\n", text)
    return html.unescape(re.sub(r"<[a-zA-Z/!][^<>]*>", "", lines)).replace("\xa0", " ").strip() or None


def parse_weight(cell: str, columns: Columns) -> float:
    if (weight := parse_number(cell, columns.options.decimal)) > 1e9:
        raise ValueError(cell)
    return compact(weight)


def _skills(columns: Columns, target: Target) -> list[str | None]:
    stated = columns.stated("skill", lambda meaning: parse_id(meaning.strip()), "a skill, or nothing for anybody")
    cells = columns.text("skill")
    renamed = {cell: stated.get(word_key(cell), cell) for cell in set(cells)}
    return columns.read(
        "skill", lambda cell: target.skills[parse_id(cell)], SHORT_ID, [renamed[each] for each in cells]
    )


def _weights(columns: Columns, kinds: list[str | None], assets: list[str | None], target: Target) -> list[float | None]:
    """A task's weight replaces its asset's, so a priority multiplies that rather than hide it."""
    given = columns.read("weight", lambda cell: parse_weight(cell, columns), "a weight")
    return [
        weight if weight is not None or factor is None else compact(min(factor * target.weights.get(asset, 1), 1e9))
        for weight, factor, asset in zip(given, read_priorities(columns, kinds), assets, strict=True)
    ]
