"""The ways to make a model matchable, in the order in which they are tried.

Where there are several ways, PyMatching tries each, plain and correlated: on the likeliest 20,000 single faults, and on
up to 20,000 seeded shots with the noise raised until failures can be counted. The way that fails least wins, unless it
loses to Stim's split in either mode. The trial is statistical, so differences under about 10% may go either way. Stim's
split knows which Paulis made each error, so **give the circuit, or a DEM with `^`, if you have one**. For a bare DEM
that is nearly a graph, a stand-in takes its place: two halves of the detectors, with at most two of any mechanism in
each. That recovers the bases of a surface code with Pauli terms missing. A distance-3 colour code has no such bases,
and from a bare DEM its correlated matching can fail 1.7 times as often as on Stim's split. The `symatch` decoders see
only the bare model.

A model is refused, with exit status 2 or `NotMatchableError`, if Stim has not split it, a hyperedge does not split, and
some observable has no cut, or charged hyperedges hold over 15% of the probability. The message names the mechanism, the
observables, the reason and a decoder that would work. Hypergraph products of random codes are either refused or get
graphs of low distance, with a warning.
"""

from collections.abc import Callable

import numpy as np
import stim

from ...core.sparse import Mask, column_weights
from ..bases import Sector, find_heralds, find_sectors, sectors_beside, whole_sector
from ..model.error_model import ErrorModel
from ..symmetries import search_cuts
from ._boundary_graphs import boundary_graphs
from ._graphs import NotMatchableError, SectorGraphs, best_offers, projections
from ._lattice_graphs import plane_graph, row_and_column_graph
from ._matching_model import MatchingModel, assemble
from ._refusal import refusal
from ._split_graphs import halved_graphs, inferred_graphs, own_graphs, suggested_graphs
from ._trial import best_matching


def make_matchable(model: ErrorModel, source: object = None) -> MatchingModel:
    """The best graphs for a merged model. If its source is a circuit or a DEM, Stim's split is among those tried.

    Raises `NotMatchableError` if some observable is left without a graph.
    """
    sizes = column_weights(model.check_matrix)
    # Where most errors are so large, the bases have hyperedges of their own, and splitting is tried only last.
    may_split = 2 * (sizes > 4).sum() <= len(sizes)
    own = pass_through(model) if may_split else None
    if own and sizes.max(initial=0) <= 2:
        return own
    ways, error = [own] if own else [], None
    try:
        ways = ways or [assemble(model, [(each, _sector_graphs(each)) for each in find_sectors(model)])]
    except NotMatchableError as reason:
        error = reason
    heralds = find_heralds(model)
    if heralds.any() and not own and (heralded := _beside_heralds(model, heralds)):
        ways.append(heralded)
    if not may_split and ways and any(graph["kind"] in ("symmetry", "glued") for graph in ways[-1].graphs):
        return best_matching(model, ways)
    if not may_split and (own := pass_through(model)):
        ways.insert(0, own)
    inferred = _whole(model, inferred_graphs) if not own or heralds.any() else None
    dem = split_by_stim(source)
    suggested = None if dem is None else _whole(model, lambda _: suggested_graphs(model, dem))
    # Stim splits by bases, so in a model that is nearly a graph the halves stand in for its split.
    stock = suggested or (_whole(model, halved_graphs) if own or inferred else None)
    ways += filter(None, [inferred, stock])
    if error and not ways:
        raise error
    return best_matching(model, ways, last_is_stock=bool(inferred or stock))


def pass_through(model: ErrorModel) -> MatchingModel | None:
    """The model's own graph on all its detectors, if its hyperedges split into its edges."""
    return _whole(model, own_graphs)


def make_sector_matchable(sector: Sector) -> MatchingModel:
    """`make_matchable` for the model of one sector. A refusal names the whole model's detectors."""
    return assemble(sector.model, [(whole_sector(sector.model), _sector_graphs(sector))])


def split_by_stim(source: object) -> stim.DetectorErrorModel | None:
    """The DEM with Stim's `^` splits, if the source has any or is a circuit that Stim can split."""
    if isinstance(source, stim.Circuit):
        try:
            source = source.detector_error_model(decompose_errors=True, approximate_disjoint_errors=True)
        except ValueError:
            return None
    return source if isinstance(source, stim.DetectorErrorModel) and "^" in str(source) else None


def _beside_heralds(model: ErrorModel, heralds: Mask) -> MatchingModel | None:
    """Heralds hide the symmetries of the rest. Set apart, they still guide correlated matching."""
    try:
        found = [(each, _sector_graphs(each)) for each in sectors_beside(model, heralds)]
    except NotMatchableError:
        return None
    is_plain = all(graph.kind == "passthrough" for _, graphs in found for graph in graphs.graphs)
    return None if is_plain else assemble(model, found)


def _whole(model: ErrorModel, find: Callable[[ErrorModel], SectorGraphs | None]) -> MatchingModel | None:
    graphs = find(model)
    return None if graphs is None else assemble(model, [(whole_sector(model), graphs)])


def _sector_graphs(sector: Sector) -> SectorGraphs:
    """The sector's own graph, or else graphs on its exact symmetries, or else the best of the rest."""
    model = sector.model
    if found := own_graphs(model) or row_and_column_graph(model) or plane_graph(sector):
        return found
    exact = projections(model, search_cuts(model), "symmetry")
    if found := best_offers(model, exact):
        return found
    ways, reason = boundary_graphs(sector)
    if inferred := inferred_graphs(model):
        ways.append(inferred)
    if not ways:
        raise refusal(sector, exact, reason)
    # Even an edge of a glued graph stands for half a fault or so, and a way of half its distance has no chance.
    distances = [min((graph.distance or np.inf for graph in way.graphs), default=np.inf) for way in ways]
    ways = [way for way, distance in zip(ways, distances, strict=True) if 2 * distance >= max(distances)]
    if len(ways) == 1:
        return ways[0]
    assembled = [assemble(model, [(whole_sector(model), way)]) for way in ways]
    best = best_matching(model, assembled)
    return ways[int(np.argmax([each.edges is best.edges for each in assembled]))]
