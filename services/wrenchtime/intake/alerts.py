"""What Alertmanager's alerts come to: one task for each incident."""

from datetime import UTC, datetime
from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, ConfigDict, Field

from wrenchtime.domain.errors import InputError
from wrenchtime.domain.events import Event, read_events
from wrenchtime.domain.fields import Record, Text
from wrenchtime.domain.formulas import Message
from wrenchtime.domain.site import Site
from wrenchtime.domain.sources import digest, fields_from
from wrenchtime.domain.times import parse_instant, parse_zone
from wrenchtime.intake.cloudevents import LONGEST_BATCH

SOURCE = "alertmanager"

USUAL_FIELDS = {
    "asset": "{labels.asset}",
    "skill": "{labels.skill}",
    "weight": "{labels.weight}",
    "title": "{annotations.summary}",
    "notes": "{annotations.description}",
    "links": ["{annotations.runbook_url}", "{generatorURL}"],
}
_OF_GRAFANA_ITSELF = ("DatasourceError", "DatasourceNoData")
"""They carry the labels of the rule that could not be evaluated, its asset among them."""


def _instant(value: Any) -> datetime:
    return parse_instant(value, parse_zone("UTC"))


class Alert(Record):
    model_config = ConfigDict(extra="allow")

    status: Literal["firing", "resolved"]
    labels: dict[str, Text]
    annotations: dict[str, Text] | None = None
    starts_at: Annotated[datetime, BeforeValidator(_instant)] = Field(alias="startsAt")
    fingerprint: Text = ""

    @property
    def series(self) -> str:
        """The same for all its incidents."""
        return digest(self.fingerprint or self.labels)

    @property
    def resolved_at(self) -> datetime | None:
        """A firing alert's `endsAt` is only a time-out, or the year 1."""
        if self.status == "firing":
            return None
        try:
            return max(self.starts_at, _instant((self.model_extra or {}).get("endsAt")))
        except ValueError:
            return self.starts_at

    @property
    def is_about_monitoring(self) -> bool:
        return self.name in _OF_GRAFANA_ITSELF

    @property
    def name(self) -> str:
        return self.labels.get("alertname", "").strip()[:100] or "alert"

    @property
    def new_task(self) -> str:
        """It owes nothing to the site's mapping, which may change before the alert is resolved."""
        # Prometheus keeps times to the millisecond.
        start = self.starts_at.isoformat(timespec="milliseconds")
        return f"{self.name}-{digest([self.fingerprint or self.labels, start], 10)}"


class Notification(Record):
    alerts: tuple[Alert, ...] = Field(max_length=LONGEST_BATCH // 2)


def report_of(alert: Alert, task: str, site: Site) -> tuple[Event, list[str]]:
    """The breakdown, and what was wrong with the fields that it lacks.

    Alertmanager shows no reply to anybody, so a bad label must not cost the repair.
    """
    fields = fields_from(USUAL_FIELDS | site.alertmanager, Message(alert.model_dump(mode="json")))
    try:
        return _report(alert, task, site, fields), []
    except InputError:
        found = {name: _fault_in(alert, task, site, name, value) for name, value in fields.items()}
        faults = {name: fault for name, fault in found.items() if fault}
    sound = {name: fields[name] for name in fields if name not in faults}
    return _report(alert, task, site, sound), list(faults.values())


def cancellation_of(task: str, site: Site) -> Event:
    """An alert often clears because the repair is under way."""
    data = {"task": task, "reason": "its alert was resolved", "unless_started": True}
    return _event(site, {"id": f"{task}/resolved", "type": "task.cancelled", "data": data})


def _fault_in(alert: Alert, task: str, site: Site, name: str, value: Any) -> str | None:
    try:
        _report(alert, task, site, {name: value})
    except InputError as error:
        return str(error)
    return None


def _report(alert: Alert, task: str, site: Site, fields: dict[str, Any]) -> Event:
    data = {"title": alert.name} | fields | {"task": task}
    time = alert.starts_at.isoformat()
    return _event(site, {"id": task, "type": "breakdown.reported", "time": time, "data": data})


def _event(site: Site, envelope: dict[str, Any]) -> Event:
    return read_events(envelope | {"source": SOURCE}, site, datetime.now(UTC))[0]
