"""The compiler: from a circuit or a DEM to a model that other decoders accept.

A graph is of one of these kinds:

- `passthrough`: The model's own edges. For: Graphlike models and surface codes.
- `suggested`: The `^` components of the DEM, or Stim's for a circuit. For: Whatever Stim can split.
- `inferred`: The own edges, heralds, and what remains of hyperedges; or an edge in each of two halves. For: Pauli
  channels with terms missing, erasure, Floquet codes.
- `symmetry`: An exact symmetry. For: Closed codes, such as bicycle codes.
- `rows and columns`, `planes`: Symmetries that coordinates reveal. For: Biased surface codes, and the X-cube code.
- `subgraph`: A symmetry up to boundaries. For: Transversal gates between surface codes.
- `glued`: Three of those, joined along their boundaries. For: Colour codes, with transversal gates on up to three
  blocks, and Stim's `memory_xyz`.

1. **Pass through.** If every hyperedge is a sum of disjoint edges of the model, each takes its likeliest such split and
   the detectors stay as they are.
2. **Bases.** A Y error is the sum of an X and a Z error that also occur alone. Joining detectors by all other
   mechanisms leaves the bases as connected parts. Those with no observable are dropped, which cannot lower the
   distance. A sum that is more than twice as likely as one of its halves joins them. Each basis then tries step 1
   again. Next come the symmetries that coordinates reveal: the rows and columns of a surface code, and the planes of an
   X-cube code.
3. **Symmetries** are sets of detectors on which every mechanism fires an even number: the left null space of the check
   matrix. Of the 2^K - 1 symmetries, the search takes a basis of small ones and then a seeded sample of each size: at
   least 2K + 8, up to 128 on small models, and a few hundred more only while some observable has no cut.
4. **Cuts**, the cylinder trick of Sahay, Williamson and Brown without geometry. Each mechanism is projected onto the
   symmetry and labelled with its other detectors and its observables. A cut is a parity of labels that includes an
   observable and is zero on the mechanisms that the projection misses. Cycles are taken lightest first, and the cut
   must vanish on each for as long as it can. An edge weighs its log-odds plus 4, so short cycles go first unless their
   edges are far rarer.
5. **Choice.** k independent cuts are chosen to minimise the sum over graphs of exp(-w/2), where w is the lightest cycle
   that crosses one of that graph's cuts. This prefers one good graph to several slightly better ones.
6. **Splitting.** Projections with four or more detectors are split as in step 1. If no edges cover one, new edges join
   its nearest detectors.
7. **Offsets.** A cut's other detectors are known from the shot. For each observable, one extra detector holds their
   parity, and its single boundary edge flips that observable. These detectors come last.
"""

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
