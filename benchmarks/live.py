"""A running center: from a breakdown to its webhook, and what it uses while nothing happens."""

import argparse
import random
import statistics
import tempfile
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import UTC, datetime
from pathlib import Path

import psutil

from benchmarks.generated import backlog
from benchmarks.generated_plant import real_plant, works
from benchmarks.instances import Document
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
        self.count = 0
        self._news = threading.Condition()
        self.answer = self._note

    def _note(self, message: dict) -> int:
        with self._news:
            self.arrived.setdefault(message["subject"], time.perf_counter())
            self.count += 1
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


def settled(site: SiteClient) -> bool:
    """Whether the orders of the first hours have gone out."""
    first = sorted(site.get("schedule")["assignments"], key=lambda each: each["likely_start"])[:20]
    return bool(first) and all(each["status"] == "sent" for each in first if each["technicians"])


def percentiles(seconds: list[float]) -> str:
    ordered = sorted(seconds)
    worst = ordered[-(-99 * len(ordered) // 100) - 1]
    return f"median {statistics.median(ordered) * 1000:.0f} ms, 99th percentile {worst * 1000:.0f} ms"


def starting_now(document: Document) -> Document:
    """Its minutes count from the present. The dates of its rotas and holidays stay, and only shift who is at work."""
    return document | {"site": "plant", "origin": datetime.now(UTC).isoformat()}


def latency(label: str, document: Document, breakdowns: int) -> None:
    """Each breakdown is cancelled afterwards, so the site keeps its size. Pauses vary, so some meet a search."""
    luck, seconds, messages, spent = random.Random(0), [], [], dict.fromkeys(STAGES, 0.0)
    with running_center() as (center, watch):
        site = center.site("plant", starting_now(document) | {"channels": [watch.channel()]})
        until(lambda: settled(site), 300)
        for number in range(breakdowns):
            wait_until_drained(center)
            time.sleep(luck.choice([0.1, 0.1, 0.1, 1.2]))
            before, told = {stage: center.metric(f"{stage}_seconds_sum") for stage in STAGES}, watch.count
            seconds.append(watch.time_breakdown(site, f"X{number}"))
            wait_until_drained(center)
            spent = {stage: spent[stage] + center.metric(f"{stage}_seconds_sum") - before[stage] for stage in STAGES}
            messages.append(watch.count - told)
            site.report("task.cancelled", task=f"X{number}")
    print(f"{label}, {breakdowns} breakdowns: {percentiles(seconds)}")
    print(f"  messages for one: median {statistics.median(messages):g}, most {max(messages)}")
    means = [f"{STAGES[stage]} {total / breakdowns * 1000:.0f}" for stage, total in spent.items()]
    print(f"  mean ms, with the work after the order has left: {'; '.join(means)}", flush=True)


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
    "floor": lambda: latency("2 technicians, 1 task", backlog(2, 1), 20),
    "25x500": lambda: latency("backlog, 25 x 500", backlog(25, 500), 30),
    "works-24x300": lambda: latency("works, 24 x 300", works(24, 300), 30),
    "works-60x1200": lambda: latency("works, 60 x 1,200", works(60, 1200), 20),
    "plant-24x300": lambda: latency("plant with every rule, 24 x 300", real_plant(24, 300), 30),
    "plant-60x1200": lambda: latency("plant with every rule, 60 x 1,200", real_plant(60, 1200), 20),
    "100x2000": lambda: latency("backlog, 100 x 2,000", backlog(100, 2000), 15),
    "idle": idle,
}


def main(measures: dict, description: str | None) -> None:
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("--only", nargs="+", choices=list(measures), default=list(measures))
    for name in parser.parse_args().only:
        measures[name]()


if __name__ == "__main__":
    main(MEASURES, __doc__)
