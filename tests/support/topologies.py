"""Real Redis servers in the shapes that plants run them. Each yields its URL and its processes."""

import subprocess
from contextlib import ExitStack, contextmanager

import redis

from tests.support.programs import free_port, need, running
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
    key, certificate, port = folder / "key.pem", folder / "certificate.pem", free_port()
    request = ["req", "-x509", "-newkey", "ec", "-pkeyopt", "ec_paramgen_curve:prime256v1", "-nodes", "-days", "2"]
    names = ["-subj", "/CN=localhost", "-addext", "subjectAltName=IP:127.0.0.1"]
    subprocess.run(
        [need("openssl"), *request, *names, "-keyout", key, "-out", certificate], check=True, capture_output=True
    )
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
    with ExitStack() as stack:
        buses = [free_port() for _ in range(3)]
        nodes = [
            stack.enter_context(_node(folder, *DURABLE, "--cluster-enabled", "yes", "--cluster-port", bus))
            for bus in buses
        ]
        clients = [stack.enter_context(redis.Redis(port=port, host="127.0.0.1", protocol=2)) for port, _ in nodes]
        for client, slots in zip(clients, ((0, 5460), (5461, 10922), (10923, 16383)), strict=True):
            client.execute_command("CLUSTER", "ADDSLOTSRANGE", *slots)
            client.execute_command("CLUSTER", "MEET", "127.0.0.1", nodes[0][0], buses[0])
        until(lambda: all(b"cluster_state:ok" in client.execute_command("CLUSTER", "INFO") for client in clients))
        yield f"redis://127.0.0.1:{nodes[0][0]}", [process for _, process in nodes]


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
