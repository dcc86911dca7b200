"""The breakdowns that a site should expect: those that its assets state, and more of those that it has had."""

from wrenchtime.domain.assets import Asset
from wrenchtime.domain.site import Site
from wrenchtime.domain.tasks import Task
from wrenchtime.domain.times import HOUR
from wrenchtime.ledger import work
from wrenchtime.ledger.experience import Breakdown, Breakdowns, Expected, Forecast
from wrenchtime.ledger.records import UNDIAGNOSED, TaskRecord
from wrenchtime.ledger.state import SiteState

REMEMBERED = 100
FEWEST_BREAKDOWNS, SHORTEST_WATCH = 5, 3 * HOUR
"""Anything less may be one bad moment, and says nothing of a rate."""


def remember(state: SiteState, record: TaskRecord) -> None:
    """Takes note of a finished task. A backlog that came with a site file says nothing of the time before."""
    if not _counts(record):
        return
    since, mended = state.breakdowns.since, state.breakdowns.mended
    backlog = record.filed is not None and record.filed.status == "open"
    if since is None or (not backlog and len(mended) < REMEMBERED):
        since = min(record.reported_at, record.reported_at if since is None else since)
    if record.reported_at >= since:
        latest = sorted((*mended, _breakdown(state, record)), key=lambda each: each.reported)
        since = latest[0].reported if len(latest) > REMEMBERED else since
        state.breakdowns = Breakdowns(since=since, mended=tuple(latest[-REMEMBERED:]))


def forecast(state: SiteState, now: float) -> Forecast:
    """An asset's stated `mtbf` takes the place of its history."""
    site, since = state.site, state.breakdowns.since
    stated = {each.id: Expected(breakdown=_stated(site, each), rate=1 / each.mtbf) for each in site.assets if each.mtbf}
    if since is None or now - since < SHORTEST_WATCH:
        return tuple(stated.values())
    unmended = [each for each in state.open.values() if _counts(each)][-REMEMBERED:]
    known = (*state.breakdowns.mended, *(_breakdown(state, each) for each in unmended))
    seen = [each for each in known if each.reported > since and each.asset not in stated]
    learned = [Expected(breakdown=each, rate=1 / (now - since)) for each in seen]
    return (*stated.values(), *(learned if len(learned) >= FEWEST_BREAKDOWNS else ()))


def _counts(record: TaskRecord) -> bool:
    """Whether it is a breakdown of which the time is known."""
    return record.task.corrective and (record.filed is None or record.task.reported is not None)


def _breakdown(state: SiteState, record: TaskRecord) -> Breakdown:
    due = work.due_of(state, record)
    return _asked_by(state.site, record.task, record.reported_at, due.mean - record.reported_at if due else 0.0)


def _stated(site: Site, asset: Asset) -> Breakdown:
    fields = {"duration": UNDIAGNOSED} | (asset.defaults.given() if asset.defaults else {})
    task = Task(id=asset.id, **fields | {"asset": asset.id})
    return _asked_by(site, task, 0.0, task.duration.most)


def _asked_by(site: Site, task: Task, reported: float, allowed: float) -> Breakdown:
    return Breakdown(
        asset=task.asset,
        skill=task.skill,
        level=task.level,
        crew=task.crew,
        duration=task.duration,
        weight=site.weight_of(task),
        allowed=allowed,
        reported=reported,
    )
