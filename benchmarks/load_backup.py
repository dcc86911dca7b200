"""A backup of a large center, and how long it keeps a writer waiting, beside that writer's waits with no backup.

python -m benchmarks.load_backup [EVENT_RECORDS]
"""

import itertools
import resource
import sys
import tempfile
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import redis

from tests.support.center import Process, event, wrenchtime
from wrenchtime.cli.storage import embedded_server
from wrenchtime.streams.keys import site_key

CLOSED_TASKS, HISTORY_LINES, STEP = 20_000, 20_000, 10_000
_FILL = """for n = ARGV[1], ARGV[2] do
  local outcome = '{"id":"' .. n .. '","source":"cmms","type":"task.updated","status":"applied"}'
  redis.call('HSET', KEYS[1] .. n, 'cmms', outcome)
  redis.call('EXPIRE', KEYS[1] .. n, 3000000)
end"""


def fill(client: redis.Redis, records: int) -> None:
    """All in one site, which is the hardest case. Its closed tasks and history are of the usual size, but filler."""
    for first in range(0, records, STEP):
        client.eval(_FILL, 1, site_key("plant", "event:"), first, min(records, first + STEP) - 1)
    with client.pipeline(transaction=False) as pipeline:
        for number in range(CLOSED_TASKS):
            pipeline.hset(site_key("plant", "closed"), f"W{number}", "x" * 3000)
        for _ in range(HISTORY_LINES):
            pipeline.xadd(site_key("plant", "history"), {"message": "x" * 200})
        pipeline.execute()


def longest_wait(post: Callable[[], object], is_over: Callable[[], bool]) -> str:
    waits = []
    while not is_over():
        began = time.perf_counter()
        post()
        waits.append(time.perf_counter() - began)
        time.sleep(0.005)
    return f"the longest of {len(waits):,} events took {max(waits) * 1000:.0f} ms"


def main(records: int = 1_000_000) -> None:
    with (
        tempfile.TemporaryDirectory() as folder,
        embedded_server(Path(folder)) as (_, url),
        redis.from_url(url, protocol=2, socket_timeout=60) as client,
        Process(folder, "serve", "intake", "--redis", url, "--log-level", "error") as intake,
    ):
        client.config_set("auto-aof-rewrite-percentage", 0)
        site, numbers, file = intake.site("plant", {}), itertools.count(), Path(folder, "backup")
        fill(client, records)

        def post() -> None:
            site.post(event("breakdown.reported", task=next(numbers)))

        post()
        quiet_until = time.monotonic() + 5
        print(f"with no backup, {longest_wait(post, lambda: time.monotonic() > quiet_until)}")
        client.config_set("slowlog-log-slower-than", 1000)
        client.config_set("slowlog-max-len", 100_000)
        client.slowlog_reset()
        with ThreadPoolExecutor(1) as pool:
            began, backup = time.perf_counter(), pool.submit(wrenchtime, "backup", file, "--redis", url)
            during = longest_wait(post, backup.done)
        assert backup.result().returncode == 0, backup.result().stderr
        seconds, peak = time.perf_counter() - began, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / 1024
        step = max((each["duration"] for each in client.slowlog_get(100_000)), default=1000) / 1000
        print(f"a backup of {records:,} event records: {seconds:.0f} s and {peak:,.0f} MB; {during}")
        print(f"the server's longest step took {step:.0f} ms", flush=True)

        began, restored = time.perf_counter(), wrenchtime("restore", file, "--data", Path(folder, "restored"))
        assert restored.returncode == 0, restored.stderr
        print(f"restoring it: {time.perf_counter() - began:.0f} s")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
