"""Reads a list of spare parts: what is in stock, and what is on order."""

from collections import defaultdict
from typing import Any

from wrenchtime.domain.errors import shown
from wrenchtime.importing.columns import Columns, either
from wrenchtime.importing.date_columns import read_dates, write_time
from wrenchtime.importing.names import SHORT_ID, Spellings, parse_id
from wrenchtime.importing.numbers import compact, decimal_mark_in, parse_number, reads_either_way
from wrenchtime.importing.target import Entries, Merged, Target

_MOST = 1e9


def import_parts(columns: Columns, target: Target) -> Merged:
    """A part may have a row for each store or bin, and then has their sum."""
    known, findings = target.entries["parts"], columns.findings
    spellings = Spellings(known)
    ids = either(columns.read("id", parse_id, SHORT_ID), columns.read("name", parse_id, SHORT_ID))
    stocks, ordered = _quantities(columns, "stock"), _quantities(columns, "on_order")
    arrivals = read_dates(columns, ("delivery",), target)["delivery"]
    news: dict[str, dict[str, Any]] = defaultdict(dict)
    seen = set()
    for index, (row, given, name) in enumerate(zip(columns.records, ids, columns.text("name"), strict=True)):
        if given is None or tuple(row.cells) in seen:
            findings.skip(row.line, "repeats an earlier line" if given else "has no id that can be used", row.cells)
            continue
        seen.add(tuple(row.cells))
        part, stock, quantity, arrival = news[spellings[given]], stocks[index], ordered[index], arrivals[index]
        part |= {"name": name} if name and name != given else {}
        part |= {} if stock is None else {"stock": compact(min(part.get("stock", 0) + stock, _MOST))}
        if "on_order" in columns and "delivery" in columns:
            coming = [{"at": write_time(arrival), "quantity": quantity}] if quantity and arrival else []
            part["deliveries"] = part.get("deliveries", []) + coming
    undated = columns.lines_where(quantity and not arrival for quantity, arrival in zip(ordered, arrivals, strict=True))
    findings.warn_of(undated, "What is on order with no date of delivery is not counted on")

    listed: Entries = {name: known.get(name, {"id": name}) | part for name, part in news.items()}
    for part in (part for part in listed.values() if part.get("deliveries") == []):
        del part["deliveries"]
    return Merged("parts", known | listed, list(listed), {"parts": len(listed)})


def _quantities(columns: Columns, field: str) -> list[float | None]:
    cells = [
        cell.rstrip("abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ. ") or cell for cell in columns.text(field)
    ]
    mark = "point" if columns.typed else columns.options.decimal or decimal_mark_in(cells)
    if not mark and (unclear := next(filter(reads_either_way, cells), None)):
        mark = "point" if "," in unclear else "comma"
        question = f"{shown(unclear)} in {shown(columns.heading(field))} may have a decimal mark or a thousands mark"
        columns.findings.doubt(question, "It is read as thousands", "decimal", ("point", "comma"), mark)

    def parse(cell: str) -> float:
        """A stock that has been booked below nothing is nothing."""
        quantity = parse_number(cell.removeprefix("-"), mark)
        return 0 if cell.startswith("-") else compact(min(quantity, _MOST))

    return columns.read(field, parse, "a quantity", cells)
