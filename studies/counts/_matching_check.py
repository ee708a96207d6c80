"""How stock matching fares on a compiled model, beside a decoder that needs no graphs."""

import warnings
from dataclasses import replace

import numpy as np
import stim

from ...core import InputError
from ...core.values import read_integer
from ...decoders.registry import decoder_named
from ...dem_tools import CompiledModel, ErrorModel
from ...dem_tools.model.error_model import as_error_model

_BATCH = 1024
_FAR_BEHIND = 3
_PEER = "relay-correlated"


def check_matching(
    compiled: CompiledModel, source: stim.Circuit | stim.DetectorErrorModel | ErrorModel, *, shots: int = 5000
) -> CompiledModel:
    """Counts the failures of PyMatching on what was compiled, and of `relay-correlated`, on the same seeded shots.

    Returns the compiled model with the counts under `sampled` in its report. Warns if matching is far behind.

    >>> from demforge.dem_tools import compile_model
    >>> dem = stim.DetectorErrorModel("error(0.1) D0 L0")
    >>> check_matching(compile_model(dem), dem, shots=100).report["sampled"]
    {'shots': 100, 'failures': {'pymatching': 0, 'pymatching-correlated': 0, 'relay-correlated': 0}}
    """
    shots, model = read_integer(shots, flag="check", least=1), as_error_model(source)
    if compiled.edges is None:
        raise InputError("--check: it tries matching, so it needs the target 'matching'")
    if (model.num_detectors, model.num_observables) != (compiled.detector_map.shape[1], compiled.model.num_observables):
        raise InputError("the source has other detectors or observables than the one that was compiled")
    names = ["pymatching"] + ["pymatching-correlated"] * bool(compiled.model.priors.max(initial=0) <= 0.5)
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", message=".* ignores the model's heralds")  # Compiling has said so.
        decoders = {name: decoder_named(name).compile_decoder_for_dem(dem=compiled.dem) for name in names}
    decoders[_PEER] = decoder_named(_PEER).compile_decoder_for_dem(dem=model)
    if isinstance(source, stim.Circuit):
        sampler, options = source.compile_detector_sampler(seed=0), {"separate_observables": True}
    else:
        sampler, options = model.to_dem().compile_sampler(seed=0), {}
    failures = dict.fromkeys(decoders, 0)
    for start in range(0, shots, _BATCH):
        events, flips = sampler.sample(min(_BATCH, shots - start), bit_packed=True, **options)[:2]
        mapped = compiled.map_shots(events, bit_packed=True)
        for name, decoder in decoders.items():
            predictions = decoder.decode(events if name == _PEER else mapped).predictions
            failures[name] += int(np.any(predictions != flips, axis=1).sum())
    best, theirs = min(failures[name] for name in names), failures[_PEER]
    if best - 2 * best**0.5 > _FAR_BEHIND * (theirs + theirs**0.5 + 1):
        warnings.warn(
            f"matching is far behind: at best it fails {best} of {shots} shots, where '{_PEER}' fails {theirs}. "
            "Use that decoder, or the target 'hypergraph' for a BP-type one",
            stacklevel=2,
        )
    return replace(compiled, report=compiled.report | {"sampled": {"shots": shots, "failures": failures}})
