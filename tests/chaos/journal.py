"""The embedded server's append-only files, kept and read back: every write that it ever made, in order."""

import os
import re
from contextlib import suppress


def keep(data, kept):
    """Links each file under a second name, as the server deletes the old ones when it compacts."""
    kept.mkdir(exist_ok=True)
    for file in (data / "appendonlydir").glob("appendonly.aof.*.incr.aof"):
        with suppress(FileExistsError, FileNotFoundError):
            os.link(file, kept / file.name)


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
