import asyncio
from contextlib import suppress

from wrenchtime.streams.cancelling import TaskGroup


async def test_a_group_ends_a_task_that_swallowed_its_cancellation():
    began = asyncio.Event()

    async def hard_of_hearing():
        began.set()
        with suppress(asyncio.CancelledError):
            await asyncio.Future()
        await asyncio.Future()

    async def in_a_group():
        async with TaskGroup() as tasks:
            tasks.create_task(hard_of_hearing())

    group = asyncio.create_task(in_a_group())
    await began.wait()
    group.cancel()

    await asyncio.wait([group], timeout=60)
    assert group.cancelled()
