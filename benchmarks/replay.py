"""What the live planner really pays over generated weeks, beside the other strategies.

Run as `python -m benchmarks.replay [PART ...]`. The planner's constants were tuned on seeds of 100 and above.
"""

import argparse
import sys
import time
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from datetime import datetime
from itertools import pairwise
from pathlib import Path
from statistics import fmean, median
from typing import NamedTuple

from benchmarks.replay_weeks import MONDAY, SKILLS, misstated, week, works_week
from wrenchtime.domain import read_site
from wrenchtime.domain.assets import Asset
from wrenchtime.domain.events import read_events
from wrenchtime.domain.site import Site
from wrenchtime.domain.tasks import Task, TaskFields
from wrenchtime.domain.times import DAY
from wrenchtime.ledger.forecast import forecast
from wrenchtime.ledger.inputs import EventsAccepted, Inquiry, SiteFiled
from wrenchtime.ledger.state import SiteState
from wrenchtime.live.decide import decide
from wrenchtime.live.effort import Effort
from wrenchtime.live.evaluation import evaluate
from wrenchtime.replay.by_planner import ByPlanner
from wrenchtime.replay.floor import Floor
from wrenchtime.replay.outcome import Totals
from wrenchtime.replay.run import News, Replay
from wrenchtime.replay.scenario import Scenario
from wrenchtime.replay.strategy import ITERATIONS, simulate
from wrenchtime.strategies.catalogue import FOR_REPLAYS, LIVE_PLANNER

Row = Sequence[object]

CONDITIONS: dict[str, Callable[[int], Scenario]] = {
    "light load": lambda seed: Scenario(week(seed, load=0.75)),
    "heavy load": lambda seed: Scenario(week(seed, load=1.15)),
    "3 technicians": lambda seed: Scenario(week(seed, technicians=3, load=0.9)),
    "25 technicians, one day": lambda seed: Scenario(_released_by(week(seed, technicians=25), DAY)),
    "12 technicians on three shifts": lambda seed: Scenario(week(seed, technicians=12, load=0.9, shifts=True)),
    "the same, with travel, mixed crews and access": lambda seed: Scenario(works_week(seed)),
}


class Measure(NamedTuple):
    """Means over some weeks."""

    penalty: float
    reassigned: float
    seconds: float


_played: dict[tuple[object, ...], tuple[Totals, float]] = {}


def measure(scenarios: Iterable[Scenario], strategy: str = LIVE_PLANNER, label: str = "") -> Measure:
    """A week is replayed only once under the same `label`. Seconds are of processor time."""
    found = []
    for scenario in scenarios:
        key = (scenario.site.name, strategy, label)
        if key not in _played:
            began = time.process_time()
            totals = simulate(scenario, strategy).totals
            _played[key] = (totals, seconds := time.process_time() - began)
            print(*key, f"{totals.weighted_tardiness:.0f} {totals.reassigned} {seconds:.1f} s", file=sys.stderr)
        found.append(_played[key])
    return Measure(
        fmean(totals.weighted_tardiness for totals, _ in found),
        fmean(totals.reassigned / totals.tasks for totals, _ in found),
        fmean(seconds for _, seconds in found),
    )


def strategies(sites: list[Site], given: argparse.Namespace) -> Iterator[Row]:
    yield "strategy", "weighted minutes late", "against `atc`", "reassigned a task", "seconds"
    weeks = [Scenario(site) for site in sites]
    for name in given.strategy.split(",") if given.strategy else FOR_REPLAYS:
        yield _beside(f"`{name}`", measure(weeks, name), measure(weeks, "atc"))


def look_ahead(sites: list[Site], given: argparse.Namespace) -> Iterator[Row]:
    yield "look-ahead", "weighted minutes late", "against `atc`", "reassigned a task", "seconds"
    weeks, blind = (
        [Scenario(site) for site in sites],
        [Scenario(_with_policy(site, look_ahead=False)) for site in sites],
    )
    yield _beside("on", measure(weeks), measure(weeks, "atc"))
    yield _beside("off", measure(blind, label="blind"), measure(weeks, "atc"))


