"""A running center: from a breakdown to its webhook, and what it uses while nothing happens."""

import argparse
import random
import statistics
import tempfile
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import psutil

from benchmarks.generated import backlog
from tests.support.center import Process, SiteClient, event
from tests.support.receiver import Receiver
from tests.support.waiting import until

STAGES = {"search": "planner, up to the candidates", "evaluation": "evaluator", "turn": "planner, up to the orders"}
IDLE_SECONDS = 30


class Stopwatch(Receiver):
    """Notes when each task's first order arrives."""

    def __init__(self) -> None:
        super().__init__()
        self.arrived: dict[str, float] = {}
        self._news = threading.Condition()
        self.answer = self._note

    def _note(self, message: dict) -> int:
        with self._news:
            self.arrived.setdefault(message["subject"], time.perf_counter())
            self._news.notify_all()
        return 204

    def time_breakdown(self, site: SiteClient, task: str) -> float:
        began = time.perf_counter()
        site.post(urgent_breakdown(task))
        with self._news:
            assert self._news.wait_for(lambda: task in self.arrived, 120)
        return self.arrived[task] - began


def urgent_breakdown(task: str) -> dict:
    return event("breakdown.reported", task=task, skill="mechanical", duration=[20, 30, 45, 90], weight=50)


def live_site(technicians: int, tasks: int, receiver: Receiver, seed: int = 0) -> dict:
    return backlog(technicians, tasks, seed=seed) | {"origin": None, "channels": [receiver.channel()]}


@contextmanager
def running_center(*flags: str) -> Iterator[tuple[Process, Stopwatch]]:
    with tempfile.TemporaryDirectory() as folder, Stopwatch() as watch, Process(Path(folder), "up", *flags) as center:
        yield center, watch


def wait_until_drained(center: Process) -> None:
    while center.metric("queue_entries") or center.metric("planning_sites"):
        time.sleep(0.1)


def percentiles(seconds: list[float]) -> str:
    ordered = sorted(seconds)
    worst = ordered[-(-99 * len(ordered) // 100) - 1]
    return f"median {statistics.median(ordered) * 1000:.0f} ms, 99th percentile {worst * 1000:.0f} ms"


def latency(technicians: int, tasks: int, breakdowns: int) -> None:
    """Each breakdown is cancelled afterwards, so the site keeps its size. Pauses vary, so some meet a search."""
    luck, seconds, spent = random.Random(0), [], dict.fromkeys(STAGES, 0.0)
    with running_center() as (center, watch):
        site = center.site("plant", live_site(technicians, tasks, watch))
        until(lambda: site.get("schedule")["assignments"], 300)
        for number in range(breakdowns):
            wait_until_drained(center)
            before = {stage: center.metric(f"{stage}_seconds_sum") for stage in STAGES}
            time.sleep(luck.choice([0.1, 0.1, 0.1, 1.2]))
            seconds.append(watch.time_breakdown(site, f"X{number}"))
            spent = {stage: spent[stage] + center.metric(f"{stage}_seconds_sum") - before[stage] for stage in STAGES}
            site.report("task.cancelled", task=f"X{number}")
    print(f"{technicians} technicians, {tasks:,} tasks, {breakdowns} breakdowns: {percentiles(seconds)}")
    means = [f"{STAGES[stage]} {total / breakdowns * 1000:.0f}" for stage, total in spent.items()]
    rest = (sum(seconds) - sum(spent.values())) / breakdowns * 1000
    print(f"  mean ms: {'; '.join(means)}; intake, streams and notifier {rest:.0f}", flush=True)


def idle() -> None:
    with running_center() as (center, watch):
        center.site("plant", live_site(25, 500, watch))
        processes = [psutil.Process(center.process.pid), *center.children()]

        def share_of_a_core(seconds: float) -> float:
            before = sum(sum(each.cpu_times()[:2]) for each in processes)
            time.sleep(seconds)
            return (sum(sum(each.cpu_times()[:2]) for each in processes) - before) / seconds

        began = time.monotonic()
        until(lambda: share_of_a_core(2) < 0.3, 300)
        searched, share = time.monotonic() - began, share_of_a_core(IDLE_SECONDS)
        print(f"idle with 500 tasks, after searching on for {searched:.0f} s: {share:.1%} of a core")
        print(f"  memory of all processes: {sum(each.memory_info().rss for each in processes) / 2**20:.0f} MB")


MEASURES = {
    "floor": lambda: latency(2, 1, 20),
    "25x500": lambda: latency(25, 500, 100),
    "100x2000": lambda: latency(100, 2000, 15),
    "idle": idle,
}


def main(measures: dict, description: str | None) -> None:
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("--only", nargs="+", choices=list(measures), default=list(measures))
    for name in parser.parse_args().only:
        measures[name]()


if __name__ == "__main__":
    main(MEASURES, __doc__)
