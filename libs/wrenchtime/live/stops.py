"""Says which stop of a machine a task shares."""

from wrenchtime.domain import spans
from wrenchtime.domain.plans import Assignment
from wrenchtime.domain.site import Site
from wrenchtime.domain.spans import Span
from wrenchtime.domain.tasks import Task
from wrenchtime.domain.times import spoken_duration
from wrenchtime.ledger.state import SiteState
from wrenchtime.ledger.turn import names

MOST_NAMED = 5


def describe_stop(state: SiteState, task: Task, assignment: Assignment) -> str | None:
    site, own = state.site, (assignment.likely_start, assignment.likely_finish)
    if task.asset is None or not (task.takes_asset_down or (task.needs_access and site.access_of(task))):
        return None
    if inside := spans.intersection(site.stops_of(task.asset), [own]):
        return f"{spoken_duration(spans.length(inside))} of it falls in the planned stop of {task.asset}"
    sharing = {name: down for name, down in _stops_beside(state, task).items() if spans.intersection([down], [own])}
    if not sharing:
        return None
    rest = len(sharing) - MOST_NAMED
    others = names([*list(sharing)[:MOST_NAMED], *[f"{rest} more"] * (rest > 0)])
    shared = spoken_duration(spans.length(spans.intersection(spans.union(sharing.values()), [own])))
    return f"it shares a stop with {others}: {task.asset} is down anyway for {shared} of its time"


def _stops_beside(state: SiteState, task: Task) -> dict[str, Span]:
    """By work order, or by task if it has none, when other work has the asset down."""
    found: dict[str, Span] = {}
    down_with = _above(state.site, task)
    for each in state.schedule.option.assignments:
        record = state.open.get(each.task)
        if record and record.task.takes_asset_down and record.task.asset in down_with:
            name = record.task.work_order or each.task
            start = record.reported_at if record.task.emergency else each.likely_start
            first, last = found.get(name, (start, each.likely_finish))
            found[name] = (min(first, start), max(last, each.likely_finish))
    found.pop(task.work_order or task.id, None)
    return found


def _above(site: Site, task: Task) -> set[str | None]:
    return {task.asset, *(asset.id for asset in site.lineage(task.asset))}
