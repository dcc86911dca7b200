"""What the lists have in common: each row is one entry of a section of the site."""

from collections.abc import Sequence
from typing import Any

from wrenchtime.importing.report import Findings
from wrenchtime.importing.sheets import Row
from wrenchtime.importing.target import Entries


def merge_entries(
    rows: list[Row], ids: Sequence[str | None], records: list[dict[str, Any]], known: Entries, findings: Findings
) -> Entries:
    """The entries that the file names, with the fields that it does not give left as the site has them."""
    entries: Entries = {}
    lines: dict[str, int] = {}
    for row, name, record in zip(rows, ids, records, strict=True):
        if name is None:
            findings.skip(row.line, "has no id or name that can be used", row.cells)
        elif name in entries:
            findings.skip(row.line, f"has the id of line {lines[name]}", row.cells)
        else:
            entries[name], lines[name] = known.get(name, {"id": name}) | record, row.line
    return entries
