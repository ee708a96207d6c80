"""Which decoders suit a model."""

from collections.abc import Callable
from typing import Any

import stim

from ..dem_tools import ErrorModel, NotMatchableError
from ..dem_tools._error_model import as_error_model
from ..dem_tools._gauge_groups import merge_gauges
from ..dem_tools._lattice import NoLatticeError
from ..dem_tools._matching_model import make_matchable, pass_through
from ..dem_tools._planes import read_planes
from ..dem_tools._product import product_bases, read_product
from ..dem_tools._reports import describe_model
from ..dem_tools._rows_and_columns import HIGH_BIAS, bias, doubled_graph
from ..dem_tools._sectors import all_sectors, find_sectors
from ..dem_tools._sides import find_sides
from ._belief_matching import with_suggested_edges


def inspect_model(source: stim.Circuit | stim.DetectorErrorModel | ErrorModel) -> dict[str, Any]:
    """What `demforge inspect --json` prints. `decoders` names those that suit the model, the first choice first.

    >>> inspect_model(stim.DetectorErrorModel("error(0.1) D0 L0\\nerror(0.1) D0 D1"))["decoders"][0]
    'symatch'
    """
    model = as_error_model(source)
    facts = describe_model(model)
    names = ["relay-osd", "relay-correlated", "bp-osd"]
    if facts["passes_through"]:
        names = ["symatch", "belief-matching", "symatch-bp", "symatch-relay", *names]
    elif facts["matchable"]:
        names = ["symatch-relay", *names, "symatch-bp", "symatch"]
    if not facts["passes_through"] and (suggested := with_suggested_edges(source)) and pass_through(suggested):
        names.append("belief-matching")
    if facts["gauge_detectors"] and _is_matchable(merge_gauges(model)[0].merged()[0]):
        names.append("gauge-merged")
    if (face_bias := bias(model)) and _has(doubled_graph, model):
        tailored = ["tailored-correlated", "tailored-bp", "tailored"]
        names = tailored + names if face_bias > HIGH_BIAS else names + tailored
    sectors = [sector.model for sector in find_sectors(model)]
    if facts["matchable"]:
        names += ["symatch-bp-simplex", "symatch-simplex", "symatch-correlated"]
    if facts["matchable"] and sectors and all(_has(find_sides, sector) for sector in sectors):
        names += ["symatch-bp-lr-simplex", "symatch-bp-lr", "symatch-lr-simplex", "symatch-lr"]
    if sectors and all(_has(read_planes, sector) for sector in sectors):
        names = ["xcube-bp", "xcube-iterated", "xcube", *names]
    if sectors and _has(lambda whole: [read_product(basis.model) for basis in product_bases(whole)], model):
        names += ["bp-ssf-pal", "bp-ssf", "ssf-pal", "ssf"]
    if names[0] == "symatch-relay" and len(all_sectors(model)) > 1:  # It is the most accurate, and as fast.
        names.insert(0, names.pop(names.index("relay-correlated")))
    return facts | {"decoders": names}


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
