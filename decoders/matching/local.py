"""Local matching (Higgott and Breuckmann, PRX 11, 031039, App. A).

# Local matching

Higgott and Breuckmann decode by local matching (their App. A), in which a defect may pair only with its m nearest.
`local-matching` has their m = 20, and `LocalMatching(neighbours=)` takes others. A defect may also pair with the
boundary, and m rises in a shot that has no perfect matching otherwise. `pymatching` is exact and far faster, so this is
only for comparison.
"""

from dataclasses import dataclass

import numpy as np

from ...core.sparse import Floats, Words, light_columns, pack_columns
from ...dem_tools import ErrorModel
from ...dem_tools.compiler import make_matchable
from ...dem_tools.graphs.edges import Edges
from ...dem_tools.model.probability import log_odds
from ...dem_tools.model.shots import Packed, ShotMap, unpack
from ..bp.settings import require_count
from ..contract import Decoder, Predictor, impossible_shot, plain_decoding


@dataclass(frozen=True, kw_only=True)
class LocalMatching(Decoder):
    """`local-matching`: each defect may pair only with its nearest others, or with the boundary. It is for comparison
    with the subsystem paper. `symatch` is exact on the same graphs, and far faster.

    >>> import numpy as np, stim
    >>> dem = stim.DetectorErrorModel("error(0.1) D0 D1 L0\\nerror(0.1) D1 D2")
    >>> LocalMatching().compile_decoder_for_dem(dem=dem).decode(np.array([[0b101]], dtype=np.uint8)).predictions
    array([[1]], dtype=uint8)
    """

    neighbours: int = 20
    """The paper's m. It rises for a shot in which it leaves no perfect matching."""

    def __post_init__(self) -> None:
        require_count("neighbours", self.neighbours, 1, 10**9)

    def _prepare(self, model: ErrorModel) -> Predictor:
        matching = make_matchable(model)
        shot_map, matcher = ShotMap(matching.detector_map), LocalMatcher(matching.edges, self.neighbours)
        width = (model.num_observables + 7) // 8
        return lambda shots: plain_decoding(matcher(shot_map.packed(shots))[0].view(np.uint8)[:, :width].copy())


class LocalMatcher:
    """For a model whose errors are all edges."""

    def __init__(self, edges: ErrorModel, neighbours: int) -> None:
        light, ends = light_columns(edges.check_matrix)
        graph = Edges(edges.num_detectors, ends, pack_columns(edges.observable_matrix)[light], edges.priors[light])
        self._graph = (*graph.adjacency(), np.maximum(log_odds(graph.probabilities), 0), graph.labels)
        self._nodes, self._neighbours = edges.num_detectors, neighbours

    def __call__(self, shots: Packed) -> tuple[Words, Floats]:
        """What each shot's matching flips, and its weight."""
        from ._local_kernel import nearest_defects
        from .pairing import pair_up

        flips, weights = np.zeros((len(shots), self._graph[-1].shape[1]), np.uint64), np.zeros(len(shots))
        for shot in np.flatnonzero(shots.any(axis=1)):
            defects, reach = np.flatnonzero(unpack(shots[shot], self._nodes)), self._neighbours
            while True:
                ends, lengths, labels = nearest_defects(*self._graph, defects, min(reach, len(defects)))
                kept = np.unique(ends[:, 0] * (len(defects) + 1) + ends[:, 1], return_index=True)[1]
                if (chosen := pair_up(ends[kept], lengths[kept], len(defects))) is not None:
                    break
                if reach >= len(defects):
                    raise impossible_shot()
                reach += 1 + reach // 4
            flips[shot], weights[shot] = np.bitwise_xor.reduce(labels[kept[chosen]]), lengths[kept[chosen]].sum()
        return flips, weights
