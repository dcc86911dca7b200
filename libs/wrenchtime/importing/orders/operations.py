"""Makes one work order of the rows that are its operations, and puts them in sequence."""

import re
from collections import defaultdict
from itertools import groupby
from typing import Any

from wrenchtime.importing.names import loose
from wrenchtime.importing.numbers import compact
from wrenchtime.importing.orders.rows import Order
from wrenchtime.importing.orders.work import longest
from wrenchtime.importing.report import Findings

_INHERITED = ("kind", "urgency", "asset", "location", "skill", "weight", "reported", "release", "due")


def without_headers(orders: list[Order], findings: Findings) -> tuple[list[Order], list[Order]]:
    """The orders that are work, and the rows that only stand for their operations, which take on what these say."""
    parts: dict[str, list[Order]] = defaultdict(list)
    for order in orders:
        if order.part_of:
            parts[loose(order.part_of)].append(order)
    if not parts:
        return orders, []
    parents = {loose(order.number): order for order in orders if order.number and loose(order.number) in parts}
    shapes = {_shape(order.number) for order in orders}
    for key, children in parts.items():
        # With no sequence, they follow each other only if they are on one asset. A parent may also be an asset's.
        is_one_job = key in parents and len({child.fields.get("asset") for child in children} - {None}) <= 1
        for child in (child for child in children if child.step is None):
            child.in_sequence = is_one_job
            child.part_of = child.part_of if key in parents or _shape(child.part_of) in shapes else ""
    headers = []
    for key in sorted(parents, key=lambda key: len(_ancestors(parents[key], parents))):
        parent, children = parents[key], parts[key]
        if parent in _ancestors(parent, parents):
            continue
        for child in children:
            child.part_of = parent.part_of or parent.number
            _inherit(child, parent)
        if _has_work_of_its_own(parent, children):
            parent.part_of = parent.part_of or parent.number
        else:
            _share_duration(parent, children)
            headers.append(parent)
            findings.skip(
                parent.line, f"is the work order of {len(children)} operations, which carry its details", parent.cells
            )
    left_out = set(map(id, headers))
    return [order for order in orders if id(order) not in left_out], headers


def link_operations(orders: list[Order]) -> None:
    """Once they have their ids. Operations with the same number may run side by side."""
    groups: dict[str, list[Order]] = defaultdict(list)
    for order in orders:
        if order.part_of:
            groups[order.part_of].append(order)
    for number, operations in groups.items():
        operations.sort(key=_place)
        before: list[Order] = []
        for _, same in groupby(operations, _place):
            together = list(same)
            for order in together:
                order.fields["work_order"] = number
                if before and "after" not in order.fields and order.in_sequence:
                    order.fields["after"] = [each.id for each in before]
            # Work that is closed holds nothing up, so what follows it waits for the open work before it too.
            before = [each for each in before if each.is_open and not any(one.is_open for one in together)] + together


def _shape(number: str) -> str:
    return re.sub(r"\d+", "0", number)


def _place(order: Order) -> tuple[float, list[tuple[int, str]]]:
    if order.step is not None:
        return order.step, []
    return 0, [(len(part), part) for part in re.split(r"(\d+)", order.number)]


def _ancestors(order: Order, parents: dict[str, Order]) -> list[Order]:
    line: list[Order] = []
    while (parent := parents.get(loose(order.part_of))) and parent not in line and len(line) < 20:
        line.append(order := parent)
    return line


def _inherit(child: Order, parent: Order) -> None:
    given: dict[str, Any] = {name: parent.fields[name] for name in _INHERITED if name in parent.fields}
    if title := parent.fields.get("title"):
        given["notes" if "title" in child.fields else "title"] = title
    if "kind" in child.fields:
        given.pop("urgency", None)
    child.fields = child.fields | {name: value for name, value in given.items() if name not in child.fields}
    child.assignees = child.assignees or parent.assignees
    stops = parent.status and parent.status.state not in ("open", "reopened")
    if parent.status and (child.status is None or (stops and child.is_open)):
        child.take_status(parent.status)


def _has_work_of_its_own(parent: Order, children: list[Order]) -> bool:
    """A parent's hours are usually the sum of its children's. Fewer, with a craft where they have one, are its own."""
    own, theirs = _most(parent), sum(map(_most, children))
    has_craft = "skill" in parent.fields or not any("skill" in child.fields for child in children)
    return 0 < own < 0.99 * theirs and has_craft and all(child.step is None for child in children)


def _share_duration(parent: Order, children: list[Order]) -> None:
    untimed = [child for child in children if "duration" not in child.fields]
    if (left := _most(parent) - sum(map(_most, children))) > 0:
        for child in untimed:
            child.fields["duration"] = compact(left / len(untimed))


def _most(order: Order) -> float:
    return longest(order.fields.get("duration"))
