"""The beliefmatching package, built once for each task and given a model that it reads correctly."""

import re
from dataclasses import dataclass

import numpy as np
import stim

from ...core import InputError
from ...core.sparse import group_columns, selection
from ...dem_tools import ErrorModel, NotMatchableError
from ...dem_tools.compiler import pass_through, split_by_stim
from ...dem_tools.graphs.decomposed import decomposed
from ...dem_tools.model.probability import odd_probabilities
from ...dem_tools.model.projection import restrict
from ...dem_tools.model.shots import Packed, ShotMap, pack, unpack
from ..contract import CompiledDecoder, Decoder, Decoding, Predictor, plain_decoding


@dataclass(frozen=True, kw_only=True)
class BeliefMatching(Decoder):
    """`belief-matching` (Higgott et al., PRX 13, 031007), for models whose hyperedges split into their own edges.

    >>> BeliefMatching().iterations
    20
    """

    iterations: int = 20
    """The most iterations of product-sum BP."""

    def __post_init__(self) -> None:
        if not isinstance(self.iterations, int) or self.iterations < 1:
            raise InputError(f"iterations must be a whole number of at least 1, not {self.iterations!r}")

    def compile_decoder_for_dem(
        self, *, dem: stim.DetectorErrorModel | ErrorModel, gaps: bool = False
    ) -> CompiledDecoder:
        """Prepares for a model. Its `^` splits count only if it has no split into its own edges."""
        try:
            return super().compile_decoder_for_dem(dem=dem, gaps=gaps)
        except NotMatchableError:
            if (model := with_suggested_edges(dem)) is None:
                raise
        return super().compile_decoder_for_dem(dem=model, gaps=gaps)

    def _ignores_heralds(self, model: ErrorModel) -> bool:
        return False  # Its BP runs on all the detectors.

    def _prepare(self, model: ErrorModel) -> Predictor:
        import beliefmatching

        from ..matching.matcher import impossible_shots_named

        used = np.unique(model.check_matrix.indices).astype(np.int64)
        gather = ShotMap(selection(used, model.num_detectors))
        model = _likeliest_of_parallels(restrict(model, used))
        matching = pass_through(model)
        if matching is None:
            raise NotMatchableError(
                "belief-matching needs hyperedges that split into the model's own edges, and this model's do not. "
                "Use 'relay-osd', which decodes any model"
            )
        dem = stim.DetectorErrorModel(decomposed(model, matching.edges, matching.parts, matching.boosts)[1])
        decoder = beliefmatching.BeliefMatching(dem, max_bp_iters=self.iterations)

        def predict(shots: Packed) -> Decoding:
            syndromes = gather.packed(shots)
            result = plain_decoding(np.zeros((len(shots), (model.num_observables + 7) // 8), dtype=np.uint8))
            for shot in np.flatnonzero(syndromes.any(axis=1)):
                with impossible_shots_named():
                    result.predictions[shot] = pack(decoder.decode(unpack(syndromes[shot], len(used))) != 0)
                result.left_by_bp[shot], result.iterations[shot] = not decoder._bpd.converge, decoder._bpd.iter
            return result

        return predict


def with_suggested_edges(source: stim.Circuit | stim.DetectorErrorModel | ErrorModel) -> ErrorModel | None:
    """The model with each of Stim's `^` components as a mechanism too rare to matter, if it has any."""
    if (dem := split_by_stim(source)) is None:
        return None
    text = str(dem.without_tags())
    components = stim.DetectorErrorModel(re.sub(r"error\([^)]*\)|\^", "\nerror(1e-30)", text))
    return ErrorModel.from_stim(ErrorModel.from_stim(components).to_dem() + dem)


def _likeliest_of_parallels(model: ErrorModel) -> ErrorModel:
    """Merges mechanisms with equal detectors. The package would do so too, but keep the last one's observables."""
    order = np.argsort(-model.priors, kind="stable")
    kept, groups = group_columns(model.check_matrix[:, order])
    return model.with_mechanisms(order[kept], odd_probabilities(model.priors[order], groups, len(kept)))
