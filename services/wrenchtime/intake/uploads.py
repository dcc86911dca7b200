"""Merges an uploaded export or roster into a running site, as the site file that says only what the upload says."""

from datetime import datetime
from typing import Any, NamedTuple

from wrenchtime.domain.site import Site
from wrenchtime.importing import ImportOptions, Report, import_file
from wrenchtime.ledger.records import TaskRecord
from wrenchtime.ledger.state import SiteState

_NOT_IN_EXPORTS = ("pin", "equipment", "modes", "project")
"""They may name what has left the site since, which must not stop an import that is about other tasks."""


class Upload(NamedTuple):
    site_file: dict[str, Any]
    entries: list[dict[str, Any]]
    """The tasks or the technicians that the upload names."""
    report: Report


def merge_upload(content: bytes, options: ImportOptions, name: str, state: SiteState | None, now: datetime) -> Upload:
    tasks = _tasks_as_filed(state) if state else {}
    bare = [{field: each[field] for field in each if field not in _NOT_IN_EXPORTS} for each in tasks.values()]
    before: dict[str, Any] = {"site": name, "tasks": bare} | (_sections(state.site) if state else {})
    values, report = import_file(content, options, site=before, now=now)

    section = "tasks" if report.table == "orders" else "technicians"
    # The importer hands back the very entries that it had no word of.
    untouched = set(map(id, before.get(section, ())))
    named = [each for each in values[section] if id(each) not in untouched]
    filed = [tasks.get(each["id"], {}) | each for each in named] if section == "tasks" else values[section]
    return Upload({"timezone": values.get("timezone"), section: filed}, named, report)


def _sections(site: Site) -> dict[str, Any]:
    """Without reported absences, which a file would make its own. A site in UTC with no shifts has no zone yet."""
    sections = {"technicians", "equipment", "assets"}
    if site.timezone != "UTC" or any(technician.shifts for technician in site.technicians):
        sections.add("timezone")
    return site.model_dump(mode="json", include=sections, exclude_unset=True, context=site.clock)


def _tasks_as_filed(state: SiteState) -> dict[str, dict[str, Any]]:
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
