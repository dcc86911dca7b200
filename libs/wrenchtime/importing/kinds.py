"""Tells what a table lists: work orders, people, assets, preventive maintenance or parts."""

from dataclasses import replace

from wrenchtime.importing.cells import key_of
from wrenchtime.importing.day_headings import day_headings, is_calendar
from wrenchtime.importing.headings import Headings
from wrenchtime.importing.mapping import guess_columns, sample_of
from wrenchtime.importing.options import TableKind
from wrenchtime.importing.report import Findings
from wrenchtime.importing.rosters.headings import PERSON_FIELDS
from wrenchtime.importing.rosters.skills import marked_columns
from wrenchtime.importing.tables import Table

_ROWS_JUDGED = 100
_OF_WORK = frozenset({"duration", "actual", "started", "finished", "problem", "kind", "due", "skill", "operation"})
_OF_AN_ASSET = frozenset({"parent", "serial", "make", "model", "criticality", "installed"})
_OF_ANYBODY = frozenset({"id", "title", "assignee", "skill", "notes", "location", "area"})
"""The fields of an order that a list of people can seem to have."""
_NOUNS: dict[TableKind, str] = {"orders": "work orders", "assets": "assets", "roster": "people"}


def kind_of_table(table: Table, known: dict[TableKind, Headings], findings: Findings) -> TableKind:
    """They share most of their headings, so each is told by what only it has."""
    if len(table.likeness) == 1:
        return next(iter(table.likeness))
    kind, rival = _Evidence(replace(table, rows=table.rows[:_ROWS_JUDGED]), known).verdict()
    if kind not in table.likeness:
        return max(table.likeness, key=table.likeness.__getitem__)
    if rival and rival in table.likeness:
        question = f"The file may list {_NOUNS[kind]} or {_NOUNS[rival]}"
        findings.doubt(question, f"It is read as {_NOUNS[kind]}", "table", (kind, rival), kind)
    return kind


class _Evidence:
    """The columns that a table would have as each kind."""

    def __init__(self, table: Table, known: dict[TableKind, Headings]) -> None:
        self._table, self._known = table, known
        self._orders, self._roster = self._columns("orders"), self._columns("roster")
        self._assets, self._parts = self._columns("assets"), self._columns("parts")
        self._routines = self._columns("routines")
        self._asset_signs = len(_OF_AN_ASSET & self._assets.keys()) + self._lists_each_asset_once()
        is_dated = bool({"date", "release"} & self._orders.keys())
        self._work_signs = len(_OF_WORK & self._orders.keys()) + is_dated + self._has_a_title_of_work()

    def verdict(self) -> tuple[TableKind, TableKind | None]:
        """The likeliest kind, and another that it may be."""
        if self._is_a_calendar_of_work():
            return "routines", None
        if self._has_order_numbers():
            return "orders", None
        if self._lists_parts():
            return "parts", None
        if self._recurs():
            return "routines", None
        if self._lists_people():
            return "roster", None
        if self._may_list_people() and self._orders.get("title") == self._roster.get("name"):
            return "orders", "roster"
        lead = self._asset_signs - self._work_signs
        if lead > 0:
            return "assets", "orders" if lead < 2 and self._work_signs else None
        return "orders", "assets" if lead == 0 and _OF_AN_ASSET & self._assets.keys() - {"parent"} else None

    def _columns(self, kind: TableKind) -> dict[str, int]:
        """An empty column counts only where a few rows cannot be expected to fill all."""
        table = self._table
        chosen = guess_columns(table, self._known[kind], {}).columns if kind in table.likeness else {}
        return {field: index for field, index in chosen.items() if len(table.rows) < 5 or sample_of(table, index, 1)}

    def _is_a_calendar_of_work(self) -> bool:
        table, routines = self._table, self._routines
        if any(is_calendar(row.cells) for row in (table.header, *table.above[-1:])):
            return "asset" in routines or routines.get("title") not in (None, self._roster.get("name"))
        is_of_machines = "asset" in routines and not self._roster.keys() & PERSON_FIELDS - {"id"}
        return is_of_machines and bool(day_headings(table.header.cells))

    def _has_order_numbers(self) -> bool:
        """Under a heading that nothing else has for its id."""
        number = self._orders.get("id")
        if number is None or ("every" in self._routines and not sample_of(self._table, number, 1)):
            return False
        others = (known for kind, known in self._known.items() if kind != "orders")
        return not any("id" in known.fields_of(self._table.headings[number]) for known in others)

    def _lists_parts(self) -> bool:
        """An order or an asset may have a quantity too, but no stock and no part's number."""
        parts, orders, assets = self._parts, self._orders, self._assets
        if "stock" not in parts:
            return False
        is_a_stock = key_of(self._table.headings[parts["stock"]]) not in ("qty", "quantity")
        has_part_numbers = parts.get("id") not in (None, orders.get("id"), assets.get("id"))
        is_other = {"asset", "status", *_OF_WORK} & orders.keys() or {"serial", "parent"} & assets.keys()
        return has_part_numbers or not is_other or (is_a_stock and not {"duration", "finished"} & orders.keys())

    def _recurs(self) -> bool:
        """An asset may have a frequency too, and so may the orders that a routine has made."""
        routines, orders = self._routines, self._orders.keys()
        if "every" not in routines or len(sample_of(self._table, routines["every"])) < 0.8 * len(self._table.rows) - 2:
            return False
        if self._asset_signs >= 2 and self._asset_signs > self._work_signs:
            return False
        has_happened = {"finished", "actual", "started"} & orders or {"status", "reported"} <= orders
        return not has_happened or ("next" in routines and "due" not in orders)

    def _lists_people(self) -> bool:
        likeness, orders = self._table.likeness, self._orders
        if likeness.get("roster", 0) > max(likeness.get("orders", 0), likeness.get("assets", 0)):
            return True
        # A heading such as `Technician` may be all that names a row, as against the assignee of some work.
        people = {self._roster[field] for field in PERSON_FIELDS if field in self._roster}
        is_work = {"asset", *_OF_WORK} & orders.keys() - {"skill"} or orders.get("title") not in (None, *people)
        if not is_work and not self._asset_signs and people - {orders.get("id"), orders.get("title")}:
            return True
        return self._may_list_people() and self._is_a_skill_matrix()

    def _may_list_people(self) -> bool:
        is_named = bool(self._roster.keys() & PERSON_FIELDS - {"id"})
        return is_named and self._orders.keys() <= _OF_ANYBODY and not self._asset_signs

    def _is_a_skill_matrix(self) -> bool:
        table, known = self._table, self._known["roster"]
        others = {name: sample_of(table, at) for at, name in enumerate(table.headings) if not known.fields_of(name)}
        return 2 * len(marked_columns(others, known.vocabulary)) >= max(sum(map(bool, others.values())), 1)

    def _lists_each_asset_once(self) -> bool:
        """Whether what names a row is an asset's number or name, as against an order's."""
        asset, assets = self._orders.get("asset"), self._assets
        if asset is None or asset not in (assets.get("id"), assets.get("name")):
            return False
        names = sample_of(self._table, asset)
        is_numbered = key_of(self._table.headings[asset]) not in ("asset", "equipment", "machine")
        return len(set(names)) == len(names) and (is_numbered or "title" not in self._orders or "location" in assets)

    def _has_a_title_of_work(self) -> bool:
        """An asset has one name; an order has a title beside that of its asset."""
        orders, name = self._orders, self._assets.get("name")
        return "title" in orders and (name is None or ({"id", "asset"} <= orders.keys() and orders["title"] != name))
