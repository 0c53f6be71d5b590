"""Eight floats at once: a vector type for kernels, which maps to the processor's SIMD registers.

The compiler vectorises only long loops, and a node of a search tree has many short ones. Whole
numbers below 2**53 are exact in these floats. Without the compiler, lanes are numpy arrays.
"""

import operator
from collections.abc import Callable
from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.extending import intrinsic, models, overload, register_model

from engine.base.arrays import Floats

LANES = 8


def _vector(element: Any = None) -> Any:
    """A function, since the kernel cache has no key for a constant of this kind."""
    return ir.VectorType(element or ir.DoubleType(), LANES)


class _LanesType(types.Type):
    pass


_lanes = _LanesType("Lanes")


@register_model(_LanesType)
class _LanesModel(models.PrimitiveModel):
    def __init__(self, manager: Any, kind: Any) -> None:
        super().__init__(manager, kind, _vector())


def load(array: Floats, start: int) -> Floats:
    """The lanes from `start` on, counted through a contiguous array of any shape."""
    return array.reshape(-1)[start : start + LANES].copy()


def store(array: Floats, start: int, lanes: Floats) -> None:
    array.reshape(-1)[start : start + LANES] = lanes


def spread(number: float) -> Floats:
    """The number in every lane."""
    return np.full(LANES, float(number))


def larger(one: Floats, other: Floats) -> Floats:
    return np.maximum(one, other)


def smaller(one: Floats, other: Floats) -> Floats:
    return np.minimum(one, other)


def not_negative(lanes: Floats) -> int:
    """A bit for each lane that is 0 or more."""
    return sum(1 << lane for lane in range(LANES) if lanes[lane] >= 0)


def _address(context: Any, builder: Any, kind: Any, array: Any, start: Any) -> Any:
    data = context.make_array(kind)(context, builder, array).data
    return builder.bitcast(builder.gep(data, [start]), _vector().as_pointer())


@intrinsic
def _load(_: Any, array: Any, start: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.load(_address(context, builder, array, *arguments), align=8, typ=_vector())

    return _lanes(array, types.int64), generate


@intrinsic
def _store(_: Any, array: Any, start: Any, lanes: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        builder.store(arguments[2], _address(context, builder, array, *arguments[:2]), align=8)

    return types.void(array, types.int64, _lanes), generate


@intrinsic
def _spread(_: Any, number: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        first = builder.insert_element(_vector()(None), arguments[0], ir.IntType(32)(0))
        return builder.shuffle_vector(first, first, _vector(ir.IntType(32))(None))

    return _lanes(types.float64), generate


@intrinsic
def _not_negative(_: Any, lanes: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        flags = builder.fcmp_ordered(">=", arguments[0], _vector()(None))
        return builder.zext(builder.bitcast(flags, ir.IntType(LANES)), ir.IntType(64))

    return types.int64(_lanes), generate


overload(load)(lambda array, start: lambda array, start: _load(array, start))
overload(store)(lambda array, start, lanes: lambda array, start, lanes: _store(array, start, lanes))
overload(spread)(lambda number: lambda number: _spread(number))
overload(not_negative)(lambda lanes: lambda lanes: _not_negative(lanes))


def _define(function: Callable[..., Any], build: Callable[[Any, Any, Any], Any]) -> None:
    @intrinsic
    def apply(_: Any, one: Any, other: Any) -> Any:
        return _lanes(_lanes, _lanes), lambda _, builder, __, pair: build(builder, *pair)

    @overload(function)
    def compiled(one: Any, other: Any) -> Any:
        def on_lanes(one: Any, other: Any) -> Any:
            return apply(one, other)

        return on_lanes if one == other == _lanes else None


_define(operator.add, ir.IRBuilder.fadd)
_define(operator.sub, ir.IRBuilder.fsub)
_define(operator.mul, ir.IRBuilder.fmul)
_define(operator.truediv, ir.IRBuilder.fdiv)
_define(larger, lambda b, one, other: b.select(b.fcmp_ordered(">", one, other), one, other))
_define(smaller, lambda b, one, other: b.select(b.fcmp_ordered("<", one, other), one, other))
