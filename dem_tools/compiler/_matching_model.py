"""A model made matchable: all its graphs side by side, in one set of detectors."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import scipy.sparse

from ._error_model import ErrorModel
from ._graph import Graph, finite_weight
from ._probability import odd_probabilities
from ._projection import project
from ._sector_graphs import NotMatchableError, SectorGraphs, own_graphs, row_and_column_graph, sector_graphs
from ._sectors import Sector, find_sectors, whole_sector
from ._sparse import Floats, Mask, Sparse, binary, column_weights, entry_columns, selection, stack, unpack_columns


@dataclass(frozen=True, eq=False)
class MatchingModel:
    """What a matcher needs to decode a model, and how it relates to that model."""

    detector_map: Sparse
    """New detectors by the model's."""
    edges: ErrorModel
    """One mechanism for each edge. No two have the same detectors, and the observables are the model's own."""
    parts: Sparse
    """Edges by the model's mechanisms."""
    boosts: Floats
    """For each edge, the probability of an extra error on it that stands for no mechanism; see `finish_graph`."""
    approximated: Mask
    """The model's mechanisms that are not represented exactly."""
    mislabelled: Mask
    """Those of them whose edges flip the wrong observables, so that a matcher gets even the lone fault wrong."""
    graphs: list[dict[str, Any]]
    """The kind and size of each graph."""
    graphlike_distance: int | None


@dataclass(frozen=True, eq=False)
class _Block:
    """A run of detectors and their edges, in the whole model's numbering."""

    detector_map: Sparse
    incidence: Sparse
    flips: Sparse
    probabilities: Floats
    boosts: Floats
    parts: Sparse


def make_matchable(model: ErrorModel) -> MatchingModel:
    """Passes a merged model through if it is a graph already, and otherwise treats each of its sectors.

    Raises `NotMatchableError` if some observable is left without a graph.
    """
    try:
        return pass_through(model) or _assemble(model, [(each, sector_graphs(each)) for each in find_sectors(model)])
    except NotMatchableError:
        # In a small code, a sector can lack detectors that the rows and columns need.
        if (graphs := row_and_column_graph(model)) is None:
            raise
    return _assemble(model, [(whole_sector(model), graphs)])


def pass_through(model: ErrorModel) -> MatchingModel | None:
    """The model's own graph on all its detectors, if its hyperedges split into its edges."""
    graphs = own_graphs(model)
    return None if graphs is None else _assemble(model, [(whole_sector(model), graphs)])


def make_sector_matchable(sector: Sector) -> MatchingModel:
    """`make_matchable` for the model of one sector. A refusal names the whole model's detectors."""
    return _assemble(sector.model, [(whole_sector(sector.model), sector_graphs(sector))])


def _assemble(model: ErrorModel, sectors: list[tuple[Sector, SectorGraphs]]) -> MatchingModel:
    placed = [(found, sector, graph) for sector, found in sectors for graph in found.graphs]
    offsets = binary((model.num_observables, model.num_detectors))
    for sector, found in sectors:
        observables = selection(sector.observables, model.num_observables)
        offsets = binary(offsets + observables.T @ found.offsets @ selection(sector.detectors, model.num_detectors))
    blocks = [_graph_block(model, sector, graph, found.sources) for found, sector, graph in placed]
    blocks.append(_offset_block(model, offsets))
    detector_map = stack([block.detector_map for block in blocks])
    edges = replace(
        project(model.with_mechanisms(np.zeros(0, dtype=np.int64), np.zeros(0)), detector_map),
        check_matrix=scipy.sparse.block_diag([block.incidence for block in blocks]),
        observable_matrix=scipy.sparse.hstack([block.flips for block in blocks]),
        priors=np.concatenate([block.probabilities for block in blocks]),
    )
    # No matcher predicts an undetectable flip, which is wrong of it only if the flip is likelier than not.
    undetectable = column_weights(model.check_matrix) == 0
    approximated = np.where(undetectable, model.priors > 0.5, finite_weight(model.priors) != model.priors)
    mislabelled = np.zeros_like(approximated)
    for _, sector, graph in placed:
        mislabelled |= sector.destinations.T @ graph.mislabelled > 0
        approximated |= sector.destinations.T @ graph.discounted > 0
    distances = [graph.distance for _, _, graph in placed if graph.distance] + [1] * int(undetectable.any())
    return MatchingModel(
        detector_map=detector_map,
        edges=edges,
        parts=stack([block.parts for block in blocks]),
        boosts=np.concatenate([block.boosts for block in blocks]),
        approximated=approximated | mislabelled,
        mislabelled=mislabelled,
        graphs=[_describe(found.kind, block, graph) for (found, _, graph), block in zip(placed, blocks, strict=False)],
        graphlike_distance=min(distances, default=None),
    )


def _graph_block(model: ErrorModel, sector: Sector, graph: Graph, sources: Sparse | None) -> _Block:
    detectors = selection(sector.detectors, model.num_detectors)
    detectors = detectors if sources is None else binary(sources @ detectors)
    own_flips = unpack_columns(graph.edges.labels, len(sector.observables))
    return _Block(
        detector_map=binary(selection(graph.detectors, detectors.shape[0]) @ detectors),
        incidence=graph.edges.incidence(),
        flips=binary(selection(sector.observables, model.num_observables).T @ own_flips),
        probabilities=graph.edges.probabilities,
        boosts=graph.boosts,
        parts=binary(graph.parts @ sector.destinations),
    )


def _offset_block(model: ErrorModel, offsets: Sparse) -> _Block:
    """A detector for each offset. Its only edge leads to the boundary, so a matcher copies it to its observable."""
    parts = binary(offsets @ model.check_matrix)
    observables = np.unique(parts.indices)
    parts, count = binary(parts[observables]), len(observables)
    return _Block(
        detector_map=offsets[observables],
        incidence=selection(np.arange(count), count),
        flips=binary(selection(observables, model.num_observables).T),
        probabilities=finite_weight(odd_probabilities(model.priors[entry_columns(parts)], parts.indices, count)),
        boosts=np.zeros(count),
        parts=parts,
    )


def _describe(kind: str, block: _Block, graph: Graph) -> dict[str, Any]:
    return {
        "kind": kind,
        "detectors": len(graph.detectors),
        "edges": len(block.probabilities),
        "observables": np.unique(block.flips.indices).tolist(),
        "graphlike_distance": graph.distance,
    }
