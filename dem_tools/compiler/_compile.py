"""The compiler: from a circuit or a DEM to a model that other decoders accept."""

import warnings

import numpy as np
import stim

from ..core import InputError
from ._compiled_model import FILES, FORMAT_VERSION, CompiledModel
from ._decomposed import decomposed
from ._error_model import ErrorModel, as_error_model, dem_text, target_texts
from ._matching_model import make_matchable
from ._projection import project
from ._reports import matching_facts, share, sizes
from ._rows_and_columns import HIGH_BIAS, bias
from ._sectors import find_sectors
from ._sparse import column_weights, selection

TARGETS = ("matching", "hypergraph")

_BIASED = (
    "the likeliest errors fire all four checks of a face, and the usual two graphs, which are written, waste that "
    "bias: at eta = 100, p = q = 0.05 and d = 11 they fail 68% of shots where the decoder 'tailored' fails 4%. A "
    "static graph of rows and columns suits infinite bias only, since at finite bias its failures grow with the size. "
    "Decode with 'tailored', 'tailored-correlated' or 'tailored-bp'"
)


def compile_model(
    source: stim.Circuit | stim.DetectorErrorModel | ErrorModel, *, target: str = "matching"
) -> CompiledModel:
    """Compiles a model for stock matchers, or with `target="hypergraph"` for BP-type decoders.

    Needs no coordinates or tags. Warns if some mechanisms had to be approximated, and raises `NotMatchableError`
    if there is no way to match.

    >>> colour_like = stim.DetectorErrorModel('''
    ...     error(0.01) D0 D1 D2 L0
    ...     error(0.01) D2 D3 D4
    ...     error(0.01) D3 D4 D5
    ...     error(0.01) D5 D0 D1
    ... ''')
    >>> compiled = compile_model(colour_like)
    >>> compiled.report["graphlike_distance"]
    4
    """
    if target not in TARGETS:
        raise InputError(f"unknown target {target!r}; use 'matching' or 'hypergraph'")
    model = as_error_model(source)
    if target == "matching":
        matching = make_matchable(model)
        detector_map, edges = matching.detector_map, matching.edges
        mechanisms, text = decomposed(model, edges, matching.parts, matching.boosts)
    else:
        detectors = [np.zeros(0, dtype=np.int64)] + [sector.detectors for sector in find_sectors(model)]
        matching, edges = None, None
        detector_map = selection(np.sort(np.concatenate(detectors)), model.num_detectors)
        mechanisms = project(model, detector_map).merged()[0]
        text = dem_text(mechanisms, target_texts(mechanisms), mechanisms.priors)
    details = matching_facts(model, matching)
    if count := details["approximated"]["count"]:
        wrong = details["mislabelled"]["count"]
        warnings.warn(
            f"{count} of the {model.num_mechanisms} mechanisms, with total probability "
            f"{details['approximated']['probability']:.3g}, are only approximated by the matching graphs"
            + f"; {wrong} of them get the wrong observables, so those single faults are decoded wrongly"
            * (wrong > 0),
            stacklevel=2,
        )
    if matching and any(graph["kind"] == "passthrough" for graph in matching.graphs) and bias(model) > HIGH_BIAS:
        warnings.warn(_BIASED, stacklevel=2)
    circuit = source.copy() if isinstance(source, stim.Circuit) else None
    report = {
        "format_version": FORMAT_VERSION,
        "target": target,
        "files": [name for name in FILES if circuit is not None or name != "circuit.stim"],
        "input": sizes(model),
        "model": sizes(mechanisms),
    }
    return CompiledModel(
        detector_map=detector_map,
        model=mechanisms,
        edges=edges,
        report=report | details | {"undetectable": share(model, column_weights(model.check_matrix) == 0)},
        _dem_text=text,
        _source_circuit=circuit,
    )
