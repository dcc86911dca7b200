"""How the engine's speed and size change with threads, shifts and the size of a site, and how soon it starts."""

import json
import os
import re
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from datetime import UTC, datetime
from functools import partial
from pathlib import Path
from statistics import median

from numba import njit
from wrenchtime.engine.queues import kernels as queues

from benchmarks import generated
from benchmarks.instances import Document, Instance
from benchmarks.runs import Outcome, Run, run_all
from wrenchtime.domain import read_site
from wrenchtime.domain.plans import Situation
from wrenchtime.domain.site import Site
from wrenchtime.engine import chance, plan, timing
from wrenchtime.engine.solver import Budget, Problem

HEADER = ("what", "measured")

Row = tuple[str, str]

_VECTOR_ARITHMETIC = re.compile(r"\bv?(?:add|sub|mul|max|min|sqrt)pd\b|\bf(?:add|sub|mul|sqrt)\b.*\.2d")
"""On x86 and on ARM."""


def throughput() -> Iterator[Row]:
    plain, shifts = generated.backlog(24, 500), generated.backlog(24, 500, shifts=True)
    one, two, with_shifts = (
        _alone(document, 3, threads).moves_a_second for document, threads in ((plain, 1), (plain, 2), (shifts, 1))
    )
    yield "moves a second, 24 x 500", f"{one / 1e6:.1f} M"
    yield "the same on two threads", f"{two / 1e6:.1f} M, {two / one:.2f} times as many"
    yield "the same with shifts and breaks", f"{with_shifts / 1e6:.1f} M, {one / with_shifts:.2f} times fewer"


def size() -> Iterator[Row]:
    for technicians, tasks, seconds in ((100, 2000, 3), (500, 20_000, 30)):
        outcome = _alone(generated.backlog(technicians, tasks), seconds)
        measured = f"{outcome.whole_seconds:.1f} s in all, {outcome.moves_a_second / 1e6:.1f} M moves a second"
        yield f"{technicians} x {tasks:,} with a search of {seconds} s", f"{measured}, {outcome.peak_megabytes:.0f} MB"


def calls() -> Iterator[Row]:
    for technicians, tasks in ((25, 500), (100, 2000), (500, 20_000)):
        site = _site(generated.backlog(technicians, tasks))
        problem = Problem(site, Situation())
        whole = problem.search((), Budget(iterations=200 * tasks))[0]
        new = whole[tasks // 2].task
        rest = tuple(step for step in whole if step.task != new)
        steps = {
            "set-up": partial(Problem, site, Situation()),
            "one insertion": partial(problem.fit, rest, [new]),
            "scores with 1,000 runs": partial(problem.evaluate, [whole]),
        }
        times = (f"{name} {1000 * _seconds(step, 3):.0f} ms" for name, step in steps.items())
        yield f"{technicians} x {tasks:,}", ", ".join(times)
    for technicians, tasks in ((8, 150), (25, 500), (100, 2000)):
        site = _site(generated.backlog(technicians, tasks))
        yield f"`plan(seconds=1)`, {technicians} x {tasks:,}", f"{_seconds(partial(plan, site, seconds=1), 3):.2f} s"


def start() -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "plant.json"
        path.write_text(json.dumps(generated.plant(24, 300)))
        environment = os.environ | {"NUMBA_CACHE_DIR": folder}
        run = partial(subprocess.run, env=environment, check=True, capture_output=True)
        command = [Path(sys.executable).with_name("wrenchtime"), "plan", path, "--seconds", "1", "--json"]
        warm_up = [sys.executable, "-c", "from wrenchtime.engine.warmup import warm_up; warm_up(workforce=True)"]
        yield "`wrenchtime plan --seconds 1` on a plant, first time", f"{_seconds(partial(run, command), 1):.1f} s"
        yield "the same again", f"{_seconds(partial(run, command), 3):.2f} s"
        yield "compiling all other kernels", f"{_seconds(partial(run, warm_up), 1):.1f} s"
        yield "`wrenchtime --help`", f"{_seconds(partial(run, [command[0], '--help']), 3):.2f} s"


def vectors() -> Iterator[Row]:
    """A cached kernel does not show its machine code, so each is compiled again."""
    kernels = {"draws": chance._draw, "timing of lanes": timing.time_draft, "corners on the queues": queues.anneal}
    for name, kernel in kernels.items():
        options = {key: value for key, value in kernel.targetoptions.items() if key != "nopython"}
        fresh = njit(kernel.signatures[0], **options)(kernel.py_func)
        count = len(_VECTOR_ARITHMETIC.findall(fresh.inspect_asm(fresh.signatures[0])))
        yield f"vector arithmetic in the {name}", f"{count} instructions"


def _alone(document: Document, seconds: float, threads: int = 1) -> Outcome:
    return run_all([Run(Instance("generated", document, "cost", None), seconds, threads=threads)], cores=1)[0]


def _site(document: Document) -> Site:
    return read_site(document, now=datetime.now(UTC))


def _seconds(action: Callable[[], object], repeats: int) -> float:
    times = []
    for _ in range(repeats):
        began = time.perf_counter()
        action()
        times.append(time.perf_counter() - began)
    return median(times)


MEASURES = {"throughput": throughput, "size": size, "calls": calls, "start": start, "vectors": vectors}
