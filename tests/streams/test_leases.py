import asyncio

from tests.support.stored import PARTITION, in_background
from tests.support.waiting import eventually
from wrenchtime.streams.keys import PARTITIONS
from wrenchtime.streams.leases import FencedError, LeaseKeeper


async def idle(lease):
    lease.working.set()
    await asyncio.Future()


async def test_members_share_the_partitions_and_take_over_from_one_that_leaves(server):
    first, second = (LeaseKeeper(server, "planner", name, idle) for name in "ab")

    async with in_background(first.run()):
        await eventually(lambda: len(first.held) == 16)
        async with in_background(second.run()):
            await eventually(lambda: len(first.held) == len(second.held) == 8)
            assert {*first.held, *second.held} == set(PARTITIONS)
            await eventually(lambda: first.not_ready() is second.not_ready() is None)
        await eventually(lambda: len(first.held) == 16)


async def test_a_lease_is_not_taken_from_its_holder_but_is_from_its_own_earlier_life(server):
    client, own, other = await server.client(), PARTITIONS[0], PARTITIONS[1]
    await client.set(own.lease("planner"), f"a/{1:020}")
    await client.set(other.lease("planner"), f"b/{1:020}")
    keeper = LeaseKeeper(server, "planner", "a", idle)

    async with in_background(keeper.run()):
        await eventually(lambda: keeper.not_ready() == "it is still taking over 1 partitions")
        assert set(keeper.held) == set(PARTITIONS) - {other}


async def test_work_stops_when_its_lease_goes_to_another(server):
    keeper = LeaseKeeper(server, "planner", "a", idle)

    async with in_background(keeper.run()):
        await eventually(lambda: PARTITION in keeper.held)
        await (await server.client()).set(PARTITION.lease("planner"), "b/1")
        await eventually(lambda: PARTITION not in keeper.held)


async def test_work_that_fails_is_begun_again(server):
    failed = set()

    async def fails_once(lease):
        if lease.partition not in failed:
            failed.add(lease.partition)
            raise FencedError("refused")
        await idle(lease)

    keeper = LeaseKeeper(server, "planner", "a", fails_once)
    async with in_background(keeper.run()):
        assert await eventually(lambda: len(keeper.held) == len(failed) == 16)
