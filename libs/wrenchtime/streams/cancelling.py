"""Cancellation that is not lost. A time-out in a client library can swallow one, and the task then runs on."""

import asyncio
from collections.abc import Coroutine
from typing import Any, TypeVar

T = TypeVar("T")


async def cancel(task: asyncio.Task[Any]) -> None:
    """Ends a task. It asks until it is heard."""
    while not task.done():
        task.cancel()
        await asyncio.wait([task], timeout=1)


class TaskGroup(asyncio.TaskGroup):
    """asyncio's own cancels each of its tasks once, and then waits for ever."""

    def create_task(self, coro: Coroutine[Any, Any, T], **options: Any) -> asyncio.Task[T]:  # type: ignore[override]
        return super().create_task(_insisting(coro), **options)


async def _insisting(coro: Coroutine[Any, Any, T]) -> T:
    work = asyncio.create_task(coro)
    try:
        await asyncio.wait([work])
    finally:
        await cancel(work)
        if not work.cancelled():
            # If its group is failing already, this fault goes no further, and must not be logged as overlooked.
            work.exception()
    return work.result()
