"""All 6L - 3 logical operators of the fracton sector, from the matchings on its planes.

A shot fixes each axis's L by L strings up to flips of whole rows and columns. Two kinds of evidence choose those. The
winding of a plane says whether the rows on its two sides differ. The matched edges also suggest which errors happened.
A short run of BP turns that into a light correction, from which each string casts a soft vote on its own value. The
votes supply the three operators that no winding sees, and overrule the planes that were matched wrongly.
"""

import numpy as np

from ...core.kernels.jit import kernel
from ...core.sparse import Floats, Indices
from ...dem_tools import ErrorModel
from ...dem_tools.lattices.lattice import NoLatticeError
from ...dem_tools.lattices.planes import Planes
from ...dem_tools.lattices.strings import flipped_strings, string_corners
from ...dem_tools.model.probability import log_odds
from ...dem_tools.model.readout import solve_with_offsets
from ...dem_tools.model.shots import Packed, ShotMap, pack, unpack
from ..bp.sum_product import LANES, SumProduct
from ._plane_evidence import Evidence

_HEED = 0.35
"""How far the matched edges move the priors of BP, as a share of their evidence."""
_ITERATIONS = 12
_TRUST = 0.9
"""A vote is never surer than this, on the scale of 1 - 2p."""
_WINDING = 1.0
"""Half the log-odds that a winding is right."""


class FractonReadout:
    def __init__(self, planes: Planes, model: ErrorModel, evidence: Evidence) -> None:
        strings = flipped_strings(model, planes.lattice)
        readout, offsets, missing = solve_with_offsets(strings, model)
        if missing.any():
            raise NoLatticeError("some observable is no product of its logical strings")
        self._propagate, self._priors = SumProduct(model, _ITERATIONS), log_odds(model.priors)
        self._side, self._evidence, self._strings = planes.side, evidence, strings.tocsr()
        self._corners, self._windings = ShotMap(string_corners(planes.lattice)), ShotMap(planes.windings)
        self._readout, self._offsets = ShotMap(readout), ShotMap(offsets)

    def __call__(self, shots: Packed, matched: Packed) -> Packed:
        side, starts, members = self._side, self._strings.indptr, self._strings.indices
        corners = unpack(self._corners.packed(shots), 3 * side**2).reshape(-1, 3, side, side)
        values = np.bitwise_xor.accumulate(np.bitwise_xor.accumulate(corners, axis=2), axis=3)
        windings = 1 - 2.0 * unpack(self._windings.packed(matched), 9 * side).reshape(-1, 3, 3, side)
        fired = np.flatnonzero(shots.any(axis=1))
        for group in (fired[start : start + LANES] for start in range(0, len(fired), LANES)):
            suggested = np.array([self._evidence.log_odds(matched[shot]) for shot in group])
            odds = self._propagate(shots[group], np.exp(-_HEED * suggested - (1 - _HEED) * self._priors)).odds
            for shot, own in zip(group, odds, strict=True):
                _settle(values[shot], windings[shot], starts, members, (1 - own) / (1 + own))
        return self._readout.packed(pack(values.reshape(len(shots), 3 * side**2))) ^ self._offsets.packed(shots)


@kernel
def _settle(values: Packed, windings: Floats, starts: Indices, members: Indices, biases: Floats) -> None:
    """Flips the rows and columns of each axis's `values` that agree best with the votes and the windings."""
    side = values.shape[1]
    for axis in range(3):
        votes = np.empty((side, side))
        for i, j in np.ndindex(side, side):
            string, bias = (axis * side + i) * side + j, _TRUST * (1 - 2.0 * values[axis, i, j])
            for entry in range(starts[string], starts[string + 1]):
                bias *= biases[members[entry]]
            votes[i, j] = np.arctanh(bias)
        b, c = (axis + 1) % 3, (axis + 2) % 3
        rows, columns = _best_signs(votes, _WINDING * windings[b, c], _WINDING * windings[c, b])
        for i, j in np.ndindex(side, side):
            values[axis, i, j] ^= rows[i] != columns[j]


@kernel
def _best_signs(votes: Floats, row_links: Floats, column_links: Floats) -> tuple[Floats, Floats]:
    """Optimises the rows and the columns in turn, starting once from the windings and once from the votes alone."""
    side = len(votes)
    leading = votes[np.argmax((votes * votes).sum(axis=1))]
    for _ in range(6):  # Power iteration, since the votes are a noisy outer product.
        leading = _weighted_sum(votes, _weighted_sum(votes.T, leading))
        leading /= np.abs(leading).max() + 1e-300
    best, answer = -np.inf, (leading, leading)
    for columns in (_best_ring(np.zeros(side), column_links)[0], np.where(leading < 0, -1.0, 1.0)):
        for _ in range(3):
            rows = _best_ring(_weighted_sum(votes.T, columns), row_links)[0]
            columns, score = _best_ring(_weighted_sum(votes, rows), column_links)
        score += (rows * np.roll(rows, 1) * row_links).sum()
        if score > best:
            best, answer = score, (rows, columns)
    return answer


@kernel
def _weighted_sum(lines: Floats, weights: Floats) -> Floats:
    """`weights @ lines`, in an order that does not depend on the BLAS."""
    total = np.zeros(lines.shape[1])
    for i, j in np.ndindex(lines.shape):
        total[j] += weights[i] * lines[i, j]
    return total


@kernel
def _best_ring(fields: Floats, links: Floats) -> tuple[Floats, float]:
    """The signs s that maximise the sum of fields[i] s[i] + links[i] s[i] s[i - 1] around a ring, by Viterbi."""
    size, best = len(fields), -np.inf
    signs, came_from_minus = np.ones(size), np.zeros((size, 2), np.bool_)
    for last in (1.0, -1.0):
        plus, minus = (0.0, -np.inf) if last > 0 else (-np.inf, 0.0)
        for i in range(size):
            link = links[i]
            came_from_minus[i, 0], came_from_minus[i, 1] = minus - link > plus + link, minus + link > plus - link
            plus, minus = max(plus + link, minus - link) + fields[i], max(plus - link, minus + link) - fields[i]
        if (score := plus if last > 0 else minus) > best:
            best, is_minus = score, last < 0
            for i in range(size - 1, -1, -1):
                signs[i], is_minus = -1.0 if is_minus else 1.0, came_from_minus[i, int(is_minus)]
    return signs, best
