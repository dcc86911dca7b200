"""How near to the best known plans the engine and CP-SAT come in a given time."""

import csv
import json
from collections.abc import Iterator
from pathlib import Path
from statistics import fmean
from typing import NamedTuple

from benchmarks import generated, instances
from benchmarks.generated_plant import works
from benchmarks.instances import Instance
from benchmarks.runs import CP_SAT, Outcome, Run, run_all

HEADER = ("suite", "runs", "time", "mean value", "mean gap", "worst gap", "moves a second", "peak memory", "CP-SAT")

_WORKS_SECONDS = {(24, 300): {0.1: 8, 1: 8, 10: 4, 60: 2}, (60, 1200): {0.1: 4, 1: 4, 10: 4, 60: 2}}
"""And the seeds for each."""
_BACKLOG_SECONDS = {(5, 50): (0.2, 1), (8, 150): (1,), (25, 500): (1, 6), (100, 2000): (1, 10)}
_LONG_RUN = 60
_PUMA = Path(__file__).parents[1] / "examples" / "puma.json"
_PUMA_OPTIMUM = 3305.4


class Suite(NamedTuple):
    name: str
    instances: list[Instance]
    seconds: float
    seeds: int
    peer: bool = True


def suites(data: Path | None, sites: Path | None, full: bool) -> Iterator[Suite]:
    """Unless `full`, the larger public sets are sampled at even steps, and have fewer seeds."""
    for (technicians, tasks), times in _WORKS_SECONDS.items():
        site = sample_site(sites, f"works-{technicians}x{tasks}", works(technicians, tasks))
        yield from (Suite(site.name, [site], seconds, seeds, peer=False) for seconds, seeds in times.items())
    for (technicians, tasks), times in _BACKLOG_SECONDS.items():
        backlog = sample_site(sites, f"backlog-{technicians}x{tasks}", generated.backlog(technicians, tasks))
        yield from (Suite(backlog.name, [backlog], seconds, 4, peer=seconds == times[-1]) for seconds in times)
    plant = sample_site(sites, "plant-24x300", generated.plant(24, 300))
    yield Suite(plant.name, [plant], 2, 4, peer=False)
    yield Suite("puma", [Instance("puma", json.loads(_PUMA.read_text()), "makespan", _PUMA_OPTIMUM)], 1, 8)
    if data is None:
        return
    for name, every, seconds, step, seeds in (
        ("orlib_wt", instances.one_machine(data), 1, 5, 1),
        ("wtsds", instances.with_setups(data), 2, 1, 3),
        ("parallel_wt", instances.parallel_machines(data), 1, 7, 2),
        ("psplib-j30", instances.projects(data, "j30"), 1, 1, 1),
        ("psplib-j60", instances.projects(data, "j60"), 10, 3, 1),
        ("psplib-j120", instances.projects(data, "j120"), 10, 3, 1),
        ("jobshop", instances.job_shops(data), 10, 3, 1),
        ("fjsp_brandimarte", instances.flexible_shops(data), 10, 1, 1),
        ("mspsp", instances.multi_skill_projects(data), 3, 1, 1),
    ):
        yield Suite(name, list(every)[:: 1 if full else step], seconds, 3 if full else seeds, peer=name != "wtsds")


def sample_site(sites: Path | None, name: str, stand_in: instances.Document) -> Instance:
    if sites is None:
        return Instance(f"generated-{name}", stand_in, "cost", None)
    with (sites / "reference.csv").open() as file:
        best = {row["site"]: float(row["cost"]) for row in csv.DictReader(file)}
    return Instance(name, json.loads((sites / f"{name}.json").read_text()), "cost", best.get(f"{name}.json"))


class Yardstick:
    """The best known value of each instance. Where none is published, the best of two long runs of our own."""

    def __init__(self, cores: int) -> None:
        self._cores = cores
        self._own: dict[str, float] = {}

    def gap(self, instance: Instance, value: float) -> float:
        """In percent. A best value of 0 counts as 1."""
        best = instance.best
        if best is None:
            if instance.name not in self._own:
                outcomes = run_all([Run(instance, _LONG_RUN, seed) for seed in (100, 101)], self._cores)
                self._own[instance.name] = min(each.value for each in outcomes if each.value is not None)
            best = self._own[instance.name]
        return 100 * (value - best) / max(best, 1)


def measure(suite: Suite, yardstick: Yardstick, cores: int, peer_workers: int) -> tuple[str, ...]:
    """A row under `HEADER`. With no `peer_workers`, CP-SAT is left out."""
    runs = [Run(instance, suite.seconds, seed) for instance in suite.instances for seed in range(suite.seeds)]
    outcomes = run_all(runs, cores)
    gaps = _gaps(runs, outcomes, yardstick)
    return (
        suite.name,
        f"{len(suite.instances)} x {suite.seeds}",
        f"{suite.seconds:g} s",
        f"{fmean(each.value for each in outcomes):,.1f}" if len(suite.instances) == 1 else "",
        f"{fmean(gaps):.2f}%",
        f"{max(gaps):.2f}%",
        f"{fmean(each.moves_a_second for each in outcomes) / 1e6:.1f} M",
        f"{max(each.peak_megabytes for each in outcomes):.0f} MB",
        _peer(suite, yardstick, cores, peer_workers) if suite.peer and peer_workers else "",
    )


def _peer(suite: Suite, yardstick: Yardstick, cores: int, workers: int) -> str:
    runs = [Run(instance, suite.seconds, 0, CP_SAT, workers) for instance in suite.instances]
    outcomes = run_all(runs, cores)
    gaps = _gaps(runs, outcomes, yardstick)
    if not gaps:
        return "no plan"
    missing = f", no plan for {len(runs) - len(gaps)}" if len(gaps) < len(runs) else ""
    return f"{fmean(gaps):.2f}%, worst {max(gaps):.2f}%, in {fmean(each.seconds for each in outcomes):.1f} s{missing}"


def _gaps(runs: list[Run], outcomes: list[Outcome], yardstick: Yardstick) -> list[float]:
    pairs = zip(runs, outcomes, strict=True)
    return [yardstick.gap(run.instance, outcome.value) for run, outcome in pairs if outcome.value is not None]