def calm(sites: list[Site], given: argparse.Namespace) -> Iterator[Row]:
    yield "weeks", "weighted minutes late", "against `atc`", "reassigned a task", "seconds"
    for name, own in (("plain", sites), ("works", [works_week(seed) for seed in _seeds(given)])):
        atc = measure(map(Scenario, own), "atc")
        yield _beside(f"{name}, `calm: 1`", measure(map(Scenario, own)), atc)
        restless = (Scenario(_with_policy(site, calm=0)) for site in own)
        yield _beside(f"{name}, `calm: 0`", measure(restless, label="restless"), atc)


def conditions(sites: list[Site], given: argparse.Namespace) -> Iterator[Row]:
    yield "condition", "`proactive`", "`atc`", "`kangaroo`", "against `atc`", "reassigned a task"
    for label, scenario_of in CONDITIONS.items():
        weeks = [scenario_of(seed) for seed in _seeds(given)]
        ours, atc, kangaroo = (measure(weeks, name, label) for name in (LIVE_PLANNER, "atc", "kangaroo"))
        penalties = (f"{each.penalty:,.0f}" for each in (ours, atc, kangaroo))
        yield label, *penalties, f"{ours.penalty / atc.penalty:.2f}", f"{ours.reassigned:.2f}"


def learning(sites: list[Site], given: argparse.Namespace) -> Iterator[Row]:
    yield "paces as stated", "up to 40% off, not learning", "up to 40% off, learning", "won back"
    wrong = [misstated(site, seed) for seed, site in enumerate(sites)]
    right = measure(map(Scenario, sites)).penalty
    stubborn, learned = (
        measure((Scenario(_with_policy(site, learn=learn), pace_errors=errors) for site, errors in wrong), label=label)
        for label, learn in (("not learning", False), ("learning", True))
    )
    won = (stubborn.penalty - learned.penalty) / (stubborn.penalty - right)
    yield f"{right:,.0f}", f"{stubborn.penalty:,.0f}", f"{learned.penalty:,.0f}", f"{won:.0%}"


class Promising(ByPlanner):
    """Asks for each task's promise dates as soon as it is planned, as a manager would."""

    def __init__(self, floor: Floor) -> None:
        super().__init__(floor, Effort(iterations=ITERATIONS, watched=False), ())
        self.promised: dict[str, dict[str, str]] = {}
        self.blind: set[str] = set()
        """The tasks that were promised before the site had seen enough breakdowns to expect any."""

    def hear(self, news: News) -> list[str]:
        interrupted, now = super().hear(news), self._floor.now
        for task in [name for name in self.state.schedule.by_task if name not in self.promised]:
            inquiry = Inquiry(kind="inquiry", id=task, expires=now + 1, task=task)
            self.promised[task] = decide(self.state, [inquiry], now, self._effort).replies[0].body["promise"]
            if not forecast(self.state, now):
                self.blind.add(task)
        return interrupted


def promises(sites: list[Site], given: argparse.Namespace) -> Iterator[Row]:
    yield "tasks", "promises", "`p50` met", "`p90` met"
    kept: dict[str, list[tuple[bool, ...]]] = defaultdict(list)
    for seed, site in enumerate(sites):
        drawn = tuple(task.model_copy(update={"actual": None}) for task in site.tasks)
        replay, kinds = Replay(Scenario(site.with_(tasks=drawn), seed)), {task.id: task.kind for task in drawn}
        planner = Promising(replay.floor)
        for each in replay.play(planner, LIVE_PLANNER).executed:
            dates = (datetime.fromisoformat(planner.promised[each.task][name]) for name in ("p50", "p90"))
            met = tuple(each.finish <= site.clock.minutes(date) for date in dates)
            groups = (
                ["rates not yet known"]
                if each.task in planner.blind
                else ["rates known", f"rates known, {kinds[each.task]}"]
            )
            for group in ("all", *groups):
                kept[group].append(met)
    for name, outcomes in sorted(kept.items()):
        yield name, len(outcomes), *(f"{fmean(column):.1%}" for column in zip(*outcomes, strict=True))


