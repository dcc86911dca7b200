"""Eight numbers as one machine vector, so that a plan is timed in all its lanes at once.

The lanes are an estimate's four corners and then its mean. In Monte Carlo runs, most of them are random draws.
LLVM does not reliably vectorise a short loop, so the vector is spelt out: `a + b` is one instruction.
"""

import operator
from collections.abc import Callable
from typing import Any, Protocol, TypeVar, cast

import numpy as np
from llvmlite import ir
from numba import types
from numba.core.typing.templates import ConcreteTemplate, infer_global
from numba.extending import intrinsic, lower_builtin, models, register_model
from numpy.typing import NDArray

F = TypeVar("F", bound=Callable[..., Any])

WIDTH = 8
LEAST, LOW, HIGH, MOST, LIKELY = range(5)
LANES = ("f8", (WIDTH,))
"""As a field of a record."""

VECTOR = ir.VectorType(ir.DoubleType(), WIDTH)
_FLAGS = ir.VectorType(ir.IntType(1), WIDTH)
_INT = ir.IntType(32)


class Mask(Protocol):
    """For each lane, whether a comparison holds."""

    def __and__(self, other: "Mask") -> "Mask": ...
    def __or__(self, other: "Mask") -> "Mask": ...


class Lanes(Protocol):
    """What the vector looks like to a type checker. A plain number stands for itself in every lane."""

    def __add__(self, other: "Lanes | float") -> "Lanes": ...
    def __sub__(self, other: "Lanes | float") -> "Lanes": ...
    def __mul__(self, other: "Lanes | float") -> "Lanes": ...
    def __lt__(self, other: "Lanes | float") -> Mask: ...
    def __le__(self, other: "Lanes | float") -> Mask: ...
    def __gt__(self, other: "Lanes | float") -> Mask: ...
    def __ge__(self, other: "Lanes | float") -> Mask: ...


def lanes_of(corners: NDArray[np.float64]) -> NDArray[np.float64]:
    """Rows of corners as rows of lanes. The mean of four equal corners is that very number, whatever the rounding."""
    lanes = np.empty((len(corners), WIDTH))
    lanes[:, :LIKELY] = corners
    lanes[:, LIKELY:] = np.where(corners[:, LEAST] == corners[:, MOST], corners[:, LEAST], means(corners))[:, None]
    return lanes


def means(rows: NDArray[np.float64]) -> NDArray[np.float64]:
    """By row, the mean of the corners. Adding columns is far quicker than a sum along short rows."""
    return (rows[:, LEAST] + rows[:, LOW] + rows[:, HIGH] + rows[:, MOST]) / 4


class _Vector(types.Type):
    def __init__(self, name: str, code: Any) -> None:
        self.code = code
        super().__init__(name=name)


class _VectorModel(models.PrimitiveModel):
    def __init__(self, manager: Any, vector: _Vector) -> None:
        super().__init__(manager, vector, vector.code)  # type: ignore[no-untyped-call]


register_model(_Vector)(_VectorModel)
LANES_TYPE, _MASK_TYPE = _Vector("Lanes", VECTOR), _Vector("Mask", _FLAGS)


def _shuffled(builder: Any, vector: Any, places: list[int]) -> Any:
    return builder.shuffle_vector(vector, vector, ir.Constant(ir.VectorType(_INT, len(places)), places))


def spread(builder: Any, value: Any) -> Any:
    """A number in every lane. A vector stays as it is."""
    if value.type != ir.DoubleType():
        return value
    return _shuffled(builder, builder.insert_element(ir.Constant(VECTOR, ir.Undefined), value, _INT(0)), [0] * WIDTH)


