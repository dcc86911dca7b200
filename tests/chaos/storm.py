"""Feeds a center while its processes are killed, and its server fills up, fails over and reshards. Then audits it."""

import itertools
import math
import random
import signal
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, suppress
from typing import NamedTuple

import httpx
import psutil

from tests.chaos import journal, workload
from tests.chaos.audit import Audit
from tests.chaos.servers import PATIENCE, Embedded
from tests.support.center import Process
from tests.support.receiver import Receiver
from tests.support.waiting import until
from wrenchtime.streams.keys import PARTITIONS, Partition

BLOWS = ("intake", "planner", "evaluator", "notifier", "up", "full server")
"""Each kind of server adds its own."""
LONGEST_BATCH = 200
REPEATS = 0.1
MORE_DIAGNOSES = 0.7
"""Closed tasks are kept for months, and a million events would otherwise close more than any site does in years."""


class Report(NamedTuple):
    events: int
    repeats: int
    blows: Counter
    plans: int
    orders: int
    redeliveries: int
    faults: list[str]


def storm(folder, *, events, sites, blows, seed, server=Embedded, kinds=None, minutes=math.inf, say=lambda _: None):
    """The seed fixes the events and the order of the blows. Where in its work each victim is, is up to the machine."""
    luck, kept, began = random.Random(seed), folder / "journal", time.monotonic()
    with Receiver() as receiver, server(folder, kept) as storage:
        kinds = kinds or (*BLOWS, *storage.blows)
        dealt = [name for _ in range(0, blows, len(kinds)) for name in luck.sample(kinds, len(kinds))][:blows]
        center = Process(folder, "up", "--search-seconds", "0.005", "--log-level", "warning", *storage.flags)
        with center:
            feeder = _Feeder(center, luck.random(), sites, receiver.channel())
            for done, blow in enumerate(dealt, start=1):
                feeder.feed_up_to(events * (done - 0.3) / (blows + 1))
                until(lambda: center.is_ready() and center.metric("queue_entries", queue="inbox") < 200, PATIENCE)
                # The rest of each share is being sent, or is on its way through the services, when the blow falls.
                with feeder.feeding_up_to(events * done / (blows + 1)) as site:
                    time.sleep(luck.uniform(0, 0.2))
                    _deal(blow, center, storage, site)
                say(f"{len(feeder.accepted):,} events, {len(receiver.received):,} deliveries, {blow}")
                if time.monotonic() - began > 60 * minutes:
                    events, dealt = len(feeder.accepted), dealt[:done]
                    break
            feeder.feed_up_to(events)
            until(lambda: center.is_ready() and _is_at_rest(center, sites), PATIENCE, center.log)
            _stop_with_orders_delivered(center)

    audit = Audit().read(journal.transactions(kept))
    audit.check_events(feeder.accepted)
    orders = audit.check_orders(receiver.received)
    faults = feeder.faults + audit.faults + ["a service logged a traceback"] * ("Traceback" in center.log())
    redeliveries = len(receiver.received) - orders
    return Report(len(feeder.accepted), feeder.repeats, Counter(dealt), audit.plans, orders, redeliveries, faults)


class _Feeder:
    """Sends each request until it gets a 202, as a CMMS would, and some again after that."""

    def __init__(self, center, seed, sites, channel):
        self.accepted, self.repeats, self.faults, self._center, self._luck = [], 0, [], center, random.Random(seed)
        self._sources = {
            f"site-{number}": workload.events(self._luck.random(), MORE_DIAGNOSES) for number in range(sites)
        }
        for name in self._sources:
            center.site(name, workload.site_file(channel))

    @contextmanager
    def feeding_up_to(self, total):
        """In the background. Yields the site that is fed the most meanwhile, for the blow to be aimed at."""
        aim = self._luck.choice(list(self._sources))
        with ThreadPoolExecutor(1) as pool:
            feeding = pool.submit(self.feed_up_to, total, aim)
            yield aim
            feeding.result()

    def feed_up_to(self, total, aim=None):
        """With an aim, a small share is spread over a second or so, to be under way when the blow falls."""
        longest = min(LONGEST_BATCH, max(1, (int(total) - len(self.accepted)) // 20)) if aim else LONGEST_BATCH
        while (left := int(total) - len(self.accepted)) > 0:
            name = aim if aim and self._luck.random() < 0.3 else self._luck.choice(list(self._sources))
            batch = list(itertools.islice(self._sources[name], min(left, self._luck.randint(1, longest))))
            self._send(name, batch)
            self.accepted += [(name, event) for event in batch]
            if self._luck.random() < REPEATS:
                name, event = self._luck.choice(self.accepted)
                if self._send(name, [event] * 2)["accepted"]:
                    self.faults.append(f"{name}: {event['id']} was taken as new when it was sent again")
                self.repeats += 2
            time.sleep(0.025 if longest < LONGEST_BATCH else 0)

    def _send(self, name, batch):
        def attempt():
            with suppress(httpx.TransportError):
                reply = self._center.http.post(f"/v1/sites/{name}/events", json=batch)
                assert reply.status_code in (202, 503), reply.text
                return reply.is_success and reply.json()
            return None

        return until(attempt, PATIENCE)


def _deal(blow, center, storage, site):
    match blow:
        case "up":
            center.kill()
            center.start()
        case "failover" | "resharding":
            getattr(storage, blow)(Partition.of(site).sites)
        case "full server":
            _fill_up(center, storage)
        case _:
            _kill(center, blow)


def _kill(center, victim):
    with suppress(psutil.NoSuchProcess):
        until(lambda: center.child(victim)).kill()


def _fill_up(center, storage):
    """A planner and a notifier that start on the full server must drain it."""

    def is_drained():
        working = center.metric("storage_full") and center.metric("leases") == 2 * len(PARTITIONS)
        return working and center.metric("queue_entries") == 0

    storage.set_maxmemory(1)
    for victim in ("planner", "notifier"):
        _kill(center, victim)
    until(is_drained, PATIENCE, center.log)
    storage.set_maxmemory(0)


def _is_at_rest(center, sites):
    """No queue holds anything, and no site has a task that still awaits its plan."""
    schedules = (center.http.get(f"/v1/sites/site-{number}/schedule").json() for number in range(sites))
    quiet = center.metric("queue_entries") == 0 and center.metric("planning_sites") == 0
    return quiet and not any(each["awaiting_approval"] for each in schedules) and center.metric("queue_entries") == 0


def _stop_with_orders_delivered(center):
    """A planner at rest searches on, and could issue orders just as the notifier stops. So it is stopped first."""
    planner = center.child("planner")
    planner.suspend()
    until(lambda: planner.status() == psutil.STATUS_STOPPED)
    until(lambda: center.metric("queue_entries", queue="orders") == 0, PATIENCE, center.log)
    center.process.send_signal(signal.SIGINT)
    planner.kill()
    center.process.wait(PATIENCE)
