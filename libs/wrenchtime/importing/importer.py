"""One import, from the bytes of a file to site-file values and a report."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from datetime import datetime
from typing import Any, NamedTuple

from wrenchtime.domain.errors import Fault, InputError
from wrenchtime.importing.columns import Columns
from wrenchtime.importing.headings import Headings
from wrenchtime.importing.history import History
from wrenchtime.importing.junk import records_of, units_row
from wrenchtime.importing.kinds import kind_of_table
from wrenchtime.importing.lists.assets import import_assets
from wrenchtime.importing.lists.parts import import_parts
from wrenchtime.importing.lists.routines import import_routines
from wrenchtime.importing.mapping import choose_columns, column_named, sample_of
from wrenchtime.importing.options import ImportOptions, TableKind
from wrenchtime.importing.orders.merging import import_orders
from wrenchtime.importing.report import Findings, Heading, Report
from wrenchtime.importing.rosters.layouts import straighten
from wrenchtime.importing.rosters.merging import import_roster
from wrenchtime.importing.tables import Table, all_headings, find_table
from wrenchtime.importing.target import Merged, Target
from wrenchtime.importing.vocabulary import Vocabulary

_READERS: dict[TableKind, Callable[[Columns, Target], Merged]] = {
    "orders": import_orders,
    "roster": import_roster,
    "assets": import_assets,
    "routines": import_routines,
    "parts": import_parts,
}
_EXAMPLES = 3


class Imported(NamedTuple):
    values: dict[str, Any]
    """The sections that the file gives, such as `{"tasks": [...]}`, inside the whole site if one was given."""
    report: Report


class Outcome(NamedTuple):
    values: dict[str, Any]
    report: Report
    merged: Merged
    options: ImportOptions
    """Those given, on top of those remembered."""


def import_file(
    content: bytes,
    options: ImportOptions | None = None,
    *,
    site: bytes | str | dict[str, Any] | None = None,
    now: datetime,
) -> Imported:
    """Reads work orders, a roster, assets, routines or parts from CSV, TSV or a workbook, and merges them into `site`.

    It changes nothing that it is given, so a preview is the same call. `now` is the origin of a site with none, and
    what dates with no year are near. Raises `InputError`, which is a `SiteError` if the fault is in `site`.
    """
    return Imported(*run_import(content, options or ImportOptions(), site, now, None)[:2])


def run_import(
    content: bytes,
    given: ImportOptions,
    site: bytes | str | dict[str, Any] | None,
    now: datetime,
    history: History | None,
) -> Outcome:
    """The same, for a center, which has a `history`."""
    table, kind, options, findings = _open(content, given, history.choices if history else {})
    target = Target(site, options.timezone, now, history)
    known = all_headings(Vocabulary(options.vocabulary, _all_names(table)))[kind]
    if kind == "roster":
        table = straighten(table, known, options, target, findings)
    findings.warn_of((row.line for row in table.above), "What stands above the header is passed over")
    columns = _columns_of(table, kind, known, options, findings)
    merged = _READERS[kind](columns, target)
    if table.rows and len(findings.skipped) == len(table.rows) and not findings.doubts:
        raise InputError(*(Fault(f"line {row.line}:", row.reason) for row in findings.skipped))
    if not table.rows:
        findings.warn("The file has a header and no rows")
    return Outcome(target.with_(merged), _report(table, kind, known, columns, target, merged), merged, options)


def _open(
    content: bytes, given: ImportOptions, remembered: Mapping[TableKind, ImportOptions]
) -> tuple[Table, TableKind, ImportOptions, Findings]:
    """What is remembered depends on the kind of table, and counts only where it fits this file."""
    findings = Findings()
    table = find_table(content, given, remembered, findings)
    own = {name: terms for each in (*remembered.values(), given) for name, terms in each.vocabulary.items()}
    kind = kind_of_table(table, all_headings(Vocabulary(own, _all_names(table))), findings)
    if kind not in remembered:
        return table, kind, given, findings

    earlier, asked = remembered[kind], {doubt.option: doubt for doubt in findings.doubts}
    answers = {
        "table": kind if "table" in asked and earlier.table == kind else None,
        "encoding": earlier.encoding if "encoding" in asked else None,
        "sheet": earlier.sheet if "sheet" in asked and earlier.sheet in asked["sheet"].choices else None,
    }
    if answers := {name: answer for name, answer in answers.items() if answer}:
        with suppress(InputError):
            return _open(content, given.model_copy(update=answers), remembered)
    columns = {
        field: name for field, name in earlier.columns.items() if not name or column_named(name, table) is not None
    }
    return table, kind, earlier.model_copy(update={"columns": columns}).overridden_by(given), findings


def _all_names(table: Table) -> list[str]:
    return [name for index in range(len(table.headings)) for name in table.names_of(index)]


def _columns_of(table: Table, kind: TableKind, known: Headings, options: ImportOptions, findings: Findings) -> Columns:
    chosen, rivals = choose_columns(table, kind, known, options, findings)
    columns = Columns(table, chosen, records_of(table, kind, chosen, findings), options, known, findings)
    columns.rivals = rivals
    if units := units_row(table, kind) or table.second_header:
        columns.units = units.cells + columns.units
    return columns


def _report(table: Table, kind: TableKind, known: Headings, columns: Columns, target: Target, merged: Merged) -> Report:
    findings, system = columns.findings, known.vocabulary.system
    chosen = {field: columns.heading(field) for field in sorted(columns.chosen, key=columns.chosen.__getitem__)}
    unsettled = {*columns.rivals, *(doubt.option.removeprefix("columns.") for doubt in findings.doubts)}
    unsettled |= {field for field, index in columns.chosen.items() if index in table.grid.columns}
    settled = {field: heading for field, heading in chosen.items() if field in set(known.fields) - unsettled}
    mapping = ({} if "table" in unsettled else {"table": kind}) | findings.learned | columns.options.lasting()
    changes = target.changes(merged)
    unchanged = len(merged.named) - len(changes.added) - len(changes.updated)
    samples = [sample_of(table, index, 4 * _EXAMPLES) for index in range(len(table.headings))]
    return Report(
        table=kind,
        source=table.source | ({"system": system.name} if system and kind != "roster" else {}),
        header_line=table.header.line,
        columns=chosen,
        unused_columns=[table.headings[index] for index in columns.unused() if samples[index]],
        readings=findings.readings,
        rows=len(table.rows),
        imported=len(table.rows) - len(findings.skipped),
        counts=merged.counts | {"added": len(changes.added), "updated": len(changes.updated), "unchanged": unchanged},
        doubts=findings.doubts,
        warnings=findings.warnings,
        skipped=sorted(findings.skipped, key=lambda row: row.line),
        mapping=mapping | {"columns": columns.options.columns | settled},
        fields=known.fields,
        headings=[
            Heading(name=name, examples=[cell[:80] for cell in dict.fromkeys(sample)][:_EXAMPLES])
            for name, sample in zip(table.headings, samples, strict=True)
        ],
        changes=changes,
        missing=merged.missing,
    )
