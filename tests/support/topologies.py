"""Real Redis servers in the shapes that plants run them. Each yields its URL and its processes."""

import re
from contextlib import ExitStack, contextmanager, suppress
from itertools import combinations

import redis

from tests.support.programs import free_port, need, running, self_signed
from tests.support.waiting import until

PASSWORD = "p4ss:w@rd"
IN_A_URL = "p4ss%3Aw%40rd"
DURABLE = ("--appendonly", "yes", "--appendfsync", "always")


@contextmanager
def _node(folder, *settings, port=None, first=()):
    port = port or free_port()
    (home := folder / str(port)).mkdir(exist_ok=True)
    common = ("--bind", "127.0.0.1", "--dir", home, "--save", "")
    with running(need("redis-server"), *first, "--port", port, *common, *settings, port=port) as process:
        yield port, process


@contextmanager
def plain(folder, *settings):
    with _node(folder, *settings) as (port, process):
        yield f"redis://127.0.0.1:{port}", [process]


@contextmanager
def with_password_and_tls(folder):
    (certificate, key), port = self_signed(folder), free_port()
    tls = (
        "--port",
        0,
        "--tls-port",
        port,
        "--tls-cert-file",
        certificate,
        "--tls-key-file",
        key,
        "--tls-auth-clients",
        "no",
    )
    with _node(folder, *DURABLE, *tls, "--requirepass", PASSWORD, port=port) as (_, process):
        yield f"rediss://:{IN_A_URL}@127.0.0.1:{port}?ssl_ca_certs={certificate}", [process]


@contextmanager
def cluster(folder):
    with Cluster(folder) as nodes:
        yield nodes.url, list(nodes.processes.values())


