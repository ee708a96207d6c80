"""Subsystem codes on tilings: toric, planar, hyperbolic and semihyperbolic."""

from ._hyperbolic import subsystem_hyperbolic_code
from ._hyperbolic_groups import hyperbolic_groups
from ._square_tilings import subsystem_planar_code, subsystem_toric_code

__all__ = ["hyperbolic_groups", "subsystem_hyperbolic_code", "subsystem_planar_code", "subsystem_toric_code"]
