"""Counting bits in kernels, each in one instruction. Both take any integer, and return an int64."""

from collections.abc import Callable
from typing import Any

from numba import extending, types
from numba.core import cgutils


def _counter(emit: Callable[[Any, Any], Any]) -> Callable[[Any], int]:
    def typer(_: Any, word: Any) -> Any:
        return types.int64(types.uint64), lambda _, builder, __, arguments: emit(builder, arguments[0])

    counter: Callable[[Any], int] = extending.intrinsic(typer)
    return counter


count_ones = _counter(lambda builder, word: builder.ctpop(word))
lowest_bit = _counter(lambda builder, word: builder.cttz(word, cgutils.false_bit))
"""The position of the lowest set bit, or 64."""
