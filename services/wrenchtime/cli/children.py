"""Child processes that are restarted when they die, and that do not outlive their parent."""

import ctypes
import logging
import os
import signal
import subprocess
import sys
import time
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field

log = logging.getLogger(__name__)

STOP_SECONDS = 8.0
STEADY_SECONDS = 10.0
"""One that has lived this long is restarted at once. One that keeps dying is given longer and longer."""
LONGEST_PAUSE = 5.0

_PR_SET_PDEATHSIG = 1


@dataclass
class Child:
    name: str
    command: Sequence[str]
    environment: Mapping[str, str] = field(default_factory=dict)
    descriptors: Sequence[int] = ()
    _process: subprocess.Popen[bytes] | None = None
    _started: float = 0.0
    _restart_at: float | None = None
    _pause: float = 0.0

    @property
    def alive(self) -> bool:
        return self._process is not None and self._process.poll() is None

    def start(self) -> None:
        """Call it from the main thread: Linux ties a child's life to the thread that made it."""
        tied = sys.platform == "linux"
        parent, prctl = os.getpid(), ctypes.CDLL(None).prctl if tied else None

        def die_with_parent() -> None:
            if prctl and (prctl(_PR_SET_PDEATHSIG, signal.SIGKILL) or os.getppid() != parent):
                os._exit(1)

        self._started, self._restart_at = time.monotonic(), None
        self._process = subprocess.Popen(
            self.command,
            env=os.environ | dict(self.environment),
            stdin=subprocess.DEVNULL,
            pass_fds=self.descriptors,
            preexec_fn=die_with_parent,
            # Ctrl-C then reaches only the parent, which stops the services before their server.
            process_group=0 if tied else None,
        )

    def keep_alive(self) -> None:
        now = time.monotonic()
        if self._process is None or self.alive:
            return
        if self._restart_at is None:
            steady = now - self._started > STEADY_SECONDS
            self._pause = 0.0 if steady else min(LONGEST_PAUSE, max(0.1, 2 * self._pause))
            self._restart_at = now + self._pause
            log.warning("%s ended with status %d, and is started again", self.name, self._process.returncode)
        if now >= self._restart_at:
            self.start()

    def ask_to_stop(self) -> None:
        if self._process:
            self._process.terminate()

    def wait_or_kill(self, deadline: float) -> None:
        try:
            if self._process:
                self._process.wait(max(0.0, deadline - time.monotonic()))
        except subprocess.TimeoutExpired:
            assert self._process is not None
            self._process.kill()
            self._process.wait()


def stop_all(children: Iterable[Child]) -> None:
    children, deadline = list(children), time.monotonic() + STOP_SECONDS
    for child in children:
        child.ask_to_stop()
    for child in children:
        child.wait_or_kill(deadline)