def _instruction(returns: Any, emit: Callable[..., Any]) -> Callable[[F], F]:
    """Gives a declared function its body: `emit(builder, *arguments)`."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return emit(builder, *values)

    typers = {
        1: lambda _, a: (returns(a), generate),
        2: lambda _, a, b: (returns(a, b), generate),
        3: lambda _, a, b, c: (returns(a, b, c), generate),
    }
    return lambda declared: cast(Any, intrinsic(typers[declared.__code__.co_argcount]))


def _select(builder: Any, mask: Any, first: Any, second: Any) -> Any:
    return builder.select(mask, spread(builder, first), spread(builder, second))


def _compare(builder: Any, comparison: str, first: Any, second: Any) -> Any:
    return builder.fcmp_ordered(comparison, spread(builder, first), spread(builder, second))


def _any(builder: Any, mask: Any) -> Any:
    return builder.icmp_unsigned("!=", builder.bitcast(mask, ir.IntType(WIDTH)), ir.IntType(WIDTH)(0))


def _mean(builder: Any, vector: Any) -> Any:
    pairs = builder.fadd(_shuffled(builder, vector, [LEAST, LOW]), _shuffled(builder, vector, [HIGH, MOST]))
    total = builder.fadd(builder.extract_element(pairs, _INT(0)), builder.extract_element(pairs, _INT(1)))
    return builder.fmul(total, ir.DoubleType()(0.25))


@_instruction(LANES_TYPE, spread)
def exactly(value: float) -> Lanes:
    raise NotImplementedError


@_instruction(types.float64, lambda builder, lanes, index: builder.extract_element(lanes, index))
def lane(lanes: Lanes, index: int) -> float:
    raise NotImplementedError


@_instruction(LANES_TYPE, lambda builder, lanes, index, value: builder.insert_element(lanes, value, index))
def with_lane(lanes: Lanes, index: int, value: float) -> Lanes:
    raise NotImplementedError


@_instruction(types.float64, _mean)
def mean(lanes: Lanes) -> float:
    """Of the corners."""
    raise NotImplementedError


@_instruction(LANES_TYPE, lambda builder, a, b: _select(builder, _compare(builder, ">", a, b), a, b))
def maximum(first: Lanes, second: Lanes | float) -> Lanes:
    raise NotImplementedError


@_instruction(LANES_TYPE, lambda builder, a, b: _select(builder, _compare(builder, "<", a, b), a, b))
def minimum(first: Lanes, second: Lanes | float) -> Lanes:
    raise NotImplementedError


@_instruction(LANES_TYPE, _select)
def where(mask: Mask, first: Lanes | float, second: Lanes | float) -> Lanes:
    raise NotImplementedError


@_instruction(types.boolean, _any)
def anywhere(mask: Mask) -> bool:
    raise NotImplementedError


@_instruction(types.boolean, lambda builder, a, b: _any(builder, _compare(builder, "!=", a, b)))
def differ(first: Lanes, second: Lanes) -> bool:
    raise NotImplementedError


def _define(operation: Any, returns: Any, operand: Any, emit: Callable[[Any, Any, Any], Any]) -> None:
    others = (operand, types.float64) if operand == LANES_TYPE else (operand,)
    cases = [returns(operand, other) for other in others]
    infer_global(operation)(type("Template", (ConcreteTemplate,), {"key": operation, "cases": cases}))  # type: ignore[no-untyped-call]
    for other in others:
        lower_builtin(operation, operand, other)(  # type: ignore[no-untyped-call]
            lambda _, builder, signature, values: emit(builder, values[0], spread(builder, values[1]))
        )


_define(operator.add, LANES_TYPE, LANES_TYPE, lambda builder, a, b: builder.fadd(a, b))
_define(operator.sub, LANES_TYPE, LANES_TYPE, lambda builder, a, b: builder.fsub(a, b))
_define(operator.mul, LANES_TYPE, LANES_TYPE, lambda builder, a, b: builder.fmul(a, b))
_define(operator.lt, _MASK_TYPE, LANES_TYPE, lambda builder, a, b: _compare(builder, "<", a, b))
_define(operator.le, _MASK_TYPE, LANES_TYPE, lambda builder, a, b: _compare(builder, "<=", a, b))
_define(operator.gt, _MASK_TYPE, LANES_TYPE, lambda builder, a, b: _compare(builder, ">", a, b))
_define(operator.ge, _MASK_TYPE, LANES_TYPE, lambda builder, a, b: _compare(builder, ">=", a, b))
_define(operator.and_, _MASK_TYPE, _MASK_TYPE, lambda builder, a, b: builder.and_(a, b))
_define(operator.or_, _MASK_TYPE, _MASK_TYPE, lambda builder, a, b: builder.or_(a, b))
