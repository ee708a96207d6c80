"""An ensemble of BP and OSD on the whole model, whose solutions are weighed by the true priors."""

from ._ensemble import Ensemble

__all__ = ["Ensemble"]
