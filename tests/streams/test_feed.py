import pytest
from prometheus_client import CollectorRegistry

from tests.support.stored import PARTITION, in_background, take_lease
from tests.support.waiting import eventually
from wrenchtime.streams.feed import feed
from wrenchtime.streams.leases import FencedError
from wrenchtime.streams.subscribers import PLANNER

KEY = PARTITION.key("inbox")


def fed(server, lease, receive):
    return feed(server, lease, PLANNER, receive, CollectorRegistry())


async def test_entries_that_an_earlier_holder_had_read_come_first_and_in_order(server):
    client, lease, seen = await server.client(), await take_lease(server), []
    await client.xgroup_create(KEY, "planner", "0", mkstream=True)
    for number in range(1200):
        await client.xadd(KEY, {"n": number})
    await client.xreadgroup("planner", "dead", {KEY: ">"}, count=700)

    async with in_background(fed(server, lease, lambda entry: seen.append(int(entry.text("n"))))):
        await client.xadd(KEY, {"n": 1200})
        await eventually(lambda: len(seen) > 1200)

    assert seen == list(range(1201))


async def test_an_entry_that_a_stale_reader_took_is_not_skipped(server):
    lease, seen = await take_lease(server), []
    take = ("XREADGROUP", "GROUP", "planner", "stale", "COUNT", 1, "STREAMS", KEY, ">")

    async with in_background(fed(server, lease, lambda entry: seen.append(entry.text("n")))):
        await lease.working.wait()
        await server.write(("XADD", KEY, "*", "n", "taken"), take, ("XADD", KEY, "*", "n", "next"))
        await eventually(lambda: len(seen) == 2)

    assert seen == ["taken", "next"]


async def test_a_deleted_group_ends_the_feed_so_that_it_is_begun_again(server):
    client, lease = await server.client(), await take_lease(server)

    async def lose_the_group():
        async with in_background(fed(server, lease, print)) as (task,):
            await lease.working.wait()
            await client.xgroup_destroy(KEY, "planner")
            await eventually(task.done)

    with pytest.raises(FencedError, match="group was deleted"):
        await lose_the_group()
