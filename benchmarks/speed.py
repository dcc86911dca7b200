"""How the engine's speed and size change with threads, rules and the size of a site, and how soon it starts."""

import json
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from datetime import UTC, datetime
from functools import partial
from pathlib import Path
from statistics import median

from benchmarks import generated
from benchmarks.generated_plant import real_plant, works
from benchmarks.instances import Document, Instance
from benchmarks.runs import Outcome, Run, run_all
from wrenchtime.domain import read_site
from wrenchtime.domain.plans import Plan, Situation
from wrenchtime.domain.site import Site
from wrenchtime.engine import plan
from wrenchtime.engine.solver import Budget, Problem

HEADER = ("what", "measured")

Row = tuple[str, str]


def throughput() -> Iterator[Row]:
    one, two = (_alone(works(24, 300), 2, threads).moves_a_second for threads in (1, 2))
    yield "moves a second on two threads", f"{two / 1e6:.1f} M, {two / one:.2f} times as many as on one"
    for size in ((24, 300), (60, 1200)):
        usual, with_all = (_alone(site(*size), 2).moves_a_second for site in (works, real_plant))
        measured = f"{with_all / 1e6:.1f} M, {with_all / usual:.2f} of those on the same site without"
        yield f"moves a second with every rule of a plant, {size[0]} x {size[1]:,}", measured


def size() -> Iterator[Row]:
    for technicians, tasks, seconds in ((100, 2000, 3), (500, 20_000, 10)):
        outcome = _alone(works(technicians, tasks), seconds)
        measured = f"{outcome.whole_seconds:.1f} s in all, {outcome.moves_a_second / 1e6:.1f} M moves a second"
        yield (
            f"works, {technicians} x {tasks:,}, with a search of {seconds} s",
            f"{measured}, {outcome.peak_megabytes:.0f} MB",
        )


def calls() -> Iterator[Row]:
    for technicians, tasks in ((24, 300), (100, 2000), (500, 20_000)):
        site = _site(works(technicians, tasks))
        problem = Problem(site, Situation())
        whole = problem.search((), Budget(iterations=200 * tasks))[0]
        new = whole[tasks // 2].task
        rest = tuple(step for step in whole if step.task != new)
        steps = {
            "set-up": partial(Problem, site, Situation()),
            "one insertion": partial(_afresh, problem.fit, rest, [new]),
            "scores with 1,000 runs": partial(_afresh, lambda plan, problem=problem: problem.evaluate([plan]), whole),
        }
        times = (f"{name} {1000 * _seconds(step, 3):.0f} ms" for name, step in steps.items())
        yield f"works, {technicians} x {tasks:,}", ", ".join(times)
    for technicians, tasks in ((8, 150), (25, 500), (100, 2000)):
        site = _site(generated.backlog(technicians, tasks))
        yield f"`plan(seconds=1)`, {technicians} x {tasks:,}", f"{_seconds(partial(plan, site, seconds=1), 3):.2f} s"


def start() -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "plant.json"
        path.write_text(json.dumps(real_plant(24, 300)))
        environment = os.environ | {"NUMBA_CACHE_DIR": folder}
        run = partial(subprocess.run, env=environment, check=True, capture_output=True)
        command = [Path(sys.executable).with_name("wrenchtime"), "plan", path, "--seconds", "1", "--json"]
        warm_up = [sys.executable, "-c", "from wrenchtime.engine.warmup import warm_up; warm_up(makespan=True)"]
        yield (
            "`wrenchtime plan --seconds 1` on a plant with every rule, first time",
            f"{_seconds(partial(run, command), 1):.1f} s",
        )
        yield "the same again", f"{_seconds(partial(run, command), 3):.2f} s"
        yield "compiling the searches for a makespan", f"{_seconds(partial(run, warm_up), 1):.1f} s"
        yield "`wrenchtime --help`", f"{_seconds(partial(run, [command[0], '--help']), 3):.2f} s"


def _afresh(call: Callable[..., object], steps: Plan, *more: object) -> None:
    """A problem remembers the very plans that it has timed, so it is given a copy."""
    call((*steps,), *more)


def _alone(document: Document, seconds: float, threads: int = 1) -> Outcome:
    return run_all(
        [Run(Instance("generated", document, "cost", None), seconds, threads=threads, is_checked=False)], cores=1
    )[0]


def _site(document: Document) -> Site:
    return read_site(document, now=datetime.now(UTC))


def _seconds(action: Callable[[], object], repeats: int) -> float:
    times = []
    for _ in range(repeats):
        began = time.perf_counter()
        action()
        times.append(time.perf_counter() - began)
    return median(times)


MEASURES = {"throughput": throughput, "size": size, "calls": calls, "start": start}
