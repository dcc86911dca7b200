"""Which program is the embedded server, and that a data folder moves between them."""

import shutil
from pathlib import Path

import pytest
import redis

from tests.support.center import ROOT, Process, SiteClient
from tests.support.programs import need
from tests.support.waiting import until
from wrenchtime.cli.main import main
from wrenchtime.cli.storage import embedded_server
from wrenchtime.streams import embedded, programs

WITH_A_VALKEY_DUMP = ROOT / "tests/data/format-1/data"


@pytest.fixture
def servers():
    debians = need("redis-server")
    if not programs.examine(debians).release.startswith("Redis 7"):
        pytest.skip("needs a redis-server that is Redis 7, as Debian's is")
    return {"redis": debians, "fallback": programs.fallback()}


@pytest.fixture
def path(servers, tmp_path, monkeypatch):
    """The only folder on the PATH, and empty."""
    (folder := tmp_path / "bin").mkdir()
    monkeypatch.setenv("PATH", str(folder))
    return folder


def answering(file, version):
    file.write_text(f"#!/bin/sh\necho '{version}'\n")
    file.chmod(0o755)
    return file


def program_of(folder, named=None):
    with embedded_server(folder, named) as (child, _):
        return child.command[0]


def rewrite(client):
    client.bgrewriteaof()
    until(lambda: not any(map(client.info().get, ("aof_rewrite_scheduled", "aof_rewrite_in_progress"))))
    assert client.info()["aof_last_bgrewrite_status"] == "ok"


def everything(client):
    """Each key's content and expiry. Of a stream, also its last id, and what each group has read and not finished."""

    def stream(key):
        groups = [
            (group["name"], group["last-delivered-id"], client.xpending(key, group["name"]))
            for group in client.xinfo_groups(key)
        ]
        return client.xrange(key), client.xinfo_stream(key)["last-generated-id"], groups

    readers = {
        b"string": client.get,
        b"hash": client.hgetall,
        b"set": client.smembers,
        b"zset": lambda key: client.zrange(key, 0, -1, withscores=True),
        b"stream": stream,
    }
    lasting = (key for key in client.scan_iter() if b":lease:" not in key)
    return {key: (readers[client.type(key)](key), client.pexpiretime(key)) for key in lasting}


def journal(folder):
    return {file.name: file.read_bytes() for file in (folder / "appendonlydir").iterdir()}


def test_an_installed_valkey_comes_first_then_redis_then_the_fallback(servers, path, tmp_path):
    assert program_of(tmp_path / "data") == servers["fallback"]
    for name, program in (("redis-server", "redis"), ("valkey-server", "fallback")):
        (path / name).symlink_to(servers[program])
        assert program_of(tmp_path / "data") == str(path / name)
    assert program_of(tmp_path / "data", "redis-server") == str(path / "redis-server")


def test_an_installed_server_that_is_too_old_or_does_not_start_is_passed_over(servers, path, tmp_path, caplog):
    answering(path / "valkey-server", "Server v=7.2.5 sha=00000000:0")
    answering(path / "redis-server", "Redis server v=6.2.6 sha=00000000:0")
    caplog.set_level("INFO")

    assert program_of(tmp_path / "data") == servers["fallback"]

    assert "is Redis 6.2.6, and the center needs Redis 7.0 or later" in caplog.text
    assert f"Valkey 7.2.5 ({path}/valkey-server) says: nothing" in caplog.text


def test_with_no_server_at_all_the_error_says_what_to_install(path, tmp_path, monkeypatch, capsys):
    monkeypatch.setattr(programs, "fallback", lambda: None)
    shutil.copytree(WITH_A_VALKEY_DUMP, tmp_path / "data")

    assert main(["status", "--data", str(tmp_path / "data")]) == 2
    assert "install Redis 7.0 or later, or Valkey, or give --redis URL" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("version", "cause"),
    [
        (None, "--server mine is not a program on the PATH"),
        ("Redis server v=6.2.6 sha=0", "is Redis 6.2.6, and the center needs Redis 7.0 or later, or Valkey"),
        ("postgres (PostgreSQL) 17.2", "does not answer --version as valkey-server and redis-server do"),
    ],
)
def test_a_named_server_that_is_unfit_is_refused_and_no_other_is_run(path, tmp_path, version, cause):
    if version:
        answering(path / "mine", version)

    center = Process(tmp_path, "up", WRENCHTIME_SERVER="mine").start()

    assert (center.process.wait(60), cause in center.log()) == (2, True)
    assert not embedded.holds_data(tmp_path / "wrenchtime-data")


