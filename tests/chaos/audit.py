"""Holds what the feeder sent and the receiver got against the server's journal. It asks the services nothing."""

import json
import re
from collections import Counter, defaultdict
from functools import cache

from tests.support.rules import held_orders, schedule_violations
from wrenchtime.streams.states import ASSIGNMENTS, HASHES, Stored

_SITE_KEY = re.compile(rb"wt:\{p\d+\}:site:([^:]+):([a-z_]+)(?::(.*))?", re.DOTALL)
_OF_THE_PAST = ("closed", "jobs", "paces")


class Audit:
    def __init__(self):
        self.faults, self.plans = [], 0
        self._stored, self._applied, self._issued = Counter(), Counter(), defaultdict(list)
        self._sites = defaultdict(lambda: {part: {} for part in ("head", ASSIGNMENTS, *HASHES)})

    def read(self, transactions):
        for commands in transactions:
            replanned = {site for command in commands if (site := self._follow(command))}
            for site in replanned:
                self.plans += 1
                self.faults += [f"{site}: {fault}" for fault in schedule_violations(self.state(site, _OF_THE_PAST))]
        return self

    def state(self, site, without=()):
        hashes = {part: stored for part, stored in self._sites[site].items() if part not in without}
        return Stored(site, hashes.pop("head"), hashes).state()

    def check_events(self, accepted):
        """`accepted` holds the site and the event of everything that got a 202."""
        state = cache(self.state)
        for site, event in accepted:
            key = (site, event["id"])
            if (self._stored[key], self._applied[key]) != (1, 1):
                self.faults.append(
                    f"{site}: {event['id']} was stored {self._stored[key]} and applied {self._applied[key]} times"
                )
            elif task := event["data"].get("task"):
                record = state(site).record(task)
                if record is None or (event["type"] in ("task.completed", "task.cancelled") and not record.closed):
                    self.faults.append(f"{site}: {event['type']} {event['id']} has left no trace on {task}")

    def check_orders(self, received):
        """Everything issued arrived, under one id, and never after a later revision of its task."""
        first, newest, arrived = {}, {}, defaultdict(list)
        for event in (each for each in received if each["type"].startswith("work_order.")):
            data = event["data"]
            line = (data["site"], data["task"])
            if first.setdefault((*line, data["revision"]), event) != event:
                self.faults.append(f"{line}: revision {data['revision']} came in two forms")
            if data["revision"] < newest.get(line, 0):
                self.faults.append(f"{line}: revision {data['revision']} came after {newest[line]}")
            elif data["revision"] > newest.get(line, 0):
                newest[line] = data["revision"]
                arrived[data["site"]].append(event)
        for site in self._sites:
            if Counter(self._issued[site]) != Counter(event["id"] for event in arrived[site]):
                self.faults.append(
                    f"{site}: {len(self._issued[site])} orders were issued, and {len(arrived[site])} arrived"
                )
            self._check_held(site, held_orders((each["type"], each["data"]) for each in arrived[site]))
        return len(first)

    def _check_held(self, site, held):
        state = self.state(site, _OF_THE_PAST)
        planned = {
            task: set(each.technicians) for task, each in state.schedule.by_task.items() if state.open[task].order
        }
        if {task: set(crew) for task, crew in held.items() if task in state.open} != planned:
            self.faults.append(f"{site}: the orders that technicians hold are not the sent part of the plan")
        if state.open.keys() != state.schedule.tasks:
            self.faults.append(f"{site}: {state.open.keys() - state.schedule.tasks} are in no plan")

    def _follow(self, command):
        """Returns the site whose schedule the command writes."""
        name, key, *rest = [*command, b""][: max(2, len(command))]
        if name.upper() == b"XADD" and b"message" in rest:
            self._follow_message(key, rest[rest.index(b"site") + 1].decode(), rest[rest.index(b"message") + 1])
        if name.upper() not in (b"HSET", b"HDEL") or not (match := _SITE_KEY.fullmatch(key)):
            return None
        site, part, event_id = (each and each.decode() for each in match.groups())
        fields = dict(zip(rest[::2], rest[1::2], strict=True)) if name.upper() == b"HSET" else dict.fromkeys(rest)
        for field, value in fields.items():
            if part == "event":
                self._applied[site, event_id] += json.loads(value)["status"] in ("applied", "refused")
            elif (stored := self._sites[site].get(part)) is not None:
                stored.pop(field, None) if value is None else stored.update({field: value})
        return site if part == "head" and b"schedule" in fields else None

    def _follow_message(self, key, site, message):
        if key.endswith(b":inbox") and message.startswith(b'{"kind":"events"'):
            self._stored.update((site, event["id"]) for event in json.loads(message)["events"])
        elif key.endswith(b":orders") and (notice := json.loads(message)["notice"])["technician"]:
            self._issued[site].append(notice["id"])
        elif key.endswith(b":parked"):
            self.faults.append(f"{site}: a message was parked")
