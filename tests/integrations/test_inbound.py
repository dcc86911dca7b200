"""The inbound stream, on a real server and on a real cluster."""

import json
import subprocess
import time
from contextlib import ExitStack

import pytest

from tests.integrations.accepted import accepted
from tests.integrations.examples import run
from tests.support.center import event, wrenchtime
from tests.support.programs import free_port, need, running
from tests.support.stored import PARTITION, filed_site, in_background, queued
from tests.support.waiting import eventually, until
from wrenchtime.intake.center import Center
from wrenchtime.intake.inbound import MOST_PARKED_FOR_A_TOPIC, STREAM, Inbound
from wrenchtime.streams import embedded, parking
from wrenchtime.streams.files import MOST_WAITING
from wrenchtime.streams.gauges import read_gauges
from wrenchtime.streams.keys import SHARED
from wrenchtime.streams.server import Server


def breakdown(task="A"):
    return event("breakdown.reported", task=task)


async def add(server, document, site="plant", entry_id="*", **more):
    body = document if isinstance(document, bytes) else json.dumps(document)
    await (await server.client()).xadd(STREAM, {"site": site, "event": body} | more, id=entry_id)


def intakes(server, count=1, retry_seconds=60):
    return in_background(*(Inbound(Center(server), retry_seconds).run() for _ in range(count)))


async def drained(server):
    async def is_empty():
        return not await queued(server, "inbound", SHARED)

    await eventually(is_empty)


async def test_an_entry_is_planned_by_a_running_center(center, plant):
    server = Server(embedded.url_of(center.folder / "wrenchtime-data"))

    await add(server, breakdown(), site=plant.name)
    await server.close()

    assert plant.wait_until_planned("A")


async def test_several_intakes_store_each_event_once_with_those_that_came_before_them(server):
    await filed_site(server)
    events = [breakdown(f"T{number}") for number in range(450)]
    for each in events:
        await add(server, each)

    async with intakes(server, 3):
        await add(server, events[:10])
        await drained(server)

    assert sorted(each["id"] for each in await accepted(server)) == sorted(each["id"] for each in events)


async def test_what_a_dead_intake_had_read_is_taken_over(server):
    await filed_site(server)
    client = await server.client()
    await add(server, breakdown())
    await client.xgroup_create(STREAM, "intake", "0")
    await client.xreadgroup("intake", "intake", {STREAM: ">"})

    async with intakes(server, retry_seconds=0):
        await drained(server)

    assert len(await accepted(server)) == 1


async def test_an_overloaded_sites_entries_wait_in_the_stream_and_hold_up_no_other_site(server):
    await filed_site(server)
    await filed_site(server, "other")
    client = await server.client()
    await client.hset(PARTITION.backlog, "plant", MOST_WAITING)
    await add(server, breakdown())
    await add(server, breakdown(), site="other")

    async with intakes(server, retry_seconds=0):
        await accepted(server, 1, "other")
        assert "plant" in [each.site for each in await queued(server, "inbound", SHARED)]
        await client.hset(PARTITION.backlog, "plant", 0)
        await drained(server)

    assert len(await accepted(server)) == 1


async def test_an_event_with_no_time_has_its_entrys_even_after_it_was_parked_and_sent_again(server, server_url):
    an_hour_ago = int(time.time() - 3600) * 1000
    await add(server, event("task.started", task="A"), entry_id=f"{an_hour_ago}-0")
    await add(server, event("task.paused", task="A"), entry_id=f"{an_hour_ago}-1")

    async with intakes(server):
        await drained(server)
        listed = json.loads(wrenchtime("parked", "list", "--json", "--redis", server_url).stdout)["parked"]
        site = await filed_site(server)
        for parked in reversed(await parking.all_parked(server)):
            await parking.send_again(server, parked)
        paused, started = await accepted(server, 2)

    assert [(each["queue"], "no site" in each["reason"]) for each in listed] == [("inbound", True)] * 2
    assert "task.started" in listed[0]["message"]
    assert site.clock.instant(started["time"]).timestamp() == pytest.approx(an_hour_ago / 1000, abs=0.01)
    assert started["time"] < paused["time"]


async def test_each_bad_entry_is_parked_whole_with_its_cause_and_the_sound_ones_around_it_are_stored(server):
    await filed_site(server)
    client = await server.client()
    await add(server, breakdown("first"))
    for body in (b"{", b"\xff", [breakdown(), event("task.started")], b" " * 2**21):
        await add(server, body, size=7)
    await client.xadd(STREAM, {"site": "plant", "data": "kept"})
    await client.xadd(STREAM, {"event": "{}"})
    await add(server, breakdown("last"))

    async with intakes(server):
        await drained(server)

    parked = await parking.all_parked(server)
    causes = [
        "not valid JSON",
        "not UTF-8",
        "data.task is required",
        "larger than 1 MB",
        'field "event"',
        'field "site"',
    ]
    assert [cause in each.reason for cause, each in zip(causes, parked, strict=True)] == [True] * 6
    assert (parked[4].entry.text("data"), (await read_gauges(server)).parked) == ("kept", 6)
    assert [each["data"]["task"] for each in await accepted(server)] == ["first", "last"]


async def test_a_sensor_that_sends_nothing_but_junk_cannot_fill_the_server(server, caplog):
    await filed_site(server, sources=[{"id": "s"}])
    for topic in ["noisy"] * (MOST_PARKED_FOR_A_TOPIC + 5) + ["quiet"]:
        await add(server, b"{", source="s", topic=topic)

    async with intakes(server):
        await drained(server)

    topics = [each.entry.text("topic") for each in await parking.all_parked(server)]
    assert topics == ["noisy"] * MOST_PARKED_FOR_A_TOPIC + ["quiet"]
    assert caplog.text.count("noisy keeps sending bad messages") == 1


@pytest.fixture
def cluster_url(tmp_path):
    program, cli, ports = need("redis-server"), need("redis-cli", "redis-server"), [free_port() for _ in range(3)]

    def ask(*words):
        return subprocess.run([cli, *map(str, words)], capture_output=True, text=True, check=True).stdout

    with ExitStack() as nodes:
        for port in ports:
            flags = ["--bind", "127.0.0.1", "--port", port, "--cluster-port", free_port(), "--cluster-enabled", "yes"]
            nodes.enter_context(running(program, *flags, "--cluster-config-file", port, port=port, cwd=tmp_path))
        ask("--cluster", "create", *(f"127.0.0.1:{port}" for port in ports), "--cluster-yes")
        until(lambda: all("cluster_state:ok" in ask("-p", port, "cluster", "info") for port in ports))
        yield f"redis://127.0.0.1:{ports[0]}"


async def test_on_a_cluster_the_example_is_parked_until_its_site_exists_and_then_stored(cluster_url):
    server = Server(cluster_url)
    run(["sh", "-e"], "xadd.sh", REDIS=cluster_url)
    client = await (await server.client()).initialize()
    assert client.get_node_from_key(STREAM) != client.get_node_from_key(PARTITION.sites)

    async with intakes(server, 2):
        (parked,) = await eventually(lambda: parking.all_parked(server))
        await filed_site(server)
        await parking.send_again(server, parked)
        await drained(server)

    assert [each["id"] for each in await accepted(server)] == ["4711"]
    await server.close()
