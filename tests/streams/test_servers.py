"""Outside servers in trouble: full, cut off from their replica, or moving a partition."""

import signal
from contextlib import asynccontextmanager

import pytest

from tests.streams.test_commits import BREAKDOWN, first_turn
from tests.support import topologies
from tests.support.center import event
from tests.support.stored import PARTITION, accept, filed_site, in_background, queued, take_lease
from tests.support.waiting import eventually
from wrenchtime.ledger.outputs import Notice
from wrenchtime.notifier.service import Notifier
from wrenchtime.streams import commits, states, writing
from wrenchtime.streams.formats import entry_fields, pack
from wrenchtime.streams.gauges import read_gauges
from wrenchtime.streams.keys import PARTITIONS, USUAL_PARTITIONS, Partition, site_key, use_partitions
from wrenchtime.streams.server import STORAGE_ERRORS, Server, UnfitServerError
from wrenchtime.streams.subscription import abandoned
from wrenchtime.streams.writing import NotReplicatedError


@asynccontextmanager
async def connected(url, **options):
    server = Server(url, **options)
    try:
        yield server
    finally:
        await server.close()


async def order_for(server, receiver):
    await filed_site(server, channels=[receiver.channel()])
    data = {"site": "plant", "revision": 1, "planned_start": "8", "planned_finish": "9"}
    notice = Notice(id="n", type="work_order.assigned", time="", subject="X", technician="T1", data=data, causes=())
    message = pack(commits.Delivery(channel="hook", notice=notice, received=None))
    return "XADD", PARTITION.key("orders"), "*", *entry_fields("plant", message)


async def test_a_service_that_starts_on_a_full_server_drains_it_and_the_gauges_say_that_it_is_full(tmp_path, receiver):
    with topologies.plain(tmp_path) as (url, _):
        async with connected(url) as server:
            await server.write(await order_for(server, receiver))
            assert not (await read_gauges(server)).full
            await (await server.client()).config_set("maxmemory", 1)

            async with in_background(Notifier(server, "test").run()):
                await eventually(lambda: receiver.received)
            assert (await read_gauges(server)).full


async def test_nothing_is_acknowledged_and_no_order_leaves_before_the_replica_has_it(tmp_path, receiver, monkeypatch):
    with topologies.with_a_replica(tmp_path) as (url, (_, replica)):
        async with connected(url, replicas=1) as server, connected(url) as hasty:
            order, client = await order_for(hasty, receiver), await hasty.client()
            replica.send_signal(signal.SIGSTOP)
            monkeypatch.setattr(writing, "REPLICA_MILLISECONDS", 20)
            await hasty.write(order)

            for _ in ("new", "a duplicate by now"):
                with pytest.raises(NotReplicatedError):
                    await accept(server, BREAKDOWN)

            async def notifier_has_waited_twice():
                return (await client.info("commandstats"))["cmdstat_wait"]["calls"] >= 4

            async with in_background(Notifier(server, "test").run()):
                await eventually(notifier_has_waited_twice)
                assert receiver.attempts == []
                monkeypatch.setattr(writing, "REPLICA_MILLISECONDS", 4000)
                replica.send_signal(signal.SIGCONT)
                await eventually(lambda: receiver.received)
            assert await accept(server, BREAKDOWN) == 0


async def test_no_commit_and_no_event_is_split_while_its_partition_moves(tmp_path):
    with topologies.Cluster(tmp_path) as cluster:
        async with connected(cluster.url) as server:
            turn, entries = await first_turn(server)
            await server.write(("XADD", PARTITION.key("orders"), "*", "an", "earlier order"))
            await server.write(("XADD", PARTITION.key("candidates"), "*", "an", "earlier job"))
            await server.write(("HSET", site_key("plant", "head"), "version", 0))
            lease, prepared = await take_lease(server), commits.prepare(None, 0, turn, entries)

            with cluster.moving(PARTITION.sites) as move:
                move(PARTITION.key("orders"))
                with pytest.raises(STORAGE_ERRORS):
                    await commits.commit(server, lease, prepared)
                with pytest.raises(STORAGE_ERRORS):
                    await accept(server, BREAKDOWN)

            assert (await states.fetch(server, "plant")).version == 0
            await commits.commit(server, lease, prepared)
            assert (len(await queued(server, "orders")), await accept(server, BREAKDOWN)) == (2, 1)


async def test_an_abandoned_entry_is_found_behind_any_number_that_are_in_good_hands(server):
    client, key = await server.client(), PARTITION.key("candidates")
    await server.write(*(("XADD", key, f"{number}-0", "n", number) for number in range(1, 51)))
    await client.xgroup_create(key, "evaluator", "0")
    await client.xreadgroup("evaluator", "evaluator", {key: ">"})
    await client.xclaim(key, "evaluator", "evaluator", 0, ["50-0"], idle=3_600_000)

    assert [entry.id for entry in await abandoned(server, PARTITION, "candidates", 1800)] == ["50-0"]


@pytest.fixture
def usual_partitions_afterwards():
    yield
    use_partitions(USUAL_PARTITIONS)


@pytest.mark.usefixtures("usual_partitions_afterwards")
async def test_the_number_of_partitions_is_fixed_by_whoever_creates_the_center(tmp_path):
    with topologies.plain(tmp_path) as (url, _):
        async with connected(url, partitions=64, creates=True) as first:
            await first.client()
        use_partitions(USUAL_PARTITIONS)

        async with connected(url, creates=True) as second:
            await second.client()
            assert (len(PARTITIONS), max(Partition.of(f"s{each}").number for each in range(500))) == (64, 63)
        with pytest.raises(UnfitServerError, match="created with 64 partitions, not 32"):
            await Server(url, partitions=32, creates=True).client()


async def test_a_center_from_before_the_setting_keeps_its_sixteen(server, server_url):
    await filed_site(server)
    await accept(server, event("breakdown.reported", task="X"))

    with pytest.raises(UnfitServerError, match="created with 16 partitions, not 64"):
        await Server(server_url, partitions=64, creates=True).client()
