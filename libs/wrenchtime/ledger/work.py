"""How much of a task has been done, how much remains, and when it is due."""

import math
from functools import reduce

from wrenchtime.domain import spans
from wrenchtime.domain.estimates import Estimate
from wrenchtime.domain.site import Site
from wrenchtime.domain.spans import Span
from wrenchtime.domain.times import HOUR
from wrenchtime.ledger.downtime import downtime_of
from wrenchtime.ledger.records import Stint, TaskRecord
from wrenchtime.ledger.state import SiteState

LONGEST_CALL_OUT = 12 * HOUR
OVERRUN_SHARE = 0.1
"""Work that has outlasted its estimate is taken to need this share of its time so far again."""


def call_out(site: Site, stint: Stint) -> Span | None:
    """A start outside the crew's hours is believed: they work from then until their hours begin."""
    limit = stint.start + LONGEST_CALL_OUT
    hours = _crew_hours(site, stint.technicians, (stint.start, limit))
    opens = hours[0][0] if hours else limit
    return (stint.start, opens) if opens > stint.start else None


def minutes_worked(site: Site, stint: Stint, until: float) -> float:
    within = (stint.start, min(stint.end, until))
    if within[1] <= within[0]:
        return 0.0
    extra = [span] if (span := call_out(site, stint)) else []
    return spans.length(_crew_hours(site, stint.technicians, within)) + spans.length(
        spans.intersection(extra, [within])
    )


def runs_by_itself(site: Site, record: TaskRecord) -> bool:
    """Whether it ends at its likely time if nobody says otherwise."""
    return not record.task.confirm and (record.task.crew == 0 or site.policy.progress == "assumed")


def remaining(site: Site, record: TaskRecord, now: float) -> Estimate:
    """The working time that is left, at pace 1."""
    estimate, since = record.last_estimate()
    stints = [
        (minutes_worked(site, stint, now), site.pace_of(record.task, stint.technicians))
        for stint in record.stints()
        if stint.start >= since
    ]
    likely_done = sum(minutes / pace.mean for minutes, pace in stints)
    if not likely_done:
        return estimate
    if runs_by_itself(site, record):
        # Shrinking all corners alike keeps the likely finish where it was planned.
        share = max(0.0, 1 - likely_done / estimate.mean) if estimate.mean else 0.0
        return Estimate(*(corner * share for corner in estimate))
    left = [corner - sum(minutes / pace[k] for minutes, pace in stints) for k, corner in enumerate(estimate)]
    overrun = min([OVERRUN_SHARE * likely_done, *(corner for corner in left if corner > 0)])
    return Estimate(*(corner if corner > 0 else overrun for corner in left))


def due_of(state: SiteState, record: TaskRecord) -> Estimate | None:
    """The site's rule, with the downtime that the asset has already had this month."""
    task, site = record.task, state.site
    if task.due is not None or not task.corrective:
        return task.due
    asset = site.asset_of(task)
    if asset and asset.due_from_allowance and task.stops_asset:
        others = (
            each for shelf in (state.open, state.closed) for each in shelf.values() if each.task.asset == asset.id
        )
        downtime = [span for each in others if each.task.id != task.id and (span := downtime_of(each, math.inf))]
        return Estimate.exactly(asset.allowance_runs_out(site.clock, record.reported_at, downtime))
    return site.due_of(task.model_copy(update={"reported": record.reported_at}))


def _crew_hours(site: Site, crew: tuple[str, ...], within: Span) -> list[Span]:
    known = site.technician_by_id
    return reduce(
        spans.intersection, (site.working_time(known[name], within) for name in crew if name in known), [within]
    )
