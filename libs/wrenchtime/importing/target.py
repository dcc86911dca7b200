"""The site that an import goes into."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from datetime import date, datetime
from itertools import islice
from typing import Any
from zoneinfo import ZoneInfo

from wrenchtime.domain.documents import parse_document
from wrenchtime.domain.errors import Fault, InputError, shown
from wrenchtime.domain.sitefile import parse_site, read_site, require_sound
from wrenchtime.domain.times import parse_instant
from wrenchtime.importing.history import History, Said
from wrenchtime.importing.names import Spellings
from wrenchtime.importing.report import Changes, Difference

Entries = dict[str, dict[str, Any]]

_SECTIONS = ("tasks", "technicians", "assets", "routines", "parts")
_DIFFERENCES_SHOWN = 50


class SiteError(InputError):
    """A fault in the site file, as against the file that is imported."""


@dataclass
class Merged:
    """A section of the site, as an import leaves it. An entry that it has no word of is the site's own object."""

    section: str
    entries: Entries
    named: list[str]
    """The ids that the file gives."""
    counts: dict[str, int]
    others: dict[str, Any] = field(default_factory=dict)
    """Other sections that change with it."""
    missing: list[str] = field(default_factory=list)
    said: dict[str, Said] = field(default_factory=dict)


class Target:
    """A site file's values, which are never changed in place, and what an import needs to know of them."""

    def __init__(
        self, site: bytes | str | dict[str, Any] | None, timezone: str | None, now: datetime, history: History | None
    ) -> None:
        self._now, self._given, self.history = now, site is not None, history
        with _blaming_the_site():
            document = {} if site is None else site if isinstance(site, dict) else parse_document(site)
            # Its ids may dangle until the import has brought what they name.
            rest = document | {"tasks": None} if isinstance(document, dict) else document
            self.site = parse_site(rest, now=now, name="site")
            self.entries = {section: by_id(document, section) for section in _SECTIONS}
        self.tasks, self.technicians = self.entries["tasks"], self.entries["technicians"]
        self.document: dict[str, Any] = document
        if timezone and not document.get("timezone"):
            self.document = document | {"timezone": timezone}
        self.zone: str | None = self.document.get("timezone")
        self.foreign_zone = ZoneInfo(timezone) if timezone and timezone != self.zone else None
        """The zone of the file's times, if it is not the site's."""
        self.today: date = self.site.origin.astimezone(ZoneInfo(self.zone or "UTC")).date()

        self.weights: dict[str | None, float] = {asset.id: asset.weight for asset in self.site.assets}
        self.assets = Spellings(asset.id for asset in self.site.assets)
        for asset in self.site.assets:
            self.assets.also(asset.name or asset.id, asset.id)
        held = [skill for technician in self.site.technicians for skill in technician.skills]
        self.skills = Spellings([*held, *(str(task["skill"]) for task in self.tasks.values() if task.get("skill"))])
        self.places = {place for leg in self.site.travel for place in (leg.start, leg.end)}
        self.locations = Spellings([*self.places, *(asset.location for asset in self.site.assets if asset.location)])

    def instant_of(self, time: object) -> object:
        """What a time means, however it is spelled. Anything that is not a date and time stands for itself."""
        try:
            return parse_instant(time, ZoneInfo(self.zone or "UTC"))
        except ValueError:
            return time

    def with_(self, merged: Merged) -> dict[str, Any]:
        """The site's values after an import."""
        values = self.document | merged.others | {merged.section: list(merged.entries.values())}
        # A center checks what it files, and lives with older tasks whose ids dangle.
        if self._given and self.history is None:
            with _blaming_the_site():
                self._check(values, merged.entries if merged.section == "tasks" else self.tasks)
        return values

    def changes(self, merged: Merged) -> Changes:
        """By what the entries mean: 90 and "1.5h" are the same."""
        section, before, after = merged.section, self.entries[merged.section], merged.entries
        rewritten = [name for name in merged.named if name in before and after[name] != before[name]]
        try:
            old, new = (self._meanings(section, [side[name] for name in rewritten]) for side in (before, after))
        except InputError:
            # The import may be what mends a faulty entry. A fault that it leaves is for `with_` to report.
            old, new = ([side[name] for name in rewritten] for side in (before, after))
        updated = {name: (was, now) for name, was, now in zip(rewritten, old, new, strict=True) if was != now}
        differences = (
            Difference(id=name, field=key, before=before[name].get(key), after=after[name].get(key))
            for name, (was, now) in updated.items()
            for key in before[name] | after[name]
            if was.get(key) != now.get(key)
        )
        turned = [name for name, entry in before.items() if is_open(entry) != is_open(after[name])]
        return Changes(
            added=[name for name in merged.named if name not in before],
            updated=list(updated),
            closed=[name for name in turned if is_open(before[name])],
            reopened=[name for name in turned if not is_open(before[name])],
            differences=list(islice(differences, _DIFFERENCES_SHOWN)),
        )

    def _meanings(self, section: str, entries: list[dict[str, Any]]) -> list[dict[str, Any]]:
        values = {"timezone": self.zone, "origin": self.document.get("origin"), section: entries}
        return [vars(each) for each in getattr(parse_site(values, now=self._now, name="site"), section)]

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


def by_id(document: dict[str, Any], section: str) -> Entries:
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
