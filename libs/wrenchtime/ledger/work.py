"""How much of a task has been done, how much remains, and when it is due."""

import math
from functools import reduce
from itertools import pairwise

from wrenchtime.domain import spans
from wrenchtime.domain.estimates import Estimate
from wrenchtime.domain.site import Site
from wrenchtime.domain.spans import Span
from wrenchtime.domain.technicians import Technician
from wrenchtime.domain.times import HOUR, SECOND
from wrenchtime.ledger.downtime import outages
from wrenchtime.ledger.records import Stint, TaskRecord
from wrenchtime.ledger.state import SiteState

ROUNDING = 1e-5
LONGEST_CALL_OUT = 12 * HOUR
OVERRUN_SHARE = 0.1
"""Work that has outlasted its estimate is taken to need this share of its time so far again."""


def call_out(site: Site, stint: Stint) -> Span | None:
    """A start outside the crew's hours is believed: they work from then until their hours begin."""
    within = (stint.start, stint.start + LONGEST_CALL_OUT)
    return _before_the_first(_crew_hours(site, stint, within), within)


def let_in(site: Site, stint: Stint) -> Span | None:
    """So is a start outside the asset's access windows."""
    within = (stint.start, stint.start + LONGEST_CALL_OUT)
    return _before_the_first(site.access_time(stint.way, within), within) if _has_windows(site, stint) else None


def working_time(site: Site, stint: Stint, within: Span) -> list[Span]:
    """When the work of a stint goes on."""
    hours = _crew_hours(site, stint, within)
    at_work_from_the_start = bool(hours) and hours[0][0] == stint.start
    if not at_work_from_the_start and (called_out := call_out(site, stint)):
        hours = spans.union([*hours, *spans.intersection([called_out], [within])])
    if stayed := _stayed_on(site, stint, within[1]):
        hours = spans.union([*hours, *spans.intersection([stayed], [within])])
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
    if record.task.handover:
        crews = pairwise(record.stints())
        count = sum(new.start >= since and set(old.technicians) != set(new.technicians) for old, new in crews)
        estimate = Estimate(*(corner + count * record.task.handover for corner in estimate))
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
    if task.due is not None or not (task.emergency or task.due_working is not None):
        return task.due
    asset = site.asset_of(task)
    if asset and asset.due_from_allowance and task.stops_asset and task.due_working is None:
        downtime = [each.span for each in outages(state, math.inf, [asset.id])[asset.id] if each.task != task.id]
        downtime = spans.without(spans.union(downtime), site.stops_of(asset.id))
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
    return bool(stint.technicians) and site.access_of(stint.way) is not None


def _before_the_first(hours: list[Span], within: Span) -> Span | None:
    opens = hours[0][0] if hours else within[1]
    return (within[0], opens) if opens > within[0] + ROUNDING else None


def _crew_hours(site: Site, stint: Stint, within: Span) -> list[Span]:
    crew = (site.technician_by_id[name] for name in stint.people if name in site.technician_by_id)
    return reduce(spans.intersection, (_hours(site, each, stint.start, within) for each in crew), [within])


def _hours(site: Site, technician: Technician, start: float, within: Span) -> list[Span]:
    """One who was called in works until their on-call window closes, and a contractor in all of theirs."""
    hours = site.working_time(technician, within)
    if technician.on_call is None:
        return hours
    called = site.on_call_time(technician, (start, max(start + SECOND, within[1])))
    if technician.shifts or technician.rota or technician.roster:
        on_shift = site.shift_time(technician, (start, start + SECOND))
        called = [] if on_shift else [each for each in called[:1] if each[0] == start]
    return spans.union([*hours, *spans.intersection(called, [within])])


def _stayed_on(site: Site, stint: Stint, until: float) -> Span | None:
    """The time after their shift in which a crew ended the work, or in which they were to end it."""
    crew = [site.technician_by_id[name] for name in stint.technicians if name in site.technician_by_id]
    if until <= stint.start or not any(each.stay_on for each in crew):
        return None
    left = stint.way.duration.mean * site.pace_of(stint.way, stint.technicians).mean
    for start, end in _crew_hours(site, stint, (stint.start, until)):
        left -= end - start
        leaving = [each.stay_on for each in crew if not site.shift_time(each, (end, end + SECOND))]
        stay = min(leaving, default=0.0)
        if stay and (stint.end <= end + stay or (stint.end == math.inf and left <= stay)):
            return (end, end + stay)
    return None
