"""The errors of a bivariate bicycle code that look like those of its left qubits alone, or its right ones.

They respect that side's subsymmetries (Sahay, Williamson and Brown, Sec. III D). The sides are found from the detector
coordinates: summed over the rounds, each side's errors are the translates of one pattern.
"""

import numpy as np

from ...core.sparse import Indices, Mask, binary, column_lists, column_weights, from_entries, group_columns
from ..model.error_model import ErrorModel
from ..model.null_space import left_null_space
from ..model.projection import project
from .lattice import NoLatticeError, read_lattice


def find_sides(model: ErrorModel) -> tuple[list[Mask], ErrorModel]:
    """For each side its mechanisms, and the model with its rounds summed. Raises `NoLatticeError` if there are none."""
    lattice = read_lattice(model, dimensions=2)
    width, height = lattice.sizes[:2].tolist()
    sites = lattice.places[:, 0] * height + lattice.places[:, 1]
    if len(np.unique(sites)) != width * height or lattice.sizes.prod() != len(sites):
        raise NoLatticeError("its checks do not fill a torus")
    flat = project(model, from_entries(sites, np.arange(len(sites)), (width * height, len(sites))))
    firsts, groups = group_columns(flat.check_matrix)
    firsts = firsts[np.argsort(-np.bincount(groups, model.priors), kind="stable")]
    patterns = [tuple(fired) for fired in column_lists(flat.check_matrix[:, firsts]) if fired]
    known = set(patterns)
    for twist in range(width if patterns else 0):
        if not known.issuperset(map(tuple, (left := _translates(patterns[0], width, height, twist)).tolist())):
            continue
        taken = set(map(tuple, left.tolist()))
        other = next((pattern for pattern in patterns if pattern not in taken), None)
        if other and known.issuperset(map(tuple, (right := _translates(other, width, height, twist)).tolist())):
            fired = list(map(tuple, column_lists(flat.check_matrix)))
            lefts, rights = (
                np.array([each in own for each in fired]) for own in (taken, set(map(tuple, right.tolist())))
            )
            return [_respecting(flat, left) & ~rights, _respecting(flat, right) & ~lefts], flat.merged()[0]
    raise NoLatticeError("its likeliest errors are not the translates of two patterns")


def _translates(pattern: tuple[int, ...], width: int, height: int, twist: int) -> Indices:
    (i, j), (down, across) = np.divmod(pattern, height), np.divmod(np.arange(width * height)[:, None], height)
    laps, j = np.divmod(j + across, height)
    return np.asarray(np.sort((i + down - laps * twist) % width * height + j, axis=1))


def _respecting(flat: ErrorModel, side: Indices) -> Mask:
    count = len(side)
    subsymmetries = left_null_space(
        from_entries(side.ravel(), np.repeat(np.arange(count), side.shape[1]), (count, count))
    )
    return np.asarray(column_weights(binary(subsymmetries @ flat.check_matrix)) == 0)
