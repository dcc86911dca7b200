"""A server's append-only files, kept and read back: every write that it ever made, in order."""

import mmap
import os
import re
from contextlib import suppress


def keep(data, kept):
    """Links each file under a second name, as the server deletes the old ones when it compacts."""
    kept.mkdir(exist_ok=True)
    for file in (data / "appendonlydir").glob("appendonly.aof.*.incr.aof"):
        with suppress(FileExistsError, FileNotFoundError):
            os.link(file, kept / file.name)


def between(folder, first_mark, last_mark):
    """What a server has written from one mark to the next."""
    newest = max((folder / "appendonlydir").glob("*.incr.aof"), key=lambda file: int(re.search(r"\d+", file.name)[0]))
    with newest.open("rb") as file, mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ) as written:
        ends = [(written.rfind(text := f"{mark}\r\n".encode()), len(text)) for mark in (first_mark, last_mark)]
        assert min(ends)[0] >= 0, "a part of the journal was missed"
        return written[sum(ends[0]) : sum(ends[1])]


def transactions(kept):
    """Lists of commands that took effect together."""
    numbered = {int(re.search(r"\d+", file.name)[0]): file for file in kept.iterdir()}
    assert sorted(numbered) == list(range(1, len(numbered) + 1)), "a part of the journal was missed"
    for _, file in sorted(numbered.items()):
        together = None
        for command in _commands(file):
            if command[0].upper() == b"MULTI":
                together = []
            elif command[0].upper() == b"EXEC":
                yield together
                together = None
            elif together is None:
                yield [command]
            else:
                together.append(command)


def _commands(file):
    with file.open("rb") as stream:
        while (line := stream.readline()).startswith(b"*"):
            yield [stream.read(int(stream.readline()[1:]) + 2)[:-2] for _ in range(int(line[1:]))]
