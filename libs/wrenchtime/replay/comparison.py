"""Sets replays side by side, with 95% confidence intervals for what each pays and what it saves."""

import math
from collections import defaultdict
from collections.abc import Sequence
from statistics import NormalDist, fmean, stdev
from typing import Literal

from wrenchtime.domain.fields import Record
from wrenchtime.domain.times import DAY
from wrenchtime.replay.outcome import Outcome, Totals
from wrenchtime.replay.scenario import Scenario

_STUDENT = (12.706, 4.303, 3.182, 2.776)
"""The 97.5% quantile for 1 to 4 degrees of freedom, where the series below is too rough."""


class Interval(Record):
    """With a single sample, there are no bounds."""

    mean: float
    low: float | None
    high: float | None


class Entry(Record):
    """One file under one strategy. Figures are means over its runs."""

    file: str
    strategy: str
    weighted_tardiness: Interval
    saved: Interval
    """Against the first entry, on the same draws."""
    late_tasks: float
    reassigned: float
    unfinished: float
    breakdown_wait: float
    runs: tuple[Totals, ...]


class Comparison(Record):
    intervals_over: Literal["runs", "days"]
    entries: tuple[Entry, ...]


Contender = tuple[str, Scenario, Sequence[Outcome]]
"""A file's name, its scenario, and the runs of one strategy on it."""


def compare(contenders: Sequence[Contender]) -> Comparison:
    """Where nothing is drawn afresh, the samples are the days of the period, each with the tasks reported in it."""
    by_runs = len(contenders[0][2]) > 1 and any(scenario.has_draws() for _, scenario, _ in contenders)
    if by_runs:
        samples = [[each.totals.weighted_tardiness for each in outcomes] for *_, outcomes in contenders]
    else:
        daily = [_penalty_by_day(scenario, outcomes) for _, scenario, outcomes in contenders]
        days = sorted({day for each in daily for day in each}) or [0]
        samples = [[each.get(day, 0.0) * len(days) for day in days] for each in daily]
    entries = (
        Entry(
            file=file,
            strategy=outcomes[0].strategy,
            weighted_tardiness=interval(own, least=0.0),
            saved=interval([first - mine for first, mine in zip(samples[0], own, strict=True)]),
            late_tasks=fmean(each.totals.late_tasks for each in outcomes),
            reassigned=fmean(each.totals.reassigned for each in outcomes),
            unfinished=fmean(each.totals.unfinished for each in outcomes),
            breakdown_wait=fmean(each.totals.breakdown_wait for each in outcomes),
            runs=tuple(each.totals for each in outcomes),
        )
        for (file, _, outcomes), own in zip(contenders, samples, strict=True)
    )
    return Comparison(intervals_over="runs" if by_runs else "days", entries=tuple(entries))


def interval(samples: Sequence[float], least: float = -math.inf) -> Interval:
    """Student's interval for the mean."""
    mean = fmean(samples)
    if len(samples) < 2:
        return Interval(mean=round(mean, 6), low=None, high=None)
    margin = _student(len(samples) - 1) * stdev(samples) / math.sqrt(len(samples))
    return Interval(mean=round(mean, 6), low=round(max(least, mean - margin), 6), high=round(mean + margin, 6))


def _student(freedom: int) -> float:
    if freedom <= len(_STUDENT):
        return _STUDENT[freedom - 1]
    z = NormalDist().inv_cdf(0.975)
    terms = (z, (z**3 + z) / 4, (5 * z**5 + 16 * z**3 + 3 * z) / 96, (3 * z**7 + 19 * z**5 + 17 * z**3 - 15 * z) / 384)
    return math.fsum(term / freedom**power for power, term in enumerate(terms))


def _penalty_by_day(scenario: Scenario, outcomes: Sequence[Outcome]) -> dict[int, float]:
    reported = {task.id: scenario.reported(task) for task in scenario.tasks()}
    penalties: dict[int, float] = defaultdict(float)
    for stint in (stint for outcome in outcomes for stint in outcome.executed):
        day = math.floor((reported.get(stint.task, stint.start) - scenario.start) / DAY)
        penalties[day] += stint.penalty / len(outcomes)
    return penalties
