"""The graphs of many symmetries, and what each of their cuts says of the observables."""

from dataclasses import dataclass

import numpy as np

from ...core import gf2
from ...core.sparse import Indices, Sparse, binary, selection, stack, unpack_columns
from ..graphs.edges import Edges
from ..model.error_model import ErrorModel
from ..model.null_space import from_vectors
from ..symmetries import choose_cuts, search_cuts
from ._graphs import cut_graph

_MOST_GRAPHS = 63


@dataclass(frozen=True, eq=False, kw_only=True)
class Votes:
    """A vote is a sum of matched edges and detectors. The first k are the compiler's own cuts, and are independent."""

    nodes: Sparse
    """Nodes by detectors."""
    edges: Edges
    graphs: Indices
    """The graph of each edge."""
    parts: Sparse
    """Edges by mechanisms."""
    cuts: Sparse
    """Votes by edges."""
    offsets: Sparse
    """Votes by detectors."""
    classes: Sparse
    """Each vote as a sum of the first k, if no matching errs."""
    weights: Indices
    """The lightest cycle that would turn each vote. Even short-lived cuts help, at their lower weight."""
    observables: Sparse
    """Observables by the first k votes."""


def gather_votes(model: ErrorModel) -> Votes:
    """For the model of a sector that the compiler matches on symmetries."""
    found, count = search_cuts(model), model.num_observables
    chosen = choose_cuts(found, count)
    every = [(graph, cut) for graph, cuts in enumerate(found) for cut in range(len(cuts.classes))]
    used = list(dict.fromkeys(graph for graph, _ in chosen + every))[: max(_MOST_GRAPHS, count)]
    votes = [vote for vote in dict.fromkeys(chosen + every) if vote[0] in used]
    owners = np.array([graph for graph, _ in votes])
    parities = stack([found[graph].parities[cut] for graph, cut in votes])
    graphs = [cut_graph(model, found[each].symmetry, binary(parities[owners == each])) for each in used]
    starts = np.cumsum([0] + [len(graph.detectors) for graph in graphs])
    cuts = [
        binary(
            selection(np.flatnonzero(owners == each), len(votes)).T
            @ unpack_columns(graph.edges.labels, int((owners == each).sum()))
        )
        for each, graph in zip(used, graphs, strict=True)
    ]
    sizes = [len(graph.edges.ends) for graph in graphs]
    unmix = from_vectors(gf2.inverse([found[graph].classes[cut] for graph, cut in chosen]), count)
    lifetimes = np.array([found[graph].lifetimes[cut] for graph, cut in votes])
    return Votes(
        nodes=selection(np.concatenate([graph.detectors for graph in graphs]), model.num_detectors),
        edges=Edges(
            int(starts[-1]),
            np.vstack([graph.edges.ends + start for graph, start in zip(graphs, starts, strict=False)]),
            np.zeros((sum(sizes), 1), dtype=np.uint64),
            np.concatenate([graph.edges.probabilities for graph in graphs]),
        ),
        graphs=np.repeat(np.arange(len(graphs)), sizes),
        parts=stack([graph.parts for graph in graphs]),
        cuts=binary(stack([binary(each.T) for each in cuts]).T),
        offsets=parities[:, : model.num_detectors],
        classes=binary(parities[:, model.num_detectors :] @ unmix),
        weights=np.minimum(lifetimes, 2**40).astype(np.int64),
        observables=unmix,
    )
