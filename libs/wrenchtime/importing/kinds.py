"""Tells what a table lists: work orders, people, assets, preventive maintenance or parts."""

from dataclasses import replace

from wrenchtime.importing.cells import key_of
from wrenchtime.importing.day_headings import day_headings, month_headings, week_headings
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
_NOUNS: dict[TableKind, str] = {"orders": "work orders", "assets": "assets", "roster": "people"}


def kind_of_table(table: Table, known: dict[TableKind, Headings], findings: Findings) -> TableKind:
    """They share most of their headings, so each is told by what only it has."""
    scores, top = table.likeness, replace(table, rows=table.rows[:_ROWS_JUDGED])
    if len(scores) == 1:
        return next(iter(scores))
    found = {kind: _filled_columns(top, known[kind]) if kind in scores else {} for kind in known}
    orders, assets, routines = found["orders"], found["assets"], found["routines"]
    people = found["roster"].keys() & PERSON_FIELDS - {"id"}
    is_titled = "title" in routines and routines["title"] != found["roster"].get("name")
    if any(map(_is_calendar, (table.header, *table.above[-1:]))) and ("asset" in routines or is_titled):
        return "routines"
    number = orders.get("id")
    others = (known[kind] for kind in known if kind != "orders")
    if number is not None and not any("id" in each.fields_of(table.headings[number]) for each in others):
        return "orders"
    if _lists_parts(table, found):
        return "parts"

    asset_signs = len(_OF_AN_ASSET & assets.keys()) + _lists_each_asset_once(top, orders, assets)
    work_signs = len(_OF_WORK & orders.keys()) + bool({"date", "release"} & orders.keys())
    work_signs += _has_a_title_of_work(orders, assets)
    recurs = "every" in routines and 5 * len(sample_of(top, routines["every"])) >= 4 * len(top.rows) - 8
    if recurs and (asset_signs < 2 or work_signs >= asset_signs):
        has_happened = {"finished", "actual", "started"} & orders.keys() or {"status", "reported"} <= orders.keys()
        if not has_happened or ("next" in routines and "due" not in orders):
            return "routines"
    is_most_like_a_roster = scores.get("roster", 0) > max(scores.get("orders", 0), scores.get("assets", 0))
    if is_most_like_a_roster or (not asset_signs and _names_people(orders, found["roster"])):
        is_of_machines = "asset" in orders and not people and day_headings(table.header.cells)
        return "routines" if is_of_machines else "roster"
    if people and orders.keys() <= {"id", "title", "assignee", "skill", "notes", "location"} and not asset_signs:
        if _is_skill_matrix(top, known["roster"]):
            return "roster"
        if "orders" in scores and orders.get("title") == found["roster"].get("name"):
            return _unless_told("orders", "roster", findings)
    if asset_signs > work_signs and "assets" in scores:
        return _unless_told("assets", "orders", findings) if asset_signs - work_signs < 2 and work_signs else "assets"
    if asset_signs and asset_signs == work_signs and _OF_AN_ASSET & assets.keys() - {"parent"}:
        return _unless_told("orders", "assets", findings)
    return "orders" if "orders" in scores else max(scores, key=scores.__getitem__)


def _filled_columns(table: Table, known: Headings) -> dict[str, int]:
    chosen = guess_columns(table, known, {}).columns
    return {field: index for field, index in chosen.items() if sample_of(table, index, 1) or len(table.rows) < 5}


def _is_calendar(row: tuple[int, list[str]]) -> bool:
    return bool(month_headings(row[1]) or week_headings(row[1]))


def _names_people(orders: dict[str, int], roster: dict[str, int]) -> bool:
    """Whether a heading such as `Technician` is all that names a row, as against the assignee of some work."""
    people = {roster[field] for field in PERSON_FIELDS if field in roster}
    is_work = {"asset", *_OF_WORK} & orders.keys() - {"skill"} or orders.get("title") not in (None, *people)
    return not is_work and bool(people - {orders.get("id"), orders.get("title")})


def _is_skill_matrix(table: Table, known: Headings) -> bool:
    others = {name: sample_of(table, at) for at, name in enumerate(table.headings) if not known.fields_of(name)}
    return 2 * len(marked_columns(others, known.vocabulary)) >= max(sum(map(bool, others.values())), 1)


def _lists_parts(table: Table, found: dict[TableKind, dict[str, int]]) -> bool:
    """An order or an asset may have a quantity too, but no stock and no part's number."""
    parts = found["parts"]
    if "stock" not in parts:
        return False
    is_counted = key_of(table.headings[parts["stock"]]) not in ("qty", "quantity")
    is_a_part = "id" in parts and parts["id"] not in (found["orders"].get("id"), found["assets"].get("id"))
    is_other = {"asset", "status", *_OF_WORK} & found["orders"].keys() or {"serial", "parent"} & found["assets"].keys()
    return is_a_part or not is_other or (is_counted and not {"duration", "finished"} & found["orders"].keys())


def _lists_each_asset_once(table: Table, orders: dict[str, int], assets: dict[str, int]) -> bool:
    """Whether what names a row is an asset's number or name, as against an order's."""
    asset = orders.get("asset")
    if asset is None or asset not in (assets.get("id"), assets.get("name")):
        return False
    names = sample_of(table, asset)
    is_numbered = key_of(table.headings[asset]) not in ("asset", "equipment", "machine")
    return len(set(names)) == len(names) and (is_numbered or "title" not in orders or "location" in assets)


def _has_a_title_of_work(orders: dict[str, int], assets: dict[str, int]) -> bool:
    """An asset has one name; an order has a title beside that of its asset."""
    if "title" not in orders:
        return False
    return "name" not in assets or ({"id", "asset"} <= orders.keys() and orders["title"] != assets["name"])


def _unless_told(likely: TableKind, other: TableKind, findings: Findings) -> TableKind:
    question = f"The file may list {_NOUNS[likely]} or {_NOUNS[other]}"
    findings.doubt(question, f"It is read as {_NOUNS[likely]}", "table", (likely, other), likely)
    return likely
