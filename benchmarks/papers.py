"""The methods of Marmier, Varnier and Zerhouni's two papers on the backlogs, beside the engine."""

import time
from collections.abc import Callable, Iterator
from datetime import UTC, datetime
from functools import partial
from pathlib import Path

from benchmarks import generated
from benchmarks.quality import sample_site
from tests.support.feasibility import violations
from wrenchtime.domain import read_site
from wrenchtime.domain.plans import Result
from wrenchtime.domain.site import Site
from wrenchtime.engine import plan
from wrenchtime.replay.strategy import plan_by

_STRATEGIES = ("wspt-h-edd", "kangaroo")
HEADER = ("backlog", "Wrenchtime", *(f"`{name}`" for name in _STRATEGIES))


def rows(sites: Path | None) -> Iterator[tuple[str, ...]]:
    for technicians, tasks in ((5, 50), (8, 150), (25, 500)):
        backlog = sample_site(sites, f"backlog-{technicians}x{tasks}", generated.backlog(technicians, tasks))
        site = read_site(backlog.document, now=datetime(2026, 3, 2, tzinfo=UTC))
        planners = [partial(plan, site, seconds=1), *(partial(plan_by, site, name) for name in _STRATEGIES)]
        yield backlog.name, *(_cost_and_time(site, each) for each in planners)


def _cost_and_time(site: Site, planner: Callable[[], Result]) -> str:
    began = time.perf_counter()
    best = planner().options[0]
    seconds = time.perf_counter() - began
    if faults := violations(site, best) + [f"{each.task} is unplanned" for each in best.unplanned]:
        raise AssertionError("; ".join(faults[:5]))
    return f"{best.scores.cost:,.0f} in {seconds:.1f} s"
