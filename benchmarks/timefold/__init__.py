"""Timefold Solver beside the engine, on the same sites and with the same time.

It needs a JDK and Timefold's jars: `pip install --no-deps timefold==1.24.0b0`.
"""

import importlib.metadata
import json
import math
import shutil
import subprocess
import tempfile
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from datetime import UTC, datetime
from itertools import accumulate
from pathlib import Path
from statistics import fmean

from benchmarks import generated
from benchmarks.generated_plant import works
from benchmarks.instances import Document, Instance
from benchmarks.quality import sample_site
from benchmarks.runs import Run, run_all
from wrenchtime.domain import read_site, spans
from wrenchtime.domain.site import Site
from wrenchtime.domain.times import WEEK
from wrenchtime.engine import score

HEADER = ("site", "Wrenchtime, 1 s", "10 s", "Timefold, 1 s", "10 s", "30 s")

_OUR_SECONDS, _PEER_SECONDS, _WARM_UP_SECONDS = (1, 10), (1, 10, 30), 3
_BACKLOG_TEMPERATURES = {(5, 50): 100, (8, 150): 200, (25, 500): 60, (100, 2000): 20}
_WORKS_TEMPERATURE = 1200
"""Where its annealing starts: for each site, the best of those that were tried."""
_LAID_OUT = (0.0, 12 * WEEK)
_NOT_DUE = (1e12,) * 4


def rows(sites: Path | None, cores: int) -> Iterator[tuple[str, ...]]:
    if not (jars := _jars()):
        print("\nTimefold is left out. It needs javac, and `pip install --no-deps timefold==1.24.0b0`.")
        return
    chosen = [
        (sample_site(sites, f"backlog-{people}x{tasks}", generated.backlog(people, tasks)), temperature)
        for (people, tasks), temperature in _BACKLOG_TEMPERATURES.items()
    ]
    chosen.append((one_each(sample_site(sites, "works-24x300", works(24, 300))), _WORKS_TEMPERATURE))
    with tempfile.TemporaryDirectory() as folder:
        subprocess.run(
            ["javac", "-proc:none", "-cp", jars, "-d", folder, Path(__file__).with_name("TimefoldPeer.java")],
            check=True,
        )

        def row(instance: Instance, temperature: float) -> tuple[str, ...]:
            ours = (fmean(x.value for x in run_all([Run(instance, seconds)], cores=1)) for seconds in _OUR_SECONDS)
            theirs = solve(instance, temperature, _PEER_SECONDS, f"{folder}:{jars}")
            return instance.name, *("no plan yet" if cost is None else f"{cost:,.0f}" for cost in (*ours, *theirs))

        with ThreadPoolExecutor(cores) as pool:
            yield from pool.map(row, *zip(*chosen, strict=True))


def one_each(instance: Instance) -> Instance:
    """Timefold gives each task to one list, so crews, equipment and `after` go. Shifts, travel and access stay."""

    def alone(task: Document) -> Document:
        kept = {
            name: value
            for name, value in task.items()
            if name not in ("crew", "needs", "one_skill_each", "equipment", "after")
        }
        return kept | ({"skill": task["needs"][0]["skill"]} if "needs" in task else {})

    document = instance.document | {"tasks": [alone(task) for task in instance.document["tasks"]]}
    return Instance(f"{instance.name}, one technician a task", document, "cost", None)


def solve(instance: Instance, temperature: float, times: tuple[float, ...], class_path: str) -> Iterator[float | None]:
    """Each from scratch, in a JVM that has been warmed up. The engine's scorer confirms each cost."""
    now = datetime(2026, 3, 2, tzinfo=UTC)
    site = read_site(instance.document, now=now)
    with tempfile.NamedTemporaryFile("w", suffix=".txt") as given:
        print(*_numbers(site), file=given, flush=True)
        runs = [f"{round(1000 * seconds)}:{seed}" for seed, seconds in enumerate((_WARM_UP_SECONDS, *times))]
        command = [
            "java",
            "-XX:+UseSerialGC",
            "-Xms1g",
            "-Xmx2g",
            "-cp",
            class_path,
            "TimefoldPeer",
            given.name,
            str(temperature),
        ]
        lines = subprocess.run([*command, *runs], check=True, capture_output=True, text=True).stdout.splitlines()
    for found in map(json.loads, lines[1:]):
        routes = {
            x.id: [site.tasks[task].id for task in route]
            for x, route in zip(site.technicians, found["routes"], strict=True)
        }
        (option,) = score(read_site(instance.document | {"plan": routes}, now=now)).options
        if not option.unplanned and not math.isclose(option.scores.cost, found["cost"], rel_tol=1e-5):
            raise AssertionError(
                f"{instance.name}: Timefold's cost is {found['cost']}, and the scorer's {option.scores.cost}"
            )
        yield None if option.unplanned else option.scores.cost


def _numbers(site: Site) -> Iterator[float]:
    """In the order that TimefoldPeer reads them."""
    skills = list(dict.fromkeys((task.skill, task.level) for task in site.tasks))
    places = list(dict.fromkeys([*map(site.location_of, site.tasks), *(each.base for each in site.technicians)]))
    accesses = list(dict.fromkeys([None, *map(site.access_of, site.tasks)]))
    yield from map(len, (site.technicians, site.tasks, skills, places, accesses))
    yield from (site.routes.minutes(start, end) for start in places for end in places)
    for each in site.technicians:
        yield places.index(each.base)
        yield from (pace * each.has(skill, level) for skill, level in skills for pace in each.pace(skill))
        for access in accesses:
            windows = [] if each.always_at_work and access is None else site.working_time(each, _LAID_OUT)
            windows = (
                (spans.intersection(windows, access.time(site.clock, _LAID_OUT)) or [(-2, -1)]) if access else windows
            )
            yield len(windows)
            yield from (*(start for start, _ in windows), *(end for _, end in windows))
            yield from accumulate(end - start for start, end in windows)
    for task in site.tasks:
        yield from (skills.index((task.skill, task.level)), places.index(site.location_of(task)))
        yield from (accesses.index(site.access_of(task)), site.weight_of(task), *task.duration)
        yield from (*(site.release_of(task) or (0,) * 4), *(site.due_of(task) or _NOT_DUE))


def _jars() -> str:
    try:
        files = importlib.metadata.files("timefold") if shutil.which("javac") else None
    except importlib.metadata.PackageNotFoundError:
        return ""
    return ":".join(
        str(x.locate()) for x in files or () if x.suffix == ".jar" and "python" not in x.name and "jpy" not in x.name
    )
