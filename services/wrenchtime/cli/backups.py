"""`wrenchtime backup`, `restore` and `export`."""

import gzip
import os
import tempfile
import zlib
from argparse import Namespace
from pathlib import Path

from wrenchtime.cli.storage import with_server
from wrenchtime.cli.terminal import write_json
from wrenchtime.domain.errors import Fault, InputError, shown, suggestion
from wrenchtime.ledger.export import site_file_of
from wrenchtime.streams import snapshots, states
from wrenchtime.streams.files import SiteFiles
from wrenchtime.streams.formats import NewerFormatError
from wrenchtime.streams.server import Server
from wrenchtime.streams.snapshots import Snapshot


def export(given: Namespace) -> int:
    async def write(server: Server) -> int:
        if given.site not in (names := await SiteFiles(server).names()):
            raise InputError(Fault(shown(given.site), f"is not a site of this center{suggestion(given.site, names)}"))
        state = (await states.fetch(server, given.site, *states.SHELVES)).state()
        if state is None:
            raise InputError(Fault(given.site, "has yet to be taken up by a planner"))
        write_json(site_file_of(state))
        return 0

    return with_server(given, write)


def backup(given: Namespace) -> int:
    async def write(server: Server) -> int:
        snapshot = await snapshots.take(server)
        _write(given.file, snapshot)
        print(f"Wrote {_count(snapshot)} to {given.file}.")
        return 0

    return with_server(given, write)


def restore(given: Namespace) -> int:
    snapshot = _read(given.file)

    async def load(server: Server) -> int:
        await snapshots.restore(server, snapshot)
        print(f"Restored {_count(snapshot)}.")
        return 0

    return with_server(given, load, may_create=True)


def _count(snapshot: Snapshot) -> str:
    return f"{len(snapshot.sites)} site{'s' * (len(snapshot.sites) != 1)}"


def _write(file: Path, snapshot: Snapshot) -> None:
    """For its owner's eyes only. An earlier backup stays whole until this one is."""
    try:
        with tempfile.TemporaryDirectory(dir=file.parent) as folder:
            draft = Path(folder, "backup")
            draft.touch(0o600)
            with draft.open("wb") as out:
                out.write(gzip.compress(snapshot.to_json(), compresslevel=3))
                out.flush()
                os.fsync(out.fileno())
            draft.replace(file)
    except OSError as error:
        raise InputError(Fault(f"{file}:", f"cannot be written: {error.strerror}")) from None


def _read(file: Path) -> Snapshot:
    try:
        content = file.read_bytes()
    except OSError as error:
        raise InputError(Fault(f"{file}:", f"cannot be read: {error.strerror}")) from None
    try:
        return Snapshot.from_json(gzip.decompress(content) if content.startswith(b"\x1f\x8b") else content)
    except NewerFormatError as error:
        raise InputError(Fault(f"{file}:", str(error))) from None
    except (OSError, EOFError, zlib.error, ValueError):
        raise InputError(Fault(f"{file}:", "is not a whole backup, as `wrenchtime backup` writes one")) from None
