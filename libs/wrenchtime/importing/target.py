"""The site that an import goes into."""

import operator
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime
from typing import Any
from zoneinfo import ZoneInfo

from wrenchtime.domain.documents import parse_document
from wrenchtime.domain.errors import Fault, InputError, shown
from wrenchtime.domain.sitefile import parse_site, read_site, require_sound
from wrenchtime.domain.times import parse_instant
from wrenchtime.importing.names import Spellings

Entries = dict[str, dict[str, Any]]


class SiteError(InputError):
    """A fault in the site file, as against the file that is imported."""


class Target:
    """A site file's values, which are never changed in place, and what an import needs to know of them."""

    def __init__(self, site: bytes | str | dict[str, Any] | None, timezone: str | None, now: datetime) -> None:
        self._now, self._given = now, site is not None
        with _blaming_the_site():
            document = {} if site is None else site if isinstance(site, dict) else parse_document(site)
            # Its ids may dangle until the import has brought what they name.
            rest = document | {"tasks": None} if isinstance(document, dict) else document
            self.site = parse_site(rest, now=now, name="site")
            self.tasks = _by_id(document, "tasks")
            self.technicians = _by_id(document, "technicians")
        self.document: dict[str, Any] = document
        if timezone and not document.get("timezone"):
            self.document = document | {"timezone": timezone}
        self.zone: str | None = self.document.get("timezone")
        self.foreign_zone = ZoneInfo(timezone) if timezone and timezone != self.zone else None
        """The zone of the file's times, if it is not the site's."""

        self.weights: dict[str | None, float] = {asset.id: asset.weight for asset in self.site.assets}
        self.assets = Spellings(asset.id for asset in self.site.assets)
        for asset in self.site.assets:
            self.assets.also(asset.name or asset.id, asset.id)
        held = [skill for technician in self.site.technicians for skill in technician.skills]
        self.skills = Spellings([*held, *(str(task["skill"]) for task in self.tasks.values() if task.get("skill"))])

    def instant_of(self, time: object) -> object:
        """What a time means, however it is spelled. Anything that is not a date and time stands for itself."""
        try:
            return parse_instant(time, ZoneInfo(self.zone or "UTC"))
        except ValueError:
            return time

    def with_(self, section: str, entries: Entries) -> dict[str, Any]:
        """The site's values with a section replaced."""
        values = self.document | {section: list(entries.values())}
        if self._given:
            with _blaming_the_site():
                self._check(values, entries if section == "tasks" else self.tasks)
        return values

    def count_changes(self, section: str, names: list[str], entries: Entries) -> dict[str, int]:
        """What `entries` do to those named, by what they mean: 90 and "1.5h" are the same."""
        before = self.tasks if section == "tasks" else self.technicians
        known = [name for name in names if name in before]
        rewritten = [name for name in known if entries[name] != before[name]]
        try:
            old, new = (self._meanings(section, [side[name] for name in rewritten]) for side in (before, entries))
            updated = sum(map(operator.ne, old, new))
        except InputError:
            # The import may be what mends a faulty entry. A fault that it leaves is for `with_` to report.
            updated = len(rewritten)
        return {"added": len(names) - len(known), "updated": updated, "unchanged": len(known) - updated}

    def _meanings(self, section: str, entries: list[dict[str, Any]]) -> Iterator[dict[str, Any]]:
        values = {"timezone": self.zone, "origin": self.document.get("origin"), section: entries}
        return (each.model_dump() for each in getattr(parse_site(values, now=self._now, name="site"), section))

    def _check(self, values: dict[str, Any], tasks: Entries) -> None:
        """Passes over history, which is most of a large site and which no import can make unsound."""
        current = values | {"tasks": list(filter(is_open, tasks.values()))}
        try:
            require_sound(parse_site(current, now=self._now, name="site"), current, tasks)
        except InputError:
            # Once more in full, for a message whose places are those of the file.
            read_site(values, now=self._now)


def is_open(task: dict[str, Any]) -> bool:
    return task.get("status") in (None, "open")


def id_of(value: object) -> str:
    return str(int(value)) if isinstance(value, float) and value.is_integer() else str(value)


def _by_id(document: dict[str, Any], section: str) -> Entries:
    listed = document.get(section) or []
    if not isinstance(listed, list):
        raise InputError(Fault(section, f"must be a list, not {shown(listed)}"))
    entries = {}
    for index, entry in enumerate(listed):
        if not isinstance(entry, dict) or entry.get("id") is None:
            raise InputError(Fault(f"{section}[{index}]", 'must be an object with an "id"'))
        if (name := id_of(entry["id"])) in entries:
            raise InputError(Fault(f"{section}[{index}]", f"repeats the id {shown(name)}"))
        entries[name] = entry
    return entries


@contextmanager
def _blaming_the_site() -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise SiteError(*error.faults) from None
