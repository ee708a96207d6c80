"""The matching graphs of one model or sector: its own, or those of its symmetries."""

from dataclasses import dataclass, replace

import numpy as np

from ..core import InputError
from ..core import _gf2 as gf2
from ._cut_choice import choose_cuts, search_cuts
from ._cuts import Cuts
from ._edges import Hypergraph
from ._error_model import ErrorModel
from ._graph import Graph, finish_graph
from ._lattice import NoLatticeError
from ._null_space import from_vectors
from ._planes import read_planes, read_windings
from ._rows_and_columns import bias, doubled_graph
from ._sectors import Sector, sector_labels
from ._sparse import Indices, Sparse, binary, column_weights, pack_columns, stack, xor_over_columns
from ._splitting import Splitting, covering_edges, split


class NotMatchableError(InputError):
    """The model cannot be turned into matching graphs. The message says why, and names a decoder that would work.

    >>> issubclass(NotMatchableError, ValueError)
    True
    """


@dataclass(frozen=True, eq=False)
class SectorGraphs:
    """An observable is the sum of its labels over the edges of all these graphs, plus its offset."""

    kind: str
    graphs: list[Graph]
    offsets: Sparse
    """Observables by detectors: the parities that the shot itself supplies."""
    sources: Sparse | None = None
    """If the graphs' detectors are not the sector's own, each as a row of those."""


def own_graphs(model: ErrorModel) -> SectorGraphs | None:
    """The model's own graph, if every mechanism is an edge or splits exactly into other mechanisms that are."""
    mechanisms, splitting = _own_splitting(model)
    if splitting.uncovered.any() or splitting.mislabelled.any():
        return None
    graph = finish_graph(np.arange(model.num_detectors), mechanisms, splitting)
    return SectorGraphs("passthrough", [graph], binary((model.num_observables, model.num_detectors)))


def sector_graphs(sector: Sector) -> SectorGraphs:
    """The sector's own graph if it has one, and otherwise graphs on its symmetries."""
    return (
        own_graphs(sector.model)
        or row_and_column_graph(sector.model)
        or _plane_graph(sector)
        or _symmetry_graphs(sector)
    )


def row_and_column_graph(model: ErrorModel) -> SectorGraphs | None:
    """Rows and columns, if no error breaks them. Boundaries hide these symmetries from the general search."""
    try:
        doubled = doubled_graph(model) if bias(model) else None
    except NoLatticeError:
        return None
    if doubled is None or doubled.charges.nnz:
        return None
    edges, parts = doubled.splitting.edges, doubled.splitting.parts
    mechanisms = Hypergraph(binary(edges.incidence() @ parts), pack_columns(model.observable_matrix), model.priors)
    is_wrong = (xor_over_columns(parts, edges.labels) != mechanisms.labels).any(axis=1) & (column_weights(parts) > 0)
    graph = finish_graph(doubled.detectors, mechanisms, replace(doubled.splitting, mislabelled=is_wrong))
    return SectorGraphs("rows and columns", [graph], binary((model.num_observables, model.num_detectors)))


def _plane_graph(sector: Sector) -> SectorGraphs | None:
    """The planes of an X-cube code, of which there are too many for the general search."""
    try:
        planes = read_planes(sector.model)
    except NoLatticeError:
        return None
    readout, offsets, missing = read_windings(planes, sector.model)
    if missing.any():
        names = _listing([f"L{name}" for name in sector.observables[missing]], ", ")
        raise NotMatchableError(
            f"the model cannot be made matchable: the windings of its planes do not determine {missing.sum()} of its "
            f"observables, {names}. For fractons they give only products of an even number of parallel strings. "
            "Decode it with 'xcube' or 'xcube-iterated', or compile it for the target 'hypergraph'"
        )
    edges, parts = replace(planes.splitting.edges, labels=pack_columns(readout)), planes.splitting.parts
    mechanisms = Hypergraph(
        binary(edges.incidence() @ parts), xor_over_columns(parts, edges.labels), sector.model.priors
    )
    graph = finish_graph(np.arange(edges.num_nodes), mechanisms, replace(planes.splitting, edges=edges))
    return SectorGraphs("planes", [graph], offsets, planes.nodes)


def _symmetry_graphs(sector: Sector) -> SectorGraphs:
    model = sector.model
    found = search_cuts(model)
    _require_all_observables(sector, found)
    choice = choose_cuts(found, model.num_observables)
    unmix = from_vectors(gf2.inverse([found[graph].classes[cut] for graph, cut in choice]), model.num_observables)
    parities = stack([found[graph].parities[cut] for graph, cut in choice])
    owners = np.array([graph for graph, _ in choice])
    graphs = []
    for owner in np.unique(owners):
        readout = binary(unmix[:, owners == owner] @ parities[owners == owner])
        if len(found[owner].symmetry):
            graphs.append(cut_graph(model, found[owner].symmetry, readout))
    return SectorGraphs("symmetry", graphs, binary(unmix @ parities)[:, : model.num_detectors])


def cut_graph(model: ErrorModel, symmetry: Indices, parities: Sparse) -> Graph:
    """The graph of a symmetry, labelled with these parities of the model's symptoms."""
    labels = xor_over_columns(model.symptoms, pack_columns(parities))
    mechanisms = Hypergraph(binary(model.check_matrix[symmetry]), labels, model.priors)
    return finish_graph(symmetry, mechanisms, split(mechanisms, covering_edges(mechanisms)))


def _own_splitting(model: ErrorModel) -> tuple[Hypergraph, Splitting]:
    mechanisms = Hypergraph(model.check_matrix, pack_columns(model.observable_matrix), model.priors)
    edges = mechanisms.own_edges()
    if column_weights(model.check_matrix).max(initial=0) > 2:
        # A Y error at a boundary fires one detector of each basis. Splitting it like every other Y error keeps
        # the bases apart, which matching needs if it is to weigh each basis by its own probabilities.
        labels = sector_labels(model)
        firsts, seconds = edges.ends.T
        edges = edges.subset((seconds == edges.num_nodes) | (labels[firsts] == np.append(labels, 0)[seconds]))
    return mechanisms, split(mechanisms, edges)


def _require_all_observables(sector: Sector, found: list[Cuts]) -> None:
    carried = gf2.Span(bits for cuts in found for bits in cuts.classes)
    missing = [f"L{name}" for index, name in enumerate(sector.observables) if 1 << index not in carried]
    if not missing:
        return
    _, splitting = _own_splitting(sector.model)
    hyperedge = np.argmax(np.where(splitting.uncovered | splitting.mislabelled, sector.model.priors, -1))
    targets = [f"D{row}" for row in sector.detectors[sector.model.check_matrix[:, hyperedge].indices]]
    targets += [f"L{row}" for row in sector.observables[sector.model.observable_matrix[:, hyperedge].indices]]
    if len(found[0].symmetry):
        reason = f"none of the {len(found)} symmetries examined has a cut for {_listing(missing, ', ')}"
    else:
        reason = f"there is no symmetry to project {_listing(missing, ', ')} onto, as is usual with boundaries"
    raise NotMatchableError(
        f"the model cannot be made matchable: the mechanism '{_listing(targets, ' ')}' does not split into the "
        f"model's edges, and {reason}. Decode it with 'relay-osd' or 'bp-osd', or compile it for the target "
        "'hypergraph'"
    )


def _listing(names: list[str], separator: str) -> str:
    return separator.join(names[:16] + ["..."] * (len(names) > 16))
