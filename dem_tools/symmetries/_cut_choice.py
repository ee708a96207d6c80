"""Choosing the symmetries and cuts that together give every observable."""

import numpy as np

from ...core import gf2
from ...core.sparse import Sparse
from ..graphs.cycles import NEVER
from ..model.error_model import ErrorModel
from ..model.null_space import left_null_space
from ._cuts import NAT, Cuts, find_cuts
from ._sampling import sample_symmetries

Choice = list[tuple[int, int]]
"""Pairs of a position in a list of `Cuts` and a cut in it."""

_WORK = 150_000
"""Symmetries times mechanisms to examine. Small models get up to `_MOST_TRIES` symmetries for it."""
_MOST_TRIES = 128


def search_cuts(model: ErrorModel, charges: Sparse | None = None) -> list[Cuts]:
    """The cuts of a sample of symmetries, whose size grows only linearly with the dimension of their space.

    They are the exact symmetries, or else the sums of the rows of `charges`.
    """
    basis = left_null_space(model.check_matrix) if charges is None else charges
    if basis.shape[0] == 0:  # The detectors may still determine the observables outright.
        return [find_cuts(model, np.zeros(0, dtype=np.int64))]
    tries = max(2 * basis.shape[0] + 8, min(_WORK // model.num_mechanisms, _MOST_TRIES))
    found: list[Cuts] = []
    carried, certain = gf2.Span(), gf2.Span()
    for symmetry in sample_symmetries(basis):
        found.append(find_cuts(model, symmetry))
        for bits, lifetime in zip(found[-1].classes, found[-1].lifetimes, strict=True):
            carried.add(bits)
            certain.add(bits if lifetime == NEVER else 0)
        if len(carried if len(found) >= tries else certain) == model.num_observables:
            break
    return found


def choose_cuts(found: list[Cuts], num_observables: int) -> Choice:
    """Cuts with independent classes, as many as there are observables, that are least likely to fail.

    The longest-lived cuts may lie in many graphs, and a shot fails if any graph does. So somewhat shorter lives
    are worth accepting for fewer graphs: on the [[72,12,6]] circuit one graph fails half as often as the best six.
    """
    best = _longest_lived(found, list(range(len(found))))
    bottleneck = min(found[graph].lifetimes[cut] for graph, cut in best)
    choices = [best]
    for slack in (0, 0.25, 0.5, 1, 2, 3, 4):
        choices.append(_longest_lived(found, _few_graphs(found, bottleneck - int(slack * NAT), num_observables)))
    return min(choices, key=lambda choice: _log_risk(found, choice))


def _longest_lived(found: list[Cuts], graphs: list[int]) -> Choice:
    cuts = [(graph, cut) for graph in graphs for cut in range(len(found[graph].classes))]
    cuts.sort(key=lambda pair: -found[pair[0]].lifetimes[pair[1]])
    span = gf2.Span()
    return [(graph, cut) for graph, cut in cuts if span.add(found[graph].classes[cut])]


def _few_graphs(found: list[Cuts], floor: int, num_observables: int) -> list[int]:
    """A greedy cover of all classes by graphs, counting only the cuts that live to `floor`."""
    offers = [
        sorted(((life, bits) for life, bits in zip(cuts.lifetimes, cuts.classes, strict=True) if life >= floor))[::-1]
        for cuts in found
    ]
    span = gf2.Span()

    def gain(graph: int) -> tuple[int, list[int]]:
        trial = span.copy()
        lifetimes = [life for life, bits in offers[graph] if trial.add(bits)]
        return len(lifetimes), lifetimes[::-1]

    graphs: list[int] = []
    while len(span) < num_observables:
        graphs.append(max(range(len(found)), key=gain))
        for _, bits in offers[graphs[-1]]:
            span.add(bits)
    return graphs


def _log_risk(found: list[Cuts], choice: Choice) -> tuple[float, int]:
    """A graph fails when half of its lightest harmful cycle does. Ties go to fewer graphs."""
    lightest = {graph: found[graph].lifetimes[cut] for graph, cut in choice}  # The shortest-lived cut comes last.
    return float(np.logaddexp.reduce([-weight / (2 * NAT) for weight in lightest.values()])), len(lightest)
