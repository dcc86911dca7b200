"""When assets were down, and what that leaves of their availability."""

from collections.abc import Iterable
from itertools import chain
from typing import NamedTuple

from wrenchtime.domain import spans
from wrenchtime.domain.assets import Asset, month_of
from wrenchtime.domain.spans import Span
from wrenchtime.domain.times import Clock
from wrenchtime.ledger.records import TaskRecord
from wrenchtime.ledger.state import SiteState


class Availability(NamedTuple):
    """An asset's calendar month. Durations are minutes of its opening hours."""

    month: Span
    down: bool
    downtime: float
    labour: float
    availability: float
    """The share of the whole month's opening hours that it is up, if it has no more downtime."""
    availability_so_far: float
    allowance_left: float | None


def downtime_of(record: TaskRecord, now: float) -> Span | None:
    """A breakdown stops its asset from the report on. Preventive work does so from its start, if it says so."""
    task = record.task
    if not task.stops_asset or (record.closed and record.closing is None):
        return None
    end = record.marks[-1].at if record.closed else now
    if task.corrective:
        return (min(record.reported_at, end), end)
    first = next(record.stints(), None)
    return (first.start, end) if first and "stops_asset" in task.model_fields_set else None


def availabilities(state: SiteState, now: float, assets: Iterable[str]) -> dict[str, Availability]:
    """An asset that the site does not list is open all the time, and has no contract."""
    records: dict[str, list[TaskRecord]] = {asset: [] for asset in assets}
    for record in chain(state.open.values(), state.closed.values()) if records else ():
        if record.task.asset in records:
            records[record.task.asset].append(record)
    listed, clock = state.site.asset_by_id, state.site.clock
    return {name: _availability(listed.get(name) or Asset(id=name), own, clock, now) for name, own in records.items()}


def _availability(asset: Asset, records: list[TaskRecord], clock: Clock, now: float) -> Availability:
    month = month_of(clock, now)
    stops = [(record, span) for record in records if (span := downtime_of(record, now))]
    so_far = asset.open_hours(clock, (month[0], now))
    downtime = spans.length(spans.intersection(so_far, spans.union(span for _, span in stops)))
    whole = spans.length(asset.open_hours(clock, month))
    return Availability(
        month=month,
        down=any(not record.closed for record, _ in stops),
        downtime=downtime,
        labour=sum(each.closing.labour for each in records if each.closing and each.marks[-1].at >= month[0]),
        availability=1 - downtime / whole if whole else 1.0,
        availability_so_far=1 - downtime / spans.length(so_far) if so_far else 1.0,
        allowance_left=None if asset.availability is None else asset.allowance(clock, month) - downtime,
    )
