"""Relay BP and OSD on each basis, with priors that take in what BP believes of the other bases."""

from dataclasses import replace

import numpy as np
import scipy.special

from ...core.sparse import Floats, column_weights, selection
from ...dem_tools import ErrorModel
from ...dem_tools.bases import Sector
from ...dem_tools.model.shots import Packed, ShotMap
from ..bp.osd import OrderedStatistics
from ..bp.relay import Relay
from ..bp.settings import PLAIN_BP, RelaySettings
from ..contract import Decoding, plain_decoding

_SETTINGS = RelaySettings(chains=32, patience=0)


class Conditioned:
    """It lays out a graph for each shot, so it suits only the few that nothing quicker solves."""

    def __init__(self, model: ErrorModel, sectors: list[Sector]) -> None:
        self._model, self._sectors = model, sectors
        self._gathers = [ShotMap(selection(sector.detectors, model.num_detectors)) for sector in sectors]
        self._scatters = [ShotMap(selection(sector.observables, model.num_observables).T) for sector in sectors]
        self._relays = [Relay(sector.model, PLAIN_BP) for sector in sectors]

    def __call__(self, shots: Packed) -> Decoding:
        result = plain_decoding(np.zeros((len(shots), (self._model.num_observables + 7) // 8), dtype=np.uint8))
        events = [gather.packed(shots) for gather in self._gathers]
        beliefs = zip(*(relay.posteriors(own) for relay, own in zip(self._relays, events, strict=True)), strict=True)
        for shot, posteriors in enumerate(beliefs):
            ratios = [_likelihood_ratios(*each) for each in zip(self._sectors, posteriors, strict=True)]
            for index, sector in enumerate(self._sectors):
                if len(sector.observables):
                    others = np.prod(ratios[:index] + ratios[index + 1 :], axis=0)
                    priors = np.clip(sector.destinations @ (self._model.priors * others), 1e-12, 0.45)
                    model = replace(sector.model, priors=priors)
                    found = Relay(model, _SETTINGS).decode(events[index][shot][None], OrderedStatistics(model))
                    result.predictions[shot] ^= self._scatters[index].packed(found.predictions)[0]
                    result.left_by_bp[shot] |= not found.converged[0]
                    result.iterations[shot] += found.iterations[0]
        return result


def _likelihood_ratios(sector: Sector, log_odds: Floats) -> Floats:
    """For each mechanism of the whole model, how much likelier one basis makes it."""
    ratios = sector.destinations.T @ (scipy.special.expit(-log_odds) / sector.model.priors)
    return np.where(column_weights(sector.destinations) > 0, ratios, 1)
