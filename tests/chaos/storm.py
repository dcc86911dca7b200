"""Feeds a center while its processes are killed at random, then audits it."""

import itertools
import random
import signal
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from typing import NamedTuple

import httpx
import psutil

from tests.chaos import journal, workload
from tests.chaos.audit import Audit
from tests.support.center import Process
from tests.support.receiver import Receiver
from tests.support.waiting import until

VICTIMS = ("intake", "planner", "evaluator", "notifier", "server", "up")
LONGEST_BATCH = 40
REPEATS = 0.1
PATIENCE = 600


class Report(NamedTuple):
    events: int
    repeats: int
    kills: Counter
    plans: int
    orders: int
    redeliveries: int
    faults: list[str]


def storm(folder, *, events, sites, kills, seed):
    """The seed fixes the events and the order of the victims. Where in its work each one dies is up to the machine."""
    luck, data, kept = random.Random(seed), folder / "wrenchtime-data", folder / "journal"
    victims = [name for _ in range(0, kills, len(VICTIMS)) for name in luck.sample(VICTIMS, len(VICTIMS))][:kills]
    center = Process(folder, "up", "--search-seconds", "0.005", "--log-level", "warning")
    with Receiver() as receiver, center, ThreadPoolExecutor(1) as keeper:
        keeping = keeper.submit(_keep_journal, data, kept, stopped := [])
        try:
            feeder = _Feeder(center, luck, sites, receiver.channel())
            for done, victim in enumerate(victims, start=1):
                # Some of each share is still on its way through the services when the blow falls.
                feeder.feed_up_to(events * (done - 0.3) / (kills + 1))
                until(lambda: center.is_ready() and center.metric("queue_entries", queue="inbox") < 200, PATIENCE)
                feeder.feed_up_to(events * done / (kills + 1))
                time.sleep(luck.uniform(0, 0.2))
                _kill(center, victim)
            feeder.feed_up_to(events)
            until(lambda: center.is_ready() and _is_at_rest(center, sites), PATIENCE, center.log)
            _stop_with_orders_delivered(center)
        finally:
            stopped.append(True)
        keeping.result()

    audit = Audit().read(journal.transactions(kept))
    audit.check_events(feeder.accepted)
    orders = audit.check_orders(receiver.received)
    faults = audit.faults + ["a service logged a traceback"] * ("Traceback" in center.log())
    return Report(
        len(feeder.accepted),
        feeder.repeats,
        Counter(victims),
        audit.plans,
        orders,
        len(receiver.received) - orders,
        faults,
    )


class _Feeder:
    """Sends each request until it gets a 202, as a CMMS would, and some again after that."""

    def __init__(self, center, luck, sites, channel):
        self.accepted, self.repeats, self._center, self._luck = [], 0, center, luck
        self._sources = {f"site-{number}": workload.events(luck.random()) for number in range(sites)}
        for name in self._sources:
            center.site(name, workload.site_file(channel))

    def feed_up_to(self, total):
        while (left := int(total) - len(self.accepted)) > 0:
            name = self._luck.choice(list(self._sources))
            batch = list(itertools.islice(self._sources[name], min(left, self._luck.randint(1, LONGEST_BATCH))))
            self._send(name, batch)
            self.accepted += [(name, event) for event in batch]
            if self._luck.random() < REPEATS:
                name, event = self._luck.choice(self.accepted)
                assert self._send(name, [event] * 2) == {"accepted": 0, "duplicates": 2}
                self.repeats += 2

    def _send(self, name, batch):
        def attempt():
            with suppress(httpx.TransportError):
                reply = self._center.http.post(f"/v1/sites/{name}/events", json=batch)
                assert reply.status_code in (202, 503), reply.text
                return reply.is_success and reply.json()
            return None

        return until(attempt, PATIENCE)


def _kill(center, victim):
    if victim == "up":
        center.kill()
        center.start()
    else:
        with suppress(psutil.NoSuchProcess):
            until(lambda: center.child(victim)).kill()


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


def _keep_journal(data, kept, stopped):
    while not stopped:
        journal.keep(data, kept)
        time.sleep(0.1)
    journal.keep(data, kept)
