"""The compiler: from a circuit or a DEM to a model that other decoders accept."""

import warnings
from collections.abc import Iterator
from typing import Any

import stim

from ...core import InputError
from ...core.sparse import column_weights, selection
from ..lattices.rows_and_columns import HIGH_BIAS, bias
from ..model.error_model import ErrorModel, as_error_model, dem_text, target_texts
from ..model.projection import project
from ._choice import make_matchable
from ._compiled_model import FILES, FORMAT_VERSION, CompiledModel
from ._heralds import decoded_detectors, linked_detectors, useful_heralds
from ._reports import matching_facts, share, sizes

TARGETS = ("matching", "hypergraph")

_UNPROJECTED = {"passthrough", "suggested", "inferred"}
_SHORT = 3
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

    Needs no coordinates or tags. Warns if some mechanisms had to be approximated or heralds may go unused, and raises
    `NotMatchableError` if there is no way to match.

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
        matching = make_matchable(model, source)
        detector_map, edges = matching.detector_map, matching.edges
        mechanisms, text = matching.written(model)
        heralds = useful_heralds(model)
    else:
        detectors, heralds = decoded_detectors(model)
        matching, edges = None, None
        detector_map = selection(detectors, model.num_detectors)
        mechanisms = project(model, detector_map).merged()[0]
        text = dem_text(mechanisms, target_texts(mechanisms), mechanisms.priors)
    details = matching_facts(model, matching)
    kept = heralds & linked_detectors(detector_map, mechanisms) if heralds.any() else heralds
    details["heralds"] = {"count": int(heralds.sum()), "kept": int(kept.sum())}
    for message in _warnings(model, details):
        warnings.warn(message, stacklevel=2)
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


def _warnings(model: ErrorModel, details: dict[str, Any]) -> Iterator[str]:
    kinds, wrong = {graph["kind"] for graph in details["graphs"]}, details["mislabelled"]["count"]
    if count := details["approximated"]["count"]:
        yield (
            f"{count} of the {model.num_mechanisms} mechanisms, with total probability "
            f"{details['approximated']['probability']:.3g}, are only approximated by the matching graphs"
            + ", whose edges along boundaries are made heavier, so do not sample from model.dem" * ("glued" in kinds)
            + f"; {wrong} of them get the wrong observables, so those single faults are decoded wrongly" * (wrong > 0)
        )
    if dropped := (heralds := details["heralds"]["count"]) - details["heralds"]["kept"]:
        yield (
            f"the compiled model drops {dropped} of the {heralds} heralds, which say where erasures happened; "
            "'relay-correlated' and 'relay-osd' use them all, and the target 'hypergraph' keeps them"
        )
    elif heralds and kinds:
        yield (
            f"plain matching ignores the model's {heralds} heralds, which say where erasures happened; correlated "
            "matching uses them, as 'pymatching-correlated', and so do 'relay-correlated' and 'relay-osd'"
        )
    if kinds & _UNPROJECTED and bias(model) > HIGH_BIAS:
        yield _BIASED
    if kinds & {"subgraph", "glued"} and (distance := details["graphlike_distance"] or _SHORT + 1) <= _SHORT:
        yield (
            f"the graphs have a distance of only {distance}. If the code's is higher, matching will be far behind "
            "'relay-correlated'; --check measures it"
        )
