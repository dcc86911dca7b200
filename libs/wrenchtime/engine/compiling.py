"""How kernels are compiled and cached.

Kernels never allocate: Python hands them every array. That lets numba leave out reference counting, which
would otherwise cost more than a move does.
"""

import hashlib
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

from numba import njit, types

F = TypeVar("F", bound=Callable[..., Any])

_OPTIONS = {"nogil": True, "error_model": "numpy", "_nrt": False, "no_cfunc_wrapper": True}


def kernel(function: F) -> F:
    """A compiled function that Python calls. It is cached on disk, with all that it calls."""
    dispatcher = njit(**_OPTIONS)(function)
    # With no folder to write to, numba raises; compiling at every start is then the best that can be done.
    with suppress(RuntimeError):
        dispatcher.enable_caching()
        dispatcher._cache._cache_file._source_stamp = _source_stamp()
    return cast(F, dispatcher)


def routine(function: F) -> F:
    """A compiled function that only other compiled functions call."""
    return cast(F, _compiled_once(njit(no_cpython_wrapper=True, **_OPTIONS)(function)))


def inlined(function: F) -> F:
    """A routine of an inner loop, where passing its arrays would cost more than its work."""
    return cast(F, _compiled_once(njit(no_cpython_wrapper=True, forceinline=True, **_OPTIONS)(function)))


def _compiled_once(dispatcher: Any) -> Any:
    """Widens integer arguments, or numba would compile a routine again for every width and every constant."""
    template_for = dispatcher.get_call_template

    def widened(arguments: tuple[Any, ...], keywords: dict[str, Any]) -> Any:
        plain = (types.int64 if isinstance(each, types.Integer) else types.unliteral(each) for each in arguments)
        return template_for(tuple(plain), keywords)

    dispatcher.get_call_template = widened
    return dispatcher


@cache
def _source_stamp() -> bytes:
    """A digest of all source that ends up in kernels. numba's own stamp covers only the kernel's own file."""
    digest = hashlib.sha256()
    for path in sorted(Path(__file__).parent.rglob("*.py")):
        source = path.read_bytes()
        if path.name == "arrays.py" or b"numba" in source or b"engine.compiling" in source:
            digest.update(source)
    return digest.digest()
