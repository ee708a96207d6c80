"""Graphs for a model whose symmetries hold only up to its boundaries.

A basis with no cut for some observable goes on to these steps.

1. **Charges.** Each detector gets a nonzero vector over GF(2), so that most mechanisms add up to zero. Mechanisms vote
   to be made neutral, a triple with 1, four detectors with 0.5 and a pair with 0.3, and equal votes are pooled. A vote
   is refused if it would leave a detector with no charge. Three colours also have a seeded search by growth and
   annealing. Chromobius's colours in the fourth coordinate replace the search if they make three quarters of the
   triples neutral. Where gates mix the bases of a colour code, likely triples vote alone first, since Y errors on a
   boundary mislead.
2. **Subgraphs.** A linear function of the charge picks detectors that are a symmetry but for the boundaries. Cuts and
   their choice are as above, and an odd projection takes a boundary edge. For transversal gates these are the subgraphs
   of arXiv:2505.13587.
3. **Glue.** In a triangular colour code each subgraph misses a corner. So all three are used, and a charged mechanism
   joins two of them by an edge across, as in the Möbius graph of Sahay and Brown. The cuts label those edges, so no
   lifting follows the matching. They weigh 1.3 times their log-odds, and 2 times in a corner. These factors were chosen
   on both lattices at code capacity and under circuit noise, the published circuits included. Charges of up to six bits
   are also read as colours that leave some detectors out, which follows one observable through the gates.

Heralds are also set apart, in a `passthrough` graph of their own, and the rest is compiled without them.
"""

from dataclasses import replace

import numpy as np
import scipy.special

from ...core.sparse import Indices, Sparse, binary, column_weights, group_columns, selection
from ..bases import Sector
from ..graphs.graph import Graph, finite_weight, with_owners
from ..model.error_model import ErrorModel
from ..model.probability import log_odds
from ..symmetries import (
    annotated_colours,
    charges_of_two_bases,
    find_charges,
    find_cuts,
    glue,
    partial_colourings,
    search_cuts,
    whole_colourings,
)
from ._graphs import Offer, SectorGraphs, best_offers, cut_graph, projections, uncarried
from ._refusal import listing

# A mechanism pays for three edges in the bulk, for two on a boundary and for one in a corner, so without these factors
# matchings would drift to the boundaries. The full 3/2 and 3 overshoot, because edges in time are paid twice only.
_GLUE_STRETCH = 1.3
_CORNER_STRETCH = 2.0
_MOST_CHARGES = 64
_MOST_CHARGED = 0.15
"""Of the probability. A boundary cuts errors down to edges, mostly: in colour circuits this share is under 0.08."""
_FEW_TRIPLES = 0.1
"""Below this share of the probability, triples come from gates between surface codes, and need no glue."""
_MANY_Y_ERRORS = 0.025
"""With this share in mechanisms of six detectors or more, a colour code's sector may hold both of its bases."""


def boundary_graphs(sector: Sector) -> tuple[list[SectorGraphs], str]:
    """The ways to match a sector on subgraphs, apart or glued, and what to say if there are none."""
    model = sector.model
    sizes = column_weights(model.check_matrix)
    is_colourful = model.priors[sizes == 3].sum() >= _FEW_TRIPLES * model.priors.sum()
    colours = annotated_colours(model) if is_colourful else None
    if colours is not None and (found := best_offers(model, [_glued(model, colours)])):
        return [found], ""
    charges = find_charges(model)
    distinct = {_spanned(each): each for each in charges if each.shape[0] <= _MOST_CHARGES}.values()
    colourings = whole_colourings(model, charges)
    charged = min(_charged_hyperedges(model, each) for each in (*charges, *map(_as_charges, colourings)))
    apart = [
        offer
        for each in (distinct if charged <= _MOST_CHARGED else [])
        for offer in projections(model, search_cuts(model, each), "subgraph")
    ]
    if not is_colourful and (found := best_offers(model, apart)):
        return [found], ""
    seen: set[bytes] = set()
    glued = _glued_offers(model, colourings + [c for each in distinct for c in partial_colourings(model, each)], seen)
    if uncarried(model, glued) or model.priors[sizes >= 6].sum() >= _MANY_Y_ERRORS * model.priors.sum():
        glued += _glued_offers(model, partial_colourings(model, charges_of_two_bases(model)), seen)
    # Edges weigh more in all in a glued graph, so its cuts outlive those of its own subgraphs.
    choices = [apart, glued + apart] if any(offer.cuts.classes for offer in glued) else [apart]
    if ways := [way for offers in choices if (way := best_offers(model, offers))]:
        return ways, ""
    if charged > _MOST_CHARGED:
        return [], f"hyperedges with {charged:.0%} of the probability break the best symmetries up to boundaries found"
    names = listing([f"L{name}" for name in sector.observables[uncarried(model, glued + apart)]], ", ")
    return [], f"each symmetry up to boundaries found misses errors that flip {names}"


def _glued_offers(model: ErrorModel, colourings: list[Indices], seen: set[bytes]) -> list[Offer]:
    """For those that are new, and good enough to be symmetries up to boundaries."""
    offers = []
    for colours in colourings:
        charges = _as_charges(colours)
        if (key := _spanned(charges)) not in seen and _charged_hyperedges(model, charges) <= _MOST_CHARGED:
            offers.append(_glued(model, colours))
        seen.add(key)
    return offers


def _as_charges(colours: Indices) -> Sparse:
    return binary([colours & 1, colours >> 1])


def _charged_hyperedges(model: ErrorModel, charges: Sparse) -> float:
    is_charged = column_weights(binary(charges @ model.check_matrix)) > 0
    return float(model.priors[is_charged & (column_weights(model.check_matrix) > 2)].sum() / model.priors.sum())


def _spanned(charges: Sparse) -> bytes:
    """Which detectors have equal charges, whatever the generators."""
    firsts, groups = group_columns(charges)
    return bytes(firsts[groups].tobytes() + (column_weights(charges) > 0).tobytes() + charges.shape[0].to_bytes(8))


def _glued(model: ErrorModel, colours: Indices) -> Offer:
    glued = glue(model, colours)
    cuts, height = find_cuts(glued.model, glued.nodes), glued.model.symptoms.shape[0]
    own_rows = selection(np.delete(np.arange(height), glued.nodes), height)

    def build(parities: Sparse) -> Graph:
        graph = cut_graph(glued.model, glued.nodes, binary(parities @ own_rows), kind="glued")
        graph = with_owners(graph, glued.owners, model.priors)
        sources, subgraphs = (each[graph.edges.ends] for each in (glued.detectors, glued.subgraphs))
        stretches = np.select(
            [sources[:, 0] == sources[:, 1], subgraphs[:, 0] != subgraphs[:, 1]], [_CORNER_STRETCH, _GLUE_STRETCH], 1
        )
        stretched = finite_weight(scipy.special.expit(-stretches * log_odds(graph.edges.probabilities)))
        edges = replace(graph.edges, probabilities=np.where(stretches > 1, stretched, graph.edges.probabilities))
        return replace(graph, detectors=glued.detectors, edges=edges)

    return Offer(replace(cuts, symmetry=glued.detectors, parities=binary(cuts.parities @ own_rows.T)), build)
