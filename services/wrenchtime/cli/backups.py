"""`wrenchtime backup`, `restore` and `export`."""

import asyncio
import gzip
import logging
import os
import re
import tempfile
import time
import zlib
from argparse import Namespace
from datetime import UTC, datetime
from pathlib import Path

from wrenchtime.cli.storage import with_server
from wrenchtime.cli.terminal import write_json
from wrenchtime.domain.errors import Fault, InputError, shown, suggestion
from wrenchtime.domain.times import SECOND, parse_duration
from wrenchtime.ledger.export import site_file_of
from wrenchtime.runtime import logs
from wrenchtime.streams import audit, copying, snapshots, states
from wrenchtime.streams.files import SiteFiles
from wrenchtime.streams.formats import NewerFormatError
from wrenchtime.streams.gauges import note_backup_due
from wrenchtime.streams.server import STORAGE_ERRORS, Server
from wrenchtime.streams.snapshots import Snapshot

log = logging.getLogger(__name__)

RETRY_SECONDS = 60.0

_SCHEDULED_NAME = "wrenchtime-%Y%m%dT%H%M%SZ.backup"
_SCHEDULED = re.compile(r"wrenchtime-\d{8}T\d{6}Z\.backup")


def export(given: Namespace) -> int:
    async def write(server: Server) -> int:
        if given.site not in (names := await SiteFiles(server).names()):
            raise InputError(Fault(shown(given.site), f"is not a site of this center{suggestion(given.site, names)}"))
        state = (await states.fetch(server, given.site, *states.HASHES)).state()
        if state is None:
            raise InputError(Fault(given.site, "has yet to be taken up by a planner"))
        write_json(site_file_of(state))
        return 0

    return with_server(given, write)


def backup(given: Namespace) -> int:
    async def write(server: Server) -> int:
        snapshot = await copying.take(server)
        _write(given.file, snapshot)
        print(f"Wrote {_count(snapshot)} to {given.file}.")
        return 0

    if given.every is None:
        return with_server(given, write)
    seconds = prepare_schedule(given.file, given.every, "--every")
    logs.configure("backup", os.environ.get("WRENCHTIME_LOG_FORMAT") or "text", "info")
    return with_server(given, lambda server: _keep_backing_up(server, given.file, seconds, given.keep))


def prepare_schedule(folder: Path, every: str, flag: str) -> float:
    """Makes the folder, and gives the seconds between backups."""
    try:
        if (seconds := parse_duration(every) / SECOND) < 1:
            raise ValueError("must be at least a second")
    except ValueError as error:
        raise InputError(Fault(flag, str(error))) from None
    try:
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(Fault(f"{folder}:", f"cannot be used for backups: {error.strerror}")) from None
    return seconds


async def _keep_backing_up(server: Server, folder: Path, seconds: float, kept: int) -> int:
    """It goes by the newest file, so a restart neither skips a backup nor pushes the older ones out."""
    began = time.time()
    while True:
        try:
            newest = max((file.stat().st_mtime for file in _scheduled_in(folder)), default=0.0)
            await note_backup_due(server, newest + seconds if newest else began)
            if abs(age := time.time() - newest) < seconds:
                await asyncio.sleep(min(seconds - age, RETRY_SECONDS))
                continue
            snapshot, file = await copying.take(server), folder / datetime.now(UTC).strftime(_SCHEDULED_NAME)
            _write(file, snapshot)
            log.info("wrote %s to %s", _count(snapshot), file)
            del snapshot
            for old in _scheduled_in(folder)[:-kept]:
                old.unlink()
        except (InputError, *STORAGE_ERRORS) as error:
            log.error("the backup failed, and is tried again: %s", error)
            await asyncio.sleep(min(seconds, RETRY_SECONDS))


def _scheduled_in(folder: Path) -> list[Path]:
    """The oldest first. Other files are left alone."""
    return sorted(file for file in folder.iterdir() if _SCHEDULED.fullmatch(file.name))


def restore(given: Namespace) -> int:
    snapshot = _read(given.file)

    async def load(server: Server) -> int:
        await snapshots.restore(server, snapshot)
        await server.write(*audit.recording(None, snapshot.sites))
        print(f"Restored {_count(snapshot)}.")
        return 0

    return with_server(given, load, may_create=True, partitions=snapshot.partitions)


def _count(snapshot: Snapshot) -> str:
    return f"{len(snapshot.sites)} site{'s' * (len(snapshot.sites) != 1)}"


def _write(file: Path, snapshot: Snapshot) -> None:
    """For its owner's eyes only. An earlier backup stays whole until this one is."""
    try:
        with tempfile.TemporaryDirectory(dir=file.parent) as folder:
            draft = Path(folder, "backup")
            draft.touch(0o600)
            with draft.open("wb") as out:
                with gzip.GzipFile(fileobj=out, mode="wb", compresslevel=3) as packed:
                    packed.writelines(snapshot.json_parts())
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
