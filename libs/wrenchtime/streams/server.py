"""A connection to the server, be it one Redis, a cluster, or the master that sentinels name."""

import asyncio
import hashlib
from collections.abc import Iterable, Sequence
from functools import cache
from importlib.resources import files
from typing import Any

import redis.exceptions
from redis.asyncio.retry import Retry
from redis.backoff import ConstantBackoff, NoBackoff

from wrenchtime.streams.addresses import Address
from wrenchtime.streams.programs import NEEDED, is_too_old

Word = str | bytes | int
Command = Sequence[Word]

STORAGE_ERRORS = (redis.exceptions.RedisError, redis.exceptions.RedisClusterException, OSError)
"""The server is away, full or failing over. Whether a write took effect is not known."""


class OldServerError(redis.exceptions.RedisError):
    def __init__(self, version: str) -> None:
        super().__init__(f"it is Redis {version}, and the center needs {NEEDED}")


class Server:
    """It connects at first use, so that a service starts, and says that it is not ready, while the server is away."""

    def __init__(self, url: str) -> None:
        self.address = Address.parse(url)
        self._clients: tuple[Any, Any] | None = None
        self._connecting = asyncio.Lock()

    async def client(self) -> Any:
        """Fails at once if the server is away."""
        return (self._clients or await self._connect())[0]

    async def patient_client(self) -> Any:
        """For blocking reads: it waits for the server to come back."""
        return (self._clients or await self._connect())[1]

    async def script(self, name: str, keys: Sequence[str], arguments: Iterable[Word] = ()) -> Any:
        """Runs one of the files in `scripts/`. The server forgets scripts when it restarts."""
        client, (digest, source), words = await self.client(), _script(name), [*keys, *arguments]
        try:
            return await client.evalsha(digest, len(keys), *words)
        except redis.exceptions.NoScriptError:
            return await client.eval(source, len(keys), *words)

    async def read(self, *commands: Command) -> list[Any]:
        """The raw replies to commands on keys of one partition, as of one moment."""
        replies: list[Any] = await self.script("read", [str(commands[0][1])], flatten(commands))
        return replies

    async def write(self, *commands: Command) -> None:
        """Commands on keys of one partition, all or none."""
        await self.script("write", [str(commands[0][1])], flatten(commands))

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
                self._clients = (
                    self.address.client(once, cluster=cluster),
                    self.address.client(for_a_minute, cluster=cluster),
                )
            return self._clients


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
