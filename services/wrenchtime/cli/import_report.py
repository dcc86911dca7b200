"""An import's report, as plain text."""

from itertools import groupby

from wrenchtime.domain.errors import shown
from wrenchtime.importing import Report
from wrenchtime.importing.report import Remark, some_of

_RANGES_SHOWN = 8
_IDS_SHOWN = 50


def describe(report: Report, file: str, *, changes: bool) -> list[str]:
    counts = ", ".join(f"{count} {name}" for name, count in report.counts.items() if count)
    source = ", ".join(f"{name} {value}" for name, value in report.source.items() if name != "format")
    width = max(map(len, report.columns))
    columns = [f"{field:<{width}}  <- {heading}" for field, heading in report.columns.items()]
    if report.unused_columns:
        columns.append(f"Not used: {', '.join(report.unused_columns)}")
    sections = {
        "Columns (--column FIELD=NAME changes one)": columns,
        "Values": report.readings,
        "Doubts": [f"{each.question}. {each.assumed}.\n    Settle it with {each.flag}" for each in report.doubts],
        "Warnings": list(map(_warning, report.warnings)),
        "Not imported": [f"line {row.line}: {row.reason}: {' '.join(row.text.split())[:80]}" for row in report.skipped],
        "Changes": _changes(report) if changes else [],
    }
    lines = [
        f"{file}: imported {report.imported} of {report.rows} rows" + (f": {counts}" if counts else ""),
        f"Read as {report.table}: {source}, header on line {report.header_line}",
    ]
    for title, entries in sections.items():
        if entries:
            lines += ["", title, *(f"  {entry}" for entry in entries)]
    return lines


def _warning(remark: Remark) -> str:
    text = f"{remark.text} ({_lines(remark.lines)})" if remark.lines else remark.text
    return f"{text}\n    Change it with {remark.flag}" if remark.flag else text


def _changes(report: Report) -> list[str]:
    changes = report.changes
    listed = {
        "added": changes.added,
        "updated": changes.updated,
        "closed": changes.closed,
        "reopened": changes.reopened,
    }
    lines = [f"{name}: {some_of(ids, _IDS_SHOWN)}" for name, ids in listed.items() if ids]
    lines += [
        f"{each.id}: {each.field} from {shown(each.before)} to {shown(each.after)}" for each in changes.differences
    ]
    if report.missing:
        advice = "" if set(report.missing) <= set(changes.closed) else "; --close-missing closes them"
        lines.append(f"gone from the export: {some_of(report.missing, len(report.missing))}{advice}")
    return lines or ["none"]


def _lines(numbers: list[int]) -> str:
    """Such as `5 lines: 2-4, 9, 11`."""
    if len(numbers) == 1:
        return f"line {numbers[0]}"
    runs = [[number for _, number in run] for _, run in groupby(enumerate(numbers), lambda each: each[1] - each[0])]
    ranges = [f"{run[0]}-{run[-1]}" if len(run) > 1 else str(run[0]) for run in runs[:_RANGES_SHOWN]]
    return f"{len(numbers)} lines: {', '.join(ranges)}{', ...' * (len(runs) > _RANGES_SHOWN)}"
