"""Keeps compiled kernels on disk.

numba's own cache does not serve: it misses a change in a function or a constant from another file, cannot read from a
folder that it may not write to, and updates its index before the code, so that a second process can load an old kernel.
Here a kernel is one file, named by a digest of all that went into it, and put in place by one rename.
"""

import hashlib
import os
import pickle
import sys
import time
import uuid
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import cached_property
from pathlib import Path
from types import CodeType, FunctionType, ModuleType
from typing import Any

import numba
import numpy as np
from numba.core.compiler import CompileResult

PACKAGE = Path(__file__).parents[1]
UNUSED_SECONDS = 30 * 86_400
"""How long another build of a kernel is kept unused. Two releases, or two kinds of processor, may share a folder."""

# Read on import: a file that is replaced while a service runs must not lend its digest to the old code.
_EXTENSIONS = hashlib.sha256(b"".join(path.read_bytes() for path in sorted(Path(__file__).parent.glob("*.py"))))
"""Of this package, which tells numba how to compile lanes and records."""


class KernelCache:
    """What a numba dispatcher asks of its cache."""

    def __init__(self, function: Callable[..., Any]) -> None:
        self._function = function
        self._name = f"{function.__module__.removeprefix('wrenchtime.')}.{function.__name__}"

    @cached_property
    def _digest(self) -> str:
        return digest_of(self._function)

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


def digest_of(function: Callable[..., Any]) -> str:
    """Of all that numba compiles into a function: its code, its constants wherever they are from, and all it calls."""
    digest = _EXTENSIONS.copy()
    for part in _parts_of(function, set()):
        digest.update(part.encode() + b"\0")
    return digest.hexdigest()


def _parts_of(value: Any, seen: set[object]) -> Iterator[str]:
    if hasattr(value, "py_func"):
        yield repr(value.targetoptions.get("forceinline"))
        value = value.py_func
    if isinstance(value, FunctionType):
        yield value.__qualname__
        if value not in seen:
            seen.add(value)
            yield from _parts_of_code(value.__code__, value.__globals__, seen)
    elif isinstance(value, np.ndarray):
        yield value.tobytes().hex()
    elif isinstance(value, int | float | str | tuple | np.generic):
        yield repr(value)
    elif isinstance(value, type):
        yield repr(getattr(value, "_fields", value.__name__))


def _parts_of_code(code: CodeType, names: dict[str, Any], seen: set[object]) -> Iterator[str]:
    yield code.co_code.hex() + repr(code.co_names)
    for constant in code.co_consts:
        yield from _parts_of_code(constant, names, seen) if isinstance(constant, CodeType) else [repr(constant)]
    for value in (names[name] for name in code.co_names if name in names):
        is_ours = isinstance(value, ModuleType) and value.__name__.startswith("wrenchtime.")
        for used in [getattr(value, name, None) for name in code.co_names] if is_ours else [value]:
            yield from _parts_of(used, seen)
