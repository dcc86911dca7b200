"""The four corners of an estimate as one machine vector, for use inside kernels.

LLVM does not reliably vectorise a loop of four, so the vector is spelt out: `a + b` is one instruction.
"""

import operator
from collections.abc import Callable
from typing import Any, Protocol, TypeVar, cast

from llvmlite import ir
from numba import types
from numba.extending import intrinsic, models, overload, register_model

F = TypeVar("F", bound=Callable[..., Any])

LEAST, LOW, HIGH, MOST = range(4)

_VECTOR = ir.VectorType(ir.DoubleType(), 4)
_INT = ir.IntType(32)
_INDICES = ir.VectorType(_INT, 4)
_ZERO = ir.Constant(_VECTOR, [0.0] * 4)


class Four(Protocol):
    """What a vector of corners looks like to a type checker."""

    def __add__(self, other: "Four") -> "Four": ...
    def __sub__(self, other: "Four") -> "Four": ...
    def __mul__(self, other: "Four") -> "Four": ...


class _FourType(types.Type):
    def __init__(self) -> None:
        super().__init__(name="Four")


class _FourModel(models.PrimitiveModel):
    def __init__(self, manager: Any, numba_type: Any) -> None:
        super().__init__(manager, numba_type, _VECTOR)  # type: ignore[no-untyped-call]


register_model(_FourType)(_FourModel)
_FOUR = _FourType()


def _instruction(returns: Any, emit: Callable[..., Any]) -> Callable[[F], F]:
    """Gives a declared function its body: `emit(builder, *arguments)`, in which a row is a pointer to a vector."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        arguments = [
            builder.bitcast(context.make_array(kind)(context, builder, value).data, _VECTOR.as_pointer())
            if isinstance(kind, types.Array)
            else value
            for kind, value in zip(signature.args, values, strict=True)
        ]
        result = emit(builder, *arguments)
        return context.get_dummy_value() if returns is types.none else result

    typers = {
        1: lambda _, a: (returns(a), generate),
        2: lambda _, a, b: (returns(a, b), generate),
        3: lambda _, a, b, c: (returns(a, b, c), generate),
        4: lambda _, a, b, c, d: (returns(a, b, c, d), generate),
    }
    return lambda declared: cast(Any, intrinsic(typers[declared.__code__.co_argcount]))


def _gather(builder: Any, *values: Any) -> Any:
    vector = ir.Constant(_VECTOR, ir.Undefined)
    for index, value in enumerate(values):
        vector = builder.insert_element(vector, value, _INT(index))
    return vector


def _look_up(builder: Any, table: Any, places: Any) -> Any:
    numbers, indices = builder.bitcast(table, ir.DoubleType().as_pointer()), builder.fptosi(places, _INDICES)
    pointers = (builder.gep(numbers, [builder.extract_element(indices, _INT(index))]) for index in range(4))
    return _gather(builder, *map(builder.load, pointers))


def _sum(builder: Any, vector: Any) -> Any:
    halves = builder.shuffle_vector(vector, vector, ir.Constant(_INDICES, [2, 3, 0, 1]))
    pairs = builder.fadd(vector, halves)
    return builder.fadd(builder.extract_element(pairs, _INT(0)), builder.extract_element(pairs, _INT(1)))


def _any(builder: Any, comparison: str, first: Any, second: Any) -> Any:
    bits = builder.bitcast(builder.fcmp_ordered(comparison, first, second), ir.IntType(4))
    return builder.icmp_unsigned("!=", bits, ir.IntType(4)(0))


@_instruction(_FOUR, lambda builder, row: builder.load(row, align=8))
def load(row: Any) -> Four:
    """The first four numbers of an array."""
    raise NotImplementedError


@_instruction(types.none, lambda builder, row, corners: builder.store(corners, row, align=8))
def store(row: Any, corners: Four) -> None:
    raise NotImplementedError


@_instruction(_FOUR, _gather)
def four(first: float, second: float, third: float, fourth: float) -> Four:
    raise NotImplementedError


@_instruction(_FOUR, lambda builder, value: _gather(builder, value, value, value, value))
def exactly(value: float) -> Four:
    raise NotImplementedError


@_instruction(types.float64, lambda builder, corners, index: builder.extract_element(corners, index))
def corner(corners: Four, index: int) -> float:
    raise NotImplementedError


@_instruction(types.float64, lambda builder, corners: builder.fmul(_sum(builder, corners), ir.DoubleType()(0.25)))
def mean(corners: Four) -> float:
    raise NotImplementedError


@_instruction(_FOUR, lambda builder, a, b: builder.select(builder.fcmp_ordered(">", a, b), a, b))
def greatest(first: Four, second: Four) -> Four:
    """The greater of two, corner by corner."""
    raise NotImplementedError


@_instruction(_FOUR, lambda builder, a, b: builder.select(builder.fcmp_ordered("<", a, b), a, b))
def least(first: Four, second: Four) -> Four:
    raise NotImplementedError


@_instruction(_FOUR, lambda builder, corners: builder.sitofp(builder.fptosi(corners, _INDICES), _VECTOR))
def whole(corners: Four) -> Four:
    """Without their fractions."""
    raise NotImplementedError


@_instruction(_FOUR, _look_up)
def look_up(table: Any, places: Four) -> Four:
    """The numbers of an array at four places, less their fractions."""
    raise NotImplementedError


@_instruction(_FOUR, lambda builder, a, b, c: builder.select(builder.fcmp_ordered(">", a, b), c, _ZERO))
def where_above(first: Four, second: Four, values: Four) -> Four:
    """`values` in the corners in which the first is above the second, and 0 in the others."""
    raise NotImplementedError


@_instruction(types.boolean, lambda builder, a, b: _any(builder, "<", a, b))
def any_below(first: Four, second: Four) -> bool:
    raise NotImplementedError


@_instruction(types.boolean, lambda builder, a, b: _any(builder, "!=", a, b))
def differ(first: Four, second: Four) -> bool:
    raise NotImplementedError


def _define(operation: Any, instruction: str) -> None:
    declare = _instruction(_FOUR, lambda builder, a, b: getattr(builder, instruction)(a, b))
    apply: Any = declare(lambda a, b: operation(a, b))
    overload(operation)(lambda a, b: (lambda a, b: apply(a, b)) if a == b == _FOUR else None)


_define(operator.add, "fadd")
_define(operator.sub, "fsub")
_define(operator.mul, "fmul")
