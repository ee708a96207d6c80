"""The one call for any distance."""

from __future__ import annotations

import contextlib
import math
import numbers
import os
from collections.abc import Callable
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np
import stim
from numpy.typing import NDArray

from ...circuits import MemoryExperiment
from ...circuits.codes.code import Code
from ...core import InputError, read_stim_file
from ...dem_tools import ErrorModel
from .._workers import count_workers
from ._faults import locate_faults
from ._result import Distance

if TYPE_CHECKING:
    from ...core.search import Effort

_MOST_LISTED = 50_000


def distance(
    source: stim.Circuit | stim.DetectorErrorModel | ErrorModel | MemoryExperiment | Code | str | os.PathLike[str],
    *,
    seconds: float | None = None,
    processes: int | None = 1,
    count: bool = False,
    type: str | None = None,
    on_progress: Callable[[Distance], None] | None = None,
) -> Distance:
    """The fewest errors that flip an observable and fire no detector, or a code's lightest dressed logical operator.

    After `seconds`, or at Ctrl-C, the interval so far is the answer. `processes=None` uses all cores. With `count`, the
    logical errors of that weight are counted. For a code, `type` keeps to the logical operators of one Pauli.

    >>> from demforge.circuits import Noise, bb_code, memory_circuit
    >>> print(distance(bb_code("bb90")))
    distance 10
    >>> found = distance(memory_circuit(bb_code("bb90"), noise=Noise("uniform", p=0.001)))
    >>> found.lower, found.upper, len(found.witness)
    (8, 8, 8)
    """
    from ...core.search import Effort, Spent
    from ._of_code import CodeSearch
    from ._of_model import ModelSearch

    if seconds is not None and (isinstance(seconds, bool) or not isinstance(seconds, numbers.Real) or not seconds >= 0):
        raise InputError(f"--seconds: expected a time from 0 up, but got {seconds!r}")
    effort = Effort(seconds=seconds, threads=count_workers(processes))
    source = read_stim_file(source) if isinstance(source, str | os.PathLike) else source
    source = source.circuit() if isinstance(source, MemoryExperiment) else source
    search: CodeSearch | ModelSearch
    if not isinstance(source, stim.Circuit | stim.DetectorErrorModel | ErrorModel):
        search = CodeSearch(source, type)
    elif type is None:
        search = ModelSearch(source)
    else:
        raise InputError("--type is for codes; a circuit's or a model's observables already say what is protected")
    shown = [(0.0, math.inf)]

    def report() -> None:
        if on_progress and (interval := (search.lower, search.upper)) != shown[-1] and interval[0] < math.inf:
            shown.append(interval)
            on_progress(search.result())

    with contextlib.suppress(Spent, KeyboardInterrupt):
        search.narrow(effort, report)
        if count and search.upper < math.inf:
            search.count(effort)
    found = search.result()
    if count and found.count is None and found.is_exact and found.witness:
        found = replace(found, count=1)
    if isinstance(source, stim.Circuit) and found.witness:
        with contextlib.suppress(KeyboardInterrupt):
            found = replace(found, faults=locate_faults(source, [str(error) for error in found.witness]))
    return found


def lightest_logicals(model: ErrorModel, effort: Effort) -> tuple[Distance, NDArray[np.int32]]:
    """The distance of a merged model as far as the effort reaches, and the lightest logical errors that were met."""
    from ...core.search import Spent
    from ._of_model import ModelSearch

    search = ModelSearch(model)
    with contextlib.suppress(Spent):
        search.narrow(effort, lambda: None)
        if search.upper < math.inf:
            search.count(effort, most=_MOST_LISTED)
    return search.result(), search.logicals()
