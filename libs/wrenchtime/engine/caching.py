"""Keeps compiled kernels on disk.

numba's own cache does not serve: it misses a change in a function from another file, cannot read from a folder
that it may not write to, and updates its index before the code, so that a second process can load an old kernel.
Here a kernel is one file, named by a digest of all that went into it, and put in place by one rename.
"""

import hashlib
import os
import pickle
import re
import sys
import time
import uuid
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

import numba
from numba.core.compiler import CompileResult

PACKAGE = Path(__file__).parent
UNUSED_SECONDS = 30 * 86_400
"""How long another build of a kernel is kept unused. Two releases, or two kinds of processor, may share a folder."""

_IMPORT = re.compile(r"^from wrenchtime\.engine\.([\w.]+) import", re.MULTILINE)


class KernelCache:
    """What a numba dispatcher asks of its cache."""

    def __init__(self, function: Callable[..., Any]) -> None:
        module = function.__module__.removeprefix("wrenchtime.engine.")
        self._name = f"{module}.{function.__name__}"
        # Read on import: a file that is replaced while a service runs must not lend its digest to the old code.
        self._digest = source_digest(PACKAGE, module)

    @property
    def cache_path(self) -> str:
        return str(folders()[0])

    def load_overload(self, signature: Any, context: Any) -> Any:
        name = self._file_name(signature, context.codegen())
        for folder in folders():
            try:
                stored = pickle.loads(content := (folder / name).read_bytes())
            except (OSError, EOFError, pickle.UnpicklingError):
                continue
            with suppress(OSError):
                os.utime(folder / name)
            # This imports most of the compiler, and is needed only by code that calls numba's memory manager.
            if b"NRT_" in content:
                context.refresh()
            return CompileResult._rebuild(context, *stored)  # type: ignore[no-untyped-call]
        return None

    def save_overload(self, signature: Any, compiled: Any) -> None:
        """With no folder to write to, the kernel is compiled again at every start."""
        name, content = self._file_name(signature, compiled.codegen), pickle.dumps(compiled._reduce())
        for folder in folders():
            with suppress(OSError):
                folder.mkdir(parents=True, exist_ok=True)
                unfinished = folder / f"{uuid.uuid4()}.tmp"
                unfinished.write_bytes(content)
                unfinished.replace(folder / name)
                self._prune(folder)
                return

    def _prune(self, folder: Path) -> None:
        for build in folder.glob(f"{self._name}-*.kernel"):
            with suppress(OSError):
                if time.time() - build.stat().st_mtime > UNUSED_SECONDS:
                    build.unlink()

    def _file_name(self, signature: Any, codegen: Any) -> str:
        inputs = (self._digest, signature, codegen.magic_tuple())
        versions = (numba.__version__, sys.implementation.cache_tag, os.environ.get("NUMBA_BOUNDSCHECK"))
        return f"{self._name}-{hashlib.sha256(repr((inputs, versions)).encode()).hexdigest()[:24]}.kernel"


def folders() -> list[Path]:
    """Where kernels are looked for. They are written to the first that allows it."""
    if chosen := os.environ.get("NUMBA_CACHE_DIR"):
        return [Path(chosen) / "wrenchtime"]
    own = [PACKAGE / "__pycache__"]
    with suppress(RuntimeError):
        own.append(Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "wrenchtime")
    return own


def source_digest(package: Path, module: str) -> str:
    """A digest of a module of the engine, and of all the others that it imports, directly or not."""
    sources, unread = {}, [module]
    while unread:
        name = unread.pop()
        if name not in sources:
            sources[name], imported = _read(package / f"{name.replace('.', '/')}.py")
            unread += imported
    return hashlib.sha256(repr(sorted(sources.items())).encode()).hexdigest()


@cache
def _read(path: Path) -> tuple[str, list[str]]:
    source = path.read_bytes()
    return hashlib.sha256(source).hexdigest(), _IMPORT.findall(source.decode())
