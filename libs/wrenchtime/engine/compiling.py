"""How kernels are compiled.

Kernels never allocate: Python hands them every array. That lets numba leave out reference counting, which
would otherwise cost more than a move does.
"""

from collections.abc import Callable
from functools import partial
from typing import Any, TypeVar, cast

from numba import njit, types

from wrenchtime.engine.caching import KernelCache

F = TypeVar("F", bound=Callable[..., Any])

_compiler: Any = partial(njit, nogil=True, error_model="numpy", _nrt=False, no_cfunc_wrapper=True)


def kernel(function: F) -> F:
    """A compiled function that Python calls. It is cached on disk, with all that it calls."""
    dispatcher = _compiler()(function)
    dispatcher._cache = KernelCache(function)
    return cast(F, dispatcher)


def routine(function: F) -> F:
    """A compiled function that only other compiled functions call."""
    return cast(F, _compiled_once(_compiler(no_cpython_wrapper=True)(function)))


def inlined(function: F) -> F:
    """A routine of an inner loop, where passing its arrays would cost more than its work."""
    return cast(F, _compiled_once(_compiler(no_cpython_wrapper=True, forceinline=True)(function)))


def _compiled_once(dispatcher: Any) -> Any:
    """Widens integer arguments, or numba would compile a routine again for every width and every constant."""
    template_for = dispatcher.get_call_template

    def widened(arguments: tuple[Any, ...], keywords: dict[str, Any]) -> Any:
        plain = (
            types.int64 if isinstance(each, types.Integer) else getattr(each, "literal_type", each)
            for each in arguments
        )
        return template_for(tuple(plain), keywords)

    dispatcher.get_call_template = widened
    return dispatcher
