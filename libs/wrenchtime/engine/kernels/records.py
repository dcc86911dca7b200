"""Lets routines read a named tuple of arrays of records as C reads structures: by address, and with no checks.

numba would pass every field of every array to each routine, and test each index for a minus sign. With dozens of
arrays that costs more than most routines' work, and most of the time that it takes to compile them.

Inside a kernel, `by_address(whole).tasks[3].release` is a plain load. Every integer reads as an int64, and a field of
eight floats as `Lanes`. An array of one record, such as a tally, is read with `[0]`.
"""

import operator
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, TypeVar

import numpy as np
from llvmlite import ir
from numba import config, types
from numba.core import cgutils
from numba.core.typing.templates import AbstractTemplate, AttributeTemplate, infer_global
from numba.extending import (
    infer_getattr,
    intrinsic,
    lower_builtin,
    lower_getattr_generic,
    lower_setattr_generic,
    models,
    register_model,
)
from numpy.typing import NDArray

from wrenchtime.engine.kernels.lanes import LANES, LANES_TYPE, VECTOR, spread

T = TypeVar("T")
Floats = NDArray[np.float64]
Ints = NDArray[np.int32]
Records = NDArray[Any]
Record = Any

_CACHE_LINE = 64
_BYTES = ir.IntType(8).as_pointer()


