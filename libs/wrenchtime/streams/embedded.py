"""The embedded server: a real Valkey or Redis that syncs each write to disk and listens only on a private socket."""

import fcntl
import hashlib
import os
import tempfile
import time
from pathlib import Path
from urllib.parse import quote

from wrenchtime.domain.errors import Fault, InputError
from wrenchtime.streams.programs import Program

LONGEST_SOCKET_PATH = 100
LOCK_PATIENCE_SECONDS = 3.0
"""A center that was killed a moment ago may still hold its folder."""


class EmbeddedServer:
    """Locks a data folder, and says how to run a server on it. Raises `InputError` if it cannot be used."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder.resolve()
        try:
            self.folder.mkdir(mode=0o700, parents=True, exist_ok=True)
            self.lock = os.open(self.folder / "lock", os.O_CREAT | os.O_RDWR, 0o600)
        except OSError as error:
            raise InputError(Fault(f"{folder}:", f"cannot be used as the data folder: {error.strerror}")) from None
        self._take_lock(folder)
        for journal in self.folder.glob("appendonlydir/*.incr.aof"):
            _drop_unwritten_tail(journal)
        self.socket = socket_of(self.folder)

    @property
    def url(self) -> str:
        return url_of(self.folder)

    @property
    def log_file(self) -> Path:
        return self.folder / "server.log"

    def command(self, program: Program) -> list[str]:
        settings = {
            "dir": self.folder,
            "logfile": self.log_file,
            "loglevel": "warning",
            "port": 0,
            "unixsocket": self.socket,
            "unixsocketperm": 700,
            "appendonly": "yes",
            "appendfsync": "always",
            # A write that a power cut left half done was never acknowledged.
            "aof-load-truncated": "yes",
            # Every server reads a journal of commands. A dump is read only by its own kind, at its release or later.
            "aof-use-rdb-preamble": "no",
            "save": "",
            "maxmemory-policy": "noeviction",
        }
        return [program.path, *(word for name, value in settings.items() for word in (f"--{name}", str(value)))]

    @property
    def holds_a_dump(self) -> bool:
        """Whether the journal begins with one kind of server's own dump, and not with commands."""
        return any(self.folder.glob("appendonlydir/*.base.rdb"))

    def log_size(self) -> int:
        return self.log_file.stat().st_size if self.log_file.exists() else 0

    def last_words(self, since: int) -> str:
        """Without the server's advice on repairs, which would cut short a sound journal that it cannot read."""
        written = self.log_file.read_bytes()[since:] if self.log_file.exists() else b""
        line = written.decode(errors="replace").strip().rpartition("\n")[2]
        return line.split(" # ", 1)[-1].partition("make a backup")[0].rstrip(" .:")

    def unlock(self) -> None:
        os.close(self.lock)

    def _take_lock(self, folder: Path) -> None:
        deadline = time.monotonic() + LOCK_PATIENCE_SECONDS
        while True:
            try:
                return fcntl.flock(self.lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
            except BlockingIOError:
                if time.monotonic() > deadline:
                    cause = "is in use by another center; stop that one, or give another --data"
                    raise InputError(Fault(f"{folder}:", cause)) from None
                time.sleep(0.05)


def holds_data(folder: Path) -> bool:
    return (folder / "appendonlydir").is_dir()


def url_of(folder: Path) -> str:
    return f"unix://{quote(str(socket_of(folder.resolve())))}"


def socket_of(folder: Path) -> Path:
    """In the data folder, unless that makes its path too long for the kernel."""
    socket = folder / "server.sock"
    if len(bytes(socket)) <= LONGEST_SOCKET_PATH:
        return socket
    name = f"wrenchtime-{os.getuid()}-{hashlib.blake2s(bytes(folder), digest_size=8).hexdigest()}"
    temporary = Path(tempfile.gettempdir())
    private = (temporary if len(bytes(temporary)) < 40 else Path("/tmp")) / name
    private.mkdir(mode=0o700, exist_ok=True)
    if private.lstat().st_uid != os.getuid():
        raise InputError(Fault(f"{private}:", "belongs to another user; remove it, or give a shorter --data"))
    return private / "server.sock"


def _drop_unwritten_tail(journal: Path) -> None:
    """A power cut can leave zeros where the last write was to go. The server would take them for damage."""
    with journal.open("r+b") as file:
        size = end = file.seek(0, os.SEEK_END)
        while end:
            start = file.seek(max(0, end - 65_536))
            end = start + len(file.read(end - start).rstrip(b"\0"))
            if end > start:
                break
        if end < size:
            file.truncate(end)
