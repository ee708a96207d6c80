"""The one call for a low failure rate, which shares a budget among the methods."""

from __future__ import annotations

import math
import numbers
import os
from collections.abc import Callable
from dataclasses import replace

import sinter
import stim

from ...circuits import MemoryExperiment
from ...core import InputError, read_stim_file
from ...dem_tools import ErrorModel
from ...dem_tools.model.error_model import as_error_model
from ._budget import Budget
from ._result import Estimate

_SECONDS = 60.0


def estimate(
    source: stim.Circuit | stim.DetectorErrorModel | ErrorModel | MemoryExperiment | str | os.PathLike[str],
    *,
    decoder: str | sinter.Decoder,
    seconds: float | None = None,
    decodes: int | None = None,
    precision: float = 0.05,
    seed: int = 0,
    on_progress: Callable[[float], None] | None = None,
) -> Estimate:
    """How often a decoder gets any observable wrong, also where that is too rare to sample.

    It stops after about `seconds` or `decodes`, by default a minute, or once the interval reaches no further than
    `precision` times the rate. With `decodes` alone, a seed always gives the same answer. `on_progress` gets the share
    of the budget that is spent.

    >>> lines = ["error(0.001) D0 L0", "error(0.001) D0 D1", "error(0.001) D1"]
    >>> print(estimate(stim.DetectorErrorModel("\\n".join(lines)), decoder="pymatching"))
    3e-06 failures a shot, from 3e-06 to 3e-06 (95%, by enumeration)
    """
    _require("seconds", seconds, "a time above 0", lambda value: 0 < value < math.inf, may_be_none=True)
    _require("decodes", decodes, "a whole number from 1 up", lambda value: _is_count(value, 1), may_be_none=True)
    _require("precision", precision, "a share from 0 to 1", lambda value: 0 <= value <= 1)
    _require("seed", seed, "a whole number from 0 up", lambda value: _is_count(value, 0))
    from ._judge import compiled
    from ._study import Study, warm_up

    source = read_stim_file(source) if isinstance(source, str | os.PathLike) else source
    source = source.circuit() if isinstance(source, MemoryExperiment) else source
    model = as_error_model(source)
    predict = compiled(decoder, source, model)
    if not model.num_observables:
        return Estimate(reason="there is no observable", seed=seed)
    if not model.observable_matrix.nnz:
        return Estimate(reason="no error flips an observable, so no set of faults fails", seed=seed)
    if not ((model.priors > 0) & (model.priors < 1)).any():
        return Estimate(reason="every error is certain, so all shots are alike; decode one", seed=seed)
    warm_up(model, predict)
    is_approximate = _has_exclusive_errors(source)
    limit = _SECONDS if seconds is None and decodes is None else seconds
    budget = Budget(seconds=limit, decodes=decodes and int(decodes), on_step=on_progress or (lambda _: None))
    found = Study(model, predict, budget, int(seed), is_approximate=is_approximate).run(precision)
    return replace(found, decodes=budget.decodes, seconds=round(budget.elapsed, 2), seed=int(seed))


def _has_exclusive_errors(source: object) -> bool:
    """Whether it is a circuit for which Stim has no exact model."""
    try:
        if isinstance(source, stim.Circuit):
            source.detector_error_model()
    except ValueError:
        return True
    return False


def _is_count(value: float, least: int) -> bool:
    return least <= value < 2**63 and value == int(value)


def _require(
    name: str, value: object, wanted: str, is_fine: Callable[[float], bool], *, may_be_none: bool = False
) -> None:
    is_number = isinstance(value, numbers.Real) and not isinstance(value, bool)
    if not (value is None and may_be_none) and not (is_number and is_fine(float(value))):  # type: ignore[arg-type]
        raise InputError(f"--{name}: expected {wanted}, but got {value!r}")
