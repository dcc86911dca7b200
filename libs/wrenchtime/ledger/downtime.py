"""When assets were down, and what that leaves of their availability."""

from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

from wrenchtime.domain import spans
from wrenchtime.domain.assets import Asset, month_of
from wrenchtime.domain.site import Site
from wrenchtime.domain.spans import Span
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


class Outage(NamedTuple):
    """A time for which one task keeps an asset down."""

    task: str
    span: Span
    ongoing: bool


def downtime_of(record: TaskRecord, now: float) -> Span | None:
    """A breakdown stops its asset from the report on. Other work does so from its start, if it says so."""
    return _time_taken(record, now) if record.task.takes_asset_down else None


def outages(state: SiteState, now: float, assets: Iterable[str]) -> dict[str, list[Outage]]:
    """An asset is down with its parent, and from the first start to the last finish of a work order that stops it."""
    lineages = {name: [each.id for each in state.site.lineage(name)] or [name] for name in assets}
    own: dict[str, list[Outage]] = {name: [] for lineage in lineages.values() for name in lineage}
    records = [*state.open.values(), *state.closed.values()] if own else []
    stopping = [each for each in records if each.task.asset in own and each.task.takes_asset_down]
    operations: dict[str, list[TaskRecord]] = {each.task.work_order: [] for each in stopping if each.task.work_order}
    for record in records if operations else ():
        if record.task.work_order in operations and record.progress != "cancelled":
            operations[record.task.work_order].append(record)
    for record in (each for each in stopping if each.progress != "cancelled"):
        whole = operations.get(record.task.work_order or "", [record])
        if taken := [span for each in whole if (span := _time_taken(each, now))]:
            ongoing = any(not each.closed for each in whole)
            span = (min(start for start, _ in taken), now if ongoing else max(end for _, end in taken))
            own[record.task.asset or ""].append(Outage(record.task.id, span, ongoing))
    return {name: [outage for each in lineage for outage in own[each]] for name, lineage in lineages.items()}


def kept_down(state: SiteState) -> dict[str, tuple[str, ...]]:
    """By unfinished work order that has begun, the assets that it keeps down, though the task that says so is done."""
    unfinished = {each.task.work_order for each in state.open.values()} - {None}
    begun, assets = set(), defaultdict[str, dict[str, None]](dict)
    for record in (*state.open.values(), *state.closed.values()) if unfinished else ():
        task = record.task
        if task.work_order and task.work_order in unfinished and record.progress != "cancelled":
            if record.progress == "done" or any(record.stints()):
                begun.add(task.work_order)
            if task.asset and task.takes_asset_down:
                assets[task.work_order][task.asset] = None
    return {name: tuple(each) for name, each in assets.items() if name in begun}


def availabilities(state: SiteState, now: float, assets: Iterable[str]) -> dict[str, Availability]:
    """An asset that the site does not list is open all the time, and has no contract."""
    site, month = state.site, month_of(state.site.clock, now)
    down, labour = outages(state, now, assets), defaultdict[str | None, float](float)
    for record in state.closed.values() if down else ():
        if record.closing and record.marks[-1].at >= month[0]:
            labour[record.task.asset] += record.closing.labour
    listed = site.asset_by_id
    return {
        name: _availability(site, listed.get(name) or Asset(id=name), own, labour[name], now)
        for name, own in down.items()
    }


def _time_taken(record: TaskRecord, now: float) -> Span | None:
    if record.closed and record.closing is None:
        return None
    end, first = record.marks[-1].at if record.closed else now, next(record.stints(), None)
    if record.task.emergency and record.task.takes_asset_down:
        return (min(record.reported_at, end), end)
    if first:
        return (first.start, end)
    return (end - (record.task.actual or 0.0), end) if record.closed else None


def _availability(site: Site, asset: Asset, down: list[Outage], labour: float, now: float) -> Availability:
    clock, month = site.clock, month_of(site.clock, now)
    so_far = asset.open_hours(clock, (month[0], now))
    counted = site.production_time(asset, (month[0], now))
    downtime = spans.length(spans.intersection(counted, spans.union(each.span for each in down)))
    whole = spans.length(asset.open_hours(clock, month))
    return Availability(
        month=month,
        down=any(each.ongoing for each in down),
        downtime=downtime,
        labour=labour,
        availability=1 - downtime / whole if whole else 1.0,
        availability_so_far=1 - downtime / spans.length(so_far) if so_far else 1.0,
        allowance_left=None if asset.availability is None else asset.allowance(clock, month) - downtime,
    )
