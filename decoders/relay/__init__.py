"""The relay decoders, for any model."""

from ._correlated import RelayCorrelated
from ._ensemble import RelayEnsemble
from ._general import RelayOsd, relay_predictor

__all__ = ["RelayCorrelated", "RelayEnsemble", "RelayOsd", "relay_predictor"]
