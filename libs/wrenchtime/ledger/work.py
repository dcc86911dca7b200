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

ROUNDING = 1e-5
LONGEST_CALL_OUT = 12 * HOUR
OVERRUN_SHARE = 0.1
"""Work that has outlasted its estimate is taken to need this share of its time so far again."""


def call_out(site: Site, stint: Stint) -> Span | None:
    """A start outside the crew's hours is believed: they work from then until their hours begin."""
    within = (stint.start, stint.start + LONGEST_CALL_OUT)
    return _before_the_first(_crew_hours(site, stint.people, within), within)


def let_in(site: Site, stint: Stint) -> Span | None:
    """So is a start outside the asset's access windows."""
    within = (stint.start, stint.start + LONGEST_CALL_OUT)
    return _before_the_first(site.access_time(stint.way, within), within) if _has_windows(site, stint) else None


def working_time(site: Site, stint: Stint, within: Span) -> list[Span]:
    """When the work of a stint goes on."""
    hours = _crew_hours(site, stint.people, within)
    at_work_from_the_start = bool(hours) and hours[0][0] == stint.start
    if not at_work_from_the_start and (called_out := call_out(site, stint)):
        hours = spans.union([*hours, *spans.intersection([called_out], [within])])
    if _has_windows(site, stint):
        access = [*site.access_time(stint.way, within), *filter(None, [let_in(site, stint)])]
        hours = spans.intersection(hours, spans.union(access))
    return hours


def minutes_worked(site: Site, stint: Stint, until: float) -> float:
    within = (stint.start, min(stint.end, until))
    return spans.length(working_time(site, stint, within)) if within[0] < within[1] else 0.0


def runs_by_itself(site: Site, record: TaskRecord) -> bool:
    """Whether it ends at its likely time if nobody says otherwise."""
    return not record.task.confirm and (site.policy.progress == "assumed" or record.way.least_crew == 0)


def used_up(site: Site, record: TaskRecord, now: float) -> float:
    """The likely minutes of work that have been done, at pace 1."""
    return sum(minutes_worked(site, each, now) / _pace(site, record, each).mean for each in record.stints())


def remaining(site: Site, record: TaskRecord, now: float) -> Estimate:
    """The working time that is left, at pace 1."""
    estimate, since = record.last_estimate()
    stints = [
        (minutes_worked(site, stint, now), _pace(site, record, stint))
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
    """The earlier of its own and its project's."""
    own = own_due_of(state, record)
    return state.site.due_of(record.task.model_copy(update={"due": own})) if record.task.project else own


def own_due_of(state: SiteState, record: TaskRecord) -> Estimate | None:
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
    return site.due_of(task.model_copy(update={"reported": record.reported_at, "project": None}))


def _pace(site: Site, record: TaskRecord, stint: Stint) -> Estimate:
    """Work that was done in another mode counts for its share of that mode's duration."""
    pace = site.pace_of(stint.way, stint.technicians)
    if not record.task.modes:
        return pace
    then, now = stint.way.duration.mean, record.way.duration.mean
    return Estimate(*(corner * then / now for corner in pace)) if then and now else pace


def _has_windows(site: Site, stint: Stint) -> bool:
    asset = site.asset_of(stint.way)
    return bool(asset and asset.access and stint.technicians)


def _before_the_first(hours: list[Span], within: Span) -> Span | None:
    opens = hours[0][0] if hours else within[1]
    return (within[0], opens) if opens > within[0] + ROUNDING else None


def _crew_hours(site: Site, crew: tuple[str, ...], within: Span) -> list[Span]:
    known = site.technician_by_id
    return reduce(
        spans.intersection, (site.working_time(known[name], within) for name in crew if name in known), [within]
    )