@pytest.mark.parametrize(("writer", "reader"), [("redis", "fallback"), ("fallback", "redis")])
def test_a_folder_moves_whole_between_servers_with_its_journal_rewritten(
    servers, writer, reader, tmp_path, receiver, compiled
):
    folder = tmp_path / "wrenchtime-data"
    with (
        Process(tmp_path, "up", "--server", servers[writer]) as center,
        redis.from_url(embedded.url_of(folder)) as client,
    ):
        assert f"the server is {programs.examine(servers[writer])}, with its data in" in center.log()
        plant = center.site("plant", {"technicians": [{"id": "T1"}], "channels": [receiver.channel()]})
        before = plant.report("breakdown.reported", task="before", duration=30)
        receiver.wait_for("before")
        # Its order is read and never finished, as nobody takes it.
        deaf = center.site("deaf", {"technicians": [{"id": "T1"}], "channels": [{"id": "c", "url": center.url}]})
        deaf.report("breakdown.reported", task="unheard", duration=30)
        until(lambda: center.metric("delivery_retries_total"))
        rewrite(client)
        plant.report("breakdown.reported", task="after", duration=30)
        receiver.wait_for("after")

    with embedded_server(folder, servers[writer]) as (_, url), redis.from_url(url) as client:
        written = everything(client)
    for _ in ("as the writer left it", "as the reader rewrote it"):
        with embedded_server(folder, servers[reader]) as (_, url), redis.from_url(url) as client:
            assert everything(client) == written
            rewrite(client)

    with Process(tmp_path, "up", "--server", servers[reader]) as center:
        plant = SiteClient(center.http, "plant")
        assert plant.post(before) == {"accepted": 0, "duplicates": 1}
        plant.report("breakdown.reported", task="later", duration=30)
        assert plant.wait_until_planned("later").keys() == {"before", "after", "later"}
        until(lambda: center.metric("delivery_retries_total"))


def test_a_dump_is_opened_by_a_server_that_can_and_rewritten_for_all(servers, path, tmp_path):
    folder = Path(shutil.copytree(WITH_A_VALKEY_DUMP, tmp_path / "data"))
    (path / "redis-server").symlink_to(servers["redis"])

    with embedded_server(folder) as (child, url), redis.from_url(url) as client:
        assert child.command[0] == servers["fallback"]
        stored = everything(client)
        until(lambda: b".rdb" not in (folder / "appendonlydir/appendonly.aof.manifest").read_bytes())

    with embedded_server(folder) as (child, url), redis.from_url(url) as client:
        assert child.command[0] == str(path / "redis-server")
        assert everything(client) == stored != {}


def test_a_named_server_that_cannot_read_a_folder_leaves_it_as_it_was(servers, tmp_path, capsys):
    folder = Path(shutil.copytree(WITH_A_VALKEY_DUMP, tmp_path / "data"))

    assert main(["status", "--data", str(folder), "--server", servers["redis"]]) == 2

    said = capsys.readouterr().err
    assert ("cannot be opened" in said, "Leave --server out" in said, "--fix" in said) == (True, True, False)
    assert journal(folder) == journal(WITH_A_VALKEY_DUMP)


def test_a_server_that_would_skip_a_command_of_the_journal_is_not_used(servers, path, tmp_path):
    (path / "redis-server").symlink_to(servers["redis"])
    with embedded_server(tmp_path / "data") as (_, url), redis.from_url(url) as client:
        client.set("key", "old")
    (file,) = (tmp_path / "data").glob("appendonlydir/*.incr.aof")
    with file.open("ab") as end:
        # Only Valkey knows IFEQ.
        end.write(b"*5\r\n$3\r\nSET\r\n$3\r\nkey\r\n$3\r\nnew\r\n$4\r\nIFEQ\r\n$3\r\nold\r\n")

    with embedded_server(tmp_path / "data") as (_, url), redis.from_url(url) as client:
        assert client.get("key") == b"new"
