"""The servers that a storm runs on. Each keeps, in a folder, the journal of every write that has counted."""

import itertools
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, suppress

import redis

from tests.chaos import journal
from tests.support.topologies import DURABLE, Cluster
from tests.support.waiting import until
from wrenchtime.streams.embedded import url_of

PATIENCE = 600


class Embedded(ExitStack):
    blows, flags = ("server",), ()

    def __init__(self, folder, kept):
        super().__init__()
        self._data, self._kept, self._stopped = folder / "wrenchtime-data", kept, False

    def __enter__(self):
        keeping = self.enter_context(ThreadPoolExecutor(1)).submit(self._keep_journal)
        self.callback(keeping.result)
        self.callback(setattr, self, "_stopped", True)
        return self

    def set_maxmemory(self, size):
        with redis.from_url(url_of(self._data), protocol=2) as client:
            client.config_set("maxmemory", size)

    def _keep_journal(self):
        while not self._stopped:
            journal.keep(self._data, self._kept)
            time.sleep(0.1)
        journal.keep(self._data, self._kept)


class Replicated(ExitStack):
    """A cluster of three masters with a replica each.

    A master that is killed comes back with nothing, so what only it had is lost for good. The journal is therefore
    pieced together from the survivors: after each blow, every master gives what it has had since the last.
    """

    blows = ("failover", "resharding")

    def __init__(self, folder, kept, replicas=1):
        super().__init__()
        self._folder, self._kept, self._replicas = folder, kept, replicas
        self._pieces, self._marks = itertools.count(1), itertools.count()

    def __enter__(self):
        # No journal is compacted, and no replica is dropped for falling behind.
        settings = (*DURABLE, "--auto-aof-rewrite-percentage", 0, "--client-output-buffer-limit", "replica 0 0 0")
        self._cluster = self.enter_context(Cluster(self._folder, replicas=1, settings=settings))
        self.flags = ("--redis", self._cluster.url, "--replicas", self._replicas)
        tags = (f"storm:{{{number}}}" for number in range(100))
        self._markers = list({self._cluster.master_of(key): key for key in tags}.values())
        self._kept.mkdir()
        self._last_mark = self._mark()
        self.push(lambda failure, *_: None if failure else self._keep_journal())
        return self

    def set_maxmemory(self, size):
        for port in self._cluster.masters():
            self._cluster.ask(port, "CONFIG", "SET", "maxmemory", size)

    def failover(self, key):
        """The replica is cut off for a moment first, so that the master dies with writes that nobody else has."""
        until(self._cluster.is_settled, PATIENCE)
        cluster, master = self._cluster, self._cluster.master_of(key)
        replica = cluster.replica_of(master)
        cluster.ask(replica, "CONFIG", "SET", "masterauth", "cut off")
        cluster.ask(master, "CLIENT", "KILL", "TYPE", "replica")
        time.sleep(0.3)
        cluster.processes[master].kill()
        cluster.processes[master].wait()
        cluster.ask(replica, "CONFIG", "SET", "masterauth", "")
        until(lambda: cluster.ask(replica, "ROLE")[0] == b"master", PATIENCE)
        for file in (self._folder / str(master) / "appendonlydir").iterdir():
            file.unlink()
        cluster.start(master)
        self._keep_journal()

    def resharding(self, key):
        until(self._cluster.is_settled, PATIENCE)
        source = self._cluster.master_of(key)
        with self._cluster.moving(key) as move:
            slot = self._cluster.ask(source, "CLUSTER", "KEYSLOT", key)
            # One at a time, the keys that a commit writes together part company.
            for each in self._cluster.ask(source, "CLUSTER", "GETKEYSINSLOT", slot, 20):
                with suppress(redis.ResponseError):
                    move(each)
                time.sleep(0.02)
        self._keep_journal(first=source)

    def _mark(self):
        """Writes a mark into each master's journal, and its replica's."""
        until(self._cluster.is_settled, PATIENCE)
        mark = f"mark {next(self._marks)} of the storm."
        for key in self._markers:
            self._cluster.ask(self._cluster.master_of(key), "SET", key, mark)
        return mark

    def _keep_journal(self, first=None):
        """A partition that has moved was written on `first` before it was on any other."""
        since, self._last_mark = self._last_mark, self._mark()
        for port in sorted(map(self._cluster.master_of, self._markers), key=lambda port: port != first):
            piece = journal.between(self._folder / str(port), since, self._last_mark)
            (self._kept / f"{next(self._pieces)}.aof").write_bytes(piece)
