"""The center under load: many events, many sites, more workers, a flood, a death, and a year of history."""

import itertools
import random
import signal
import tempfile
import threading
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path

import psutil
import redis

from benchmarks import live
from benchmarks.generated import backlog
from benchmarks.live import live_site, percentiles, running_center, urgent_breakdown, wait_until_drained
from tests.chaos import workload
from tests.support.center import Process, event
from tests.support.day import Day
from tests.support.waiting import until
from wrenchtime.cli.storage import embedded_server
from wrenchtime.domain.times import DAY
from wrenchtime.streams import states
from wrenchtime.streams.formats import entry_fields, pack
from wrenchtime.streams.keys import PARTITIONS, Partition


@contextmanager
def services(*names: str) -> Iterator[tuple[redis.Redis, list[Process]]]:
    with tempfile.TemporaryDirectory() as folder, embedded_server(Path(folder)) as (_, url), ExitStack() as stack:
        started = [stack.enter_context(Process(folder, "serve", name, "--redis", url)) for name in names]
        yield stack.enter_context(redis.from_url(url, protocol=2)), started


def seconds_to_drain(client: redis.Redis, queue: str, workers: list[Process], fill) -> float:
    """The workers are held still while the queue is filled."""
    for worker in workers:
        worker.process.send_signal(signal.SIGSTOP)
    fill()
    began = time.perf_counter()
    for worker in workers:
        worker.process.send_signal(signal.SIGCONT)
    for partition in PARTITIONS:
        until(lambda partition=partition: not client.xlen(partition.key(queue)), 600)
    return time.perf_counter() - began


def processor_seconds(workers: list[Process]) -> float:
    return sum(sum(psutil.Process(each.process.pid).cpu_times()[:2]) for each in workers)


def one_site_in_each_partition() -> list[str]:
    return list({Partition.of(name): name for name in map("s{}".format, range(500))}.values())


def planners() -> None:
    """Tasks that are reported, diagnosed, started and closed. With no evaluator, each planner settles its rounds."""
    for count in (1, 2):
        with services("intake", *["planner"] * count) as (client, (intake, *workers)):
            document = workload.site_file(None) | {"channels": []}
            sites = [intake.site(name, document) for name in one_site_in_each_partition()]
            until(lambda count=count, workers=workers: all(each.metric("leases") == 16 / count for each in workers))

            def fill(sites=sites):
                for site in sites:
                    site.post(list(itertools.islice(workload.events(site.name), 2000)))

            rate = 2000 * len(sites) / seconds_to_drain(client, "inbox", workers, fill)
            print(f"planners {count}: {rate:,.0f} events/s applied and committed", flush=True)
            if count == 2:
                began = time.perf_counter()
                workers[0].kill()
                until(lambda workers=workers: workers[1].metric("leases") == 16)
                print(f"  a killed planner's partitions were taken over in {time.perf_counter() - began:.1f} s")


def evaluators() -> None:
    jobs, day = [], Day(0, iterations=200_000, **backlog(25, 500) | {"origin": None}).at(0.5)
    day._watch = lambda _, turn: jobs.append(turn.candidates)
    day.post(urgent_breakdown("X"))
    fields, names = pack(jobs[0]), one_site_in_each_partition() * 30
    for count in (1, 2):
        with services(*["evaluator"] * count) as (client, workers):

            def fill(client=client):
                for name in names:
                    client.execute_command(
                        "XADD", Partition.of(name).key("candidates"), "*", *entry_fields(name, fields)
                    )

            before = processor_seconds(workers)
            rate = len(names) / seconds_to_drain(client, "candidates", workers, fill)
            spent = (processor_seconds(workers) - before) / len(names) * 1000
            twice = sum(each.metric("evaluations_total") for each in workers) - len(names)
            print(f"evaluators {count}: {rate:.1f} rounds/s of 500 tasks")
            print(f"  {spent:.0f} ms of processor time a round; {twice:.0f} rounds scored twice", flush=True)


def many_sites() -> None:
    """200 sites of 10 technicians and 60 tasks. Breakdowns come at random, 5 a second in all."""
    with running_center() as (center, watch):
        sites = [
            center.site(f"s{number}", live_site(10, 60, watch, number) | {"policy": {"notice": 60}})
            for number in range(200)
        ]
        wait_until_drained(center)
        luck, posted, due = random.Random(0), {}, time.perf_counter()
        for number in range(200):
            due += luck.expovariate(5)
            time.sleep(max(0, due - time.perf_counter()))
            posted[f"X{number}"] = time.perf_counter()
            luck.choice(sites).post(urgent_breakdown(f"X{number}"))
        until(lambda: posted.keys() <= watch.arrived.keys())
        print(f"200 sites, 5 breakdowns/s: {percentiles([watch.arrived[task] - at for task, at in posted.items()])}")
        memory = {name: center.child(name).memory_info().rss / 2**20 for name in ("planner", "server")}
        print(f"  memory: planner {memory['planner']:.0f} MB, server {memory['server']:.0f} MB", flush=True)


def flood() -> None:
    """A site's breakdowns, alone and while its neighbour in the partition is sent all that intake will take."""
    neighbour = next(name for name in map("s{}".format, range(999)) if Partition.of(name) == Partition.of("calm"))
    with running_center() as (center, watch):
        calm, flooded = (center.site(name, live_site(10, 60, watch)) for name in ("calm", neighbour))
        wait_until_drained(center)
        print(f"no flood: {percentiles([watch.time_breakdown(calm, f'A{number}') for number in range(15)])}")
        statuses, enough = [], threading.Event()

        def pour() -> None:
            while not enough.is_set():
                events = [event("task.updated", task=f"W{n % 60}", weight=n % 9) for n in range(1000)]
                statuses.append(center.http.post(f"{flooded.path}/events", json=events).status_code)
                time.sleep(1 if statuses[-1] == 503 else 0)

        (pouring := threading.Thread(target=pour)).start()
        seconds = [watch.time_breakdown(calm, f"B{number}") for number in range(15)]
        enough.set()
        pouring.join()
        print(f"beside a flood of {statuses.count(202)},000 events: {percentiles(seconds)}", flush=True)


def year() -> None:
    """One site on a virtual clock, with 20 tasks a day: the decision, and the serialising of its commit."""
    day = Day("06:00", iterations=200, evaluators=False, technicians=[{"id": f"T{number}"} for number in range(4)])
    for month in range(12):
        began = time.process_time()
        for number in range(month * 600, (month + 1) * 600):
            for kind, data in (
                ("breakdown.reported", {"duration": [20, 30, 60]}),
                ("task.started", {}),
                ("task.completed", {}),
            ):
                before, day.now = day.state, day.now + DAY / 60
                day.post(day.event(kind, task=f"W{number}", **data))
                list(states.changes(before, day.state))
        each = (time.process_time() - began) / 1800 * 1000
        day.notices, day.log, day.outcomes = [], [], {}
        stored = sum(len(command[-1]) for command in states.changes(None, day.state) if command[0] == "HSET")
        memory = psutil.Process().memory_info().rss / 2**20
        print(
            f"month {month + 1}: {each:.1f} ms an event; {stored / 2**20:.1f} MB stored; process {memory:.0f} MB",
            flush=True,
        )


MEASURES = {"planners": planners, "evaluators": evaluators, "sites": many_sites, "flood": flood, "year": year}

if __name__ == "__main__":
    live.main(MEASURES, __doc__)
