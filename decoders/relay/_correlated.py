"""Relay BP on the detectors of both bases.

`relay-correlated` uses the correlations of Y errors, in up to three stages:

1. Each basis alone is peeled, and if that fails gets 8 iterations. This settles most shots.
2. The rest run on a rewired graph (arXiv:2510.14060). Each distinct symptom in one basis is a variable with no prior, a
   new check ties it to the errors that have it, and the detectors see those variables alone. Only they have memory, and
   only the bases with observables must be satisfied. It takes the first solution of 4 chains of 2 legs.
3. For what is left, the posteriors of the other basis reweigh the priors, and relay BP and OSD run on each basis.

A model of up to 30,000 mechanisms gets no peeling and 2 iterations in the first stage, and needs two agreeing solutions
in the second, because there BP finds wrong solutions quickly too. `RelayCorrelated(quick_iterations=, bp=)` sets the
iterations and the second stage, and `quick_iterations=0` sends peeled shots to the second stage too. These defaults
were tuned on the gross Z memory at p = 0.004 and on a bb72 X memory.
"""

from dataclasses import dataclass, replace

import numpy as np

from ...dem_tools import ErrorModel
from ...dem_tools.bases import Sector
from ...dem_tools.model.shots import Packed, ShotMap
from ..bp.settings import RelaySettings, require_count, require_optional_bp
from ..contract import Decoding, Predictor, Solver, per_sector
from ._base import RelayDecoder
from ._general import RelayOsd, relay_predictor

_HASTY = RelaySettings(chains=4, legs=2, solutions=1, scaling=0.97, memory_range=(-0.15, 0.45), patience=0)
_CAREFUL = replace(_HASTY, solutions=2, easy_iterations=4)
_LAST = RelaySettings(chains=32, patience=0)
_SHARE = 0.5
"""On both bases, solutions are weighed as if the other were unknown, so only a far lighter one is surely better."""
_SMALL = 30_000
"""In a model of at most this many mechanisms, BP finds even wrong solutions quickly, and care costs little."""


@dataclass(frozen=True, kw_only=True)
class RelayCorrelated(RelayDecoder):
    """`relay-correlated`: relay BP that uses the correlations of Y errors. For any model.

    On a model with one basis it is `relay-osd`.

    >>> RelayCorrelated(quick_iterations=0)
    RelayCorrelated(quick_iterations=0, bp=None)
    """

    quick_iterations: int | None = None
    """A shot that each basis alone solves this soon goes no further. By default 8, or 2 for a small model."""
    bp: RelaySettings | None = None
    """For the graph of both bases. By default the first solution is taken, or for a small model two must agree."""

    def __post_init__(self) -> None:
        if self.quick_iterations is not None:
            require_count("quick_iterations", self.quick_iterations, 0, 10_000)
        require_optional_bp(self.bp)

    def _prepare_plain(self, model: ErrorModel) -> Predictor:
        from ..bp.lighter import behind_single_faults
        from ..bp.peeling import behind_peeling
        from ..bp.relay import Relay
        from ._conditioned import Conditioned
        from ._rewiring import rewire

        if (rewired := rewire(model)) is None:
            return RelayOsd()._prepare_plain(model)
        last_resort = Conditioned(model, rewired.sectors)
        is_large, (soon, quick, settings) = model.num_mechanisms > _SMALL, self._stages(model)

        def prepare(sector: Sector) -> Predictor:
            alone = relay_predictor(sector.model, quick, None)
            return behind_peeling(sector.model, alone) if is_large and soon else alone

        first = per_sector(model, prepare)
        spread = ShotMap(rewired.detector_map)
        relay = Relay(rewired.model, settings, focus=rewired.focus, share=_SHARE, solo=is_large)

        def predict(shots: Packed) -> Decoding:
            result = first(shots)
            hard = np.flatnonzero(result.left_by_bp | (soon == 0))
            found = relay.decode(spread.packed(shots[hard]), None)
            result.predictions[hard], result.left_by_bp[hard] = found.predictions, False
            result.iterations[hard] += found.iterations
            if len(left := hard[~found.converged]):
                rest = last_resort(shots[left])
                result.predictions[left], result.left_by_bp[left] = rest.predictions, rest.left_by_bp
                result.iterations[left] += rest.iterations
            return result

        return behind_single_faults(model, predict)

    def _solver(self, model: ErrorModel, *, complete: bool) -> Solver:
        from ..bp.relay import Relay
        from ._by_basis import SectorSolver, completed, in_turn, separable_sectors, together, unless_coupled
        from ._rewiring import RewiredSolver, rewire

        sectors = separable_sectors(model, complete=complete)
        held = [sector for sector in sectors if len(sector.observables)]
        if (rewired := rewire(model)) is None or (complete and len(sectors) == 1):
            return RelayOsd()._solver(model, complete=complete)
        soon, quick, settings = self._stages(model)
        # With no observable to go by, every basis matters.
        if not held:
            held, rewired = sectors, rewired.testing_all()
        relay = Relay(rewired.model, settings, focus=rewired.focus, share=_SHARE, shiftable=True)
        solve = in_turn(
            RewiredSolver(model, rewired, relay), together([SectorSolver(model, each, _LAST) for each in held])
        )
        if soon:
            solve = in_turn(together([SectorSolver(model, each, quick, osd=False) for each in held]), solve)
        others = [SectorSolver(model, each, _LAST) for each in sectors if each not in held]
        return unless_coupled(model, sectors, completed(model, [solve, *others]) if complete else solve, _LAST)

    def _stages(self, model: ErrorModel) -> tuple[int, RelaySettings, RelaySettings]:
        """The quick iterations, and the settings for each basis alone and for both."""
        soon, settings = (8, _HASTY) if model.num_mechanisms > _SMALL else (2, _CAREFUL)
        soon = soon if self.quick_iterations is None else self.quick_iterations
        return soon, RelaySettings(chains=1, legs=1, iterations=soon or 1, solutions=1, patience=0), self.bp or settings
