"""A model made matchable: all its graphs side by side, in one set of detectors."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import scipy.sparse

from ...core.sparse import (
    Floats,
    Mask,
    Sparse,
    binary,
    column_weights,
    entry_columns,
    pack_columns,
    selection,
    stack,
    take_rows,
    unpack_columns,
    xor_over_columns,
)
from ..bases import Sector
from ..graphs.decomposed import decomposed
from ..graphs.graph import Graph, finite_weight
from ..model.error_model import ErrorModel
from ..model.probability import odd_probabilities
from ..model.projection import project
from ._graphs import SectorGraphs


@dataclass(frozen=True, eq=False)
class MatchingModel:
    """What a matcher needs to decode a model, and how it relates to that model."""

    detector_map: Sparse
    """New detectors by the model's."""
    edges: ErrorModel
    """One mechanism for each edge. No two have the same detectors, and the observables are the model's own."""
    parts: Sparse
    """Edges by the model's mechanisms."""
    priors: Floats
    """What each mechanism is written with: its own prior, or less if one of its edges is to be heavier."""
    boosts: Floats
    """For each edge, the probability of an extra error on it that stands for no mechanism; see `finish_graph`."""
    approximated: Mask
    """The model's mechanisms that are not represented exactly."""
    mislabelled: Mask
    """Those of them whose edges flip the wrong observables, so that a matcher gets even the lone fault wrong."""
    graphs: list[dict[str, Any]]
    """The kind and size of each graph."""
    graphlike_distance: int | None

    def written(self, model: ErrorModel) -> tuple[ErrorModel, str]:
        """The errors of `model.dem`, whole and as text."""
        return decomposed(replace(model, priors=self.priors), self.edges, self.parts, self.boosts)

    def uncorrelated(self) -> "MatchingModel":
        """The same edges, each as an error of its own."""
        return self._with_priors(np.where(column_weights(self.parts) > 1, 0, self.priors))

    def _with_priors(self, priors: Floats) -> "MatchingModel":
        """Lowers the priors, and makes up each edge's probability with its boost."""
        wanted, parts = self.edges.priors, self.parts
        reached = odd_probabilities(priors[entry_columns(parts)], parts.indices, len(wanted))
        is_short = (reached < wanted * (1 - 1e-9)) & (reached < 0.5)
        boosts = np.divide(wanted - reached, 1 - 2 * reached, out=np.zeros(len(wanted)), where=is_short)
        return replace(self, priors=priors, boosts=boosts, approximated=self.approximated | (priors != self.priors))


@dataclass(frozen=True, eq=False)
class _Block:
    """A run of detectors and their edges, in the whole model's numbering."""

    detector_map: Sparse
    incidence: Sparse
    flips: Sparse
    probabilities: Floats
    boosts: Floats
    parts: Sparse


def assemble(model: ErrorModel, sectors: list[tuple[Sector, SectorGraphs]]) -> MatchingModel:
    """Puts the graphs of a merged model's sectors side by side, and their offsets last."""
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
    matching = MatchingModel(
        detector_map=detector_map,
        edges=edges,
        parts=stack([block.parts for block in blocks]),
        priors=model.priors,
        boosts=np.concatenate([block.boosts for block in blocks]),
        approximated=approximated | mislabelled,
        mislabelled=mislabelled,
        graphs=[_describe(block, graph) for (_, _, graph), block in zip(placed, blocks, strict=False)],
        graphlike_distance=min(distances, default=None),
    )
    return _with_heavier_edges(matching) if any(graph.kind == "glued" for _, _, graph in placed) else matching


def _with_heavier_edges(matching: MatchingModel) -> MatchingModel:
    """Scales down each mechanism with an edge that is to be rarer than its mechanisms would make it."""
    parts, owners = matching.parts, entry_columns(matching.parts)
    wanted = matching.edges.priors
    is_heavier = wanted < (1 - 1e-9) * odd_probabilities(matching.priors[owners], parts.indices, len(wanted))
    shares = np.ones(len(matching.priors))
    np.minimum.at(
        shares, owners, np.where(is_heavier, wanted / np.maximum(parts @ matching.priors, wanted), 1)[parts.indices]
    )
    return matching._with_priors(shares * matching.priors)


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
    parts = unpack_columns(xor_over_columns(model.check_matrix, pack_columns(offsets)), model.num_observables)
    observables = np.flatnonzero(np.bincount(parts.indices))
    parts, count = take_rows(parts, observables), len(observables)
    return _Block(
        detector_map=offsets[observables],
        incidence=selection(np.arange(count), count),
        flips=binary(selection(observables, model.num_observables).T),
        probabilities=finite_weight(odd_probabilities(model.priors[entry_columns(parts)], parts.indices, count)),
        boosts=np.zeros(count),
        parts=parts,
    )


def _describe(block: _Block, graph: Graph) -> dict[str, Any]:
    return {
        "kind": graph.kind,
        "detectors": len(graph.detectors),
        "edges": len(block.probabilities),
        "observables": np.unique(block.flips.indices).tolist(),
        "graphlike_distance": graph.distance,
    }
