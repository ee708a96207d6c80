"""Graphs on the symmetries that a lattice's coordinates reveal."""

from dataclasses import replace

import numpy as np

from ...core.sparse import binary, column_weights, pack_columns, xor_over_columns
from ..bases import Sector
from ..graphs.edges import Hypergraph
from ..graphs.graph import finish_graph
from ..lattices.lattice import NoLatticeError
from ..lattices.planes import read_planes, read_windings
from ..lattices.rows_and_columns import bias, doubled_graph
from ..model.error_model import ErrorModel
from ._graphs import NotMatchableError, SectorGraphs
from ._refusal import listing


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
    graph = finish_graph(
        doubled.detectors, mechanisms, replace(doubled.splitting, mislabelled=is_wrong), kind="rows and columns"
    )
    return SectorGraphs([graph], binary((model.num_observables, model.num_detectors)))


def plane_graph(sector: Sector) -> SectorGraphs | None:
    """The planes of an X-cube code, of which there are too many for the general search."""
    try:
        planes = read_planes(sector.model)
    except NoLatticeError:
        return None
    readout, offsets, missing = read_windings(planes, sector.model)
    if missing.any():
        names = listing([f"L{name}" for name in sector.observables[missing]], ", ")
        raise NotMatchableError(
            f"the model cannot be made matchable: the windings of its planes do not determine {missing.sum()} of its "
            f"observables, {names}. For fractons they give only products of an even number of parallel strings. "
            "Decode it with 'xcube' or 'xcube-iterated', or compile it for the target 'hypergraph'"
        )
    edges, parts = replace(planes.splitting.edges, labels=pack_columns(readout)), planes.splitting.parts
    mechanisms = Hypergraph(
        binary(edges.incidence() @ parts), xor_over_columns(parts, edges.labels), sector.model.priors
    )
    graph = finish_graph(np.arange(edges.num_nodes), mechanisms, replace(planes.splitting, edges=edges), kind="planes")
    return SectorGraphs([graph], offsets, planes.nodes)