def record(lanes: Sequence[str] = (), **fields: str) -> np.dtype[Any]:
    """A record of some numbers, and then some `lanes`, each of which has a cache line to itself."""
    numbers: np.dtype[Any] = np.dtype(list(fields.items()), align=True)
    if not lanes:
        return numbers
    first = -(-numbers.itemsize // _CACHE_LINE) * _CACHE_LINE
    offsets = [offset for _, offset, *_ in (numbers.fields or {}).values()]
    return np.dtype(
        {
            "names": [*fields, *lanes],
            "formats": [*fields.values(), *[LANES] * len(lanes)],
            "offsets": offsets + [first + _CACHE_LINE * place for place in range(len(lanes))],
        }
    )


def records(count: int, kind: np.dtype[Any], *, zeroed: bool = True) -> Records:
    """They begin on a cache line."""
    memory = (np.zeros if zeroed else np.empty)(count * kind.itemsize + _CACHE_LINE, np.uint8)
    first = -memory.ctypes.data % _CACHE_LINE
    return memory[first : first + count * kind.itemsize].view(kind)


class _Address(types.Type):
    """Of a named tuple, an array or a record."""

    def __init__(self, target: Any) -> None:
        self.target = target
        super().__init__(name=f"Address({target})")

    @property
    def mangling_args(self) -> tuple[str, tuple[Any, ...]]:
        return f"Address{self._code}", ()  # type: ignore[attr-defined]


class _AddressModel(models.PrimitiveModel):
    def __init__(self, manager: Any, address: _Address) -> None:
        is_record = isinstance(address.target, types.Record)
        code = _BYTES if is_record else manager.lookup(address.target).get_value_type().as_pointer()
        super().__init__(manager, address, code)  # type: ignore[no-untyped-call]


def _as_read(stored: Any) -> Any:
    if isinstance(stored, types.NestedArray):
        return LANES_TYPE
    if isinstance(stored, types.BaseNamedTuple | types.Array | types.Record):
        return _Address(stored)
    return types.int64 if isinstance(stored, types.Integer) else stored


def _read(context: Any, builder: Any, stored: Any, pointer: Any) -> Any:
    if isinstance(stored, types.NestedArray):
        return builder.load(builder.bitcast(pointer, VECTOR.as_pointer()), align=8)
    if isinstance(stored, types.Record):
        return builder.bitcast(pointer, _BYTES)
    value = context.unpack_value(builder, stored, builder.bitcast(pointer, context.get_data_type(stored).as_pointer()))
    return context.cast(builder, value, stored, _as_read(stored))


def _write(context: Any, builder: Any, stored: Any, pointer: Any, given: Any, value: Any) -> None:
    if isinstance(stored, types.NestedArray):
        builder.store(spread(builder, value), builder.bitcast(pointer, VECTOR.as_pointer()), align=8)
    elif isinstance(stored, types.Record):
        size = ir.IntType(64)(stored.size)
        cgutils.raw_memcpy(builder, builder.bitcast(pointer, _BYTES), value, size, 1)  # type: ignore[no-untyped-call]
    else:
        target = builder.bitcast(pointer, context.get_data_type(stored).as_pointer())
        context.pack_value(builder, stored, context.cast(builder, value, given, stored), target)


def _field_type(whole: Any, name: str) -> Any:
    if isinstance(whole, types.Array) or name not in whole.fields:
        return None
    return whole.typeof(name) if isinstance(whole, types.Record) else whole.types[whole.fields.index(name)]


class _Fields(AttributeTemplate):
    key = _Address

    def generic_resolve(self, address: _Address, name: str) -> Any:  # type: ignore[override]
        stored = _field_type(address.target, name)
        return None if stored is None else _as_read(stored)


def _get_field(context: Any, builder: Any, address: _Address, pointer: Any, name: str) -> Any:
    whole, stored = address.target, _field_type(address.target, name)
    if isinstance(whole, types.Record):
        return _read(context, builder, stored, builder.gep(pointer, [ir.IntType(64)(whole.offset(name))], True))
    field = cgutils.gep_inbounds(builder, pointer, 0, whole.fields.index(name))  # type: ignore[no-untyped-call]
    if isinstance(_as_read(stored), _Address):
        return field
    return context.cast(builder, builder.load(field), stored, _as_read(stored))


def _set_field(context: Any, builder: Any, signature: Any, values: Any, name: str) -> None:
    whole = signature.args[0].target
    field = builder.gep(values[0], [ir.IntType(64)(whole.offset(name))], True)
    _write(context, builder, whole.typeof(name), field, signature.args[1], values[1])


def _is_array(kind: Any) -> bool:
    return isinstance(kind, _Address) and isinstance(kind.target, types.Array)


def _index_type(array: _Address) -> Any:
    return types.int64 if array.target.ndim == 1 else types.UniTuple(types.int64, array.target.ndim)  # type: ignore[no-untyped-call]


def _item(context: Any, builder: Any, address: _Address, pointer: Any, index: Any) -> Any:
    """Indices are checked only if `NUMBA_BOUNDSCHECK` is set."""
    array = context.make_array(address.target)(context, builder, ref=pointer)
    indices = [index] if address.target.ndim == 1 else cgutils.unpack_tuple(builder, index)  # type: ignore[no-untyped-call]
    shape, flat = cgutils.unpack_tuple(builder, array.shape), None  # type: ignore[no-untyped-call]
    for axis, (place, length) in enumerate(zip(indices, shape, strict=True)):
        if config.BOUNDSCHECK:  # type: ignore[attr-defined]
            cgutils.do_boundscheck(context, builder, place, length, axis)  # type: ignore[no-untyped-call]
        flat = place if flat is None else builder.add(builder.mul(flat, length), place)
    return builder.gep(array.data, [flat], True)


class _GetItem(AbstractTemplate):
    key = operator.getitem

    def generic(self, args: Any, kws: Any) -> Any:
        return _as_read(args[0].target.dtype)(args[0], _index_type(args[0])) if _is_array(args[0]) else None


class _SetItem(AbstractTemplate):
    key = operator.setitem

    def generic(self, args: Any, kws: Any) -> Any:
        if not _is_array(args[0]):
            return None
        return types.none(args[0], _index_type(args[0]), _as_read(args[0].target.dtype))


class _Length(AbstractTemplate):
    key = len

    def generic(self, args: Any, kws: Any) -> Any:
        return types.int64(args[0]) if _is_array(args[0]) else None


def _get_item(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    return _read(context, builder, signature.args[0].target.dtype, _item(context, builder, signature.args[0], *values))


def _set_item(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    item = _item(context, builder, signature.args[0], *values[:2])
    _write(context, builder, signature.args[0].target.dtype, item, signature.args[2], values[2])
    return context.get_dummy_value()


def _length(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    return builder.extract_value(context.make_array(signature.args[0].target)(context, builder, ref=values[0]).shape, 0)


def _by_address(_: Any, whole: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return cgutils.alloca_once_value(builder, values[0])  # type: ignore[no-untyped-call]

    return _Address(whole)(whole), generate


register_model(_Address)(_AddressModel)
infer_getattr(_Fields)  # type: ignore[no-untyped-call]
lower_getattr_generic(_Address)(_get_field)  # type: ignore[no-untyped-call]
lower_setattr_generic(_Address)(_set_field)  # type: ignore[no-untyped-call]
for _template in (_GetItem, _SetItem, _Length):
    infer_global(_template.key)(_template)  # type: ignore[no-untyped-call]
lower_builtin(operator.getitem, _Address, types.Any)(_get_item)  # type: ignore[no-untyped-call]
lower_builtin(operator.setitem, _Address, types.Any, types.Any)(_set_item)  # type: ignore[no-untyped-call]
lower_builtin(len, _Address)(_length)  # type: ignore[no-untyped-call]

if TYPE_CHECKING:

    def by_address(whole: T) -> T:
        """Reads like the tuple, until the kernel that called this returns."""

else:
    by_address = intrinsic(_by_address)