class Cluster(ExitStack):
    """Three masters, each with `replicas` of its own, that can be killed, started again and resharded."""

    def __init__(self, folder, replicas=0, settings=DURABLE):
        super().__init__()
        self._folder, self._replicas, self._settings = folder, replicas, settings
        self._buses = {free_port(): free_port() for _ in range(3 * (1 + replicas))}
        self.ports, self.processes = list(self._buses), {}
        self.url = f"redis://127.0.0.1:{self.ports[0]}"
        self.clients = {port: redis.Redis("127.0.0.1", port, protocol=2, socket_timeout=60) for port in self.ports}
        for client in self.clients.values():
            client.response_callbacks.clear()
            self.callback(client.close)

    def __enter__(self):
        with ExitStack() as on_failure:
            on_failure.callback(self.close)
            for index, port in enumerate(self.ports):
                self.start(port)
                self.ask(port, "CLUSTER", "SET-CONFIG-EPOCH", index + 1)
            for port, slots in zip(self.ports, ((0, 5460), (5461, 10922), (10923, 16383)), strict=False):
                self.ask(port, "CLUSTER", "ADDSLOTSRANGE", *slots)
            for port, other in combinations(self.ports, 2):
                self.ask(port, "CLUSTER", "MEET", "127.0.0.1", other, self._buses[other])
            until(self.is_whole)
            for index, port in enumerate(self.ports[3:]):
                self.ask(port, "CLUSTER", "REPLICATE", self.id_of(self.ports[index % 3]))
            until(self.is_settled)
            on_failure.pop_all()
        return self

    def start(self, port):
        own = ("--cluster-enabled", "yes", "--cluster-port", self._buses[port], "--repl-diskless-sync-delay", 0)
        quick = ("--cluster-node-timeout", 4000, "--cluster-replica-validity-factor", 0)
        fixed = ("--cluster-allow-replica-migration", "no")
        node = _node(self._folder, *self._settings, *own, *(quick + fixed) * bool(self._replicas), port=port)
        _, self.processes[port] = self.enter_context(node)

    def ask(self, port, *command):
        return self.clients[port].execute_command(*command)

    def id_of(self, port):
        return self.ask(port, "CLUSTER", "MYID")

    def is_whole(self):
        tables = [self.ask(port, "CLUSTER", "NODES") for port in self.ports]
        known = all(each.count(b"\n") == len(self.ports) and not re.search(b"handshake|fail", each) for each in tables)
        return known and all(b"cluster_state:ok" in self.ask(port, "CLUSTER", "INFO") for port in self.ports)

    def is_settled(self):
        """Whole, with every replica in step, and known as a replica to all."""
        with suppress(redis.ConnectionError):
            linked = sum(b"master_link_status:up" in self.ask(port, "INFO", "replication") for port in self.ports)
            known = {self.ask(port, "CLUSTER", "NODES").count(b"slave") for port in self.ports}
            return {linked} == known == {3 * self._replicas} and self.is_whole()
        return False

    def masters(self):
        return [port for port in self.ports if self.ask(port, "ROLE")[0] == b"master"]

    def replica_of(self, master):
        following = {port: self.ask(port, "ROLE") for port in self.ports}
        return next(port for port, role in following.items() if role[0] == b"slave" and role[2] == master)

    def master_of(self, key, asking=None):
        port = asking or self.ports[0]
        slot = self.ask(port, "CLUSTER", "KEYSLOT", key)
        return next(each[2][1] for each in self.ask(port, "CLUSTER", "SLOTS") if each[0] <= slot <= each[1])

    @contextmanager
    def moving(self, key):
        """Moves a key's slot to another master, as redis-cli does. Yields a function that moves some of its keys."""
        source, masters = self.master_of(key), self.masters()
        target, slot = masters[masters.index(source) - 1], self.ask(source, "CLUSTER", "KEYSLOT", key)

        def move(*keys):
            self.ask(source, "MIGRATE", "127.0.0.1", target, "", 0, 60_000, "KEYS", *keys)

        self.ask(target, "CLUSTER", "SETSLOT", slot, "IMPORTING", self.id_of(source))
        self.ask(source, "CLUSTER", "SETSLOT", slot, "MIGRATING", self.id_of(target))
        yield move
        while keys := self.ask(source, "CLUSTER", "GETKEYSINSLOT", slot, 200):
            move(*keys)
        for port in dict.fromkeys([target, source, *masters]):
            self.ask(port, "CLUSTER", "SETSLOT", slot, "NODE", self.id_of(target))
        until(lambda: {self.master_of(key, port) for port in self.ports} == {target})


@contextmanager
def with_a_replica(folder):
    """The first process is the master."""
    with (
        _node(folder, "--repl-diskless-sync-delay", 0) as (master, first),
        _node(folder, "--replicaof", "127.0.0.1", master) as (replica, second),
        redis.Redis("127.0.0.1", replica, protocol=2) as client,
    ):
        until(lambda: client.info("replication")["master_link_status"] == "up")
        yield f"redis://127.0.0.1:{master}", [first, second]


@contextmanager
def behind_a_sentinel(folder):
    """The first process is the master. A write that has been answered may not have reached the replica yet."""
    secured = (*DURABLE, "--requirepass", PASSWORD, "--masterauth", PASSWORD, "--repl-diskless-sync-delay", 0)
    with ExitStack() as stack:
        master, first = stack.enter_context(_node(folder, *secured))
        replica, second = stack.enter_context(_node(folder, *secured, "--replicaof", "127.0.0.1", master))
        client = stack.enter_context(redis.Redis(host="127.0.0.1", port=replica, password=PASSWORD, protocol=2))
        until(lambda: client.info("replication")["master_link_status"] == "up")
        (settings := folder / "sentinel.conf").write_text(
            f"sentinel monitor plant 127.0.0.1 {master} 1\n"
            f"sentinel auth-pass plant {PASSWORD}\n"
            "sentinel down-after-milliseconds plant 2000\n"
        )
        port, third = stack.enter_context(_node(folder, first=(settings, "--sentinel")))
        yield f"redis+sentinel://:{IN_A_URL}@127.0.0.1:{port}/plant", [first, second, third]
