"""Vectors for compiled kernels, as LLVM vector types. They name no instruction set, so any CPU runs them.

A kernel takes a `Width`, which fixes the number of lanes at compile time. Vectors of int16 have wrapping `+ - *` and
`& ^`. Those of float64 have `+ - * /`, `load`, `store`, `splat`, `minimum`, `maximum` and `negative_lanes`.
A set of lanes is an unsigned integer with one bit for each lane. Nothing here checks bounds.
"""

import operator
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np
from llvmlite import ir
from numba import extending, types
from numba.core import cgutils, registry
from numpy.typing import NDArray

Vector: TypeAlias = Any
Rows: TypeAlias = NDArray[np.int16]
"""A C-contiguous array of shape (rows, lanes): one vector in each row."""

LANE_COUNTS = (8, 16, 32, 64)


@dataclass(frozen=True)
class Width:
    """A number of lanes that is part of a kernel's signature."""

    lanes: int


def native_lanes() -> int:
    """The lane count that suits the CPU which numba compiles for."""
    _, _, features = registry.cpu_target.target_context.codegen().magic_tuple()
    return 32 if "+avx512bw" in features.split(",") else 16


def zero_rows(count: int, lanes: int) -> Rows:
    """Zeros that start on a cache line, since a vector that straddles two costs two accesses."""
    spare = np.zeros(count * lanes + 32, dtype=np.int16)
    start = -spare.ctypes.data % 64 // 2
    return spare[start : start + count * lanes].reshape(count, lanes)


class _WidthType(types.Dummy):  # type: ignore[misc]
    def __init__(self, lanes: int) -> None:
        self.lanes = lanes
        super().__init__(f"Width{lanes}")


class _VectorType(types.Type):  # type: ignore[misc]
    def __init__(self, lanes: int, element: Any = types.int16) -> None:
        self.lanes, self.element = lanes, element
        self.llvm = ir.VectorType(ir.DoubleType(), lanes) if element == types.float64 else _llvm(lanes)
        super().__init__(f"Vector{lanes}_{element}")


class _VectorModel(extending.models.PrimitiveModel):  # type: ignore[misc]
    def __init__(self, manager: Any, kind: _VectorType) -> None:
        super().__init__(manager, kind, kind.llvm)


extending.register_model(_VectorType)(_VectorModel)
extending.register_model(_WidthType)(extending.models.OpaqueModel)
extending.typeof_impl.register(Width)(lambda width, _: _WidthType(width.lanes))
extending.unbox(_WidthType)(lambda _, __, call: extending.NativeValue(call.context.get_dummy_value()))


def _llvm(lanes: int, bits: int = 16) -> Any:
    return ir.VectorType(ir.IntType(bits), lanes)


def _filled(like: Any, value: int) -> Any:
    return ir.Constant(like.type, [value] * like.type.count)


def _intrinsic(typer: Callable[..., Any]) -> Any:
    return extending.intrinsic(typer)


def _emits(signature: Any, emit: Callable[..., Any]) -> Any:
    return signature, lambda _, builder, __, arguments: emit(builder, *arguments)


def _less(builder: Any, left: Any, right: Any) -> Any:
    is_float = left.type.element == ir.DoubleType()
    return (builder.fcmp_ordered if is_float else builder.icmp_signed)("<", left, right)


def _define_operator(symbol: Any, **instructions: str) -> None:
    def typer(left: Any, right: Any) -> Any:
        return left if isinstance(left, _VectorType) and left == right and left.element.name in instructions else None

    extending.type_callable(symbol)(lambda _: typer)
    extending.lower_builtin(symbol, _VectorType, _VectorType)(
        lambda _, builder, types, arguments: getattr(builder, instructions[types.args[0].element.name])(*arguments)
    )


_define_operator(operator.add, int16="add", float64="fadd")
_define_operator(operator.sub, int16="sub", float64="fsub")
_define_operator(operator.mul, int16="mul", float64="fmul")
_define_operator(operator.truediv, float64="fdiv")
_define_operator(operator.and_, int16="and_")
_define_operator(operator.xor, int16="xor")


def _row_pointer(context: Any, builder: Any, signature: Any, arguments: Any, row_type: Any) -> Any:
    """The address of `arguments[1][arguments[2]]`, for rows of this LLVM type."""
    data = context.make_array(signature.args[1])(context, builder, arguments[1]).data
    row = context.cast(builder, arguments[2], signature.args[2], types.intp)
    return builder.gep(builder.bitcast(data, row_type.as_pointer()), [row])


def _holds_rows(array: Any) -> bool:
    is_matrix = isinstance(array, types.Array) and (array.ndim, array.layout) == (2, "C")
    return is_matrix and array.dtype in (types.int16, types.float64)


@_intrinsic
def load(_: Any, width: Any, rows: Any, row: Any) -> Any:
    """`rows[row]`."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.load(_row_pointer(context, builder, signature, arguments, signature.return_type.llvm), align=2)

    return (_VectorType(width.lanes, rows.dtype)(width, rows, row), emit) if _holds_rows(rows) else None


@_intrinsic
def store(_: Any, vector: Any, rows: Any, row: Any) -> Any:
    """`rows[row] = vector`."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        builder.store(arguments[0], _row_pointer(context, builder, signature, arguments, arguments[0].type), align=2)

    return (types.void(vector, rows, row), emit) if _holds_rows(rows) and rows.dtype == vector.element else None


