"""Merges an upload into a running site, as the site file that says only what the upload says, and takes one back."""

from datetime import datetime
from typing import Any, NamedTuple

from wrenchtime.domain.site import Site
from wrenchtime.importing import ImportOptions, Report, read_options
from wrenchtime.importing.history import History, Said
from wrenchtime.importing.importer import run_import
from wrenchtime.importing.target import Entries, by_id, is_open
from wrenchtime.ledger.records import TaskRecord
from wrenchtime.ledger.state import SiteState

_READ = {"technicians", "shift_types", "assets", "routines", "parts", "travel"}
_WITH_IDS = ("technicians", "assets", "routines", "parts")

Reversal = dict[str, dict[str, dict[str, Any] | None]]
"""By section and id, the fields that an import changed, as they were. None for an entry that it added."""


class Filing(NamedTuple):
    site_file: dict[str, Any]
    reopened: list[str]
    """Closed tasks that the file has open. No site file reopens a task, so each takes an event."""


class Upload(NamedTuple):
    filing: Filing
    entries: list[dict[str, Any]]
    """Those that the upload names."""
    report: Report
    reversal: Reversal
    said: dict[str, Said]
    choices: ImportOptions
    """What to remember for the next upload of its kind."""


def merge_upload(
    content: bytes, options: ImportOptions, name: str, state: SiteState | None, history: History, now: datetime
) -> Upload:
    before: dict[str, Any] = {"site": name} | (_as_filed(state) if state else {})
    values, report, merged, used = run_import(content, options, before, now, history)
    site_file = {key: values[key] for key in ("timezone", merged.section, *merged.others) if key in values}
    if merged.section == "tasks":
        # The importer hands back the very entries that it had no word of.
        untouched = set(map(id, before.get("tasks", ())))
        site_file["tasks"] = [task for task in values["tasks"] if id(task) not in untouched]
        for task in site_file["tasks"]:
            _keep_an_emergency(task, state.record(task["id"]) if state else None)
    reopened = [task for task in report.changes.reopened if state and task in state.closed]
    entries = [merged.entries[each] for each in merged.named]
    choices = _worth_remembering(used, report, values.get("timezone"))
    return Upload(Filing(site_file, reopened), entries, report, _reversal(before, site_file), merged.said, choices)


def take_back(reversal: Reversal, state: SiteState) -> tuple[Filing, list[str]]:
    """What undoes an import, and the ids that it leaves alone. No task is ever dropped, so a new one is cancelled."""
    now, kept = _as_filed(state), []
    site_file: dict[str, Any] = {}
    for section, earlier in reversal.items():
        entries = _entries(now, section)
        if section == "tasks":
            kept += [name for name in earlier if name in entries and _has_gone_ahead(state.record(name), earlier[name])]
            entries = {name: entries[name] for name in sorted(entries.keys() & earlier.keys() - set(kept))}
        for name in entries.keys() & earlier.keys():
            if (fields := earlier[name]) is not None:
                entries[name] = {key: value for key, value in (entries[name] | fields).items() if value is not None}
            elif section == "tasks":
                entries[name] |= {"status": "cancelled"} if is_open(entries[name]) else {}
            else:
                del entries[name]
        site_file[section] = entries if section == "shift_types" else list(entries.values())
    reopened = [task["id"] for task in site_file.get("tasks", ()) if is_open(task) and task["id"] in state.closed]
    return Filing(site_file, reopened), kept


def _has_gone_ahead(record: TaskRecord | None, earlier: dict[str, Any] | None) -> bool:
    """Whether undoing would close work that a crew has begun."""
    closes = earlier is None or earlier.get("status") in ("done", "cancelled")
    return bool(closes and record and (record.started or (earlier is None and any(record.stints()))))


def _keep_an_emergency(task: dict[str, Any], record: TaskRecord | None) -> None:
    """A breakdown that was reported to the center is no planned repair, though the CMMS lists it as one."""
    was_reported = (
        record and record.task.emergency and any(each.kind == "breakdown.reported" for each in record.history)
    )
    if was_reported and task.get("urgency") == "planned":
        task["urgency"] = "emergency"


def _reversal(before: dict[str, Any], site_file: dict[str, Any]) -> Reversal:
    reversal: Reversal = {}
    for section in site_file.keys() & {"tasks", "shift_types", *_WITH_IDS}:
        old, new = _entries(before, section), _entries(site_file, section)
        reversal[section] = {
            name: _earlier_fields(old[name], entry) if name in old else None
            for name, entry in new.items()
            if entry != old.get(name)
        }
    return reversal


def _entries(document: dict[str, Any], section: str) -> Entries:
    return dict(document.get(section) or {}) if section == "shift_types" else by_id(document, section)


def _earlier_fields(old: dict[str, Any], new: dict[str, Any]) -> dict[str, Any]:
    return {field: old.get(field) for field in old | new if old.get(field) != new.get(field)}


def _worth_remembering(used: ImportOptions, report: Report, zone: str | None) -> ImportOptions:
    """Without what is true of one file only: its first date, and a meaning for empty cells such as "all is done"."""
    choices = {name: report.mapping[name] for name in report.mapping.keys() & {"dates"}} | used.lasting()
    values = {field: {word: each[word] for word in each if word} for field, each in used.values.items()}
    once = {"start", "values", *["timezone"] * (used.timezone == zone)}
    lasting = {name: value for name, value in choices.items() if name not in once}
    return read_options(lasting | {"values": {field: words for field, words in values.items() if words}})


def _as_filed(state: SiteState) -> dict[str, Any]:
    return _sections(state.site) | {"tasks": list(_tasks_as_filed(state).values())}


def _sections(site: Site) -> dict[str, Any]:
    """Without reported absences, which a file would make its own. A site in UTC with no shifts has no zone yet."""
    has_zone = site.timezone != "UTC" or any(technician.has_hours for technician in site.technicians)
    sections = _READ | ({"timezone"} if has_zone else set())
    return site.model_dump(mode="json", include=sections, exclude_unset=True, context=site.clock)


def _tasks_as_filed(state: SiteState) -> Entries:
    """As the last file gave them, so that an export that says the same again undoes no diagnosis."""
    records = state.open | state.closed

    def as_filed(record: TaskRecord) -> dict[str, Any]:
        filed = record.filed or record.task
        if gone := [name for name in filed.predecessors if name not in records]:
            filed = filed.model_copy(update={"after": filed.after_without(gone)})
        if filed.project and filed.project not in state.site.project_by_id:
            filed = filed.model_copy(update={"project": None})
        task = filed.model_dump(mode="json", exclude_unset=True, context=state.site.clock)
        return task | ({"status": record.progress} if record.closed and not record.unconfirmed else {})

    return {name: as_filed(record) for name, record in sorted(records.items(), key=lambda item: item[1].born)}
