"""The graphs that together give the observables of a model or a sector, and how cuts become them."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

import numpy as np

from ...core import InputError, gf2
from ...core.sparse import Indices, Sparse, binary, pack_columns, stack, xor_over_columns
from ..graphs.edges import Hypergraph
from ..graphs.graph import Graph, finish_graph
from ..graphs.splitting import covering_edges, split
from ..model.error_model import ErrorModel
from ..model.null_space import from_vectors
from ..symmetries import Cuts, choose_cuts


class NotMatchableError(InputError):
    """The model cannot be turned into matching graphs. The message says why, and names a decoder that would work.

    >>> issubclass(NotMatchableError, ValueError)
    True
    """


@dataclass(frozen=True, eq=False)
class SectorGraphs:
    """An observable is the sum of its labels over the edges of all these graphs, plus its offset."""

    graphs: list[Graph]
    offsets: Sparse
    """Observables by detectors: the parities that the shot itself supplies."""
    sources: Sparse | None = None
    """If the graphs' detectors are not the sector's own, each as a row of those."""


class Offer(NamedTuple):
    """A graph that has yet to be built."""

    cuts: Cuts
    build: Callable[[Sparse], Graph]
    """Takes sums of the cuts, one for each observable."""


def projections(model: ErrorModel, found: list[Cuts], kind: str) -> list[Offer]:
    """The offers of some symmetries of the model."""
    return [Offer(cuts, partial(cut_graph, model, cuts.symmetry, kind=kind)) for cuts in found]


def uncarried(model: ErrorModel, offers: list[Offer]) -> list[int]:
    """The observables that no sum of the cuts gives."""
    carried = gf2.Span(bits for offer in offers for bits in offer.cuts.classes)
    return [index for index in range(model.num_observables) if 1 << index not in carried]


def best_offers(model: ErrorModel, offers: list[Offer]) -> SectorGraphs | None:
    """The graphs that are least likely to fail, if the offers carry every observable."""
    if uncarried(model, offers):
        return None
    found = [offer.cuts for offer in offers]
    choice = choose_cuts(found, model.num_observables)
    unmix = from_vectors(gf2.inverse([found[graph].classes[cut] for graph, cut in choice]), model.num_observables)
    parities = stack([found[graph].parities[cut] for graph, cut in choice])
    owners = np.array([graph for graph, _ in choice])
    graphs = [
        offers[owner].build(binary(unmix[:, owners == owner] @ parities[owners == owner]))
        for owner in np.unique(owners)
        if len(found[owner].symmetry)
    ]
    return SectorGraphs(graphs, binary(unmix @ parities)[:, : model.num_detectors])


def cut_graph(model: ErrorModel, symmetry: Indices, parities: Sparse, *, kind: str = "symmetry") -> Graph:
    """The graph of a symmetry, labelled with these parities of the model's symptoms."""
    labels = xor_over_columns(model.symptoms, pack_columns(parities))
    mechanisms = Hypergraph(binary(model.check_matrix[symmetry]), labels, model.priors)
    return finish_graph(symmetry, mechanisms, split(mechanisms, covering_edges(mechanisms)), kind=kind)
