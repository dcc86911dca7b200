"""Gets a command to the server: an outside one, a running center's, or one started on the data folder."""

import asyncio
import getpass
import logging
import re
import socket
import sys
import time
from argparse import Namespace
from collections.abc import Awaitable, Callable, Iterator
from contextlib import contextmanager, nullcontext, suppress
from pathlib import Path

from wrenchtime.cli.children import Child, stop_all
from wrenchtime.domain.errors import Fault, InputError
from wrenchtime.streams import audit, embedded, programs
from wrenchtime.streams.embedded import EmbeddedServer
from wrenchtime.streams.formats import NewerFormatError
from wrenchtime.streams.server import STORAGE_ERRORS, Server, UnfitServerError

log = logging.getLogger(__name__)

UNREACHABLE = 1
NO_REPLICAS = Fault("--replicas", "needs --redis, as the embedded server has none")


@contextmanager
def embedded_server(folder: Path, named: str | None = None) -> Iterator[tuple[Child, str]]:
    """The running process and its URL, once it has loaded all its data. It is the first program that can."""
    server, refusals = EmbeddedServer(folder), []
    try:
        for program in programs.candidates(named):
            # The server holds the lock too, so the folder stays locked for as long as anything writes to it.
            child = Child("the server", server.command(program), descriptors=[server.lock])
            try:
                if refusal := _open(server, child):
                    refusals.append(f"{program} says: {refusal}")
                    continue
                for each in refusals:
                    log.info("%s needs another server; %s", folder, each)
                log.info("the server is %s, with its data in %s", program, server.folder)
                if server.holds_a_dump:
                    _ask(server.socket, "BGREWRITEAOF")
                yield child, server.url
                return
            finally:
                stop_all([child])
    finally:
        server.unlock()
    if not refusals:
        raise InputError(Fault("", f"there is no server to run; install {programs.NEEDED}, or give --redis URL"))
    advice = f"{'Leave --server out, or name' if named else 'Name with --server'} the server that last ran on it."
    raise InputError(Fault(f"{folder}:", "\n".join(["cannot be opened.", *refusals, advice])))


def _open(server: EmbeddedServer, child: Child) -> str | None:
    """Starts the server, and waits for it. Returns its own words if it has not loaded the whole journal."""
    earlier = server.log_size()
    child.start()
    while child.alive and not _answers(server.socket):
        time.sleep(0.02)
    # A command of the journal that it knows, in a form that it does not, is only logged and counted.
    if child.alive and not re.search(r"unexpected_error_replies:[1-9]", _ask(server.socket, "INFO stats")):
        return None
    return server.last_words(earlier) or "nothing"


def with_server(
    given: Namespace,
    work: Callable[[Server], Awaitable[int]],
    *,
    may_create: bool = False,
    partitions: int | None = None,
) -> int:
    """Runs `work(server)`, and returns its exit status."""

    async def run(url: str) -> int:
        server = Server(url, replicas=given.replicas, partitions=partitions, creates=may_create)
        try:
            await server.client()
            with audit.acting(audit.Act(_operator(), "operator", None, _command_of(given))):
                return await work(server)
        except NewerFormatError as error:
            raise InputError(Fault("", str(error))) from None
        except UnfitServerError as error:
            raise InputError(Fault(f"{server.address}:", str(error))) from None
        except STORAGE_ERRORS as error:
            if isinstance(error, BrokenPipeError):
                raise
            print(f"the server at {server.address} failed: {error}", file=sys.stderr)
            return UNREACHABLE
        finally:
            await server.close()

    folder: Path = given.data
    if given.replicas and not given.redis:
        raise InputError(NO_REPLICAS)
    if not (given.redis or may_create or embedded.holds_data(folder)):
        raise InputError(Fault(f"{folder}:", "holds no center's data; give --data DIR or --redis URL"))
    running = given.redis or (_answers(embedded.socket_of(folder.resolve())) and embedded.url_of(folder))
    with nullcontext((None, running)) if running else embedded_server(folder, given.server) as (_, url):
        return asyncio.run(run(url))


def _operator() -> str:
    with suppress(KeyError, OSError):
        return f"{getpass.getuser()}@{socket.gethostname()}"
    return socket.gethostname()


def _command_of(given: Namespace) -> str:
    """Without its flags, which may hold a password."""
    return f"wrenchtime {given.command} {getattr(given, 'action', '')}".strip()


def _answers(path: Path) -> bool:
    with suppress(OSError):
        return _ask(path, "PING", seconds=1).startswith("+PONG")
    return False


def _ask(path: Path, command: str, seconds: float | None = None) -> str:
    with socket.socket(socket.AF_UNIX) as connection:
        connection.settimeout(seconds)
        connection.connect(str(path))
        connection.sendall(f"{command}\r\nQUIT\r\n".encode())
        return b"".join(iter(lambda: connection.recv(65_536), b"")).decode(errors="replace")
