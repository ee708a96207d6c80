"""Which decoders suit a model."""

from collections.abc import Callable
from typing import Any

import stim

from ..dem_tools import ErrorModel, NotMatchableError
from ..dem_tools.bases import all_sectors, find_sectors
from ..dem_tools.compiler import describe_model, make_matchable, pass_through
from ..dem_tools.gauge import merge_gauges
from ..dem_tools.lattices.faces import read_faces
from ..dem_tools.lattices.lattice import NoLatticeError
from ..dem_tools.lattices.planes import read_planes
from ..dem_tools.lattices.product import product_bases, read_product
from ..dem_tools.lattices.rows_and_columns import HIGH_BIAS, bias, doubled_graph
from ..dem_tools.lattices.sides import find_sides
from ..dem_tools.model.error_model import as_error_model
from ..dem_tools.windows import find_rounds, window_sizes
from .peers import with_suggested_edges
from .registry import decoder_named, sinter_decoders

_MANY_WINDOWS = 3
"""An experiment of more windows than this is decoded sooner in windows than whole."""


def inspect_model(source: stim.Circuit | stim.DetectorErrorModel | ErrorModel) -> dict[str, Any]:
    """What `demforge inspect --json` prints. `decoders` names those that suit the model, the first choice first.

    `ignore_heralds` names those of them that would make no use of its heralds.

    >>> inspect_model(stim.DetectorErrorModel("error(0.1) D0 L0\\nerror(0.1) D0 D1"))["decoders"][0]
    'symatch'
    """
    model = as_error_model(source)
    facts = describe_model(model)
    names = ["relay-osd", "relay-correlated", "bp-osd"]
    kinds = {graph["kind"] for graph in facts["graphs"]}
    # The decoders never see Stim's split.
    is_matchable = _is_matchable(model) if "suggested" in kinds else facts["matchable"]
    if facts["passes_through"]:
        names = ["symatch", "belief-matching", "symatch-bp", "symatch-relay", *names]
    elif is_matchable and kinds & {"subgraph", "glued"}:
        names = ["relay-correlated", "relay-osd", "symatch-relay", "bp-osd", "symatch-bp", "symatch"]
    elif is_matchable:
        names = ["symatch-relay", *names, "symatch-bp", "symatch"]
    if not facts["passes_through"] and (suggested := with_suggested_edges(source)) and pass_through(suggested):
        names.append("belief-matching")
    if facts["gauge_detectors"] and _is_matchable(merge_gauges(model)[0].merged()[0]):
        names.append("gauge-merged")
    if (face_bias := bias(model)) and _has(doubled_graph, model):
        tailored = ["tailored-correlated", "tailored-bp", "tailored"]
        names = tailored + names if face_bias > HIGH_BIAS else names + tailored
    sectors = [sector.model for sector in find_sectors(model)]
    if is_matchable:
        names += ["symatch-bp-simplex", "symatch-simplex", "symatch-correlated"]
    if is_matchable and sectors and all(_has(find_sides, sector) for sector in sectors):
        names += ["symatch-bp-lr-simplex", "symatch-bp-lr", "symatch-lr-simplex", "symatch-lr"]
    if sectors and all(_has(read_planes, sector) for sector in sectors):
        names = ["xcube-bp", "xcube-iterated", "xcube", *names]
    if sectors and _has(lambda whole: [read_product(basis.model) for basis in product_bases(whole)], model):
        names += ["bp-ssf-pal", "bp-ssf", "ssf-pal", "ssf"]
    if names[0] == "symatch-relay" and len(all_sectors(model)) > 1:  # It is the most accurate, and as fast.
        names.insert(0, names.pop(names.index("relay-correlated")))
    # It is the most accurate, by a factor of two on colour codes, and takes ten times as long or more.
    names.insert(names.index("relay-correlated") + ("glued" not in kinds), "relay-ensemble")
    if rounds := find_rounds(model):
        is_long = rounds.count > _MANY_WINDOWS * window_sizes(model, rounds, None, None)[0]
        first = min(names.index("relay-correlated"), names.index("relay-ensemble"))
        names.insert(first if is_long else len(names), "relay-window")
    names += [name for name in sinter_decoders() if name.endswith("-paper") and name.removesuffix("-paper") in names]
    if "xcube" in names and not all(_has(read_faces, sector) for sector in sectors):
        names = [name for name in names if name not in ("xcube-paper", "xcube-iterated-paper")]
    names += ["local-matching"] * ("symatch" in names)
    ignoring = [name for name in names if facts["heralds"] and decoder_named(name)._ignores_heralds(model)]
    if facts["heralds"]:
        names.sort(key=lambda name: (name in ignoring, not name.startswith("relay")))
    return facts | {"decoders": names, "ignore_heralds": [name for name in names if name in ignoring]}


def _has(read_structure: Callable[[ErrorModel], object], model: ErrorModel) -> bool:
    try:
        read_structure(model)
    except NoLatticeError:
        return False
    return True


def _is_matchable(model: ErrorModel) -> bool:
    try:
        make_matchable(model)
    except NotMatchableError:
        return False
    return True
