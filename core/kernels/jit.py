"""The decorators for compiled kernels. Importing this loads numba, so import kernel modules only where they run."""

import contextlib
from collections.abc import Callable
from typing import ParamSpec, TypeVar, cast

import numba
from numba.extending import register_jitable

from ._cache import KernelCache
from .clock import watch_compiler

watch_compiler()

_Arguments = ParamSpec("_Arguments")
_Result = TypeVar("_Result")


def kernel(function: Callable[_Arguments, _Result]) -> Callable[_Arguments, _Result]:
    """Compiles a function on first use, and caches the machine code on disk for each CPU model."""
    compiled = numba.njit(nogil=True, error_model="numpy")(function)
    # Where no folder is writable, as on some cluster nodes, each process compiles.
    with contextlib.suppress(RuntimeError, OSError):
        compiled._cache = KernelCache(function)
    return cast(Callable[_Arguments, _Result], compiled)


def subroutine(function: Callable[_Arguments, _Result]) -> Callable[_Arguments, _Result]:
    """Marks a function that only kernels call, and that neither allocates nor returns an array.

    It is cached as part of its caller, and needs no Python wrapper and no reference counts. On tuples of arrays those
    take longer to compile than the function itself.
    """
    return cast(
        Callable[_Arguments, _Result], register_jitable(error_model="numpy", _nrt=False, forceinline=True)(function)
    )


def inlined(function: Callable[_Arguments, _Result]) -> Callable[_Arguments, _Result]:
    """A `subroutine` that becomes part of its caller's body, and so may return a slice of an array."""
    return cast(Callable[_Arguments, _Result], numba.njit(inline="always")(function))
