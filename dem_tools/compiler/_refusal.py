"""Why a model cannot be matched, in its own names."""

import numpy as np

from ..bases import Sector
from ._graphs import NotMatchableError, Offer, uncarried
from ._split_graphs import own_splitting


def refusal(sector: Sector, exact: list[Offer], reason: str) -> NotMatchableError:
    """For a sector whose exact symmetries do not suffice. The reason is why those up to boundaries do not either."""
    model = sector.model
    _, splitting = own_splitting(model)
    hyperedge = np.argmax(np.where(splitting.uncovered | splitting.mislabelled, model.priors, -1))
    targets = [f"D{row}" for row in sector.detectors[model.check_matrix[:, hyperedge].indices]]
    targets += [f"L{row}" for row in sector.observables[model.observable_matrix[:, hyperedge].indices]]
    fault = "does not split into edges" if splitting.uncovered[hyperedge] else "flips other observables than its edges"
    names = listing([f"L{name}" for name in sector.observables[uncarried(model, exact)]], ", ")
    if len(exact[0].cuts.symmetry):
        lack = f"none of the {len(exact)} symmetries examined has a cut for {names}"
    else:
        lack = f"there is no symmetry to project {names} onto"
    return NotMatchableError(
        f"the model cannot be made matchable: the mechanism '{listing(targets, ' ')}' {fault}, {lack}, and {reason}. "
        "Decode it with 'relay-osd' or 'bp-osd', or compile it for the target 'hypergraph'"
    )


def listing(names: list[str], separator: str) -> str:
    """The first few names."""
    return separator.join(names[:16] + ["..."] * (len(names) > 16))
