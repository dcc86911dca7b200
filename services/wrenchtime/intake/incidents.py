"""Which incident an alert belongs to. Its `startsAt` alone does not say: that changes when Prometheus restarts, differs
between its replicas, and is overwritten by Grafana when the alert is resolved."""

from collections.abc import Sequence
from datetime import datetime, timedelta

from wrenchtime.domain.fields import Record
from wrenchtime.domain.site import Site
from wrenchtime.intake.alerts import Alert
from wrenchtime.intake.center import ATTEMPTS, Center
from wrenchtime.streams.files import StaleFileError
from wrenchtime.streams.formats import RETENTION_SECONDS, pack
from wrenchtime.streams.keys import site_key

INCIDENTS_KEPT = 5

_PRECISION = timedelta(milliseconds=1)


class Incident(Record):
    task: str
    start: datetime
    end: datetime | None = None


class Series(Record):
    """The last incidents of one fingerprint, the oldest first."""

    incidents: tuple[Incident, ...] = ()

    def with_(self, alert: Alert, closed_at: dict[str, datetime]) -> tuple["Series", str]:
        """Also gives the alert's task. An incident that is never resolved ends when its task is closed."""
        incidents, end = list(self.incidents), alert.resolved_at
        for index, each in enumerate(incidents):
            over = each.end or closed_at.get(each.task)
            overlaps = (over is None or alert.starts_at < over) and (end is None or end >= each.start)
            if overlaps or abs(alert.starts_at - each.start) < _PRECISION:
                if end and each.end is None:
                    incidents[index] = each.model_copy(update={"end": end + _PRECISION})
                return Series(incidents=tuple(incidents)), each.task
        incidents.append(Incident(task=alert.new_task, start=alert.starts_at, end=end and end + _PRECISION))
        return Series(incidents=tuple(sorted(incidents, key=lambda each: each.start)[-INCIDENTS_KEPT:])), alert.new_task


async def tasks_of(center: Center, site: Site, alerts: Sequence[Alert]) -> list[str]:
    """Each alert's task. The answer is stored first, so that a repeat, at whichever intake, gets the same."""
    keys = [site_key(site.name, f"alert:{alert.series}") for alert in alerts]
    if not (distinct := list(dict.fromkeys(keys))):
        return []
    for _ in range(ATTEMPTS):
        stored = dict(zip(distinct, await center.server.read(*(("GET", key) for key in distinct)), strict=True))
        series = {key: Series.model_validate_json(text or "{}") for key, text in stored.items()}
        unresolved = [each.task for one in series.values() for each in one.incidents if each.end is None]
        if unresolved:
            await center.catch_up(site)
        closed = await center.records(site.name, unresolved, "closed")
        closed_at = {record.task.id: site.clock.instant(record.marks[-1].at) for record in closed}
        tasks = []
        for key, alert in zip(keys, alerts, strict=True):
            series[key], task = series[key].with_(alert, closed_at)
            tasks.append(task)
        values = [text for key in distinct for text in (stored[key] or b"", pack(series[key]))]
        if await center.server.script("swap", distinct, [RETENTION_SECONDS, *values]):
            return tasks
    raise StaleFileError(f"the alerts of the site {site.name} keep changing")
