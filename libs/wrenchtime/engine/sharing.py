"""Passes a large named tuple between routines by its address.

numba passes every field of every array in it, each time. With dozens of arrays that costs more than most routines'
work, and most of the time that it takes to compile them.
"""

from typing import TYPE_CHECKING, Any, TypeVar

from numba import types
from numba.core import cgutils
from numba.core.typing.templates import AttributeTemplate
from numba.extending import infer_getattr, intrinsic, lower_getattr_generic, models, register_model

T = TypeVar("T")


class _Shared(types.Type):
    def __init__(self, whole: Any) -> None:
        self.whole = whole
        super().__init__(name=f"Shared({whole})")

    @property
    def mangling_args(self) -> tuple[str, tuple[Any, ...]]:
        return f"Shared{self._code}", ()  # type: ignore[attr-defined]

    def field(self, name: str) -> Any:
        kind = self.whole.types[self.whole.fields.index(name)]
        return _Shared(kind) if isinstance(kind, types.BaseNamedTuple) else kind


class _SharedModel(models.PrimitiveModel):
    def __init__(self, manager: Any, shared: _Shared) -> None:
        super().__init__(manager, shared, manager.lookup(shared.whole).get_value_type().as_pointer())  # type: ignore[no-untyped-call]


class _Fields(AttributeTemplate):
    key = _Shared

    def generic_resolve(self, shared: _Shared, name: str) -> Any:  # type: ignore[override]
        return shared.field(name) if name in shared.whole.fields else None


def _read_field(context: Any, builder: Any, shared: _Shared, address: Any, name: str) -> Any:
    field = cgutils.gep_inbounds(builder, address, 0, shared.whole.fields.index(name))  # type: ignore[no-untyped-call]
    return field if isinstance(shared.field(name), _Shared) else builder.load(field)


def _share(_: Any, whole: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return cgutils.alloca_once_value(builder, values[0])  # type: ignore[no-untyped-call]

    return _Shared(whole)(whole), generate


register_model(_Shared)(_SharedModel)
infer_getattr(_Fields)  # type: ignore[no-untyped-call]
lower_getattr_generic(_Shared)(_read_field)  # type: ignore[no-untyped-call]

if TYPE_CHECKING:

    def shared(whole: T) -> T:
        """Reads like the tuple, until the kernel that called this returns."""

else:
    shared = intrinsic(_share)
