"""What the relay decoders share: priors for each shot, and so heralds."""

import abc
from typing import ClassVar

from ...dem_tools import ErrorModel
from ...dem_tools.bases import find_heralds
from ...dem_tools.model.shots import Packed, packed_columns
from ..contract import Decoder, Decoding, Predictor, Solver, made_solvable, total_of
from ._heralded import Heralded


class RelayDecoder(Decoder):
    takes_priors: ClassVar[bool] = True

    def _prepare(self, model: ErrorModel) -> Predictor:
        if not (heralds := find_heralds(model)).any():
            return self._prepare_plain(model)
        from ..bp.lighter import behind_single_faults

        flips = packed_columns(model.observable_matrix)
        clipped = made_solvable(model)
        solve = Heralded(clipped, heralds, lambda rest: self._solver(rest, complete=False), complete=False)

        def predict(shots: Packed) -> Decoding:
            found = solve(shots, None)
            gaps = found.gaps if self.gives_gaps else None
            return Decoding(
                predictions=total_of(flips, found), left_by_bp=~found.converged, iterations=found.iterations, gaps=gaps
            )

        return predict if self.gives_gaps else behind_single_faults(model, predict)

    def _prepare_solver(self, model: ErrorModel, *, complete: bool) -> Solver:
        if not (heralds := find_heralds(model)).any():
            return self._solver(model, complete=complete)
        return Heralded(model, heralds, lambda rest: self._solver(rest, complete=complete), complete=complete)

    @abc.abstractmethod
    def _prepare_plain(self, model: ErrorModel) -> Predictor:
        """`_prepare` for a model with no heralds."""

    @abc.abstractmethod
    def _solver(self, model: ErrorModel, *, complete: bool) -> Solver:
        """`_prepare_solver` for a model with no heralds."""
