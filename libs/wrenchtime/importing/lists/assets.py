"""Reads a list of assets, with their hierarchy."""

import re
from typing import Any

from wrenchtime.domain.references import find_cycle
from wrenchtime.importing.cells import plain
from wrenchtime.importing.columns import Columns, either, records_from
from wrenchtime.importing.lists.entries import merge_entries
from wrenchtime.importing.names import SHORT_ID, Spellings, parse_id
from wrenchtime.importing.orders.priorities import read_priorities
from wrenchtime.importing.orders.work import parse_weight
from wrenchtime.importing.report import Findings, some_of
from wrenchtime.importing.target import Entries, Merged, Target, id_of

_RETIRED = re.compile("retired|decommission|scrapped|disposed|sold|obsolete")


def import_assets(columns: Columns, target: Target) -> Merged:
    known = target.entries["assets"]
    spellings = Spellings(known) if "id" in columns else target.assets
    given = either(columns.read("id", parse_id, SHORT_ID), columns.read("name", parse_id, SHORT_ID))
    ids = [name and spellings[name] for name in given]
    weights = columns.read("weight", lambda cell: parse_weight(cell, columns), "a weight")
    factors = read_priorities(columns, [None] * len(ids), "criticality")
    fields: dict[str, list[Any]] = {
        "name": [name if name and name != own else None for name, own in zip(columns.text("name"), ids, strict=True)],
        "parent": columns.read("parent", parse_id, SHORT_ID),
        "location": columns.read("location", lambda cell: target.locations[parse_id(cell)], SHORT_ID),
        "weight": [factor if weight is None else weight for weight, factor in zip(weights, factors, strict=True)],
        "retired": columns.read("status", lambda cell: bool(_RETIRED.search(plain(cell))) or None, "a status"),
    }
    listed = merge_entries(columns.records, ids, records_from(fields), known, columns.findings)
    for name, status, retired in zip(ids, columns.text("status"), fields["retired"], strict=True):
        if name in listed and status and not retired:
            listed[name].pop("retired", None)
    assets = known | listed
    _link_parents(listed, assets, columns.findings)
    return Merged("assets", assets, list(listed), {"assets": len(listed)})


def _link_parents(listed: Entries, assets: Entries, findings: Findings) -> None:
    """A parent goes by its id or its name. One that is not listed is added, so that the hierarchy holds."""
    spellings = Spellings(assets)
    for name, asset in assets.items():
        spellings.also(str(asset.get("name") or name), name)
    for name, asset in listed.items():
        if asset.get("parent") is not None:
            asset["parent"] = spellings[id_of(asset["parent"])]
            if asset["parent"] == name:
                del asset["parent"]
    parents = dict.fromkeys(each["parent"] for each in listed.values() if each.get("parent") is not None)
    if unlisted := [name for name in parents if name not in assets]:
        assets |= {name: {"id": name} for name in unlisted}
        findings.warn(f"A parent that is not listed becomes an asset of its own: {some_of(unlisted)}")
    while cycle := find_cycle({name: [id_of(each["parent"])] for name, each in assets.items() if each.get("parent")}):
        if (child := next((name for name in cycle if name in listed), None)) is None:
            return
        findings.warn(f"{child} is not made part of {listed[child].pop('parent')}, as that would form a cycle")
