"""How kernels are compiled.

Kernels never allocate: Python hands them every array. That lets numba leave out reference counting, which
would otherwise cost more than a move does.
"""

from collections.abc import Callable
from functools import partial
from types import SimpleNamespace
from typing import Any, TypeVar, cast

from numba import njit, types
from numba.core.codegen import JITCodeLibrary
from numba.core.compiler import Compiler

from wrenchtime.engine.kernels.cache import KernelCache

F = TypeVar("F", bound=Callable[..., Any])

_compiler: Any = partial(njit, nogil=True, error_model="numpy", _nrt=False, no_cfunc_wrapper=True)


def kernel(function: F) -> F:
    """A compiled function that Python calls. It is cached on disk, with all that it calls."""
    dispatcher = _compiler()(function)
    dispatcher._cache = KernelCache(function)
    return cast(F, dispatcher)


def routine(function: F) -> F:
    """A compiled function that only other compiled functions call."""
    return cast(
        F, _compiled_once(_compiler(no_cpython_wrapper=True, pipeline_class=_PartCompiler, forceinline=False)(function))
    )


def inlined(function: F) -> F:
    """A routine of an inner loop, where passing its arrays would cost more than its work."""
    return cast(
        F, _compiled_once(_compiler(no_cpython_wrapper=True, pipeline_class=_PartCompiler, forceinline=True)(function))
    )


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


class _Part(JITCodeLibrary):
    """A routine's code, which is only ever linked into kernels.

    numba would optimise and assemble it with all that it calls, and then do so again for each caller up to the kernel.
    """

    @property
    def codegen(self) -> Any:
        return SimpleNamespace(set_env=lambda name, environment: None)

    def add_ir_module(self, module: Any) -> None:
        # Left to itself, LLVM would make one vast function of a kernel, and take minutes over it.
        for function in module.functions:
            if "wrenchtime" in function.name and function.blocks and "alwaysinline" not in function.attributes:
                function.attributes.add("noinline")
        super().add_ir_module(module)  # type: ignore[no-untyped-call]

    def _optimize_final_module(self) -> None:
        pass

    def _finalize_final_module(self) -> None:
        self._finalized = True

    def get_pointer_to_function(self, name: str) -> int:
        return 0


class _PartCompiler(Compiler):
    def compile_extra(self, function: Callable[..., Any]) -> Any:
        self.state.library = _Part(self.state.targetctx.codegen(), function.__qualname__)  # type: ignore[no-untyped-call]
        return super().compile_extra(function)  # type: ignore[no-untyped-call]
