"""Gives each order the id that it had in the last export, so that importing again doubles nothing."""

import hashlib
import re
from collections import defaultdict
from collections.abc import Mapping
from datetime import date
from functools import lru_cache
from typing import Any

from wrenchtime.importing.cells import key_of
from wrenchtime.importing.names import loose
from wrenchtime.importing.orders.rows import Order
from wrenchtime.importing.report import Findings
from wrenchtime.importing.target import Entries, is_open

_MADE_UP = re.compile(r"row-[0-9a-f]{10}(?:-\d+)?")
_SIBLING = re.compile(r"~[0-9a-f]{10}$")
_FURTHEST_MOVE = 60
"""In days. An order with no number that has moved further is taken for a new one."""


def identify(orders: list[Order], known: Entries, findings: Findings) -> list[Order]:
    """Sets each order's id, and leaves out the rows that repeat another."""
    by_number: dict[str, list[Order]] = defaultdict(list)
    for order in orders:
        by_number[order.number].append(order)
    _name_unnumbered(by_number.pop("", []), known, findings)

    families: dict[str, list[str]] = defaultdict(list)
    for name in known:
        number = _SIBLING.sub("", name)
        if name == number or name not in by_number:
            families[number if number in by_number else loose(number)].append(name)
    shared = []
    for number, rows in by_number.items():
        family = families.pop(number if number in families else loose(number), []) if families else []
        if len(rows) == 1 and len(family) <= 1:
            rows[0].id = family[0] if family else number
            continue
        parts = _without_repeats(rows, findings)
        _name_parts(number, parts, family, known)
        for order in parts.values() if len(parts) > 1 else ():
            shared.append(order.line)
            order.part_of, order.in_sequence = order.part_of or number, bool(order.part_of)
    findings.warn_of(shared, "Rows that share an order number and differ in their work are tasks of one work order")
    return [order for order in orders if order.id]


@lru_cache(maxsize=8192)
def _gist(fact: str) -> str:
    return loose(key_of(fact))


def _digest(words: tuple[str, ...], when: str) -> str:
    """Ids in users' sites rest on this, so it must never change."""
    return hashlib.sha256("\n".join([*map(_gist, words), when]).encode()).hexdigest()[:10]


def _without_repeats(rows: list[Order], findings: Findings) -> dict[str, Order]:
    """The distinct pieces of work under one number, by their digests."""
    alike: dict[str, list[Order]] = defaultdict(list)
    for order in rows:
        alike[_digest((*order.subject, order.fields.get("skill", "")), order.fields.get("reported", ""))].append(order)
    parts = {}
    for digest, same in alike.items():
        newest = max(same, key=lambda order: (order.fields["status"] != "open", order.line))
        parts[digest] = kept = next(order for order in same if order.fields == newest.fields)
        for order in same:
            if order is not kept:
                how = "repeats" if order.fields == kept.fields else "is the same order as, and gives way to,"
                findings.skip(order.line, f"{how} line {kept.line}", order.cells)
    return parts


def _name_parts(number: str, parts: dict[str, Order], family: list[str], known: Entries) -> None:
    """The first part has the number itself and the others a suffix. A part that the site knows keeps its id."""
    free = dict.fromkeys(family)
    by_suffix = {name.rpartition("~")[2]: name for name in family if _SIBLING.search(name)}
    for digest, order in parts.items():
        if digest in by_suffix:
            order.id = by_suffix[digest]
            del free[order.id]
    for facts in (("title", "asset", "skill", "reported"), ("title", "asset"), ()):
        waiting = defaultdict(list)
        for name in reversed(free):
            # With nothing in common, only open work can be the same part under a new title.
            if facts or is_open(known[name]):
                waiting[_facts(known[name], facts)].append(name)
        for order in parts.values():
            if not order.id and (names := waiting.get(_facts(order.fields, facts))):
                order.id = names.pop()
                del free[order.id]
    for place, (digest, order) in enumerate(parts.items()):
        order.id = order.id or (f"{number}~{digest}" if place or family else number)


def _name_unnumbered(orders: list[Order], known: Entries, findings: Findings) -> None:
    seen: dict[str, int] = defaultdict(int)
    twins = []
    for order in orders:
        when = order.fields.get("reported") or (order.dated.date().isoformat() if order.dated else "")
        name = f"row-{_digest(order.subject, when)}"
        seen[name] += 1
        order.id = name if seen[name] == 1 else f"{name}-{seen[name]}"
        twins += [order.line] * (seen[name] > 1)
    findings.warn_of(
        (order.line for order in orders), "With no order number, an id is made from the title, asset and date"
    )
    findings.warn_of(twins, "An order with the title, asset and date of an earlier one is kept as a second task")
    _follow_moves(orders, known, findings)


def _follow_moves(orders: list[Order], known: Entries, findings: Findings) -> None:
    """An open task that has left the export, while a new row has its title and asset, has only been moved."""
    present = {order.id for order in orders}
    gone = defaultdict(list)
    for name, task in known.items() if orders else ():
        if _MADE_UP.fullmatch(name) and name not in present and is_open(task):
            gone[_facts(task, ("title", "asset"))].append(name)
    moved = []
    for order in orders:
        if gone and order.id not in known and (names := gone.get(_facts(order.fields, ("title", "asset")))):
            days, name = min((_days_moved(order, known[name]), name) for name in names)
            if days <= _FURTHEST_MOVE:
                order.id = name
                names.remove(name)
                moved += [order.line] * (days > 0)
    findings.warn_of(moved, "An order is taken for the site's open task with the same title and asset, at a new date")


def _days_moved(order: Order, task: Mapping[str, Any]) -> float:
    if "reported" in task and order.fields.get("reported", task["reported"]) != task["reported"]:
        return float("inf")
    for name in ("release", "due"):
        try:
            return abs((date.fromisoformat(order.fields[name][:10]) - date.fromisoformat(task[name][:10])).days)
        except (KeyError, TypeError, ValueError):
            continue
    return 0


def _facts(task: Mapping[str, Any], names: tuple[str, ...]) -> tuple[str, ...]:
    return tuple(_gist(str(task.get(name, ""))) for name in names)
