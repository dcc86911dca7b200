"""The breakdowns that a site should expect: those that its assets state, and more of those that it has had."""

import math
import operator
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from statistics import fmean

from wrenchtime.domain import spans
from wrenchtime.domain.assets import Asset
from wrenchtime.domain.estimates import Estimate
from wrenchtime.domain.site import Site
from wrenchtime.domain.tasks import TaskFields
from wrenchtime.domain.times import DAY, HOUR, WEEK, Clock
from wrenchtime.ledger import work
from wrenchtime.ledger.experience import Breakdown, Breakdowns, Expected, Forecast
from wrenchtime.ledger.records import UNDIAGNOSED, TaskRecord
from wrenchtime.ledger.state import SiteState

REMEMBERED = 100
FEWEST_BREAKDOWNS, SHORTEST_WATCH = 5, 3 * HOUR
"""Anything less may be one bad moment, and says nothing of a rate."""

YOUNG, FEWEST_TASKS = DAY, 20
USUAL_SHARE, PRESSING = 0.4, 2.0
"""The share of a team's time that breakdowns are first taken to need, and their weight against other work."""
HOURS_IN_A_WEEK, PERIOD = 168, 2
"""The time of day is learned in periods of this many hours."""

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
    since, stated = (
        state.breakdowns.since,
        {each.id: each for each in state.site.assets if each.mtbf and not each.retired},
    )
    if since is None or now - since < SHORTEST_WATCH:
        return _as_stated(stated.values())
    unmended = [each for each in state.open.values() if _counts(each)][-REMEMBERED:]
    known = (*state.breakdowns.mended, *(_breakdown(state, each) for each in unmended))
    seen = [each for each in known if each.reported > since and each.asset not in stated]
    exposure = _exposure(state.site.clock, since, now)
    by_hour = _by_hour(state.site.clock, [each.reported for each in seen], exposure)
    # Somebody who has watched only busy hours has seen more breakdowns than an average hour brings.
    watched = sum(map(operator.mul, exposure, by_hour)) if by_hour else now - since
    hour = _hour_of_week(state.site.clock, now)
    ahead = by_hour[hour:] + by_hour[:hour]
    learned = [Expected.model_construct(breakdown=each, rate=1 / watched, by_hour=ahead) for each in seen]
    return (*_as_stated(stated.values()), *(learned if len(learned) >= FEWEST_BREAKDOWNS else ()))


def forecast_for_promises(state: SiteState, now: float) -> Forecast:
    """A site that is too young to know its breakdowns is taken to have a usual plant's, or its promises would fail.

    They are like its own work, but pressing. Plans are never changed on so little evidence.
    """
    site, since, known = state.site, state.breakdowns.since, forecast(state, now)
    if known or since is None or now - since > YOUNG or len(state.open) < FEWEST_TASKS:
        return known
    records = list(state.open.values())
    sample = [_breakdown(state, each) for each in records[:: len(records) // FEWEST_TASKS] if each.task.least_crew]
    work = sum(each.crew * each.duration.mean * _usual_pace(site, each.skill) for each in sample)
    capacity = sum(spans.length(site.working_time(each, (since, since + WEEK))) for each in site.technicians) / WEEK
    return tuple(
        Expected(
            breakdown=each.model_copy(
                update={"weight": PRESSING * each.weight, "allowed": PRESSING * each.duration.mean}
            ),
            rate=USUAL_SHARE * capacity / work,
        )
        for each in (sample if work and capacity else ())
    )


def _usual_pace(site: Site, skill: str | None) -> float:
    return fmean([each.pace(skill).mean for each in site.technicians if skill in each.skills] or [1.0])


def _hour_of_week(clock: Clock, minute: float) -> int:
    instant = clock.instant(minute)
    return 24 * instant.weekday() + instant.hour


def _exposure(clock: Clock, since: float, now: float) -> list[float]:
    """By hour of the week, the minutes for which it has been watched."""
    weeks, rest = divmod(now - since, WEEK)
    minutes, last = [weeks * HOUR] * HOURS_IN_A_WEEK, _hour_of_week(clock, now)
    for back in range(math.ceil(rest / HOUR)):
        minutes[last - back] += min(HOUR, rest - back * HOUR)
    return minutes


def _by_hour(clock: Clock, reports: Sequence[float], exposure: Sequence[float]) -> tuple[float, ...]:
    """From Monday 00:00, a factor for the day of the week times one for the time of day. Empty if both are flat."""
    hours = Counter(_hour_of_week(clock, each) for each in reports)
    times = _factors(hours, exposure, lambda hour: hour % 24 // PERIOD)
    days = _factors(
        hours, [minutes * factor for minutes, factor in zip(exposure, times, strict=True)], lambda hour: hour // 24
    )
    factors = list(map(operator.mul, times, days))
    mean = fmean(factors)
    return tuple(round(each / mean, 2) for each in factors) if min(factors) < max(factors) else ()


def _factors(counts: Mapping[int, int], exposure: Sequence[float], group_of: Callable[[int], int]) -> list[float]:
    """By hour, its group's rate over the mean rate, shrunk towards 1 by as much as chance would explain.

    Pearson's statistic gives the spread between the groups' true rates, and that spread is their gamma prior.
    """
    seen: dict[int, float] = defaultdict(float)
    expected, rate = seen.copy(), sum(counts.values()) / sum(exposure)
    for hour, minutes in enumerate(exposure):
        seen[group_of(hour)] += counts.get(hour, 0)
        expected[group_of(hour)] += rate * minutes
    groups = [group for group in expected if expected[group]]
    pearson, freedom = sum((seen[each] - expected[each]) ** 2 / expected[each] for each in groups), len(groups) - 1
    if freedom < 1 or pearson <= freedom + 2 * math.sqrt(2 * freedom):
        return [1.0] * len(exposure)
    prior = sum(expected.values()) / (pearson - freedom)
    return [(seen[group_of(hour)] + prior) / (expected[group_of(hour)] + prior) for hour in range(len(exposure))]


def _counts(record: TaskRecord) -> bool:
    """Whether it is a breakdown of which the time is known."""
    return record.task.emergency and (record.filed is None or record.task.reported is not None)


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
