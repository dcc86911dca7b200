"""Compiles, in a child process of low priority, the kernels that a service can start without.

A thread would take the interpreter from the service's own work. The child leaves its kernels in the cache.
"""

import asyncio
import fcntl
import logging
import os
import pkgutil
import subprocess
import sys
import threading
from collections.abc import Callable
from contextlib import suppress
from typing import IO

from wrenchtime.engine.kernels.cache import folders
from wrenchtime.engine.warmup import load_from_cache
from wrenchtime.runtime.threads import in_thread

log = logging.getLogger(__name__)

NICENESS = 10
LOCK_FILE = "compiling.lock"
LOCK_RETRY_SECONDS = 1.0


async def compile_in_background(warm_up: Callable[[], None]) -> None:
    """Loads the kernels that `warm_up`, a function at the top of its module, calls. Those not cached are compiled.

    Whatever goes wrong, the service goes on, and compiles a kernel itself when a site needs it.
    """
    try:
        if not await _load(warm_up):
            with _open_lock() as lock:
                await _take(lock)
                # Whoever had the lock may have compiled them.
                if not await _load(warm_up):
                    log.info("compiling the rest of its kernels in the background")
                    await _run_child(warm_up)
                    await _load(warm_up)
                    log.info("compiled the rest of its kernels")
    except Exception as error:
        log.warning("the rest of its kernels are compiled only when a site needs them: %s", error)


async def _load(warm_up: Callable[[], None]) -> bool:
    return await in_thread(lambda: load_from_cache(warm_up))


def _open_lock() -> IO[bytes]:
    """In the folder that kernels are written to."""
    for folder in folders():
        with suppress(OSError):
            folder.mkdir(parents=True, exist_ok=True)
            return (folder / LOCK_FILE).open("ab")
    raise OSError("there is no folder to keep kernels in; set NUMBA_CACHE_DIR to one that can be written")


async def _take(lock: IO[bytes]) -> None:
    while True:
        with suppress(BlockingIOError):
            return fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
        await asyncio.sleep(LOCK_RETRY_SECONDS)


async def _run_child(warm_up: Callable[[], None]) -> None:
    with _start_child(warm_up) as child:
        try:
            assert child.stderr is not None
            complaints = await in_thread(child.stderr.read)
            await in_thread(child.wait)
        finally:
            child.kill()
    if child.returncode:
        last_line = complaints.strip().rpartition("\n")[2]
        raise ChildProcessError(f"the compiler ended with status {child.returncode}. {last_line}".strip())


def _start_child(warm_up: Callable[[], None]) -> subprocess.Popen[str]:
    command = [sys.executable, "-P", "-m", __name__, f"{warm_up.__module__}:{warm_up.__name__}"]
    # In a group of its own, it does not hear Ctrl-C.
    child = subprocess.Popen(command, stdin=subprocess.PIPE, stderr=subprocess.PIPE, errors="replace", process_group=0)
    with suppress(OSError):
        os.setpriority(os.PRIO_PROCESS, child.pid, os.nice(0) + NICENESS)
    return child


def _end_with_parent() -> None:
    """The pipe closes however the parent ends, and on any system."""
    os.read(sys.stdin.fileno(), 1)
    os._exit(1)


if __name__ == "__main__":
    threading.Thread(target=_end_with_parent, daemon=True).start()
    pkgutil.resolve_name(sys.argv[1])()
