"""A real center as its users meet it: the `wrenchtime` command, and HTTP."""

import itertools
import os
import signal
import subprocess
import sys
from contextlib import suppress
from pathlib import Path

import httpx
import psutil
from prometheus_client.parser import text_string_to_metric_families

from tests.support.programs import free_port
from tests.support.waiting import until

ROOT = Path(__file__).parents[2]
EXAMPLES = ROOT / "examples"
WRENCHTIME = (sys.executable, "-m", "wrenchtime.cli")
FIRST_START = 400
"""Seconds. It may have to compile."""

_ids = itertools.count(1)


def environment(**more):
    return {name: value for name, value in os.environ.items() if not name.startswith("WRENCHTIME_")} | more


def wrenchtime(*arguments, **options):
    """Runs a command to its end."""
    options = {"capture_output": True, "text": True, "env": environment(), "timeout": FIRST_START} | options
    return subprocess.run([*WRENCHTIME, *map(str, arguments)], check=False, **options)


def event(type_, /, **data):
    return {"id": f"e{next(_ids)}", "source": "test", "type": type_, "data": data}


class Process:
    """`wrenchtime up` or `wrenchtime serve`, with a client for its port."""

    def __init__(self, folder, *arguments, command=WRENCHTIME, token=None, trust=None, **variables):
        """With `trust`, a context that knows its certificate, it is spoken to in HTTPS."""
        self.folder, self.port = Path(folder), free_port()
        self.url, self.log_file = f"http{'s' * bool(trust)}://127.0.0.1:{self.port}", self.folder / f"{self.port}.log"
        self._command = [*map(str, (*command, *arguments)), "--port", str(self.port)]
        self._environment = environment(**variables, **({"WRENCHTIME_ADMIN_TOKEN": token} if token else {}))
        headers = {"Authorization": f"Bearer {token}"} if token else {}
        self.http = httpx.Client(base_url=self.url, headers=headers, timeout=40, trust_env=False, verify=trust or False)
        self.process = None

    def __enter__(self):
        try:
            return self.start().wait_until_ready()
        except BaseException:
            self.kill()
            raise

    def __exit__(self, failure, *_):
        self.kill()
        self.http.close()
        if failure:
            print(self.log()[-6000:])

    def start(self):
        with self.log_file.open("ab") as log:
            self.process = subprocess.Popen(
                self._command, cwd=self.folder, env=self._environment, stdout=log, stderr=log
            )
        return self

    def wait_until_ready(self):
        until(lambda: self.process.poll() is not None or self.is_ready(), FIRST_START, self.log)
        assert self.process.poll() is None, self.log()
        return self

    def is_ready(self):
        with suppress(httpx.HTTPError):
            return self.http.get("/readyz").is_success
        return False

    def kill(self):
        children = self.children()
        self.process.kill()
        self.process.wait()
        until(lambda: not any(map(is_alive, children)))

    def stop(self, how=signal.SIGINT):
        self.process.send_signal(how)
        return self.process.wait(60)

    def children(self):
        return psutil.Process(self.process.pid).children() if self.process.poll() is None else []

    def child(self, word):
        """The child of `up` that has a word, such as `planner`, in its command; None while it is dead."""
        for child in self.children():
            with suppress(psutil.Error):
                if word in child.cmdline() or (word == "server" and child.name().endswith("-server")):
                    return child
        return None

    def log(self):
        return self.log_file.read_text(errors="replace")

    def metric(self, name, **labels):
        samples = (
            each for family in text_string_to_metric_families(self.http.get("/metrics").text) for each in family.samples
        )
        return sum(
            each.value
            for each in samples
            if each.name == f"wrenchtime_{name}" and labels.items() <= each.labels.items()
        )

    def site(self, name, document):
        return SiteClient(self.http, name).put(document)


def is_alive(process):
    with suppress(psutil.Error):
        return process.status() != psutil.STATUS_ZOMBIE
    return False


class SiteClient:
    def __init__(self, http, name):
        self.http, self.name, self.path = http, name, f"/v1/sites/{name}"

    def put(self, document):
        reply = self.http.put(self.path, json=document)
        assert reply.status_code == 202, reply.text
        return self

    def post(self, events):
        reply = self.http.post(f"{self.path}/events", json=events)
        assert reply.status_code == 202, reply.text
        return reply.json()

    def report(self, type_, /, **data):
        self.post(sent := event(type_, **data))
        return sent

    def get(self, route="", **query):
        reply = self.http.get(f"{self.path}/{route}".rstrip("/"), params=query)
        assert reply.status_code == 200, reply.text
        return reply.json()

    def planned(self):
        return {each["task"]: each for each in self.get("schedule")["assignments"]}

    def wait_until_planned(self, *tasks):
        until(lambda: self.planned().keys() >= set(tasks), what=lambda: f"{tasks} in {self.get('schedule')}")
        return self.planned()

    def wait_for_proposal(self):
        until(lambda: self.http.get(f"{self.path}/proposal").is_success)
        return self.get("proposal")
