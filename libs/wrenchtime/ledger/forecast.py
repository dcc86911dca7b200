"""The breakdowns that a site should expect: those that its assets state, and more of those that it has had."""

import math
from collections import defaultdict
from collections.abc import Iterable

from wrenchtime.domain.assets import Asset
from wrenchtime.domain.estimates import Estimate
from wrenchtime.domain.tasks import TaskFields
from wrenchtime.domain.times import HOUR
from wrenchtime.ledger import work
from wrenchtime.ledger.experience import Breakdown, Breakdowns, Expected, Forecast
from wrenchtime.ledger.records import UNDIAGNOSED, TaskRecord
from wrenchtime.ledger.state import SiteState

REMEMBERED = 100
FEWEST_BREAKDOWNS, SHORTEST_WATCH = 5, 3 * HOUR
"""Anything less may be one bad moment, and says nothing of a rate."""

_NO_DEFAULTS = TaskFields()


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
    since, stated = state.breakdowns.since, {each.id: each for each in state.site.assets if each.mtbf}
    if since is None or now - since < SHORTEST_WATCH:
        return _as_stated(stated.values())
    unmended = [each for each in state.open.values() if _counts(each)][-REMEMBERED:]
    known = (*state.breakdowns.mended, *(_breakdown(state, each) for each in unmended))
    seen = [each for each in known if each.reported > since and each.asset not in stated]
    learned = [Expected(breakdown=each, rate=1 / (now - since)) for each in seen]
    return (*_as_stated(stated.values()), *(learned if len(learned) >= FEWEST_BREAKDOWNS else ()))


def _counts(record: TaskRecord) -> bool:
    """Whether it is a breakdown of which the time is known."""
    return record.task.corrective and (record.filed is None or record.task.reported is not None)


def _breakdown(state: SiteState, record: TaskRecord) -> Breakdown:
    task, due = record.way.in_mode(None), work.due_of(state, record)
    skill, level = _main_skill(task)
    return Breakdown(
        asset=task.asset,
        skill=skill,
        level=level,
        crew=task.least_crew,
        duration=task.duration,
        weight=state.site.weight_of(task),
        allowed=due.mean - record.reported_at if due else 0.0,
        reported=record.reported_at,
    )


def _main_skill(way: TaskFields) -> tuple[str | None, float]:
    """A forecast knows one skill for each breakdown. Of several needs, the most demanding stands for all."""
    need = max(way.needs, key=lambda each: (each.level, each.count), default=None)
    return (need.skill, need.level) if need else (way.skill, way.level)


def _as_stated(assets: Iterable[Asset]) -> Forecast:
    """From their `defaults`. Assets that break alike are taken together."""
    rates: dict[tuple[str | None, float, int, Estimate, float], float] = defaultdict(float)
    for asset in assets:
        usual = (asset.defaults or _NO_DEFAULTS).in_mode(None)
        weight = asset.weight if usual.weight is None else usual.weight
        rates[*_main_skill(usual), usual.least_crew, usual.duration or UNDIAGNOSED, weight] += 1 / (
            asset.mtbf or math.inf
        )
    return tuple(
        Expected(
            breakdown=Breakdown(
                skill=skill, level=level, crew=crew, duration=length, weight=weight, allowed=length.most
            ),
            rate=rate,
        )
        for (skill, level, crew, length, weight), rate in rates.items()
    )
