"""The decorator for compiled kernels. Importing this loads numba, so import kernel modules only where they run."""

from collections.abc import Callable
from typing import ParamSpec, TypeVar, cast

import numba

_Arguments = ParamSpec("_Arguments")
_Result = TypeVar("_Result")


def kernel(function: Callable[_Arguments, _Result]) -> Callable[_Arguments, _Result]:
    """Compiles a function on first use, and caches the machine code on disk for each CPU model."""
    try:
        compiled = numba.njit(cache=True, nogil=True, error_model="numpy")(function)
    except RuntimeError:  # No cache folder is writable, as on some cluster nodes. Each process then compiles.
        compiled = numba.njit(nogil=True, error_model="numpy")(function)
    return cast(Callable[_Arguments, _Result], compiled)