def latency(sites: list[Site], given: argparse.Namespace) -> Iterator[Row]:
    """Median processor time for a breakdown at 25 technicians and 500 open tasks, with a token search."""
    yield "look-ahead", "planner", "evaluator", "promise"
    site = week(given.seed, technicians=25)
    backlog = [task.model_copy(update={"reported": None}) for task in site.tasks if not task.corrective][:500]
    rates = (Asset(id=skill, weight=6, mtbf=33, defaults=TaskFields(skill=skill, duration=95)) for skill in SKILLS)
    breakdowns = [task for task in site.tasks if task.corrective][:15]
    site = site.with_(tasks=tuple(backlog), assets=tuple(rates))
    for label, own in (("off", _with_policy(site, look_ahead=False)), ("on", site)):
        filed = SiteFiled(kind="site", site=own, received=0)
        state = decide(SiteState.empty(own, 0), [filed], 0, Effort(iterations=500_000), evaluators=False).state
        spent = [_time_round(state, task) for task in breakdowns]
        yield label, *(f"{1000 * median(column):.0f} ms" for column in zip(*spent, strict=True))


def _time_round(state: SiteState, task: Task) -> list[float]:
    data = {"task": task.id, "skill": task.skill, "duration": list(task.duration), "weight": task.weight}
    event = {"id": task.id, "source": "benchmark", "type": "breakdown.reported", "data": data}
    events = read_events(event, state.site, state.site.clock.instant(1))
    inquiry = Inquiry(kind="inquiry", id="last", expires=2, task=state.schedule.option.assignments[-1].task)
    marks, effort = [time.process_time()], Effort(iterations=5000)
    turn = decide(state, [EventsAccepted(kind="events", events=tuple(events))], 1, effort)
    marks.append(time.process_time())
    evaluate(turn.candidates)
    marks.append(time.process_time())
    decide(state, [inquiry], 0, effort)
    return [after - before for before, after in pairwise([*marks, time.process_time()])]


PARTS = {part.__name__: part for part in (strategies, look_ahead, calm, conditions, learning, promises, latency)}


def print_table(rows: Iterable[Row]) -> None:
    """As Markdown, a row as soon as it is known."""
    for number, row in enumerate(rows):
        print(f"| {' | '.join(map(str, row))} |" + ("" if number else f"\n{'|---' * len(row)}|"), flush=True)
    print()


def _beside(name: str, own: Measure, atc: Measure) -> Row:
    return (
        name,
        f"{own.penalty:,.0f}",
        f"{own.penalty / atc.penalty:.2f}",
        f"{own.reassigned:.2f}",
        f"{own.seconds:.1f}",
    )


def _with_policy(site: Site, **changes: float) -> Site:
    return site.with_(policy=site.policy.model_copy(update=changes))


def _released_by(site: Site, minute: float) -> Site:
    return site.with_(tasks=tuple(task for task in site.tasks if task.release and task.release.mean <= minute))


def _seeds(given: argparse.Namespace) -> range:
    return range(given.seed, given.seed + given.weeks)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", metavar="PART", help=f"any of {', '.join(PARTS)}; by default, all")
    parser.add_argument("--weeks", type=int, default=10, help="how many")
    parser.add_argument("--seed", type=int, default=1, help="of the first week")
    parser.add_argument("--sites", type=Path, help="a folder whose week-*.json take the place of the usual weeks")
    parser.add_argument("--strategy", help="only these, with commas")
    given = parser.parse_args()
    if unknown := set(given.parts) - PARTS.keys():
        parser.error(f"unknown parts: {', '.join(unknown)}")
    files = sorted(given.sites.glob("week-*.json"))[: given.weeks] if given.sites else []
    sites = [read_site(file.read_bytes(), now=MONDAY).with_(name=file.stem) for file in files]
    sites = sites or [week(seed) for seed in _seeds(given)]
    simulate(Scenario(sites[0], end=DAY / 24))
    for name in given.parts or PARTS:
        print_table(PARTS[name](sites, given))


if __name__ == "__main__":
    main()
