"""The L/R pre-decoder (Sahay, Williamson and Brown, Sec. III D)."""

import numpy as np

from ...dem_tools import ErrorModel, NotMatchableError
from ...dem_tools.lattices.lattice import NoLatticeError
from ...dem_tools.lattices.sides import find_sides
from ...dem_tools.model.lightest_logical import lightest_logical
from ...dem_tools.model.null_space import left_null_space
from ...dem_tools.model.shots import Packed, ShotMap
from ..bp.graph import exact_weights
from ..bp.relay import Relay
from ..bp.settings import RelaySettings
from ..contract import Decoding, Predictor, plain_decoding

_CLASSICAL_BP = RelaySettings(chains=1, solutions=1, patience=0)
_PRIOR = 0.01


def behind_one_sided_decoders(model: ErrorModel, rest: Predictor) -> Predictor:
    """Accepts errors of one side that explain a shot, if they are fewer than half the distance."""
    try:
        sides, flat = find_sides(model)
    except NoLatticeError as reason:
        raise NotMatchableError(
            "left and right qubits have no meaning for this model, which is not that of a bivariate bicycle code as "
            f"'demforge gen bb' writes it: {reason}. Use the same decoder without '-lr', or 'relay-osd'"
        ) from None
    distance = lightest_logical(flat, np.ones(flat.num_mechanisms, dtype=np.int64)) or 0
    limit, stages = distance * exact_weights(np.array([_PRIOR]))[0], []
    for side in sides:
        own = model.with_mechanisms(np.flatnonzero(side), np.full(side.sum(), _PRIOR))  # Weights then count errors.
        stages.append((ShotMap(left_null_space(own.check_matrix)), Relay(own, _CLASSICAL_BP)))

    def predict(shots: Packed) -> Decoding:
        result = plain_decoding(np.zeros((len(shots), (model.num_observables + 7) // 8), dtype=np.uint8))
        is_open = np.ones(len(shots), dtype=np.bool_)
        for subsymmetries, relay in stages:
            tried = np.flatnonzero(is_open & ~subsymmetries.packed(shots).any(axis=1))
            found = relay.decode(shots[tried], None)
            result.predictions[tried], is_open[tried] = (
                found.predictions,
                ~found.converged | (2 * found.weights >= limit),
            )
        later = rest(shots[is_open])
        result.predictions[is_open], result.left_by_bp[is_open] = later.predictions, later.left_by_bp
        result.iterations[is_open] = later.iterations
        return result

    return predict
