"""An estimate's failure spectrum: how often the decoder fails, against the number of faults."""

import warnings
from typing import Any

import numpy as np

from ...core import InputError
from ..estimates import Stratum
from ..statistics import TaskEstimate, value_order
from ._style import plain

_LONGEST_LINEAR_AXIS = 20


def spectrum_panels(estimates: list[TaskEstimate]) -> list[TaskEstimate]:
    if not estimates:
        raise InputError("--spectrum needs estimates: a sweep's folder, or what 'demforge estimate --json' printed")
    panels = [each for each in estimates if _decoded(each)]
    for each in (each for each in estimates if not _decoded(each)):
        cause = f"{each.name} has no spectrum to draw: {each.estimate.reason or 'no set of faults was decoded'}"
        if not panels:
            raise InputError(cause)
        warnings.warn(cause, stacklevel=3)
    return sorted(panels, key=lambda each: (each.decoder or "", [*map(value_order, each.json_metadata.values())]))


def draw_spectrum(axes: Any, stored: TaskEstimate) -> None:
    from matplotlib.ticker import LogLocator, MaxNLocator
    from scipy.special import betaincinv

    strata, shown = _decoded(stored), [1.0]
    sampled, listed = ([each for each in strata if each.is_enumerated == kind] for kind in (False, True))
    if seen := [each for each in sampled if each.failures]:
        x, y, hits, shots = np.array([(each.weight, each.fraction, each.failures, each.shots) for each in seen]).T
        # Clopper and Pearson's interval.
        low = betaincinv(hits, shots - hits + 1, 0.025)
        high = np.where(hits < shots, betaincinv(hits + 1, np.maximum(shots - hits, 1), 0.975), 1)
        bars = np.maximum([y - low, high - y], 0)
        axes.errorbar(x, y, yerr=bars, fmt="o", color="C0", markersize=3, elinewidth=0.8, label="sampled: 95% interval")
        shown += [*low]
    if unseen := [each for each in sampled if not each.failures]:
        bounds = [-np.expm1(np.log(0.05) / each.shots) for each in unseen]
        axes.plot(_weights(unseen), bounds, "v", color="C0", fillstyle="none", label="no failure: 95% upper bound")
        shown += bounds
    if failing := [each for each in listed if each.fraction > 0]:
        fractions = [each.fraction for each in failing]
        axes.plot(_weights(failing), fractions, "s", color="C1", markersize=5, label="enumerated: exact")
        shown += fractions
    if safe := [each for each in listed if not each.fraction > 0]:
        # A logarithmic axis has no 0, so these sit on its edge.
        style = {"color": "C1", "fillstyle": "none", "clip_on": False, "transform": axes.get_xaxis_transform()}
        axes.plot(_weights(safe), [0] * len(safe), "s", markersize=5, label="enumerated: none fails", **style)
    if fitted := [each for each in stored.estimate.spectrum if each.fitted]:
        fractions = [each.fitted or 0 for each in fitted]
        axes.plot(_weights(fitted), fractions, "--", color="black", linewidth=1, label="fit, for extrapolation")
        shown += fractions
    axes.set_yscale("log")
    axes.set_ylim(min(shown) / 5, 2)
    if (most := max(_weights(strata))) > _LONGEST_LINEAR_AXIS:
        axes.set_xscale("symlog", linthresh=1, linscale=0.2)
        axes.set_xlim(-0.4, 1.2 * most)
        ticks = LogLocator(subs=(1, 2, 5) if most < 1000 else (1,)).tick_values(1, most)
        axes.set_xticks([0, *(tick for tick in ticks if 1 <= tick <= 1.2 * most)])
        axes.xaxis.set_major_formatter("{x:g}")
    else:
        axes.set_xlim(-0.5, most + 0.5)
        axes.xaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
    axes.set_title(plain(stored.name))
    axes.set_xlabel("number of faults in a shot")
    axes.set_ylabel("fraction of such shots that fail")


def _decoded(stored: TaskEstimate) -> list[Stratum]:
    return [each for each in stored.estimate.spectrum if each.shots or each.is_enumerated]


def _weights(strata: list[Stratum]) -> list[int]:
    return [each.weight for each in strata]