def _lane_pointers(context: Any, builder: Any, signature: Any, arguments: Any, lanes: int) -> Iterator[Any]:
    """The address of each entry of `arguments[1].flat[arguments[2][arguments[3]]]`."""
    values, places = (context.make_array(signature.args[at])(context, builder, arguments[at]).data for at in (1, 2))
    row = context.cast(builder, arguments[3], signature.args[3], types.intp)
    first = builder.gep(places, [builder.mul(row, row.type(lanes))])
    for lane in range(lanes):
        yield builder.gep(values, [builder.zext(builder.load(builder.gep(first, [row.type(lane)])), row.type)])


@_intrinsic
def gather(_: Any, width: Any, rows: Any, places: Any, row: Any) -> Any:
    """`rows.flat[places[row]]`, for rows of uint32 places."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        vector = ir.Constant(signature.return_type.llvm, None)
        for lane, pointer in enumerate(_lane_pointers(context, builder, signature, arguments, width.lanes)):
            vector = builder.insert_element(vector, builder.load(pointer), ir.IntType(32)(lane))
        return vector

    return (_VectorType(width.lanes, rows.dtype)(width, rows, places, row), emit) if _holds_rows(rows) else None


@_intrinsic
def scatter(_: Any, vector: Any, rows: Any, places: Any, row: Any) -> Any:
    """`rows.flat[places[row]] = vector`, for rows of uint32 places."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        for lane, pointer in enumerate(_lane_pointers(context, builder, signature, arguments, vector.lanes)):
            builder.store(builder.extract_element(arguments[0], ir.IntType(32)(lane)), pointer)

    return (types.void(vector, rows, places, row), emit) if _holds_rows(rows) and rows.dtype == vector.element else None


@_intrinsic
def splat(_: Any, width: Any, value: Any) -> Any:
    """The same value in every lane."""
    kind = _VectorType(width.lanes, types.float64 if isinstance(value, types.Float) else types.int16)

    def emit(builder: Any, _: Any, scalar: Any) -> Any:
        first = builder.insert_element(ir.Constant(kind.llvm, None), scalar, ir.IntType(32)(0))
        return builder.shuffle_vector(first, first, ir.Constant(_llvm(width.lanes, 32), None))

    return _emits(kind(width, kind.element), emit)


def spread(width: Width, values: NDArray[np.int16], index: int) -> Vector:
    """`values[index]` in every lane, or lane by lane if `values` holds rows. Only kernels can call it."""
    raise NotImplementedError


def _spread(width: Any, values: Any, index: Any) -> Any:
    if values.ndim == 2:
        return lambda width, values, index: load(width, values, index)
    return lambda width, values, index: splat(width, values[index])


extending.overload(spread, strict=False, jit_options={"_nrt": False, "forceinline": True})(_spread)


@_intrinsic
def minimum(_: Any, left: Any, right: Any) -> Any:
    return _emits(left(left, left), lambda builder, a, b: builder.select(_less(builder, a, b), a, b))


@_intrinsic
def maximum(_: Any, left: Any, right: Any) -> Any:
    return _emits(left(left, left), lambda builder, a, b: builder.select(_less(builder, b, a), a, b))


@_intrinsic
def magnitude(_: Any, vector: Any) -> Any:
    def emit(builder: Any, a: Any) -> Any:
        signature = ir.FunctionType(a.type, [a.type, ir.IntType(1)])
        function = cgutils.get_or_insert_function(builder.module, signature, f"llvm.abs.v{vector.lanes}i16")
        return builder.call(function, [a, cgutils.false_bit])

    return _emits(vector(vector), emit)


@_intrinsic
def high_product(_: Any, left: Any, right: Any) -> Any:
    """`left * right >> 16`, with no overflow."""

    def emit(builder: Any, a: Any, b: Any) -> Any:
        product = builder.mul(*(builder.sext(factor, _llvm(left.lanes, 32)) for factor in (a, b)))
        return builder.trunc(builder.ashr(product, _filled(product, 16)), a.type)

    return _emits(left(left, left), emit)


@_intrinsic
def where_equal(_: Any, left: Any, right: Any, then: Any, otherwise: Any) -> Any:
    """`np.where(left == right, then, otherwise)`."""
    return _emits(
        left(left, left, left, left), lambda builder, a, b, x, y: builder.select(builder.icmp_signed("==", a, b), x, y)
    )


@_intrinsic
def where_negative(_: Any, vector: Any, then: Any, otherwise: Any) -> Any:
    """`np.where(vector < 0, then, otherwise)`."""
    return _emits(vector(vector, vector, vector), lambda builder, a, x, y: builder.select(_negative(builder, a), x, y))


def _negative(builder: Any, vector: Any) -> Any:
    return _less(builder, vector, _filled(vector, 0))


@_intrinsic
def negative_lanes(_: Any, vector: Any) -> Any:
    """The set of lanes that are below zero."""

    def emit(builder: Any, a: Any) -> Any:
        return builder.zext(builder.bitcast(_negative(builder, a), ir.IntType(vector.lanes)), ir.IntType(64))

    return _emits(types.uint64(vector), emit)


@_intrinsic
def lane_mask(_: Any, width: Any, lanes: Any) -> Any:
    """-1 in a set of lanes, and 0 in the others."""

    def emit(builder: Any, _: Any, bits: Any) -> Any:
        flags = builder.bitcast(builder.trunc(bits, ir.IntType(width.lanes)), _llvm(width.lanes, 1))
        return builder.sext(flags, _llvm(width.lanes))

    return _emits(_VectorType(width.lanes)(width, types.uint64), emit)
