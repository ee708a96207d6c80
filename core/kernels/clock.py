"""A clock that stands still while kernels are compiled or loaded, which can happen in the middle of any batch."""

import time
from typing import Any

_LISTENERS: list[Any] = []


def watch_compiler() -> None:
    from numba.core import event

    event.register("numba:compiler_lock", listener := event.TimingListener())
    _LISTENERS.append(listener)


def working_seconds() -> float:
    """As `time.monotonic`, less the time in numba's compiler."""
    return time.monotonic() - sum(float(each.duration) for each in _LISTENERS if each.done)
