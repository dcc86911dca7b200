"""One import, from the bytes of a file to site-file values and a report."""

from collections import Counter
from datetime import datetime
from typing import Any, NamedTuple

from wrenchtime.domain.errors import Fault, InputError, shown
from wrenchtime.importing.columns import Columns
from wrenchtime.importing.identity import identify
from wrenchtime.importing.junk import records_of, units_row
from wrenchtime.importing.mapping import choose_columns
from wrenchtime.importing.merging import merge_orders, warn_of_missing_skills
from wrenchtime.importing.options import ImportOptions
from wrenchtime.importing.orders import read_orders
from wrenchtime.importing.report import Findings, Report
from wrenchtime.importing.roster import merge_roster, read_roster
from wrenchtime.importing.systems import system_of
from wrenchtime.importing.tables import VOCABULARIES, Table, find_table
from wrenchtime.importing.target import Target


class Imported(NamedTuple):
    values: dict[str, Any]
    """`{"tasks": [...]}` or `{"technicians": [...]}`, inside the whole site if one was given."""
    report: Report


def import_file(
    content: bytes,
    options: ImportOptions | None = None,
    *,
    site: bytes | str | dict[str, Any] | None = None,
    now: datetime,
) -> Imported:
    """Reads work orders or a roster from CSV, TSV or a workbook, and merges them into `site`.

    It changes nothing that it is given, so a preview is the same call. `now` is only the origin against
    which a site with none is checked. Raises `InputError`, which is a `SiteError` if the fault is in `site`.
    """
    options, findings = options or ImportOptions(), Findings()
    target = Target(site, options.timezone, now)
    table = find_table(content, options, findings)
    columns = _columns_of(table, options, findings)
    values, counts = (_import_orders if table.kind == "orders" else _import_roster)(columns, target)
    if table.rows and len(findings.skipped) == len(table.rows) and not findings.doubts:
        raise InputError(*(Fault(f"line {row.line}:", row.reason) for row in findings.skipped))
    if not table.rows:
        findings.warn("The file has a header and no rows")
    return Imported(values, _report(table, columns, counts))


def _columns_of(table: Table, options: ImportOptions, findings: Findings) -> Columns:
    chosen = choose_columns(table, options, findings)
    columns = Columns(table.headings, chosen, records_of(table, chosen, findings), options, findings)
    columns.system = system_of(table.headings) if table.kind == "orders" else None
    columns.typed = table.source["format"] == "workbook"
    if units := units_row(table):
        columns.units = units.cells
    return columns


def _import_orders(columns: Columns, target: Target) -> tuple[dict[str, Any], dict[str, int]]:
    findings = columns.findings
    orders = identify(read_orders(columns, target), target.tasks, findings)
    tasks = merge_orders(orders, target.tasks, columns.options.default_duration, findings)
    if target.site.technicians:
        warn_of_missing_skills(tasks, {skill for each in target.site.technicians for skill in each.skills}, findings)
    names = [order.id for order in orders]
    statuses = Counter(tasks[name].get("status") or "open" for name in names)
    counts = {status: statuses[status] for status in ("open", "done", "cancelled")}
    return target.with_("tasks", tasks), counts | target.count_changes("tasks", names, tasks)


def _import_roster(columns: Columns, target: Target) -> tuple[dict[str, Any], dict[str, int]]:
    if target.foreign_zone:
        raise InputError(Fault("--timezone", f"must be the site's own for a roster, which is {shown(target.zone)}"))
    roster = read_roster(columns, target)
    technicians = merge_roster(roster, target, columns)
    if not target.zone and any("shifts" in technician for technician in roster.values()):
        columns.findings.doubt("No time zone is given for the shifts", "They are in UTC", "timezone", ())
    counts = {"technicians": len(roster)} | target.count_changes("technicians", list(roster), technicians)
    return target.with_("technicians", technicians), counts


def _report(table: Table, columns: Columns, counts: dict[str, int]) -> Report:
    findings = columns.findings
    chosen = {field: columns.heading(field) for field in sorted(columns.chosen, key=columns.chosen.__getitem__)}
    guessed = {doubt.option.removeprefix("columns.") for doubt in findings.doubts}
    settled = {
        field: heading for field, heading in chosen.items() if field in VOCABULARIES[table.kind].keys() - guessed
    }
    mapping = {"table": table.kind, **findings.learned, **columns.options.given()}
    return Report(
        table=table.kind,
        source=table.source | ({"system": columns.system.name} if columns.system else {}),
        header_line=table.header.line,
        columns=chosen,
        unused_columns=[table.headings[index] for index in columns.unused() if any(columns.at(index))],
        readings=findings.readings,
        rows=len(table.rows),
        imported=len(table.rows) - len(findings.skipped),
        counts=counts,
        doubts=findings.doubts,
        warnings=findings.warnings,
        skipped=sorted(findings.skipped, key=lambda row: row.line),
        mapping=mapping | {"columns": columns.options.columns | settled},
    )
