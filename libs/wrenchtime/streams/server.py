"""A connection to the server, be it one Redis, a cluster, or the master that sentinels name."""

import asyncio
import hashlib
from collections.abc import Iterable, Sequence
from contextlib import suppress
from functools import cache
from importlib.resources import files
from typing import Any

import redis.exceptions
from redis.asyncio.retry import Retry
from redis.backoff import ConstantBackoff, NoBackoff

from wrenchtime.streams.addresses import Address
from wrenchtime.streams.keys import PREFIX, USUAL_PARTITIONS, Partition, prefix_of, shared_key, use_partitions
from wrenchtime.streams.programs import NEEDED, is_too_old
from wrenchtime.streams.writing import Command as Command
from wrenchtime.streams.writing import Word as Word
from wrenchtime.streams.writing import Writer

STORAGE_ERRORS = (redis.exceptions.RedisError, redis.exceptions.RedisClusterException, OSError)
"""The server is away, full or failing over. Whether a write took effect is not known."""
PARTITION_COUNT_KEY = shared_key("partitions")

_WITH_SEVERAL_KEYS = ("DEL", "UNLINK", "EXISTS")


class UnfitServerError(redis.exceptions.RedisError):
    """Waiting will not help."""


class OldServerError(UnfitServerError):
    def __init__(self, version: str) -> None:
        super().__init__(f"it is Redis {version}, and the center needs {NEEDED}")


class Server:
    """It connects at first use, so that a service starts, and says that it is not ready, while the server is away."""

    def __init__(self, url: str, *, replicas: int = 0, partitions: int | None = None, creates: bool = False) -> None:
        """A process that `creates` the center fixes its number of partitions, unless another already has."""
        self.address, self.replicas = Address.parse(url), replicas
        self._partitions, self._creates = partitions, creates
        self._clients: tuple[Any, Any] | None = None
        self._writer: Writer | None = None
        self._connecting = asyncio.Lock()

    async def client(self) -> Any:
        """Fails at once if the server is away."""
        return (self._clients or await self._connect())[0]

    async def reached(self) -> None:
        """Waits for the first connection, and so until `PARTITIONS` is known."""
        while True:
            with suppress(*STORAGE_ERRORS):
                await self.client()
                return
            await asyncio.sleep(0.2)

    async def patient_client(self) -> Any:
        """For blocking reads: it waits for the server to come back."""
        return (self._clients or await self._connect())[1]

    async def script(
        self,
        name: str,
        keys: Sequence[str],
        arguments: Iterable[Word] = (),
        commands: Sequence[Command] = (),
        *,
        replicated: bool = False,
    ) -> Any:
        """Runs one of the files in `scripts/`, on keys of one partition. `commands` follow its own arguments.

        If `replicated`, it returns only once the replicas have all that the script saw and wrote.
        """
        words = [*arguments, *flatten(commands)]
        keys = [*keys, *_keys_of(commands).difference(keys)] if commands else keys
        client = await self.client()
        return await _run(client, name, keys, words, self._writer if replicated else None)

    async def read(self, *commands: Command) -> list[Any]:
        """The raw replies to commands on keys of one partition, as of one moment."""
        replies: list[Any] = await self.script("read", [], commands=commands)
        return replies

    async def write(self, *commands: Command) -> None:
        """Commands on keys of one partition, all or none. It waits for the replicas."""
        await self.script("write", [], commands=commands, replicated=True)

    async def nodes(self) -> list[Any]:
        """The masters, for commands that name no key."""
        client = await self.client()
        if not hasattr(client, "get_primaries"):
            return [client]
        await client.initialize()
        primaries: list[Any] = client.get_primaries()
        return primaries

    async def close(self) -> None:
        clients, self._clients = self._clients or (), None
        for client in clients:
            await client.aclose()

    async def _connect(self) -> tuple[Any, Any]:
        async with self._connecting:
            if self._clients is None:
                # One retry replaces a connection that the server closed while it lay in the pool.
                once = Retry(NoBackoff(), 1, (redis.exceptions.ConnectionError,))
                async with self.address.client(once, cluster=False) as probe:
                    info = await probe.info()
                if "redis_version" in info and is_too_old(version := str(info["redis_version"])):
                    raise OldServerError(version)
                cluster = bool(info.get("cluster_enabled"))
                for_a_minute = Retry(ConstantBackoff(0.2), 300)
                client = self.address.client(once, cluster=cluster)
                try:
                    use_partitions(await self._count_partitions(client))
                except BaseException:
                    await client.aclose()
                    raise
                self._writer = Writer(client, self.replicas)
                self._clients = client, self.address.client(for_a_minute, cluster=cluster)
            return self._clients

    async def _count_partitions(self, client: Any) -> int:
        """A site's keys follow from the number, so it never changes. Format 1 did not store it."""
        if (stored := await client.get(PARTITION_COUNT_KEY)) is None:
            stored = self._partitions or USUAL_PARTITIONS
            if stored != USUAL_PARTITIONS and await _has_sites_of_format_1(client):
                stored = USUAL_PARTITIONS
            elif self._creates:
                stored = await _run(client, "setting", [PARTITION_COUNT_KEY], [stored], None)
        if self._partitions not in (None, count := int(stored)):
            raise UnfitServerError(f"its center was created with {count} partitions, not {self._partitions}")
        return count


async def _has_sites_of_format_1(client: Any) -> bool:
    has_sites = any([await client.exists(Partition(number).sites) for number in range(USUAL_PARTITIONS)])
    return has_sites and not await client.exists(PARTITION_COUNT_KEY)


async def _run(client: Any, name: str, keys: Sequence[str], arguments: Sequence[Word], writer: Writer | None) -> Any:
    """`prelude.lua` says what the added words are for. The server forgets scripts when it restarts."""
    prefix, (digest, source) = prefix_of(keys[0]), _script(name)
    mode = "replicated" if writer and writer.replicas else ""
    words = [len(keys) + 2, *keys, f"{prefix}changes", f"{prefix}absent", *arguments, mode]

    def send(*command: Word) -> Any:
        return writer.send(keys[0], command) if writer else client.execute_command(*command)

    try:
        return await send("EVALSHA", digest, *words)
    except redis.exceptions.NoScriptError:
        return await send("EVAL", source, *words)


def _keys_of(commands: Iterable[Command]) -> set[str]:
    named = (command[1:] if command[0] in _WITH_SEVERAL_KEYS else command[1:2] for command in commands)
    words = {word.decode() if isinstance(word, bytes) else str(word) for words in named for word in words}
    return {word for word in words if word.startswith(f"{PREFIX}:")}


def flatten(commands: Iterable[Command]) -> list[Word]:
    """Commands as a script takes them: each one after its length."""
    words: list[Word] = []
    for command in commands:
        words.append(len(command))
        words += command
    return words


def pairs(reply: Sequence[bytes]) -> dict[bytes, bytes]:
    """A hash, or the fields of a stream entry, from a raw reply."""
    return dict(zip(reply[::2], reply[1::2], strict=True))


@cache
def _script(name: str) -> tuple[str, bytes]:
    folder = files(__package__) / "scripts"
    shebang, body = (folder / f"{name}.lua").read_bytes().split(b"\n", 1)
    source = b"\n".join([shebang, (folder / "prelude.lua").read_bytes(), body])
    return hashlib.sha1(source, usedforsecurity=False).hexdigest(), source
