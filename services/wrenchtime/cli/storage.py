"""Gets a command to the server: an outside one, a running center's, or one started on the data folder."""

import asyncio
import socket
import sys
import time
from argparse import Namespace
from collections.abc import Awaitable, Callable, Iterator
from contextlib import contextmanager, nullcontext, suppress
from pathlib import Path

from wrenchtime.cli.children import Child, stop_all
from wrenchtime.domain.errors import Fault, InputError
from wrenchtime.streams import embedded
from wrenchtime.streams.embedded import EmbeddedServer
from wrenchtime.streams.formats import NewerFormatError
from wrenchtime.streams.server import STORAGE_ERRORS, Server

UNREACHABLE = 1


@contextmanager
def embedded_server(folder: Path) -> Iterator[tuple[Child, str]]:
    """The running process and its URL, once it has loaded its data."""
    server = EmbeddedServer(folder)
    # The server holds the lock too, so the folder stays locked for as long as anything writes to it.
    child = Child("the server", server.command(), descriptors=[server.lock])
    try:
        child.start()
        while not _answers(server.socket):
            if not child.alive:
                raise InputError(Fault(f"{folder}:", f"cannot be opened; the server says:\n{server.last_words()}"))
            time.sleep(0.02)
        yield child, server.url
    finally:
        stop_all([child])
        server.unlock()


def with_server(given: Namespace, work: Callable[[Server], Awaitable[int]], *, may_create: bool = False) -> int:
    """Runs `work(server)`, and returns its exit status."""

    async def run(url: str) -> int:
        server = Server(url)
        try:
            return await work(server)
        except NewerFormatError as error:
            raise InputError(Fault("", str(error))) from None
        except STORAGE_ERRORS as error:
            if isinstance(error, BrokenPipeError):
                raise
            print(f"the server at {server.address} failed: {error}", file=sys.stderr)
            return UNREACHABLE
        finally:
            await server.close()

    folder: Path = given.data
    if not (given.redis or may_create or embedded.holds_data(folder)):
        raise InputError(Fault(f"{folder}:", "holds no center's data; give --data DIR or --redis URL"))
    running = given.redis or (_answers(embedded.socket_of(folder.resolve())) and embedded.url_of(folder))
    with nullcontext((None, running)) if running else embedded_server(folder) as (_, url):
        return asyncio.run(run(url))


def _answers(path: Path) -> bool:
    with suppress(OSError), socket.socket(socket.AF_UNIX) as connection:
        connection.settimeout(1)
        connection.connect(str(path))
        connection.sendall(b"PING\r\n")
        return connection.recv(64).startswith(b"+PONG")
    return False
