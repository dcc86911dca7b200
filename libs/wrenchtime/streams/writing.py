"""Sends the writes that somebody will be told are safe, and waits until the replicas have them.

WAIT speaks only for its own connection, so it goes out in one pipeline with the writes.
"""

import asyncio
from collections.abc import Sequence
from contextlib import suppress
from typing import Any

import redis.exceptions
from redis.asyncio.cluster import PipelineCommand

REPLICA_MILLISECONDS = 2000

Word = str | bytes | int
Command = Sequence[Word]

_ELSEWHERE = (redis.exceptions.AskError, redis.exceptions.ConnectionError, redis.exceptions.TimeoutError)


class NotReplicatedError(redis.exceptions.RedisError):
    def __init__(self, reached: int, wanted: int) -> None:
        super().__init__(f"the write reached {reached} replicas in time, and --replicas asks for {wanted}")


class Writer:
    def __init__(self, client: Any, replicas: int) -> None:
        self._client, self.replicas = client, replicas
        self._gathered: list[tuple[Command, asyncio.Future[Any]]] = []
        self._sending: set[asyncio.Task[None]] = set()

    @property
    def _wait(self) -> list[Command]:
        return [("WAIT", self.replicas, REPLICA_MILLISECONDS)] if self.replicas else []

    async def send(self, key: str, command: Command) -> Any:
        """The command's reply. `key` is one of those that it writes."""
        if not hasattr(self._client, "get_node_from_key"):
            reply, *waited = await self._with_the_others(command)
        elif self.replicas:
            reply, *waited = await self._on_one_node(key, command)
        else:
            return await self._client.execute_command(*command)
        for failure in (each for each in (reply, *waited) if isinstance(each, Exception)):
            raise failure
        if waited and waited[0] < self.replicas:
            raise NotReplicatedError(waited[0], self.replicas)
        return reply

    def _with_the_others(self, command: Command) -> asyncio.Future[Any]:
        """Those of one pass of the event loop share a round trip, a sync to disk and a wait. None is held back."""
        if not self._gathered:
            self._sending.add(task := asyncio.create_task(self._send_gathered()))
            task.add_done_callback(self._sending.discard)
        self._gathered.append((command, answer := asyncio.get_running_loop().create_future()))
        return answer

    async def _send_gathered(self) -> None:
        gathered, self._gathered = [each for each in self._gathered if not each[1].cancelled()], []
        pipeline = self._client.pipeline(transaction=False)
        for command in (*(command for command, _ in gathered), *self._wait):
            pipeline.execute_command(*command)
        try:
            replies = await pipeline.execute(raise_on_error=False)
        except Exception as error:
            replies = [error] * len(gathered)
        for (_, answer), reply in zip(gathered, replies, strict=False):
            if not answer.cancelled():
                answer.set_result((reply, *replies[len(gathered) :]))

    async def _on_one_node(self, key: str, command: Command) -> list[Any]:
        """A cluster's own pipeline would follow a redirection with the write, and leave the WAIT behind."""

        async def attempt() -> list[Any]:
            batch = [PipelineCommand(position, *each) for position, each in enumerate((command, *self._wait))]
            await self._client.get_node_from_key(key).execute_pipeline(batch)
            return [each.result for each in batch]

        with suppress(*_ELSEWHERE, redis.exceptions.RedisClusterException):
            if not isinstance((replies := await attempt())[0], _ELSEWHERE):
                return replies
        # An ordinary command makes the client look for the key's present master.
        await self._client.exists(key)
        return await attempt()
