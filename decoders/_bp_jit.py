"""The decorator for the inner functions of the BP and OSD kernels."""

from collections.abc import Callable
from typing import ParamSpec, TypeVar, cast

from numba.extending import register_jitable

_Arguments = ParamSpec("_Arguments")
_Result = TypeVar("_Result")


def subroutine(function: Callable[_Arguments, _Result]) -> Callable[_Arguments, _Result]:
    """Marks a function that only kernels call, and that neither allocates nor returns an array.

    It is cached as part of its caller, and needs no Python wrapper and no reference counts. On tuples of arrays those
    take longer to compile than the function itself.
    """
    return cast(Callable[_Arguments, _Result], register_jitable(error_model="numpy", _nrt=False)(function))
